//! Turns a module into one flat list of steps whose operands are numbered cells.
//!
//! A call's frame has a cell for each parameter, slot address and register, except
//! that registers which live inside one block share cells. That keeps the frames
//! of long functions small enough for deep recursion.

use std::collections::HashMap;

use crate::{
    BinaryOp, BlockId, Callee, Condition, FaultKind, Function, Module, Operand, Operation,
    Register, Routine, Terminator, Type, UnaryOp,
};

/// A cell of the running call's frame or, if negative, the complement of a constant's number.
pub(super) type Cell = i32;

/// A place in [`Program::steps`].
pub(super) type Target = u32;

/// Entries of [`Program::lists`].
#[derive(Clone, Copy)]
pub(super) struct List {
    pub start: u32,
    pub length: u32,
}

/// An instruction, with the commonest operators picked out so that they take one dispatch.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Copy {
        to: Cell,
        value: Cell,
    },
    Unary {
        op: UnaryOp,
        from: Type,
        ty: Type,
        to: Cell,
        value: Cell,
    },
    Binary {
        op: BinaryOp,
        ty: Type,
        to: Cell,
        left: Cell,
        right: Cell,
    },
    Add32 {
        to: Cell,
        left: Cell,
        right: Cell,
    },
    Sub32 {
        to: Cell,
        left: Cell,
        right: Cell,
    },
    Compare {
        test: Test,
        to: Cell,
        left: Cell,
        right: Cell,
    },
    Element {
        to: Cell,
        base: Cell,
        index: Cell,
        scale: u32,
    },
    Load8 {
        to: Cell,
        address: Cell,
        offset: i32,
    },
    Load32 {
        to: Cell,
        address: Cell,
        offset: i32,
    },
    Load64 {
        to: Cell,
        address: Cell,
        offset: i32,
    },
    Store8 {
        address: Cell,
        offset: i32,
        value: Cell,
    },
    Store32 {
        address: Cell,
        offset: i32,
        value: Cell,
    },
    Store64 {
        address: Cell,
        offset: i32,
        value: Cell,
    },
    Clear {
        address: Cell,
        bytes: u32,
    },
    CopyMemory {
        target: Cell,
        source: Cell,
        bytes: u32,
    },
    Check {
        test: Test,
        left: Cell,
        right: Cell,
        fault: FaultKind,
    },
    Call {
        function: u32,
        to: Cell,
        arguments: List,
    },
    Routine {
        routine: Routine,
        to: Cell,
        arguments: List,
    },
    Jump(Target),
    Branch {
        condition: Cell,
        if_true: Target,
        if_false: Target,
    },
    Return(Cell),
    Trap(FaultKind),
    /// The phis of one edge, as pairs of a destination and a value.
    Phis {
        moves: List,
        then: Target,
    },
    /// Counts a run of the block with this number in the module.
    Count(u32),
}

/// A condition on values of some type.
#[derive(Clone, Copy)]
pub(super) enum Test {
    /// The outcomes that pass, one bit each for less, equal and greater.
    Signed(u8),
    Other(Condition, Type),
}

impl Test {
    fn new(condition: Condition, ty: Type) -> Test {
        if ty == Type::F64 || condition == Condition::Below {
            return Test::Other(condition, ty);
        }
        Test::Signed((0..3).map(|left| u8::from(condition.holds(ty, left, 1)) << left).sum())
    }

    #[inline(always)]
    pub fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Test::Signed(outcomes) => outcomes >> (left.cmp(&right) as i8 + 1) & 1 != 0,
            Test::Other(condition, ty) => condition.holds(ty, left, right),
        }
    }
}

/// What a call of one function sets up.
pub(super) struct Frame {
    pub entry: Target,
    pub cells: usize,
    /// Where each slot starts. Their addresses go in the cells after the parameters.
    pub slot_offsets: Vec<i64>,
    pub slot_bytes: usize,
    pub line: u32,
}

#[derive(Default)]
pub(super) struct Program {
    pub steps: Vec<Step>,
    /// The source line of each step.
    pub lines: Vec<u32>,
    pub lists: Vec<Cell>,
    pub constants: Vec<i64>,
    pub frames: Vec<Frame>,
}

/// Whether blocks count their runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Counting {
    Off,
    On,
}

