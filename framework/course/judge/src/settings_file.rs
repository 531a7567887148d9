//! Reads a TOML file that a person may have written, and points at its mistakes.

use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow};
use framework_syntax::{Colour, Diagnostic, Source, Span, closest, either};
use serde::Deserialize;
use serde::de::DeserializeOwned;

/// The version of `assignment.toml` and `course.toml` that this release writes and reads.
pub(crate) const VERSION: u32 = 1;

framework_syntax::codes! {
    /// A settings file has a mistake.
    BAD_SETTING = "bad-setting";
}

#[derive(Clone, Debug)]
pub(crate) struct SettingsFile(Source);

impl SettingsFile {
    pub(crate) fn read(path: &Path) -> Result<SettingsFile> {
        let unreadable = || format!("cannot read {}", path.display());
        let bytes = fs::read(path).with_context(unreadable)?;
        Source::decode(path.display().to_string(), &bytes).map(Self).with_context(unreadable)
    }

    pub(crate) fn empty() -> SettingsFile {
        SettingsFile(Source::new("", ""))
    }

    pub(crate) fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        // A later version may have keys that we would take for misspellings.
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<toml::Spanned<u32>>,
        }
        let Versioned { version } = self.deserialize()?;
        if let Some(version) = version.filter(|version| *version.get_ref() > VERSION) {
            let message = format!("this release reads version {VERSION} of the file");
            return Err(self.mistake(version.span(), message, "install a newer `framework`"));
        }
        self.deserialize()
    }

    fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(self.0.text()).map_err(|error| {
            let (place, message) = (error.span().unwrap_or(0..0), error.message());
            // serde says "unknown field `x`, expected one of `a`, `b`".
            let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
            match quoted.split_first() {
                Some((word, known)) if message.starts_with("unknown ") => {
                    let what = if message.starts_with("unknown field") { "key" } else { "choice" };
                    self.unknown(place, what, word, known)
                }
                _ => self.mistake(place.clone(), message, &self.pasted_character(place.start)),
            }
        })
    }

    /// A hint for a line that a word processor has been at.
    fn pasted_character(&self, offset: usize) -> String {
        let line = self.0.line_span(self.0.line_of(offset as u32)).unwrap_or_default();
        let hint = self.0.slice(line).chars().find_map(|character| match character {
            '“' | '”' | '‘' | '’' => Some("this line has curly quotes; type straight ones"),
            '\u{a0}' => Some("this line has a non-breaking space; type a plain one"),
            _ => None,
        });
        hint.unwrap_or_default().to_owned()
    }

    /// The error for a `word` that is none of the `known` ones.
    pub(crate) fn unknown(
        &self,
        place: Range<usize>,
        what: &str,
        word: &str,
        known: &[&str],
    ) -> Error {
        let quoted: Vec<String> = known.iter().map(|word| format!("`{word}`")).collect();
        let hint = match closest(word, known.iter().copied()) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None if known.is_empty() => "there are none to choose from; remove it".to_owned(),
            None => format!("choose {}", either(&quoted)),
        };
        self.mistake(place, format!("there is no {what} `{word}`"), &hint)
    }

    pub(crate) fn mistake(
        &self,
        place: Range<usize>,
        message: impl Into<String>,
        hint: &str,
    ) -> Error {
        let mut error = Diagnostic::error(BAD_SETTING, Span::new(place.start, place.end), message);
        error.hint = (!hint.is_empty()).then(|| hint.to_owned());
        let rendered = error.render(&self.0, Colour::Off);
        // Whoever shows the error puts "error:" before it.
        anyhow!("{}", rendered.split_once("]: ").map_or(rendered.as_str(), |(_, rest)| rest))
    }
}
