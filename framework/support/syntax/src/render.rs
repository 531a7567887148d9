//! Draws a diagnostic with its source line.

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use crate::{Diagnostic, Severity, Source, Span};

/// Longer stretches of source are not drawn: no person wrote such a line, and drawing it is slow.
const LONGEST_EXCERPT: usize = 20_000;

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
        let title = level.primary_title(self.message.as_str()).id(self.code.as_str());
        let report = match self.snippet(source) {
            Some(snippet) => title.element(snippet),
            None => {
                let position = source.position(self.span.start);
                let place = Origin::path(source.name())
                    .line(position.line as usize)
                    .char_column(position.column as usize);
                title
                    .element(place)
                    .elements(self.hint.as_deref().map(|hint| Level::HELP.message(hint)))
            }
        };
        match colour {
            Colour::Off => Renderer::plain().render(&[report]),
            Colour::On => Renderer::styled().render(&[report]),
        }
    }

    /// The lines that the diagnostic points at. A note that is too far away is left out.
    fn snippet<'a>(
        &'a self,
        source: &'a Source,
    ) -> Option<Snippet<'a, annotate_snippets::Annotation<'a>>> {
        let whole_lines = |span: Span| {
            let line = |offset| source.line_span(source.line_of(offset)).unwrap_or_default();
            line(span.start).to(line(span.end))
        };
        let fits = |excerpt: Span| excerpt.range().len() <= LONGEST_EXCERPT;
        let primary = source.clamp(self.span);
        let mut excerpt = Some(whole_lines(primary)).filter(|&excerpt| fits(excerpt))?;
        let mut marks = vec![(AnnotationKind::Primary, primary, self.hint.as_deref())];
        for note in &self.notes {
            let span = source.clamp(note.span);
            if fits(excerpt.to(whole_lines(span))) {
                excerpt = excerpt.to(whole_lines(span));
                marks.push((AnnotationKind::Context, span, Some(&note.message)));
            }
        }
        let within =
            |span: Span| (span.start - excerpt.start) as usize..(span.end - excerpt.start) as usize;
        let annotations =
            marks.into_iter().map(|(kind, span, label)| kind.span(within(span)).label(label));
        let first_line = source.line_of(excerpt.start) as usize;
        Some(
            Snippet::source(source.slice(excerpt))
                .line_start(first_line)
                .path(source.name())
                .annotations(annotations),
        )
    }
}
