//! Whose submission a file or folder is, by its name.

use super::archive;
use crate::marks::{Account, Platform, Student};

/// The student, and the name that they gave the file, which for a folder is empty.
/// A file that is neither an archive nor from a platform is nobody's.
pub(super) fn read(name: &str, is_folder: bool) -> Option<(Student, String)> {
    let own_name = |name: &str| if is_folder { String::new() } else { name.to_owned() };
    if let Some((student, file)) = moodle(name).or_else(|| canvas(name).filter(|_| !is_folder)) {
        return Some((student, own_name(file)));
    }
    let student = if is_folder { name } else { archive::stem(name)? };
    Some((Student::named(student), own_name(name)))
}

/// `FULL NAME_NUMBER_assignsubmission_KIND`, and then `_FILE` if the download is flat.
fn moodle(name: &str) -> Option<(Student, &str)> {
    let (owner, rest) = name.split_once("_assignsubmission_")?;
    let (full_name, number) = owner.rsplit_once('_').filter(|(_, number)| is_number(number))?;
    let file = rest.split_once('_').map_or("", |(_kind, file)| file);
    Some((with_account(full_name, Platform::Moodle, number), file))
}

/// `NAME[_LATE]_USER_UPLOAD_FILE`, or `[LATE_]anon_ID_UPLOAD_FILE`.
fn canvas(name: &str) -> Option<(Student, &str)> {
    let words: Vec<&str> = name.split('_').collect();
    let file_from = |word: usize| &name[words[..word].iter().map(|it| it.len() + 1).sum()..];
    let is_late = |word: &str| word.eq_ignore_ascii_case("late");

    let late = is_late(words[0]);
    if let ["anon", id, upload, _, ..] = words[usize::from(late)..]
        && is_number(upload)
    {
        let student = with_account(&format!("anon_{id}"), Platform::CanvasAnonymous, id);
        return Some((Student { late, ..student }, file_from(usize::from(late) + 3)));
    }

    let user = (1..words.len()).find(|&word| is_number(words[word]))?;
    let file = match words[user + 1..] {
        [upload, _, ..] if is_number(upload) => file_from(user + 2),
        // What was typed into the page has no upload.
        [file @ ("text.html" | "link.html")] => file,
        _ => return None,
    };
    let late = user > 1 && is_late(words[user - 1]);
    let owner = words[..user - usize::from(late)].join("_");
    let is_sortable_name = owner.chars().all(|it| !it.is_uppercase() && !" .-".contains(it));
    let student = Student { late, ..with_account(&owner, Platform::Canvas, words[user]) };
    is_sortable_name.then_some((student, file))
}

fn with_account(name: &str, platform: Platform, id: &str) -> Student {
    let name = if name.is_empty() { id } else { name };
    Student { account: Some(Account { platform, id: id.to_owned() }), ..Student::named(name) }
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn summary(name: &str, is_folder: bool) -> Option<String> {
        let (Student { name, account, late }, file) = read(name, is_folder)?;
        let account = account.map(|it| format!("{:?} {}", it.platform, it.id));
        Some(format!("{name}|{}|{late}|{file}", account.unwrap_or_default()))
    }

    #[test]
    fn names_of_files() {
        for (name, expected) in [
            ("s1.TAR.GZ", "s1||false|s1.TAR.GZ"),
            ("team_2_hw.zip", "team_2_hw||false|team_2_hw.zip"),
            ("sone_17_903_hw_2.zip", "sone|Canvas 17|false|hw_2.zip"),
            ("s_öne_LATE_17_903_12_3.y", "s_öne|Canvas 17|true|12_3.y"),
            ("late_17_903_a.y", "late|Canvas 17|false|a.y"),
            ("sone_17_text.html", "sone|Canvas 17|false|text.html"),
            ("LATE_anon_xY7_903_a.y", "anon_xY7|CanvasAnonymous xY7|true|a.y"),
            ("S Öne_8_assignsubmission_file_my_hw.zip", "S Öne|Moodle 8|false|my_hw.zip"),
        ] {
            assert_eq!(summary(name, false).as_deref(), Some(expected));
        }
        assert_eq!(summary("roster.csv", false), None);
    }

    #[test]
    fn names_of_folders() {
        for (name, expected) in [
            ("s_1_2_x", "s_1_2_x||false|"),
            ("S_One_8_assignsubmission_file", "S_One|Moodle 8|false|"),
            ("S One_8_assignsubmission_file_", "S One|Moodle 8|false|"),
        ] {
            assert_eq!(summary(name, true).as_deref(), Some(expected));
        }
    }
}
