//! Refuses a module that the classic machine cannot hold, and says why.
//!
//! Source: the manual's page on the stack machine, "Memory and registers".

use framework_ir::{Callee, Function, FunctionId, Module, Operand, Operation, Routine, Type};
use framework_ssm::{Profile, assemble};
use framework_syntax::{Diagnostic, Listing, Source, Span};

use super::classic_library::reserve_bytes;

/// The errors that code generation for the classic machine reports.
pub mod codes {
    framework_syntax::codes! {
        /// The program uses doubles or 64-bit integers, which the classic machine lacks.
        CLASSIC_TYPE = "classic-type";
        /// The program's code or variables do not fit the classic machine's 64 KiB.
        CLASSIC_MEMORY = "classic-memory";
    }
}

const MEMORY_BYTES: u64 = Profile::CLASSIC_MEMORY_BYTES as u64;
const HINT: &str = "the wide profile can run this: use `--profile wide`";

/// Looks for types that the machine lacks, and for variables that cannot fit whatever the code.
pub fn check_module(module: &Module) -> Result<(), Diagnostic> {
    for function in &module.functions {
        check_function(function)?;
        let bytes = slot_bytes(function);
        if bytes > MEMORY_BYTES {
            let what = format!("the variables of `{}` take", function.name.escape_debug());
            return Err(too_large(function.origin.span, &what, bytes));
        }
    }
    let bytes = module.globals.iter().map(|global| u64::from(global.size)).sum();
    match module.globals.iter().max_by_key(|global| global.size) {
        Some(largest) if bytes > MEMORY_BYTES => {
            let name = largest.name.escape_debug();
            let what = format!("the global variables, of which `{name}` is the largest, take");
            Err(too_large(module[FunctionId::MAIN].origin.span, &what, bytes))
        }
        _ => Ok(()),
    }
}

/// Sees that the finished code and data leave room for a call of each function.
pub fn check_size(module: &Module, listing: &Listing) -> Result<(), Diagnostic> {
    let span = module[FunctionId::MAIN].origin.span;
    match assemble(&Source::new("", listing.text()), Profile::Classic) {
        Ok(program) => {
            let frame = module.functions.iter().map(slot_bytes).max().unwrap_or(0);
            // The reserve always stays free, and the first calls need as much again.
            let reserves = reserve_bytes(module) + reserve_bytes(module);
            let bytes = program.data_end() as u64 + frame + reserves;
            if bytes > MEMORY_BYTES {
                return Err(too_large(span, "the code, variables and call stack need", bytes));
            }
            Ok(())
        }
        Err(error) if error.code == framework_ssm::codes::TOO_LARGE.name => {
            let message = format!(
                "the code and variables take more than the classic machine's {MEMORY_BYTES} bytes"
            );
            Err(Diagnostic::error(codes::CLASSIC_MEMORY, span, message).hint(HINT))
        }
        // Any other mistake is best reported by whoever assembles the text to run it.
        Err(_) => Ok(()),
    }
}

fn check_function(function: &Function) -> Result<(), Diagnostic> {
    let check = |operand: Operand, span| check_type(function.type_of(operand), span);
    for block in &function.blocks {
        for instruction in &block.instructions {
            let (operation, span) = (&instruction.operation, instruction.origin.span);
            let mut verdict = operation.destination().map_or(Ok(()), |to| check(to.into(), span));
            operation.for_each_operand(|&operand| {
                if verdict.is_ok() {
                    verdict = check(operand, span);
                }
            });
            verdict?;
            match *operation {
                Operation::Call { callee: Callee::Routine(Routine::ReadF64), .. } => {
                    check_type(Type::F64, span)?;
                }
                Operation::Clear { bytes, .. } | Operation::CopyMemory { bytes, .. }
                    if u64::from(bytes) > MEMORY_BYTES =>
                {
                    return Err(too_large(span, "this value takes", bytes.into()));
                }
                _ => {}
            }
        }
        if let Some(operand) = block.terminator.operand() {
            check(operand, block.terminator_origin.span)?;
        }
    }
    Ok(())
}

fn check_type(ty: Type, span: Span) -> Result<(), Diagnostic> {
    let missing = match ty {
        Type::I8 | Type::I32 | Type::Ptr => return Ok(()),
        Type::I64 => "64-bit integers",
        Type::F64 => "doubles",
    };
    let message = format!("this needs {missing}, which the classic machine does not have");
    Err(Diagnostic::error(codes::CLASSIC_TYPE, span, message).hint(HINT))
}

fn slot_bytes(function: &Function) -> u64 {
    function.slots.iter().map(|slot| u64::from(slot.size)).sum()
}

fn too_large(span: Span, what: &str, bytes: u64) -> Diagnostic {
    let message = format!("{what} {bytes} bytes, but the classic machine has {MEMORY_BYTES}");
    Diagnostic::error(codes::CLASSIC_MEMORY, span, message).hint(HINT)
}
