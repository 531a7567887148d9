//! `framework run`

use std::process::Command;

use anyhow::{Context, Result, bail};
use clap::{Args, ValueEnum};
use framework_compiler::Level;
use framework_native::ending_of;
use framework_pipeline::{Artifact, Stage};
use framework_runtime::Ending;
use framework_ssm::{Options, Profile};
use framework_syntax::Source;

use crate::program::{LevelArgument, Program, ProgramArguments};
use crate::{Dialects, Status, terminal};

/// Compile a program and run it
#[derive(Args)]
#[command(after_help = "Example:\n  echo 84 36 | framework run gcd.mod --on x86")]
pub(crate) struct Run {
    #[command(flatten)]
    program: ProgramArguments,
    /// The engine: ssm by default, or the one that `--mine` needs
    #[arg(long, value_enum)]
    on: Option<Engine>,
    #[command(flatten)]
    level: LevelArgument,
    /// The stack machine: wide or classic [default: the assignment's, or wide]
    #[arg(long)]
    profile: Option<Profile>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Engine {
    /// The IR interpreter
    Ir,
    /// The stack machine
    Ssm,
    /// A native executable, linked by `cc`
    X86,
}

impl Run {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let program = self.program.load(dialects, self.level.or(Level::O1), self.profile)?;
        let is_mine = |stage| self.program.mine.contains(&stage);
        let engine = match self.on {
            Some(engine) => engine,
            None if is_mine(Stage::Interpreter) => return on_tree_walker(&program),
            None if is_mine(Stage::X86) || is_mine(Stage::Regalloc) => Engine::X86,
            None => Engine::Ssm,
        };
        match engine {
            Engine::Ir => on_interpreter(&program),
            Engine::Ssm => on_stack_machine(&program),
            Engine::X86 => natively(&program),
        }
    }
}

fn on_tree_walker(program: &Program) -> Result<Status> {
    let Artifact::Behaviour(behaviour) = program.artifact(Stage::Interpreter)? else {
        bail!("the interpreter stage gives no behaviour")
    };
    terminal::print(&behaviour.printed)?;
    terminal::run_on_console(program.source.name(), |_| behaviour.ending)
}

fn on_interpreter(program: &Program) -> Result<Status> {
    let stage = if program.compiler.level == Level::O1 { Stage::Opt } else { Stage::Ir };
    let Artifact::Ir(module) = program.artifact(stage)? else {
        bail!("the {stage} stage gives no IR")
    };
    terminal::run_on_console(program.source.name(), |console| {
        framework_ir::interpret(&module, console, u64::MAX).ending
    })
}

fn on_stack_machine(program: &Program) -> Result<Status> {
    let assembly = Source::new("the generated assembly", program.assembly(Stage::Ssm)?);
    let code = framework_ssm::assemble(&assembly, program.compiler.profile).map_err(|error| {
        terminal::diagnostics(&[error], &assembly);
        Status::Failure
    })?;
    terminal::run_on_console(program.source.name(), |console| {
        framework_ssm::run(&code, console, &Options::default()).ending
    })
}

fn natively(program: &Program) -> Result<Status> {
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    let executable = folder.path().join("program");
    super::build::link(program, &executable)?;
    let mut child =
        Command::new(&executable).spawn().context("cannot start the compiled program")?;
    // The running program needs its file no more, and after Ctrl-C nobody would remove it.
    drop(folder);
    let status = child.wait()?;
    Ok(match status.code() {
        Some(0) => Status::Success,
        Some(2) => Status::Usage,
        Some(3) => Status::RunTimeError,
        _ if ending_of(status, &[]) == Ending::OutputClosed => Status::Success,
        _ => {
            terminal::say(format_args!(
                "{}: the program ended with {status}",
                program.source.name()
            ));
            Status::RunTimeError
        }
    })
}
