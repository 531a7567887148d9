//! Runs code on each of the three engines, within a case's budget.
//!
//! The IR interpreter and the stack machine count steps and check every access, so they
//! run here. An executable, and the assembler that makes it, run in the sandbox.

use std::fs;

use anyhow::{Context, Result};
use framework_ir::{BlockCounts, Module};
use framework_native::{JUNK_VARIABLE, LinkError, Toolchain, ending_of, with_watched_calls};
use framework_pipeline::{Behaviour, Stage};
use framework_runtime::limits::Budget;
use framework_runtime::{Console, Ending};
use framework_sandbox::{self as sandbox, Job, Sandbox};
use framework_ssm::{Machine, Options};
use framework_syntax::{Colour, Source};

use crate::{Case, Failure, FailureKind};

/// Any seed would do, as long as it is always the same.
const NOISE: Option<u64> = Some(1);

/// The most values that one call may have on the operand stack. The `ssm` handout states it.
const MOST_OPERANDS: usize = 500;
/// That is checked during so many steps at the start, since stepping is slow.
const WATCHED_STEPS: u32 = 200_000;

/// What a verified module does, in how many steps, and how often it enters each block.
pub(crate) fn interpret(
    module: &Module,
    input: &[u8],
    budget: Budget,
) -> (Behaviour, u64, BlockCounts) {
    let mut measured = None;
    let behaviour = Behaviour::record(input, budget.output_bytes, |console| {
        let (run, counts) = framework_ir::interpret_counting(module, console, budget.steps);
        measured = Some((run.steps, counts));
        run.ending
    });
    let (steps, counts) = measured.expect("`record` runs its program");
    (behaviour, steps, counts)
}

/// What stack machine assembly does, and in how many steps.
pub(crate) fn on_stack_machine(case: &Case, assembly: &str) -> Result<(Behaviour, u64), Failure> {
    let assembly = Source::new("your assembly", assembly);
    let program = framework_ssm::assemble(&assembly, case.reference.profile).map_err(|error| {
        let error = error.render(&assembly, Colour::Off);
        Failure::new(FailureKind::InvalidCode, format!("the assembly was refused:\n{error}"))
    })?;
    let options = Options { steps: case.budget.steps, noise: NOISE, ..Options::default() };
    let mut steps = 0;
    let behaviour = Behaviour::record(&case.input, case.budget.output_bytes, |console| {
        let mut machine = Machine::new(&program, &options);
        if piles_up_operands(&mut machine, console) {
            return Ending::Crashed(format!(
                "one call has more than {MOST_OPERANDS} values on the operand stack; \
                 is a result that nobody wants never popped?"
            ));
        }
        let run = machine.run(console);
        steps = run.steps;
        run.ending
    });
    Ok((behaviour, steps))
}

/// Steps through the start of a run. `ret` drops what a call leaves on its operand stack, so
/// the machine itself would not notice before millions of values have piled up.
fn piles_up_operands(machine: &mut Machine, console: &mut Console) -> bool {
    for _ in 0..WATCHED_STEPS {
        if machine.step(console).is_some() {
            break;
        }
        if machine.operands().len() > MOST_OPERANDS {
            return true;
        }
    }
    false
}

/// What x86-64 assembly does.
pub(super) fn natively(
    case: &Case,
    assembly: &str,
    toolchain: &Toolchain,
    sandbox: &Sandbox,
) -> Result<Result<Behaviour, Failure>> {
    let scratch = sandbox.scratch_folder().context("cannot make a temporary folder")?;
    let (file, executable) = (scratch.path().join("program.s"), scratch.path().join("program"));
    let watched = (case.stage == Stage::X86).then(|| with_watched_calls(assembly));
    fs::write(&file, watched.as_deref().unwrap_or(assembly))
        .context("cannot write a temporary file")?;
    let link = Job::from_command(&toolchain.link_command(&file, &executable)?)
        .folder(scratch.path())
        .read(toolchain.library_directory()?)
        .write(scratch.path())
        .building();
    let linked = sandbox.run(&link).context("cannot run the C compiler")?;
    let refusal = match linked.ending {
        sandbox::Termination::Exited(0) => None,
        sandbox::Termination::Exited(_) => {
            match LinkError::from_complaints(assembly, &linked.stderr) {
                refusal @ LinkError::Refused(_) => Some(refusal.to_string()),
                fault => return Err(fault.into()),
            }
        }
        other => Some(format!("the assembler or the linker {other}")),
    };
    if let Some(reason) = refusal {
        return Ok(Err(Failure::new(FailureKind::InvalidCode, reason)));
    }
    let limits = sandbox::ProcessLimits {
        output_bytes: case.budget.output_bytes,
        ..case.limits.for_program()
    };
    let program = Job::new(&executable)
        .folder(scratch.path())
        .execute(&executable)
        .variable(JUNK_VARIABLE, "1")
        .input(case.input.as_slice())
        .limits(limits);
    let finished = sandbox.run(&program).context("cannot run the compiled program")?;
    let ending = match finished.ending {
        sandbox::Termination::Exited(_) => ending_of(finished.status, &finished.stderr),
        sandbox::Termination::OutOfCpuTime | sandbox::Termination::OutOfWallTime => {
            Ending::OutOfSteps
        }
        sandbox::Termination::TooMuchOutput => Ending::TooMuchOutput,
        other => Ending::Crashed(format!("it {other}")),
    };
    Ok(Ok(Behaviour { printed: finished.stdout, ending }))
}
