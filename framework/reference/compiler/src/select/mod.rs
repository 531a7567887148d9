//! The optimising x86-64 back end: from IR without phis, and any valid
//! allocation of its registers, to AT&T assembly.
//!
//! A temporary that only the next instruction reads is folded into it: an
//! element into an addressing mode, a load into a memory operand, a comparison
//! into a branch. Nothing is assigned in between, so this holds for every allocation.
//!
//! Bytes and `i32`s are kept zero-extended, bytes to 32 bits in a stack home too.
//! No allocation has `%rax`, `%rdx` or `%xmm15`: results are worked out in `%rax`
//! or `%xmm15` if not in their home, and an address that needs a register uses `%rdx`.

mod accesses;
mod arithmetic;
mod call;
mod check;
mod control;
mod division;
mod early_exit;
mod equality;
mod frame;
mod layout;
mod memory;
mod shortcuts;
mod signs;
mod usage;
mod value;

pub use accesses::{Accesses, accesses_by_cause};
pub(crate) use call::PAGE_BYTES;
pub use check::{InvalidAllocation, check};

use framework_ir::cfg::Cfg;
use framework_ir::{
    BinaryOp, BlockId, Function, FunctionId, Instruction, Module, Operand, Operation, Register,
    Terminator, Type,
};
use framework_syntax::Listing;
use framework_x86::{Allocation, Assembly, ConditionCode, emit};

use division::RareDivisor;
use early_exit::EarlyExit;
use frame::Frame;
use shortcuts::Shortcuts;
use signs::{Facts, Signs};
use usage::Usage;
use value::{Constants, Value};

/// Translates a verified module, given an allocation for each function that [`check`] accepts.
pub fn generate(module: &Module, allocations: &[Allocation]) -> Listing {
    assert_eq!(module.functions.len(), allocations.len(), "each function has an allocation");
    let mut out = Assembly::new(module);
    let mut constants = Constants::default();
    for (index, (function, allocation)) in module.functions.iter().zip(allocations).enumerate() {
        out.begin_function(FunctionId::new(index));
        let cfg = Cfg::new(function);
        let usage = Usage::new(function, &cfg);
        let frame = Frame::new(function, allocation, &usage);
        let shortcuts = Shortcuts::new(function, &cfg, &frame);
        let signs = Signs::new(function, &cfg);
        let early_exit = EarlyExit::find(function, &usage).filter(|_| !frame.saved.is_empty());
        let mut selector = Selector {
            out: &mut out,
            constants: &mut constants,
            function,
            cfg: &cfg,
            usage: &usage,
            frame: &frame,
            shortcuts: &shortcuts,
            line: 0,
            folded: None,
            flags: None,
            signs: &signs,
            facts: Facts::default(),
            rare_divisors: Vec::new(),
        };
        early_exit.iter().for_each(|exit| selector.early_exit(exit));
        selector.function();
    }
    constants.write(&mut out);
    out.finish()
}

/// Translates one function.
struct Selector<'a, 'module> {
    out: &'a mut Assembly<'module>,
    constants: &'a mut Constants,
    function: &'a Function,
    cfg: &'a Cfg,
    usage: &'a Usage,
    frame: &'a Frame,
    shortcuts: &'a Shortcuts,
    /// The source line of the instruction in hand.
    line: u32,
    /// The previous instruction's result, if it was left for this one to fold in.
    folded: Option<(Register, Value)>,
    /// What the flags say, if a comparison was left for the terminator.
    flags: Option<ConditionCode>,
    signs: &'a Signs,
    /// What is known of signs before the instruction in hand.
    facts: Facts,
    rare_divisors: Vec<RareDivisor>,
}

/// What becomes of an instruction's result.
#[derive(Clone, Copy, PartialEq)]
enum Delivery {
    /// It goes to its home.
    Home,
    /// It is left for the next instruction or the terminator.
    Folded,
}

impl Selector<'_, '_> {
    fn function(mut self) {
        self.prologue();
        let order = layout::arrange(self.function, self.cfg, self.shortcuts);
        for (position, placed) in order.iter().enumerate() {
            if placed.starts_loop {
                emit!(self.out, ".p2align", "4");
            }
            self.out.place(self.out.block_label(placed.block));
            self.instructions(placed.block);
            self.terminator(placed.block, order.get(position + 1).map(|next| next.block));
        }
        self.write_rare_divisors();
    }

