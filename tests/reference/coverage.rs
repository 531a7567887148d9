//! The programs that students see reach everything that their stage deals with.

use std::collections::BTreeSet;

use framework_compiler::Compiler;
use framework_ir::{Callee, FunctionId, Module, Operation, Terminator};
use framework_judge::Suite;
use framework_pipeline::{Artifact, Stage};
use framework_syntax::{Lexer, Tokens};

use crate::{Case, Property};

pub const PROPERTIES: [(&str, Property); 7] = [
    ("every_token", every_token),
    ("every_production", every_production),
    ("every_diagnostic_code", every_diagnostic_code),
    ("every_instruction", every_instruction),
    ("every_run_time_error", every_run_time_error),
    ("enough_visible_and_hidden_tests", enough_visible_and_hidden_tests),
    ("every_program_states_a_result", every_program_states_a_result),
];

fn visible(cases: &[Case], suite: Suite) -> impl Iterator<Item = &Case> {
    cases.iter().filter(move |case| case.group.suite == suite && !case.is_hidden)
}

pub fn none_of(
    what: &str,
    offenders: impl IntoIterator<Item = impl ToString>,
) -> Result<(), String> {
    let offenders: Vec<String> =
        offenders.into_iter().map(|offender| offender.to_string()).collect();
    if offenders.is_empty() { Ok(()) } else { Err(format!("{what}: {}", offenders.join(", "))) }
}

fn tokens_of_accepted(case: &Case) -> Option<Tokens> {
    match case.language.tokenize(&case.source).artifact {
        Some(Artifact::Tokens(tokens)) if case.annotations.errors.is_empty() => Some(tokens),
        _ => None,
    }
}

fn every_token(cases: &[Case]) -> Result<(), String> {
    let mut seen = BTreeSet::from([String::new(), Lexer::ERROR.to_owned()]);
    for tokens in visible(cases, Suite::Lexer).filter_map(tokens_of_accepted) {
        seen.extend(tokens.iter().map(|(kind, _)| kind.to_owned()));
    }
    none_of(
        "no visible lexer test has",
        cases[0].language.lexer().rules.iter().filter(|&&kind| !seen.contains(kind)),
    )
}

fn every_production(cases: &[Case]) -> Result<(), String> {
    let grammar = cases[0].language.grammar();
    let accepted = visible(cases, Suite::Parser).filter_map(tokens_of_accepted);
    let used: BTreeSet<usize> =
        accepted.flat_map(|tokens| grammar.productions_used(&tokens)).collect();
    let unused = (0..grammar.productions.len()).filter(|index| !used.contains(index));
    none_of(
        "no visible parser test uses the productions on lines",
        unused.map(|index| grammar.productions[index].line),
    )
}

fn every_diagnostic_code(cases: &[Case]) -> Result<(), String> {
    let expected = visible(cases, Suite::Checker)
        .flat_map(|case| case.annotations.errors.iter().take(1).chain(&case.annotations.warnings));
    let seen: BTreeSet<&str> = expected.map(|expected| expected.text.as_str()).collect();
    let codes = cases[0].language.info().codes.iter().map(|code| code.name);
    none_of("no visible checker test starts with", codes.filter(|code| !seen.contains(code)))
}

fn lowered(case: &Case) -> Option<Module> {
    match Compiler::new(case.language).compile(&case.source, Stage::Ir).artifact {
        Some(Artifact::Ir(module)) => Some(module),
        _ => None,
    }
}

/// Each operation with its operator and type, and each terminator.
fn instructions_of(module: &Module) -> BTreeSet<String> {
    let variant = |debug: String| {
        debug.split(|character: char| !character.is_alphanumeric()).next().unwrap().to_owned()
    };
    let mut kinds = BTreeSet::new();
    for function in &module.functions {
        for block in &function.blocks {
            kinds.insert(variant(format!("{:?}", block.terminator)));
            kinds.extend(block.instructions.iter().map(
                |instruction| match &instruction.operation {
                    Operation::Unary { to, op, value } => {
                        format!("{op:?} {:?} {:?}", function.type_of(*value), function.type_of(*to))
                    }
                    Operation::Binary { op, left, .. } => {
                        format!("{op:?} {:?}", function.type_of(*left))
                    }
                    Operation::Compare { condition, left, .. } => {
                        format!("{condition:?} {:?}", function.type_of(*left))
                    }
                    Operation::Load { to, .. } => format!("Load {:?}", function.type_of(*to)),
                    Operation::Store { value, .. } => {
                        format!("Store {:?}", function.type_of(*value))
                    }
                    Operation::Call { callee: Callee::Routine(routine), .. } => {
                        routine.name().to_owned()
                    }
                    other => variant(format!("{other:?}")),
                },
            ));
        }
    }
    kinds
}

