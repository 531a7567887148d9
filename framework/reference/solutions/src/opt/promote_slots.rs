//! Promotion of slots: each field of a slot that nothing else can reach becomes a register.
//!
//! If a slot's address is only ever loaded from, stored to or cleared, then every access to
//! the slot is in sight. If those accesses fall into fields that do not overlap, each with one
//! type, then a store is an assignment and a load is a use. SSA construction does the rest.
//!
//! Source: Muchnick, chapter 12, where it is called scalar replacement of aggregates.

use framework_ir::{
    BlockId, Function, Instruction, Operand, Operation, Origin, Register, SlotId, Type,
};

use super::{edit, ssa};

/// Promotes every slot that can be promoted.
pub fn run(function: &mut Function) {
    if function.slots.is_empty() {
        return;
    }
    let mut fields = accessed_fields(function);
    for slot in escaping_slots(function).into_iter().chain(tangled_slots(function, &fields)) {
        fields[slot.index()].clear();
    }
    if fields.iter().any(|fields| !fields.is_empty()) {
        let promoted = Promoted::new(function, &fields);
        replace_accesses(function, &promoted);
        ssa::construct(function);
    }
}

/// The bytes of a slot that hold one value.
#[derive(Clone, Copy, PartialEq)]
struct Field {
    offset: i32,
    ty: Type,
}

impl Field {
    /// The offset of the first byte after it.
    fn end(self) -> i64 {
        i64::from(self.offset) + i64::from(self.ty.size())
    }
}

/// For each slot, the fields that are loaded or stored, each once, in the order of their offsets.
fn accessed_fields(function: &Function) -> Vec<Vec<Field>> {
    // hole: Collect the offset and the type of every load and store whose address is a slot.
    let mut fields = vec![Vec::new(); function.slots.len()];
    for operation in edit::operations(function) {
        let (slot, offset, ty) = match *operation {
            Operation::Load { to, address: Operand::Slot(slot), offset } => {
                (slot, offset, function.type_of(to))
            }
            Operation::Store { address: Operand::Slot(slot), offset, value } => {
                (slot, offset, function.type_of(value))
            }
            _ => continue,
        };
        fields[slot.index()].push(Field { offset, ty });
    }
    for fields in &mut fields {
        fields.sort_by_key(|field| field.offset);
        fields.dedup();
    }
    fields
    // end hole
}

/// The slots that may be reached in ways that are not in sight. One may be listed twice.
fn escaping_slots(function: &Function) -> Vec<SlotId> {
    // hole: List the slots that are used as anything but the address of a load, a store or a
    // hole: `clear`. Remember the value of a store, and the operand of a terminator.
    let mut escaping = Vec::new();
    let mut escape = |operand: &Operand| {
        if let Operand::Slot(slot) = *operand {
            escaping.push(slot);
        }
    };
    for operation in edit::operations(function) {
        match operation {
            Operation::Load { .. } | Operation::Clear { .. } => {}
            Operation::Store { value, .. } => escape(value),
            _ => operation.for_each_operand(&mut escape),
        }
    }
    for block in &function.blocks {
        block.terminator.operand().iter().for_each(&mut escape);
    }
    escaping
    // end hole
}

/// The slots in which some access changes or reads only a part of a field.
fn tangled_slots(function: &Function, fields: &[Vec<Field>]) -> Vec<SlotId> {
    // hole: List the slots in which two fields overlap, or a `clear` ends inside a field.
    let mut tangled = Vec::new();
    for (slot, fields) in fields.iter().enumerate() {
        if fields
            .iter()
            .zip(fields.iter().skip(1))
            .any(|(one, next)| one.end() > next.offset.into())
        {
            tangled.push(SlotId::new(slot));
        }
    }
    for operation in edit::operations(function) {
        if let Operation::Clear { address: Operand::Slot(slot), bytes } = *operation {
            let end = i64::from(bytes);
            let is_cut = |field: &Field| i64::from(field.offset) < end && end < field.end();
            if fields[slot.index()].iter().any(is_cut) {
                tangled.push(slot);
            }
        }
    }
    tangled
    // end hole
}

/// For each slot, its fields and their new registers. A slot that stays in memory has none.
struct Promoted(Vec<Vec<(Field, Register)>>);

impl Promoted {
    /// Adds a register for each field. All start as zero, so that each is assigned on every path.
    fn new(function: &mut Function, fields: &[Vec<Field>]) -> Promoted {
        let mut with_register = |&field: &Field| (field, function.add_register(field.ty));
        let promoted: Vec<Vec<_>> =
            fields.iter().map(|fields| fields.iter().map(&mut with_register).collect()).collect();
        let origin = function.origin;
        let zeroes = promoted.iter().flatten().map(|&(field, to)| set_to_zero(field, to, origin));
        function[BlockId::ENTRY].instructions.splice(0..0, zeroes);
        Promoted(promoted)
    }

    /// The promoted fields of the slot that `address` is, if it is one.
    fn fields(&self, address: Operand) -> &[(Field, Register)] {
        match address {
            Operand::Slot(slot) => &self.0[slot.index()],
            _ => &[],
        }
    }

    /// The register of the field at `address + offset`, if that is promoted.
    fn register(&self, address: Operand, offset: i32) -> Option<Register> {
        let fields = self.fields(address);
        let position = fields.binary_search_by_key(&offset, |(field, _)| field.offset).ok()?;
        Some(fields[position].1)
    }
}

fn set_to_zero(field: Field, to: Register, origin: Origin) -> Instruction {
    Instruction { operation: Operation::Copy { to, value: Operand::zero(field.ty) }, origin }
}

/// Turns the accesses of promoted fields into copies. The result need not be in SSA form.
fn replace_accesses(function: &mut Function, promoted: &Promoted) {
    // hole: Replace each access of a promoted slot. A load becomes a copy from the field's
    // hole: register, and a store a copy to it. A `clear` sets each field that it covers to zero.
    for block in &mut function.blocks {
        for Instruction { operation, origin } in std::mem::take(&mut block.instructions) {
            let copy = match operation {
                Operation::Load { to, address, offset } => promoted
                    .register(address, offset)
                    .map(|field| Operation::Copy { to, value: field.into() }),
                Operation::Store { address, offset, value } => {
                    promoted.register(address, offset).map(|to| Operation::Copy { to, value })
                }
                Operation::Clear { address, bytes } if !promoted.fields(address).is_empty() => {
                    for &(field, to) in promoted.fields(address) {
                        if field.end() <= bytes.into() {
                            block.instructions.push(set_to_zero(field, to, origin));
                        }
                    }
                    continue;
                }
                _ => None,
            };
            block.instructions.push(Instruction { operation: copy.unwrap_or(operation), origin });
        }
    }
    // end hole
}
