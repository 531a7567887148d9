//! Test programs: the groups that they come in, and what their comments say of them.

mod annotations;
mod groups;

pub use annotations::{Annotations, Expected};
pub use groups::{Group, Groups, Suite};
