//! The code that reaches variables and passes static links, as a [`Nesting`](super::Nesting)
//! has planned them.
//!
//! A frame is one stack slot. It starts with its function's own link, so links form a
//! chain from any function out to the frames of all those around it.

use crate::{
    BinaryOp, Callee, Condition, FunctionBuilder, FunctionId, Module, Operand, Register, Type,
};

pub(super) const LINK_BYTES: u32 = 8;

/// A longer chain of links is followed by a loop, so that code does not grow with depth.
const LONGEST_UNROLLED_CHAIN: u32 = 8;

/// Where a variable lives, or what a place comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    /// In a register.
    Register(Register),
    /// At an address plus an offset.
    Memory(Operand, i32),
}

impl FunctionBuilder<'_> {
    /// The `ty` in `home`. For a register it is that register, and follows later assignments.
    pub fn read(&mut self, home: Home, ty: Type) -> Operand {
        match home {
            Home::Register(register) => register.into(),
            Home::Memory(address, offset) => self.load(ty, address, offset),
        }
    }

    /// Puts `value` into `home`.
    pub fn write(&mut self, home: Home, value: Operand) {
        match home {
            Home::Register(register) => self.assign(register, value),
            Home::Memory(address, offset) => self.store(address, offset, value),
        }
    }
}

/// A function's place among the others.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub parent: FunctionId,
    /// How many functions are around it.
    pub depth: u32,
    pub link: Option<Register>,
    pub frame_bytes: Option<u32>,
}

impl Level {
    pub(super) fn inside(parent: FunctionId, depth: u32) -> Level {
        Level { parent, depth, link: None, frame_bytes: None }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Storage {
    Register(Type),
    Slot(u32),
    Global(Operand),
    Frame {
        owner: FunctionId,
        offset: i32,
    },
    /// A register or slot, once its function has made it.
    Made(Home),
}

/// The places of all variables, seen from the function that is being written.
pub struct Frames {
    levels: Vec<Level>,
    storage: Vec<Option<Storage>>,
    current: FunctionId,
    frame: Operand,
}

impl Frames {
    pub(super) fn new(levels: Vec<Level>, storage: Vec<Option<Storage>>) -> Frames {
        Frames { levels, storage, current: FunctionId::MAIN, frame: Operand::NULL }
    }

    /// Starts a function other than the main one: makes its frame if it needs one, and
    /// puts each argument into the variable that `parameters` lists for it.
    pub fn enter(
        &mut self,
        builder: &mut FunctionBuilder<'_>,
        function: FunctionId,
        parameters: impl IntoIterator<Item = usize>,
    ) {
        let Level { link, frame_bytes, .. } = self.levels[function.index()];
        self.current = function;
        self.frame = frame_bytes.map_or(Operand::NULL, |bytes| builder.slot(bytes));
        if let (Some(link), Some(_)) = (link, frame_bytes) {
            builder.store(self.frame, 0, link.into());
        }
        for (position, variable) in parameters.into_iter().enumerate() {
            let argument = builder.parameter(position);
            if let Some(Storage::Register(_)) = self.storage[variable] {
                self.storage[variable] = Some(Storage::Made(Home::Register(argument)));
            } else {
                let home = self.home(builder, variable);
                builder.write(home, argument.into());
            }
        }
    }

    /// Where a variable is. A local holds junk until it is written.
    pub fn home(&mut self, builder: &mut FunctionBuilder<'_>, variable: usize) -> Home {
        let made = match self.storage[variable].expect("the variable was declared to `Nesting`") {
            Storage::Made(home) => return home,
            Storage::Global(address) => return Home::Memory(address, 0),
            Storage::Frame { owner, offset } => {
                return Home::Memory(self.frame_of(builder, owner), offset);
            }
            Storage::Register(ty) => Home::Register(builder.register(ty)),
            Storage::Slot(bytes) => Home::Memory(builder.slot(bytes), 0),
        };
        self.storage[variable] = Some(Storage::Made(made));
        made
    }

    /// Calls a function, with a static link after `arguments` if it takes one.
    pub fn call(
        &self,
        builder: &mut FunctionBuilder<'_>,
        module: &Module,
        callee: FunctionId,
        mut arguments: Vec<Operand>,
    ) -> Option<Operand> {
        let Level { parent, link, .. } = self.levels[callee.index()];
        arguments.extend(link.map(|_| self.frame_of(builder, parent)));
        builder.call(module, Callee::Function(callee), arguments)
    }

    /// The address of the frame of `owner`, which is the current function or one around it.
    fn frame_of(&self, builder: &mut FunctionBuilder<'_>, owner: FunctionId) -> Operand {
        if owner == self.current {
            return self.frame;
        }
        let Level { depth, link, .. } = self.levels[self.current.index()];
        let link = link.expect("the use or call was noted in `Nesting`").into();
        let steps = depth - 1 - self.levels[owner.index()].depth;
        if steps <= LONGEST_UNROLLED_CHAIN {
            return (0..steps).fold(link, |frame, _| builder.load(Type::Ptr, frame, 0));
        }
        let (frame, steps_left) = (builder.register(Type::Ptr), builder.register(Type::I32));
        builder.assign(frame, link);
        builder.assign(steps_left, Operand::i32(steps as i32));
        let (step, after) = (builder.block(), builder.block());
        builder.jump(step);
        builder.switch_to(step);
        let outer = builder.load(Type::Ptr, frame.into(), 0);
        builder.assign(frame, outer);
        let fewer = builder.binary(BinaryOp::Sub, steps_left.into(), Operand::i32(1));
        builder.assign(steps_left, fewer);
        let goes_on = builder.compare(Condition::Greater, fewer, Operand::i32(0));
        builder.branch(goes_on, step, after);
        builder.switch_to(after);
        frame.into()
    }
}
