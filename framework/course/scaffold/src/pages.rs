//! The pages of the book that a repository gets, without the links that would be dead there.

use std::ops::Range;

use framework_judge::Settings;
use framework_materials::embedded;
use framework_pipeline::Stage;
use pulldown_cmark::{Event, LinkType, OffsetIter, Options, Parser, Tag};

/// A page as it is handed out.
pub(crate) struct Page {
    /// From the repository's root.
    pub(crate) path: String,
    /// Its first heading, in Markdown.
    pub(crate) title: String,
    pub(crate) text: String,
}

/// The pages that an assignment's stages need.
pub(crate) fn needed_by(settings: &Settings) -> Vec<Page> {
    let has = |stages: &[Stage]| settings.stages.iter().any(|stage| stages.contains(stage));
    let pages = [
        (&*format!("languages/{}.md", settings.dialect), true),
        ("ir.md", settings.stages.iter().any(|&stage| stage >= Stage::Ir)),
        ("ssm.md", has(&[Stage::Ssm])),
        ("x86.md", has(&[Stage::X86, Stage::Regalloc])),
        ("stages.md", settings.commands.is_some()),
        ("student.md", true),
    ];
    let copied: Vec<&str> =
        pages.iter().filter(|(_, is_needed)| *is_needed).map(|&(page, _)| page).collect();
    let page = |&name: &&str| {
        let text = embedded::text(&format!("book/{name}"))?;
        let is_dead =
            |link: &str| destination(name, link).is_some_and(|it| !copied.contains(&&*it));
        Some(Page {
            path: format!("docs/{name}"),
            title: title(text).unwrap_or(name).to_owned(),
            text: without_links(text, is_dead),
        })
    };
    copied.iter().filter_map(page).collect()
}

/// The file that `link` on `page` leads to. Both are named from the book's folder.
/// It is `None` for an address on the web, and for a place on the same page.
fn destination(page: &str, link: &str) -> Option<String> {
    let file = link.split('#').next().filter(|file| !file.is_empty() && !file.contains(':'))?;
    let mut words: Vec<&str> = page.split('/').collect();
    words.pop();
    for word in file.split('/').filter(|&word| word != ".") {
        match words.last() {
            Some(&last) if word == ".." && last != ".." => _ = words.pop(),
            _ => words.push(word),
        }
    }
    Some(words.join("/"))
}

fn events(markdown: &str) -> OffsetIter<'_> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES).into_offset_iter()
}

/// Takes the rest of the element that has just started, and gives the place of its contents.
fn contents(events: &mut OffsetIter<'_>) -> Range<usize> {
    let (mut depth, mut whole) = (0, None::<Range<usize>>);
    for (event, place) in events {
        match event {
            Event::End(_) if depth == 0 => break,
            Event::End(_) => depth -= 1,
            Event::Start(_) => depth += 1,
            _ => {}
        }
        whole = Some(whole.map_or(place.start, |whole| whole.start)..place.end);
    }
    whole.unwrap_or_default()
}

fn title(markdown: &str) -> Option<&str> {
    let mut events = events(markdown);
    events.find(|(event, _)| matches!(event, Event::Start(Tag::Heading { .. })))?;
    Some(&markdown[contents(&mut events)])
}

/// `markdown`, with each link or image that `is_dead` replaced by its text.
fn without_links(markdown: &str, is_dead: impl Fn(&str) -> bool) -> String {
    let (mut text, mut copied, mut events) = (String::new(), 0, events(markdown));
    while let Some((event, place)) = events.next() {
        if let Event::Start(
            Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. },
        ) = event
            && link_type != LinkType::Email
            && is_dead(&dest_url)
        {
            text.extend([&markdown[copied..place.start], &markdown[contents(&mut events)]]);
            copied = place.end;
        }
    }
    text + &markdown[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_dead_links_become_text() {
        let page =
            "[the *`a[0]`* page](b.md#x), [kept](a.md), `f[i](b.md)`\n\n```\n[i](b.md)\n```\n";
        let expected = page.replace("[the *`a[0]`* page](b.md#x)", "the *`a[0]`* page");
        assert_eq!(without_links(page, |link| link.starts_with("b.md")), expected);
    }

    #[test]
    fn a_link_is_followed_from_its_page() {
        for (link, expected) in [
            ("../ir.md#types", Some("ir.md")),
            ("b.md", Some("languages/b.md")),
            ("../../README.md", Some("../README.md")),
            ("#types", None),
            ("https://example.org/a.md", None),
        ] {
            assert_eq!(destination("languages/a.md", link).as_deref(), expected);
        }
    }

    #[test]
    fn the_title_is_the_first_heading() {
        assert_eq!(title("<!-- x -->\n\nThe `ir` stage\n===\n\n# Next\n"), Some("The `ir` stage"));
    }
}
