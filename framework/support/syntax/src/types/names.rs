//! Types as text that depends on their structure alone, for the view of a typed tree.
//!
//! A small type is spelled out. A large or recursive one is called `T1`, `T2`, ... in
//! the order of asking, with one name for all that are equal, and is defined once.
//! So two checkers' trees print alike however their tables are ordered or shared.

use std::cell::RefCell;
use std::collections::HashMap;

use super::partition::classes;
use super::{READABLE_LAYERS, Shape, TypeId, TypeTable};
use crate::Node;

/// Gives text to the types of one table, which may be malformed.
pub struct TypeNames<'a, S> {
    shapes: &'a [S],
    /// For each entry, a number that it shares with the entries that are equal to it.
    classes: Vec<usize>,
    texts: RefCell<HashMap<usize, String>>,
    /// What `T1`, `T2`, ... stand for.
    numbered: RefCell<Vec<&'a S>>,
}

impl<'a, S: Shape> TypeNames<'a, S> {
    /// Finds which entries of `table` are equal.
    pub fn new(table: &'a TypeTable<S>) -> Self {
        let shapes = &table.shapes;
        TypeNames {
            shapes,
            classes: classes(shapes),
            texts: RefCell::default(),
            numbered: RefCell::default(),
        }
    }

    /// The text of a type.
    pub fn of(&self, ty: TypeId) -> String {
        let spelled = || self.spelled_out(ty, &mut { READABLE_LAYERS });
        let Some(shape) = self.shapes.get(ty.index()) else { return spelled().unwrap_or_default() };
        let number = || {
            let mut numbered = self.numbered.borrow_mut();
            numbered.push(shape);
            format!("T{}", numbered.len())
        };
        let mut texts = self.texts.borrow_mut();
        let text = texts.entry(self.classes[ty.index()]);
        text.or_insert_with(|| spelled().unwrap_or_else(number)).clone()
    }

    /// The definition of each `Tn` that has been given out, and of those that they mention.
    pub fn definitions(self) -> Node {
        let mut node = Node::new("Types");
        loop {
            let next = self.numbered.borrow().get(node.children.len()).copied();
            let Some(shape) = next else { return node };
            let parts: Vec<String> = shape.parts().iter().map(|&part| self.of(part)).collect();
            let name = format!("T{}", node.children.len() + 1);
            node.children.push(Node::new(name).typed(shape.spell(&parts)));
        }
    }

    fn spelled_out(&self, ty: TypeId, layers: &mut usize) -> Option<String> {
        let Some(shape) = self.shapes.get(ty.index()) else { return Some("<no type>".to_owned()) };
        *layers = layers.checked_sub(shape.parts().len())?;
        let parts = shape.parts().iter().map(|&part| self.spelled_out(part, layers));
        Some(shape.spell(&parts.collect::<Option<Vec<_>>>()?))
    }
}
