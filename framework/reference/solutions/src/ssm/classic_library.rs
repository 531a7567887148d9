//! The run-time library of classic code, written in assembly: the arithmetic, memory
//! and text routines that the machine lacks. A program includes those that it calls.
//!
//! V2.2 has no allocator, and lets the call stack run into the heap unnoticed. So
//! the word `$$heap` holds the heap's end, which starts at DP, and both sides keep
//! `$$reserve` bytes between it and SP for arguments and for the helpers' own frames.
//!
//! The helpers are written in a shorthand. `;` separates instructions. `loadl N` and
//! `storel N` read and write the frame's word at position N. `do NAME` calls another
//! helper with the top operands. `ret N` pushes N and returns.
//!
//! Source: Warren, *Hacker's Delight*, chapter 2 for comparisons and bit operations, and
//! chapter 8 for the upper half of a product.

use framework_ir::{Module, Origin};
use framework_ssm::Opcode;

use super::assembly::{Assembly, Label};
use super::classic::{Classic, WORD_BYTES};
use super::helper::Helper;
use super::target::Target;

impl Helper {
    fn code(self) -> &'static str {
        match self {
            Helper::Less => {
                // hole: Classic only. Write the helper, in the shorthand of those below.
                // hole: It must be right for all words, even where `x - y` overflows.
                "loadl 1; test_n; loadl 2; test_n; sub; jumpi_z $$less_same_sign
                 loadl 1; test_n; ret 2
                 $$less_same_sign:
                 loadl 1; loadl 2; sub; test_n; ret 2"
                // end hole
            }
            Helper::Allocate => {
                // hole: Classic only. Write the helper. Give 0 if the size is negative or the
                // hole: block would come within `$$reserve` bytes of SP. Otherwise advance
                // hole: `$$heap`, by at least one byte. Memory does not start out as zero.
                "loadl 1; dup; test_z; add; storel 1
                 loadl 1; jumpi_n $$allocate_null
                 get_sp; loadi $$heap; sub; loadi $$reserve; sub
                 loadl 1; do less; jumpi_z $$allocate_fits
                 $$allocate_null:
                 pushb 0; ret 1
                 $$allocate_fits:
                 loadi $$heap; dup; loadl 1; do clear; pop
                 dup; loadl 1; add; storei $$heap; ret 1"
                // end hole
            }
            // Flipping the top bits turns unsigned order into signed order.
            Helper::Below => {
                "loadl 1; push -2147483648; add; loadl 2; push -2147483648; add; do less; ret 2"
            }
            // A call has an operand stack of its own, so the machine halts with an empty one.
            Helper::Divide => "loadl 2; jumpi_z $$halt; loadl 1; loadl 2; div; ret 2",
            Helper::Remainder => "loadl 1; dup; loadl 2; do divide; loadl 2; mul; sub; ret 2",
            // Long multiplication in halves of 16 bits, so in base 65536. The locals are the high
            // half of x, that of y, and a middle column; the arguments become their low halves.
            Helper::MulHigh => {
                "salloc 3
                 loadl 1; push 65536; do high_bits; storel -1
                 loadl 2; push 65536; do high_bits; storel -2
                 loadl 1; push 65536; do low_bits; storel 1
                 loadl 2; push 65536; do low_bits; storel 2
                 loadl 1; loadl 2; mul; push 65536; do high_bits; push 65536; do low_bits
                 loadl -1; loadl 2; mul; add; storel -3
                 loadl -3; push 65536; do low_bits; loadl 1; loadl -2; mul; add
                 push 65536; do high_bits
                 loadl -3; push 65536; do high_bits; add
                 loadl -1; loadl -2; mul; add; ret 5"
            }
            // The top bit is the only one that can be tested, so the others move up to it.
            // Under the count on the operand stack lies the result so far.
            Helper::And => {
                "pushb 0; pushb 32
                 $$and_loop:
                 swap; dup; add
                 loadl 1; dup; dup; add; storel 1; test_n
                 loadl 2; dup; dup; add; storel 2; test_n
                 mul; add; swap
                 pushb 1; sub; dup; test_z; jumpi_z $$and_loop
                 pop; ret 2"
            }
            Helper::Or => "loadl 1; loadl 2; add; loadl 1; loadl 2; do and; sub; ret 2",
            Helper::Xor => "loadl 1; loadl 2; add; loadl 1; loadl 2; do and; dup; add; sub; ret 2",
            Helper::Power => {
                "pushb 1; loadl 1; pushb 32; do low_bits
                 $$power_loop:
                 dup; jumpi_z $$power_done
                 swap; dup; add; swap; pushb 1; sub; jumpi $$power_loop
                 $$power_done:
                 pop; ret 1"
            }
            // `div` rounds toward zero, and a shift rounds down.
            Helper::HighBits => {
                "loadl 1; dup; test_n; add; loadl 2; div; loadl 1; test_n; sub; ret 2"
            }
            Helper::LowBits => "loadl 1; dup; loadl 2; do high_bits; loadl 2; mul; sub; ret 2",
            // Both go from the last byte to the first, with the offset on the operand stack.
            Helper::Clear => {
                "loadl 2
                 $$clear_loop:
                 pushb 1; sub; dup; jumpi_n $$clear_done
                 dup; loadl 1; add; pushb 0; storeb; jumpi $$clear_loop
                 $$clear_done:
                 ret 2"
            }
            Helper::Copy => {
                "loadl 3
                 $$copy_loop:
                 pushb 1; sub; dup; jumpi_n $$copy_done
                 dup; dup; loadl 1; add; swap; loadl 2; add; loadb; storeb; jumpi $$copy_loop
                 $$copy_done:
                 ret 3"
            }
            Helper::PrintChars => {
                "loadl 1; loadl 2; jumpi_n $$print_done
                 $$print_loop:
                 dup; loadl 1; sub; loadl 2; sub; jumpi_z $$print_done
                 dup; loadb; dup; jumpi_z $$print_done
                 sysc OUT_BYTE; pushb 1; add; jumpi $$print_loop
                 $$print_done:
                 ret 2"
            }
            Helper::CompareStrings => {
                "loadl 1; loadb; loadl 2; loadb; sub; dup; jumpi_z $$compare_same
                 test_n; push -2; mul; pushb 1; add; ret 2
                 $$compare_same:
                 loadl 1; loadb; jumpi_z $$compare_done
                 pop; loadl 1; pushb 1; add; storel 1; loadl 2; pushb 1; add; storel 2
                 jumpi $$compare_strings
                 $$compare_done:
                 ret 2"
            }
            Helper::Read => {
                "loadl 1; sysc READ_INT; jumpi_z $$read_failed
                 store; pushb 1; ret 1
                 $$read_failed:
                 pushb 0; ret 1"
            }
            // The local is the current byte. The sign and the value lie on the operand stack.
            Helper::ReadOrZero => {
                "salloc 1
                 $$read_space:
                 sysc READ_BYTE; dup; storel -1; do not_space; jumpi_z $$read_space
                 pushb 1; pushb 0; loadl -1; pushb '-'; sub; test_z; jumpi_z $$read_digit
                 pop; pop; push -1; pushb 0
                 $$read_next:
                 sysc READ_BYTE; storel -1
                 $$read_digit:
                 loadl -1; pushb '0'; sub; jumpi_n $$read_rest
                 pushb '9'; loadl -1; sub; jumpi_n $$read_rest
                 pushb 10; mul; loadl -1; pushb '0'; sub; add; jumpi $$read_next
                 $$read_rest:
                 loadl -1; jumpi_n $$read_done
                 loadl -1; do not_space; jumpi_z $$read_done
                 sysc READ_BYTE; storel -1; jumpi $$read_rest
                 $$read_done:
                 mul; ret 1"
            }
            // The product of the distances to the four kinds of space, which cannot overflow to 0.
            Helper::NotSpace => {
                "loadl 1; pushb 32; sub; loadl 1; pushb 9; sub; mul
                 loadl 1; pushb 10; sub; mul; loadl 1; pushb 13; sub; mul; ret 1"
            }
        }
    }
}

