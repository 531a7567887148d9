//! Turns the generator on the reference compiler: every engine, at both levels, must give
//! the output and the run-time error, with its line, that the plain IR gives.

mod batch;

use std::convert::Infallible;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use anyhow::Result;
use framework_cases::{Cases, OUTPUT_BYTES, input_of};
use framework_compiler::{Compiler, Level};
use framework_ir::Module;
use framework_native::Toolchain;
use framework_pipeline::{Artifact, Behaviour, Language, ProgramRequest, Purpose, Stage};
use framework_runtime::{Console, Ending};
use framework_ssm::{Options, Profile};
use framework_syntax::{Source, Tokens};

use crate::reduce::reduce;

/// Far more than any engine needs for a generated program.
const STEPS: u64 = 200_000_000;

/// A way to run a program: the last stage, the level, and the stack machine's profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Route(Stage, Level, Profile);

const PLAIN: Route = Route(Stage::Ir, Level::O0, Profile::Wide);
const OTHERS: [Route; 7] = [
    Route(Stage::Interpreter, Level::O0, Profile::Wide),
    Route(Stage::Opt, Level::O1, Profile::Wide),
    Route(Stage::Ssm, Level::O0, Profile::Wide),
    Route(Stage::Ssm, Level::O1, Profile::Wide),
    Route(Stage::Ssm, Level::O1, Profile::Classic),
    Route(Stage::X86, Level::O0, Profile::Wide),
    Route(Stage::X86, Level::O1, Profile::Wide),
];

/// How one way to run a program differs from the plain IR.
#[derive(Clone, Debug)]
pub struct Disagreement {
    route: Route,
    expected: Behaviour,
    /// Or why there was nothing to run.
    found: Result<Behaviour, String>,
}

impl fmt::Display for Disagreement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Route(stage, level, profile) = self.route;
        let machine = if stage == Stage::Ssm { format!(" ({profile})") } else { String::new() };
        write!(formatter, "{stage}{machine} at -{level:?} ")?;
        let found = match &self.found {
            Ok(found) => found,
            Err(reason) => return write!(formatter, "fails: {reason}"),
        };
        let common = found.printed.iter().zip(&self.expected.printed).take_while(|(a, b)| a == b);
        let start = common.count().saturating_sub(20);
        let shown = |Behaviour { printed, ending }: &Behaviour| {
            format!(
                "\"{}\", {ending:?}",
                printed[start..printed.len().min(start + 60)].escape_ascii()
            )
        };
        let (expected, found) = (shown(&self.expected), shown(found));
        write!(formatter, "differs from the plain IR\nexpected  {expected}\nfound     {found}")
    }
}

/// The reference's engines for one language.
pub struct References<'a> {
    language: &'static dyn Language,
    toolchain: Option<&'a Toolchain>,
}

/// What a route makes of a program.
enum Product {
    Ran(Behaviour),
    ToLink(String),
    /// The language or the program is not for this route.
    Nothing,
}

