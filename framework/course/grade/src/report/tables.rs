//! `grades.csv`, and the files that Canvas and Moodle import.
//!
//! After a fault of the grader the mark is blank in the first, and the row is left out
//! of the others, where a blank would erase a mark.

use std::slice;

use anyhow::Result;

use crate::marks::{Platform, Results, StudentResult};

pub(super) fn grades(results: &Results) -> Result<Vec<u8>> {
    let scheme = &results.scheme;
    let stages = scheme.stages().map(|groups| (groups[0].stage.to_string(), groups));
    let groups = scheme.groups.iter();
    let groups = groups.map(|it| (format!("{}/{}", it.stage, it.group), slice::from_ref(it)));
    let columns: Vec<_> = stages.chain(groups).collect();

    let mut header = ["student", "score", "max_score", "status"].map(String::from).to_vec();
    header.extend(columns.iter().map(|(name, _)| name.clone()));
    header.push("note".to_owned());
    let row = |record: &StudentResult| {
        let (name, max_score) = (record.student.name.clone(), scheme.max_score.to_string());
        let mut row = vec![name, mark(record.score), max_score, record.status().to_owned()];
        row.extend(columns.iter().map(|(_, groups)| mark(record.score_in(groups))));
        row.push(note(record));
        row
    };
    table([header].into_iter().chain(results.students.iter().map(row)))
}

/// Canvas matches a row by its ID, and failing that by login or name.
pub(super) fn canvas(results: &Results) -> Result<Vec<u8>> {
    let (title, max_score) = (&results.scheme.title[..], results.scheme.max_score.to_string());
    let header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title];
    let maxima = ["Points Possible", "", "", "", "", &max_score];
    let rows = marked(results).map(|StudentResult { student, score, .. }| {
        let id = student.id_on(Platform::Canvas).unwrap_or_default();
        let login = if student.account.is_none() { &student.name } else { "" };
        [&student.name, id, "", login, "", &mark(*score)].map(String::from)
    });
    table([header, maxima].map(|row| row.map(String::from)).into_iter().chain(rows))
}

/// An offline grading worksheet. Its columns can also be mapped in a gradebook import.
pub(super) fn moodle(results: &Results) -> Result<Vec<u8>> {
    let header = ["Identifier", "Full name", "Grade", "Maximum Grade", "Last modified (grade)"];
    let rows = marked(results).map(|StudentResult { student, score, .. }| {
        let participant = student.id_on(Platform::Moodle).map(|id| format!("Participant {id}"));
        let (name, max_score) = (student.name.clone(), results.scheme.max_score.to_string());
        [participant.unwrap_or(name.clone()), name, mark(*score), max_score, String::new()]
    });
    table([header.map(String::from)].into_iter().chain(rows))
}

fn marked(results: &Results) -> impl Iterator<Item = &StudentResult> {
    results.students.iter().filter(|record| record.score.is_some())
}

fn mark(score: Option<f64>) -> String {
    score.map(|score| score.to_string()).unwrap_or_default()
}

/// What a grader may want to look into, on one line.
pub(super) fn note(record: &StudentResult) -> String {
    let late = record.student.late.then(|| "Late.".to_owned());
    let reason = record.reason().and_then(|it| it.lines().next()).map(str::to_owned);
    let unbuilt = record.unbuilt_stages().map(|stage| format!("The {stage} stage does not build."));
    let notes = late.into_iter().chain(unbuilt).chain(record.notes.iter().cloned()).chain(reason);
    notes.collect::<Vec<_>>().join(" ")
}

fn table(rows: impl Iterator<Item: IntoIterator<Item = String>>) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row.into_iter().map(|cell| as_text(&cell)))?;
    }
    Ok(writer.into_inner()?)
}

/// Puts an apostrophe before what a spreadsheet would run as a formula. In many
/// countries it also starts a new cell at a semicolon.
fn as_text(cell: &str) -> String {
    let cell = cell.replace(char::is_control, " ");
    let piece = |piece: &str| {
        let start = piece.trim_start_matches(|it: char| it.is_whitespace() || it == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{piece}", if is_formula { "'" } else { "" })
    };
    cell.split(';').map(piece).collect::<Vec<_>>().join(";")
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_cell_is_a_formula() {
        let cells = ["=1+1", "\t@x", "a;-2", "a-b; c", "é\n+1", "7.5"].map(super::as_text);
        assert_eq!(cells, ["'=1+1", "' @x", "a;'-2", "a-b; c", "é +1", "7.5"]);
    }
}
