//! The debugger: takes a line that a person typed and gives the text to show.
//! It knows nothing of terminals.

mod views;

use std::collections::BTreeSet;

use framework_runtime::Console;
use framework_syntax::closest;

use crate::{Machine, Options, Program};

const HELP: &str = "\
step [N]            execute one instruction, or N
next                the same, but run a call to its end
finish              run until the current call returns
continue            run until a breakpoint or the end
break [WHERE]       stop at a $label or an assembly line; alone, list the breakpoints
delete [WHERE]      remove a breakpoint, or all
operands            show the operand stack
frames [N]          show the innermost calls, with their words
memory WHAT [N]     show N words at an address, a $label, fp, sp or dp
registers           show PC, FP, SP, DP and the step count
list                show the assembly around PC
history             show the last instructions
restart             start again, keeping the breakpoints
help, quit
A command's first letters will do. An empty line repeats the last command.";

/// In the order in which they claim an abbreviation.
const COMMANDS: [&str; 16] = [
    "step",
    "next",
    "finish",
    "continue",
    "break",
    "delete",
    "operands",
    "stack",
    "frames",
    "memory",
    "registers",
    "list",
    "help",
    "history",
    "restart",
    "quit",
];

/// A debugging session.
pub struct Debugger<'p> {
    machine: Machine<'p>,
    options: Options,
    breakpoints: BTreeSet<usize>,
    last_command: String,
}

impl<'p> Debugger<'p> {
    /// A session that stands before the first instruction.
    pub fn new(program: &'p Program, options: &Options) -> Debugger<'p> {
        Debugger {
            machine: Machine::new(program, options),
            options: options.clone(),
            breakpoints: BTreeSet::new(),
            last_command: "step".to_owned(),
        }
    }

    /// The machine being debugged.
    pub fn machine(&self) -> &Machine<'p> {
        &self.machine
    }

    /// The next instruction and the operand stack, or how the program ended.
    pub fn status(&self) -> String {
        views::status(&self.machine)
    }

    /// Carries out a command and gives the reply, which for a mistake says what is
    /// wrong. `None` means that the person wants to quit.
    pub fn command(&mut self, line: &str, console: &mut Console) -> Option<String> {
        if !line.trim().is_empty() {
            self.last_command = line.to_owned();
        }
        let line = self.last_command.clone();
        let words: Vec<&str> = line.split_whitespace().collect();
        let (typed, arguments) = words.split_first()?;
        match COMMANDS.into_iter().find(|command| command.starts_with(&typed.to_lowercase())) {
            Some("quit") => None,
            Some(command) => {
                Some(self.perform(command, arguments, console).unwrap_or_else(|why| why))
            }
            None => Some(match closest(typed, COMMANDS) {
                Some(meant) => format!("there is no command `{typed}`; did you mean `{meant}`?"),
                None => format!("there is no command `{typed}`; try `help`"),
            }),
        }
    }

    fn perform(
        &mut self,
        command: &str,
        arguments: &[&str],
        console: &mut Console,
    ) -> Result<String, String> {
        let depth = self.machine.depth();
        Ok(match (command, arguments) {
            ("step", [] | [_]) => {
                let goal = self.machine.steps().saturating_add(count(arguments, 1)? as u64);
                self.run_until(console, |machine| machine.steps() >= goal)
            }
            ("next", []) => self.run_until(console, |machine| machine.depth() <= depth),
            ("finish", []) if depth == 0 => "no call is under way; try `continue`".to_owned(),
            ("finish", []) => self.run_until(console, |machine| machine.depth() < depth),
            ("continue", []) => self.run_until(console, |_| false),
            ("restart", []) => {
                self.machine = Machine::new(self.machine.program(), &self.options);
                self.status()
            }
            ("break", []) => self.list_breakpoints(),
            ("break", [place]) => {
                self.breakpoints.insert(self.code_address(place)?);
                self.list_breakpoints()
            }
            ("delete", []) => {
                self.breakpoints.clear();
                self.list_breakpoints()
            }
            ("delete", [place]) => {
                if !self.breakpoints.remove(&self.code_address(place)?) {
                    return Err(format!("there is no breakpoint at {place}"));
                }
                self.list_breakpoints()
            }
            ("operands" | "stack", []) => views::operands(&self.machine),
            ("frames", [] | [_]) => views::frames(&self.machine, count(arguments, 8)?),
            ("memory", [place, rest @ ..]) if rest.len() <= 1 => {
                views::memory(&self.machine, self.data_address(place)?, count(rest, 8)?)
            }
            ("registers", []) => views::registers(&self.machine),
            ("list", []) => views::listing(&self.machine),
            ("history", []) => self.machine.history(),
            ("help", _) => HELP.to_owned(),
            _ => match HELP.lines().find(|line| line.starts_with(command)) {
                Some(usage) => format!("usage: {usage}"),
                None => format!("`{command}` takes no argument"),
            },
        })
    }

