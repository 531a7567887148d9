//! Encodes an action: picks the handler made for its shape, and fills in the fields that it reads.

use super::action::{Action, Arithmetic, Consequence, Destination, Expression, Source, Sum};
use super::handlers::kind::*;
use super::handlers::{self, FAULT_IF_FALSE, Handler, JUMP_IF_FALSE, JUMP_IF_TRUE, Op};
use crate::Opcode;
use crate::machine::Jump;

/// Evaluates `$body` with the constant `$name` set to whichever choice equals `$value`.
macro_rules! choose {
    ($name:ident = $value:expr, [$($choice:expr),*], $body:expr) => {
        match $value {
            $(value if value == $choice => {
                const $name: u8 = $choice;
                $body
            })*
            value => unreachable!("the translator makes no {} {value}", stringify!($name)),
        }
    };
}

/// Calls `$pick` for the given one of the opcodes listed.
macro_rules! choose_opcode {
    ($pick:ident $arguments:tt, $value:expr, [$($choice:ident),*]) => {
        match $value {
            $(Opcode::$choice => $pick::<{ Opcode::$choice as u8 }> $arguments,)*
            opcode => unreachable!("`{opcode}` is translated otherwise"),
        }
    };
}

/// Gives `handlers::$handler` for the kinds of two operands, of the pairs that the translator makes.
macro_rules! choose_pair {
    ($handler:ident<$opcode:ident, $last:ident>, $kinds:expr) => {
        match $kinds {
            (LOCAL, right) => choose!(RIGHT = right, [ACCUMULATOR, LOCAL, CONSTANT], {
                handlers::$handler::<$opcode, LOCAL, RIGHT, $last>
            }),
            (ACCUMULATOR, right) => choose!(RIGHT = right, [LOCAL, CONSTANT], {
                handlers::$handler::<$opcode, ACCUMULATOR, RIGHT, $last>
            }),
            (left, _) => choose!(LEFT = left, [CONSTANT, STACK], {
                handlers::$handler::<$opcode, LEFT, ACCUMULATOR, $last>
            }),
        }
    };
}

/// Gives `handlers::$handler` for the kinds of a sum's base and index.
macro_rules! choose_sum {
    ($handler:ident<$bytes:ident, $last:ident>, $kinds:expr) => {
        choose!(BASE = $kinds.0, [ABSENT, ACCUMULATOR, LOCAL, STACK, FRAME_POINTER], {
            choose!(INDEX = $kinds.1, [ABSENT, ACCUMULATOR, LOCAL], {
                handlers::$handler::<BASE, INDEX, $bytes, $last>
            })
        })
    };
}

pub(super) fn encode(action: Action, place: Jump) -> Op {
    let mut op = Op { handler: handlers::step, constant: 0, fields: [0; 3], target: 0, place };
    op.handler = match action {
        Action::Compute(expression, destination) => op.compute(expression, destination),
        Action::Store { address, bytes, value } => {
            let (kinds, value_kind);
            (kinds, (value_kind, op.target)) = (op.sum(address), small(Some(value)));
            choose!(BYTES = bytes, [1, 4, 8], {
                choose!(
                    VALUE = value_kind,
                    [ACCUMULATOR, LOCAL, SMALL],
                    store::<BYTES, VALUE>(kinds)
                )
            })
        }
        Action::Test(comparison, consequence) => {
            let kinds = op.pair(comparison);
            choose_opcode!(
                test(kinds, consequence),
                comparison.opcode,
                [
                    Equal,
                    NotEqual,
                    Less,
                    LessOrEqual,
                    Greater,
                    GreaterOrEqual,
                    Below,
                    FloatEqual,
                    FloatNotEqual,
                    FloatLess,
                    FloatLessOrEqual,
                    FloatGreater,
                    FloatGreaterOrEqual
                ]
            )
        }
        Action::Jump => handlers::jump,
        Action::Call { stacked, direct, local_bytes } => {
            op.constant = i64::from(local_bytes) << 32 | i64::from(stacked);
            op.fields = direct.map(|argument| small(argument).1);
            call(direct.map(|argument| small(argument).0))
        }
        Action::Return { result, count } => {
            op.target = count as i32;
            choose!(
                KIND = op.source(0, result),
                [ACCUMULATOR, LOCAL, CONSTANT],
                handlers::ret::<KIND>
            )
        }
        Action::Reserve { bytes } => {
            op.constant = bytes.into();
            handlers::reserve
        }
        Action::Allocate { bytes } => {
            choose!(
                KIND = op.source(0, bytes),
                [ACCUMULATOR, LOCAL, CONSTANT],
                handlers::allocate::<KIND>
            )
        }
        Action::Checkpoint => handlers::checkpoint,
        Action::Step => handlers::step,
    };
    op
}

impl Op {
    fn compute(&mut self, expression: Expression, destination: Destination) -> Handler {
        let to;
        (to, self.target) = match destination {
            Destination::Accumulator => (ACCUMULATOR, 0),
            Destination::Local(offset) => (LOCAL, offset),
            Destination::Pushed => (STACK, 0),
        };
        let (kinds, bytes) = match expression {
            Expression::Sum(sum) => (self.sum(sum), 0),
            Expression::Load { address, bytes } => (self.sum(address), bytes),
            Expression::Arithmetic(arithmetic) => return self.arithmetic(arithmetic, to),
        };
        choose!(BYTES = bytes, [0, 1, 4, 8], {
            choose!(TO = to, [ACCUMULATOR, LOCAL, STACK], load::<BYTES, TO>(kinds))
        })
    }

