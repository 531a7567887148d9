//! Works out an assignment's groups of tests, and what each is worth in each stage.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use framework_judge::{Course, Group, GroupsFile, MarkedGroup, Settings, Test};
use framework_pipeline::{Language, Stage};

use crate::{embedded, generated};

/// The folder under `tests/programs` whose programs are in IR and serve every dialect.
pub(crate) const IR_FOLDER: &str = "ir";

pub(crate) fn of_dialect(language: &dyn Language) -> Result<GroupsFile> {
    read(language.info().name)
}

/// The groups in IR, but for those whose names the course uses for groups of its own.
pub(crate) fn in_ir(course: Option<&Course>) -> Result<Vec<Group>> {
    let is_free = |course: &Course, group: &Group| {
        course.tests.built_in && course.groups.iter().all(|own| *own.name.get_ref() != group.name)
    };
    let mut groups = read(IR_FOLDER)?.groups;
    groups.retain(|group| course.is_none_or(|course| is_free(course, group)));
    Ok(groups)
}

fn read(folder: &str) -> Result<GroupsFile> {
    let path = format!("tests/programs/{folder}/groups.toml");
    GroupsFile::parse(embedded::required(&path)?).context(path)
}

/// The groups of an assignment for `stages`. A stage that was `handed_out` without a group in
/// IR does not get it later, since students were told what their marks depend on.
pub(crate) fn marked(
    GroupsFile { levels, groups: of_dialect }: GroupsFile,
    course: Option<&Course>,
    stages: &[Stage],
    level: Option<&String>,
    handed_out: Option<&Settings>,
) -> Result<Vec<MarkedGroup>> {
    let in_ir = in_ir(course)?;
    let mut groups = [&of_dialect[..], &in_ir].concat();
    let built_in = groups.len();
    if let Some(course) = course {
        add_own_groups(course, &mut groups)?;
        check_points(course, &groups)?;
    }
    let mut points: BTreeMap<&str, BTreeMap<Stage, u32>> = BTreeMap::new();
    for &stage in stages {
        let was_told = |group: &&Group| match handed_out.filter(|it| it.stages.contains(&stage)) {
            Some(old) => {
                old.groups.iter().any(|it| it.name == group.name && it.points.contains_key(&stage))
            }
            None => true,
        };
        let in_ir = worth(in_ir.iter().filter(was_told), stage);
        let mut of_dialect = worth(&of_dialect, stage);
        make_room(&mut of_dialect, in_ir.iter().map(|(_, points)| points).sum());
        for (name, usual) in [of_dialect, in_ir, worth(&groups[built_in..], stage)].concat() {
            let chosen = course.and_then(|course| course.points.get(&stage)?.get(name).copied());
            points.entry(name).or_default().insert(stage, chosen.unwrap_or(usual));
        }
    }
    let rank = |level: Option<&String>| levels.iter().position(|known| Some(known) == level);
    let asked =
        groups.iter().filter(|it| level.is_none() || rank(it.level.as_ref()) <= rank(level));
    let marked = asked.filter_map(|Group { name, hint, .. }| {
        Some(MarkedGroup {
            name: name.clone(),
            hint: hint.clone(),
            points: points.remove(&**name)?,
        })
    });
    let wanted = course.and_then(|course| course.generated.as_ref());
    Ok(marked.chain(wanted.into_iter().flat_map(|it| generated::groups(it, stages))).collect())
}

/// The name and the points of each of `groups` that serves `stage`.
fn worth<'a>(groups: impl IntoIterator<Item = &'a Group>, stage: Stage) -> Vec<(&'a str, u32)> {
    let serving = groups.into_iter().filter(|group| group.serves(stage));
    serving.map(|group| (group.name.as_str(), group.points)).collect()
}

/// Scales the points of `groups` down, so that their sum is `taken` less. A stage is then
/// worth as much with the groups in IR as without.
fn make_room(groups: &mut [(&str, u32)], taken: u32) {
    let total: u32 = groups.iter().map(|(_, points)| points).sum();
    let left = total.saturating_sub(taken);
    // Rounding the running sum, and not each share, keeps the sum exact.
    let scaled = |sum: u32| (sum * left + total / 2).checked_div(total).unwrap_or(0);
    let mut sum = 0;
    for (_, points) in groups {
        let before = sum;
        sum += *points;
        *points = scaled(sum) - scaled(before);
    }
}

fn add_own_groups(course: &Course, groups: &mut Vec<Group>) -> Result<()> {
    for own in &course.groups {
        let name = own.name.get_ref().clone();
        let is_plain = name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter));
        if name.is_empty() || !is_plain {
            let message = "this cannot be a group's name".to_owned();
            return Err(course.mistake(&own.name, message, "use letters, digits, `_` and `-`"));
        }
        if name == Test::OWN_GROUP
            || generated::is_group(&name)
            || groups.iter().any(|group| group.name == name)
        {
            let message = format!("there is a group `{name}` already");
            let hint = "choose another name; adding tests to a group needs no `[[group]]`";
            return Err(course.mistake(&own.name, message, hint));
        }
        let (suite, points, hint) = (own.suite, own.points, own.hint.clone());
        groups.push(Group { name, suite, points, hint, stages: None, level: None });
    }
    Ok(())
}

fn check_points(course: &Course, groups: &[Group]) -> Result<()> {
    for (&stage, points) in &course.points {
        let served = groups.iter().filter(|group| group.serves(stage));
        let known: Vec<&str> = served.map(|group| group.name.as_str()).collect();
        for name in points.keys() {
            course.choose(name, &format!("{stage} group"), &known)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn making_room_keeps_the_total() {
        let scaled = |points: [u32; 3], taken| {
            let mut groups = points.map(|points| ("", points));
            make_room(&mut groups, taken);
            groups.map(|(_, points)| points)
        };
        assert_eq!(scaled([50, 30, 20], 0), [50, 30, 20]);
        assert_eq!(scaled([50, 30, 20], 40), [30, 18, 12]);
        assert_eq!(scaled([15, 15, 70], 33).iter().sum::<u32>(), 67);
    }
}