pub(super) fn decode(module: &Module, globals: &[i64], counting: Counting) -> Program {
    let mut program = Program::default();
    let (mut constants, mut blocks_before) = (HashMap::new(), 0);
    for function in &module.functions {
        let (cells, count) = assign_cells(function);
        let (mut slot_offsets, mut slot_bytes) = (Vec::new(), 0);
        for slot in &function.slots {
            slot_offsets.push(slot_bytes as i64);
            slot_bytes += (slot.size as usize).next_multiple_of(8);
        }
        let (entry, line) = (program.steps.len() as Target, function.origin.line);
        program.frames.push(Frame { entry, cells: count + 1, slot_offsets, slot_bytes, line });
        let (program, constants, unused) = (&mut program, &mut constants, count as Cell);
        Decoder { program, constants, globals, function, cells, unused }
            .body((counting == Counting::On).then_some(blocks_before));
        blocks_before += function.blocks.len() as u32;
    }
    program
}

/// Each register's cell, and how many cells there are.
fn assign_cells(function: &Function) -> (Vec<Cell>, usize) {
    #[derive(Clone, Copy, PartialEq)]
    enum Life {
        Unseen,
        Within { block: BlockId, last: usize },
        Long,
    }
    let mut lives = vec![Life::Unseen; function.registers.len()];
    for block in function.block_ids() {
        let mut note = |register: Register, place, last, may_start| {
            let life = &mut lives[register.index()];
            let local = match *life {
                Life::Unseen => may_start,
                Life::Within { block: home, .. } => Some(home) == place,
                Life::Long => false,
            };
            *life = if local { Life::Within { block, last } } else { Life::Long };
        };
        for (position, instruction) in function[block].instructions.iter().enumerate() {
            let operation = &instruction.operation;
            // Phis act on the edges, outside their block.
            let is_phi = matches!(operation, Operation::Phi { .. });
            let home = (!is_phi).then_some(block);
            operation.for_each_operand(|operand| {
                operand.register().into_iter().for_each(|read| note(read, home, position, false));
            });
            if let Some(to) = operation.destination() {
                note(to, home, position, !is_phi);
            }
        }
        if let Some(Operand::Register(read)) = function[block].terminator.operand() {
            note(read, Some(block), usize::MAX, false);
        }
    }

    let mut cells = vec![None; lives.len()];
    for (position, parameter) in function.parameters.iter().enumerate() {
        cells[parameter.index()] = Some(position as Cell);
        lives[parameter.index()] = Life::Long;
    }
    let mut count = function.parameters.len() + function.slots.len();
    let mut new_cell = || {
        count += 1;
        count as Cell - 1
    };
    for (cell, _) in cells.iter_mut().zip(&lives).filter(|(_, life)| **life == Life::Long) {
        cell.get_or_insert_with(&mut new_cell);
    }
    let mut free = Vec::new();
    for block in function.block_ids() {
        let mut release = |register: Register, last, cell: Option<Cell>, free: &mut Vec<Cell>| {
            if lives[register.index()] == (Life::Within { block, last }) {
                lives[register.index()] = Life::Unseen;
                free.extend(cell);
            }
        };
        for (position, instruction) in function[block].instructions.iter().enumerate() {
            instruction.operation.for_each_operand(|operand| {
                if let Some(read) = operand.register() {
                    release(read, position, cells[read.index()], &mut free);
                }
            });
            if let Some(to) = instruction.operation.destination() {
                cells[to.index()].get_or_insert_with(|| free.pop().unwrap_or_else(&mut new_cell));
                release(to, position, cells[to.index()], &mut free);
            }
        }
        if let Some(Operand::Register(read)) = function[block].terminator.operand() {
            release(read, usize::MAX, cells[read.index()], &mut free);
        }
    }
    (cells.into_iter().map(Option::unwrap_or_default).collect(), count)
}

struct Decoder<'a> {
    program: &'a mut Program,
    constants: &'a mut HashMap<i64, Cell>,
    globals: &'a [i64],
    function: &'a Function,
    cells: Vec<Cell>,
    /// The cell for results that nobody wants.
    unused: Cell,
}

