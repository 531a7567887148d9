//! The globals of a random module.

use framework_runtime::Random;

use crate::{Module, Operand, Type};

/// The size of a record, whose fields [`memory`](super::memory) describes.
pub(super) const RECORD_BYTES: u32 = 64;

/// The length of the global array of `i32`, and of the counted loops that run over it.
pub(super) const ARRAY_LENGTH: usize = 8;

pub(super) const NUMBERS: [Type; 5] = [Type::I8, Type::I32, Type::I32, Type::I64, Type::F64];

/// A variable in memory.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub ty: Type,
    pub address: Operand,
    pub offset: i32,
}

pub(super) struct Globals {
    pub scalars: Vec<Place>,
    pub records: Vec<Operand>,
    pub array: Operand,
    pub strings: Vec<Operand>,
}

impl Globals {
    pub fn declare(module: &mut Module, random: &mut Random) -> Globals {
        let mut scalars = Vec::new();
        for _ in 0..=random.below(5) {
            let ty = random.pick(&NUMBERS);
            scalars.push(Place { ty, address: module.add_global("g", ty.size()), offset: 0 });
            if let Some(global) = module.globals.last_mut().filter(|_| random.one_in(3)) {
                global.data = vec![random.bits() as u8];
            }
        }
        let texts: [&[u8]; 4] = [b"", b"text\n", b"tex", b"\"%s\\ \xc3\xa9\n"];
        Globals {
            scalars,
            records: (0..2).map(|_| module.add_global("record", RECORD_BYTES)).collect(),
            array: module.add_global("array", 4 * ARRAY_LENGTH as u32),
            strings: texts.iter().map(|text| module.add_string(text)).collect(),
        }
    }
}
