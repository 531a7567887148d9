//! Damaged programs and artifacts are refused or accepted, and never cause a panic.

use framework_compiler::{Compiler, Level};
use framework_pipeline::{Artifact, ArtifactFile, Stage};
use framework_syntax::{Colour, Source};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{Case, Property};

pub const PROPERTIES: [(&str, Property); 2] =
    [("damaged_programs", damaged_programs), ("damaged_artifacts", damaged_artifacts)];

/// Where to strike, where to take a replacement from, which kind of damage, and a byte.
type Blow = (Index, Index, u8, u8);

/// Swapping whole words keeps many programs well formed, and so reaches the later stages.
fn damaged(text: &str, blows: &[Blow]) -> Vec<u8> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let mut parts: Vec<Vec<u8>> =
        text.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b)).map(<[u8]>::to_vec).collect();
    let words: Vec<usize> = (0..parts.len()).filter(|&index| is_word(&parts[index][0])).collect();
    for &(at, from, kind, byte) in blows.iter().filter(|_| !words.is_empty()) {
        let (anywhere, word) = (at.index(parts.len()), *at.get(&words));
        match kind % 8 {
            0 => parts[anywhere].clear(),
            1 => parts[anywhere].push(byte),
            2 => parts[anywhere] = from.get(&parts).clone(),
            3 => {
                parts[word] = ["0", "7", "2147483648", "4294967295", "9223372036854775808"]
                    [usize::from(byte % 5)]
                .into()
            }
            _ => parts[word] = parts[*from.get(&words)].clone(),
        }
    }
    parts.concat()
}

fn for_random_blows(
    cases: &[Case],
    count: u32,
    test: impl Fn(&Case, Index, &[Blow]),
) -> Result<(), String> {
    let count = std::env::var("PROPTEST_CASES").map_or(count, |count| count.parse().unwrap());
    let config = Config {
        cases: count,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..Config::default()
    };
    let accepted: Vec<&Case> =
        cases.iter().filter(|case| case.annotations.errors.is_empty()).collect();
    let strategy = (any::<(Index, Index)>(), prop::collection::vec(any::<Blow>(), 1..3));
    let outcome = TestRunner::new(config).run(&strategy, |((case, choice), blows)| {
        test(accepted[case.index(accepted.len())], choice, &blows);
        Ok(())
    });
    outcome.map_err(|error| error.to_string())
}

fn damaged_programs(cases: &[Case]) -> Result<(), String> {
    for_random_blows(cases, 1000, |case, _, blows| {
        let Ok(source) = Source::decode("damaged", &damaged(case.source.text(), blows)) else {
            return;
        };
        let compiler = Compiler { level: Level::O1, ..Compiler::new(case.language) };
        let outcome = compiler.compile(&source, Stage::Ir);
        for diagnostic in &outcome.diagnostics {
            let place = format!("damaged:{}", source.position(diagnostic.span.start));
            let shown = diagnostic.render(&source, Colour::Off);
            assert!(shown.contains(&place), "no {place} in {shown}");
        }
        match &outcome.artifact {
            Some(Artifact::Ir(module)) => {
                assert_eq!(
                    framework_ir::verify(module).map_err(|error| error.to_string()),
                    Ok(()),
                    "{}",
                    source.text()
                );
            }
            _ => assert!(outcome.first_error().is_some()),
        }
    })
}

fn damaged_artifacts(cases: &[Case]) -> Result<(), String> {
    for_random_blows(cases, 600, |Case { language, source, .. }, choice, blows| {
        let stage =
            *choice.get(&[Stage::Lexer, Stage::Parser, Stage::Checker, Stage::Checker, Stage::Ir]);
        let outcome = Compiler::new(*language).compile(source, stage);
        let file = ArtifactFile { dialect: "", stage, profile: Default::default(), source };
        let text = file.write(outcome.artifact.as_ref(), &outcome.diagnostics);
        let output = &text[text.rfind(",\"diagnostics\":").unwrap() + 1..];
        let text = format!("{{{}", String::from_utf8_lossy(&damaged(output, blows)));
        match language.read_artifact(stage, &text, source) {
            Ok(read) => {
                assert_eq!(read.artifact.is_none(), read.first_error().is_some());
                read.artifact.map(|artifact| artifact.display(source));
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    })
}
