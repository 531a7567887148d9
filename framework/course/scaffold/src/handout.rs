//! What students read: the README, a handout and hints for each stage, and pages of the book.
//!
//! "How it is marked" is written from the settings and the tests, so it cannot drift from them.

use anyhow::Result;
use framework_judge::{Assignment, Exam, Hints, Test, Visibility};
use framework_materials::embedded;
use framework_pipeline::Stage;
use framework_repository::Files;
use framework_ssm::Profile;

use crate::template;

pub(crate) fn add(assignment: &Assignment, tests: &[Test], files: &mut Files) -> Result<()> {
    let (settings, info) = (&assignment.settings, assignment.language.info());
    let is_rust = settings.commands.is_none();
    let mut stages = String::new();
    for &stage in &settings.stages {
        let editable = editable(assignment, stage, files);
        let (marking, points) = marking(assignment, stage, tests)?;
        stages += &format!("| [{stage}](handouts/{stage}.md) | {editable} | {points} |\n");
        let shared = format!("assignments/stages/{stage}.md");
        let own = format!("assignments/dialects/{}/{stage}.md", info.name);
        let preface =
            if is_rust { String::new() } else { template::fill("other/preface.md", &[])? };
        let values = [
            ("language", info.title),
            ("stage", stage.name()),
            ("editable", &editable),
            ("preface", &preface),
            ("body", &joined([shared, own])),
            ("marking", &marking),
        ];
        files.insert(format!("handouts/{stage}.md"), template::fill("handout.md", &values)?.into());
        let shared = format!("assignments/hints/{stage}.toml");
        let own = format!("assignments/dialects/{}/hints/{stage}.toml", info.name);
        files.insert(Hints::path(stage), joined([shared, own]).into());
    }
    let level =
        settings.level.as_ref().map(|level| format!(" The tests keep to its `{level}` level."));
    let values = [
        ("title", &*settings.title.replace('\n', " ")),
        ("language", info.title),
        ("course", info.course),
        ("level", &level.unwrap_or_default()),
        ("extension", info.extension),
        ("stages", &stages),
        ("stage", settings.stages[0].name()),
        ("pages", &add_pages(assignment, files)),
        (
            "layout",
            &template::fill(if is_rust { "rust/layout.md" } else { "other/layout.md" }, &[])?,
        ),
    ];
    files.insert("README.md".to_owned(), template::fill("README.md", &values)?.into());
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

/// Copies the book's pages that the stages need, and gives a list of links to them.
fn add_pages(assignment: &Assignment, files: &mut Files) -> String {
    let settings = &assignment.settings;
    let has = |stages: &[Stage]| settings.stages.iter().any(|stage| stages.contains(stage));
    let pages = [
        (&*format!("languages/{}.md", settings.dialect), true),
        ("ir.md", settings.stages.iter().any(|&stage| stage >= Stage::Ir)),
        ("ssm.md", has(&[Stage::Ssm])),
        ("x86.md", has(&[Stage::X86, Stage::Regalloc])),
        ("stages.md", settings.commands.is_some()),
        ("student.md", true),
    ];
    let mut links = String::new();
    let copied: Vec<&str> =
        pages.iter().filter(|(_, is_needed)| *is_needed).map(|&(page, _)| page).collect();
    for page in &copied {
        if let Some(text) = embedded::text(&format!("book/{page}")) {
            let title = text.lines().next().unwrap_or(page).trim_start_matches("# ");
            links += &format!("- [{title}](docs/{page})\n");
            files.insert(format!("docs/{page}"), without_dead_links(text, &copied).into());
        }
    }
    links
}

/// `page`, with each link to a page that is not among the `copied` ones turned into its text.
fn without_dead_links(page: &str, copied: &[&str]) -> String {
    let (mut text, mut rest) = (String::new(), page);
    while let Some((before, after)) = rest.split_once("](") {
        let (target, tail) = after.split_once(')').unwrap_or((after, ""));
        let file = target.trim_start_matches("../").split('#').next().unwrap_or(target);
        match before.rsplit_once('[').filter(|_| file.ends_with(".md") && !copied.contains(&file)) {
            Some((prose, label)) => text.extend([prose, label]),
            None => text.extend([before, "](", &after[..after.len() - tail.len()]]),
        }
        rest = tail;
    }
    text + rest
}

/// The section on marks, and the points that are to be had.
fn marking(assignment: &Assignment, stage: Stage, tests: &[Test]) -> Result<(String, u64)> {
    let (limits, profile) = (assignment.settings.limits, assignment.settings.profile);
    // Only the reference can tell which programs these stages use.
    let is_choosy =
        limits.bound_of(stage).is_some() || (stage, profile) == (Stage::Ssm, Profile::Classic);
    let exam = is_choosy.then(|| Exam::prepare(assignment, &[stage], tests, 0)).transpose()?;
    let tests: Vec<&Test> = match &exam {
        Some(exam) => exam.questions().iter().map(|question| &question.test).collect(),
        None => tests.iter().collect(),
    };
    let (mut groups, mut total) = (String::new(), 0);
    for group in &assignment.settings.groups {
        let [visible, hidden] = [Visibility::Visible, Visibility::Hidden].map(|visibility| {
            tests
                .iter()
                .filter(|test| test.group == group.name && test.visibility == visibility)
                .count()
        });
        if let Some(&points) = group.points.get(&stage).filter(|_| visible + hidden > 0) {
            groups += &format!("| `{}` | {visible} | {hidden} | {points} |\n", group.name);
            total += u64::from(points);
        }
    }
    let values =
        [("rule", &*rule(assignment, stage)), ("groups", &groups), ("total", &total.to_string())];
    Ok((template::fill("marking.md", &values)?, total))
}

/// When one test passes.
fn rule(assignment: &Assignment, stage: Stage) -> String {
    let (limits, profile) = (assignment.settings.limits, assignment.settings.profile);
    let behaves = "the program prints what the reference's does and ends in the same way (the line \
                   of a run-time error is not marked)";
    let bound = |what| {
        let (factor, slack) = limits.bound_of(stage).unwrap_or_default();
        let room = match framework_judge::Limits::room_percent(stage) {
            0 => String::new(),
            percent => format!(", plus {percent}% of what spilling every register would cost"),
        };
        format!(
            "with at most {factor} times the reference's {what}, plus {slack}{room}. Only programs \
             on which doing nothing misses that bound are tests, and those that are marked \
             `unbounded`, which only have to be right"
        )
    };
    let passes = match stage {
        Stage::Lexer => "your tokens have the reference's kinds, texts and positions, or you \
                         refuse the program at the same position"
            .to_owned(),
        Stage::Parser => "your tree is the reference's, spans aside, or you refuse the program \
                          at the same position"
            .to_owned(),
        Stage::Checker => "your tree has the reference's types and bindings, however they are \
                           numbered, or your first error has the same code and line. Wording and \
                           warnings are not judged"
            .to_owned(),
        Stage::Interpreter => behaves.to_owned(),
        Stage::Ir => format!("your IR is valid and {behaves}"),
        Stage::Opt => format!(
            "your IR is valid and {behaves}, {}",
            bound("executed instructions when it runs just the passes of this handout")
        ),
        Stage::Ssm => format!("on the `{profile}` machine, {behaves}"),
        Stage::X86 => format!("your assembly links and {behaves}"),
        Stage::Regalloc => {
            format!(
                "your allocation is valid and {behaves}, {}",
                bound("stack accesses and copies")
            )
        }
    };
    let running = match stage {
        Stage::Lexer | Stage::Parser | Stage::Checker => String::new(),
        Stage::Interpreter => {
            format!(" It has {} s more to run the program.", limits.program_seconds)
        }
        Stage::Ir | Stage::Opt | Stage::Ssm => format!(
            " A program counts as endless after {} times the reference's steps, plus {}.",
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
