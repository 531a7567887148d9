//! Tests that are files of IR in `passes/`, with a line `---` between the cases.
//!
//! `; run: PASS ...` names the passes, or `all`. `; leaves: N TEXT` says how many lines of
//! the result hold the text, and `; steps: N` how many it may execute. Every case must also
//! behave as before, given the input `3 4 5 6.5 x`.

use std::path::Path;

use framework_compiler::optimiser::{self, PASSES, Pass};
use framework_ir::{parse_verified, verify};
use framework_syntax::Source;

use super::{STEPS, run};

#[test]
fn each_pass_leaves_what_its_file_says() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compiler/optimiser/passes");
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let texts: Vec<String> = files.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let cases = texts.iter().flat_map(|text| text.split("\n---\n"));
    let failures: Vec<String> = cases.filter_map(|case| check(case).err()).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    for pass in PASSES {
        let is_tested = |text: &String| comments(text, "run").any(|run| run.contains(pass.name));
        assert!(texts.iter().any(is_tested), "no file tests {}", pass.name);
    }
}

fn comments<'a>(case: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    case.lines()
        .filter_map(move |line| line.strip_prefix("; ")?.strip_prefix(key)?.strip_prefix(": "))
}

fn check(case: &str) -> Result<(), String> {
    let source = Source::new("", format!("ir 1\n{case}"));
    let mut module = parse_verified(&source).map_err(|error| format!("{case}\n{error:?}"))?;
    let expected = run(&module, STEPS).0;
    for name in comments(case, "run").flat_map(str::split_whitespace) {
        match name {
            "all" => optimiser::optimise(&mut module),
            _ => optimiser::run_only(&mut module, &[Pass::named(name).expect(name)]),
        };
        verify(&module).map_err(|error| format!("{case}\nafter {name}: {error}"))?;
    }
    let (listing, (behaviour, steps)) = (module.listing().into_text(), run(&module, STEPS));
    let require = |holds, what: String| {
        if holds { Ok(()) } else { Err(format!("{case}\n{what}:\n{listing}")) }
    };
    require(behaviour == expected, format!("{expected:?} became {behaviour:?}"))?;
    for (count, text) in comments(case, "leaves").map(|rule| rule.split_once(' ').unwrap()) {
        let found = listing.lines().filter(|line| line.contains(text)).count();
        require(found.to_string() == count, format!("{found} lines hold `{text}`"))?;
    }
    let limit = comments(case, "steps").next().map_or(STEPS, |limit| limit.parse().unwrap());
    require(steps <= limit, format!("it took {steps} steps"))
}
