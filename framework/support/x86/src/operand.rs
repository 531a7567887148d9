//! The parts of an instruction, and how AT&T syntax spells them.

use framework_ir::{GlobalId, Type};

use crate::{Assembly, Label, MachineRegister, Text};

/// What a machine instruction reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MachineOperand {
    /// The part of a register that holds the type: `%eax`.
    Register(MachineRegister, Type),
    /// A number: `$8`. Only `movabsq` takes one that does not fit 32 signed bits.
    Immediate(i64),
    /// What is stored at an address: `-8(%rbp)`.
    Memory(Address),
}

impl MachineRegister {
    /// The part that holds a `ty`, as an operand.
    #[inline]
    pub fn of(self, ty: Type) -> MachineOperand {
        MachineOperand::Register(self, ty)
    }
}

/// The sum `symbol + offset + base + index * scale`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Address {
    /// A place that the linker chooses.
    pub symbol: Option<Symbol>,
    /// A number of bytes.
    pub offset: i32,
    /// A 64-bit register.
    pub base: Option<MachineRegister>,
    /// A 64-bit register, and its scale: 1, 2, 4 or 8.
    pub index: Option<(MachineRegister, u8)>,
}

/// A named place in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A global of the module.
    Global(GlobalId),
    /// Something of the back end's own, such as a constant.
    Label(Label),
}

impl Address {
    /// `offset(base)`
    #[inline]
    pub fn based(base: MachineRegister, offset: i32) -> Address {
        Address { offset, base: Some(base), ..Address::default() }
    }

    /// `global+offset(%rip)`
    #[inline]
    pub fn global(global: GlobalId, offset: i32) -> Address {
        Address { symbol: Some(Symbol::Global(global)), offset, ..Address::default() }
    }
}

macro_rules! condition_codes {
    ($($code:ident $name:literal / $opposite:ident $opposite_name:literal,)*) => {
        /// A question about the flags: what follows `j`, `set` or `cmov`.
        /// `Less` and `Greater` compare signed numbers; `Below` and `Above`, unsigned ones.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum ConditionCode {
            $(#[doc = $name] $code, #[doc = $opposite_name] $opposite,)*
        }

        impl ConditionCode {
            /// The code that holds exactly when this one does not.
            #[inline]
            pub fn negated(self) -> ConditionCode {
                match self { $(Self::$code => Self::$opposite, Self::$opposite => Self::$code,)* }
            }
        }

        impl Text for ConditionCode {
            #[inline]
            fn write(self, out: &mut Assembly) {
                out.push(match self { $(Self::$code => $name, Self::$opposite => $opposite_name,)* });
            }
        }
    };
}

condition_codes! {
    Equal "e" / NotEqual "ne",
    Less "l" / GreaterOrEqual "ge",
    Greater "g" / LessOrEqual "le",
    Below "b" / AboveOrEqual "ae",
    Above "a" / BelowOrEqual "be",
    Parity "p" / NoParity "np",
}

/// A type is written as the suffix of a mnemonic: `b`, `l`, `q` or `sd`.
impl Text for Type {
    #[inline]
    fn write(self, out: &mut Assembly) {
        match self {
            Type::I8 => out.push("b"),
            Type::I32 => out.push("l"),
            Type::I64 | Type::Ptr => out.push("q"),
            Type::F64 => out.push("sd"),
        }
    }
}

/// A register alone is written whole: `%rax`.
impl Text for MachineRegister {
    #[inline]
    fn write(self, out: &mut Assembly) {
        out.push(self.name(Type::I64));
    }
}

impl Text for MachineOperand {
    #[inline]
    fn write(self, out: &mut Assembly) {
        match self {
            MachineOperand::Register(register, ty) => out.push(register.name(ty)),
            MachineOperand::Immediate(value) => {
                out.push("$");
                out.push(value);
            }
            MachineOperand::Memory(address) => out.push(address),
        }
    }
}

impl Text for Address {
    fn write(self, out: &mut Assembly) {
        match self.symbol {
            Some(Symbol::Global(global)) => out.push(global),
            Some(Symbol::Label(label)) => out.push(label),
            None => {}
        }
        if self.symbol.is_some() && self.offset > 0 {
            out.push("+");
        }
        if self.offset != 0 || self == Address::default() {
            out.push(i64::from(self.offset));
        }
        if self.base.is_none() && self.index.is_none() {
            return out.push(if self.symbol.is_some() { "(%rip)" } else { "" });
        }
        out.push("(");
        if let Some(base) = self.base {
            out.push(base);
        }
        if let Some((index, scale)) = self.index {
            out.push(",");
            out.push(index);
            out.push(",");
            out.push(i64::from(scale));
        }
        out.push(")");
    }
}
