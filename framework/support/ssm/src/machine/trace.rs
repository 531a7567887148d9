//! Runs a program step by step and writes a line about each instruction.

use std::io::{self, Write};

use framework_runtime::{Console, Run};

use super::Machine;
use crate::Opcode;

impl Machine<'_> {
    /// Like [`run`](Machine::run), and writes each instruction to `trace` as it was
    /// written: its step, its assembly line, its text, and the operand stack after it.
    pub fn trace(&mut self, console: &mut Console, trace: &mut dyn Write) -> io::Result<Run> {
        const MOST_OPERANDS: usize = 8;
        writeln!(trace, "{:>8} {:>6}  {:<28} operands", "step", "line", "instruction")?;
        while self.ending.is_none() {
            let (place, step) = (self.place(), self.steps + 1);
            let instruction = self.program.code.get(self.pc).copied().flatten();
            // Where both streams go to one terminal, they must arrive in order.
            let may_print = instruction.is_some_and(|known| known.opcode == Opcode::SystemCall);
            if may_print {
                trace.flush()?;
            }
            self.step(console);
            if may_print && let Err(lost_output) = console.flush() {
                self.ending.get_or_insert(lost_output);
            }
            if let Some(place) = place.filter(|_| self.steps >= step) {
                let operands = show_operands(self.operands(), MOST_OPERANDS);
                writeln!(trace, "{step:>8} {:>6}  {:<28} {operands}", place.line, place.text)?;
            }
        }
        trace.flush()?;
        Ok(self.run(console))
    }
}

/// The `most` topmost operands in brackets, the top last.
pub(crate) fn show_operands(operands: &[i64], most: usize) -> String {
    let hidden = operands.len().saturating_sub(most);
    let more = (hidden > 0).then(|| format!("({hidden} more)"));
    let shown: Vec<String> =
        more.into_iter().chain(operands[hidden..].iter().map(i64::to_string)).collect();
    format!("[{}]", shown.join(" "))
}
