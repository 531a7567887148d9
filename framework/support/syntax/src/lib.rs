//! What every front end is made of: source files, spans, diagnostics, tokens,
//! trees and scopes, and the lexers and parsers that `.l` and `.y` files become.

mod characters;
pub mod codes;
mod decode;
mod dependencies;
mod diagnostic;
#[doc(hidden)]
pub mod generated;
mod grammar;
mod index;
mod lexer;
mod listing;
mod parser;
mod render;
mod scopes;
mod source;
mod span;
mod token;
mod tree;
mod types;

pub use decode::{DecodeError, MAX_SOURCE_BYTES};
pub use dependencies::DependencyOrder;
pub use diagnostic::{Code, Diagnostic, Diagnostics, Note, Severity, closest, count, either};
pub use grammar::{Grammar, MAX_NESTING, Production, Symbol, Terminal};
pub use lexer::{Automaton, Lexer, Matcher};
pub use listing::Listing;
pub use parser::{Parser, Stuck};
pub use render::Colour;
pub use scopes::Scopes;
pub use source::{Encoding, Position, Source};
pub use span::Span;
pub use token::{Lexeme, Name, Token, Tokens};
pub use tree::{Ast, Binding, Node, Tree};
pub use types::{Shape, TypeId, TypeNames, TypeTable};
