//! Draws a diagnostic with its source line.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::{Diagnostic, Severity, Source};

/// Whether output may hold terminal colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// Plain text.
    Off,
    /// ANSI colours.
    On,
}

impl Diagnostic {
    /// The message, `FILE:LINE:COLUMN`, the source line and the hint, without a final line feed.
    pub fn render(&self, source: &Source, colour: Colour) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let primary = AnnotationKind::Primary
            .span(source.clamp(self.span).range())
            .label(self.hint.as_deref());
        let notes = self.notes.iter().map(|note| {
            AnnotationKind::Context
                .span(source.clamp(note.span).range())
                .label(note.message.as_str())
        });
        let snippet = Snippet::source(source.text())
            .path(source.name())
            .annotation(primary)
            .annotations(notes);
        let report =
            [level.primary_title(self.message.as_str()).id(self.code.as_str()).element(snippet)];
        match colour {
            Colour::Off => Renderer::plain().render(&report),
            Colour::On => Renderer::styled().render(&report),
        }
    }
}
