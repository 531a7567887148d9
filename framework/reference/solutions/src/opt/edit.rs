//! Ways to look at and change a function that several passes need.
//!
//! These are tools for this IR, and come from no textbook.

use framework_ir::cfg::Cfg;
use framework_ir::{
    BinaryOp, Block, BlockId, Function, Instruction, Operand, Operation, Register, Terminator, Type,
};

/// How many instructions and terminators a function has.
pub fn size(function: &Function) -> usize {
    function.blocks.iter().map(|block| block.instructions.len() + 1).sum()
}

/// Every operation of a function.
pub fn operations(function: &Function) -> impl Iterator<Item = &Operation> + Clone {
    let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
    instructions.map(|instruction| &instruction.operation)
}

/// Lets `visit` change each operand of a block, its terminator's too.
pub fn for_each_operand_mut(block: &mut Block, mut visit: impl FnMut(&mut Operand)) {
    for instruction in &mut block.instructions {
        instruction.operation.for_each_operand_mut(&mut visit);
    }
    block.terminator.operand_mut().map(visit);
}

/// The phis at the start of a block: what each assigns, and its value on each edge.
pub fn phis(block: &Block) -> impl Iterator<Item = (Register, &[(BlockId, Operand)])> + Clone {
    block.instructions.iter().map_while(|instruction| match &instruction.operation {
        Operation::Phi { to, incoming } => Some((*to, incoming.as_slice())),
        _ => None,
    })
}

/// The phis at the start of a block, to be changed.
pub fn phis_mut(
    block: &mut Block,
) -> impl Iterator<Item = (Register, &mut Vec<(BlockId, Operand)>)> {
    block.instructions.iter_mut().map_while(|instruction| match &mut instruction.operation {
        Operation::Phi { to, incoming } => Some((*to, incoming)),
        _ => None,
    })
}

/// Whether the operation can print, read input, run forever or stop the program.
/// Such operations must keep their order. `types` are those of the function's registers.
#[inline]
pub fn is_observable(operation: &Operation, types: &[Type]) -> bool {
    match *operation {
        Operation::Check { .. } | Operation::Call { .. } => true,
        Operation::Binary { to, op: BinaryOp::Div | BinaryOp::Rem, right, .. } => {
            types[to.index()] != Type::F64
                && !matches!(right, Operand::Constant(_, divisor) if divisor != 0)
        }
        _ => false,
    }
}

/// Registers that are to give way to other operands.
pub struct Replacements(Vec<Option<Operand>>);

impl Replacements {
    /// No register of `function` is replaced yet.
    pub fn new(function: &Function) -> Replacements {
        Replacements(vec![None; function.registers.len()])
    }

    /// Notes that `value` is to stand wherever `register` is read.
    pub fn insert(&mut self, register: Register, value: Operand) {
        self.0[register.index()] = Some(self.resolve(value));
    }

    /// What `operand` finally stands for.
    #[inline]
    pub fn resolve(&self, mut operand: Operand) -> Operand {
        while let Some(next) = operand.register().and_then(|register| self.0[register.index()]) {
            operand = next;
        }
        operand
    }

    /// Changes the operands of one operation.
    #[inline]
    pub fn resolve_operands(&self, operation: &mut Operation) {
        operation.for_each_operand_mut(|operand| *operand = self.resolve(*operand));
    }

    /// Changes every use in the function.
    pub fn apply(mut self, function: &mut Function) {
        // Each chain is cut short first, so that no use has to follow a long one.
        for start in 0..self.0.len() {
            let (mut link, end) = (start, self.0[start].map(|next| self.resolve(next)));
            while let Some(Operand::Register(next)) = self.0[link].filter(|_| self.0[link] != end) {
                self.0[link] = end;
                link = next.index();
            }
        }
        for block in &mut function.blocks {
            for_each_operand_mut(block, |operand| *operand = self.resolve(*operand));
        }
    }
}

/// Lets `rewrite` change each operation of a function in SSA form, after those that dominate
/// it. One that becomes a copy is removed, and its uses get the copied value.
pub fn rewrite_operations(function: &mut Function, mut rewrite: impl FnMut(&mut Operation)) {
    let mut replacements = Replacements::new(function);
    for &block in Cfg::new(function).reverse_post_order() {
        function[block].instructions.retain_mut(|Instruction { operation, .. }| {
            replacements.resolve_operands(operation);
            rewrite(operation);
            let Operation::Copy { to, value } = *operation else { return true };
            replacements.insert(to, value);
            false
        });
    }
    replacements.apply(function);
}

