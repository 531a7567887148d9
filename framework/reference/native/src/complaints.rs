//! Turns what the assembler and linker printed into a few lines for a person:
//! without temporary paths or repetition, and with the offending line quoted.

const SHOWN_COMPLAINTS: usize = 8;
const SHOWN_CHARACTERS: usize = 200;

pub(crate) fn summarise(assembly: &str, stderr: &str) -> String {
    let mut complaints = Vec::new();
    for complaint in stderr.lines().filter_map(|line| reword(assembly, line)) {
        if complaints.len() == SHOWN_COMPLAINTS {
            complaints.push("and more".to_owned());
            break;
        }
        if !complaints.contains(&complaint) {
            complaints.push(complaint);
        }
    }
    if complaints.is_empty() { shorten(stderr) } else { complaints.join("\n") }
}

fn reword(assembly: &str, line: &str) -> Option<String> {
    const NOISE: [&str; 5] =
        ["Assembler messages:", ": in function ", "collect2:", "linker command failed", "Warning:"];
    if line.trim().is_empty() || NOISE.iter().any(|noise| line.contains(noise)) {
        return None;
    }
    if let Some((_, symbol)) = line.split_once("undefined reference to ") {
        return Some(match symbol.trim_matches(['`', '\'']) {
            "program.main" => "`program.main` is not defined, or not declared `.globl`".to_owned(),
            symbol => format!("`{}` is used but never defined", shorten(symbol)),
        });
    }
    // `FILE.s:12: Error: text` from GNU as, `FILE.s:12:3: error: text` from clang.
    let located = line.rsplit_once(".s:").and_then(|(_, rest)| {
        let number: usize = rest.split_once(':')?.0.parse().ok()?;
        let text = shorten(rest.split_once("rror: ")?.1);
        let quoted = shorten(assembly.lines().nth(number.checked_sub(1)?).unwrap_or_default());
        Some(format!("line {number}: {text}\n    {quoted}"))
    });
    Some(located.unwrap_or_else(|| shorten(line)))
}

fn shorten(text: &str) -> String {
    let printable = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    printable.take(SHOWN_CHARACTERS).collect()
}
