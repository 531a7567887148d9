//! What differs between the machine's two profiles. `wide.rs` and `classic.rs` each supply it.
//!
//! Source: the manual's page on the stack machine, which lists the instructions of both.

use framework_ir::{BinaryOp, Condition, FaultKind, Routine, Type, UnaryOp};

use super::assembly::Assembly;

/// The instructions of one profile. In `x y → z` the top of the operand stack is on the right.
pub trait Target {
    /// Starts a function that needs so many words of locals.
    fn enter(&self, assembly: &mut Assembly, local_words: i64);
    /// `→ x`: reads the frame's word at `position`.
    fn load_local(&self, assembly: &mut Assembly, position: i64);
    /// `x →`: writes the frame's word at `position`.
    fn store_local(&self, assembly: &mut Assembly, position: i64);
    /// `address → x`
    fn load(&self, assembly: &mut Assembly, ty: Type);
    /// `address x →`
    fn store(&self, assembly: &mut Assembly, ty: Type);
    /// `x → op x`
    fn unary(&self, assembly: &mut Assembly, op: UnaryOp, from: Type, to: Type);
    /// `x y → x op y`
    fn binary(&self, assembly: &mut Assembly, op: BinaryOp, ty: Type);
    /// `x y → 1` if the condition holds, and otherwise `x y → 0`.
    fn compare(&self, assembly: &mut Assembly, condition: Condition, ty: Type);
    /// `base index → base + index * scale`
    fn element(&self, assembly: &mut Assembly, scale: u32);
    /// `x →`: stops the program if `x` is zero.
    fn check(&self, assembly: &mut Assembly, fault: FaultKind);
    /// Stops the program.
    fn trap(&self, assembly: &mut Assembly, fault: FaultKind);
    /// `address bytes →`: sets memory to zero.
    fn clear(&self, assembly: &mut Assembly);
    /// `target source bytes →`: copies memory.
    fn copy(&self, assembly: &mut Assembly);
    /// `arguments → result`, or `arguments →` for a routine that has none.
    fn routine(&self, assembly: &mut Assembly, routine: Routine);
}
