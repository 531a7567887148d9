//! The virtual machine: its state, and running it to the end or step by step.

mod execute;
mod fast;
mod memory;
mod report;
mod stop;
mod system;
mod trace;
mod views;

use std::ops::Range;

use framework_runtime::{Console, Ending, Run};

pub(crate) use self::memory::DATA_START;
use self::memory::{Memory, STACK_BOTTOM, STACK_TOP};
pub(crate) use self::trace::show_operands;
pub use self::views::Frame;
use crate::{Opcode, Profile, Program};

/// How to run a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// How many instructions may be executed.
    pub steps: u64,
    /// The seed of noise for all memory that is not promised to be zero: the call
    /// stack, and the heap unless it comes from `CALLOC`.
    pub noise: Option<u64>,
    /// What `PUSH_ARGC` and `PUSH_ARG` give.
    pub arguments: Vec<String>,
}

impl Default for Options {
    fn default() -> Options {
        Options { steps: u64::MAX, noise: None, arguments: Vec::new() }
    }
}

/// Runs `program` to its end and flushes the console.
pub fn run(program: &Program, console: &mut Console, options: &Options) -> Run {
    Machine::new(program, options).run(console)
}

/// A jump, call or return that was taken.
#[derive(Clone, Copy, Debug)]
struct Jump {
    from: u32,
    to: u32,
}

/// What the machine remembers, outside memory, about a call under way.
#[derive(Clone, Copy)]
struct Call {
    /// Where the caller's operand stack starts.
    caller_floor: u32,
    /// Only the views need this.
    arguments: u32,
}

/// A running program.
pub struct Machine<'p> {
    program: &'p Program,
    memory: Memory,
    pc: usize,
    fp: usize,
    sp: usize,
    dp: usize,
    /// The addresses that the call stack may use.
    stack: Range<usize>,
    /// How much memory below SP is kept valid, which covers every `loadl` and `storel`.
    reach: usize,
    /// The operand stacks of all calls under way, one after the other.
    operands: Vec<i64>,
    /// Where that of the running call starts.
    floor: usize,
    calls: Vec<Call>,
    /// The address of each program argument.
    arguments: Vec<usize>,
    /// The allocated blocks of the classic heap, in order.
    blocks: Vec<Range<usize>>,
    /// So many of the first blocks are known to have no gap before them.
    packed_blocks: usize,
    last_jump: Option<Jump>,
    steps: u64,
    step_limit: u64,
    ending: Option<Ending>,
}

impl<'p> Machine<'p> {
    /// A machine that is about to execute the first instruction.
    pub fn new(program: &'p Program, options: &Options) -> Machine<'p> {
        let profile = program.profile;
        let stack = match profile {
            Profile::Wide => STACK_BOTTOM..STACK_TOP,
            Profile::Classic => program.code.len()..Profile::CLASSIC_MEMORY_BYTES as usize,
        };
        let mut machine = Machine {
            program,
            memory: Memory::empty(profile),
            pc: 0,
            fp: profile.address(stack.end as i64) as usize,
            sp: stack.end,
            dp: program.data_end,
            stack,
            reach: reach(program),
            operands: Vec::new(),
            floor: 0,
            calls: Vec::new(),
            arguments: Vec::new(),
            blocks: Vec::new(),
            packed_blocks: 0,
            last_jump: None,
            steps: 0,
            step_limit: options.steps,
            ending: None,
        };
        if let Err(reason) = machine.fill_memory(options) {
            machine.ending = Some(Ending::Crashed(reason.to_owned()));
        }
        machine
    }

    fn fill_memory(&mut self, options: &Options) -> Result<(), &'static str> {
        const TOO_LONG: &str = "the program's arguments do not fit its memory";
        let profile = self.program.profile;
        let mut strings = Vec::new();
        for argument in &options.arguments {
            self.arguments.push(self.dp + strings.len());
            let mut length = [0; 2];
            profile.encode(u16::try_from(argument.len()).or(Err(TOO_LONG))?.into(), &mut length);
            strings.extend(length.into_iter().chain(argument.bytes()));
        }
        self.dp += strings.len();
        if profile == Profile::Wide {
            self.dp = self.dp.next_multiple_of(8);
        }
        self.memory = Memory::new(self.program, self.dp, self.reach, options.noise)
            .ok_or("this computer has too little memory for the program's data")?;
        let start = self.program.data_end - self.memory.start;
        let room = self.memory.window.get_mut(start..start + strings.len());
        room.ok_or(TOO_LONG)?.copy_from_slice(&strings);
        Ok(())
    }

    /// Executes one instruction. Once the program has ended, the console is
    /// flushed and this gives the ending, however often it is called.
    #[inline]
    pub fn step(&mut self, console: &mut Console) -> Option<&Ending> {
        if self.ending.is_none() {
            if self.steps == self.step_limit {
                self.end(Ending::OutOfSteps, console);
            } else if let Err(stop) = self.execute(console) {
                self.end(self.ending_for(stop), console);
            }
        }
        self.ending.as_ref()
    }

    /// Runs to the end and flushes the console. That is much quicker than stepping, with the
    /// same result, but the operand stacks that it leaves after an error mean nothing.
    pub fn run(&mut self, console: &mut Console) -> Run {
        if self.program.profile == Profile::Wide && self.ending.is_none() {
            self.run_translated(console);
        }
        loop {
            if let Some(ending) = self.step(console) {
                return Run { ending: ending.clone(), steps: self.steps };
            }
        }
    }

    #[cold]
    fn end(&mut self, ending: Ending, console: &mut Console) {
        self.ending = Some(match (console.flush(), ending) {
            (Err(lost_output), Ending::Finished) => lost_output,
            (_, ending) => ending,
        });
    }
}

/// The farthest that `program` reaches below FP by a constant offset, within reason.
fn reach(program: &Program) -> usize {
    const FARTHEST_WORDS: i64 = 1 << 21;
    let instructions = program.code.iter().flatten();
    let locals =
        instructions.filter(|it| matches!(it.opcode, Opcode::LoadLocal | Opcode::StoreLocal));
    locals.map(|local| 8 * (-local.operand).clamp(0, FARTHEST_WORDS) as usize).max().unwrap_or(0)
}
