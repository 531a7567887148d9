//! A generated repository in a temporary folder, to edit and run `framework` in.

use std::path::PathBuf;
use std::process::Command;

use framework_judge::{Assignment, Report};

use crate::built::warm;
use crate::scratch::{Done, Scratch};

/// With a space and an accent, as students' folders have.
pub const FOLDER: &str = "my hé";

pub struct Repository {
    /// The folder around it.
    pub scratch: Scratch,
}

impl Repository {
    /// `framework new` with these options, and nothing built.
    pub fn new(options: &str) -> Repository {
        Repository::inside(Scratch::new(), options)
    }

    /// Like [`new`](Self::new), run in a folder that may hold a course.
    pub fn inside(scratch: Scratch, options: &str) -> Repository {
        let repository = Repository { scratch };
        repository.beside("new", options).exits(0);
        repository
    }

    /// Like [`new`](Self::new), with its dependencies built.
    pub fn warm(options: &str) -> Repository {
        let repository = Repository::new(options);
        warm(&repository.path(""));
        repository
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path(FOLDER).join(name)
    }

    pub fn assignment(&self) -> Assignment {
        Assignment::load(&self.path(""), framework::DIALECTS).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        self.scratch.read(&format!("{FOLDER}/{name}"))
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Repository {
        self.scratch.write(&format!("{FOLDER}/{name}"), contents);
        self
    }

    /// Replaces the first `from` in a file, which must have it.
    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) -> &Repository {
        let text = self.read(name);
        assert!(text.contains(from), "{name} no longer has {from:?}");
        self.write(name, text.replacen(from, to, 1))
    }

    /// `framework` with the words of `line`, ready to run in the repository.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.scratch.command(&line.split_whitespace().collect::<Vec<_>>());
        command.current_dir(self.path(""));
        command
    }

    pub fn run(&self, line: &str) -> Done {
        self.command(line).output().unwrap().into()
    }

    /// Runs `framework VERB REPOSITORY OPTIONS` in the folder around it.
    pub fn beside(&self, verb: &str, options: &str) -> Done {
        let words: Vec<&str> =
            [verb, FOLDER].into_iter().chain(options.split_whitespace()).collect();
        self.scratch.command(&words).output().unwrap().into()
    }

    /// The report of `framework test` with these options.
    #[track_caller]
    pub fn test(&self, options: &str) -> Report {
        let done = self.run(&format!("test --json {options}"));
        let report: Report = serde_json::from_str(&done.stdout).expect(&done.stderr);
        done.exits(i32::from(report.failed > 0));
        report
    }

    pub fn git(&self, arguments: &[&str]) -> Done {
        let output = Command::new("git").args(arguments).current_dir(self.path("")).output();
        Done::from(output.unwrap()).exits(0)
    }
}
