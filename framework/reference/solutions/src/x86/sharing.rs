// solution
//! Keeps frames small, so that recursion can go deep: temporaries share homes.
//!
//! A register that only one block mentions is assigned there before it is read,
//! so it is dead outside the stretch from its first mention to its last. After
//! that, its home can go to another such register. All others get their own.

use framework_ir::{Block, BlockId, Function, Register};

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Unmentioned,
    /// Only this block mentions it, so many times.
    Within(BlockId, u32),
    WholeCall,
}

/// Numbers the home of each register, and says how many homes there are.
pub fn share_homes(function: &Function) -> (Vec<u32>, u32) {
    let mut extents = find_extents(function);
    let mut homes = vec![None; extents.len()];
    let mut count = 0;
    let mut new_home = || {
        count += 1;
        count - 1
    };
    // Temporaries come first, since they are used most and near homes have shorter code.
    let mut free = Vec::new();
    for block in &function.blocks {
        for_each_mention(block, |register| {
            if let Extent::Within(_, mentions_left) = &mut extents[register.index()] {
                let home = homes[register.index()]
                    .get_or_insert_with(|| free.pop().unwrap_or_else(&mut new_home));
                *mentions_left -= 1;
                if *mentions_left == 0 {
                    free.push(*home);
                }
            }
        });
    }
    let homes = homes.into_iter().zip(extents).map(|(home, extent)| match extent {
        Extent::WholeCall => new_home(),
        Extent::Within(..) | Extent::Unmentioned => home.unwrap_or(0),
    });
    (homes.collect(), count)
}

fn find_extents(function: &Function) -> Vec<Extent> {
    let mut extents = vec![Extent::Unmentioned; function.registers.len()];
    for parameter in &function.parameters {
        extents[parameter.index()] = Extent::WholeCall;
    }
    for id in function.block_ids() {
        for_each_mention(&function[id], |register| {
            let extent = &mut extents[register.index()];
            *extent = match *extent {
                Extent::Unmentioned => Extent::Within(id, 1),
                Extent::Within(block, mentions) if block == id => Extent::Within(id, mentions + 1),
                Extent::Within(..) | Extent::WholeCall => Extent::WholeCall,
            };
        });
    }
    extents
}

/// Visits the registers that a block reads and assigns, in the order in which it does.
fn for_each_mention(block: &Block, mut visit: impl FnMut(Register)) {
    for instruction in &block.instructions {
        let operation = &instruction.operation;
        operation.for_each_operand(|operand| operand.register().into_iter().for_each(&mut visit));
        operation.destination().into_iter().for_each(&mut visit);
    }
    block.terminator.operand().and_then(|operand| operand.register()).into_iter().for_each(visit);
}
// end solution
