//! Promotion of slots: a field of a slot that nothing else can reach becomes a register.
//!
//! If a slot's address is only ever loaded from, stored to or cleared, every access to
//! it is in sight. If those fall into fields that do not overlap, each with one type,
//! then a store is an assignment and a load is a use, and SSA construction does the rest.

use framework_ir::{BlockId, Function, Instruction, Operand, Operation, Register, SlotId, Type};

use super::{edit, ssa};

pub fn run(function: &mut Function) {
    let fields = find_fields(function);
    if fields.iter().any(|fields| !fields.is_empty()) {
        promote(function, &fields);
        ssa::construct(function);
    }
}

/// The bytes of a slot that hold one value.
#[derive(Clone, Copy, PartialEq)]
struct Field {
    offset: i64,
    ty: Type,
}

impl Field {
    fn end(self) -> i64 {
        self.offset + i64::from(self.ty.size())
    }
}

/// For each slot, its fields by offset, or none if it must stay in memory.
fn find_fields(function: &Function) -> Vec<Vec<Field>> {
    // hole: Collect the offset and type of every load and store of each slot. A slot stays
    // hole: in memory if its address is used in any other way than to load, store or clear,
    // hole: if two different fields overlap, or if a `clear` ends in the middle of a field.
    let mut fields = vec![Vec::new(); function.slots.len()];
    if fields.is_empty() {
        return fields;
    }
    let (mut escaped, mut cleared) = (Vec::new(), Vec::new());
    let mut escape = |operand: &Operand| {
        if let Operand::Slot(slot) = operand {
            escaped.push(*slot);
        }
    };
    for operation in edit::operations(function) {
        match *operation {
            Operation::Load { to, address: Operand::Slot(slot), offset } => {
                fields[slot.index()]
                    .push(Field { offset: offset.into(), ty: function.type_of(to) });
            }
            Operation::Store { address: Operand::Slot(slot), offset, value } => {
                let ty = function.type_of(value);
                fields[slot.index()].push(Field { offset: offset.into(), ty });
                escape(&value);
            }
            Operation::Clear { address: Operand::Slot(slot), bytes } => cleared.push((slot, bytes)),
            _ => operation.for_each_operand(&mut escape),
        }
    }
    function.blocks.iter().filter_map(|block| block.terminator.operand()).for_each(|o| escape(&o));
    escaped.into_iter().for_each(|slot| fields[slot.index()].clear());
    for fields in &mut fields {
        fields.sort_unstable_by_key(|field| field.offset);
        fields.dedup();
        if fields.windows(2).any(|pair| pair[0].end() > pair[1].offset) {
            fields.clear();
        }
    }
    for (slot, bytes) in cleared {
        let (fields, end) = (&mut fields[slot.index()], i64::from(bytes));
        if fields.iter().any(|field| field.offset < end && end < field.end()) {
            fields.clear();
        }
    }
    fields
    // end hole
}

/// Turns the accesses of the fields into copies. The result need not be in SSA form.
fn promote(function: &mut Function, fields: &[Vec<Field>]) {
    // hole: Give each field a new register, assigned zero at the start of the entry block.
    // hole: Then make a load a copy from it, a store a copy to it, and a `clear` a copy of
    // hole: zero to each field that it covers.
    let registers: Vec<Vec<Register>> = (fields.iter())
        .map(|fields| fields.iter().map(|field| function.add_register(field.ty)).collect())
        .collect();
    let register = |slot: SlotId, offset: i32| {
        let found = fields[slot.index()].binary_search_by_key(&offset.into(), |field| field.offset);
        found.ok().map(|position| registers[slot.index()][position])
    };
    let zeroes = |slot: usize, bytes: i64, origin| {
        let covered = fields[slot].iter().take_while(move |field| field.end() <= bytes);
        covered.zip(&registers[slot]).map(move |(field, &to)| Instruction {
            operation: Operation::Copy { to, value: Operand::zero(field.ty) },
            origin,
        })
    };
    for id in function.block_ids() {
        let mut new = Vec::with_capacity(function[id].instructions.len());
        if id == BlockId::ENTRY {
            new.extend((0..fields.len()).flat_map(|slot| zeroes(slot, i64::MAX, function.origin)));
        }
        for Instruction { operation, origin } in std::mem::take(&mut function[id].instructions) {
            let copy = match operation {
                Operation::Load { to, address: Operand::Slot(slot), offset } => {
                    register(slot, offset).map(|field| Operation::Copy { to, value: field.into() })
                }
                Operation::Store { address: Operand::Slot(slot), offset, value } => {
                    register(slot, offset).map(|to| Operation::Copy { to, value })
                }
                Operation::Clear { address: Operand::Slot(slot), bytes }
                    if !fields[slot.index()].is_empty() =>
                {
                    new.extend(zeroes(slot.index(), bytes.into(), origin));
                    continue;
                }
                _ => None,
            };
            new.push(Instruction { operation: copy.unwrap_or(operation), origin });
        }
        function[id].instructions = new;
    }
    // end hole
}
