//! What every front end is made of: source files, spans, diagnostics, tokens,
//! trees and scopes.

#[cfg(feature = "files")]
mod decode;
mod diagnostic;
mod index;
mod listing;
#[cfg(feature = "files")]
mod render;
mod source;
mod span;

#[cfg(feature = "files")]
pub use decode::{DecodeError, MAX_SOURCE_BYTES};
pub use diagnostic::{Code, Diagnostic, Diagnostics, Note, Severity, closest};
pub use listing::Listing;
#[cfg(feature = "files")]
pub use render::Colour;
pub use source::{Encoding, Position, Source};
pub use span::Span;
