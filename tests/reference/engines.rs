//! A program prints and ends as annotated, on every engine and at both levels.

use std::fs::{self, File};
use std::process::Command;
use std::sync::LazyLock;

use framework_compiler::{Compiler, Level};
use framework_judge::Suite;
use framework_native::{JUNK_VARIABLE, Toolchain, Unavailable, ending_of};
use framework_pipeline::{Artifact, Behaviour, Stage};
use framework_runtime::{Console, Ending};
use framework_ssm::{Machine, Options, Profile};
use framework_syntax::Source;

use crate::front_end::reads_back;
use crate::{Case, same};

const STEPS: u64 = 2_000_000_000;

pub static TOOLCHAIN: LazyLock<Result<Toolchain, Unavailable>> = LazyLock::new(Toolchain::find);

pub fn check(case: &Case) -> Result<(), String> {
    let mut runs = vec![
        (Stage::Ir, Level::O0),
        (Stage::Opt, Level::O1),
        (Stage::Ssm, Level::O0),
        (Stage::Ssm, Level::O1),
    ];
    if TOOLCHAIN.is_ok() {
        runs.extend([(Stage::X86, Level::O0), (Stage::X86, Level::O1)]);
    }
    if case.group.suite != Suite::Ir && case.language.stages().contains(&Stage::Interpreter) {
        runs.push((Stage::Interpreter, Level::O0));
    }
    // Only an executable can call a C function.
    if case.group.stages.as_deref() == Some(&[Stage::X86]) {
        runs.retain(|&(stage, _)| stage == Stage::X86);
    } else {
        on_classic_machine(case)?;
    }
    runs.into_iter().try_for_each(|(stage, level)| {
        let Behaviour { printed, ending } = run(case, stage, level)?;
        let expected = &case.annotations;
        let text = |bytes: &[u8]| bytes.escape_ascii().to_string();
        same(
            &format!("behaviour after {stage} at {level:?}"),
            (text(&expected.printed), expected.fault.map_or(Ending::Finished, Ending::Fault)),
            (text(&printed), ending),
        )
    })
}

fn run(case: &Case, stage: Stage, level: Level) -> Result<Behaviour, String> {
    let compiler = Compiler { level, ..Compiler::new(case.language) };
    let outcome = compiler.compile(&case.source, stage);
    reads_back(case, stage, &outcome)?;
    let input = &case.annotations.input;
    let record =
        |program: &dyn Fn(&mut Console) -> Ending| Behaviour::record(input, 1 << 20, program);
    Ok(match outcome.artifact {
        Some(Artifact::Behaviour(behaviour)) => behaviour,
        Some(Artifact::Ir(module)) => {
            record(&|console| framework_ir::interpret(&module, console, STEPS).ending)
        }
        Some(Artifact::Assembly(listing)) if stage == Stage::Ssm => {
            let assembly = Source::new("assembly", listing.into_text());
            let code = framework_ssm::assemble(&assembly, compiler.profile)
                .map_err(|error| error.message)?;
            let options = Options { steps: STEPS, noise: Some(1), ..Options::default() };
            record(&|console| framework_ssm::run(&code, console, &options).ending)
        }
        Some(Artifact::Assembly(listing)) => run_natively(listing.text(), input)?,
        _ => return Err(format!("{stage} gave nothing to run: {:?}", outcome.diagnostics)),
    })
}

/// A program that the classic machine takes must behave there too, unless it needs more memory.
fn on_classic_machine(case: &Case) -> Result<(), String> {
    const CLASSIC_STEPS: u64 = 300_000;
    let expected = &case.annotations;
    let ending = expected.fault.map_or(Ending::Finished, Ending::Fault);
    [Level::O0, Level::O1].into_iter().try_for_each(|level| {
        let compiler = Compiler { level, profile: Profile::Classic, language: case.language };
        let outcome = compiler.compile(&case.source, Stage::Ssm);
        let Some(Artifact::Assembly(listing)) = outcome.artifact else { return Ok(()) };
        let assembly = Source::new("assembly", listing.into_text());
        let code =
            framework_ssm::assemble(&assembly, Profile::Classic).map_err(|error| error.message)?;
        let options = Options { steps: CLASSIC_STEPS, noise: Some(1), ..Options::default() };
        let mut machine = Machine::new(&code, &options);
        let found =
            Behaviour::record(&expected.input, 1 << 20, |console| machine.run(console).ending);
        let stack_is_full = machine.sp() - machine.dp() < 1024;
        let is_cut_short = found.ending == Ending::OutOfSteps || stack_is_full;
        let is_right = if is_cut_short {
            expected.printed.starts_with(&found.printed)
        } else {
            found.printed == expected.printed && Profile::Classic.accepts(&ending, &found.ending)
        };
        is_right.then_some(()).ok_or_else(|| {
            let (printed, ending) = (found.printed.escape_ascii(), found.ending);
            format!("classic code at {level:?} prints \"{printed}\" and ends as {ending:?}")
        })
    })
}

fn run_natively(assembly: &str, input: &[u8]) -> Result<Behaviour, String> {
    let folder = tempfile::tempdir().unwrap();
    let (executable, input_file) = (folder.path().join("program"), folder.path().join("input"));
    TOOLCHAIN.as_ref().unwrap().link(assembly, &executable).map_err(|error| error.to_string())?;
    fs::write(&input_file, input).unwrap();
    let done = Command::new(executable)
        .env(JUNK_VARIABLE, "1")
        .stdin(File::open(input_file).unwrap())
        .output()
        .unwrap();
    Ok(Behaviour { ending: ending_of(done.status, &done.stderr), printed: done.stdout })
}
