//! PREV's types and their sizes. They live in a table, so that one can point to itself.

use std::collections::hash_map::{Entry, HashMap};

use framework_syntax::{Shape, TypeId, TypeTable};
use serde::{Deserialize, Serialize};

/// The most bytes that a type, or all the `var`s of one function or of the main program, may take.
pub const MAX_BYTES: u64 = 256 << 20;

/// A program's types. Compare two with `equal`: only a basic type has just one entry.
pub type Types = TypeTable<Type>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Type {
    /// The type of what has an error in it already. An accepted program has none.
    Error,
    Integer,
    Boolean,
    Char,
    String,
    Void,
    Pointer(TypeId),
    Array {
        length: u64,
        element: TypeId,
    },
    /// The fields' types. Their names are no part of the type, so the checker keeps them.
    Record(Vec<TypeId>),
}

/// The entries that a new table has, after `TypeId::ERROR`.
impl Type {
    pub const INTEGER: TypeId = TypeId(1);
    pub const BOOLEAN: TypeId = TypeId(2);
    pub const CHAR: TypeId = TypeId(3);
    pub const STRING: TypeId = TypeId(4);
    pub const VOID: TypeId = TypeId(5);
}

impl Shape for Type {
    const BASIC: &'static [Type] =
        &[Type::Error, Type::Integer, Type::Boolean, Type::Char, Type::String, Type::Void];

    fn parts(&self) -> &[TypeId] {
        match self {
            Type::Pointer(only) | Type::Array { element: only, .. } => std::slice::from_ref(only),
            Type::Record(fields) => fields,
            _ => &[],
        }
    }

    fn spell(&self, parts: &[String]) -> String {
        match self {
            Type::Error => "?".to_owned(),
            Type::Integer => "integer".to_owned(),
            Type::Boolean => "boolean".to_owned(),
            Type::Char => "char".to_owned(),
            Type::String => "string".to_owned(),
            Type::Void => "void".to_owned(),
            Type::Pointer(_) => format!("ptr {}", parts.concat()),
            Type::Array { length, .. } => format!("arr[{length}] {}", parts.concat()),
            Type::Record(_) => format!("rec{{{}}}", parts.join(",")),
        }
    }
}

/// The sizes of the types of one table, each worked out once.
#[derive(Default)]
pub struct Sizes(HashMap<TypeId, u64>);

impl Sizes {
    /// The bytes that a value takes. Nothing is padded.
    pub fn of(&mut self, types: &Types, ty: TypeId) -> u64 {
        // A chain of types can be as long as the program, so this keeps its own stack.
        // A type comes up twice: to push its parts, and then to add them up.
        let mut pending = vec![(ty, false)];
        while let Some((ty, has_parts_done)) = pending.pop() {
            if has_parts_done {
                self.0.insert(ty, self.sum(&types[ty]));
            } else if let Entry::Vacant(unknown) = self.0.entry(ty) {
                unknown.insert(0);
                pending.push((ty, true));
                if !matches!(types[ty], Type::Pointer(_)) {
                    pending.extend(types[ty].parts().iter().map(|&part| (part, false)));
                }
            }
        }
        self.0[&ty]
    }

    fn sum(&self, ty: &Type) -> u64 {
        match ty {
            Type::Error | Type::Void => 0,
            Type::Boolean | Type::Char => 1,
            Type::Integer | Type::String | Type::Pointer(_) => 8,
            Type::Array { length, element } => length.saturating_mul(self.0[element]),
            Type::Record(fields) => fields.iter().map(|ty| self.0[ty]).fold(0, u64::saturating_add),
        }
    }
}