/// The instructions that a language lowers to are those of all its programs, whatever their group.
fn every_instruction(cases: &[Case]) -> Result<(), String> {
    let all: BTreeSet<_> =
        cases.iter().filter_map(lowered).flat_map(|module| instructions_of(&module)).collect();
    let seen = visible(cases, Suite::Run)
        .filter_map(lowered)
        .flat_map(|module| instructions_of(&module))
        .collect();
    none_of("no visible run test lowers to", all.difference(&seen))
}

/// Whether a function calls itself, which none does in a language without functions.
fn is_recursive(module: &Module) -> bool {
    module.functions.iter().enumerate().any(|(index, function)| {
        let own = Callee::Function(FunctionId::new(index));
        let mut instructions = function.blocks.iter().flat_map(|block| &block.instructions);
        instructions
            .any(|it| matches!(it.operation, Operation::Call { callee, .. } if callee == own))
    })
}

fn every_run_time_error(cases: &[Case]) -> Result<(), String> {
    let mut possible = BTreeSet::from(["stack-overflow"]);
    let modules: Vec<Module> = cases.iter().filter_map(lowered).collect();
    if !modules.iter().any(is_recursive) {
        possible.clear();
    }
    for block in
        modules.iter().flat_map(|module| &module.functions).flat_map(|function| &function.blocks)
    {
        if let Terminator::Trap(fault) = block.terminator {
            possible.insert(fault.name());
        }
        for instruction in &block.instructions {
            if let Operation::Check { fault, .. } = instruction.operation {
                possible.insert(fault.name());
            }
        }
    }
    let seen = cases.iter().filter_map(|case| Some(case.annotations.fault?.kind.name())).collect();
    none_of("no program stops with", possible.difference(&seen))
}

/// A group's mark is the lower of its accepted and its refused programs' shares, so a
/// front-end group needs both, or accepting everything would earn its points.
fn enough_visible_and_hidden_tests(cases: &[Case]) -> Result<(), String> {
    let suites = [Suite::Lexer, Suite::Parser, Suite::Checker, Suite::Run];
    let thin = suites.iter().filter(|&&suite| visible(cases, suite).count() < 30);
    none_of("fewer than 30 visible tests", thin.map(|suite| format!("{suite:?}")))?;
    let groups = |keep: &dyn Fn(&Case) -> bool| -> BTreeSet<&str> {
        cases.iter().filter(|case| keep(case)).map(|case| case.group.name.as_str()).collect()
    };
    let assigned = groups(&|case| case.group.suite != Suite::Reference);
    none_of("groups without hidden tests", assigned.difference(&groups(&|case| case.is_hidden)))?;
    let can_refuse = |suite| visible(cases, suite).any(|case| !case.annotations.errors.is_empty());
    let mixed =
        groups(&|case| case.group.suite != Suite::Reference && can_refuse(case.group.suite));
    let with = |refused: bool| {
        groups(&|case| !case.is_hidden && case.annotations.errors.is_empty() != refused)
    };
    none_of("groups without a visible refused program", mixed.difference(&with(true)))?;
    none_of("groups without a visible accepted program", mixed.difference(&with(false)))
}

fn every_program_states_a_result(cases: &[Case]) -> Result<(), String> {
    let is_silent = |case: &&Case| {
        let stated = &case.annotations;
        stated.errors.is_empty()
            && match case.group.suite {
                Suite::Lexer => stated.tokens.is_empty(),
                Suite::Parser => stated.trees.is_empty(),
                Suite::Run | Suite::Ir => stated.printed.is_empty() && stated.fault.is_none(),
                Suite::Checker | Suite::Reference => false,
            }
    };
    none_of("no result is stated in", cases.iter().filter(is_silent).map(|case| case.source.name()))
}
