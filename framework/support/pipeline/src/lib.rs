//! A compiler as a chain of stages, each of whose results can be printed,
//! written to a file and read back.

mod artifact;
mod dialect;
pub mod driver;
mod file;
mod language;
mod request;
mod stack;
mod stage;
mod stored;

pub use artifact::{AnyTree, Artifact, Behaviour, Outcome};
pub use dialect::{Dialect, DialectInfo, Interpreter};
pub use file::{ARTIFACT_VERSION, ArtifactFile, ReadError};
pub use language::Language;
pub use request::{ProgramGenerator, ProgramRequest, Purpose};
pub use stack::{DEEP_STACK_BYTES, with_deep_stack};
pub use stage::Stage;
