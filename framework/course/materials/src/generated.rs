//! The hidden tests that a course's `[generated]` table asks for.
//!
//! Each test's seed is a hash of the secret, its group and its number. So a test that gets
//! out says nothing of the others, and asking for more tests keeps the earlier ones.

use anyhow::{Context, Result, anyhow};
use framework_cases::Cases;
use framework_compiler::Compiler;
use framework_judge::{Assignment, GeneratedTests, MarkedGroup, Test, Visibility, digest};
use framework_pipeline::Stage;
use framework_ssm::Profile;

/// Each group, and the stages that it tests. `opt` and `regalloc` have none: they are marked
/// against the reference's code, and on a program that reads no input, that may be better by
/// any factor than a good solution's.
const GROUPS: [(&str, &[Stage]); 4] = [
    ("generated_lexer", &[Stage::Lexer]),
    ("generated_parser", &[Stage::Parser]),
    ("generated_checker", &[Stage::Checker]),
    ("generated_run", &[Stage::Ir, Stage::Interpreter, Stage::Ssm, Stage::X86]),
];

pub(crate) fn is_group(name: &str) -> bool {
    GROUPS.iter().any(|group| group.0 == name)
}

/// The groups for an assignment with `stages`.
pub(crate) fn groups(wanted: &GeneratedTests, stages: &[Stage]) -> Vec<MarkedGroup> {
    let groups = GROUPS.iter().map(|&(name, served)| {
        let served = served.iter().filter(|stage| stages.contains(stage));
        MarkedGroup {
            name: name.to_owned(),
            hint: "`framework fuzz` tries programs like this one".to_owned(),
            points: served.map(|&stage| (stage, wanted.points)).collect(),
        }
    });
    groups.filter(|group| !group.points.is_empty()).collect()
}

/// The tests of those groups.
pub(crate) fn tests(wanted: &GeneratedTests, assignment: &Assignment) -> Result<Vec<Test>> {
    let settings = &assignment.settings;
    let profile =
        if settings.stages.contains(&Stage::Ssm) { settings.profile } else { Profile::Wide };
    let compiler = Compiler { profile, ..assignment.reference() };
    let mut tests = Vec::new();
    for (group, served) in GROUPS {
        if !served.iter().any(|stage| settings.stages.contains(stage)) {
            continue;
        }
        let cases = Cases::new(compiler, served[0], settings.level.as_deref());
        let cases = cases.map_err(|reason| anyhow!(reason))?;
        for number in 1..=u64::from(wanted.count) {
            let hash = digest(format!("{group} {number} {}", wanted.seed).as_bytes());
            // The last bit makes every second front-end test one to refuse.
            let seed = u64::from_str_radix(&hash[..16], 16)? & !1 | (number + 1) & 1;
            let text = cases.case(seed, 2 + (number / 2 % 5) as usize);
            let text = text.with_context(|| format!("cannot generate test {number} of {group}"))?;
            let extension = assignment.language.info().extension;
            let path = format!("tests/{group}/hidden/{number:03}.{extension}");
            tests.push(Test::new(group, Visibility::Hidden, &path, text.as_bytes())?);
        }
    }
    Ok(tests)
}
