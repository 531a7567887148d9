//! What students read: the README, and a handout and hints for each stage.
//!
//! "How it is marked" is written from the settings and the tests, so it cannot drift from them.

use anyhow::Result;
use framework_judge::{Assignment, Exam, Hints, Test, Visibility};
use framework_materials::embedded;
use framework_pipeline::Stage;
use framework_repository::Files;
use framework_ssm::Profile;
use minijinja::{Value, context};

use crate::{pages, template};

pub(crate) fn add(assignment: &Assignment, tests: &[Test], files: &mut Files) -> Result<()> {
    let (settings, info) = (&assignment.settings, assignment.language.info());
    let (language, is_rust) = (info.title, settings.commands.is_none());
    let mut stages = Vec::new();
    for &stage in &settings.stages {
        let editable = editable(assignment, stage, files);
        let (groups, total) = marked_groups(assignment, stage, tests)?;
        stages.push(context! { name => stage.name(), editable, points => total });
        let shared = format!("assignments/stages/{stage}.md");
        let own = format!("assignments/dialects/{}/{stage}.md", info.name);
        let values = context! {
            language, is_rust, editable, groups, total,
            stage => stage.name(),
            body => joined([shared, own]),
            rule => rule(assignment, stage),
        };
        files.insert(format!("handouts/{stage}.md"), template::fill("handout.md", values)?.into());
        let shared = format!("assignments/hints/{stage}.toml");
        let own = format!("assignments/dialects/{}/hints/{stage}.toml", info.name);
        files.insert(Hints::path(stage), joined([shared, own]).into());
    }
    let mut pages = Vec::new();
    for pages::Page { path, title, text } in pages::needed_by(settings) {
        pages.push(context! { path, title });
        files.insert(path, text.into());
    }
    let values = context! {
        language, is_rust, stages, pages,
        title => settings.title.replace('\n', " "),
        course => info.course,
        level => settings.level,
        extension => info.extension,
    };
    files.insert("README.md".to_owned(), template::fill("README.md", values)?.into());
    Ok(())
}

/// Those of the files that exist, each followed by a blank line.
fn joined(paths: [String; 2]) -> String {
    let texts = paths.iter().filter_map(|path| embedded::text(path));
    texts.map(|text| format!("{}\n\n", text.trim_end())).collect()
}

/// The stage's paths that the repository has.
fn editable(assignment: &Assignment, stage: Stage, files: &Files) -> String {
    let shown =
        assignment.editable_paths(stage).iter().filter_map(|path| match path.contains('.') {
            true => files.contains_key(*path).then(|| format!("`{path}`")),
            false => Some(format!("`{path}/`")),
        });
    shown.collect::<Vec<_>>().join(" and ")
}

/// The rows of the table of marks, and the points that are to be had.
fn marked_groups(
    assignment: &Assignment,
    stage: Stage,
    tests: &[Test],
) -> Result<(Vec<Value>, u64)> {
    // Only the reference can tell which programs fit the classic machine.
    let is_choosy = (stage, assignment.settings.profile) == (Stage::Ssm, Profile::Classic);
    let exam = is_choosy.then(|| Exam::prepare(assignment, &[stage], tests, 0)).transpose()?;
    let tests: Vec<&Test> = match &exam {
        Some(exam) => exam.questions().iter().map(|question| &question.test).collect(),
        None => tests.iter().collect(),
    };
    let (mut groups, mut total) = (Vec::new(), 0);
    for group in &assignment.settings.groups {
        let [visible, hidden] = [Visibility::Visible, Visibility::Hidden].map(|visibility| {
            tests
                .iter()
                .filter(|test| test.group == group.name && test.visibility == visibility)
                .count()
        });
        if let Some(&points) = group.points.get(&stage).filter(|_| visible + hidden > 0) {
            groups.push(context! { name => group.name, visible, hidden, points });
            total += u64::from(points);
        }
    }
    Ok((groups, total))
}

/// When one test passes.
fn rule(assignment: &Assignment, stage: Stage) -> String {
    let (limits, profile) = (assignment.settings.limits, assignment.settings.profile);
    let behaves = "the compiled program behaves as it does with the reference compiler. It must print \
                   the same, and it must finish or stop with the same kind of run-time error. The \
                   line of a run-time error is not marked";
    let bound = |what| {
        let (factor, slack) = limits.bound_of(stage).unwrap_or_default();
        let room = match framework_judge::Limits::room_percent(stage) {
            0 => String::new(),
            percent => format!(", plus {percent}% of what spilling every register would cost"),
        };
        format!(
            "The number of {what} also has a bound: {factor} times the number with the model \
             answer of this handout, plus {slack}{room}. A test has this bound only if doing nothing \
             would miss it, and if it lacks the annotation `unbounded`. On the other tests, your \
             code only has to behave correctly"
        )
    };
    let refused = "If the program is wrong, you must refuse it at the same position";
    let passes = match stage {
        Stage::Lexer => format!(
            "your tokens have the same kinds, texts and positions as the reference compiler's. {refused}"
        ),
        Stage::Parser => format!(
            "your tree is the same as the reference compiler's, apart from source positions. {refused}"
        ),
        Stage::Checker => "your tree has the same types as the reference compiler's, and its names \
                           refer to the same declarations. If the program is wrong, you must report \
                           the code of its mistake, on any line of the statement or declaration \
                           that holds the mistake. Messages and warnings are not marked"
            .to_owned(),
        Stage::Interpreter => behaves.replace("compiled program", "interpreted program"),
        Stage::Ir => format!("your IR is valid and {behaves}"),
        Stage::Opt => format!("your IR is valid and {behaves}.\n\n{}", bound("executed instructions")),
        Stage::Ssm => format!("on the `{profile}` machine, {behaves}"),
        Stage::X86 => format!("your assembly links and {behaves}"),
        Stage::Regalloc => {
            format!("your allocation is valid and {behaves}.\n\n{}", bound("stack accesses and copies"))
        }
    };
    let running = match stage {
        Stage::Lexer | Stage::Parser | Stage::Checker => String::new(),
        Stage::Interpreter => {
            format!(" It has {} s more to run the program.", limits.program_seconds)
        }
        Stage::Ir | Stage::Opt | Stage::Ssm => format!(
            " A program counts as endless after {} times as many steps as with the reference compiler, plus {}.",
            limits.step_factor, limits.extra_steps
        ),
        Stage::X86 | Stage::Regalloc => {
            format!(" The executable has {} s.", limits.program_seconds)
        }
    };
    format!(
        "A test passes if {passes}.\n\nYour compiler has {} s of CPU time and {} MB for each test.{running}",
        limits.compiler_seconds, limits.memory_megabytes
    )
}
