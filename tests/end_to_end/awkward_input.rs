//! Files as people save them give the results of clean ones, and limits end in a refusal.

use crate::scratch::{Done, Scratch};

/// For each dialect: its extension, a comment's ends, and a program that prints 7 around an expression.
const LANGUAGES: [(&str, &str, [&str; 2], [&str; 2]); 5] = [
    ("snupl", "mod", ["//", ""], ["module m;\nbegin WriteInt(", ") end m."]),
    ("lpl", "lpl", ["//", ""], ["begin\nprint ", "; end"]),
    ("bern", "spl", ["//", ""], ["var a;\nprint ", ";"]),
    ("fegaras", "spl", ["/*", "*/"], ["var a: int = 0;\nprint(", ");"]),
    ("prev", "prev", ["#", ""], ["printInt(", ")\nwhere fun printInt(i: integer): void end"]),
];

fn saved_differently(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
    };
    vec![
        ("clean", text.into()),
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16(u16::to_le_bytes)),
        ("UTF-16BE", utf16(u16::to_be_bytes)),
        ("Windows-1252", text.chars().map(|character| character as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
    ]
}

fn same_however_saved(command: &str, name: &str, text: &str, expected: &str) {
    let scratch = Scratch::new();
    for (how, bytes) in saved_differently(text) {
        let done =
            Done::from(scratch.write(name, bytes).command(&[command, name]).output().unwrap());
        assert!(done.status == 0 && done.stdout.contains(expected), "{name}, {how}: {done:?}");
    }
}

#[test]
fn programs_run_however_they_were_saved() {
    for (_, extension, [open, close], [before, after]) in LANGUAGES {
        let text = format!("{open} café {close}\n{before}7{after}\n{open} end {close}\n");
        same_however_saved(
            "run",
            &format!("my work/a program.{}", extension.to_uppercase()),
            &text,
            "7",
        );
    }
}

#[test]
fn assembly_and_grammars_are_read_however_they_were_saved() {
    same_however_saved("ssm", "a b.SSMA", "// café\npush 7\nsysc OUT_DEC\nhalt\n", "7");
    same_however_saved("grammar", "a b.Y", "// café\n%%\nS -> (): \"x\" {};\n", "FIRST   x");
}

#[test]
fn characters_from_a_word_processor_are_named() {
    let scratch = Scratch::new();
    for (dialect, _, _, [before, after]) in LANGUAGES {
        for (pasted, name) in
            [("“7”", "curly quote"), ("\u{a0}7", "non-breaking space"), ("–7", "dash")]
        {
            scratch.write("p", format!("{before}{pasted}{after}"));
            scratch.run(&format!("check p --dialect {dialect}")).exits(1).says(name).says("pasted");
        }
    }
}

/// Runs `framework` with 4 GB of address space.
#[cfg(target_os = "linux")]
fn confined(scratch: &Scratch, arguments: &str) -> Done {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -v 4000000 && exec \"$@\"", "sh", env!("CARGO_BIN_EXE_framework")]);
    shell.args(arguments.split(' ')).current_dir(scratch.path("")).output().unwrap().into()
}

#[cfg(target_os = "linux")]
#[test]
fn deep_nesting_runs_or_is_refused() {
    let scratch = Scratch::new();
    for (dialect, _, _, [before, after]) in LANGUAGES {
        let nested = |levels: usize| {
            format!("{before}{}7{}{after}", "(0 + ".repeat(levels), ")".repeat(levels))
        };
        let chained = |levels: usize| format!("{before}7{}{after}", " + 0".repeat(levels));
        // LPL has one operator in an expression.
        let shapes: &[&dyn Fn(usize) -> String] =
            if dialect == "lpl" { &[&nested] } else { &[&nested, &chained] };
        for shape in shapes {
            scratch.write("deep", shape(10_000)).write("too_deep", shape(100_000));
            confined(&scratch, &format!("run deep --dialect {dialect} -O0")).exits(0).prints("7");
            confined(&scratch, &format!("run too_deep --dialect {dialect}"))
                .exits(1)
                .says("error[too-deep]");
        }
    }
}

#[test]
fn brackets_that_only_open_are_refused_as_too_deep() {
    let scratch = Scratch::new();
    scratch.write("open.mod", format!("module m; begin x := {}", "(".repeat(500_000)));
    scratch.run("check open.mod").exits(1).says("error[too-deep]");
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("huge.mod")).unwrap().set_len(5 << 30).unwrap();
    scratch.run("check huge.mod").exits(1).says("larger than the limit of 64 MiB");
}
