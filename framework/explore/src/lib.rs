//! The explorer: one self-contained page that shows every stage of a compilation.
//!
//! Everything is worked out here and embedded as JSON. The script in `page/` only
//! draws it, and builds the page from text nodes, so a program's text stays text.

mod dot;
mod graphs;
mod recording;
mod views;

use framework_compiler::Compiler;
use framework_pipeline::{Artifact, Outcome, Stage};
use framework_syntax::{Colour, Source};
use serde::Serialize;

pub use dot::to_dot;
use graphs::Passes;
pub use recording::MAX_RECORDED_STEPS;
use recording::Recording;
use views::{Line, View};

/// The longest program that makes a page which a browser handles with ease.
pub const MAX_EXPLORED_BYTES: usize = 100_000;

/// A student's result for one stage, or why there is none.
pub type OwnOutcome = (Stage, Result<Outcome, String>);

/// What the page's script is given. Spans are in bytes of `source`.
#[derive(Serialize)]
struct Model<'a> {
    name: &'a str,
    language: &'a str,
    source: &'a str,
    diagnostics: Vec<Line>,
    views: Vec<View>,
    passes: Option<Passes>,
    recording: Option<Recording>,
}

/// The page for `source`, whose recorded run reads `input`, and whether the program was accepted.
pub fn page(
    compiler: &Compiler,
    source: &Source,
    input: &[u8],
    attempts: &[OwnOutcome],
) -> (String, bool) {
    let info = compiler.language.info();
    let mut model = Model {
        name: source.name(),
        language: info.title,
        source: source.text(),
        diagnostics: Vec::new(),
        views: Vec::new(),
        passes: None,
        recording: None,
    };
    let mut is_accepted = true;
    for stage in compiler.language.stages() {
        let attempt =
            attempts.iter().find(|(attempted, _)| *attempted == stage).map(|(_, attempt)| attempt);
        // These have a view only for the sake of a comparison. The graph shows the optimiser.
        if attempt.is_none() && matches!(stage, Stage::Interpreter | Stage::Opt | Stage::Regalloc) {
            continue;
        }
        let outcome = compiler.compile(source, stage);
        for diagnostic in &outcome.diagnostics {
            let line = Line::new(diagnostic.render(source, Colour::Off), Some(diagnostic.span));
            if !model.diagnostics.contains(&line) {
                model.diagnostics.push(line);
            }
        }
        match (stage, &outcome.artifact) {
            (Stage::Ir, Some(Artifact::Ir(module))) => model.passes = Some(Passes::new(module)),
            (Stage::Ssm, Some(Artifact::Assembly(listing))) => {
                model.recording =
                    Recording::new(listing.text(), compiler.profile, input, source.name());
            }
            _ => {}
        }
        if outcome.artifact.is_some() || attempt.is_some() {
            model.views.push(View::new(stage, &outcome, attempt, source));
        }
        is_accepted &= outcome.artifact.is_some();
        if !is_accepted && stage <= Stage::Checker {
            break;
        }
    }
    (assemble(&model), is_accepted)
}

fn assemble(model: &Model<'_>) -> String {
    const SCRIPTS: [&str; 6] = [
        include_str!("../page/elements.js"),
        include_str!("../page/pointing.js"),
        include_str!("../page/layout.js"),
        include_str!("../page/graph.js"),
        include_str!("../page/run.js"),
        include_str!("../page/main.js"),
    ];
    // Without a `<`, no program text can end the element that holds the data.
    let data = serde_json::to_string(model).expect("the model has no maps").replace('<', "\\u003c");
    // The data goes in last, so that nothing in it is taken for a placeholder.
    include_str!("../page/page.html")
        .replacen("/* style */", include_str!("../page/page.css"), 1)
        .replacen("/* script */", &SCRIPTS.map(without_module_syntax).concat(), 1)
        .replacen("/* data */", &data, 1)
}

/// The scripts are modules so that they can be checked apart. A page without a server needs them as one.
fn without_module_syntax(script: &str) -> String {
    let lines = script.lines().filter(|line| !line.starts_with("import "));
    lines.map(|line| line.strip_prefix("export ").unwrap_or(line).to_owned() + "\n").collect()
}
