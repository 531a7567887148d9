//! What must hold for every module, tried on random ones.

use std::collections::BTreeSet;

use framework_ir::{
    BinaryOp, Module, Operand, Operation, Routine, arbitrary, interpret_counting, parse,
    parse_verified, verify,
};
use framework_ir::{BlockId, FunctionId};
use framework_runtime::{Console, Ending};
use framework_syntax::Source;

use crate::{dice, run};

const STEPS: u64 = 1_000_000;

#[test]
fn random_modules_verify_and_mostly_finish() {
    let mut finished = 0;
    for seed in 0..200 {
        let module = arbitrary::module(seed);
        verify(&module).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        match run(&module, b"3 4.5 x", STEPS) {
            (output, run) if run.ending == Ending::Finished => {
                assert!(!output.is_empty() && !output.contains("-1515870811"), "seed {seed}");
                finished += 1;
            }
            (_, run) => assert!(matches!(run.ending, Ending::Fault(_)), "seed {seed}: {run:?}"),
        }
    }
    assert!((120..195).contains(&finished), "{finished} finished");
}

#[test]
fn random_modules_use_every_operation_and_routine() {
    let text: String = (0..40).map(|seed| arbitrary::module(seed).to_string()).collect();
    let words: BTreeSet<&str> = text.split([' ', '(']).collect();
    let operations = "copy neg convert reinterpret add sub mul div rem mulhigh and or xor shl shr \
        eq ne lt le gt ge below element load store clear copymem check jump branch return trap";
    for word in operations.split(' ').chain(Routine::ALL.map(Routine::name)) {
        assert!(words.contains(word), "{word}");
    }
}

#[test]
fn text_reads_back_equal() {
    for seed in 0..40 {
        let mut module = arbitrary::module(seed);
        module.source_name = "a \"file\"\n; é".to_owned();
        module.globals[0].name = ["", "main", "g#2", "\u{0}@"][seed as usize % 4].to_owned();
        module.functions[0].add_register(framework_ir::Type::F64);
        assert!(parse(&Source::new("", module.to_string())) == Ok(module.clone()), "seed {seed}");

        let listed = parse_verified(&Source::new("", module.listing().into_text())).unwrap();
        assert_eq!(run(&listed, b"", STEPS), run(&module, b"", STEPS), "seed {seed}");
    }
}

#[test]
fn every_double_reads_back_with_its_bits() {
    let edges = [0, 1, i64::MIN, -1, i64::MAX, 0x7ff0 << 48, (0x7ff0 << 48) + 1, 0x7fe << 52];
    for bits in edges {
        let mut module = Module::new("");
        let function = &mut module[FunctionId::MAIN];
        let value = Operand::Constant(framework_ir::Type::F64, bits);
        let to = function.add_register(framework_ir::Type::F64);
        let operation = Operation::Binary { to, op: BinaryOp::Add, left: value, right: value };
        let instruction = framework_ir::Instruction { operation, origin: Default::default() };
        function[BlockId::ENTRY].instructions.push(instruction);
        assert_eq!(parse(&Source::new("", module.to_string())), Ok(module));
    }
}

#[test]
fn damaged_text_is_refused_or_runs() {
    let texts = (0..30).map(|seed| arbitrary::module(seed).listing().into_text());
    let text = texts.min_by_key(String::len).unwrap();
    let scraps = ["é", "\"", "\\", "\n", "4294967295", "%", "@", "}", "b0", "-", "\\x", "#", "1"];
    let (mut roll, mut refused) = (dice(1), 0);
    for _ in 0..400 {
        let mut damaged = text.clone();
        let start = roll(text.len() - 20);
        match roll(4) {
            0 => damaged.truncate(start),
            1 => damaged.replace_range(start..start + roll(20), ""),
            2 => damaged.insert_str(start, &text[roll(text.len() - 20)..][..roll(20)]),
            _ => damaged.replace_range(start..start + roll(2), scraps[roll(scraps.len())]),
        }
        match parse_verified(&Source::new("", damaged)) {
            Ok(module) => assert!(run(&module, b"", 10_000).1.steps <= 10_000),
            Err(_) => refused += 1,
        }
    }
    assert!((100..400).contains(&refused), "{refused} refused");
}

#[test]
fn the_verifier_quotes_an_instruction_whose_indices_are_wild() {
    let mut module = Module::new("");
    let value = Operand::Global(framework_ir::GlobalId(9));
    let operation = Operation::Copy { to: framework_ir::Register(7), value };
    let instruction = framework_ir::Instruction { operation, origin: Default::default() };
    module[FunctionId::MAIN][BlockId::ENTRY].instructions.push(instruction);
    assert_eq!(
        verify(&module).unwrap_err().to_string(),
        "in function @main, block b0, at `%7: ? = copy @?`: there is no register %7"
    );
}

#[test]
fn block_counts_add_up_to_the_steps() {
    for seed in 0..20 {
        let module = arbitrary::module(seed);
        let (mut input, mut output) = (std::io::empty(), std::io::sink());
        let mut console = Console::new(&mut input, &mut output, u64::MAX);
        let (counted, counts) = interpret_counting(&module, &mut console, STEPS);
        assert_eq!(counted, run(&module, b"", STEPS).1);
        let mut steps = 0;
        for (index, function) in module.functions.iter().enumerate() {
            for block in function.block_ids() {
                let length = function[block].instructions.len() as u64 + 1;
                steps += counts.of(FunctionId::new(index), block) * length;
            }
        }
        assert!(steps == counted.steps || counted.ending != Ending::Finished, "seed {seed}");
    }
}
