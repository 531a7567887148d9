//! Runs files of wide assembly, each for at most so many steps, and with the input in the
//! `.in` file beside it if there is one: `run_assembly STEPS FILE...`
//!
//! `scripts/check-memory` runs this under valgrind. The `framework` command would not do,
//! since valgrind cannot see where the blocks of its allocator end.

use std::error::Error;
use std::path::Path;
use std::{env, fs, io};

use framework_runtime::Console;
use framework_ssm::{Options, Profile, assemble, run};
use framework_syntax::{Colour, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [steps, files @ ..] = &arguments[..] else {
        return Err("usage: run_assembly STEPS FILE...".into());
    };
    let options = Options { steps: steps.parse()?, ..Options::default() };
    let mut total = 0;
    for file in files {
        let source = Source::new(file, fs::read_to_string(file)?);
        let program =
            assemble(&source, Profile::Wide).map_err(|error| error.render(&source, Colour::Off))?;
        let input = fs::read(Path::new(file).with_extension("in")).unwrap_or_default();
        let (mut input, mut output) = (input.as_slice(), io::sink());
        total +=
            run(&program, &mut Console::new(&mut input, &mut output, u64::MAX), &options).steps;
    }
    println!("{} programs ran {total} steps", files.len());
    Ok(())
}
