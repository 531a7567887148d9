//! Generating, doing and updating assignments.

mod allocators;
mod course_file;
mod every_stage;
mod failures;
mod fair_errors;
mod leaks;
mod mistakes;
mod optimiser;
mod other_language;
mod parser;
mod update;
mod verdicts;

use framework_judge::{Assignment, BuildOptions, Report, StudentCompiler};
use framework_pipeline::Stage;
use framework_sandbox::Sandbox;

use crate::repository::Repository;

/// The `stages` in `repository`, built to be judged by the rules of `assignment`.
fn build(assignment: &Assignment, stages: &[Stage], repository: &Repository) -> StudentCompiler {
    let (folder, sandbox) = (repository.path(""), Sandbox::unconfined());
    StudentCompiler::build(assignment, stages, &BuildOptions::new(&folder, &sandbox)).unwrap()
}

fn failed_names(report: &Report) -> Vec<&str> {
    let failed = report.tests.iter().filter(|test| test.verdict.failure().is_some());
    failed.map(|test| test.name.as_str()).collect()
}
