//! Types as the generator knows them. They say more than a language's own do, and
//! that is what makes every use of a value safe.

use crate::Generator;

/// What a value is. No array, record, tuple or pointer is ever null.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// An integer.
    Integer,
    /// A truth value.
    Boolean,
    /// A character.
    Char,
    /// A double.
    Float,
    /// A string.
    String,
    /// An array of this length, or for a parameter, of some length above 0.
    Array(Option<usize>, Box<Type>),
    /// A record whose fields are named by [`field_name`].
    Record(Vec<Type>),
    /// A tuple.
    Tuple(Vec<Type>),
    /// A pointer into a global, which can therefore be kept anywhere.
    Pointer(Box<Type>),
    /// A parameter that may point into a frame, and is therefore only passed on.
    Borrowed(Box<Type>),
    /// The one type that only the language's own rules take apart, such as a linked list.
    Own,
}

/// The name of a record's field.
pub fn field_name(position: usize) -> char {
    char::from(b'a' + position as u8)
}

impl Type {
    /// An array of a known length.
    pub fn array(length: usize, element: Type) -> Type {
        Type::Array(Some(length), Box::new(element))
    }

    /// Whether it is an array, a record or a tuple.
    pub fn is_aggregate(&self) -> bool {
        matches!(self, Type::Array(..) | Type::Record(_) | Type::Tuple(_))
    }

    /// Whether it is a number, a truth value, a character or a string.
    pub fn is_scalar(&self) -> bool {
        self.parts().is_empty() && *self != Type::Own
    }

    /// The types that one index, selection or dereference leads to.
    pub fn parts(&self) -> &[Type] {
        match self {
            Type::Array(_, part) | Type::Pointer(part) | Type::Borrowed(part) => {
                std::slice::from_ref(part)
            }
            Type::Record(parts) | Type::Tuple(parts) => parts,
            _ => &[],
        }
    }

    /// Whether `test` holds for it or for anything that it leads to.
    pub fn leads_to(&self, test: &dyn Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.leads_to(test))
    }

    /// Whether a value of this type can stand where a `wanted` is asked for.
    pub(crate) fn fits(&self, wanted: &Type) -> bool {
        match (self, wanted) {
            (Type::Array(length, element), Type::Array(wanted_length, wanted_element)) => {
                (wanted_length.is_none() || length == wanted_length) && element.fits(wanted_element)
            }
            _ => self == wanted,
        }
    }

    pub(crate) fn is_open(&self) -> bool {
        self.leads_to(&|ty| matches!(ty, Type::Array(None, _)))
    }

    /// What the names of its variables start with.
    pub(crate) fn initial(&self) -> &'static str {
        match self {
            Type::Integer => "x",
            Type::Boolean => "b",
            Type::Char => "c",
            Type::Float => "d",
            Type::String => "s",
            Type::Array(..) => "a",
            Type::Record(_) | Type::Tuple(_) => "r",
            Type::Pointer(_) | Type::Borrowed(_) => "p",
            Type::Own => "v",
        }
    }
}

impl Generator {
    /// An array of `element`, short enough to print.
    pub fn array_of(&mut self, element: Type) -> Type {
        let longest = if element.is_aggregate() { 3 } else { self.random.pick(&[4, 4, 9]) };
        Type::array(self.random.between(1, longest), element)
    }

    /// The types of a record's or a tuple's parts: `fewest` or more of what `part` gives.
    pub fn part_types(&mut self, fewest: usize, part: impl Fn(&mut Self) -> Type) -> Vec<Type> {
        (0..self.random.between(fewest, 4)).map(|_| part(self)).collect()
    }

    /// The array type `ty` with most of its lengths left out.
    pub fn opened(&mut self, ty: Type) -> Type {
        let Type::Array(length, element) = ty else { return ty };
        Type::Array(length.filter(|_| self.random.one_in(3)), Box::new(self.opened(*element)))
    }

    /// `spelling`, or now and then a new global name for it, declared with `keyword` and `sign`.
    pub fn aliased(&mut self, spelling: String, keyword: &str, sign: &str) -> String {
        if !self.random.one_in(if spelling.contains(' ') { 4 } else { 30 }) {
            return spelling;
        }
        let name = self.fresh_name("t");
        self.need(&format!("{keyword} {name}{sign} {spelling}"));
        name
    }

    /// `name: type, ...` for the fields of a record, with each type as `spell` gives it.
    pub fn fields(&mut self, types: &[Type], spell: fn(&mut Self, &Type) -> String) -> String {
        let named =
            types.iter().enumerate().map(|(at, ty)| (field_name(at).to_string(), ty.clone()));
        self.typed_names(&named.collect::<Vec<_>>(), spell)
    }

    /// The same for parameters.
    pub fn typed_names(
        &mut self,
        names: &[(String, Type)],
        spell: fn(&mut Self, &Type) -> String,
    ) -> String {
        let items = names.iter().map(|(name, ty)| format!("{name}: {}", spell(self, ty)));
        items.collect::<Vec<_>>().join(", ")
    }
}
