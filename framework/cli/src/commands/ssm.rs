//! `framework ssm`

use std::fs::{self, File};
use std::io::{self, BufWriter, Read};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use framework_runtime::{Console, Ending};
use framework_ssm::{Debugger, Machine, Options, Profile, Program, assemble};

use crate::program::read_source;
use crate::{Dialects, Status, assignment, terminal};

/// Run, trace, debug or assemble a stack machine program
#[derive(Args)]
#[command(after_help = "Example:\n  framework ssm gcd.ssma --profile classic --trace")]
pub(crate) struct Ssm {
    /// Assembly, or a classic binary if its name ends in .ssm
    file: PathBuf,
    /// The program's arguments
    #[arg(allow_negative_numbers = true)]
    arguments: Vec<String>,
    /// The machine: wide or classic [default: classic for binaries, else the assignment's, or wide]
    #[arg(long)]
    profile: Option<Profile>,
    /// Read FILE as a classic binary, whatever its name
    #[arg(long)]
    binary: bool,
    /// Stop after so many instructions
    #[arg(long, value_name = "COUNT")]
    steps: Option<u64>,
    /// Fill memory that is not promised to be zero with noise
    #[arg(long, value_name = "SEED", num_args = 0..=1, default_missing_value = "1")]
    noise: Option<u64>,
    /// Write each instruction and the operands after it to standard error
    #[arg(long, group = "mode")]
    trace: bool,
    /// Start the debugger, which takes its commands from standard input
    #[arg(long, group = "mode")]
    debug: bool,
    /// The input of the program being debugged
    #[arg(long, value_name = "FILE", requires = "debug")]
    input: Option<PathBuf>,
    /// Print the classic binary's instructions and data with their addresses, and do not run
    #[arg(long, group = "mode")]
    list: bool,
    /// Write the classic binary, and do not run
    #[arg(short, long, value_name = "FILE", group = "mode")]
    output: Option<PathBuf>,
}

impl Ssm {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let program = self.load(dialects)?;
        if let Some(output) = &self.output {
            terminal::deliver(program.to_binary()?, &self.file, Some(output))?;
            return Ok(Status::Success);
        }
        if self.list {
            terminal::print(Program::from_binary("", &program.to_binary()?)?.source().text())?;
            return Ok(Status::Success);
        }
        let steps = self.steps.unwrap_or(u64::MAX);
        let options = Options { steps, noise: self.noise, arguments: self.arguments.clone() };
        if self.debug { self.debug(&program, &options) } else { self.execute(&program, &options) }
    }

    fn load(&self, dialects: Dialects) -> Result<Program> {
        let is_binary = self.binary
            || self.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ssm"));
        let needs_classic = is_binary || self.list || self.output.is_some();
        let profile = match (self.profile, needs_classic) {
            (Some(Profile::Wide), true) => bail!("only the classic profile has a binary format"),
            (_, true) => Profile::Classic,
            (Some(profile), false) => profile,
            (None, false) => {
                let near = assignment::near(&self.file, dialects).ok().flatten();
                near.as_ref().map(assignment::profile).unwrap_or_default()
            }
        };
        if is_binary {
            return self.load_binary();
        }
        let source = read_source(&self.file)?;
        assemble(&source, profile).map_err(|error| {
            terminal::diagnostics(&[error], &source);
            Status::Failure.into()
        })
    }

    fn load_binary(&self) -> Result<Program> {
        let (name, mut bytes) = (self.file.display().to_string(), Vec::new());
        let more_than_fits = 2 * u64::from(Profile::CLASSIC_MEMORY_BYTES);
        File::open(&self.file)
            .and_then(|file| file.take(more_than_fits).read_to_end(&mut bytes))
            .with_context(|| format!("cannot read {name}"))?;
        Program::from_binary(&name, &bytes).map_err(|error| {
            terminal::error(format_args!("{name} is not a classic binary: {error}"));
            terminal::say("If it is assembly, give it the extension .ssma.");
            Status::Failure.into()
        })
    }

    fn execute(&self, program: &Program, options: &Options) -> Result<Status> {
        let mut machine = Machine::new(program, options);
        terminal::run_on_console(program.source().name(), |console| {
            let run = if self.trace {
                machine.trace(console, &mut BufWriter::new(io::stderr().lock()))
            } else {
                Ok(machine.run(console))
            };
            // A trace fails when its reader has gone, as after `2>&1 | head`.
            run.map_or(Ending::OutputClosed, |run| with_assembly_line(run.ending, &machine))
        })
    }

    fn debug(&self, program: &Program, options: &Options) -> Result<Status> {
        let read = |path: &PathBuf| {
            fs::read(path).with_context(|| format!("cannot read {}", path.display()))
        };
        let input = self.input.as_ref().map(read).transpose()?.unwrap_or_default();
        let (mut input, mut output) = (input.as_slice(), io::stdout());
        let mut console = Console::new(&mut input, &mut output, u64::MAX).line_buffered();
        let mut debugger = Debugger::new(program, options);
        let mut reply = Some(format!("Type `help` for the commands.\n{}", debugger.status()));
        while let Some(text) = reply.filter(|_| !terminal::is_output_closed()) {
            terminal::print(format!("{text}\n(ssm) "))?;
            let mut line = Vec::new();
            if io::BufRead::read_until(&mut io::stdin().lock(), b'\n', &mut line)? == 0 {
                terminal::print("\n")?;
                break;
            }
            reply = debugger.command(&String::from_utf8_lossy(&line), &mut console);
        }
        Ok(Status::Success)
    }
}

/// Someone who runs assembly wants to know where in it the program stopped.
fn with_assembly_line(ending: Ending, machine: &Machine) -> Ending {
    let what = match ending {
        Ending::Fault(fault) if fault.line == 0 => fault.kind.to_string(),
        Ending::Fault(fault) => format!("{}, in source line {}", fault.kind, fault.line),
        Ending::OutOfSteps => format!("stopped at the limit of {} steps", machine.steps()),
        other => return other,
    };
    Ending::Crashed(match machine.place() {
        Some(place) => format!("assembly line {}: {what}\n{}", place.line, machine.history()),
        None => what,
    })
}
