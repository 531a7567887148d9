//! Literals of the scalar types, with a liking for the values at which code goes wrong.

use crate::{Expr, Generator, Type};

/// Around these, numbers stop fitting a byte, an immediate operand or a word.
const EDGES: [u32; 7] = [7, 8, 15, 16, 31, 32, 53];
const FLOATS: [&str; 14] = [
    "0.0",
    "0.5",
    "1.0",
    "2.0",
    "0.1",
    "0.25",
    "3.75",
    "10.0",
    "0.0001",
    "0.00001234",
    "999999.9",
    "1000000.0",
    "16777217.0",
    "123456789012345678.0",
];
const ESCAPES: [&str; 5] = ["\\n", "\\t", "\\\\", "\\\"", "\\'"];
/// Among them is what a careless back end would let an assembler or `printf` interpret.
const CHARACTERS: &[u8] = b"abcdxyzAZ019 %#$;:,/*{}@!";

impl Generator {
    /// A literal of a scalar type, or a fresh value of any other.
    pub fn literal(&mut self, ty: &Type, depth: usize) -> Expr {
        match ty {
            Type::Integer => {
                let value = self.integer_value();
                self.integer(value)
            }
            Type::Boolean => Expr::atom(self.random.pick(&self.features.booleans)),
            Type::Float => Expr::atom(self.random.pick(&FLOATS)),
            Type::Char => Expr::atom(format!("'{}'", self.character())),
            Type::String => {
                let text: String = (0..self.random.below(6)).map(|_| self.character()).collect();
                Expr::atom(format!("\"{text}\""))
            }
            _ => self.rules.rich_value(self, ty, depth),
        }
    }

    /// The expression for `value`.
    pub fn integer(&self, value: i64) -> Expr {
        let greatest = self.features.greatest;
        if value < -greatest && !self.features.least_is_literal {
            return self.binary(self.integer(-greatest), "-", self.integer(1));
        }
        let level = if value < 0 { self.features.negative_level } else { Expr::ATOM };
        Expr::new(value.to_string(), level)
    }

    /// An integer of the language, most often a small one.
    pub fn integer_value(&mut self) -> i64 {
        let greatest = self.features.greatest;
        let may_be_large = self.features.wraps || self.random.one_in(12);
        let magnitude = match self.random.below(16) {
            0 if may_be_large => {
                return self.random.pick(&[greatest, -greatest - 1, greatest - 1, -greatest]);
            }
            1 if may_be_large => {
                let edge = 1i64 << self.random.pick(&EDGES);
                (edge - self.random.below(3) as i64 + 1).min(greatest)
            }
            2 if may_be_large => (self.random.bits() >> self.random.below(40)) as i64 & greatest,
            3 => 1 << self.random.below(7),
            4 | 5 => self.random.below(300) as i64,
            _ => self.random.below(10) as i64,
        };
        if self.random.one_in(4) { -magnitude } else { magnitude }
    }

    fn character(&mut self) -> String {
        if self.features.has_escapes && self.random.one_in(6) {
            return self.random.pick(&ESCAPES).to_owned();
        }
        char::from(self.random.pick(CHARACTERS)).to_string()
    }
}
