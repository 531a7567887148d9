//! Any text is refused as IR or read. What verifies reads back equal, and runs without a panic.

#![no_main]

use std::io;

use framework_runtime::Console;
use framework_syntax::{Colour, Source};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let source = Source::new("fuzzed", text);
    match framework_ir::parse_verified(&source) {
        Err(error) => _ = error.render(&source, Colour::Off),
        Ok(module) => {
            let again = framework_ir::parse(&Source::new("printed", module.to_string()));
            assert_eq!(again.as_ref(), Ok(&module));
            framework_ir::interpret(
                &module,
                &mut Console::new(&mut io::empty(), &mut io::sink(), 1000),
                1000,
            );
        }
    }
});
