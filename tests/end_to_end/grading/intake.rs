//! The shapes in which submissions arrive, and the names that they arrive under.

use std::fs;
use std::io::{self, Read};
use std::os::unix::fs::symlink;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{assert_scores, course_in_shell, files_with, grade, rows, zip_of};

/// The archive of one entry, which may state a size that it does not have.
fn tar_gz_of(name: &str, size: usize, contents: impl Read) -> Vec<u8> {
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::fast()));
    let mut header = tar::Header::new_gnu();
    header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
    header.set_size(size as u64);
    header.set_cksum();
    archive.append(&header, contents).unwrap();
    archive.into_inner().unwrap().finish().unwrap()
}

#[test]
fn the_work_is_found_in_every_usual_wrapping() {
    let (scratch, script) = course_in_shell();
    let (right, windows) = (script.as_bytes(), script.replace('\n', "\r\n"));
    let from_a_mac = [
        ("__MACOSX/src/run.sh", &b"junk"[..]),
        ("target/src/run.sh", b"junk"),
        ("hw 1/src/._run.sh", b"junk"),
        ("hw 1/src/run.sh", right),
    ];
    scratch
        .write("class/plain/src/run.sh", right)
        .write("class/enclosed/a/b/src/run.sh", right)
        .write("class/enclosed/a/b/old/src/run.sh", "exit 1")
        .write("class/twice/a/src/run.sh", right)
        .write("class/twice/b/src/run.sh", "exit 1")
        .write("class/loose/Run (1).sh", ". src/rest.sh")
        .write("class/loose/rest.sh", right)
        .write("class/Étudiant Un.zip", zip_of(&from_a_mac))
        .write("class/windows.ZIP", zip_of(&[("hw\\src\\run.sh", windows.as_bytes())]))
        .write("class/tarred.tar.gz", tar_gz_of("./src/run.sh", right.len(), right))
        .write("class/nested/outer.zip", zip_of(&[("in.zip", &zip_of(&[("src/run.sh", right)]))]))
        .write("class/plain.zip", zip_of(&[("src/run.sh", b"exit 1")]))
        .write("class/roster.txt", "");
    grade(&scratch, "class --out marks").exits(0).says("roster.txt is nobody's submission");
    let right =
        ["plain", "enclosed", "twice", "loose", "Étudiant Un", "windows", "tarred", "nested"];
    let marks = [&right.map(|student| (student, "10"))[..], &[("plain.zip", "0")]].concat();
    assert_scores(&scratch, "marks", &marks);
    let rows = rows(&scratch, "marks");
    assert!(rows["twice"]["note"].contains("`a/` counts, `b/` not"));
    assert!(rows["loose"]["note"].contains("`Run (1).sh` was taken as `src/run.sh`"));
}

#[test]
fn a_bad_submission_fails_alone_and_with_its_reason() {
    let (scratch, script) = course_in_shell();
    let right = ("src/run.sh", script.as_bytes());
    let outside = scratch.path("escaped");
    scratch
        .write("class/good/src/run.sh", &script)
        .write("class/climbing.zip", zip_of(&[right, ("../../escaped", b"")]))
        .write("class/absolute.zip", zip_of(&[right, (outside.to_str().unwrap(), b"")]))
        .write("class/climbing-tar.tgz", tar_gz_of("src/../../escaped", 0, io::empty()))
        .write("class/huge.tgz", tar_gz_of("video", 1 << 40, io::empty()))
        .write("class/large/src/run.sh", vec![b'#'; 9 << 20])
        .write("class/cut.zip", &zip_of(&[right])[..60])
        .write("class/other.rar", "Rar!")
        .write("class/clash.zip", zip_of(&[right, ("src/run.sh/inner", b"")]))
        .write("class/link/src/.keep", "");
    fs::remove_file(scratch.path("class/link/src/.keep")).unwrap();
    symlink(scratch.path("class/good/src/run.sh"), scratch.path("class/link/src/run.sh")).unwrap();

    grade(&scratch, "class --out marks").exits(0).says("climbing gets 0");
    let rows = rows(&scratch, "marks");
    assert_eq!(rows["good"]["score"], "10");
    for (student, reason) in [
        ("climbing", "`../../escaped` would leave its folder"),
        ("absolute", "would leave its folder"),
        ("climbing-tar", "would leave its folder"),
        ("huge", "`video` is too large"),
        ("large", "`src/run.sh` is too large"),
        ("cut", "cannot be unpacked"),
        ("other", "not a zip"),
        ("clash", "both a file and a folder"),
        ("link", "is a link"),
    ] {
        let row = &rows[student];
        assert!(row["note"].contains(reason), "{row:?}");
        assert_eq!([&row["score"], &row["status"]], ["0", "refused"]);
    }
    assert!(!outside.exists());
}

#[test]
fn a_download_from_canvas_gives_a_file_for_canvas() {
    let (scratch, script) = course_in_shell();
    let download = zip_of(&[
        ("one_11_901_hw.zip", &zip_of(&[("hw/src/run.sh", script.as_bytes())])),
        ("one_12_902_run.sh", b"exit 1"),
        ("two_LATE_13_903_run-1.sh", b". src/rest.sh"),
        ("two_LATE_13_904_rest.sh", script.as_bytes()),
    ]);
    scratch.write("submissions.zip", download);
    grade(&scratch, "submissions.zip --out marks").exits(0);
    let expected = "Student,ID,SIS User ID,SIS Login ID,Section,Sums & <products>\n\
                    Points Possible,,,,,10\none (11),11,,,,10\none (12),12,,,,0\ntwo,13,,,,10\n";
    assert_eq!(scratch.read("marks/canvas.csv"), expected);
    assert!(rows(&scratch, "marks")["two"]["note"].starts_with("Late."));
}

#[test]
fn a_download_from_moodle_gives_a_worksheet_for_moodle() {
    let (scratch, script) = course_in_shell();
    let work = zip_of(&[("src/run.sh", script.as_bytes())]);
    let download = zip_of(&[
        ("all/Étudiant A_7_assignsubmission_file/hw.zip", &work),
        ("all/Étudiant A_7_assignsubmission_onlinetext/onlinetext.html", b"Hello"),
        ("all/Student B_8_assignsubmission_file_hw.zip", &work),
        ("all/Student C_9_assignsubmission_file_/../../../escaped", b""),
    ]);
    scratch.write("download.zip", download);
    grade(&scratch, "download.zip --out marks").exits(0).says("would leave its folder");
    let expected = "Identifier,Full name,Grade,Maximum Grade,Last modified (grade)\n\
                    Participant 8,Student B,10,10,\nParticipant 9,Student C,0,10,\n\
                    Participant 7,Étudiant A,10,10,\n";
    assert_eq!(scratch.read("marks/moodle.csv"), expected);
}

#[test]
fn names_and_outputs_stay_text() {
    let (scratch, _) = course_in_shell();
    for student in ["=1+1", "<script>\"a\",b"] {
        scratch.write(&format!("class/{student}/src/run.sh"), "echo '<script>' >&2; exit 1");
    }
    grade(&scratch, "class --out marks").exits(0);
    assert_scores(&scratch, "marks", &[("'=1+1", "0"), ("<script>\"a\",b", "0")]);
    let is_page = |file: &std::path::PathBuf| file.extension().is_some_and(|it| it == "html");
    assert!(!files_with(&scratch.path("marks"), "<script").iter().any(is_page));
    assert_eq!(files_with(&scratch.path("marks"), "&lt;script&gt;").len(), 3);
}