impl References<'_> {
    /// How many programs it pays to [`compare`](Self::compare) at once.
    pub const BATCH: usize = 50;

    /// Without a `toolchain`, x86 is left out.
    pub fn new<'a>(
        language: &'static dyn Language,
        toolchain: Option<&'a Toolchain>,
    ) -> References<'a> {
        References { language, toolchain }
    }

    /// The program of `seed`, if the language has a generator.
    pub fn program(&self, seed: u64) -> Option<Source> {
        let size = Cases::size_of(seed);
        let request = ProgramRequest { seed, size, level: None, purpose: Purpose::References };
        let name = format!("seed-{seed}.{}", self.language.info().extension);
        Some(Source::new(name, self.language.generator()?(&request)))
    }

    /// The first of `programs` on which the engines disagree, by its index. One that is
    /// refused or does not end counts too.
    pub fn compare(&self, programs: &[Source]) -> Result<Option<(usize, Disagreement)>> {
        self.compare_on(&OTHERS, programs)
    }

    /// The smallest program that was found on which the same engine fails in the same way.
    pub fn reduce(&self, source: &Source, first: Disagreement) -> Result<(String, Disagreement)> {
        let (route, is_built, mut error) = (first.route, first.found.is_ok(), None);
        let mut seen = vec![(source.text().to_owned(), first)];
        let mut still_fails = |smaller: &Source| {
            let found = self.compare_on(&[route], std::slice::from_ref(smaller));
            let found = found.map_err(|found| error = Some(found)).ok()?.map(|(_, found)| found);
            let found = found.filter(|it| it.route == route && it.found.is_ok() == is_built);
            Some(found.map(|found| seen.push((smaller.text().to_owned(), found))).is_some())
        };
        let compiler = Compiler::new(self.language);
        let smallest = guarded(|| Ok(reduce(&compiler, Stage::Ir, source, &mut still_fails)));
        let position = seen
            .iter()
            .position(|(text, _)| Ok(Some(text)) == smallest.as_ref().map(Option::as_ref));
        error.map_or_else(|| Ok(seen.swap_remove(position.unwrap_or(0))), Err)
    }

    fn compare_on(
        &self,
        routes: &[Route],
        programs: &[Source],
    ) -> Result<Option<(usize, Disagreement)>> {
        let (mut jobs, mut waiting) = (Vec::new(), Vec::new());
        for (index, source) in programs.iter().enumerate() {
            let (input, mut modules) = (input_of(source), [None, None]);
            let mut follow = |route| guarded(|| self.follow(route, source, &input, &mut modules));
            let expected = match follow(PLAIN) {
                Ok(Product::Ran(
                    behaviour @ Behaviour { ending: Ending::Finished | Ending::Fault(_), .. },
                )) => behaviour,
                other => {
                    let expected = Behaviour { printed: Vec::new(), ending: Ending::Finished };
                    let found = Err(other.err().unwrap_or("the program does not end".to_owned()));
                    return Ok(Some((index, Disagreement { route: PLAIN, expected, found })));
                }
            };
            for &route in routes {
                let found = match follow(route) {
                    Ok(Product::Nothing) => continue,
                    Ok(Product::Ran(found)) if agrees(route, &expected, &found) => continue,
                    Ok(Product::Ran(found)) => Ok(found),
                    Ok(Product::ToLink(assembly)) => {
                        jobs.push((assembly, input.clone()));
                        waiting.push((index, route, expected.clone()));
                        continue;
                    }
                    Err(reason) => Err(reason),
                };
                return Ok(Some((index, Disagreement { route, expected, found })));
            }
        }
        let Some(toolchain) = self.toolchain else { return Ok(None) };
        let mut results = waiting.into_iter().zip(batch::run(toolchain, &jobs)?);
        Ok(results.find_map(|((index, route, expected), found)| {
            (found.as_ref() != Ok(&expected))
                .then_some((index, Disagreement { route, expected, found }))
        }))
    }

    /// `modules` keeps the plain and the optimised IR from one route to the next.
    fn follow(
        &self,
        Route(last, level, profile): Route,
        source: &Source,
        input: &[u8],
        modules: &mut [Option<Module>; 2],
    ) -> Result<Product, String> {
        let lacks_tool = last == Stage::X86 && self.toolchain.is_none();
        if lacks_tool || !self.language.stages().contains(&last) {
            return Ok(Product::Nothing);
        }
        let compiler = Compiler { language: self.language, level, profile };
        let Ok(outcome) = compiler.compile_with::<Infallible>(source, last, &mut |stage, _| {
            Ok(match (stage, &*modules) {
                (Stage::Ir, [Some(module), _]) | (Stage::Opt, [_, Some(module)]) => {
                    Some(Artifact::Ir(module.clone()).into())
                }
                // What the front end would give is not looked at.
                (Stage::Lexer | Stage::Parser | Stage::Checker, [Some(_), _])
                    if last > Stage::Ir =>
                {
                    Some(Artifact::Tokens(Tokens::default()).into())
                }
                _ => None,
            })
        });
        let record = |run: &dyn Fn(&mut Console<'_>) -> Ending| {
            Product::Ran(Behaviour::record(input, OUTPUT_BYTES, run))
        };
        let refusal = outcome.first_error().map(|error| {
            format!("line {} is refused: {}", source.line_of(error.span.start), error.message)
        });
        match outcome.artifact {
            Some(Artifact::Behaviour(behaviour)) => Ok(Product::Ran(behaviour)),
            Some(Artifact::Ir(module)) => {
                framework_ir::verify(&module).map_err(|error| error.to_string())?;
                let module = modules[usize::from(last == Stage::Opt)].insert(module);
                Ok(record(&|console| framework_ir::interpret(module, console, STEPS).ending))
            }
            Some(Artifact::Assembly(listing)) if last == Stage::Ssm => {
                let assembly = Source::new("assembly", listing.into_text());
                let options = Options { steps: STEPS, noise: Some(1), ..Options::default() };
                match framework_ssm::assemble(&assembly, profile) {
                    Ok(code) => Ok(record(&|it| framework_ssm::run(&code, it, &options).ending)),
                    Err(error) => Err(error.message),
                }
            }
            Some(Artifact::Assembly(listing)) => Ok(Product::ToLink(listing.into_text())),
            _ if profile == Profile::Classic => Ok(Product::Nothing),
            _ => Err(refusal.unwrap_or_default()),
        }
    }
}

fn agrees(Route(_, _, profile): Route, expected: &Behaviour, found: &Behaviour) -> bool {
    match profile {
        Profile::Wide => expected == found,
        // This machine just halts at a run-time error, and when its small memory is full.
        Profile::Classic => expected.printed.starts_with(&found.printed),
    }
}

/// A panic in the reference is a fault to report like any other.
fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("it panics".to_owned()))
}
