//! The code that carries out actions: one small function for each shape of each.
//!
//! A handler ends by calling the next, which an optimising build turns into a jump
//! with the [`Registers`] in the processor's own. Nothing depends on that, since a
//! burst is short enough for the host's stack either way.
//!
//! # Safety
//!
//! Ops, locals and the operand stack are reached without bounds checks. All handlers
//! rely on, and keep, what [`Machine::burst`](crate::Machine) establishes:
//!
//! - `op` is in the translation, whose jumps stay inside it and whose last op leaves.
//! - FP lies between `lowest_frame` and the top of the stack, so every local
//!   that the translator accepts is inside the memory's window.
//! - The operand stack and the list of calls have room for one push by each
//!   instruction of the burst.

use framework_runtime::FaultKind;

use crate::Opcode;
use crate::machine::memory::STACK_TOP;
use crate::machine::{Call, Jump};

/// Kinds of source and destination, as numbers so that they can be generic arguments.
pub(super) mod kind {
    pub const ABSENT: u8 = 0;
    pub const ACCUMULATOR: u8 = 1;
    pub const LOCAL: u8 = 2;
    /// In [`Op::constant`](super::Op::constant).
    pub const CONSTANT: u8 = 3;
    /// A constant in the field that would hold a local's offset.
    pub const SMALL: u8 = 4;
    pub const STACK: u8 = 5;
    pub const FRAME_POINTER: u8 = 6;
}
use kind::*;

pub(super) const JUMP_IF_TRUE: u8 = 0;
pub(super) const JUMP_IF_FALSE: u8 = 1;
pub(super) const FAULT_IF_FALSE: u8 = 2;

/// Stands for the op of an address at which translated code cannot be entered.
pub(super) const NO_ENTRY: u32 = u32::MAX;

pub(super) type Handler = unsafe fn(*const Op, *mut u8, i64, i64, usize, *mut Context);

/// An encoded action.
#[derive(Clone, Copy)]
pub(super) struct Op {
    pub handler: Handler,
    pub constant: i64,
    /// The first and second operands, and a third argument or a scale.
    pub fields: [i32; 3],
    /// The destination, the value to store, or the distance in bytes to the op to jump to.
    pub target: i32,
    /// The address of its instruction, and where that jumps.
    pub place: Jump,
}

/// Why a burst ended.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    /// Its fuel ran out as the op's jump was taken.
    Landed,
    /// The op's instruction is still to be executed, by stepping.
    Step,
    /// The op's instruction found too few operands.
    Underflow,
    /// The comparison before the op's instruction found too few operands.
    ComparisonUnderflow,
    /// The op's `check` failed.
    CheckFailed,
    Fault(FaultKind),
}

/// The part of the machine's state that handlers need less often.
pub(super) struct Context {
    /// The host's address of the machine's address 0, which is outside the window.
    pub memory: *mut u8,
    pub memory_start: usize,
    /// How many bytes are valid from there.
    pub memory_length: usize,
    /// How many bytes the window holds from there.
    pub memory_room: usize,
    pub lowest_frame: usize,
    pub sp: usize,
    pub operands: *mut i64,
    pub floor: usize,
    pub calls: *mut Call,
    pub depth: usize,
    pub ops: *const Op,
    pub returns: *const [u32],
    /// It comes from `u32::MAX` until a jump is taken.
    pub last_jump: Jump,
    /// Set when the burst ends.
    pub outcome: Option<(Exit, Registers)>,
}

/// The part that is passed from handler to handler.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    pub op: *const Op,
    /// The host's address of FP.
    pub frame: *mut u8,
    pub accumulator: i64,
    /// The steps that the burst has left, plus PC. That sum changes only in a jump.
    pub fuel: i64,
    /// How many operands there are.
    pub top: usize,
    pub context: *mut Context,
}

/// Hands over to the op that the registers point at.
macro_rules! dispatch {
    ($r:ident) => {
        return ((*$r.op).handler)($r.op, $r.frame, $r.accumulator, $r.fuel, $r.top, $r.context)
    };
}

