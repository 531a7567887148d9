//! The IR interpreter, which defines what a module means.
//!
//! Calls are kept on a stack of its own, so a deep recursion costs the host no
//! stack. Every instruction, phi and terminator is one step. Filling or copying
//! memory costs a step more for each whole KiB, so that steps also bound time.

mod decode;
mod memory;

use framework_runtime::limits::STACK_BYTES;
use framework_runtime::{Console, Ending, Fault, Run};

use self::decode::{Cell, Counting, List, Program, Step, decode};
use self::memory::{Memory, Refusal, grow};
use crate::{BlockId, FaultKind, FunctionId, Module, Routine};

const BYTES_PER_STEP: u64 = 1024;

/// Runs a [verified](crate::verify) module for at most `steps` steps, and flushes the console.
pub fn interpret(module: &Module, console: &mut Console, steps: u64) -> Run {
    execute(module, console, steps, Counting::Off, &mut [])
}

/// Like [`interpret`], and counts how often each block was entered.
pub fn interpret_counting(
    module: &Module,
    console: &mut Console,
    steps: u64,
) -> (Run, BlockCounts) {
    let (mut starts, mut total) = (Vec::new(), 0);
    for function in &module.functions {
        starts.push(total);
        total += function.blocks.len();
    }
    let mut counts = vec![0; total];
    let run = execute(module, console, steps, Counting::On, &mut counts);
    (run, BlockCounts { starts, counts })
}

/// How often each block of a module was entered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockCounts {
    starts: Vec<usize>,
    counts: Vec<u64>,
}

impl BlockCounts {
    /// The count of one block.
    pub fn of(&self, function: FunctionId, block: BlockId) -> u64 {
        self.counts[self.starts[function.index()] + block.index()]
    }
}

fn execute(
    module: &Module,
    console: &mut Console,
    steps: u64,
    counting: Counting,
    counts: &mut [u64],
) -> Run {
    let (memory, globals) = Memory::new(&module.globals);
    let program = decode(module, &globals, counting);
    let mut machine = Machine {
        program: &program,
        memory,
        cells: program.constants.clone(),
        callers: Vec::new(),
        stack_bytes: 0,
    };
    let (mut next, mut steps_left) = (0, steps);
    let ending = match machine.run(console, counts, &mut next, &mut steps_left) {
        Ok(()) => Ending::Finished,
        Err(Stop::Fault(kind)) => Ending::Fault(Fault { kind, line: program.lines[next - 1] }),
        Err(Stop::Ending(ending)) => ending,
    };
    let ending = match (ending, console.flush()) {
        (Ending::Finished, Err(failure)) => failure,
        (ending, _) => ending,
    };
    Run { ending, steps: steps - steps_left }
}

enum Stop {
    /// A run-time error in the step being run.
    Fault(FaultKind),
    Ending(Ending),
}

impl From<Ending> for Stop {
    fn from(ending: Ending) -> Stop {
        Stop::Ending(ending)
    }
}

impl From<Refusal> for Stop {
    #[cold]
    fn from(refusal: Refusal) -> Stop {
        match refusal {
            Refusal::InvalidAddress => Stop::Fault(FaultKind::InvalidAddress),
            Refusal::HostExhausted => {
                Ending::Crashed("the interpreter could get no more memory".to_owned()).into()
            }
        }
    }
}

/// A call that waits for another to return.
struct Caller {
    function: u32,
    base: u32,
    next: u32,
    result: Cell,
}

struct Machine<'a> {
    program: &'a Program,
    memory: Memory,
    /// The constants, and then the frame of each call.
    cells: Vec<i64>,
    callers: Vec<Caller>,
    stack_bytes: usize,
}

#[inline(always)]
fn spend(steps_left: &mut u64, steps: u64) -> Result<(), Stop> {
    if *steps_left < steps {
        *steps_left = 0;
        return Err(Ending::OutOfSteps.into());
    }
    *steps_left -= steps;
    Ok(())
}

impl<'a> Machine<'a> {
    #[inline(always)]
    fn get(&self, base: usize, cell: Cell) -> i64 {
        self.cells[if cell < 0 { !cell as usize } else { base + cell as usize }]
    }

