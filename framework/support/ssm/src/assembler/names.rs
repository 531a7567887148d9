//! Looks up the words of the assembly language, and suggests one for a word that is none.

use framework_runtime::FaultKind;
use framework_syntax::{Diagnostic, Span, closest};

use crate::{Opcode, Profile, SystemCall, codes};

const DIRECTIVES: [&str; 4] = [".data", ".line", ".space", ".bytes"];

pub(super) fn opcode(word: &str, span: Span, profile: Profile) -> Result<Opcode, Diagnostic> {
    match Opcode::from_mnemonic(word) {
        Some(opcode) if opcode.is_in(profile) => Ok(opcode),
        Some(_) => Err(wide_only(&format!("`{word}`"), span)),
        None => {
            let known = Opcode::ALL.iter().filter(|opcode| opcode.is_in(profile));
            Err(unknown("instruction", word, span, known.map(|opcode| opcode.mnemonic())))
        }
    }
}

pub(super) fn system_call(word: &str, span: Span, profile: Profile) -> Result<u8, Diagnostic> {
    match SystemCall::ALL.iter().find(|call| call.name() == word) {
        Some(&call) if call.is_in(profile) => Ok(call as u8),
        Some(_) => Err(wide_only(&format!("`{word}`"), span)),
        None => {
            let known = SystemCall::ALL.iter().filter(|call| call.is_in(profile));
            Err(unknown("system call", word, span, known.map(|call| call.name())))
        }
    }
}

pub(super) fn fault(word: &str, span: Span) -> Result<FaultKind, Diagnostic> {
    FaultKind::from_name(word).ok_or_else(|| {
        unknown("run-time error", word, span, FaultKind::ALL.iter().map(|kind| kind.name()))
    })
}

/// Why a directive cannot stand where it does.
pub(super) fn misplaced_directive(word: &str, span: Span, profile: Profile) -> Diagnostic {
    match word {
        _ if !DIRECTIVES.contains(&word) => unknown("directive", word, span, DIRECTIVES),
        ".data" => Diagnostic::error(codes::SYNTAX, span, "there is only one data section"),
        _ if profile == Profile::Classic => wide_only(&format!("`{word}`"), span),
        ".line" => Diagnostic::error(codes::SYNTAX, span, "`.line` belongs before `.data`"),
        _ => Diagnostic::error(codes::SYNTAX, span, format!("`{word}` belongs after `.data`")),
    }
}

pub(super) fn wide_only(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(codes::UNKNOWN_NAME, span, format!("the classic machine has no {what}"))
        .hint("only the wide profile has this")
}

fn unknown<'a>(
    what: &str,
    word: &str,
    span: Span,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let error = Diagnostic::error(codes::UNKNOWN_NAME, span, format!("unknown {what} `{word}`"));
    suggest(error, word, known)
}

/// Adds the known word that `word` is most like, if one is close.
pub(super) fn suggest<'a>(
    error: Diagnostic,
    word: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    match closest(word, known) {
        Some(meant) => error.hint(format!("did you mean `{meant}`?")),
        None => error,
    }
}
