//! SnuPL/1's types and predefined subroutines.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The most bytes that an array, or all the variables of one scope, may take.
pub const MAX_BYTES: u64 = 256 << 20;

/// The most dimensions that an array may have.
pub const MAX_RANK: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Type {
    Boolean,
    Char,
    Integer,
    /// `integer[3][4]` is 3 elements of type `integer[4]`. An open array has no `length`.
    Array {
        length: Option<u32>,
        element: Box<Type>,
    },
    /// The type of what has an error in it already. An accepted program has none.
    Error,
}

impl Type {
    pub fn array(length: Option<u32>, element: Type) -> Type {
        Type::Array { length, element: Box::new(element) }
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Type::Array { .. })
    }

    /// The length of each dimension, the outermost first. A scalar has none.
    pub fn dimensions(&self) -> impl Iterator<Item = Option<u32>> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Type::Array { length, element } = rest else { return None };
            rest = element;
            Some(*length)
        })
    }

    /// The scalar type that is left when every dimension is indexed.
    pub fn base(&self) -> &Type {
        match self {
            Type::Array { element, .. } => element.base(),
            scalar => scalar,
        }
    }

    /// The bytes that a value takes, with each open dimension counted as 1.
    pub fn bytes(&self) -> u64 {
        match self {
            Type::Boolean | Type::Char | Type::Error => 1,
            Type::Integer => 4,
            Type::Array { length, element } => {
                element.bytes().saturating_mul(length.map_or(1, u64::from))
            }
        }
    }
}

/// The type as a program writes it.
impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self.base() {
            Type::Boolean => "boolean",
            Type::Char => "char",
            Type::Integer => "integer",
            _ => "error",
        })?;
        self.dimensions().try_for_each(|length| match length {
            Some(length) => write!(formatter, "[{length}]"),
            None => formatter.write_str("[]"),
        })
    }
}

/// The subroutines that every program has in its global scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Predefined {
    /// `DIM(any array, integer): integer`
    Dim,
    /// `DOFS(any array): integer`
    Dofs,
    /// `ReadInt(): integer`
    ReadInt,
    /// `WriteInt(integer)`
    WriteInt,
    /// `WriteChar(char)`
    WriteChar,
    /// `WriteStr(char[])`
    WriteStr,
    /// `WriteLn()`
    WriteLn,
}

impl Predefined {
    pub const ALL: [Predefined; 7] = [
        Self::Dim,
        Self::Dofs,
        Self::ReadInt,
        Self::WriteInt,
        Self::WriteChar,
        Self::WriteStr,
        Self::WriteLn,
    ];

    /// What programs call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dim => "DIM",
            Self::Dofs => "DOFS",
            Self::ReadInt => "ReadInt",
            Self::WriteInt => "WriteInt",
            Self::WriteChar => "WriteChar",
            Self::WriteStr => "WriteStr",
            Self::WriteLn => "WriteLn",
        }
    }
}