/// Ends the burst.
macro_rules! leave {
    ($r:ident, $exit:expr) => {
        return leave($r.op, $r.frame, $exit, $r.fuel, $r.top, $r.context)
    };
}

/// The value of an option, without which the burst ends.
macro_rules! or_leave {
    ($r:ident, $option:expr, $exit:expr) => {
        match $option {
            Some(value) => value,
            None => leave!($r, $exit),
        }
    };
}

/// Defines handlers. A body that reaches its end goes on with the next op.
macro_rules! handlers {
    ($($(#[$doc:meta])* fn $name:ident<$($shape:ident),*>($r:ident, $op:ident) $body:block)*) => {$(
        $(#[$doc])*
        #[allow(unreachable_code, unused_mut)]
        pub(super) unsafe fn $name<$(const $shape: u8),*>(
            op: *const Op,
            frame: *mut u8,
            accumulator: i64,
            fuel: i64,
            top: usize,
            context: *mut Context,
        ) {
            let mut $r = Registers { op, frame, accumulator, fuel, top, context };
            // SAFETY: see the top of the file.
            unsafe {
                let $op = &*op;
                $body
                $r.op = op.add(1);
                dispatch!($r)
            }
        }
    )*};
}

const INVALID_ADDRESS: Exit = Exit::Fault(FaultKind::InvalidAddress);

handlers! {
    /// Computes a sum, or with `BYTES` above 0 loads from it.
    fn load<BASE, INDEX, BYTES, TO>(r, op) {
        let mut value = or_leave!(r, r.sum::<BASE, INDEX>(op), Exit::Underflow);
        if BYTES > 0 {
            let place = or_leave!(r, r.locate(value, BYTES), INVALID_ADDRESS);
            value = match BYTES {
                1 => place.read().into(),
                4 => i32::from_le(place.cast::<i32>().read_unaligned()).into(),
                _ => read_word(place),
            };
        }
        r.write::<TO>(op, value);
    }

    fn store<BASE, INDEX, BYTES, VALUE>(r, op) {
        let address = or_leave!(r, r.sum::<BASE, INDEX>(op), Exit::Underflow);
        let place = or_leave!(r, r.locate(address, BYTES), INVALID_ADDRESS);
        let value = r.read::<VALUE>(op, op.target);
        match BYTES {
            1 => place.write(value as u8),
            4 => place.cast::<i32>().write_unaligned((value as i32).to_le()),
            _ => write_word(place, value),
        }
    }

    fn arithmetic<OPCODE, LEFT, RIGHT, TO>(r, op) {
        let left = or_leave!(r, r.take::<LEFT>(op), Exit::Underflow);
        let right = r.read::<RIGHT>(op, op.fields[1]);
        let result = const { Opcode::ALL[OPCODE as usize] }.evaluate(left, right);
        let result = or_leave!(r, result, Exit::Fault(FaultKind::DivisionByZero));
        r.write::<TO>(op, result);
    }

    fn test<OPCODE, LEFT, RIGHT, CONSEQUENCE>(r, op) {
        let left = or_leave!(r, r.take::<LEFT>(op), Exit::ComparisonUnderflow);
        let right = r.read::<RIGHT>(op, op.fields[1]);
        let holds = const { Opcode::ALL[OPCODE as usize] }.evaluate(left, right) != Some(0);
        if holds == (CONSEQUENCE == JUMP_IF_TRUE) {
            if CONSEQUENCE == FAULT_IF_FALSE {
                leave!(r, Exit::CheckFailed);
            }
            return jump(r.op, r.frame, r.accumulator, r.fuel, r.top, r.context);
        }
    }

    #[inline(always)]
    fn jump<>(r, op) {
        if r.is_spent(op) {
            leave!(r, Exit::Landed);
        }
        r.transfer(op.place, r.op.byte_offset(op.target as isize));
        dispatch!(r);
    }

    /// The constant holds the stacked arguments' count, and above it the bytes of locals.
    fn call<FIRST, SECOND, THIRD>(r, op) {
        let context = &mut *r.context;
        let values = [
            r.read::<FIRST>(op, op.fields[0]),
            r.read::<SECOND>(op, op.fields[1]),
            r.read::<THIRD>(op, op.fields[2]),
        ];
        let direct = const { (FIRST != ABSENT) as usize + (SECOND != ABSENT) as usize + (THIRD != ABSENT) as usize };
        let (stacked, local_bytes) = (op.constant as u16 as usize, (op.constant >> 32) as usize);
        let fp = context.sp - 8 * (stacked + direct + 1);
        if r.is_spent(op) || fp < context.lowest_frame + local_bytes || r.top < context.floor + stacked {
            for &value in &values[3 - direct..] {
                r.push(value);
            }
            r.push((stacked + direct) as i64);
            leave!(r, Exit::Step);
        }
        let frame = context.memory.wrapping_add(fp);
        let return_address = i64::from(op.place.from + 1);
        write_word(frame, return_address << 32 | r.frame_pointer());
        for nth in 0..direct {
            write_word(frame.add(8 * (1 + stacked + nth)), values[3 - direct + nth]);
        }
        let mut position = stacked;
        while position > 0 {
            r.top -= 1;
            // Volatile, or the compiler makes this short loop a call of `memcpy`.
            write_word(frame.add(8 * position), (*r.context).operands.add(r.top).read_volatile());
            position -= 1;
        }
        let context = &mut *r.context;
        let call = Call { caller_floor: context.floor as u32, arguments: (stacked + direct) as u32 };
        context.calls.add(context.depth).write(call);
        (context.depth, context.floor, context.sp) = (context.depth + 1, r.top, fp - local_bytes);
        r.frame = frame;
        r.transfer(op.place, r.op.byte_offset(op.target as isize));
        dispatch!(r);
    }

    /// The target holds the count. The frame's first word may have been overwritten with anything.
    fn ret<RESULT>(r, op) {
        r.accumulator = r.read::<RESULT>(op, op.fields[0]);
        let context = &mut *r.context;
        let link = read_word(r.frame) as u64;
        let (fp, to) = (link as u32 as usize, (link >> 32) as u32);
        let sp = context.sp + 8 * (op.target as usize + 1);
        let entry = (&*context.returns).get(to as usize).copied().unwrap_or(NO_ENTRY);
        if r.is_spent(op) || context.depth == 0 || entry == NO_ENTRY || sp > STACK_TOP
            || fp > STACK_TOP || fp < context.lowest_frame
        {
            r.push(r.accumulator);
            r.push(op.target.into());
            leave!(r, Exit::Step);
        }
        (r.top, r.frame) = (context.floor, context.memory.wrapping_add(fp));
        (context.depth, context.sp) = (context.depth - 1, sp);
        context.floor = context.calls.add(context.depth).read().caller_floor as usize;
        let entry = context.ops.add(entry as usize);
        r.transfer(Jump { to, ..op.place }, entry);
        dispatch!(r);
    }

    fn reserve<>(r, op) {
        let context = &mut *r.context;
        if context.sp < context.lowest_frame + op.constant as usize {
            leave!(r, Exit::Step);
        }
        context.sp -= op.constant as usize;
    }

    /// The window is zero beyond the valid bytes, and never reaches past the heap's limit.
    fn allocate<BYTES>(r, op) {
        let bytes = r.read::<BYTES>(op, op.fields[0]);
        let context = &mut *r.context;
        let length = context.memory_length + (bytes as u32 as usize).next_multiple_of(8);
        if !(1..=i64::from(u32::MAX)).contains(&bytes) || length > context.memory_room {
            r.push(bytes);
            leave!(r, Exit::Step);
        }
        r.accumulator = (context.memory_start + context.memory_length) as i64;
        context.memory_length = length;
    }

    fn checkpoint<>(r, op) {
        if r.is_spent(op) {
            leave!(r, Exit::Step);
        }
    }

    fn step<>(r, _op) {
        leave!(r, Exit::Step);
    }
}

#[cold]
#[inline(never)]
unsafe fn leave(
    op: *const Op,
    frame: *mut u8,
    exit: Exit,
    fuel: i64,
    top: usize,
    context: *mut Context,
) {
    let registers = Registers { op, frame, accumulator: 0, fuel, top, context };
    // SAFETY: the context outlives the burst.
    unsafe { (*context).outcome = Some((exit, registers)) }
}

#[inline]
unsafe fn read_word(place: *mut u8) -> i64 {
    // SAFETY: the caller knows eight bytes there to be inside the window.
    i64::from_le(unsafe { place.cast::<i64>().read_unaligned() })
}

#[inline]
unsafe fn write_word(place: *mut u8, value: i64) {
    // SAFETY: the caller knows eight bytes there to be inside the window.
    unsafe { place.cast::<i64>().write_unaligned(value.to_le()) }
}

// SAFETY, for every block below: see the top of the file.
impl Registers {
    /// Runs ops until one ends the burst.
    pub unsafe fn start(self) {
        let registers = self;
        unsafe { dispatch!(registers) }
    }

    #[inline]
    fn is_spent(&self, op: &Op) -> bool {
        self.fuel <= op.place.from.into()
    }

    #[inline]
    unsafe fn transfer(&mut self, jump: Jump, op: *const Op) {
        unsafe { (*self.context).last_jump = jump };
        self.fuel += i64::from(jump.to) - i64::from(jump.from) - 1;
        self.op = op;
    }

    #[inline]
    pub unsafe fn frame_pointer(&self) -> i64 {
        self.frame.addr().wrapping_sub(unsafe { (*self.context).memory.addr() }) as i64
    }

    /// A source of any kind but `STACK`.
    #[inline]
    unsafe fn read<const KIND: u8>(&self, op: &Op, field: i32) -> i64 {
        match KIND {
            ACCUMULATOR => self.accumulator,
            LOCAL => unsafe { read_word(self.frame.offset(field as isize)) },
            CONSTANT => op.constant,
            SMALL => field.into(),
            FRAME_POINTER => unsafe { self.frame_pointer() },
            _ => 0,
        }
    }

    /// The first operand, unless the operand stack is empty.
    #[inline]
    unsafe fn take<const KIND: u8>(&mut self, op: &Op) -> Option<i64> {
        unsafe {
            if KIND != STACK {
                return Some(self.read::<KIND>(op, op.fields[0]));
            }
            if self.top == (*self.context).floor {
                return None;
            }
            self.top -= 1;
            Some((*self.context).operands.add(self.top).read())
        }
    }

    #[inline]
    unsafe fn sum<const BASE: u8, const INDEX: u8>(&mut self, op: &Op) -> Option<i64> {
        let (base, index) =
            unsafe { (self.take::<BASE>(op)?, self.read::<INDEX>(op, op.fields[1])) };
        let scale = i64::from(op.fields[2] as u32);
        Some(base.wrapping_add(op.constant).wrapping_add(index.wrapping_mul(scale)))
    }

    /// The host's address of so many bytes, if they are valid.
    #[inline]
    unsafe fn locate(&self, address: i64, bytes: u8) -> Option<*mut u8> {
        let context = unsafe { &*self.context };
        let offset = (address as u64).wrapping_sub(context.memory_start as u64);
        let is_valid = offset <= (context.memory_length - usize::from(bytes)) as u64;
        is_valid.then_some(context.memory.wrapping_add(address as usize))
    }

    #[inline]
    unsafe fn write<const KIND: u8>(&mut self, op: &Op, value: i64) {
        match KIND {
            ACCUMULATOR => self.accumulator = value,
            LOCAL => unsafe { write_word(self.frame.offset(op.target as isize), value) },
            _ => unsafe { self.push(value) },
        }
    }

    #[inline]
    unsafe fn push(&mut self, value: i64) {
        unsafe { (*self.context).operands.add(self.top).write(value) };
        self.top += 1;
    }
}
