//! Places, indexing and strings.

use framework_ir::{BinaryOp, Condition, FaultKind, Operand, Type};

use super::{Array, Home, Lowering, scalar_type};
use crate::typed::{Expr, ExprKind, Place};

impl Lowering<'_> {
    /// Finds what a place comes to. Its indices are evaluated and checked one by one, from the left.
    pub(super) fn locate(&mut self, place: &Place) -> Home {
        let home = self.homes[place.variable.index()].clone();
        match home {
            Home::Array(array) => self.index(array, place),
            scalar => scalar,
        }
    }

    /// Applies a place's indices to its array. What is left is a scalar in memory, or a smaller array.
    fn index(&mut self, array: Array, place: &Place) -> Home {
        // hole: Check each index against its length, and move the address on by so many rows.
        let element_bytes = scalar_type(self.type_of(place.variable)).size();
        let Array { mut address, mut lengths } = array;
        for index in &place.indices {
            let mut index = self.lower_expr(index);
            self.builder.at(place.span).check_index(index, lengths.remove(0));
            // A row's size is a constant times the lengths that are known only at run time.
            let mut scale = element_bytes;
            for &length in &lengths {
                match length {
                    Operand::Constant(_, fixed) => scale *= fixed as u32,
                    open => index = self.builder.binary(BinaryOp::Mul, index, open),
                }
            }
            address = self.builder.element(address, index, scale);
        }
        if lengths.is_empty() {
            Home::Memory(address)
        } else {
            Home::Array(Array { address, lengths })
        }
        // end hole
    }

    /// Evaluates an array: a place, or a string, each of which is a writable array of its own.
    pub(super) fn lower_array(&mut self, expr: &Expr) -> Array {
        // hole: Find the address and lengths of a place or a string.
        let home = match &expr.kind {
            ExprKind::Place(place) => self.locate(place),
            ExprKind::String(bytes) => Home::in_memory(self.module.add_string(bytes), &expr.ty),
            _ => Home::Unplaced,
        };
        let Home::Array(array) = home else { unreachable!("only places and strings are arrays") };
        array
        // end hole
    }

    /// `DIM(array, k)`: the rank if `k` is 0, the `k`-th length up to the rank, and otherwise a run-time error.
    pub(super) fn dimension(&mut self, array: &Array, k: Operand) -> Operand {
        // hole: Lower `DIM`. `k` need not be a constant.
        let rank = Operand::i32(array.lengths.len() as i32);
        let answers: Vec<Operand> =
            std::iter::once(rank).chain(array.lengths.iter().copied()).collect();
        if let Operand::Constant(_, k) = k
            && let Some(&answer) = answers.get(k as usize)
        {
            return answer;
        }
        self.builder.check(
            Condition::Below,
            k,
            Operand::i32(answers.len() as i32),
            FaultKind::BadDimension,
        );
        let table = self.builder.slot(4 * answers.len() as u32);
        for (offset, &answer) in (0..).step_by(4).zip(&answers) {
            self.builder.store(table, offset, answer);
        }
        let entry = self.builder.element(table, k, 4);
        self.builder.load(Type::I32, entry, 0)
        // end hole
    }
}
