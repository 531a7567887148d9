//! Inlining: a call is replaced by a copy of the called function's body.
//!
//! That saves the call, and lets the other passes see the arguments and both bodies
//! together. Functions are taken bottom-up, so a body is copied with its own calls
//! inlined already. A recursive function is never copied into another, so an endless
//! recursion overflows the stack in the function that it did before.

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{
    Block, BlockId, Function, FunctionId, Instruction, Module, Operand, Operation, Register,
    SlotId, Terminator,
};

use super::call_graph::{self, CallGraph, called_function};
use super::edit::{self, Lineage};
use super::{simplify_cfg, ssa};

pub fn run(module: &mut Module) {
    // solution
    run_then(module, unroll_recursion);
}

/// Inlines, and gives each function to `finish` before its callers look at it.
pub fn run_then(module: &mut Module, finish: fn(&mut Function, FunctionId)) {
    // end solution
    let graph = CallGraph::new(module);
    let mut policy = Policy::new(module, &graph);
    for &id in &graph.bottom_up {
        let mut caller = std::mem::replace(&mut module[id], Function::new("", &[], None));
        inline_calls(&mut caller, |callee, loop_depth| {
            policy.allows(id, callee, loop_depth).then(|| &module[callee])
        });
        // solution
        finish(&mut caller, id);
        // end solution
        policy.bulks[id.index()] = Bulk::of(&caller);
        module[id] = caller;
    }
    call_graph::remove_unreachable_functions(module);
}

/// Inlines the calls for which `choose`, given the callee and the call's loop depth, gives a body.
fn inline_calls<'a>(
    caller: &mut Function,
    mut choose: impl FnMut(FunctionId, u32) -> Option<&'a Function>,
) {
    if !edit::operations(caller).any(|operation| called_function(operation).is_some()) {
        return;
    }
    let cfg = Cfg::new(caller);
    let loops = Loops::new(&cfg, &Dominators::new(&cfg));
    // The last piece of each block, which has its terminator, and the block.
    let mut last_pieces = Vec::new();
    for original in caller.block_ids() {
        let mut piece = original;
        for instruction in std::mem::take(&mut caller[original].instructions) {
            let callee = called_function(&instruction.operation);
            let Some(body) = callee.and_then(|id| choose(id, loops.depth(original))) else {
                caller[piece].instructions.push(instruction);
                continue;
            };
            let rest = Block {
                instructions: Vec::new(),
                terminator: caller[piece].terminator,
                terminator_origin: caller[piece].terminator_origin,
            };
            let after = caller.add_block(rest);
            caller[piece].terminator =
                Terminator::Jump(copy_body(caller, body, &instruction, after));
            piece = after;
        }
        if piece != original {
            last_pieces.push((piece, original));
        }
    }
    if !last_pieces.is_empty() {
        let mut lineage = Lineage::new(caller);
        last_pieces.into_iter().for_each(|(piece, original)| lineage.record(piece, original));
        lineage.repair_phis(caller);
        ssa::construct(caller);
        simplify_cfg::run(caller);
    }
}

/// Adds a copy of `callee`'s blocks that does what `call` does and then goes to `after`,
/// and gives the copy's entry. It may assign a register more than once.
fn copy_body(
    caller: &mut Function,
    callee: &Function,
    call: &Instruction,
    after: BlockId,
) -> BlockId {
    // hole: Append the callee's registers, slots and blocks to the caller's, renumbered
    // hole: (see `edit::renumber_registers` and `edit::renumber_targets`). Copy the arguments
    // hole: to the parameters first, and make each return a copy of the result and a jump.
    let Operation::Call { to, arguments, .. } = &call.operation else {
        unreachable!("it is a call")
    };
    let (registers, slots) = (caller.registers.len(), caller.slots.len());
    let entry = BlockId::new(caller.blocks.len());
    let renumber = |register: Register| Register::new(registers + register.index());
    let copy =
        |to, value| Instruction { operation: Operation::Copy { to, value }, origin: call.origin };
    caller.registers.extend(&callee.registers);
    caller.slots.extend_from_slice(&callee.slots);
    for mut block in callee.blocks.iter().cloned() {
        edit::renumber_registers(&mut block, renumber);
        edit::renumber_targets(&mut block, |target| BlockId(entry.0 + target.0));
        edit::for_each_operand_mut(&mut block, |operand| {
            if let Operand::Slot(slot) = operand {
                *slot = SlotId::new(slots + slot.index());
            }
        });
        if let Terminator::Return(result) = block.terminator {
            block.instructions.extend(to.zip(result).map(|(to, value)| copy(to, value)));
            block.terminator = Terminator::Jump(after);
        }
        caller.add_block(block);
    }
    let pairs = callee.parameters.iter().zip(arguments);
    caller[entry].instructions.splice(0..0, pairs.map(|(&to, &value)| copy(renumber(to), value)));
    entry
    // end hole
}

/// What a function costs in code and in stack.
#[derive(Clone, Copy)]
struct Bulk {
    instructions: usize,
    /// An estimate from above, with a word for every instruction.
    frame_bytes: usize,
}