    /// Executes at least one instruction, and stops at a breakpoint too.
    fn run_until(&mut self, console: &mut Console, arrived: impl Fn(&Machine) -> bool) -> String {
        let mut reason = "";
        while self.machine.step(console).is_none() {
            if self.breakpoints.contains(&self.machine.pc()) {
                reason = "breakpoint\n";
                break;
            }
            if arrived(&self.machine) {
                break;
            }
        }
        // If this fails, so will the program's next write, which ends it with the reason.
        let _ = console.flush();
        format!("{reason}{}", self.status())
    }

    fn list_breakpoints(&self) -> String {
        let places = self.breakpoints.iter().filter_map(|&at| self.machine.program().place(at));
        let lines =
            places.map(|place| format!("breakpoint at line {}: {}", place.line, place.text));
        lines.reduce(|text, line| format!("{text}\n{line}")).unwrap_or("no breakpoints".to_owned())
    }

    /// The instruction at a label, or the first at or after an assembly line.
    fn code_address(&self, place: &str) -> Result<usize, String> {
        let program = self.machine.program();
        let found = match place.parse::<u32>() {
            Ok(line) => program.places_from(0).find(|place| place.line >= line),
            Err(_) => program.place(self.label(place)?),
        };
        found.map(|place| place.address).ok_or(format!("there is no instruction at {place}"))
    }

    fn data_address(&self, place: &str) -> Result<usize, String> {
        let number = match place.strip_prefix("0x") {
            Some(digits) => usize::from_str_radix(digits, 16),
            None => place.parse(),
        };
        match place.to_lowercase().as_str() {
            "fp" => Ok(self.machine.fp()),
            "sp" => Ok(self.machine.sp()),
            "dp" => Ok(self.machine.dp()),
            _ => number.or_else(|_| self.label(place)),
        }
    }

    /// The address of a label, typed with or without its `$`. `main` also finds `$f0_main`.
    fn label(&self, typed: &str) -> Result<usize, String> {
        let labels = || self.machine.program().labels();
        let exact = labels().find(|&(name, _)| name == typed || name[1..] == *typed);
        let mut endings = labels()
            .filter(|(name, _)| name.split_once('_').is_some_and(|(_, rest)| rest == typed));
        match (exact, endings.next(), endings.next()) {
            (Some((_, address)), ..) | (None, Some((_, address)), None) => Ok(address),
            (None, Some((first, _)), Some((second, _))) => {
                Err(format!("`{typed}` could be `{first}` or `{second}`"))
            }
            (None, None, _) => Err(match closest(typed, labels().map(|(name, _)| name)) {
                Some(meant) => format!("there is no label `{typed}`; did you mean `{meant}`?"),
                None => format!("there is no label `{typed}`"),
            }),
        }
    }
}

/// The count that a command was given, if any.
fn count(arguments: &[&str], usual: usize) -> Result<usize, String> {
    let Some(text) = arguments.first() else { return Ok(usual) };
    text.parse().ok().filter(|&count| count > 0).ok_or(format!("`{text}` is not a count"))
}
