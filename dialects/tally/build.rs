//! Turns `src/lexer.l` and `src/parser.y` into Rust.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    framework_grammar::build()
}
