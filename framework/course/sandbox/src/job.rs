//! The description of one process: what to start, how much it may use, and what it may touch.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

/// How much a process and all that it starts may use together.
///
/// Memory and processes are counted on Linux only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProcessLimits {
    /// Time on a processor, which a busy machine does not use up.
    pub cpu_time: Duration,
    /// The backstop for a process that sleeps or blocks. On Linux, time in which it
    /// computes or waits for a processor is not counted.
    pub wall_time: Duration,
    /// Memory that is really touched. Reserving a large stack or heap is free.
    pub memory_bytes: u64,
    /// The most that is kept of standard output, and of standard error. More ends the job.
    pub output_bytes: u64,
    /// The size of any one file that is written. The job's folders may grow by four times that.
    pub file_bytes: u64,
    /// Processes and threads alive at once.
    pub processes: u32,
}

impl ProcessLimits {
    /// Suits one test: 10 s of CPU, 2 GiB of memory, 8 MiB of output.
    pub const TEST: ProcessLimits = ProcessLimits {
        cpu_time: Duration::from_secs(10),
        wall_time: Duration::from_secs(30),
        memory_bytes: 2 << 30,
        output_bytes: 8 << 20,
        file_bytes: 256 << 20,
        processes: 128,
    };

    /// Suits a build: 10 minutes of CPU, 8 GiB of memory.
    pub const BUILD: ProcessLimits = ProcessLimits {
        cpu_time: Duration::from_secs(600),
        wall_time: Duration::from_secs(600),
        memory_bytes: 8 << 30,
        output_bytes: 64 << 20,
        file_bytes: 1 << 30,
        processes: 2048,
    };
}

/// One process to run.
///
/// [`read`](Job::read), [`write`](Job::write) and [`execute`](Job::execute) matter only to
/// a confined sandbox, where a job may otherwise use just its own program and the
/// system's programs and libraries. Each takes a file, or a folder with all below it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Job {
    pub(crate) program: PathBuf,
    pub(crate) arguments: Vec<OsString>,
    /// `None` removes a variable.
    pub(crate) environment: Vec<(OsString, Option<OsString>)>,
    pub(crate) folder: Option<PathBuf>,
    pub(crate) input: Vec<u8>,
    pub(crate) limits: ProcessLimits,
    pub(crate) readable: Vec<PathBuf>,
    pub(crate) writable: Vec<PathBuf>,
    pub(crate) executable: Vec<PathBuf>,
    pub(crate) is_building: bool,
}

impl Job {
    /// Runs `program` with no arguments, empty input and [`ProcessLimits::TEST`].
    pub fn new(program: impl Into<PathBuf>) -> Job {
        Job {
            program: program.into(),
            arguments: Vec::new(),
            environment: Vec::new(),
            folder: None,
            input: Vec::new(),
            limits: ProcessLimits::TEST,
            readable: Vec::new(),
            writable: Vec::new(),
            executable: Vec::new(),
            is_building: false,
        }
    }

    /// Takes the program, arguments, variables and folder of `command`.
    pub fn from_command(command: &Command) -> Job {
        let variables = command.get_envs();
        Job {
            environment: variables.map(|(name, to)| (name.into(), to.map(Into::into))).collect(),
            folder: command.get_current_dir().map(Into::into),
            ..Job::new(command.get_program()).arguments(command.get_args())
        }
    }

    /// Adds an argument.
    pub fn argument(self, argument: impl Into<OsString>) -> Job {
        self.arguments([argument])
    }

    /// Adds arguments.
    pub fn arguments(mut self, arguments: impl IntoIterator<Item: Into<OsString>>) -> Job {
        self.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }

    /// Sets an environment variable.
    pub fn variable(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Job {
        self.environment.push((name.into(), Some(value.into())));
        self
    }

    /// Keeps an environment variable from being inherited.
    pub fn without_variable(mut self, name: impl Into<OsString>) -> Job {
        self.environment.push((name.into(), None));
        self
    }

    /// Sets the working folder. That alone gives no access to it.
    pub fn folder(mut self, folder: impl Into<PathBuf>) -> Job {
        self.folder = Some(folder.into());
        self
    }

    /// Sets the bytes of standard input.
    pub fn input(mut self, input: impl Into<Vec<u8>>) -> Job {
        self.input = input.into();
        self
    }

    /// Sets the limits.
    pub fn limits(mut self, limits: ProcessLimits) -> Job {
        self.limits = limits;
        self
    }

    /// Lets the job read `path`.
    pub fn read(mut self, path: impl Into<PathBuf>) -> Job {
        self.readable.push(path.into());
        self
    }

    /// Lets the job read, change and execute `path`, which must exist and be for it alone.
    pub fn write(mut self, path: impl Into<PathBuf>) -> Job {
        self.writable.push(path.into());
        self
    }

    /// Lets the job read and execute `path`.
    pub fn execute(mut self, path: impl Into<PathBuf>) -> Job {
        self.executable.push(path.into());
        self
    }

    /// Lets the job set the modes and times of files, as linkers and build tools do.
    pub fn building(mut self) -> Job {
        self.is_building = true;
        self
    }

    /// Completes a command for the program, whose variables the job's own replace.
    pub(crate) fn command(&self, mut command: Command) -> Command {
        command.args(&self.arguments);
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        if let Some(folder) = &self.folder {
            command.current_dir(folder);
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }
}
