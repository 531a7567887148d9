//! Templates: a language's fixed idioms and errors, with gaps for what is in view.

use crate::{Access, Expr, Generator, Type};

impl Generator {
    /// `template` with each gap filled, or `None` if nothing in view suits one.
    ///
    /// | Gap | Filled with |
    /// |---|---|
    /// | `$int`, `$bool`, `$char`, `$float`, `$string` | An operand of that type |
    /// | `$target` | An integer place that can be assigned |
    /// | `$variable` | The name of an integer variable |
    /// | `$array`, `$record`, `$tuple`, `$pointer` | A place of such a type |
    /// | `$own` | A place of [`Type::Own`] that can be assigned, the same each time |
    /// | `$new` | An unused name, the same each time |
    /// | `$long` | A name of 256 letters |
    /// | `$function` | The name of a function or procedure |
    /// | `$call`, `$procedure` | A call with a result, or without one |
    pub fn fill(&mut self, template: &str) -> Option<String> {
        let mut pieces = template.split('$');
        let mut text = pieces.next()?.to_owned();
        let mut kept: Vec<(&str, String)> = Vec::new();
        for piece in pieces {
            let length = piece.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(piece.len());
            let (gap, rest) = piece.split_at(length);
            let filling = match kept.iter().find(|(name, _)| *name == gap) {
                Some((_, filling)) => filling.clone(),
                None => self.filling(gap)?,
            };
            text = text + &filling + rest;
            if matches!(gap, "new" | "own") {
                kept.push((gap, filling));
            }
        }
        Some(text)
    }

    /// One of `templates`, filled.
    pub fn fill_any(&mut self, templates: &[&str]) -> Option<String> {
        let template = self.random.choose(templates)?;
        self.fill(template)
    }

    fn filling(&mut self, gap: &str) -> Option<String> {
        let operand = |this: &mut Self, ty| Some(this.expression(&ty, 1).at(Expr::ATOM));
        let place = |this: &mut Self, test: &dyn Fn(&Type) -> bool| {
            Some(this.place_where(test, Access::Read, 0)?.0)
        };
        match gap {
            "int" => operand(self, Type::Integer),
            "bool" => operand(self, Type::Boolean),
            "char" => operand(self, Type::Char),
            "float" => operand(self, Type::Float),
            "string" => operand(self, Type::String),
            "target" => self.place(&Type::Integer, Access::Write, 0),
            "own" => self.place(&Type::Own, Access::Write, 0),
            "array" => place(self, &|ty| matches!(ty, Type::Array(..))),
            "record" => place(self, &|ty| matches!(ty, Type::Record(_))),
            "tuple" => place(self, &|ty| matches!(ty, Type::Tuple(_))),
            "pointer" => place(self, &|ty| matches!(ty, Type::Pointer(_))),
            "new" => Some(self.fresh_name("w")),
            "long" => Some("w".repeat(256)),
            "variable" => {
                let integers = self.visible().filter(|variable| variable.ty == Type::Integer);
                let names: Vec<String> = integers.map(|variable| variable.name.clone()).collect();
                self.random.choose(&names)
            }
            "function" => Some(self.random.choose(&self.functions)?.heading.name),
            "call" | "procedure" => {
                let result = (gap == "call").then(|| self.scalar_type());
                Some(self.call_giving(result.as_ref(), 0, self.may_print())?.to_string())
            }
            _ => panic!("a template has the unknown gap `${gap}`"),
        }
    }
}
