//! A run on the real stack machine, with its state before each step.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, Write};

use framework_runtime::{Console, Ending};
use framework_ssm::{Machine, Options, Profile, assemble};
use framework_syntax::Source;
use serde::Serialize;

/// How many instructions of a run the page can step through.
pub const MAX_RECORDED_STEPS: usize = 10_000;

/// How many of the innermost frames, and of each frame's operands, arguments and locals, are shown.
const MOST_FRAMES: usize = 8;
const MOST_WORDS: usize = 16;
const OUTPUT_BYTES: u64 = 1 << 20;

#[derive(Serialize)]
pub(crate) struct Recording {
    /// A step seldom changes more than one frame, so each distinct one is stored once.
    frames: Vec<Frame>,
    states: Vec<State>,
    output: Vec<u8>,
    ending: String,
}

#[derive(Serialize)]
struct State {
    /// The line of assembly that runs next.
    line: u32,
    depth: usize,
    /// Entries of `frames`, the innermost first.
    frames: Vec<usize>,
    /// How many bytes of `output` there are by now.
    printed: usize,
}

/// Words are strings because JavaScript's numbers cannot hold 64 bits.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Frame {
    label: String,
    operands: Vec<String>,
    arguments: Vec<String>,
    locals: Vec<String>,
}

/// Output that can be measured while the console still holds it.
struct Shared<'a>(&'a RefCell<Vec<u8>>);

impl Write for Shared<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Recording {
    /// Runs `assembly`, which came from the program in `file`.
    pub(crate) fn new(
        assembly: &str,
        profile: Profile,
        mut input: &[u8],
        file: &str,
    ) -> Option<Recording> {
        let program = assemble(&Source::new("assembly", assembly), profile).ok()?;
        let mut machine = Machine::new(&program, &Options::default());
        let output = RefCell::new(Vec::new());
        let mut sink = Shared(&output);
        let mut console = Console::new(&mut input, &mut sink, OUTPUT_BYTES);
        let (mut frames, mut states, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
        // The label at which each call under way began.
        let mut calls: Vec<&str> = Vec::new();
        let ending = loop {
            calls.resize_with(machine.depth() + 1, || {
                program.label_before(machine.pc()).unwrap_or("start")
            });
            let shown =
                machine.frames().zip(calls.iter().rev()).take(MOST_FRAMES).map(|(frame, label)| {
                    *numbers.entry(describe(&machine, &frame, label)).or_insert_with_key(
                        |frame: &Frame| {
                            frames.push(frame.clone());
                            frames.len() - 1
                        },
                    )
                });
            let line = machine.place().map_or(0, |place| place.line);
            states.push(State {
                line,
                depth: machine.depth(),
                frames: shown.collect(),
                printed: output.borrow().len(),
            });
            match machine.ending() {
                Some(Ending::Finished) => break "The program finished.".to_owned(),
                Some(Ending::Fault(fault)) => break fault.report(file),
                Some(Ending::Crashed(reason)) => break reason.clone(),
                Some(_) => {
                    break "The recording stops here: the program printed too much.".to_owned();
                }
                None if states.len() > MAX_RECORDED_STEPS => {
                    break format!(
                        "The recording stops after {MAX_RECORDED_STEPS} steps. The program goes on."
                    );
                }
                None => {}
            }
            machine.step(&mut console);
            console.flush().ok()?;
        };
        Some(Recording { frames, states, output: output.take(), ending })
    }
}

fn describe(machine: &Machine<'_>, frame: &framework_ssm::Frame<'_>, label: &str) -> Frame {
    let word_bytes = machine.program().profile().word_bytes() as usize;
    let word = |address| machine.word(address).map_or("?".to_owned(), |word| word.to_string());
    let words = |count: usize, address: &dyn Fn(usize) -> usize| {
        let shown = (1..=count.min(MOST_WORDS)).map(|number| word(address(number * word_bytes)));
        shown.chain((count > MOST_WORDS).then(|| "…".to_owned())).collect()
    };
    let hidden = frame.operands.len().saturating_sub(MOST_WORDS);
    let operands = frame.operands[hidden..].iter().map(i64::to_string);
    Frame {
        label: label.to_owned(),
        operands: (hidden > 0).then(|| "…".to_owned()).into_iter().chain(operands).collect(),
        arguments: words(frame.arguments, &|offset| frame.fp + offset),
        locals: words(frame.fp.saturating_sub(frame.sp) / word_bytes, &|offset| frame.fp - offset),
    }
}
