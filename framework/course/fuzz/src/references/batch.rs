//! Runs many programs natively with one link, which costs more than all else together.
//!
//! A program's only global symbols are its `main` and its file's name. These get a number,
//! and a new `main` reads from the input which program to jump to.

use std::fmt::Write;
use std::fs;

use anyhow::{Context, Result};
use framework_native::{JUNK_VARIABLE, LinkError, Toolchain, ending_of};
use framework_pipeline::Behaviour;
use framework_sandbox::{Job, Sandbox};

const DISPATCHER: &str = "\
\t.globl program.main
program.main:
\tpushq %rax
\tcall runtime.read_i32_or_zero
\tpopq %rcx
\tmovl %eax, %eax
\tjmp *programs(,%rax,8)
\t.section .note.GNU-stack, \"\", @progbits
\t.data
programs:
";

/// What each assembly does on its input, or why it cannot be linked.
pub(super) fn run(
    toolchain: &Toolchain,
    jobs: &[(String, Vec<u8>)],
) -> Result<Vec<Result<Behaviour, String>>> {
    if jobs.is_empty() {
        return Ok(Vec::new());
    }
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    let (main, executable) = (folder.path().join("main.s"), folder.path().join("programs"));
    let mut link = toolchain.link_command(&main, &executable)?;
    let mut dispatcher = DISPATCHER.to_owned();
    for (number, (assembly, _)) in jobs.iter().enumerate() {
        let file = folder.path().join(format!("{number}.s"));
        let renamed = ["program.main", "program.source_name"]
            .iter()
            .fold(assembly.clone(), |text, name| text.replace(name, &format!("{name}.{number}")));
        fs::write(&file, renamed).context("cannot write a temporary file")?;
        writeln!(dispatcher, "\t.quad program.main.{number}")?;
        link.arg(file);
    }
    fs::write(&main, dispatcher).context("cannot write a temporary file")?;
    let linked = link.output().context("cannot run the C compiler")?;
    if !linked.status.success() {
        let [(assembly, _)] = jobs else {
            let alone: Result<Vec<_>> = jobs.chunks(1).map(|job| run(toolchain, job)).collect();
            return Ok(alone?.concat());
        };
        return match LinkError::from_complaints(assembly, &linked.stderr) {
            LinkError::Refused(complaints) => Ok(vec![Err(complaints)]),
            fault => Err(fault.into()),
        };
    }
    let start = |(number, (_, input)): (usize, &(String, Vec<u8>))| {
        let input = [format!("{number}\n").as_bytes(), input].concat();
        let job = Job::new(&executable).variable(JUNK_VARIABLE, "1").input(input);
        let finished = Sandbox::unconfined().run(&job).context("cannot run a compiled program")?;
        let ending = ending_of(finished.status, &finished.stderr);
        Ok(Ok(Behaviour { printed: finished.stdout, ending }))
    };
    jobs.iter().enumerate().map(start).collect()
}