impl Decoder<'_> {
    fn body(&mut self, first_counter: Option<u32>) {
        let function = self.function;
        let (mut starts, mut ends) = (Vec::new(), Vec::new());
        let mut moves: HashMap<(BlockId, BlockId), Vec<Cell>> = HashMap::new();
        for block in function.block_ids() {
            starts.push(self.program.steps.len() as Target);
            if let Some(first) = first_counter {
                self.push(Step::Count(first + block.0), 0);
            }
            for instruction in &function[block].instructions {
                if let Operation::Phi { to, incoming } = &instruction.operation {
                    for &(from, value) in incoming {
                        let pair = [self.cell(*to), self.cell(value)];
                        moves.entry((from, block)).or_default().extend(pair);
                    }
                } else {
                    let step = self.operation(&instruction.operation);
                    self.push(step, instruction.origin.line);
                }
            }
            // The terminator is filled in when all blocks have their places.
            ends.push(self.push(Step::Jump(0), function[block].terminator_origin.line));
        }
        for block in function.block_ids() {
            let edge = |decoder: &mut Self, to: BlockId| match moves.get(&(block, to)) {
                Some(moves) => {
                    let moves = decoder.list(moves);
                    decoder.push(Step::Phis { moves, then: starts[to.index()] }, 0)
                }
                None => starts[to.index()],
            };
            self.program.steps[ends[block.index()] as usize] = match function[block].terminator {
                Terminator::Jump(to) => Step::Jump(edge(self, to)),
                Terminator::Branch { condition, if_true, if_false } => Step::Branch {
                    condition: self.cell(condition),
                    if_true: edge(self, if_true),
                    if_false: edge(self, if_false),
                },
                Terminator::Return(value) => {
                    Step::Return(self.cell(value.unwrap_or(Operand::NULL)))
                }
                Terminator::Trap(fault) => Step::Trap(fault),
            };
        }
    }

    fn operation(&mut self, operation: &Operation) -> Step {
        let function = self.function;
        let to = operation.destination().map_or(self.unused, |to| self.cell(to));
        match *operation {
            Operation::Copy { value, .. } => Step::Copy { to, value: self.cell(value) },
            Operation::Unary { to: result, op, value } => {
                let (from, ty) = (function.type_of(value), function.type_of(result));
                Step::Unary { op, from, ty, to, value: self.cell(value) }
            }
            Operation::Binary { op, left, right, .. } => {
                let (ty, left, right) = (function.type_of(left), self.cell(left), self.cell(right));
                match (op, ty) {
                    (BinaryOp::Add, Type::I32) => Step::Add32 { to, left, right },
                    (BinaryOp::Sub, Type::I32) => Step::Sub32 { to, left, right },
                    _ => Step::Binary { op, ty, to, left, right },
                }
            }
            Operation::Compare { condition, left, right, .. } => {
                let test = Test::new(condition, function.type_of(left));
                Step::Compare { test, to, left: self.cell(left), right: self.cell(right) }
            }
            Operation::Element { base, index, scale, .. } => {
                Step::Element { to, base: self.cell(base), index: self.cell(index), scale }
            }
            Operation::Load { to: result, address, offset } => {
                let address = self.cell(address);
                match function.type_of(result).size() {
                    1 => Step::Load8 { to, address, offset },
                    4 => Step::Load32 { to, address, offset },
                    _ => Step::Load64 { to, address, offset },
                }
            }
            Operation::Store { address, offset, value } => {
                let size = function.type_of(value).size();
                let (address, value) = (self.cell(address), self.cell(value));
                match size {
                    1 => Step::Store8 { address, offset, value },
                    4 => Step::Store32 { address, offset, value },
                    _ => Step::Store64 { address, offset, value },
                }
            }
            Operation::Clear { address, bytes } => {
                Step::Clear { address: self.cell(address), bytes }
            }
            Operation::CopyMemory { target, source, bytes } => {
                Step::CopyMemory { target: self.cell(target), source: self.cell(source), bytes }
            }
            Operation::Check { condition, left, right, fault } => {
                let test = Test::new(condition, function.type_of(left));
                Step::Check { test, left: self.cell(left), right: self.cell(right), fault }
            }
            Operation::Call { callee, ref arguments, .. } => {
                let cells: Vec<Cell> = arguments.iter().map(|&value| self.cell(value)).collect();
                let arguments = self.list(&cells);
                match callee {
                    Callee::Function(id) => Step::Call { function: id.0, to, arguments },
                    Callee::Routine(routine) => Step::Routine { routine, to, arguments },
                    Callee::External(_) => Step::Trap(FaultKind::UndefinedExternal),
                }
            }
            Operation::Phi { .. } => unreachable!("phis are decoded with their edges"),
        }
    }

    fn cell(&mut self, operand: impl Into<Operand>) -> Cell {
        let constant = match operand.into() {
            Operand::Register(register) => return self.cells[register.index()],
            Operand::Slot(slot) => return (self.function.parameters.len() + slot.index()) as Cell,
            Operand::Global(global) => self.globals[global.index()],
            Operand::Constant(_, bits) => bits,
        };
        *self.constants.entry(constant).or_insert_with(|| {
            self.program.constants.push(constant);
            !(self.program.constants.len() as Cell - 1)
        })
    }

    fn list(&mut self, cells: &[Cell]) -> List {
        let start = self.program.lists.len() as u32;
        self.program.lists.extend(cells);
        List { start, length: cells.len() as u32 }
    }

    fn push(&mut self, step: Step, line: u32) -> Target {
        self.program.steps.push(step);
        self.program.lines.push(line);
        self.program.steps.len() as Target - 1
    }
}
