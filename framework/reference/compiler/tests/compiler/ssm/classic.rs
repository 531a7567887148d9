//! Code for the classic profile.

use framework_ir::{
    Callee, Function, Instruction, Operand, Operation, Routine, Type, UnaryOp, arbitrary, verify,
};

use super::*;

const EXTREMES: [i32; 11] =
    [i32::MIN, i32::MIN + 1, -65537, -2, -1, 0, 1, 31, 33, 0x1234_abcd, i32::MAX];

/// Makes a random function fit for the classic machine: 64-bit values become `i32`s, and
/// numbers go to memory one byte at a time, so that byte order does not show.
fn narrow(function: &mut Function) {
    let narrow_type = |ty| if matches!(ty, Type::I64 | Type::F64) { Type::I32 } else { ty };
    let narrow_operand = |operand: &mut Operand| {
        if let Operand::Constant(Type::I64 | Type::F64, bits) = *operand {
            *operand = Operand::i32(bits as i32);
        }
    };
    function.registers.iter_mut().for_each(|ty| *ty = narrow_type(*ty));
    function.result = function.result.map(narrow_type);
    for block in function.block_ids() {
        function[block].terminator.operand_mut().map(narrow_operand);
        for Instruction { mut operation, origin } in
            std::mem::take(&mut function[block].instructions)
        {
            operation.for_each_operand_mut(narrow_operand);
            let narrowed = narrow_operation(operation, function).into_iter();
            function[block]
                .instructions
                .extend(narrowed.map(|operation| Instruction { operation, origin }));
        }
    }
}

fn narrow_operation(operation: Operation, function: &mut Function) -> Vec<Operation> {
    let convert = |to, value| Operation::Unary { to, op: UnaryOp::Convert, value };
    match operation {
        Operation::Unary { to, op, value }
            if op != UnaryOp::Negate && function.type_of(to) == function.type_of(value) =>
        {
            vec![Operation::Copy { to, value }]
        }
        Operation::Load { to, address, offset } if function.type_of(to) == Type::I32 => {
            let byte = function.add_register(Type::I8);
            vec![Operation::Load { to: byte, address, offset }, convert(to, byte.into())]
        }
        Operation::Store { address, offset, value } if function.type_of(value) == Type::I32 => {
            let byte = function.add_register(Type::I8);
            vec![convert(byte, value), Operation::Store { address, offset, value: byte.into() }]
        }
        Operation::Call {
            callee: Callee::Routine(Routine::ReadI32 | Routine::ReadF64),
            to,
            ..
        } => to.map(|to| Operation::Copy { to, value: Operand::i8(0) }).into_iter().collect(),
        Operation::Call {
            callee: Callee::Routine(Routine::PrintI64 | Routine::PrintF64),
            to,
            arguments,
        } => {
            vec![Operation::Call { to, callee: Callee::Routine(Routine::PrintI32), arguments }]
        }
        other => vec![other],
    }
}

fn main_of(body: &str) -> Module {
    module(&format!("function @main() {{\nb:\n{body}\nreturn\n}}"))
}

#[test]
fn random_modules_behave_as_interpreted() {
    let mut fitting = 0;
    for seed in seeds(40) {
        let mut module = arbitrary::module(seed);
        module.functions.iter_mut().for_each(narrow);
        verify(&module).unwrap();
        // A loop may never end once its counter is a byte.
        let ends =
            observe(|console| interpret(&module, console, 20_000)).1.ending != Ending::OutOfSteps;
        if ends && model::generate(&module, Profile::Classic).is_ok() {
            assert_like_interpreter(&module, Profile::Classic);
            fitting += 1;
        }
    }
    assert!(fitting >= 25, "only {fitting} modules fit");
}

