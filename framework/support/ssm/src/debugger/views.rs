//! The debugger's pictures of a machine, as text without a final line feed.

use framework_runtime::Ending;

use crate::machine::show_operands;
use crate::{Frame, Machine, Opcode, Program};

/// No view shows more rows of one kind than this.
const MOST_ROWS: usize = 1000;

pub(super) fn status(machine: &Machine) -> String {
    let steps = machine.steps();
    match (machine.ending(), machine.place()) {
        (None, Some(place)) => {
            format!(
                "{:>6} | {:<28} {}",
                place.line,
                place.text,
                show_operands(machine.operands(), 8)
            )
        }
        (None, None) => "PC is past the last instruction".to_owned(),
        (Some(Ending::Finished), _) => format!("the program halted after {steps} steps"),
        (Some(Ending::Fault(fault)), _) => format!("{}\n{}", fault.kind, machine.history()),
        (Some(Ending::Crashed(report)), _) => format!("machine fault: {report}"),
        (Some(Ending::OutOfSteps), _) => format!("the limit of {steps} steps is reached"),
        (Some(_), _) => "the program's output could not be written".to_owned(),
    }
}

pub(super) fn operands(machine: &Machine) -> String {
    show_operands(machine.operands(), MOST_ROWS)
}

pub(super) fn registers(machine: &Machine) -> String {
    let (pc, fp, sp, dp) = (machine.pc(), machine.fp(), machine.sp(), machine.dp());
    format!("PC {pc}  FP {fp}  SP {sp}  DP {dp}  steps {}", machine.steps())
}

/// The assembly around the next instruction.
pub(super) fn listing(machine: &Machine) -> String {
    const CONTEXT_LINES: u32 = 5;
    let Some(place) = machine.place() else { return status(machine) };
    let source = machine.program().source();
    let lines = place.line.saturating_sub(CONTEXT_LINES)..=place.line + CONTEXT_LINES;
    let rows = lines.filter_map(|line| {
        let marker = if line == place.line { '>' } else { ' ' };
        Some(format!("{marker}{line:>5} | {}", source.slice(source.line_span(line)?)))
    });
    rows.collect::<Vec<_>>().join("\n")
}

/// The `most` innermost frames.
pub(super) fn frames(machine: &Machine, most: usize) -> String {
    let mut rows = Vec::new();
    let frames: Vec<Frame> = machine.frames().take(most.min(MOST_ROWS) + 1).collect();
    let shown = frames.len().min(most).min(MOST_ROWS);
    for (number, frame) in frames[..shown].iter().enumerate() {
        let program = machine.program();
        let line = program.place(frame.pc).map_or(0, |place| place.line);
        let callee = frames.get(number + 1).and_then(|caller| callee_before(program, caller.pc));
        let label = callee.map(|label| format!(" in {label}"));
        let operands = show_operands(frame.operands, 8);
        rows.push(format!(
            "#{number} line {line}{}, FP {}, operands {operands}",
            label.unwrap_or_default(),
            frame.fp
        ));
        if number < machine.depth() {
            frame_words(machine, frame, &mut rows);
        }
    }
    if shown <= machine.depth() {
        rows.push(format!("({} more)", machine.depth() + 1 - shown));
    }
    rows.join("\n")
}

/// The label that was called, if the call that returns to `address` names it.
fn callee_before(program: &Program, address: usize) -> Option<&str> {
    let call = address.checked_sub(Opcode::CallTo.length(program.profile()))?;
    let call = program.code.get(call)?.filter(|call| call.opcode == Opcode::CallTo)?;
    program.label_before(call.operand as usize)
}

/// The arguments and locals of a call.
fn frame_words(machine: &Machine, frame: &Frame, rows: &mut Vec<String>) {
    const MOST_WORDS: usize = 16;
    let word = machine.program().profile().word_bytes() as usize;
    let locals = frame.fp.saturating_sub(frame.sp) / word;
    for (what, count, step) in [("argument", frame.arguments, 1), ("local", locals, -1)] {
        for nth in 1..=count.min(MOST_WORDS) {
            let offset = step * (nth * word) as isize;
            if let Some(value) = machine.word(frame.fp.wrapping_add_signed(offset)) {
                rows.push(format!("    {:<12} FP{offset:<+5} {value}", format!("{what} {nth}")));
            }
        }
        if count > MOST_WORDS {
            rows.push(format!("    ({} more)", count - MOST_WORDS));
        }
    }
}

/// So many words from `start` on, each with its address, bytes and characters.
pub(super) fn memory(machine: &Machine, start: usize, words: usize) -> String {
    let word = machine.program().profile().word_bytes() as usize;
    let mut rows = Vec::new();
    for address in (start..=usize::MAX).step_by(word).take(words.min(MOST_ROWS)) {
        let bytes: Vec<u8> =
            (address..=usize::MAX).take(word).map_while(|at| machine.byte(at)).collect();
        if bytes.is_empty() {
            rows.push(format!("{address:>10}  is outside the memory"));
            break;
        }
        let digits: String = bytes.iter().map(|byte| format!("{byte:02x} ")).collect();
        let printable =
            |&byte: &u8| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '.' };
        let text: String = bytes.iter().map(printable).collect();
        let value = machine.word(address).map(|value| format!("  {value}")).unwrap_or_default();
        rows.push(format!("{address:>10}  {digits} {text}{value}"));
    }
    rows.join("\n")
}
