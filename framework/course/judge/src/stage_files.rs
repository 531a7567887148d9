//! Where each stage's source is, in a student's repository and in the reference's crates alike.

use framework_pipeline::Stage;

/// The files and folders that a stage written in Rust may have.
pub fn stage_paths(stage: Stage) -> &'static [&'static str] {
    match stage {
        Stage::Lexer => &["src/lexer.l"],
        Stage::Parser => &["src/parser.y"],
        Stage::Checker => &["src/check.rs", "src/check"],
        Stage::Interpreter => &["src/interpret.rs", "src/interpret"],
        Stage::Ir => &["src/lower.rs", "src/lower"],
        Stage::Opt => &["src/opt.rs", "src/opt"],
        Stage::Ssm => &["src/ssm.rs", "src/ssm"],
        Stage::X86 => &["src/x86.rs", "src/x86"],
        Stage::Regalloc => &["src/regalloc.rs", "src/regalloc"],
    }
}
