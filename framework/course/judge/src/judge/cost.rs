//! What code costs under `opt` and `regalloc`, and where.

use std::cmp::Reverse;
use std::fmt::Write;

use framework_compiler::AllocatedModule;
use framework_ir::{BlockCounts, Function, FunctionId, Module, Printer};
use framework_syntax::count;

/// How many functions, and how many places in each, a student is shown.
const FUNCTIONS_SHOWN: usize = 2;
const PLACES_SHOWN: usize = 3;

/// Executed instructions, or stack accesses.
pub(crate) struct Cost {
    pub(crate) total: u64,
    functions: Vec<FunctionCost>,
}

struct FunctionCost {
    name: String,
    total: u64,
    /// The dearest blocks or registers, each as a line for a student.
    places: Vec<String>,
}

impl Cost {
    /// The cost of a run of `module` that took `steps` and entered its blocks as `counts` says.
    pub(crate) fn of_instructions(module: &Module, steps: u64, counts: &BlockCounts) -> Cost {
        let of_function = |(index, function): (usize, &Function)| {
            let blocks = function.block_ids().map(|id| {
                let (block, runs) = (&function[id], counts.of(FunctionId::new(index), id));
                let length = block.instructions.len() + 1;
                let origins = block.instructions.iter().map(|instruction| instruction.origin);
                let line = origins.map(|origin| origin.line).find(|&line| line > 0);
                let from = line.map(|line| format!(", from line {line},")).unwrap_or_default();
                let size = count(length, "instruction");
                let times = count(runs as usize, "time");
                (runs * length as u64, format!("block b{}{from} has {size} and runs {times}", id.0))
            });
            FunctionCost::new(function, blocks.collect())
        };
        Cost {
            total: steps,
            functions: module.functions.iter().enumerate().map(of_function).collect(),
        }
    }

    /// The cost of the allocation in such a run.
    pub(crate) fn of_stack_accesses(
        module: &Module,
        allocated: &AllocatedModule<'_>,
        counts: &BlockCounts,
    ) -> Cost {
        let accesses = module.functions.iter().zip(allocated.stack_accesses_by_cause(counts));
        let printer = Printer::new(module);
        let functions = accesses.enumerate().map(|(index, (function, accesses))| {
            let origins = first_assignments(function, FunctionId::new(index), &printer);
            let spilled = accesses.by_register.iter().enumerate().map(|(register, &accesses)| {
                (accesses, format!("spilling %{register} ({}) costs {accesses}", origins[register]))
            });
            let saving = format!("saving callee-saved registers costs {}", accesses.for_saving);
            let copying = format!("copies between machine registers cost {}", accesses.for_copies);
            let others = [(accesses.for_saving, saving), (accesses.for_copies, copying)];
            FunctionCost::new(function, spilled.chain(others).collect())
        });
        let functions: Vec<FunctionCost> = functions.collect();
        Cost { total: functions.iter().map(|function| function.total).sum(), functions }
    }

    /// The functions that exceed those of the `model` most, and their dearest places.
    pub(super) fn excess_over(&self, model: &Cost) -> String {
        let in_model = |function: &FunctionCost| -> u64 {
            let namesakes = model.functions.iter().filter(|other| other.name == function.name);
            namesakes.map(|other| other.total).sum()
        };
        let mut dearer: Vec<_> =
            self.functions.iter().filter(|it| it.total > in_model(it)).collect();
        dearer.sort_by_key(|function| Reverse(function.total - in_model(function)));
        let mut text = String::new();
        for function in dearer.into_iter().take(FUNCTIONS_SHOWN) {
            let (name, yours, ours) = (&function.name, function.total, in_model(function));
            let _ = write!(text, "\n@{name} costs {yours}, and {ours} with the model answer");
            text.extend(function.places.iter().map(|place| format!("\n  {place}")));
        }
        text
    }
}

/// For each register, what tells a student which one it is: its first assignment.
fn first_assignments(function: &Function, id: FunctionId, printer: &Printer<'_>) -> Vec<String> {
    let mut found = vec![None; function.registers.len()];
    for (position, parameter) in (1..).zip(&function.parameters) {
        found[parameter.index()] = Some(format!("parameter {position}"));
    }
    for block in function.block_ids() {
        for (position, instruction) in function[block].instructions.iter().enumerate() {
            if let Some(to) = instruction.operation.destination() {
                found[to.index()].get_or_insert_with(|| {
                    format!("b{}: {}", block.0, printer.instruction(id, block, position).trim())
                });
            }
        }
    }
    found.into_iter().map(Option::unwrap_or_default).collect()
}

impl FunctionCost {
    fn new(function: &Function, mut places: Vec<(u64, String)>) -> FunctionCost {
        let total = places.iter().map(|(cost, _)| cost).sum();
        places.retain(|&(cost, _)| cost > 0);
        places.sort_by_key(|&(cost, _)| Reverse(cost));
        let places = places.into_iter().take(PLACES_SHOWN).map(|(_, place)| place).collect();
        FunctionCost { name: function.name.clone(), total, places }
    }
}
