//! A textbook register allocator, unlike the reference's: iterated liveness, an
//! interference graph, and greedy colouring by use counts, with no coalescing.

use std::collections::BTreeSet;

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{Function, Operand, Operation};
use framework_x86::{Allocation, Home, MachineRegister};

type Set = BTreeSet<usize>;

fn register_of(operand: Operand) -> Option<usize> {
    operand.register().map(|register| register.index())
}

pub fn allocate(function: &Function) -> Allocation {
    let (cfg, count) = (Cfg::new(function), function.registers.len());
    let loops = Loops::new(&cfg, &Dominators::new(&cfg));
    let mut live_in = vec![Set::new(); function.blocks.len()];
    let (mut edges, mut crosses_call) = (BTreeSet::new(), Set::new());
    let (mut uses, mut has_changed) = (Vec::new(), true);
    while std::mem::take(&mut has_changed) {
        uses = vec![0u64; count];
        for &id in cfg.reverse_post_order().iter().rev() {
            let weight = 10u64.pow(loops.depth(id).min(8));
            let after = cfg.successors(id).iter().flat_map(|next| &live_in[next.index()]);
            let mut live: Set = after.copied().collect();
            live.extend(function[id].terminator.operand().and_then(register_of));
            for instruction in function[id].instructions.iter().rev() {
                if let Some(to) = instruction.operation.destination().map(|to| to.index()) {
                    live.remove(&to);
                    edges.extend(live.iter().flat_map(|&other| [(to, other), (other, to)]));
                    uses[to] += weight;
                }
                if matches!(instruction.operation, Operation::Call { .. }) {
                    crosses_call.extend(&live);
                }
                instruction.operation.for_each_operand(|&operand| {
                    live.extend(register_of(operand).inspect(|&read| uses[read] += weight));
                });
            }
            has_changed |= live != live_in[id.index()];
            live_in[id.index()] = live;
        }
    }
    for one in &function.parameters {
        edges.extend(function.parameters.iter().map(|other| (one.index(), other.index())));
    }

    let mut homes: Vec<Home> = (0..count as u32).map(Home::Stack).collect();
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_key(|&register| std::cmp::Reverse(uses[register]));
    for register in order {
        let neighbours = edges.range((register, 0)..(register + 1, 0));
        let taken: Vec<Home> = neighbours.map(|&(_, other)| homes[other]).collect();
        let mut choices = MachineRegister::allocatable(function.registers[register]).iter();
        let free = choices.find(|&&machine| {
            (machine.is_callee_saved() || !crosses_call.contains(&register))
                && !taken.contains(&Home::Register(machine))
        });
        homes[register] = free.map_or(homes[register], |&machine| Home::Register(machine));
    }
    Allocation { homes }
}
