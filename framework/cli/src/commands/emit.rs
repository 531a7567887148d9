//! `framework emit`

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use clap::Args;
use framework_compiler::Level;
use framework_compiler::optimiser::{self, PASSES, Pass};
use framework_ir::Module;
use framework_pipeline::{Artifact, ArtifactFile, Outcome, Stage};
use framework_ssm::Profile;

use crate::program::{LevelArgument, Program, ProgramArguments};
use crate::{Dialects, Status, terminal};

/// Print what a stage makes of a program
#[derive(Args)]
#[command(
    after_help = "Examples:\n  framework emit gcd.mod --stage parser\n  framework emit gcd.mod --stage opt --pass constants"
)]
pub(crate) struct Emit {
    #[command(flatten)]
    program: ProgramArguments,
    /// lexer, parser, checker, interpreter, ir, opt, ssm, x86 or regalloc
    #[arg(long)]
    stage: Stage,
    /// Write the artifact's file, as the next stage reads it
    #[arg(long)]
    json: bool,
    /// Write a tree or the IR's control-flow graphs for Graphviz
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    /// With `--stage opt`: run only these passes, on SSA form
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = pass_named, conflicts_with = "json")]
    pass: Vec<Pass>,
    /// With `--stage opt`: print the IR after each pass that changes it
    #[arg(long, conflicts_with_all = ["json", "dot", "pass"])]
    each_pass: bool,
    #[command(flatten)]
    level: LevelArgument,
    /// The stack machine to aim at: wide or classic [default: the assignment's, or wide]
    #[arg(long)]
    profile: Option<Profile>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

impl Emit {
    pub(super) fn run(self, dialects: Dialects) -> Result<Status> {
        let level = self.level.or(self.program.least_level());
        let program = self.program.load(dialects, level, self.profile)?;
        let stage =
            if (self.stage, level) == (Stage::Ir, Level::O1) { Stage::Opt } else { self.stage };
        let (text, status) = if self.each_pass {
            (after_each_pass(&program, lowered(&program, stage)?), Status::Success)
        } else if self.pass.is_empty() {
            self.show(&program, stage, program.outcome(stage)?)?
        } else {
            let mut module = lowered(&program, stage)?;
            terminal::diagnostics(&optimiser::run_only(&mut module, &self.pass), &program.source);
            self.show(&program, stage, Artifact::Ir(module).into())?
        };
        terminal::deliver(text, &self.program.file, self.output.as_deref())?;
        Ok(status)
    }

    /// Only an artifact's file can hold a refusal.
    fn show(&self, program: &Program, stage: Stage, outcome: Outcome) -> Result<(String, Status)> {
        let status = if outcome.artifact.is_some() { Status::Success } else { Status::Failure };
        let text = match outcome.artifact {
            artifact if self.json => {
                let dialect = program.compiler.language.info().name;
                let file = ArtifactFile {
                    dialect,
                    stage,
                    profile: program.compiler.profile,
                    source: &program.source,
                };
                file.write(artifact.as_ref(), &outcome.diagnostics)
            }
            Some(artifact) if self.dot => {
                framework_explore::to_dot(&artifact).ok_or_else(|| {
                    anyhow!("the {stage} stage has no graph; parser, checker, ir and opt do")
                })?
            }
            Some(Artifact::Assembly(listing)) => listing.into_text(),
            Some(artifact) => artifact.display(&program.source),
            None => return Err(Status::Failure.into()),
        };
        Ok((text, status))
    }
}

fn pass_named(name: &str) -> Result<Pass, String> {
    Pass::named(name).ok_or_else(|| {
        let mut names: Vec<&str> = PASSES.iter().map(|pass| pass.name).collect();
        names.sort_unstable();
        names.dedup();
        format!("the passes are {}", names.join(", "))
    })
}

fn lowered(program: &Program, stage: Stage) -> Result<Module> {
    if stage != Stage::Opt {
        bail!("passes belong to `--stage opt`");
    }
    let Artifact::Ir(module) = program.artifact(Stage::Ir)? else {
        bail!("the ir stage gives no IR")
    };
    Ok(module)
}

fn after_each_pass(program: &Program, mut module: Module) -> String {
    let mut last = module.listing().into_text();
    let mut text = format!("==== as lowered\n{last}");
    let warnings = optimiser::optimise_with(&mut module, |pass, module| {
        let now = module.listing().into_text();
        if now != last {
            text += &format!("\n==== after {}\n{now}", pass.name);
            last = now;
        }
    });
    terminal::diagnostics(&warnings, &program.source);
    text
}