/// The bytes that stay free between the heap and the call stack.
pub fn reserve_bytes(module: &Module) -> u64 {
    /// Room for the frames of helpers that call each other.
    const HELPER_FRAME_BYTES: u64 = 128;
    let most_arguments = module.functions.iter().map(|function| function.parameters.len()).max();
    (most_arguments.unwrap_or(0) as u64 + 1) * WORD_BYTES as u64 + HELPER_FRAME_BYTES
}

/// The program's first instructions.
pub fn start_heap(assembly: &mut Assembly) {
    expand("get_dp; storei $$heap", assembly);
}

/// Appends the helpers that the program calls, and those that they call in turn.
pub fn append_helpers(assembly: &mut Assembly) {
    assembly.at(Origin::default());
    let mut appended = 0;
    while let Some(&helper) = assembly.helpers().get(appended) {
        assembly.define(Label::Helper(helper));
        expand(helper.code(), assembly);
        appended += 1;
    }
}

/// Appends the library's part of the data section.
pub fn append_variables(module: &Module, assembly: &mut Assembly) {
    assembly.define(Label::Heap);
    assembly.line("    0");
    assembly.define(Label::Reserve);
    assembly.line(format_args!("    {}", reserve_bytes(module)));
}

/// Turns shorthand into assembly. What it does not recognise, it leaves to the assembler.
fn expand(shorthand: &str, assembly: &mut Assembly) {
    for line in shorthand.split([';', '\n']).map(str::trim) {
        let (word, operand) = line.split_once(' ').unwrap_or((line, ""));
        let helper = Helper::ALL.iter().find(|helper| helper.name() == operand);
        match (word, operand.parse(), helper) {
            ("loadl", Ok(position), _) => Classic.load_local(assembly, position),
            ("storel", Ok(position), _) => Classic.store_local(assembly, position),
            ("do", _, Some(&helper)) => assembly.call_helper(helper),
            ("ret", Ok(words), _) => {
                assembly.push_integer(words);
                assembly.emit(Opcode::Return);
            }
            _ if line.ends_with(':') => assembly.line(line),
            _ => assembly.line(format_args!("    {line}")),
        }
    }
}
