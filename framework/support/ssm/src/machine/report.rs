//! How a stop is told to the user, with the instructions that led to it.

use framework_runtime::{Ending, Fault, FaultKind};

use super::Machine;
use super::stop::Stop;

/// How many instructions a report shows at most.
const RECENT_INSTRUCTIONS: usize = 8;

impl Machine<'_> {
    /// What it means that the instruction at PC stopped the machine.
    pub(super) fn ending_for(&self, stop: Stop) -> Ending {
        let fault = |kind, address: usize| {
            let line = self.program.origins.get(address).map_or(0, |origin| origin.source_line);
            Ending::Fault(Fault { kind, line })
        };
        let broken_rule = match stop {
            Stop::Halt => return Ending::Finished,
            Stop::Fault(kind) => return fault(kind, self.pc),
            Stop::NoRoomToCall(callee) => return fault(FaultKind::StackOverflow, callee),
            Stop::Console(ending) => return *ending,
            Stop::OperandUnderflow => "the operand stack has too few values".to_owned(),
            Stop::OperandOverflow => "the operand stack is full; does a loop leave values?".into(),
            Stop::CallStackUnderflow => "more words are released than the call stack holds".into(),
            Stop::ReturnWithoutCall => "`ret` without a call".to_owned(),
            Stop::NegativeCount(count) => format!("the count on the operand stack is {count}"),
            Stop::JumpOutsideCode(target) => format!("address {target} is outside the code"),
            Stop::RanOffTheEnd => "execution left the code; is a `halt` or `ret` missing?".into(),
            Stop::NotAnInstruction => format!("address {} holds no instruction", self.pc),
            Stop::StoreIntoCode(address) => format!("store into the code, at address {address}"),
            Stop::PastEndOfMemory(address) => {
                format!("the access at address {address} runs past the end of memory")
            }
            Stop::UnknownSystemCall(number) => format!("there is no system call {number}"),
            Stop::NoSuchArgument(index) => format!("the program has no argument {index}"),
            Stop::NotAllocated(address) => format!("FREE of {address}, which is not allocated"),
        };
        Ending::Crashed(match self.recent_instructions().last() {
            Some(place) => {
                format!("assembly line {}: {broken_rule}\n{}", place.line, self.history())
            }
            None => broken_rule,
        })
    }

    /// The last instructions with their assembly lines, ending in the one at PC:
    /// the last jump, call or return that was taken, and those since.
    pub fn history(&self) -> String {
        let lines = self.recent_instructions().into_iter();
        lines.fold("the last instructions:".to_owned(), |text, place| {
            format!("{text}\n{:>6} | {}", place.line, place.text)
        })
    }

    fn recent_instructions(&self) -> Vec<crate::Place<'_>> {
        let landing = self.last_jump.map_or(0, |jump| jump.to as usize);
        let since = self.program.addresses_from(landing).take_while(|&address| address <= self.pc);
        let addresses: Vec<usize> =
            self.last_jump.map(|jump| jump.from as usize).into_iter().chain(since).collect();
        let recent = &addresses[addresses.len().saturating_sub(RECENT_INSTRUCTIONS)..];
        recent.iter().filter_map(|&address| self.program.place(address)).collect()
    }
}
