//! The machine's registers, and the roles that System V gives them.

use framework_ir::Type;
use serde::{Deserialize, Serialize};

macro_rules! machine_registers {
    ($($general:ident $quad:literal $long:literal $byte:literal,)* ; $($vector:ident $name:literal,)*) => {
        /// A general or vector register, whatever part of it is used.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "lowercase")]
        pub enum MachineRegister {
            $(#[doc = $quad] $general,)*
            $(#[doc = $name] $vector,)*
        }

        impl MachineRegister {
            /// Every register. `register as usize` is its position here.
            pub const ALL: [MachineRegister; 32] = [$($general,)* $($vector,)*];

            /// The name of the part that holds a `ty`: `%al`, `%eax` or `%rax`.
            #[inline]
            pub fn name(self, ty: Type) -> &'static str {
                const NAMES: [[&str; 3]; 32] = [$([$byte, $long, $quad],)* $([$name; 3],)*];
                NAMES[self as usize][match ty {
                    Type::I8 => 0,
                    Type::I32 => 1,
                    Type::I64 | Type::F64 | Type::Ptr => 2,
                }]
            }
        }
    };
}

machine_registers! {
    Rax "%rax" "%eax" "%al", Rcx "%rcx" "%ecx" "%cl", Rdx "%rdx" "%edx" "%dl",
    Rbx "%rbx" "%ebx" "%bl", Rsp "%rsp" "%esp" "%spl", Rbp "%rbp" "%ebp" "%bpl",
    Rsi "%rsi" "%esi" "%sil", Rdi "%rdi" "%edi" "%dil", R8 "%r8" "%r8d" "%r8b",
    R9 "%r9" "%r9d" "%r9b", R10 "%r10" "%r10d" "%r10b", R11 "%r11" "%r11d" "%r11b",
    R12 "%r12" "%r12d" "%r12b", R13 "%r13" "%r13d" "%r13b", R14 "%r14" "%r14d" "%r14b",
    R15 "%r15" "%r15d" "%r15b",
    ;
    Xmm0 "%xmm0", Xmm1 "%xmm1", Xmm2 "%xmm2", Xmm3 "%xmm3", Xmm4 "%xmm4", Xmm5 "%xmm5",
    Xmm6 "%xmm6", Xmm7 "%xmm7", Xmm8 "%xmm8", Xmm9 "%xmm9", Xmm10 "%xmm10", Xmm11 "%xmm11",
    Xmm12 "%xmm12", Xmm13 "%xmm13", Xmm14 "%xmm14", Xmm15 "%xmm15",
}

use MachineRegister::*;

impl MachineRegister {
    /// Where the first integer and pointer arguments go.
    pub const INTEGER_ARGUMENTS: [MachineRegister; 6] = [Rdi, Rsi, Rdx, Rcx, R8, R9];

    /// Where the first double arguments go.
    pub const DOUBLE_ARGUMENTS: [MachineRegister; 8] =
        [Xmm0, Xmm1, Xmm2, Xmm3, Xmm4, Xmm5, Xmm6, Xmm7];

    /// What a call leaves as it was, besides `%rsp`. It may change every other register.
    pub const CALLEE_SAVED: [MachineRegister; 6] = [Rbx, Rbp, R12, R13, R14, R15];

    /// Where a function leaves a result of type `ty`.
    #[inline]
    pub fn result(ty: Type) -> MachineRegister {
        if ty == Type::F64 { Xmm0 } else { Rax }
    }

    /// The registers that an [`Allocation`](crate::Allocation) may give to a `ty`,
    /// the caller-saved ones first. The back end keeps `%rax`, `%rdx` and `%xmm15`
    /// for itself, to divide and to reach values on the stack.
    pub fn allocatable(ty: Type) -> &'static [MachineRegister] {
        match ty {
            Type::F64 => &Self::ALL[Xmm0 as usize..Xmm15 as usize],
            _ => &[Rcx, Rsi, Rdi, R8, R9, R10, R11, Rbx, Rbp, R12, R13, R14, R15],
        }
    }

    /// Whether it keeps its value across a call.
    #[inline]
    pub fn is_callee_saved(self) -> bool {
        Self::CALLEE_SAVED.contains(&self)
    }

    /// Whether it is one of `%xmm0` to `%xmm15`.
    #[inline]
    pub fn is_vector(self) -> bool {
        self >= Xmm0
    }
}

/// Where a caller puts an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentPlace {
    /// In a register.
    Register(MachineRegister),
    /// In the 8-byte word so many words above `%rsp`, just before the `call`.
    Stack(u32),
}

/// The place of each argument, given their types in order.
pub fn argument_places(
    types: impl IntoIterator<Item = Type>,
) -> impl Iterator<Item = ArgumentPlace> {
    let mut integers = MachineRegister::INTEGER_ARGUMENTS.into_iter();
    let mut doubles = MachineRegister::DOUBLE_ARGUMENTS.into_iter();
    let mut words = 0;
    types.into_iter().map(move |ty| {
        let register = if ty == Type::F64 { doubles.next() } else { integers.next() };
        register.map(ArgumentPlace::Register).unwrap_or_else(|| {
            words += 1;
            ArgumentPlace::Stack(words - 1)
        })
    })
}
