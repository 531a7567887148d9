//! Tries many mutants of a stage on one program. `framework audit` adds this file to its
//! own copy of the model answer, in which each mutant asks [`off`] whether to stay away.
//!
//! The model answer runs first, which shows the mutants that the program reaches. Each of
//! those then gets one line in a log: its number, and `same`, `failed REASON` or
//! `gave ARTIFACT`. The number is written before the mutant runs, in case it ends the process.

use std::fs::File;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::{env, process};

use framework_ir::{Function, Module};
use framework_pipeline::{Artifact, ArtifactFile, Behaviour, Interpreter, Outcome, Stage};
use framework_syntax::{Ast, Diagnostic, Diagnostics, Listing, Source};
use framework_x86::Allocation;

/// A mutant that takes this many times the model answer's steps, and this many more, never ends.
const STEP_FACTOR: usize = 100;
const EXTRA_STEPS: usize = 100_000;

const NO_MUTANT: usize = usize::MAX;
static ACTIVE: AtomicUsize = AtomicUsize::new(NO_MUTANT);
static STEPS_LEFT: AtomicUsize = AtomicUsize::new(usize::MAX);
static REACHED: [AtomicBool; crate::MUTANT_COUNT] =
    [const { AtomicBool::new(false) }; crate::MUTANT_COUNT];

/// Whether the model answer's code is to run in place of `mutant`.
pub fn off(mutant: usize) -> bool {
    REACHED[mutant].store(true, Relaxed);
    ACTIVE.load(Relaxed) != mutant
}

/// Counts a call, or an iteration of a loop.
pub fn step() {
    assert!(STEPS_LEFT.fetch_sub(1, Relaxed) > 0, "it does not end");
}

pub fn parser<Tree: Ast>(run_actions: impl Fn() -> Option<Tree>) -> ! {
    let file = || {
        let tree = run_actions().expect("the tables accept the program");
        file_of(Artifact::Tree(Box::new(tree)))
    };
    try_each(file, |file| file)
}

pub fn checker<Tree, Typed: Ast>(
    check: fn(&Tree, &Source, &mut Diagnostics) -> Typed,
    tree: &Tree,
    source: &Source,
) -> Typed {
    let run = || {
        let mut diagnostics = Diagnostics::default();
        let typed = check(tree, source, &mut diagnostics);
        let outcome = Outcome::new(Artifact::Tree(Box::new(typed)), diagnostics);
        match outcome.artifact {
            Some(artifact) => Ok(file_of(artifact)),
            None => Err(outcome.diagnostics),
        }
    };
    try_each(run, |result| result.unwrap_or_else(|errors| write(None, &errors, source)))
}

pub fn interpreter<Typed>(interpret: Interpreter<Typed>, typed: &Typed, source: &Source) -> ! {
    let run = || Behaviour::of_interpreter(|console| interpret(typed, source, console));
    try_each(run, |behaviour| file_of(Artifact::Behaviour(behaviour)))
}

pub fn ir<Typed>(lower: fn(&Typed, &Source) -> Module, typed: &Typed, source: &Source) -> ! {
    try_each(|| lower(typed, source), file_of_ir)
}

pub fn opt(optimise: fn(&mut Module), module: &Module) -> ! {
    let run = || {
        let mut module = module.clone();
        optimise(&mut module);
        module
    };
    try_each(run, file_of_ir)
}

pub fn ssm<Profile: Copy>(
    generate: fn(&Module, Profile) -> Result<Listing, Diagnostic>,
    module: &Module,
    profile: Profile,
) -> ! {
    let run = || generate(module, profile).expect("the program fits the machine");
    try_each(run, |listing| file_of(Artifact::Assembly(listing)))
}

pub fn x86(generate: fn(&Module) -> Listing, module: &Module) -> ! {
    try_each(|| generate(module), |listing| file_of(Artifact::Assembly(listing)))
}

/// The `regalloc` driver hands over one function at a time, so the `x86` driver calls this.
pub fn regalloc(allocate: fn(&Function) -> Allocation, module: &Module) -> ! {
    let run = || module.functions.iter().map(allocate).collect();
    try_each(run, |allocations| file_of(Artifact::Allocations(allocations)))
}

fn file_of_ir(module: Module) -> String {
    if let Err(error) = framework_ir::verify(&module) {
        panic!("the IR is not valid: {error}");
    }
    file_of(Artifact::Ir(module))
}

fn file_of(artifact: Artifact) -> String {
    write(Some(&artifact), &[], &Source::new("", ""))
}

/// The judge reads only the artifact and the diagnostics.
fn write(artifact: Option<&Artifact>, diagnostics: &[Diagnostic], source: &Source) -> String {
    let file =
        ArtifactFile { dialect: "", stage: Stage::Lexer, profile: Default::default(), source };
    file.write(artifact, diagnostics)
}

fn try_each<T: PartialEq>(run: impl Fn() -> T, to_file: impl Fn(T) -> String) -> ! {
    let variable = |name| env::var_os(name).expect("`framework audit` runs this program");
    let mut log = File::create(variable("FRAMEWORK_AUDIT_LOG")).expect("the log can be written");
    let mut record = |text: &str| log.write_all(text.as_bytes()).expect("the log can be written");

    let model = run();
    let steps = (usize::MAX - STEPS_LEFT.load(Relaxed)) * STEP_FACTOR + EXTRA_STEPS;
    let chosen = variable("FRAMEWORK_AUDIT_MUTANTS");
    let chosen = chosen.to_string_lossy();
    let chosen = chosen.split(',').filter_map(|number| number.parse::<usize>().ok());
    let reached: Vec<usize> = chosen.filter(|&mutant| REACHED[mutant].load(Relaxed)).collect();
    for mutant in reached {
        record(&format!("{mutant} "));
        ACTIVE.store(mutant, Relaxed);
        STEPS_LEFT.store(steps, Relaxed);
        let different = || Some(run()).filter(|result| *result != model).map(&to_file);
        record(&match panic::catch_unwind(AssertUnwindSafe(different)) {
            Ok(None) => "same\n".to_owned(),
            Ok(Some(file)) => format!("gave {file}"),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
                format!("failed it panics: {}\n", text.replace('\n', " "))
            }
        });
    }
    record("end\n");
    process::exit(0)
}
