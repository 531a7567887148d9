//! The Simple Stack Machine (SSM): its assembler and its virtual machine.
//!
//! There is one assembly language with two [`Profile`]s. `classic` is the machine
//! of course IN2009 at City, University of London. `wide` keeps its mnemonics and
//! call protocol, and adds what larger languages need.
//!
//! ```
//! use framework_runtime::{Console, Ending};
//! use framework_ssm::{Options, Profile, assemble, run};
//! use framework_syntax::Source;
//!
//! let source = Source::new("answer.ssma", "push 6\npush 7\nmul\nsysc OUT_DEC\nhalt\n");
//! let program = assemble(&source, Profile::Classic).unwrap();
//! let (mut input, mut output) = (std::io::empty(), Vec::new());
//! let run = run(&program, &mut Console::new(&mut input, &mut output, 100), &Options::default());
//! assert_eq!((run.ending, output), (Ending::Finished, b"42".to_vec()));
//! ```

mod arithmetic;
mod assembler;
mod binary;
pub mod codes;
mod debugger;
mod machine;
mod opcode;
mod profile;
mod program;
mod system_call;

pub use assembler::assemble;
pub use binary::BinaryError;
pub use debugger::Debugger;
pub use machine::{Frame, Machine, Options, run};
pub use opcode::Opcode;
pub use profile::Profile;
pub use program::{Place, Program};
pub use system_call::SystemCall;