impl Bulk {
    fn of(function: &Function) -> Bulk {
        let instructions = edit::size(function);
        let slots = function.slots.iter().map(|slot| slot.size.next_multiple_of(8) as usize);
        Bulk { instructions, frame_bytes: slots.sum::<usize>() + 8 * instructions }
    }
}

/// So much frame lets a recursion go 100,000 deep, with room to spare.
const LARGEST_RECURSIVE_FRAME: usize = 2048;

/// Decides which calls are inlined.
struct Policy<'a> {
    graph: &'a CallGraph,
    bulks: Vec<Bulk>,
    /// How many more instructions the module may grow by.
    budget: usize,
}

impl<'a> Policy<'a> {
    fn new(module: &Module, graph: &'a CallGraph) -> Policy<'a> {
        let bulks: Vec<Bulk> = module.functions.iter().map(Bulk::of).collect();
        let budget = 3000 + bulks.iter().map(|bulk| bulk.instructions).sum::<usize>() / 4;
        Policy { graph, bulks, budget }
    }

    /// Whether to inline a call that stands inside `loop_depth` loops. If so, it is paid for.
    fn allows(&mut self, caller: FunctionId, callee: FunctionId, loop_depth: u32) -> bool {
        // hole: Allow small callees that are not recursive, and larger ones in loops. Keep to
        // hole: the budget, and keep a recursive caller's frame within LARGEST_RECURSIVE_FRAME.
        /// A body of this size is no larger than the call.
        const FREE: usize = 6;
        const LARGEST_COPIED_FRAME: usize = 4096;
        let (host, guest) = (self.bulks[caller.index()], self.bulks[callee.index()]);
        let is_hot = loop_depth > 0 || self.graph.is_recursive(caller);
        let largest = match self.graph.call_count(callee) {
            1 if host.instructions < 1000 => 250,
            _ if is_hot => 120,
            _ => 30,
        };
        let cost = guest.instructions.saturating_sub(FREE);
        let frame_bytes = host.frame_bytes + guest.frame_bytes;
        let fits = if self.graph.is_recursive(caller) {
            frame_bytes <= LARGEST_RECURSIVE_FRAME
        } else {
            frame_bytes <= framework_runtime::limits::STACK_BYTES as usize / 16
        };
        let is_small = guest.instructions <= largest && guest.frame_bytes <= LARGEST_COPIED_FRAME;
        if self.graph.is_recursive(callee) || !is_small || !fits || cost > self.budget {
            return false;
        }
        self.budget -= cost;
        self.bulks[caller.index()] = Bulk { instructions: host.instructions + cost, frame_bytes };
        true
        // end hole
    }
}
// solution

/// Inlines a small function into itself, so that one call does several levels' work.
fn unroll_recursion(function: &mut Function, id: FunctionId) {
    const LARGEST_RESULT: usize = 100;
    const MOST_LEVELS: usize = 3;
    let own_calls = |function: &Function| {
        edit::operations(function)
            .filter(|&operation| called_function(operation) == Some(id))
            .count()
    };
    if own_calls(function) == 0 || !function.slots.is_empty() {
        return;
    }
    let body = function.clone();
    for _ in 0..MOST_LEVELS {
        if edit::size(function) + own_calls(function) * edit::size(&body) <= LARGEST_RESULT {
            inline_calls(function, |callee, _| (callee == id).then_some(&body));
        }
    }
    if let Some(shortcut) = base_case_or_call(&body, id)
        && Bulk::of(function).frame_bytes + own_calls(function) * Bulk::of(&shortcut).frame_bytes
            <= LARGEST_RECURSIVE_FRAME
    {
        inline_calls(function, |callee, _| (callee == id).then_some(&shortcut));
    }
}

/// If a function starts by testing for a base case, one that handles that case and calls
/// it for the rest. Inlined, it saves the calls at the leaves, which are most.
fn base_case_or_call(function: &Function, id: FunctionId) -> Option<Function> {
    const LARGEST_BLOCK: usize = 3;
    // The test is made again if the call follows, so it must not change anything.
    let is_light = |block: &Block| {
        block.instructions.len() <= LARGEST_BLOCK
            && block.instructions.iter().all(|instruction| {
                use Operation::{Call, Clear, CopyMemory, Phi, Store};
                !matches!(
                    instruction.operation,
                    Call { .. } | Clear { .. } | CopyMemory { .. } | Phi { .. } | Store { .. }
                )
            })
    };
    let mut test = Some(&function[BlockId::ENTRY]).filter(|&entry| is_light(entry))?.clone();
    let base = test.terminator.successors().find(|&next| {
        is_light(&function[next]) && matches!(function[next].terminator, Terminator::Return(_))
    })?;
    edit::renumber_targets(&mut test, |next| BlockId(if next == base { 1 } else { 2 }));
    let mut shortcut = Function { blocks: vec![test, function[base].clone()], ..function.clone() };
    let to = function.result.map(|ty| shortcut.add_register(ty));
    let arguments = function.parameters.iter().map(|&parameter| parameter.into()).collect();
    let operation = Operation::Call { to, callee: framework_ir::Callee::Function(id), arguments };
    let call = shortcut.add_block(Block::new(Terminator::Return(to.map(Operand::from))));
    shortcut[call].instructions.push(Instruction { operation, origin: function.origin });
    Some(shortcut)
}
// end solution
