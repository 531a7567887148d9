//! Starts a job on Unix, feeds and drains its pipes, and stops it at its limits.
//!
//! The calling thread does it all with `poll`, so a short job costs little more than
//! its `fork`. A job that lasts is measured every [`TICK`].

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command};
use std::thread;
use std::time::{Duration, Instant};

use crate::census::Census;
use crate::system::{self, Reaped};
use crate::{Finished, Job, ProcessLimits, Termination, keeper};

const TICK: Duration = Duration::from_millis(25);

pub(crate) fn run(mut command: Command, job: &Job) -> io::Result<Finished> {
    command.process_group(0);
    system::limit(&mut command, job.limits);
    let mut child = spawn(&mut command)?;
    let leader = child.id() as i32;
    keeper::watch(leader);
    let watched = Pipes::of(&mut child, job)
        .and_then(|mut pipes| Ok((watch(leader, &mut pipes, job)?, pipes)));
    system::kill_group(leader);
    keeper::forget(leader);
    let reaped = system::reap(leader)?;
    let (stopped, mut pipes) = watched?;
    pipes.exchange()?;
    let ending = stopped.unwrap_or_else(|| explain(&reaped, &pipes, job.limits));
    let [stdout, stderr] = pipes.outputs.map(|mut output| {
        output.bytes.truncate(usize::try_from(job.limits.output_bytes).unwrap_or(usize::MAX));
        output.bytes
    });
    Ok(Finished { ending, status: reaped.status, stdout, stderr, cpu_time: reaped.cpu_time })
}

/// A program that we have just written is busy for as long as a child that another
/// thread has forked still holds it open.
fn spawn(command: &mut Command) -> io::Result<Child> {
    for _ in 0..200 {
        match command.spawn() {
            Err(error) if error.kind() == ErrorKind::ExecutableFileBusy => thread::sleep(TICK),
            result => return result,
        }
    }
    command.spawn()
}

/// Returns when the leader has exited, or with the limit that the group has passed.
fn watch(leader: i32, pipes: &mut Pipes<'_>, job: &Job) -> io::Result<Option<Termination>> {
    let limits = job.limits;
    let mut census = Census::of_group(leader, &job.writable);
    let mut last_look = Instant::now();
    let (mut cpu_time, mut idle_time) = (Duration::ZERO, Duration::ZERO);
    let mut pause = Duration::from_micros(50);
    loop {
        pipes.exchange()?;
        if pipes.overflowed() {
            return Ok(Some(Termination::TooMuchOutput));
        }
        if system::has_exited(leader)? {
            return Ok(None);
        }
        if last_look.elapsed() >= TICK {
            let usage = census.take();
            if usage.cpu_time <= cpu_time && !usage.runnable {
                // A long gap means that we were suspended, which is not the job's doing.
                idle_time += last_look.elapsed().min(4 * TICK);
            }
            (cpu_time, last_look) = (cpu_time.max(usage.cpu_time), Instant::now());
            let passed = [
                (usage.threads > limits.processes.into(), Termination::TooManyProcesses),
                (usage.memory_bytes > limits.memory_bytes, Termination::OutOfMemory),
                (usage.disk_bytes / 4 > limits.file_bytes, Termination::TooMuchOutput),
                (cpu_time > limits.cpu_time, Termination::OutOfCpuTime),
                (idle_time > limits.wall_time, Termination::OutOfWallTime),
            ];
            if let Some(&(_, ending)) = passed.iter().find(|(passed, _)| *passed) {
                return Ok(Some(ending));
            }
        }
        if pipes.outputs.iter().any(|output| output.pipe.is_some()) {
            pipes.wait();
        } else {
            // The pipes close a moment before the exit can be seen.
            thread::sleep(pause);
            pause = TICK.min(pause * 2);
        }
    }
}

/// The ending of a job that we did not stop. One that passed a limit between two looks
/// gets the same ending as if we had seen it.
fn explain(reaped: &Reaped, pipes: &Pipes<'_>, limits: ProcessLimits) -> Termination {
    let allocation_failed =
        || String::from_utf8_lossy(&pipes.outputs[1].bytes).contains("memory allocation of ");
    match reaped.status.signal() {
        _ if pipes.overflowed() => Termination::TooMuchOutput,
        _ if reaped.peak_memory_bytes > limits.memory_bytes => Termination::OutOfMemory,
        _ if reaped.cpu_time > limits.cpu_time => Termination::OutOfCpuTime,
        Some(libc::SIGXCPU) => Termination::OutOfCpuTime,
        Some(libc::SIGXFSZ) => Termination::TooMuchOutput,
        Some(libc::SIGABRT) if allocation_failed() => Termination::OutOfMemory,
        Some(signal) => Termination::Signalled(signal),
        None => Termination::Exited(reaped.status.code().unwrap_or(-1)),
    }
}

struct Pipes<'job> {
    input: Option<File>,
    unsent: &'job [u8],
    outputs: [Output; 2],
    most_bytes: u64,
}

struct Output {
    pipe: Option<File>,
    bytes: Vec<u8>,
}

impl<'job> Pipes<'job> {
    fn of(child: &mut Child, job: &'job Job) -> io::Result<Pipes<'job>> {
        fn open(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Option<File>> {
            let pipe = pipe.map(|pipe| File::from(pipe.into()));
            pipe.iter().try_for_each(system::stop_blocking)?;
            Ok(pipe)
        }
        let outputs = [open(child.stdout.take())?, open(child.stderr.take())?];
        Ok(Pipes {
            input: open(child.stdin.take())?,
            unsent: &job.input,
            outputs: outputs.map(|pipe| Output { pipe, bytes: Vec::new() }),
            most_bytes: job.limits.output_bytes,
        })
    }

    /// Moves what can be moved without waiting.
    fn exchange(&mut self) -> io::Result<()> {
        if let Some(pipe) = &mut self.input {
            match pipe.write(self.unsent) {
                Ok(sent) => self.unsent = &self.unsent[sent..],
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                // A process need not read its input.
                Err(_) => self.unsent = &[],
            }
            self.input.take_if(|_| self.unsent.is_empty());
        }
        for output in &mut self.outputs {
            let Some(pipe) = &mut output.pipe else { continue };
            let room = self.most_bytes.saturating_add(1) - output.bytes.len() as u64;
            match pipe.take(room).read_to_end(&mut output.bytes) {
                Ok(_) if output.bytes.len() as u64 > self.most_bytes => {}
                Ok(_) => output.pipe = None,
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn overflowed(&self) -> bool {
        self.outputs.iter().any(|output| output.bytes.len() as u64 > self.most_bytes)
    }

    fn wait(&self) {
        let descriptor = |pipe: &Option<File>| pipe.as_ref().map(File::as_raw_fd);
        let readers = self.outputs.each_ref().map(|output| descriptor(&output.pipe));
        system::wait_for(readers, descriptor(&self.input), TICK);
    }
}
