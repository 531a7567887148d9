//! The fast graph algorithms against their definitions, on small random graphs.

use framework_ir::cfg::{Cfg, Dominators, Loops};
use framework_ir::{
    Block, BlockId, Function, FunctionId, Instruction, Module, Operand, Operation, Terminator,
    Type, verify,
};

use crate::dice;

fn random_graph(roll: &mut impl FnMut(usize) -> usize) -> Function {
    let count = roll(12) + 2;
    let mut function = Function::new("main", &[], None);
    function.blocks = (0..count)
        .map(|number| {
            let if_true = BlockId::new((number + 1 + roll(2)).min(count - 1));
            let if_false = if roll(2) == 0 { if_true } else { BlockId::new(roll(count - 1) + 1) };
            Block::new(Terminator::Branch { condition: Operand::i8(0), if_true, if_false })
        })
        .collect();
    function
}

/// Whether a path leads from `from` to `to` without leaving a block that `is_closed`.
fn leads(cfg: &Cfg, from: BlockId, to: BlockId, is_closed: impl Fn(BlockId) -> bool) -> bool {
    let (mut seen, mut pending) = (Vec::new(), vec![from]);
    while let Some(block) = pending.pop() {
        if !seen.contains(&block) && !is_closed(block) {
            pending.extend(cfg.successors(block));
        }
        seen.push(block);
    }
    seen.contains(&to)
}

#[test]
fn dominators_and_loops_meet_their_definitions() {
    let mut roll = dice(2);
    for _ in 0..500 {
        let cfg = Cfg::new(&random_graph(&mut roll));
        let dominators = Dominators::new(&cfg);
        let loops = Loops::new(&cfg, &dominators);
        for &block in cfg.reverse_post_order() {
            let mut depth = 0;
            for &other in cfg.reverse_post_order() {
                let avoidable =
                    other != block && leads(&cfg, BlockId::ENTRY, block, |b| b == other);
                assert_eq!(dominators.dominates(other, block), !avoidable, "{cfg:?}");
                let mut latches = cfg.predecessors(other).iter();
                let inside = latches.any(|&latch| {
                    dominators.dominates(other, latch)
                        && (block == other
                            || latch != other && leads(&cfg, block, latch, |b| b == other))
                });
                let id = loops.ids().find(|&id| loops.header(id) == other);
                assert_eq!(id.is_some_and(|id| loops.contains(id, block)), inside, "{cfg:?}");
                assert_eq!(id.is_some_and(|id| loops.blocks(id).contains(&block)), inside);
                depth += u32::from(inside);
            }
            assert_eq!(loops.depth(block), depth);
        }
    }
}

#[test]
fn a_use_is_refused_just_when_a_path_avoids_every_assignment() {
    let mut roll = dice(3);
    for _ in 0..3000 {
        let mut function = random_graph(&mut roll);
        let (cfg, to) = (Cfg::new(&function), function.add_register(Type::I32));
        let user = BlockId::new(roll(function.blocks.len()));
        let assigning: Vec<BlockId> = function.block_ids().filter(|_| roll(4) == 0).collect();
        let mut push = |block: BlockId, operation| {
            function[block].instructions.push(Instruction { operation, origin: Default::default() })
        };
        push(user, Operation::Store { address: Operand::NULL, offset: 0, value: to.into() });
        for &block in &assigning {
            push(block, Operation::Copy { to, value: Operand::i32(0) });
        }
        let mut module = Module::new("");
        module[FunctionId::MAIN] = function;
        let unassigned = leads(&cfg, BlockId::ENTRY, user, |block| assigning.contains(&block));
        assert_eq!(verify(&module).is_err(), unassigned, "{module}");
    }
}
