//! The instruction set. The first 37 opcodes are the classic machine's, in the
//! order of their numbers.

use std::fmt;

use crate::Profile;

/// What follows a mnemonic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OperandKind {
    None,
    Byte,
    /// A label or a number.
    Address,
    /// A number that is not negative.
    Count,
    /// A signed number of words.
    Offset,
    /// The name of a run-time error.
    Fault,
    /// A label or any literal.
    Word,
}

impl OperandKind {
    /// The bytes that it takes in classic code.
    pub(crate) fn classic_bytes(self) -> usize {
        match self {
            Self::None => 0,
            Self::Byte | Self::Fault => 1,
            Self::Address | Self::Count | Self::Offset => 2,
            Self::Word => 4,
        }
    }
}

macro_rules! opcodes {
    ($($(#[$doc:meta])* $variant:ident = $mnemonic:literal, $operand:ident;)*) => {
        /// What an instruction does. In `x y → z` the top of the operand stack is on the right.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Opcode {
            $(#[doc = concat!("`", $mnemonic, "`:")] $(#[$doc])* $variant,)*
        }

        impl Opcode {
            /// Every opcode, in the order of their numbers.
            pub const ALL: &[Opcode] = &[$(Opcode::$variant),*];

            /// How assembly spells it.
            pub fn mnemonic(self) -> &'static str {
                match self { $(Opcode::$variant => $mnemonic),* }
            }

            pub(crate) fn from_mnemonic(mnemonic: &str) -> Option<Opcode> {
                match mnemonic {
                    $($mnemonic => Some(Opcode::$variant),)*
                    _ => None,
                }
            }

            #[inline]
            pub(crate) fn operand_kind(self) -> OperandKind {
                match self { $(Opcode::$variant => OperandKind::$operand),* }
            }
        }
    };
}

opcodes! {
    /// Does nothing.
    Noop = "noop", None;
    /// Stops the program.
    Halt = "halt", None;
    /// `x →`
    Pop = "pop", None;
    /// `x → x x`
    Dup = "dup", None;
    /// `x y → y x`
    Swap = "swap", None;
    /// `x y z → y z x`
    Rot = "rot", None;
    /// `x y → x+y`
    Add = "add", None;
    /// `x y → x-y`
    Sub = "sub", None;
    /// `x y → x*y`
    Mul = "mul", None;
    /// `x y → x/y`, toward zero. A zero divisor stops the program.
    Div = "div", None;
    /// `x → x==0`
    TestZero = "test_z", None;
    /// `x → x<0`
    TestNegative = "test_n", None;
    /// `→ DP`, the start of the heap.
    GetDp = "get_dp", None;
    /// `→ FP`, the frame pointer.
    GetFp = "get_fp", None;
    /// `→ SP`, the end of the call stack.
    GetSp = "get_sp", None;
    /// `address → word`
    Load = "load", None;
    /// `address → byte`
    LoadByte = "loadb", None;
    /// `address word →`
    Store = "store", None;
    /// `address byte →`
    StoreByte = "storeb", None;
    /// `target →`
    Jump = "jump", None;
    /// `x target →`, jumping if `x` is zero.
    JumpZero = "jump_z", None;
    /// `x target →`, jumping if `x` is negative.
    JumpNegative = "jump_n", None;
    /// `target arguments count → result`
    Call = "call", None;
    /// `result count →`, where `count` is the number of arguments and locals.
    Return = "ret", None;
    /// `→ operand`, an unsigned byte.
    PushByte = "pushb", Byte;
    /// Makes the [`SystemCall`](crate::SystemCall) that the operand names.
    SystemCall = "sysc", Byte;
    /// `→ word` at the operand.
    LoadAt = "loadi", Address;
    /// `→ byte` at the operand.
    LoadByteAt = "loadbi", Address;
    /// `word →`, stored at the operand.
    StoreAt = "storei", Address;
    /// `byte →`, stored at the operand.
    StoreByteAt = "storebi", Address;
    /// Jumps to the operand.
    JumpTo = "jumpi", Address;
    /// `x →`, jumping to the operand if `x` is zero.
    JumpZeroTo = "jumpi_z", Address;
    /// `x →`, jumping to the operand if `x` is negative.
    JumpNegativeTo = "jumpi_n", Address;
    /// `arguments count → result`, calling the operand.
    CallTo = "calli", Address;
    /// Makes room for so many words on the call stack, without clearing them.
    StackAllocate = "salloc", Count;
    /// Releases so many words of the call stack.
    StackFree = "sfree", Count;
    /// `→ operand`
    Push = "push", Word;
    /// `→ word` at FP + 8 × operand. This and all that follow are wide only.
    LoadLocal = "loadl", Offset;
    /// `word →`, stored at FP + 8 × operand.
    StoreLocal = "storel", Offset;
    /// `address → x`: four bytes, sign-extended.
    Load32 = "load32", None;
    /// `address x →`: the low four bytes.
    Store32 = "store32", None;
    /// `base i → base+i*operand`
    Index = "index", Count;
    /// `x →`, jumping to the operand unless `x` is zero.
    JumpNonZeroTo = "jumpi_nz", Address;
    /// `x →`, stopping with the run-time error that the operand names if `x` is zero.
    Check = "check", Fault;
    /// Stops with the run-time error that the operand names.
    Fault = "fault", Fault;
    /// `x y → x%y`, with the sign of `x`. A zero divisor stops the program.
    Rem = "rem", None;
    /// `x y →` the upper 64 bits of `x*y`.
    MulHigh = "mulh", None;
    /// `x y → x&y`
    And = "and", None;
    /// `x y → x|y`
    Or = "or", None;
    /// `x y → x^y`
    Xor = "xor", None;
    /// `x y → x<<y`, with `y` modulo 64.
    ShiftLeft = "shl", None;
    /// `x y → x>>y`, copying the sign, with `y` modulo 64.
    ShiftRight = "shr", None;
    /// `x → -x`
    Negate = "neg", None;
    /// `add` of 32-bit integers. Like all that end in 32, it sign-extends its result.
    Add32 = "add32", None;
    /// `sub` of 32-bit integers.
    Sub32 = "sub32", None;
    /// `mul` of 32-bit integers.
    Mul32 = "mul32", None;
    /// `div` of 32-bit integers.
    Div32 = "div32", None;
    /// `rem` of 32-bit integers.
    Rem32 = "rem32", None;
    /// `x y →` the upper 32 bits of the product of 32-bit integers.
    MulHigh32 = "mulh32", None;
    /// `shl` of a 32-bit integer, with the count modulo 32.
    ShiftLeft32 = "shl32", None;
    /// `shr` of a 32-bit integer, with the count modulo 32.
    ShiftRight32 = "shr32", None;
    /// `neg` of a 32-bit integer.
    Negate32 = "neg32", None;
    /// `x y → x==y`
    Equal = "eq", None;
    /// `x y → x!=y`
    NotEqual = "ne", None;
    /// `x y → x<y`
    Less = "lt", None;
    /// `x y → x<=y`
    LessOrEqual = "le", None;
    /// `x y → x>y`
    Greater = "gt", None;
    /// `x y → x>=y`
    GreaterOrEqual = "ge", None;
    /// `x y → x<y`, with both read as unsigned.
    Below = "ltu", None;
    /// `add` of doubles.
    FloatAdd = "fadd", None;
    /// `sub` of doubles.
    FloatSub = "fsub", None;
    /// `mul` of doubles.
    FloatMul = "fmul", None;
    /// `div` of doubles, which never stops the program.
    FloatDiv = "fdiv", None;
    /// `neg` of a double.
    FloatNegate = "fneg", None;
    /// `eq` of doubles.
    FloatEqual = "feq", None;
    /// `ne` of doubles, the only comparison that holds for a NaN.
    FloatNotEqual = "fne", None;
    /// `lt` of doubles.
    FloatLess = "flt", None;
    /// `le` of doubles.
    FloatLessOrEqual = "fle", None;
    /// `gt` of doubles.
    FloatGreater = "fgt", None;
    /// `ge` of doubles.
    FloatGreaterOrEqual = "fge", None;
    /// `x →` its low byte.
    To8 = "to8", None;
    /// `x →` its low four bytes, sign-extended.
    To32 = "to32", None;
    /// `x →` the nearest double.
    IntegerToFloat = "itof", None;
    /// `x →` the double without its fraction, or the minimum if that does not fit.
    FloatToInteger = "ftoi", None;
}

impl Opcode {
    /// Whether `profile` has this instruction.
    pub fn is_in(self, profile: Profile) -> bool {
        profile == Profile::Wide || self as u8 <= Opcode::Push as u8
    }

    /// Whether its operand is an address in the code.
    pub(crate) fn has_target(self) -> bool {
        use Opcode::{CallTo, JumpNegativeTo, JumpNonZeroTo, JumpTo, JumpZeroTo};
        matches!(self, JumpTo | JumpZeroTo | JumpNonZeroTo | JumpNegativeTo | CallTo)
    }

    /// The distance to the next instruction. Wide code is outside memory, and
    /// its addresses count instructions.
    #[inline]
    pub(crate) fn length(self, profile: Profile) -> usize {
        match profile {
            Profile::Wide => 1,
            Profile::Classic => 1 + self.operand_kind().classic_bytes(),
        }
    }
}

impl fmt::Display for Opcode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.mnemonic())
    }
}
