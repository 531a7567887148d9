//! The classic binary format.

use framework_ssm::{BinaryError, Opcode};
use proptest::prelude::*;

use super::*;

#[test]
fn a_file_is_the_code_length_the_code_and_the_data() {
    let text = "push -2; pushb 7; sysc OUT_DEC; storei $x; salloc 65537; halt; .data; $x: 258";
    let bytes = [0, 16, 36, 255, 255, 255, 254, 24, 7, 25, 3, 28, 0, 16, 34, 0, 1, 1, 0, 0, 1, 2];
    assert_eq!(program(text, Classic).to_binary().unwrap(), bytes);

    let read = Program::from_binary("a", &bytes).unwrap();
    assert_eq!(behaviour(&read, "", &limited(10)).0, "7");
    assert_eq!(read.place(7).unwrap().text, "sysc OUT_DEC");
    assert_eq!(assemble(read.source(), Classic).unwrap().to_binary().unwrap(), bytes);
}

#[test]
fn opcodes_have_the_course_s_numbers() {
    let mnemonics = "noop halt pop dup swap rot add sub mul div test_z test_n get_dp get_fp get_sp \
        load loadb store storeb jump jump_z jump_n call ret pushb sysc loadi loadbi storei storebi \
        jumpi jumpi_z jumpi_n calli salloc sfree push";
    for (number, mnemonic) in mnemonics.split(' ').enumerate() {
        let length =
            [(24, 1), (26, 2), (36, 3), (37, 5)].iter().find(|it| number < it.0).unwrap().1;
        let text = if length == 1 { mnemonic.to_owned() } else { format!("{mnemonic} 0") };
        assert_eq!(program(&text, Classic).to_binary().unwrap()[1..3], [length, number as u8]);
    }
    assert_eq!(Opcode::ALL.iter().filter(|opcode| opcode.is_in(Classic)).count(), 37);
}

#[test]
fn what_is_no_program_is_refused() {
    let read = |bytes: &[u8]| Program::from_binary("a", bytes).unwrap_err();
    assert_eq!([read(&[0]), read(&[0, 2, 1])], [BinaryError::Truncated; 2]);
    assert_eq!(read(&[0; 65_539]), BinaryError::TooLarge);
    assert_eq!(program("halt", Wide).to_binary(), Err(BinaryError::Wide));
}

proptest! {
    #![proptest_config(cases(500))]

    #[test]
    fn any_bytes_read_back_and_run(
        length in 0..40u8,
        body in prop::collection::vec(prop_oneof![0..38u8, Just(12), Just(24), any::<u8>()], 30..50),
    ) {
        let bytes = [vec![0, length], body].concat();
        if let Ok(program) = Program::from_binary("a", &bytes) {
            prop_assert_eq!(program.to_binary().unwrap(), bytes);
            prop_assert!(assemble(program.source(), Classic).is_ok());
            prop_assert!(behaviour(&program, "1", &limited(500)).1.steps <= 500);
        }
    }
}
