//! Fills the templates in `pages/`. They escape every value, so names and outputs stay text.

use anyhow::Result;
use minijinja::{Environment, UndefinedBehavior};
use serde::Serialize;

macro_rules! embed {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../pages/", $name)))),*] };
}

const TEMPLATES: [(&str, &str); 5] =
    embed!("page.html", "parts.html", "style.css", "feedback.html", "class.html");

pub(super) struct Pages(Environment<'static>);

impl Pages {
    pub fn new() -> Result<Pages> {
        let mut environment = Environment::new();
        environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        environment.set_trim_blocks(true);
        environment.set_lstrip_blocks(true);
        // Shows 12 and not 12.0.
        environment.add_filter("marks", |marks: f64| marks.to_string());
        for (name, text) in TEMPLATES {
            environment.add_template(name, text)?;
        }
        Ok(Pages(environment))
    }

    pub fn render(&self, template: &str, values: impl Serialize) -> Result<String> {
        Ok(self.0.get_template(template)?.render(values)?)
    }
}
