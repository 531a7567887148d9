//! Writing to the user: results to standard output, everything else to standard error.
//!
//! Nothing here uses `println!`, which panics when a pipe is closed.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, fs};

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result, bail};
use framework_runtime::{Console, Ending};
use framework_syntax::{Colour, Diagnostic, Source};

use crate::Status;

/// How many diagnostics are shown for one program.
const MOST_DIAGNOSTICS: usize = 25;

/// Colour is for terminals, and never for someone who set `NO_COLOR`.
pub(crate) fn colour_of(stream: &impl IsTerminal) -> Colour {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if stream.is_terminal() && !is_refused { Colour::On } else { Colour::Off }
}

/// Whether the reader of standard output has gone, as after `| head`.
static IS_OUTPUT_CLOSED: AtomicBool = AtomicBool::new(false);

/// Writes a result as it is. If nobody reads it, the command goes on, so that its exit status
/// still says how it ended.
pub(crate) fn print(text: impl AsRef<[u8]>) -> io::Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_ref()).and_then(|()| output.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            IS_OUTPUT_CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        written => written,
    }
}

/// Whether a [`print`] has found no reader. A command without an end of its own should stop.
pub(crate) fn is_output_closed() -> bool {
    IS_OUTPUT_CLOSED.load(Ordering::Relaxed)
}

/// Writes a line to standard error. If that fails there is nobody left to tell.
pub(crate) fn say(message: impl Display) {
    let _ = writeln!(anstream::AutoStream::always(io::stderr()), "{message}");
}

/// Shows `state` in place of the last one, if someone is watching.
pub(crate) fn progress(state: impl Display) {
    if io::stderr().is_terminal() {
        let _ = write!(anstream::AutoStream::always(io::stderr()).lock(), "\r\x1b[K{state}");
    }
}

/// A terminal's last line, which is overwritten as work goes on and cleared at the end.
pub(crate) struct Progress;

impl Progress {
    pub(crate) fn show(&self, text: impl Display) {
        if io::stderr().is_terminal() {
            let _ = write!(io::stderr(), "{:<50}\r", text.to_string());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.show("");
    }
}

pub(crate) fn error(message: impl Display) {
    let style = match colour_of(&io::stderr()) {
        Colour::On => AnsiColor::BrightRed.on_default().bold(),
        Colour::Off => Style::new(),
    };
    say(format_args!("{style}error{style:#}: {message}"));
}

pub(crate) fn diagnostics(diagnostics: &[Diagnostic], source: &Source) {
    for diagnostic in diagnostics.iter().take(MOST_DIAGNOSTICS) {
        say(format_args!("{}\n", diagnostic.render(source, colour_of(&io::stderr()))));
    }
    if diagnostics.len() > MOST_DIAGNOSTICS {
        say(format_args!("and {} more", diagnostics.len() - MOST_DIAGNOSTICS));
    }
}

/// Runs `program` on this process's standard input and output, and reports how it ended.
/// A run-time error is said to be in `file`.
pub(crate) fn run_on_console(
    file: &str,
    program: impl FnOnce(&mut Console<'_>) -> Ending,
) -> Result<Status> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let is_watched = output.is_terminal();
    let console = Console::new(&mut input, &mut output, u64::MAX);
    let mut console = if is_watched { console.line_buffered() } else { console };
    let ending = program(&mut console);
    let message = match console.flush().err().unwrap_or(ending) {
        Ending::Finished | Ending::OutputClosed => return Ok(Status::Success),
        Ending::OutputFailed(reason) => bail!("cannot write the program's output: {reason}"),
        Ending::Fault(fault) => fault.report(file),
        Ending::Crashed(reason) => format!("{file}: {reason}"),
        Ending::OutOfSteps => format!("{file}: stopped at the step limit"),
        Ending::TooMuchOutput => format!("{file}: stopped at the output limit"),
    };
    say(message);
    Ok(Status::RunTimeError)
}

/// Refuses an output path that is the file being read.
pub(crate) fn refuse_to_overwrite(input: &Path, output: &Path) -> Result<()> {
    if fs::canonicalize(output)
        .is_ok_and(|output| fs::canonicalize(input).is_ok_and(|input| input == output))
    {
        bail!("{} is the input; choose another output file", output.display());
    }
    Ok(())
}

/// Writes a result to `output`, or without one to standard output.
pub(crate) fn deliver(text: impl AsRef<[u8]>, input: &Path, output: Option<&Path>) -> Result<()> {
    let Some(output) = output else { return Ok(print(text)?) };
    refuse_to_overwrite(input, output)?;
    fs::write(output, text).with_context(|| format!("cannot write {}", output.display()))
}
