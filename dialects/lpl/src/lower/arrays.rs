//! Creating, reading and writing arrays. The builder knows their layout and their checks.

// skeleton: use framework_ir as ir;
use framework_ir::Operand;

use super::{Lowering, value_type};
use crate::typed::{Expr, Place, Type};

impl Lowering<'_> {
    /// `new int[length]`, which is the expression `whole`.
    pub(super) fn lower_new(&mut self, length: &Expr, whole: &Expr) -> Operand {
        // hole: Make an array. Its elements are integers or arrays, as the type of `whole` says.
        let length = self.lower_expr(length);
        let element = value_type(Type::of_rank(whole.ty.rank() - 1));
        self.builder.at(whole.span).new_array(element, length)
        // end hole
    }

    /// `array.length`
    pub(super) fn lower_length(&mut self, array: &Place) -> Operand {
        // hole: Lower `.length`.
        let reference = self.lower_read(array);
        self.builder.at(array.span).array_length(reference)
        // end hole
    }

    /// The value of a place's variable with `indices`, its first few or all, applied.
    /// Each array is fetched before the index into it is evaluated.
    pub(super) fn read_element(&mut self, place: &Place, indices: &[Expr]) -> Operand {
        // hole: Start from the variable, and load one element for each index.
        let mut value = self.read_variable(place);
        let ranks = (0..self.type_of(place.variable).rank()).rev();
        for (index, rank) in indices.iter().zip(ranks) {
            let (index, element) = (self.lower_expr(index), value_type(Type::of_rank(rank)));
            let (address, offset) =
                self.builder.at(place.span).array_element(element, value, index);
            value = self.builder.load(element, address, offset);
        }
        value
        // end hole
    }

    /// `variable[outer]...[last] = value`: first the array, then `last`, then the value, then the checks.
    pub(super) fn write_element(
        &mut self,
        target: &Place,
        outer: &[Expr],
        last: &Expr,
        value: &Expr,
    ) {
        // hole: Lower the assignment to an element.
        let array = self.read_element(target, outer);
        let (index, stored) = (self.lower_expr(last), self.lower_expr(value));
        let (address, offset) =
            self.builder.at(target.span).array_element(value_type(value.ty), array, index);
        self.builder.store(address, offset, stored);
        // end hole
    }
}
