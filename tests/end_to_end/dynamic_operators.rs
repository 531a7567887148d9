//! Bern SPL's interpreter and its compiled code agree on every operator at the edges of every type.
//!
//! Lowering writes different code for what it knows of an operand, so each comes as a
//! constant, as a variable of one kind, and as a variable that could hold anything.

use dialect_bern::Bern;
use framework_compiler::Compiler;
use framework_pipeline::{Artifact, Behaviour, Stage};
use framework_syntax::Source;

const OPERATORS: [&str; 12] = ["+", "-", "*", "/", "==", "!=", "<", "<=", ">", ">=", "and", "or"];
const VALUES: [&str; 17] = [
    "0",
    "2",
    "-1",
    "9007199254740993",
    "9223372036854775807",
    "(-9223372036854775807 - 1)",
    "-0.0",
    "2.0",
    "9007199254740992.0",
    "9223372036854775808.0",
    "-9223372036854775808.0",
    "(infinity - infinity)",
    "\"\"",
    "\"a\0\"",
    "true",
    "false",
    "nil",
];

/// Declares `name` to hold `value`, and gives the operand in one of its three forms.
fn operand(name: &str, value: &str, form: usize, text: &mut String) -> String {
    match form % 3 {
        0 => return value.to_owned(),
        1 => {}
        _ => {
            *text += &format!("var {name}; {name} = 1; {name} = 0.5; {name} = \"\"; {name} = true;")
        }
    }
    *text += &format!("var {name} = {value};");
    name.to_owned()
}

fn assert_agreement(text: &str) {
    let text = format!("var nil; var infinity = 1{}.0;\n{text}", "0".repeat(309));
    let source = Source::new("a.spl", &*text);
    let compile = |stage| Compiler::new(&Bern).compile(&source, stage).artifact;
    let (Some(Artifact::Behaviour(interpreted)), Some(Artifact::Ir(module))) =
        (compile(Stage::Interpreter), compile(Stage::Ir))
    else {
        panic!("refused: {text}");
    };
    let compiled = Behaviour::record(&[], 1000, |console| {
        framework_ir::interpret(&module, console, 10_000).ending
    });
    assert_eq!(interpreted, compiled, "{text}");
}

#[test]
fn binary_operators_agree() {
    let pairs = VALUES.iter().flat_map(|left| VALUES.map(|right| (left, right)));
    for (pair, (left, right)) in pairs.enumerate() {
        // The nine combinations of forms take turns, since all of them would take too long.
        for (forms, operator) in (pair..).zip(OPERATORS) {
            let mut text = String::new();
            let left = operand("a", left, forms, &mut text);
            let right = operand("b", right, forms / 3, &mut text);
            assert_agreement(&format!("{text}\nprint {left} {operator} {right};"));
        }
    }
}

#[test]
fn unary_operators_agree() {
    for value in VALUES {
        for (form, operator) in (0..3).flat_map(|form| [(form, "-"), (form, "!")]) {
            let mut text = String::new();
            let value = operand("a", value, form, &mut text);
            assert_agreement(&format!("{text}\nprint {value};\nprint {operator}{value};"));
        }
    }
}
