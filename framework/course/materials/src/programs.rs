//! Gathers an assignment's tests: the dialect's, and the instructor's own.

use std::fs;

use anyhow::{Context, Result, bail};
use framework_judge::{
    Annotations, Assignment, Course, Exam, Question, Test, Visibility, files_under,
};
use framework_pipeline::Stage;

use crate::{embedded, generated, groups, plan};

/// A test, and its file as it is handed out.
pub struct TestFile {
    /// The test.
    pub test: Test,
    /// Its file, with the encoding and the line ends that it was written with.
    pub bytes: Vec<u8>,
}

/// `assignment` as it is marked, with the course's present points and limits, and all of
/// its tests: those of its groups in the repository, and the hidden ones.
pub fn for_grading(
    assignment: &Assignment,
    course: Option<&Course>,
) -> Result<(Assignment, Vec<Test>)> {
    let revised = plan::revised(assignment, assignment.settings.stages.clone(), course)?;
    let assignment = if course.is_some() { revised } else { assignment.clone() };
    let mut tests = assignment.tests_in_repository()?;
    tests.retain(|test| test.visibility == Visibility::Visible);
    let all = gather(&assignment, course)?.into_iter().map(|program| program.test);
    tests.extend(all.filter(|test| test.visibility == Visibility::Hidden));
    Ok((assignment, tests))
}

/// Every test of the assignment's groups, visible and hidden.
pub fn gather(assignment: &Assignment, course: Option<&Course>) -> Result<Vec<TestFile>> {
    let mut programs = Vec::new();
    if course.is_none_or(|course| course.tests.built_in) {
        let folder = format!("tests/programs/{}", assignment.settings.dialect);
        let (ir_folder, ir_groups) =
            (format!("tests/programs/{}", groups::IR_FOLDER), groups::in_ir(course)?);
        let in_ir = embedded::under(&ir_folder).filter(|(path, _)| {
            ir_groups.iter().any(|group| path.split('/').next() == Some(&group.name))
        });
        for (path, bytes) in embedded::under(&folder).chain(in_ir) {
            let (group, visibility, file) = match path.split('/').collect::<Vec<_>>()[..] {
                [group, file] => (group, Visibility::Visible, file),
                [group, "hidden", file] => (group, Visibility::Hidden, file),
                _ => continue,
            };
            programs.extend(program(assignment, group, visibility, file, bytes.to_vec())?);
        }
    }
    if let Some(course) = course {
        let own = own_programs(assignment, course)?;
        refuse_unsuitable(assignment, &own)?;
        programs.extend(own);
        if let Some(wanted) = &course.generated {
            let with_bytes = |test: Test| TestFile { bytes: test.source.text().into(), test };
            programs.extend(generated::tests(wanted, assignment)?.into_iter().map(with_bytes));
        }
    }
    programs.sort_by_cached_key(|program| program.test.full_name());
    let mut pairs = programs.windows(2).map(|pair| [0, 1].map(|side| pair[side].test.full_name()));
    if let Some([name, _]) = pairs.find(|[first, second]| first == second) {
        bail!("two tests are called {name}; rename one");
    }
    Ok(programs)
}

/// `None` for a file that is no program of the assignment's groups.
fn program(
    assignment: &Assignment,
    group: &str,
    visibility: Visibility,
    file: &str,
    bytes: Vec<u8>,
) -> Result<Option<TestFile>> {
    let is_asked = assignment.settings.groups.iter().any(|asked| asked.name == group);
    if !is_asked || !assignment.is_program(file.as_ref()) {
        return Ok(None);
    }
    let hidden = if visibility == Visibility::Hidden { "hidden/" } else { "" };
    let test = Test::new(group, visibility, &format!("tests/{group}/{hidden}{file}"), &bytes)?;
    Ok(Some(TestFile { test, bytes }))
}

fn own_programs(assignment: &Assignment, course: &Course) -> Result<Vec<TestFile>> {
    let built_in =
        [groups::of_dialect(assignment.language)?.groups, groups::in_ir(Some(course))?].concat();
    let mut known: Vec<&str> = built_in.iter().map(|group| group.name.as_str()).collect();
    known.extend(course.groups.iter().map(|group| group.name.get_ref().as_str()));
    let visible = course.tests.visible.iter().map(|name| (name, Visibility::Visible));
    let hidden = course.tests.hidden.iter().map(|name| (name, Visibility::Hidden));
    let place = |name| course.path_of(name).canonicalize().ok();
    let mut programs = Vec::new();
    for (name, visibility) in visible.chain(hidden) {
        let is_shown = || course.tests.visible.iter().any(|shown| place(shown) == place(name));
        if visibility == Visibility::Hidden && is_shown() {
            let message = "this folder is among the visible ones too".to_owned();
            return Err(course.mistake(
                name,
                message,
                "keep hidden tests in a folder of their own",
            ));
        }
        let folder = course.path_of(name);
        for path in files_under(&folder)?.iter().filter(|path| assignment.is_program(path)) {
            let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
            let whole = folder.join(path);
            let (group, file) = match parts.as_slice() {
                [group, file] if known.contains(&&**group) => (group, file),
                _ => {
                    let message = format!("{} is not in a group's folder", whole.display());
                    let hint = format!("add a `[[group]]`, or use one of {}", known.join(", "));
                    return Err(course.mistake(name, message, &hint));
                }
            };
            let bytes = fs::read(&whole).context(format!("cannot read {}", whole.display()))?;
            programs.extend(program(assignment, group, visibility, file, bytes)?);
        }
    }
    Ok(programs)
}

/// A notice for each of the course's own tests that must be refused but does not say so.
/// Its mistake may be a slip, and then the test checks nothing of what it was written for.
pub fn unannounced_refusals(assignment: &Assignment, course: &Course) -> Result<Vec<String>> {
    let is_silent =
        |test: &Test| Annotations::read(&test.source).is_ok_and(|it| it.errors.is_empty());
    let own = own_programs(assignment, course)?.into_iter().map(|program| program.test);
    let own: Vec<Test> = own.filter(is_silent).collect();
    let mut stages = assignment.settings.stages.clone();
    stages.retain(|&stage| stage <= Stage::Checker);
    let notice = |Question { stage, test, case }: &Question| {
        let error = case.as_ref().ok()?.first_error()?;
        let (name, line) = (test.full_name(), test.source.line_of(error.span.start));
        Some(format!(
            "your test {name} is one that a {stage} must refuse (line {line}: {}). If you meant \
             that, put the annotation `error {}` in a comment on that line",
            error.message, error.code
        ))
    };
    Ok(Exam::prepare(assignment, &stages, &own, 0)?.questions().iter().filter_map(notice).collect())
}

/// A test that no student could pass is the instructor's to mend, before it is handed out.
fn refuse_unsuitable(assignment: &Assignment, programs: &[TestFile]) -> Result<()> {
    let tests: Vec<Test> = programs.iter().map(|program| program.test.clone()).collect();
    for question in Exam::prepare(assignment, &assignment.settings.stages, &tests, 0)?.questions() {
        if let Err(reason) = &question.case {
            let (name, stage) = (question.test.full_name(), question.stage);
            bail!("your test {name} cannot test the {stage} stage: {reason}");
        }
    }
    Ok(())
}
