//! The first pass over IR text. It notes which symbols the text defines, so that they can
//! be used in any order.

use std::collections::HashMap;

use super::cursor::{Cursor, Parsed, Symbol, malformed};
use crate::{Callee, ExternalId, FunctionId, GlobalId};

/// What a symbol stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Global(GlobalId),
    Callee(Callee),
}

pub(super) type Symbols = HashMap<Symbol, Meaning>;

/// The symbols, and which function in the text is the main one. It changes places with the first.
pub(super) fn collect_symbols(mut cursor: Cursor) -> Parsed<(Symbols, usize)> {
    let mut symbols = Symbols::new();
    let (mut globals, mut externals, mut functions) = (0.., 0.., 0..);
    let mut main = None;
    while cursor.peek().is_some() {
        let keyword = cursor.peek_name();
        // Without a symbol after it, the word is a label, or a mistake for the second pass.
        if cursor.eat(keyword) && cursor.peek() == Some(b'@') {
            let meaning = match keyword {
                "global" => globals.next().map(GlobalId).map(Meaning::Global),
                "external" => {
                    externals.next().map(|id| Meaning::Callee(Callee::External(ExternalId(id))))
                }
                "function" => {
                    functions.next().map(|id| Meaning::Callee(Callee::Function(FunctionId(id))))
                }
                _ => None,
            };
            let start = cursor.offset();
            let (symbol, span) = (cursor.symbol()?, cursor.since(start));
            let repeated = match meaning {
                Some(meaning) => symbols.insert(symbol, meaning).is_some(),
                None => keyword == "start" && main.replace((symbol, span)).is_some(),
            };
            if repeated {
                let what = if meaning.is_some() { cursor.slice(span) } else { keyword };
                return malformed(span, format!("`{what}` is defined twice"));
            }
        }
        cursor.skip_line();
    }
    let Some((symbol, span)) = main else { return Ok((symbols, 0)) };
    let Some(&Meaning::Callee(Callee::Function(main))) = symbols.get(&symbol) else {
        return malformed(span, format!("there is no function `{}`", cursor.slice(span)));
    };
    for meaning in symbols.values_mut() {
        match meaning {
            Meaning::Callee(Callee::Function(id)) if *id == main => *id = FunctionId::MAIN,
            Meaning::Callee(Callee::Function(id @ FunctionId::MAIN)) => *id = main,
            _ => {}
        }
    }
    Ok((symbols, main.index()))
}
