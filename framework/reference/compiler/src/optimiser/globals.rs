//! Globals that need not be globals.
//!
//! If a global's address is only ever loaded from and stored to, all its accesses are in
//! sight. One that is never loaded needs no stores. One that is stored to only as main
//! starts, with constants, is constant. And one that only main uses can be a slot of main,
//! which runs once, and from there be promoted to registers.

use framework_ir::{
    BlockId, FunctionId, GlobalId, Instruction, Module, Operand, Operation, Slot, SlotId, Type,
};
use framework_solutions::opt::call_graph::called_function;
use framework_solutions::opt::edit;
use rustc_hash::FxHashMap;

use super::call_graph::CallGraph;

/// A larger global is an array, which would gain nothing as a slot.
const LARGEST_SLOT: u32 = 64;

#[derive(Clone, Copy, Default)]
struct Usage {
    escapes: bool,
    loads: usize,
    stores: usize,
    outside_main: bool,
}

pub fn run(module: &mut Module) {
    let main_runs_once = !CallGraph::new(module).is_recursive(FunctionId::MAIN);
    let usages = usages(module);
    let settings = if main_runs_once { settings(module, &usages) } else { FxHashMap::default() };
    let mut slots = Vec::new();
    for (global, usage) in module.globals.iter().zip(&usages) {
        let is_private = main_runs_once && !usage.escapes && !usage.outside_main;
        let is_variable = usage.loads > 0 && usage.stores > 0 && global.data.is_empty();
        slots.push((is_private && is_variable && global.size <= LARGEST_SLOT).then(|| {
            let main = &mut module.functions[FunctionId::MAIN.index()];
            main.slots.push(Slot { size: global.size });
            Operand::Slot(SlotId::new(main.slots.len() - 1))
        }));
    }
    for function in &mut module.functions {
        for block in &mut function.blocks {
            block.instructions.retain_mut(|Instruction { operation, .. }| {
                let Some((global, offset)) = accessed_global(operation) else { return true };
                let usage = usages[global.index()];
                match operation {
                    _ if usage.escapes => {}
                    Operation::Store { .. } if usage.loads == 0 => return false,
                    Operation::Load { address, .. } | Operation::Store { address, .. }
                        if slots[global.index()].is_some() =>
                    {
                        *address = slots[global.index()].unwrap_or(*address);
                    }
                    &mut Operation::Load { to, .. } => {
                        let ty = function.registers[to.index()];
                        if let Some(&value) = settings.get(&(global, offset, ty)) {
                            *operation = Operation::Copy { to, value };
                        }
                    }
                    _ => {}
                }
                true
            });
        }
    }
    let main = &mut module.functions[FunctionId::MAIN.index()];
    let origin = main.origin;
    let clears = slots.iter().zip(&module.globals).filter_map(|(slot, global)| {
        let operation = Operation::Clear { address: (*slot)?, bytes: global.size };
        Some(Instruction { operation, origin })
    });
    main[BlockId::ENTRY].instructions.splice(0..0, clears);
}

fn accessed_global(operation: &Operation) -> Option<(GlobalId, i32)> {
    match *operation {
        Operation::Load { address: Operand::Global(global), offset, .. }
        | Operation::Store { address: Operand::Global(global), offset, .. } => {
            Some((global, offset))
        }
        _ => None,
    }
}

fn usages(module: &Module) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); module.globals.len()];
    let escape = |operand: Operand, usages: &mut [Usage]| {
        if let Operand::Global(global) = operand {
            usages[global.index()].escapes = true;
        }
    };
    for (index, function) in module.functions.iter().enumerate() {
        for operation in edit::operations(function) {
            let Some((global, _)) = accessed_global(operation) else {
                operation.for_each_operand(|&operand| escape(operand, &mut usages));
                continue;
            };
            usages[global.index()].outside_main |= index != FunctionId::MAIN.index();
            if let Operation::Store { value, .. } = *operation {
                usages[global.index()].stores += 1;
                escape(value, &mut usages);
            } else {
                usages[global.index()].loads += 1;
            }
        }
        let results = function.blocks.iter().filter_map(|block| block.terminator.operand());
        results.for_each(|result| escape(result, &mut usages));
    }
    usages
}

/// The constants that main's first block gives to globals that are stored to nowhere
/// else, before any load of them and any call of a function.
fn settings(module: &Module, usages: &[Usage]) -> FxHashMap<(GlobalId, i32, Type), Operand> {
    let main = &module[FunctionId::MAIN];
    let operations = main[BlockId::ENTRY].instructions.iter().map(|first| &first.operation);
    let (mut settings, mut is_seen) = (FxHashMap::default(), vec![false; usages.len()]);
    for operation in operations.take_while(|operation| called_function(operation).is_none()) {
        if let Some((global, offset)) = accessed_global(operation)
            && !std::mem::replace(&mut is_seen[global.index()], true)
            && usages[global.index()].stores == 1
            && let Operation::Store { value, .. } = *operation
            && matches!(value, Operand::Constant(..) | Operand::Global(_))
        {
            settings.insert((global, offset, main.type_of(value)), value);
        }
    }
    settings
}
