//! What grading finds, in the form in which `results.json` keeps it.
//!
//! Every report is made from [`Results`] alone, so a merged run and a whole run give the
//! same files. Nothing here depends on the time, the machine or the order of work.

use framework_judge::{GroupMarks, Report};
use framework_pipeline::Stage;
use serde::{Deserialize, Serialize};

/// The results of a class, or of a shard of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub(crate) version: u32,
    pub(crate) scheme: Scheme,
    /// The names of the whole class, of which a shard has only some records.
    pub(crate) class: Vec<String>,
    /// What the sandbox could not prevent.
    pub(crate) warnings: Vec<String>,
    pub(crate) students: Vec<StudentResult>,
}

impl Results {
    pub(crate) const VERSION: u32 = 1;

    /// How many submissions it covers.
    pub fn count(&self) -> usize {
        self.students.len()
    }

    /// Each student who has no mark through a fault of the grader, with the fault.
    pub fn faults(&self) -> impl Iterator<Item = (&str, &str)> {
        self.students.iter().filter_map(|record| match &record.outcome {
            Assessment::Fault { reason } => Some((&record.student.name[..], &reason[..])),
            _ => None,
        })
    }

    /// Each student whose submission could not be taken, with the reason.
    pub fn refusals(&self) -> impl Iterator<Item = (&str, &str)> {
        self.students.iter().filter_map(|record| match &record.outcome {
            Assessment::Refused { reason } => Some((&record.student.name[..], &reason[..])),
            _ => None,
        })
    }
}

/// What there is to be earned.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Scheme {
    pub title: String,
    /// A digest of the settings, the tests and the code that students are given.
    pub fingerprint: String,
    pub max_score: u64,
    pub hidden_tests: usize,
    pub groups: Vec<Worth>,
}

impl Scheme {
    pub fn stages(&self) -> impl Iterator<Item = &[Worth]> {
        self.groups.chunk_by(|left, right| left.stage == right.stage)
    }
}

/// One group of tests at one stage.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Worth {
    pub stage: Stage,
    pub group: String,
    pub max_score: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Student {
    /// No other student of the class has it.
    pub name: String,
    pub account: Option<Account>,
    /// As Canvas says. It costs no marks here.
    pub late: bool,
}

impl Student {
    pub fn named(name: &str) -> Student {
        Student { name: name.to_owned(), account: None, late: false }
    }

    pub fn is_same_account(&self, other: &Student) -> bool {
        self.account.is_some() && self.account == other.account && self.name == other.name
    }

    pub fn id_on(&self, platform: Platform) -> Option<&str> {
        self.account.as_ref().filter(|it| it.platform == platform).map(|it| &it.id[..])
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Account {
    pub platform: Platform,
    pub id: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Platform {
    Canvas,
    CanvasAnonymous,
    Moodle,
}

/// One student's result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct StudentResult {
    pub student: Student,
    /// Absent after a fault of the grader.
    pub score: Option<f64>,
    /// The files that were taken.
    pub files: Vec<String>,
    /// What was guessed or filled in.
    pub notes: Vec<String>,
    #[serde(flatten)]
    pub outcome: Assessment,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "lowercase")]
pub(crate) enum Assessment {
    Graded {
        report: Report,
    },
    /// The submission is unsafe, damaged or empty, and earns nothing.
    Refused {
        reason: String,
    },
    /// The grader failed, so there is no mark.
    Fault {
        reason: String,
    },
}

impl StudentResult {
    pub fn new(
        student: &Student,
        files: Vec<String>,
        notes: Vec<String>,
        outcome: Assessment,
    ) -> Self {
        let score = match &outcome {
            Assessment::Graded { report } => Some(report.score),
            Assessment::Refused { .. } => Some(0.0),
            Assessment::Fault { .. } => None,
        };
        StudentResult { student: student.clone(), score, files, notes, outcome }
    }

    pub fn report(&self) -> Option<&Report> {
        match &self.outcome {
            Assessment::Graded { report } => Some(report),
            _ => None,
        }
    }

    pub fn status(&self) -> &'static str {
        match self.outcome {
            Assessment::Graded { .. } => "graded",
            Assessment::Refused { .. } => "refused",
            Assessment::Fault { .. } => "fault",
        }
    }

    /// Why it was not graded.
    pub fn reason(&self) -> Option<&str> {
        match &self.outcome {
            Assessment::Graded { .. } => None,
            Assessment::Refused { reason } | Assessment::Fault { reason } => Some(reason),
        }
    }

    pub fn unbuilt_stages(&self) -> impl Iterator<Item = Stage> {
        let stages = self.report().into_iter().flat_map(|report| &report.stages);
        stages.filter(|stage| stage.build_error.is_some()).map(|stage| stage.stage)
    }

    pub fn marks_in(&self, worth: &Worth) -> Option<&GroupMarks> {
        let stage = self.report()?.stages.iter().find(|marks| marks.stage == worth.stage)?;
        stage.groups.iter().find(|marks| marks.name == worth.group)
    }

    /// The marks earned in some groups, or `None` after a fault.
    pub fn score_in(&self, groups: &[Worth]) -> Option<f64> {
        let scores = groups.iter().filter_map(|worth| self.marks_in(worth)).map(|it| it.score);
        self.score.map(|_| to_hundredths(scores.fold(0.0, |sum, score| sum + score)))
    }
}

pub(crate) fn to_hundredths(marks: f64) -> f64 {
    (marks * 100.0).round() / 100.0
}
