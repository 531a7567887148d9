//! Works out an assignment's settings: the command line's choices, then the course's, then
//! the dialect's defaults.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use framework_judge::{Assignment, Commands, Course, Crate, Implementation, Settings};
use framework_pipeline::{Language, Stage};
use framework_ssm::Profile;
use serde::Deserialize;

use crate::{embedded, groups};

/// What is asked for. What it leaves open, the course or the defaults decide.
#[derive(Clone)]
pub struct Request<'a> {
    /// The language to be compiled.
    pub language: &'static dyn Language,
    /// The stages, or none.
    pub stages: Vec<Stage>,
    /// What students write in.
    pub implementation: Option<Implementation>,
    /// The part of the language to keep to.
    pub level: Option<String>,
    /// The stack machine of the `ssm` stage.
    pub profile: Option<Profile>,
    /// The instructor's settings.
    pub course: Option<&'a Course>,
}

/// `assignments/dialects/NAME/defaults.toml`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Defaults {
    profile: Profile,
}

/// The one of `dialects` that `course` names, if it names any.
pub fn dialect_of(
    course: &Course,
    dialects: &[&'static dyn Language],
) -> Result<Option<&'static dyn Language>> {
    let names: Vec<&str> = dialects.iter().map(|language| language.info().name).collect();
    let choose = |name| Ok(dialects[course.choose(name, "dialect", &names)?]);
    course.dialect.as_ref().map(choose).transpose()
}

impl Request<'_> {
    /// The settings of the assignment that is asked for.
    pub fn settings(&self) -> Result<Settings> {
        self.settings_after(None)
    }

    fn settings_after(&self, handed_out: Option<&Settings>) -> Result<Settings> {
        let (info, course) = (self.language.info(), self.course);
        let defaults = embedded::text(&format!("assignments/dialects/{}/defaults.toml", info.name));
        let defaults: Defaults = toml::from_str(defaults.unwrap_or_default())?;
        let built_in = groups::of_dialect(self.language)?;
        let (stages, level) = (self.stages()?, self.level(&built_in.levels)?);
        let commands = self.commands()?;
        let title = course.and_then(|course| course.title.clone());
        Ok(Settings {
            version: Settings::VERSION,
            title: title.unwrap_or_else(|| format!("A compiler for {}", info.title)),
            dialect: info.name.to_owned(),
            groups: groups::marked(built_in, course, &stages, level.as_ref(), handed_out)?,
            stages,
            level,
            profile: self.profile.or(course.and_then(|c| c.profile)).unwrap_or(defaults.profile),
            needs_course: course.is_some_and(Course::changes_tests),
            install: course.and_then(|course| course.install.clone()),
            crates: self.crates(commands.is_none())?,
            commands,
            limits: course.map(|course| course.limits).unwrap_or_default(),
        })
    }

    fn stages(&self) -> Result<Vec<Stage>> {
        let all = self.language.stages();
        let lacking = |stages: &[Stage]| {
            let stage = stages.iter().find(|stage| !all.contains(stage))?;
            Some(format!("{} has no {stage} stage", self.language.info().title))
        };
        let mut stages = self.stages.clone();
        if let Some(message) = lacking(&stages) {
            bail!(message);
        }
        if let Some(course @ Course { stages: Some(listed), .. }) = self.course
            && stages.is_empty()
        {
            stages = listed.get_ref().clone();
            let empty = stages.is_empty().then(|| "no stage is listed".to_owned());
            if let Some(message) = lacking(&stages).or(empty) {
                let names: Vec<&str> = all.iter().map(|stage| stage.name()).collect();
                return Err(course.mistake(
                    listed,
                    message,
                    &format!("it has {}", names.join(", ")),
                ));
            }
        }
        Ok(all.into_iter().filter(|stage| stages.is_empty() || stages.contains(stage)).collect())
    }

    fn level(&self, levels: &[String]) -> Result<Option<String>> {
        let title = self.language.info().title;
        match (&self.level, self.course) {
            (Some(level), _) if levels.contains(level) => Ok(Some(level.clone())),
            (Some(_), _) if levels.is_empty() => bail!("{title} has no levels"),
            (Some(level), _) => {
                bail!("{title} has no level `{level}`; it has {}", levels.join(", "))
            }
            (None, Some(course @ Course { level: Some(level), .. })) => {
                let known: Vec<&str> = levels.iter().map(String::as_str).collect();
                Ok(Some(levels[course.choose(level, "level", &known)?].clone()))
            }
            (None, _) => Ok(None),
        }
    }

    fn crates(&self, is_rust: bool) -> Result<BTreeMap<String, Crate>> {
        let Some(course) = self.course.filter(|_| is_rust) else { return Ok(BTreeMap::new()) };
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_-".contains(letter);
        let is_wrong = |name: &str| name.is_empty() || !name.chars().all(is_plain);
        if let Some(name) = course.crates.keys().find(|name| is_wrong(name.get_ref())) {
            let message = "this cannot be a crate's name".to_owned();
            return Err(course.mistake(name, message, "use letters, digits, `_` and `-`"));
        }
        Ok(course.crates.iter().map(|(name, it)| (name.get_ref().clone(), it.clone())).collect())
    }

    fn commands(&self) -> Result<Option<Commands>> {
        let script = |name: &str| vec!["sh".to_owned(), format!("src/{name}.sh")];
        let own = self.course.and_then(|course| Some((course, course.commands.as_ref()?)));
        match (self.implementation.or(self.course.and_then(|course| course.language)), own) {
            (Some(Implementation::Other), Some((_, commands))) => {
                Ok(Some(commands.get_ref().clone()))
            }
            (Some(Implementation::Other), None) => {
                Ok(Some(Commands { build: script("build"), run: script("run") }))
            }
            (_, Some((course, commands))) if self.implementation.is_none() => {
                let message = "a compiler in Rust is built by cargo".to_owned();
                Err(course.mistake(commands, message, "add `language = \"other\"` at the top"))
            }
            _ => Ok(None),
        }
    }
}

/// The settings of a handed-out `assignment` as they are today, for these `stages`. What no
/// course decides stays as it is.
pub fn revised(
    assignment: &Assignment,
    stages: Vec<Stage>,
    course: Option<&Course>,
) -> Result<Assignment> {
    let old = &assignment.settings;
    if old.needs_course && course.is_none() {
        bail!("this assignment's tests come from a course.toml; name it with `--course`");
    }
    if let Some(course @ Course { dialect: Some(name), .. }) = course
        && *name.get_ref() != old.dialect
    {
        let message = format!("the assignment is for `{}`", old.dialect);
        return Err(course.mistake(name, message, "is this the right course?"));
    }
    let request = Request {
        language: assignment.language,
        stages,
        implementation: Some(match old.commands {
            Some(_) => Implementation::Other,
            None => Implementation::Rust,
        }),
        level: old.level.clone().filter(|_| course.is_none_or(|course| course.level.is_none())),
        profile: course.and_then(|course| course.profile).or(Some(old.profile)),
        course,
    };
    let mut settings = request.settings_after(Some(old))?;
    if course.is_none_or(|course| course.commands.is_none()) {
        settings.commands = old.commands.clone();
    }
    if course.is_none() {
        for group in &mut settings.groups {
            let before = old.groups.iter().filter(|before| before.name == group.name);
            let kept: Vec<_> = before.flat_map(|before| before.points.clone()).collect();
            group.points.extend(kept);
        }
        settings = Settings { stages: settings.stages, groups: settings.groups, ..old.clone() };
    }
    Ok(Assignment { settings, ..assignment.clone() })
}
