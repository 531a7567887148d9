//! `framework explore` and `emit --dot`. The page is driven in headless Chromium, where there is one.

use std::process::Command;

use crate::scratch::Scratch;

const PROGRAM: &str = "module m; // é
function twice(n: integer): integer; begin return n * 2 end twice;
begin
  WriteInt(twice(21));
  WriteStr(\"</script><img src=x>/* data */\")
end m.
";

/// Opens `page` with the checks of `explore_checks.js`, and gives what the one called `check` found.
pub fn in_browser(scratch: &Scratch, page: &str, check: &str) -> Option<String> {
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let Some(browser) =
        names.into_iter().find(|name| Command::new(name).arg("--version").output().is_ok())
    else {
        framework_skip::skip("there is no Chromium on the PATH");
        return None;
    };
    let checks = include_str!("explore_checks.js");
    scratch.write(
        "driven.html",
        format!("{}<script type=module>{checks}\nreport('{check}')</script>", scratch.read(page)),
    );
    let mut command = Command::new(browser);
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    command.args([
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1600,900",
        "--dump-dom",
    ]);
    // Chromium refuses to start as root with its sandbox on.
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    command
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", scratch.path("profile").display()));
    let output = command.arg(scratch.path("driven.html")).output().unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let found = dom.rsplit_once("<output>").and_then(|(_, rest)| rest.split_once("</output>"));
    Some(
        found
            .unwrap_or_else(|| {
                panic!("the checks did not run: {}", String::from_utf8_lossy(&output.stderr))
            })
            .0
            .to_owned(),
    )
}

#[test]
fn the_page_points_steps_and_keeps_text_as_text() {
    let scratch = Scratch::new();
    scratch.write("m.mod", PROGRAM).run("explore m.mod -o m.html").exits(0);
    assert!(!scratch.read("m.html").contains("<img"));
    assert_eq!(in_browser(&scratch, "m.html", "accepted").as_deref().unwrap_or("ok"), "ok");
}

#[test]
fn a_refused_program_shows_the_stages_before_its_error() {
    let scratch = Scratch::new();
    scratch
        .write("m.mod", PROGRAM.replace("21", "true"))
        .run("explore m.mod -o m.html")
        .exits(1)
        .says("refused");
    assert_eq!(in_browser(&scratch, "m.html", "refused").as_deref().unwrap_or("ok"), "ok");
}

#[test]
fn trees_and_graphs_go_to_graphviz() {
    let scratch = Scratch::new();
    scratch.write("m.mod", "module m; begin while (true) do WriteStr(\"a\\\"&b\") end end m.");
    scratch
        .run("emit m.mod --stage parser --dot")
        .exits(0)
        .prints("n0 -> n1")
        .prints(r#"[label="\"a\\\"&amp;b\""]"#);
    scratch
        .run("emit m.mod --stage ir --dot")
        .exits(0)
        .prints("f0b1 -> f0b2 [label=true]")
        .prints("f0b2 -> f0b1");
    scratch.run("emit m.mod --stage lexer --dot").exits(2).says("no graph");
}