/// Makes phis list just their block's predecessors, after edges have changed. The edge
/// `from` → `to` gets the value that was listed for the block `was(from, to)`.
pub fn repair_phis(function: &mut Function, was: impl Fn(BlockId, BlockId) -> BlockId) {
    if function.blocks.iter().all(|block| phis(block).next().is_none()) {
        return;
    }
    let cfg = Cfg::new(function);
    let mut listed = vec![Operand::NULL; function.blocks.len()];
    for block in function.block_ids() {
        for (_, incoming) in phis_mut(&mut function[block]) {
            for (from, value) in incoming.drain(..) {
                listed[from.index()] = value;
            }
            let sources = cfg.predecessors(block).iter().filter(|&&from| cfg.is_reachable(from));
            incoming.extend(sources.map(|&from| (from, listed[was(from, block).index()])));
        }
    }
}

/// Removes the blocks that no path reaches, and the arms of phis whose edges are gone.
pub fn remove_unreachable_blocks(function: &mut Function) {
    let cfg = Cfg::new(function);
    for block in function.block_ids() {
        for (_, incoming) in phis_mut(&mut function[block]) {
            incoming.retain(|&(from, _)| {
                cfg.is_reachable(from) && cfg.successors(from).contains(&block)
            });
        }
    }
    if cfg.reverse_post_order().len() < function.blocks.len() {
        let kept: Vec<_> = function.block_ids().filter(|&block| cfg.is_reachable(block)).collect();
        reorder_blocks(function, &kept);
    }
}

/// Keeps only the blocks of `order`, in that order.
pub fn reorder_blocks(function: &mut Function, order: &[BlockId]) {
    let mut numbers = vec![BlockId::ENTRY; function.blocks.len()];
    for (number, old) in order.iter().enumerate() {
        numbers[old.index()] = BlockId::new(number);
    }
    let take = |&old: &BlockId| {
        let mut block = std::mem::replace(&mut function[old], Block::new(Terminator::Return(None)));
        renumber_targets(&mut block, |target| numbers[target.index()]);
        block
    };
    function.blocks = order.iter().map(take).collect();
}

/// Changes each block that a block names, in its terminator and in its phis.
pub fn renumber_targets(block: &mut Block, renumber: impl Fn(BlockId) -> BlockId) {
    block.terminator.successors_mut().for_each(|target| *target = renumber(*target));
    for (_, incoming) in phis_mut(block) {
        incoming.iter_mut().for_each(|(from, _)| *from = renumber(*from));
    }
}

/// Changes each register that a block assigns or reads.
pub fn renumber_registers(block: &mut Block, mut renumber: impl FnMut(Register) -> Register) {
    for instruction in &mut block.instructions {
        if let Some(to) = instruction.operation.destination_mut() {
            *to = renumber(*to);
        }
    }
    for_each_operand_mut(block, |operand| {
        if let Operand::Register(register) = operand {
            *register = renumber(*register);
        }
    });
}

/// Drops the registers that nothing assigns. The others keep their order.
pub fn compact_registers(function: &mut Function) {
    let mut numbers = vec![None; function.registers.len()];
    let assigned = operations(function).filter_map(Operation::destination);
    for register in assigned.chain(function.parameters.iter().copied()) {
        numbers[register.index()] = Some(register);
    }
    for (number, ty) in numbers.iter_mut().zip(std::mem::take(&mut function.registers)) {
        *number = number.map(|_| function.add_register(ty));
    }
    if function.registers.len() < numbers.len() {
        let renumber = |old: Register| numbers[old.index()].expect("what is read is assigned");
        function.parameters.iter_mut().for_each(|parameter| *parameter = renumber(*parameter));
        function.blocks.iter_mut().for_each(|block| renumber_registers(block, renumber));
    }
}

/// Makes `from` go to `new` wherever it went to `old`. Phis are left to the caller.
pub fn redirect(function: &mut Function, from: BlockId, old: BlockId, new: BlockId) {
    let targets = function[from].terminator.successors_mut();
    targets.filter(|target| **target == old).for_each(|target| *target = new);
}

/// Puts a new block of `operations` on the edge `from` → `to`. Phis are left to the caller.
pub fn split_edge(
    function: &mut Function,
    (from, to): (BlockId, BlockId),
    operations: impl IntoIterator<Item = Operation>,
) -> BlockId {
    let origin = function[from].terminator_origin;
    let instructions = operations.into_iter().map(|operation| Instruction { operation, origin });
    let between = function.add_block(Block {
        instructions: instructions.collect(),
        terminator: Terminator::Jump(to),
        terminator_origin: origin,
    });
    redirect(function, from, to, between);
    between
}