    fn list(&self, list: List) -> &'a [Cell] {
        &self.program.lists[list.start as usize..][..list.length as usize]
    }

    /// Inlined, so that `next` and `steps_left` stay in the processor's registers.
    #[inline(always)]
    fn run(
        &mut self,
        console: &mut Console,
        counts: &mut [u64],
        next: &mut usize,
        steps_left: &mut u64,
    ) -> Result<(), Stop> {
        let program = self.program;
        let (mut running, mut base) = (FunctionId::MAIN.0, self.cells.len());
        let mut phi_values = Vec::new();
        self.enter(running, base, 0)?;
        loop {
            spend(steps_left, 1)?;
            let step = &program.steps[*next];
            *next += 1;
            let get = |cell| self.get(base, cell);
            let at = |cell, offset: i32| get(cell).wrapping_add(offset.into());
            let (to, value) = match *step {
                Step::Copy { to, value } => (to, get(value)),
                Step::Unary { op, from, ty, to, value } => (to, op.evaluate(from, ty, get(value))),
                Step::Binary { op, ty, to, left, right } => {
                    match op.evaluate(ty, get(left), get(right)) {
                        Some(value) => (to, value),
                        None => return Err(Stop::Fault(FaultKind::DivisionByZero)),
                    }
                }
                Step::Add32 { to, left, right } => {
                    (to, (get(left) as i32).wrapping_add(get(right) as i32).into())
                }
                Step::Sub32 { to, left, right } => {
                    (to, (get(left) as i32).wrapping_sub(get(right) as i32).into())
                }
                Step::Compare { test, to, left, right } => {
                    (to, test.holds(get(left), get(right)).into())
                }
                Step::Element { to, base, index, scale } => {
                    (to, get(base).wrapping_add(get(index).wrapping_mul(scale.into())))
                }
                Step::Load8 { to, address, offset } => {
                    (to, u8::from_le_bytes(self.memory.load(at(address, offset))?).into())
                }
                Step::Load32 { to, address, offset } => {
                    (to, i32::from_le_bytes(self.memory.load(at(address, offset))?).into())
                }
                Step::Load64 { to, address, offset } => {
                    (to, i64::from_le_bytes(self.memory.load(at(address, offset))?))
                }
                Step::Store8 { address, offset, value } => {
                    self.memory.store(at(address, offset), [get(value) as u8])?;
                    continue;
                }
                Step::Store32 { address, offset, value } => {
                    self.memory.store(at(address, offset), (get(value) as i32).to_le_bytes())?;
                    continue;
                }
                Step::Store64 { address, offset, value } => {
                    self.memory.store(at(address, offset), get(value).to_le_bytes())?;
                    continue;
                }
                Step::Clear { bytes: 0, .. } | Step::CopyMemory { bytes: 0, .. } => continue,
                Step::Clear { address, bytes } => {
                    self.memory.bytes(get(address), bytes as usize)?.fill(0);
                    spend(steps_left, u64::from(bytes) / BYTES_PER_STEP)?;
                    continue;
                }
                Step::CopyMemory { target, source, bytes } => {
                    self.memory.copy(get(target), get(source), bytes as usize)?;
                    spend(steps_left, u64::from(bytes) / BYTES_PER_STEP)?;
                    continue;
                }
                Step::Check { test, left, right, fault } => {
                    if !test.holds(get(left), get(right)) {
                        return Err(Stop::Fault(fault));
                    }
                    continue;
                }
                Step::Routine { routine, to, arguments } => {
                    let argument = |at| self.list(arguments).get(at).map_or(0, |&cell| get(cell));
                    (to, self.routine(console, routine, argument(0), argument(1))?)
                }
                Step::Call { function, to, arguments } => {
                    let frame = &program.frames[function as usize];
                    let new_base = base + program.frames[running as usize].cells;
                    self.enter(function, new_base, arguments.length as usize)?;
                    spend(steps_left, frame.slot_bytes as u64 / BYTES_PER_STEP)?;
                    for (position, &argument) in self.list(arguments).iter().enumerate() {
                        self.cells[new_base + position] = self.get(base, argument);
                    }
                    self.callers.push(Caller {
                        function: running,
                        base: base as u32,
                        next: *next as u32,
                        result: to,
                    });
                    (running, base, *next) = (function, new_base, frame.entry as usize);
                    continue;
                }
                Step::Return(value) => {
                    let value = get(value);
                    let Some(caller) = self.callers.pop() else { return Ok(()) };
                    self.stack_bytes -= self.frame_bytes(running);
                    self.memory.pop_slots(program.frames[running as usize].slot_bytes);
                    (running, base) = (caller.function, caller.base as usize);
                    *next = caller.next as usize;
                    (caller.result, value)
                }
                Step::Jump(target) => {
                    *next = target as usize;
                    continue;
                }
                Step::Branch { condition, if_true, if_false } => {
                    *next = if get(condition) != 0 { if_true } else { if_false } as usize;
                    continue;
                }
                Step::Trap(fault) => return Err(Stop::Fault(fault)),
                Step::Phis { moves, then } => {
                    let moves = self.list(moves).chunks_exact(2);
                    spend(steps_left, moves.len() as u64 - 1)?;
                    phi_values.extend(moves.map(|pair| (pair[0], get(pair[1]))));
                    for (to, value) in phi_values.drain(..) {
                        self.cells[base + to as usize] = value;
                    }
                    *next = then as usize;
                    continue;
                }
                Step::Count(block) => {
                    counts[block as usize] += 1;
                    *steps_left += 1;
                    continue;
                }
            };
            self.cells[base + to as usize] = value;
        }
    }

    fn frame_bytes(&self, function: u32) -> usize {
        let frame = &self.program.frames[function as usize];
        frame.slot_bytes + frame.cells * size_of::<i64>() + size_of::<Caller>()
    }

    /// Sets up a frame at `base`, all but its `parameters`.
    #[inline]
    fn enter(&mut self, function: u32, base: usize, parameters: usize) -> Result<(), Stop> {
        let frame = &self.program.frames[function as usize];
        self.stack_bytes += self.frame_bytes(function);
        if self.stack_bytes > STACK_BYTES as usize {
            let overflow = Fault { kind: FaultKind::StackOverflow, line: frame.line };
            return Err(Ending::Fault(overflow).into());
        }
        grow(&mut self.cells, base + frame.cells, 0)?;
        let slots = self.memory.push_slots(frame.slot_bytes)?;
        for (cell, offset) in self.cells[base + parameters..].iter_mut().zip(&frame.slot_offsets) {
            *cell = slots + offset;
        }
        Ok(())
    }

    fn routine(
        &mut self,
        console: &mut Console,
        routine: Routine,
        first: i64,
        second: i64,
    ) -> Result<i64, Stop> {
        let memory = &mut self.memory;
        match routine {
            Routine::PrintI32 | Routine::PrintI64 => console.write_integer(first)?,
            Routine::PrintF64 => console.write_double(f64::from_bits(first as u64))?,
            Routine::PrintChar => console.write(&[first as u8])?,
            Routine::PrintString => console.write(memory.string(first, usize::MAX)?)?,
            Routine::PrintChars => console.write(memory.string(first, second.max(0) as usize)?)?,
            Routine::ReadI32OrZero => return Ok(console.read_integer_or_zero().into()),
            Routine::ReadI32 => {
                let Some(value) = console.read_integer() else { return Ok(0) };
                memory.store(first, value.to_le_bytes())?;
                return Ok(1);
            }
            Routine::ReadF64 => {
                let Some(value) = console.read_double() else { return Ok(0) };
                memory.store(first, value.to_le_bytes())?;
                return Ok(1);
            }
            Routine::CompareStrings => {
                let left = memory.string(first, usize::MAX)?.to_vec();
                return Ok(left.as_slice().cmp(memory.string(second, usize::MAX)?) as i64);
            }
            Routine::Allocate => return Ok(memory.allocate(first)),
        }
        Ok(0)
    }
}
