//! The types of Fegaras SPL. They live in a table, so that one can be a part of itself.

use framework_syntax::{Shape, TypeId, TypeTable};
use serde::{Deserialize, Serialize};

/// The most characters that a name, a float or a string may have.
pub const MAX_LENGTH: usize = 255;

/// A program's types. Compare two with `equal`: only a basic type has just one entry.
pub type Types = TypeTable<Type>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Type {
    /// The type of what has an error in it already. No part of an accepted program has it.
    Error,
    Integer,
    Float,
    String,
    Boolean,
    /// `()`
    Null,
    Array(TypeId),
    /// The fields' names, and their types in the same order.
    Record {
        names: Vec<String>,
        fields: Vec<TypeId>,
    },
    Tuple(Vec<TypeId>),
}

/// The entries that a new table has, after `TypeId::ERROR`.
impl Type {
    pub const INTEGER: TypeId = TypeId(1);
    pub const FLOAT: TypeId = TypeId(2);
    pub const STRING: TypeId = TypeId(3);
    pub const BOOLEAN: TypeId = TypeId(4);
    pub const NULL: TypeId = TypeId(5);
}

impl Shape for Type {
    const BASIC: &'static [Type] =
        &[Type::Error, Type::Integer, Type::Float, Type::String, Type::Boolean, Type::Null];

    fn parts(&self) -> &[TypeId] {
        match self {
            Type::Array(element) => std::slice::from_ref(element),
            Type::Record { fields: parts, .. } | Type::Tuple(parts) => parts,
            _ => &[],
        }
    }

    fn spell(&self, parts: &[String]) -> String {
        match self {
            Type::Error => "?".to_owned(),
            Type::Integer => "int".to_owned(),
            Type::Float => "float".to_owned(),
            Type::String => "string".to_owned(),
            Type::Boolean => "boolean".to_owned(),
            Type::Null => "()".to_owned(),
            Type::Array(_) => format!("array[{}]", parts.concat()),
            Type::Record { names, .. } => {
                let name = |position| names.get(position).map_or("?", String::as_str);
                let fields = parts.iter().enumerate().map(|(at, ty)| format!("{}:{ty}", name(at)));
                format!("{{{}}}", fields.collect::<Vec<_>>().join(","))
            }
            Type::Tuple(_) => format!("({})", parts.join(",")),
        }
    }
}
