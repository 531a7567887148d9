//! The assembler's names for a program's functions, globals and externals.
//!
//! A symbol is the harmless characters of the name, a dot, a letter for its
//! table and its index: `gcd.f3`. The index makes it unique, and no C name has a dot.

use framework_ir::Module;

/// Longer names are cut, since a symbol is repeated at every use.
const NAME_CHARACTERS: usize = 40;

/// The symbols of one module, each table in the module's order.
pub(crate) struct Symbols {
    pub functions: Vec<String>,
    pub globals: Vec<String>,
    pub externals: Vec<String>,
}

impl Symbols {
    pub fn new(module: &Module) -> Symbols {
        let mut functions = table('f', module.functions.iter().map(|function| &function.name));
        if let Some(main) = functions.first_mut() {
            *main = "program.main".to_owned();
        }
        Symbols {
            functions,
            globals: table('g', module.globals.iter().map(|global| &global.name)),
            externals: table('e', module.externals.iter().map(|external| &external.name)),
        }
    }
}

fn table<'a>(letter: char, names: impl Iterator<Item = &'a String>) -> Vec<String> {
    let symbol = |(index, name): (usize, &String)| {
        let harmless = name.chars().take(NAME_CHARACTERS);
        let stem: String =
            harmless.map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        let lead = if is_c_identifier(&stem) { "" } else { "_" };
        format!("{lead}{stem}.{letter}{index}")
    };
    names.enumerate().map(symbol).collect()
}

pub(crate) fn is_c_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