    fn arithmetic(&mut self, arithmetic: Arithmetic, to: u8) -> Handler {
        let kinds = self.pair(arithmetic);
        if arithmetic.opcode.is_unary() {
            return choose_opcode!(
                unary(kinds.0, to),
                arithmetic.opcode,
                [Negate, Negate32, FloatNegate, To8, To32, IntegerToFloat, FloatToInteger]
            );
        }
        choose_opcode!(
            binary(kinds, to),
            arithmetic.opcode,
            [
                Add,
                Sub,
                Mul,
                Div,
                Rem,
                MulHigh,
                And,
                Or,
                Xor,
                ShiftLeft,
                ShiftRight,
                Add32,
                Sub32,
                Mul32,
                Div32,
                Rem32,
                MulHigh32,
                ShiftLeft32,
                ShiftRight32,
                FloatAdd,
                FloatSub,
                FloatMul,
                FloatDiv,
                Equal,
                NotEqual,
                Less,
                LessOrEqual,
                Greater,
                GreaterOrEqual,
                Below,
                FloatEqual,
                FloatNotEqual,
                FloatLess,
                FloatLessOrEqual,
                FloatGreater,
                FloatGreaterOrEqual
            ]
        )
    }

    /// Encodes an operand, and gives its kind.
    fn source(&mut self, field: usize, source: Source) -> u8 {
        match source {
            Source::Accumulator => ACCUMULATOR,
            Source::Popped => STACK,
            Source::FramePointer => FRAME_POINTER,
            Source::Local(offset) => {
                self.fields[field] = offset;
                LOCAL
            }
            Source::Constant(constant) => {
                self.constant = constant;
                CONSTANT
            }
        }
    }

    fn pair(&mut self, arithmetic: Arithmetic) -> (u8, u8) {
        (self.source(0, arithmetic.left), self.source(1, arithmetic.right))
    }

    fn sum(&mut self, sum: Sum) -> (u8, u8) {
        // A constant base takes the place of the offset.
        self.constant = sum.offset;
        let base = self.source(0, sum.base);
        let index = sum.index.map_or(ABSENT, |(index, scale)| {
            self.fields[2] = scale as i32;
            self.source(1, index)
        });
        (if base == CONSTANT { ABSENT } else { base }, index)
    }
}

/// The kind and field of an argument or a value to store.
fn small(source: Option<Source>) -> (u8, i32) {
    match source {
        None => (ABSENT, 0),
        Some(Source::Local(offset)) => (LOCAL, offset),
        Some(Source::Constant(constant)) => (SMALL, constant as i32),
        Some(_) => (ACCUMULATOR, 0),
    }
}

fn load<const BYTES: u8, const TO: u8>(kinds: (u8, u8)) -> Handler {
    choose_sum!(load<BYTES, TO>, kinds)
}

fn store<const BYTES: u8, const VALUE: u8>(kinds: (u8, u8)) -> Handler {
    choose_sum!(store<BYTES, VALUE>, kinds)
}

fn unary<const OPCODE: u8>(from: u8, to: u8) -> Handler {
    choose!(TO = to, [ACCUMULATOR, LOCAL, STACK], {
        choose!(FROM = from, [ACCUMULATOR, LOCAL], handlers::arithmetic::<OPCODE, FROM, ABSENT, TO>)
    })
}

fn binary<const OPCODE: u8>(kinds: (u8, u8), to: u8) -> Handler {
    choose!(TO = to, [ACCUMULATOR, LOCAL, STACK], choose_pair!(arithmetic<OPCODE, TO>, kinds))
}

fn test<const OPCODE: u8>(kinds: (u8, u8), consequence: Consequence) -> Handler {
    match consequence {
        Consequence::JumpIfTrue => choose_pair!(test<OPCODE, JUMP_IF_TRUE>, kinds),
        Consequence::JumpIfFalse => choose_pair!(test<OPCODE, JUMP_IF_FALSE>, kinds),
        Consequence::FaultIfFalse => choose_pair!(test<OPCODE, FAULT_IF_FALSE>, kinds),
    }
}

/// The arguments that are absent are the first.
fn call(kinds: [u8; 3]) -> Handler {
    if kinds[2] == ABSENT {
        return handlers::call::<ABSENT, ABSENT, ABSENT>;
    }
    choose!(THIRD = kinds[2], [ACCUMULATOR, LOCAL, SMALL], {
        if kinds[1] == ABSENT {
            return handlers::call::<ABSENT, ABSENT, THIRD>;
        }
        choose!(SECOND = kinds[1], [ACCUMULATOR, LOCAL, SMALL], {
            choose!(
                FIRST = kinds[0],
                [ABSENT, ACCUMULATOR, LOCAL, SMALL],
                handlers::call::<FIRST, SECOND, THIRD>
            )
        })
    })
}
