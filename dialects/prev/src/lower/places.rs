//! Places: variables, elements, fields and what pointers lead to.

use framework_ir::Operand;
use framework_ir::lowering::Home;

use super::{Lowering, scalar_type};
use crate::typed::{Expr, ExprKind, Type, TypeId, Where};

impl Lowering<'_> {
    /// Finds what a place, or any array or record, comes to, and makes its run-time checks.
    pub(super) fn locate(&mut self, place: &Expr) -> Home {
        match &place.kind {
            ExprKind::Variable(id) => self.home_of(*id),
            ExprKind::Dereference(pointer) => {
                // hole: Follow a pointer, which must not be null.
                let address = self.lower_scalar(pointer);
                self.builder.at(place.span).check_not_null(address);
                Home::Memory(address, 0)
                // end hole
            }
            ExprKind::Index { array, index } => {
                // hole: Find the array, then check the index against its length and move on by so many elements.
                let Type::Array { length, element } = self.program.types[array.ty] else {
                    unreachable!("only arrays are indexed")
                };
                let (base, offset) = self.locate_in_memory(array);
                let base = self.keep(base, index);
                let (index, scale) = (self.lower_scalar(index), self.bytes_of(element));
                self.builder.at(place.span).check_index(index, Operand::i64(length as i64));
                let address =
                    if scale == 0 { base } else { self.builder.element(base, index, scale) };
                Home::Memory(address, offset)
                // end hole
            }
            ExprKind::Component { object, position } => {
                // hole: Find the record, and move on by the sizes of the fields before this one.
                let (base, offset) = self.locate_in_memory(object);
                Home::Memory(base, offset + self.offset_of(object.ty, *position))
                // end hole
            }
            ExprKind::Sequence(exprs) => {
                let last = self.lower_all_but_last(exprs);
                self.locate(last)
            }
            ExprKind::Where(scope) => {
                self.enter_scope(scope);
                self.locate(&scope.body)
            }
            _ => unreachable!("this is no place"),
        }
    }

    /// The address and offset of an array, a record or a place whose address is taken.
    fn locate_in_memory(&mut self, place: &Expr) -> (Operand, i32) {
        match self.locate(place) {
            Home::Memory(address, offset) => (address, offset),
            Home::Register(_) => unreachable!("the survey keeps this out of registers"),
        }
    }

    // solution
    fn offset_of(&mut self, record: TypeId, position: u32) -> i32 {
        let types = &self.program.types;
        let Type::Record(fields) = &types[record] else { unreachable!("only records have fields") };
        let offsets = self.offsets.entry(record).or_insert_with(|| {
            let sizes = fields.iter().map(|&field| self.sizes.of(types, field) as i32);
            sizes.scan(0, |end, size| Some(std::mem::replace(end, *end + size))).collect()
        });
        offsets[position as usize]
    }

    fn add_offset(&mut self, address: Operand, offset: i32) -> Operand {
        if offset == 0 { address } else { self.builder.element(address, Operand::i32(offset), 1) }
    }
    // end solution

    /// `@place`
    pub(super) fn lower_address(&mut self, place: &Expr) -> Operand {
        // hole: Find the place, and make one pointer of its address and offset.
        let (address, offset) = self.locate_in_memory(place);
        self.add_offset(address, offset)
        // end hole
    }

    /// `target = value`: the place is found and checked before the value is evaluated.
    pub(super) fn lower_assignment(&mut self, target: &Expr, value: &Expr) {
        // hole: Lower an assignment. The value may assign to a pointer that the target followed.
        let home = match self.locate(target) {
            Home::Memory(address, offset) => Home::Memory(self.keep(address, value), offset),
            register => register,
        };
        let value = self.lower_scalar(value);
        self.builder.at(target.span).write(home, value);
        // end hole
    }

    /// A `where`'s variables are zero each time that it is entered.
    pub(super) fn enter_scope(&mut self, scope: &Where) {
        for &id in &scope.variables {
            // hole: Set the variable to zero.
            let variable = &self.program.variables[id.index()];
            self.builder.at(variable.name.span);
            match (self.home_of(id), scalar_type(self.program, variable.ty)) {
                (Home::Memory(..), _) if self.runs_once => {}
                (home, Some(ty)) => self.builder.write(home, Operand::zero(ty)),
                (Home::Memory(address, offset), None) => {
                    let (start, bytes) =
                        (self.add_offset(address, offset), self.bytes_of(variable.ty));
                    self.builder.clear(start, bytes);
                }
                (Home::Register(_), None) => unreachable!("a register holds a scalar"),
            }
            // end hole
        }
    }
}