    /// Translates a block up to its terminator.
    fn instructions(&mut self, id: BlockId) {
        let block = &self.function[id];
        self.facts = self.signs.at_start(id);
        for (position, instruction) in block.instructions.iter().enumerate() {
            let next = block.instructions.get(position + 1).map(|next| &next.operation);
            let folds = self.folds(&instruction.operation, next, block.terminator);
            self.instruction(instruction, if folds { Delivery::Folded } else { Delivery::Home });
        }
        self.line = block.terminator_origin.line;
        self.out.at_span(block.terminator_origin.span);
    }

    /// Whether what follows an operation is the only reader of its result, and can fold it in.
    fn folds(
        &self,
        operation: &Operation,
        next: Option<&Operation>,
        terminator: Terminator,
    ) -> bool {
        let Some(to) = operation.destination().filter(|&to| self.usage.reads(to) == 1) else {
            return false;
        };
        let result = Operand::Register(to);
        // The other operand must not need %rdx, which the address may be using.
        let pairs_with = |one: Operand, other: Operand| {
            one == result
                && match other {
                    Operand::Register(_) | Operand::Constant(Type::F64, _) => true,
                    Operand::Constant(_, value) => i32::try_from(value).is_ok(),
                    Operand::Global(_) | Operand::Slot(_) => false,
                }
        };
        match (operation, next) {
            (Operation::Compare { .. }, None) => {
                matches!(terminator, Terminator::Branch { condition, .. } if condition == result)
            }
            (
                Operation::Element { .. },
                Some(Operation::Load { address, .. } | Operation::Store { address, .. }),
            ) => *address == result,
            (Operation::Load { .. }, _) if self.function.type_of(to) == Type::I8 => false,
            (
                Operation::Load { .. },
                Some(
                    &Operation::Compare { left, right, .. }
                    | &Operation::Check { left, right, .. }
                    | &Operation::Binary {
                        op: BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul,
                        left,
                        right,
                        ..
                    },
                ),
            ) => pairs_with(left, right) || pairs_with(right, left),
            _ => false,
        }
    }

    fn instruction(&mut self, Instruction { operation, origin }: &Instruction, delivery: Delivery) {
        self.line = origin.line;
        match operation {
            // Only these can meet a wild pointer, so only these need the line table.
            Operation::Load { .. }
            | Operation::Store { .. }
            | Operation::Clear { .. }
            | Operation::CopyMemory { .. }
            | Operation::Call { .. } => self.out.at(*origin),
            _ => self.out.at_span(origin.span),
        }
        let mut result = None;
        match *operation {
            Operation::Copy { to, value } => self.assign(to, self.value(value)),
            Operation::Unary { to, op, value } => self.unary(to, op, value),
            Operation::Binary { to, op, left, right } => self.binary(to, op, left, right),
            Operation::Compare { to, condition, left, right } => {
                let code = self.set_flags(condition, left, right);
                match delivery {
                    Delivery::Folded => self.flags = Some(code),
                    Delivery::Home => self.assign_flag(to, code),
                }
            }
            Operation::Element { to, base, index, scale } => {
                result = Some((to, Value::AddressOf(self.element(base, index, scale))));
            }
            Operation::Load { to, address, offset } => {
                let place = self.place(address, offset);
                match self.function.type_of(to) {
                    Type::I8 => self.assign_byte(to, Value::Memory(place)),
                    _ => result = Some((to, Value::Memory(place))),
                }
            }
            Operation::Store { address, offset, value } => self.store(address, offset, value),
            Operation::Clear { address, bytes } => self.clear(address, bytes),
            Operation::CopyMemory { target, source, bytes } => {
                self.copy_memory(target, source, bytes)
            }
            Operation::Check { condition, left, right, fault } => {
                self.check(condition, left, right, fault)
            }
            Operation::Call { to, callee, ref arguments } => self.call(to, callee, arguments),
            Operation::Phi { .. } => unreachable!("no back end sees a phi"),
        }
        self.folded = result.take_if(|_| delivery == Delivery::Folded);
        if let Some((to, value)) = result {
            self.assign(to, value);
        }
        self.signs.step(&mut self.facts, operation);
    }
}
