//! Code for the wide profile.

use framework_ir::{FaultKind, FunctionId, arbitrary};
use framework_runtime::Fault;
use framework_ssm::Machine;

use super::*;

fn fault(kind: FaultKind, line: u32) -> Ending {
    Ending::Fault(Fault { kind, line })
}

#[test]
fn random_modules_behave_as_interpreted() {
    for seed in seeds(150) {
        assert_like_interpreter(&arbitrary::module(seed), Profile::Wide);
    }
}

#[test]
fn running_and_stepping_generated_code_count_the_same_steps() {
    for (seed, generate) in seeds(40).zip(BACK_ENDS.into_iter().cycle()) {
        let program = compile(generate, &arbitrary::module(seed), Profile::Wide);
        let stepped = observe(|console| {
            let mut machine = Machine::new(&program, &noisy());
            while machine.step(console).is_none() {}
            machine.run(console)
        });
        assert_eq!(observe(|console| run(&program, console, &noisy())), stepped, "seed {seed}");
    }
}

/// The code for `x - y * y`, as words.
fn code_of_expression(generate: Generate) -> String {
    let module = module(
        "function @main() {\nb:\nreturn\n}
        function @f(%x: i32, %y: i32) -> i32 {
        b:
            %square: i32 = mul %y, %y
            %result: i32 = sub %x, %square
            return %result
        }",
    );
    let listing = generate(&module, Profile::Wide).unwrap();
    let words = listing.text().split("$f1_f:").nth(1).unwrap().split_whitespace();
    words.filter(|word| !word.starts_with(['$', '.'])).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_model_answer_gives_every_register_a_word() {
    let expected = "salloc 2 loadl 2 loadl 2 mul32 storel -1 loadl 1 loadl -1 sub32 storel -2 \
                    loadl -2 push 4 ret";
    assert_eq!(code_of_expression(model::generate), expected);
}

#[test]
fn compact_code_keeps_temporaries_on_the_operand_stack() {
    let expected = "salloc 0 loadl 1 loadl 2 loadl 2 mul32 sub32 push 2 ret";
    assert_eq!(code_of_expression(compact::ssm::generate), expected);
}

#[test]
fn a_fault_inside_an_expression_names_its_own_line() {
    let module = module(
        "function @main() {
        b:
            %zero: i32 = sub 1, 1 !3
            %quotient: i32 = div 1, %zero !4
            call print_i32(%quotient) !5
            return
        }",
    );
    assert_eq!(behaviour(&module, Profile::Wide).1, fault(FaultKind::DivisionByZero, 4));
}

pub(super) fn recursion(depth: i32, slot_bytes: u32) -> Module {
    let mut module = module(&format!(
        "function @main() {{
        b:
            %depth: i32 = call @down({depth}) !2
            call print_i32(%depth)
            return
        }}
        function @down(%n: i32) -> i32 {{
        b:
            %more: i8 = ne %n, 0 !8
            branch %more, deeper, done
        deeper:
            %less: i32 = sub %n, 1
            %below: i32 = call @down(%less) !9
            %sum: i32 = add %below, 1
            return %sum
        done:
            return 0
        }}"
    ));
    module[FunctionId(1)].origin.line = 7;
    module[FunctionId(1)].slots.push(framework_ir::Slot { size: slot_bytes });
    module
}

#[test]
fn recursion_goes_deep() {
    assert_eq!(
        behaviour(&recursion(100_000, 8), Profile::Wide),
        ("100000".into(), Ending::Finished)
    );
}

#[test]
fn a_stack_overflow_names_the_called_function() {
    let program = compile(compact::ssm::generate, &recursion(-1, 1 << 20), Profile::Wide);
    let (_, run) = observe(|console| run(&program, console, &Options::default()));
    assert_eq!(run.ending, fault(FaultKind::StackOverflow, 7));
}

#[test]
fn wild_pointers_are_invalid_addresses() {
    for index in ["0", "1000", "-1", "1000000000", "2147483647"] {
        let module = module(&format!(
            "function @main() {{
            b:
                %index: i32 = copy {index}
                %wild: ptr = element null, %index, 4096
                %value: i32 = load [%wild] !6
                return
            }}"
        ));
        assert_eq!(behaviour(&module, Profile::Wide).1, fault(FaultKind::InvalidAddress, 6));
    }
}

#[test]
fn an_external_is_undefined() {
    let mut module = module("function @main() {\nb:\ncall print_i32(1) !4\nreturn\n}");
    let external = module.declare_external("abs", &[framework_ir::Type::I32], None);
    if let framework_ir::Operation::Call { callee, .. } =
        &mut module.functions[0].blocks[0].instructions[0].operation
    {
        *callee = framework_ir::Callee::External(external);
    }
    assert_eq!(behaviour(&module, Profile::Wide).1, fault(FaultKind::UndefinedExternal, 4));
}

#[test]
fn names_stay_text() {
    let mut module = recursion(3, 8);
    module.functions.iter_mut().for_each(|function| function.name = "x:\nhalt // é".into());
    module.add_global("$halt:\n\"", 1);
    module.add_string(b"\"\nhalt\\1\x007");
    for profile in [Profile::Wide, Profile::Classic] {
        assert_eq!(behaviour(&module, profile), ("3".into(), Ending::Finished));
    }
}

#[test]
fn a_long_chain_of_temporaries_needs_no_deep_recursion() {
    let chain: String = (0..20_000).map(|n| format!("%t{}: i32 = add %t{n}, 1\n", n + 1)).collect();
    let module = module(&format!(
        "function @main() {{\nb:\n%t0: i32 = copy 0\n{chain}call print_i32(%t20000)\nreturn\n}}"
    ));
    assert_eq!(behaviour(&module, Profile::Wide), ("20000".into(), Ending::Finished));
}

#[test]
fn a_long_function_recurses_deep_in_compact_code() {
    let steps: String =
        (0..400).map(|n| format!("%t{n}: i32 = sub %n, 1\n%n = or %t{n}, %t{n}\n")).collect();
    let module = module(&format!(
        "function @main() {{\nb:\ncall @down(100000)\nreturn\n}}
        function @down(%n: i32) {{\nb:\n%more: i8 = gt %n, 0\nbranch %more, deeper, bottom
        deeper:\n%less: i32 = sub %n, 1\ncall @down(%less)\nreturn
        bottom:\n{steps}call print_i32(%n)\nreturn\n}}"
    ));
    let found = behaviour_from(compact::ssm::generate, &module, Profile::Wide);
    assert_eq!(found, ("-400".into(), Ending::Finished));
}
