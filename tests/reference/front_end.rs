//! Diagnostics, tokens and trees are as annotated, and every artifact reads back equal.

use framework_compiler::Compiler;
use framework_judge::{Expected, Suite};
use framework_pipeline::{Artifact, ArtifactFile, Outcome, Stage};
use framework_syntax::Colour;

use crate::{Case, same};

pub fn last_stage(case: &Case) -> Stage {
    match case.group.suite {
        Suite::Lexer => Stage::Lexer,
        Suite::Parser => Stage::Parser,
        Suite::Checker | Suite::Run | Suite::Reference => Stage::Checker,
        Suite::Ir => Stage::Ir,
    }
}

pub fn check(case: &Case) -> Result<(), String> {
    let (compiler, stage) = (Compiler::new(case.language), last_stage(case));
    let Case { source, annotations, .. } = case;
    let outcome = compiler.compile(source, stage);
    let said = |errors: bool| -> Vec<Expected> {
        let matching =
            outcome.diagnostics.iter().filter(|diagnostic| diagnostic.is_error() == errors);
        matching
            .map(|found| Expected {
                line: source.line_of(found.span.start),
                text: found.code.clone(),
            })
            .collect()
    };
    let shown: String =
        outcome.diagnostics.iter().map(|found| found.render(source, Colour::Off) + "\n").collect();
    same(&format!("{shown}errors"), &annotations.errors, &said(true))?;
    same(&format!("{shown}warnings"), &annotations.warnings, &said(false))?;
    if outcome.diagnostics.iter().any(|diagnostic| diagnostic.hint.is_none()) {
        return Err(format!("{shown}a diagnostic has no hint"));
    }
    if case.group.suite != Suite::Reference {
        let reaches_its_stage =
            compiler.input_of(source, stage).is_none_or(|input| input.artifact.is_some());
        if !reaches_its_stage || (case.group.suite == Suite::Run && outcome.artifact.is_none()) {
            return Err(format!("{shown}it is refused before the stage that its group tests"));
        }
    }
    check_tokens(case)?;
    check_trees(case, &outcome)?;
    reads_back(case, stage, &outcome)
}

fn check_tokens(case: &Case) -> Result<(), String> {
    let Case { source, annotations, .. } = case;
    let Some(Artifact::Tokens(tokens)) = case.language.tokenize(source).artifact else {
        return same("token annotations in a refused text", annotations.tokens.len(), 0);
    };
    annotations.tokens.iter().try_for_each(|Expected { line, text }| {
        let on_line = tokens.iter().filter(|(_, span)| source.line_of(span.start) == *line);
        same(
            &format!("tokens on line {line}"),
            text.split_whitespace().collect(),
            on_line.map(|(kind, _)| kind).collect::<Vec<_>>(),
        )
    })
}

fn check_trees(case: &Case, outcome: &Outcome) -> Result<(), String> {
    let tree = match &outcome.artifact {
        Some(Artifact::Tree(tree)) => tree.view().to_string(),
        _ => String::new(),
    };
    match case.annotations.trees.iter().find(|piece| !tree.contains(piece.as_str())) {
        Some(piece) => Err(format!("the tree lacks {piece}\nit is {tree}")),
        None => Ok(()),
    }
}

pub fn reads_back(case: &Case, stage: Stage, outcome: &Outcome) -> Result<(), String> {
    let file = ArtifactFile {
        dialect: case.language.info().name,
        stage,
        profile: Default::default(),
        source: &case.source,
    };
    let write = |outcome: &Outcome| file.write(outcome.artifact.as_ref(), &outcome.diagnostics);
    let show = |outcome: &Outcome| {
        outcome.artifact.as_ref().map(|artifact| artifact.display(&case.source))
    };
    let read = case
        .language
        .read_artifact(stage, &write(outcome), &case.source)
        .map_err(|error| format!("{stage}: {error}"))?;
    same(
        &format!("the {stage} artifact read back"),
        (show(outcome), write(outcome)),
        (show(&read), write(&read)),
    )
}
