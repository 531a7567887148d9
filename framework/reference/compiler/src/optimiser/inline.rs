//! The model answer's inlining, with a bolder choice of calls.
//!
//! A callee need not be a leaf, and may be larger in a loop or if it has only one call. A small
//! recursive function is inlined into itself. It is never copied into another, so an endless
//! recursion overflows the stack in the function that it did before.

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{
    Block, BlockId, Function, FunctionId, Instruction, Module, Operand, Operation, Terminator,
};
use framework_solutions::opt::call_graph::callees;
use framework_solutions::opt::{edit, inline};

use super::call_graph::{self, CallGraph};
use super::{pruned_ssa, simplify_cfg};

pub fn run(module: &mut Module) {
    let graph = CallGraph::new(module);
    let mut policy = Policy::new(module, &graph);
    for &id in &graph.bottom_up {
        if callees(&module[id]).next().is_none() {
            continue;
        }
        let mut caller = std::mem::replace(&mut module[id], Function::new("", &[], None));
        let cfg = Cfg::new(&caller);
        let loops = Loops::new(&cfg, &Dominators::new(&cfg));
        inline_calls(&mut caller, |callee, block| {
            policy.allows(id, callee, loops.depth(block)).then(|| &module[callee])
        });
        unroll_recursion(&mut caller, id);
        policy.bulks[id.index()] = Bulk::of(&caller);
        module[id] = caller;
    }
    call_graph::remove_unreachable_functions(module);
}

fn inline_calls<'a>(
    caller: &mut Function,
    body_of: impl FnMut(FunctionId, BlockId) -> Option<&'a Function>,
) {
    if inline::inline_calls(caller, body_of) {
        pruned_ssa::construct(caller);
        simplify_cfg::run(caller);
    }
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

/// A body of this size is no larger than the call.
const FREE: usize = 6;
const LARGEST_COPIED_FRAME: usize = 4096;

/// The most instructions of a callee: with one call, in a loop or recursion, and elsewhere.
const LARGEST_CALLED_ONCE: usize = 250;
const LARGEST_HOT: usize = 120;
const LARGEST_COLD: usize = 30;

/// A caller of this size has too many values for its registers to gain by a large callee.
const CROWDED_CALLER: usize = 1000;

/// Code may grow by this many instructions, and by one part in [`GROWTH_DIVISOR`].
const LEAST_GROWTH: usize = 3000;
const GROWTH_DIVISOR: usize = 4;

/// Decides which calls are inlined.
struct Policy<'a> {
    graph: &'a CallGraph,
    bulks: Vec<Bulk>,
    /// How many more instructions the module may grow by.
    growth: usize,
}

impl<'a> Policy<'a> {
    fn new(module: &Module, graph: &'a CallGraph) -> Policy<'a> {
        let bulks: Vec<Bulk> = module.functions.iter().map(Bulk::of).collect();
        let size: usize = bulks.iter().map(|bulk| bulk.instructions).sum();
        Policy { graph, bulks, growth: LEAST_GROWTH + size / GROWTH_DIVISOR }
    }

    /// Whether to inline a call that stands inside `loop_depth` loops. If so, it is paid for.
    fn allows(&mut self, caller: FunctionId, callee: FunctionId, loop_depth: u32) -> bool {
        let (host, guest) = (self.bulks[caller.index()], self.bulks[callee.index()]);
        let is_hot = loop_depth > 0 || self.graph.is_recursive(caller);
        let largest = match self.graph.call_count(callee) {
            1 if host.instructions < CROWDED_CALLER => LARGEST_CALLED_ONCE,
            _ if is_hot => LARGEST_HOT,
            _ => LARGEST_COLD,
        };
        let cost = guest.instructions.saturating_sub(FREE);
        let frame_bytes = host.frame_bytes + guest.frame_bytes;
        let fits = if self.graph.is_recursive(caller) {
            frame_bytes <= LARGEST_RECURSIVE_FRAME
        } else {
            frame_bytes <= framework_runtime::limits::STACK_BYTES as usize / 16
        };
        let is_small = guest.instructions <= largest && guest.frame_bytes <= LARGEST_COPIED_FRAME;
        if self.graph.is_recursive(callee) || !is_small || !fits || cost > self.growth {
            return false;
        }
        self.growth -= cost;
        self.bulks[caller.index()] = Bulk { instructions: host.instructions + cost, frame_bytes };
        true
    }
}

/// Inlines a small function into itself, so that one call does several levels' work.
fn unroll_recursion(function: &mut Function, id: FunctionId) {
    const LARGEST_RESULT: usize = 100;
    const MOST_LEVELS: usize = 3;
    let own_calls = |function: &Function| callees(function).filter(|&callee| callee == id).count();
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
