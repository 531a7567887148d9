//! Places, and the objects on the heap. A record or tuple has `COMPONENT_BYTES` for each
//! component. An array is the framework's, and like a tuple it is never null.

use framework_ir::lowering::Home;
use framework_ir::{self as ir, BinaryOp, Condition, Operand};
use framework_syntax::Span;

use super::{Lowering, value_type};
use crate::typed::{Expr, ExprKind, Type};

const COMPONENT_BYTES: i32 = 8;

impl Lowering<'_> {
    /// Finds what a place comes to, and makes its run-time checks.
    pub(super) fn locate(&mut self, place: &Expr) -> Home {
        match &place.kind {
            ExprKind::Variable(id) => self.home_of(*id),
            ExprKind::Index { array, index } => {
                // hole: Find an array's element. The builder knows how heap arrays are laid out.
                let (array, index) = (self.lower_expr(array), self.lower_expr(index));
                let builder = self.builder.at(place.span);
                let length = builder.load(ir::Type::I32, array, 0);
                builder.check_index(index, length);
                let element = value_type(self.program, place.ty);
                let (address, offset) = builder.unchecked_array_element(element, array, index);
                Home::Memory(address, offset)
                // end hole
            }
            ExprKind::Component { object, position } => {
                // hole: Find a component. A record may be null.
                let address = self.lower_expr(object);
                if let Type::Record { .. } = self.program.types[object.ty] {
                    self.builder.at(place.span).check_not_null(address);
                }
                Home::Memory(address, *position as i32 * COMPONENT_BYTES)
                // end hole
            }
            _ => unreachable!("this is no place"),
        }
    }

    /// A new record or tuple.
    pub(super) fn lower_object(&mut self, components: &[Expr], span: Span) -> Operand {
        // hole: Evaluate the components, allocate the object, and fill it.
        let values = self.lower_exprs(components);
        let builder = self.builder.at(span);
        let object = builder.new_object(Operand::i32(values.len() as i32 * COMPONENT_BYTES));
        for (position, value) in (0..).zip(values) {
            builder.store(object, position * COMPONENT_BYTES, value);
        }
        object
        // end hole
    }

    /// `[elements]`, of which there is at least one.
    pub(super) fn lower_array(&mut self, elements: &[Expr], span: Span) -> Operand {
        // hole: Evaluate the elements, allocate the array, and fill it.
        let values = self.lower_exprs(elements);
        let builder = self.builder.at(span);
        let element = builder.type_of(values[0]);
        let array = builder.new_array(element, Operand::i32(values.len() as i32));
        let (first, offset) = builder.unchecked_array_element(element, array, Operand::i32(0));
        for (index, value) in (0..).zip(values) {
            builder.store(first, offset + index * element.size() as i32, value);
        }
        array
        // end hole
    }

    /// `array(length, value)`: the value is evaluated once, and every element gets it.
    pub(super) fn lower_repeat(&mut self, length: &Expr, value: &Expr, span: Span) -> Operand {
        // hole: Allocate the array, and fill it in a loop.
        let (length, value) = (self.lower_expr(length), self.lower_expr(value));
        let builder = self.builder.at(span);
        let element = builder.type_of(value);
        let array = builder.new_array(element, length);
        if value == Operand::zero(element) {
            return array;
        }
        let index = builder.register(ir::Type::I32);
        builder.assign(index, Operand::i32(0));
        let [test, fill, after] = [(); 3].map(|()| builder.block());
        builder.jump(test);
        builder.switch_to(test);
        let goes_on = builder.compare(Condition::Less, index.into(), length);
        builder.branch(goes_on, fill, after);
        builder.switch_to(fill);
        let (address, offset) = builder.unchecked_array_element(element, array, index.into());
        builder.store(address, offset, value);
        let next = builder.binary(BinaryOp::Add, index.into(), Operand::i32(1));
        builder.assign(index, next);
        builder.jump(test);
        builder.switch_to(after);
        array
        // end hole
    }
}