#[test]
fn operators_are_right_at_the_extremes() {
    let comparisons = ["eq", "ne", "lt", "le", "gt", "ge", "below"];
    let others = ["add", "sub", "mul", "div", "rem", "mulhigh", "and", "or", "xor", "shl", "shr"];
    for operator in comparisons.into_iter().chain(others) {
        let (ty, print) =
            if others.contains(&operator) { ("i32", "print_i32") } else { ("i8", "print_char") };
        let mut body = String::new();
        let pairs = EXTREMES.into_iter().flat_map(|x| EXTREMES.map(|y| (x, y)));
        for (n, (x, y)) in pairs.enumerate() {
            if y != 0 || !matches!(operator, "div" | "rem") {
                body += &format!(
                    "%x{n}: i32 = copy {x}\n%y{n}: i32 = copy {y}
                    %variable{n}: {ty} = {operator} %x{n}, %y{n}\ncall {print}(%variable{n})
                    %constant{n}: {ty} = {operator} %x{n}, {y}\ncall {print}(%constant{n})\n"
                );
            }
        }
        let module = Module { source_name: operator.into(), ..main_of(&body) };
        assert_like_interpreter(&module, Profile::Classic);
    }
}

#[test]
fn input_is_read_as_on_the_other_engines() {
    let lenient = "%n: i32 = call read_i32_or_zero()\ncall print_i32(%n)\n%space: i8 = convert 32\ncall print_char(%space)\n";
    assert_like_interpreter(&main_of(&lenient.repeat(12)), Profile::Classic);
    let strict = "%ok: i8 = call read_i32(%cell)\n%n: i32 = load [%cell]
        call print_char(%ok)\ncall print_i32(%n)\n";
    let body = format!("%cell: ptr = call allocate(4)\n{}", strict.repeat(12));
    assert_like_interpreter(&main_of(&body), Profile::Classic);
}

#[test]
fn run_time_errors_are_a_plain_halt_with_no_operands() {
    let zero_divisor = main_of(
        "call print_i32(1)\n%zero: i32 = copy 0\n%quotient: i32 = div 1, %zero
        %sum: i32 = add 5, %quotient\ncall print_i32(%sum)",
    );
    for (module, printed) in [(zero_divisor, "1"), (super::wide::recursion(-1, 40), "")] {
        let program = compile(compact::ssm::generate, &module, Profile::Classic);
        let mut machine = framework_ssm::Machine::new(&program, &noisy());
        let (output, run) = observe(|console| machine.run(console));
        assert_eq!((&output[..], run.ending), (printed.as_bytes(), Ending::Finished));
        assert!(machine.operands().is_empty());
    }
}

#[test]
fn the_heap_is_cleared_and_ends_before_the_call_stack() {
    let probe = |bytes: i32| {
        format!(
            "%p: ptr = call allocate({bytes})\n%got: i8 = ne %p, null\n%n: i32 = convert %got\ncall print_i32(%n)\n"
        )
    };
    let refused = [40_000, -1, i32::MAX].map(probe).concat();
    let body = format!("{}%n = load [%p + 39996]\ncall print_i32(%n)\n{refused}", probe(40_000));
    assert_eq!(behaviour(&main_of(&body), Profile::Classic), ("10000".into(), Ending::Finished));
}

#[test]
fn what_the_machine_lacks_is_named() {
    let refusal = |module: &Module| model::generate(module, Profile::Classic).unwrap_err().message;
    assert!(refusal(&main_of("call print_f64(1.5)")).contains("doubles"));
    assert!(refusal(&main_of("%n: i64 = convert 1")).contains("64-bit integers"));
    assert!(refusal(&super::wide::recursion(1, 70_000)).contains("`down` take 70000 bytes"));
    assert!(refusal(&main_of(&"call print_i32(1000)\n".repeat(10_000))).contains("code"));
    let mut module = main_of("");
    module.add_global("table", 65_500);
    assert!(refusal(&module).contains("65536"));
    module.add_global("more", 100);
    assert!(refusal(&module).contains("`table` is the largest"));
}
