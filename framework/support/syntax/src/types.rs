//! A table of structural types, which may be recursive.
//!
//! A type is an entry whose parts are other entries, so a recursive type is a cycle.
//! Two types are equal if unfolding them for ever would give the same tree. To test
//! that, assume that they are equal and compare their parts: a pair that comes round
//! again is covered by the assumption, so the test ends (Hopcroft and Karp).

mod names;
mod partition;

use std::collections::{HashMap, HashSet};
use std::ops::Index;

use serde::{Deserialize, Serialize};

pub use names::TypeNames;

crate::index_type!(
    /// An entry of a [`TypeTable`]. Equal types may have different entries.
    #[derive(Serialize, Deserialize)]
    TypeId
);

impl TypeId {
    /// The type of what has an error in it already. It is equal to every type.
    pub const ERROR: TypeId = TypeId(0);
}

/// The outermost layer of a language's type: `array of` some part, say.
pub trait Shape: Clone + 'static {
    /// The entries that every table starts with, that of [`TypeId::ERROR`] first.
    const BASIC: &'static [Self];

    /// The types that it is made of.
    fn parts(&self) -> &[TypeId];

    /// The type as text, given the text of each part. It shows all that equality depends on.
    fn spell(&self, parts: &[String]) -> String;
}

/// A shape without its parts.
fn outline(shape: &impl Shape) -> String {
    shape.spell(&vec!["_".to_owned(); shape.parts().len()])
}

/// How many layers of a type are worth reading in one line.
const READABLE_LAYERS: usize = 12;

/// All the types of a program.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct TypeTable<S> {
    shapes: Vec<S>,
    #[serde(skip)]
    names: HashMap<TypeId, String>,
    #[serde(skip)]
    known: Knowledge,
}

/// What earlier comparisons found, so that none is made twice.
#[derive(Clone, Debug, Default)]
struct Knowledge {
    /// A union-find forest of equal types. Paths are not compressed, so a union can be undone.
    leaders: HashMap<TypeId, TypeId>,
    ranks: HashMap<TypeId, u8>,
    different: HashSet<(TypeId, TypeId)>,
}

impl Knowledge {
    fn leader(&self, mut ty: TypeId) -> TypeId {
        while let Some(&next) = self.leaders.get(&ty) {
            ty = next;
        }
        ty
    }

    /// Joins two leaders, and gives the one that is a leader no more.
    fn unite(&mut self, a: TypeId, b: TypeId) -> TypeId {
        let [rank_of_a, rank_of_b] = [a, b].map(|ty| self.ranks.get(&ty).copied().unwrap_or(0));
        let (follower, leader) = if rank_of_a < rank_of_b { (a, b) } else { (b, a) };
        if rank_of_a == rank_of_b {
            self.ranks.insert(leader, rank_of_a.saturating_add(1));
        }
        self.leaders.insert(follower, leader);
        follower
    }
}

impl<S: Shape> Default for TypeTable<S> {
    /// A table of the [`Shape::BASIC`] types.
    fn default() -> Self {
        TypeTable { shapes: S::BASIC.to_vec(), names: HashMap::new(), known: Knowledge::default() }
    }
}

impl<S> Index<TypeId> for TypeTable<S> {
    type Output = S;

    fn index(&self, ty: TypeId) -> &S {
        &self.shapes[ty.index()]
    }
}

impl<S: Shape> TypeTable<S> {
    /// Adds a type.
    pub fn add(&mut self, shape: S) -> TypeId {
        self.shapes.push(shape);
        TypeId::new(self.shapes.len() - 1)
    }

    /// Changes an entry that has not been compared yet. This is how a cycle is made:
    /// add a stand-in, build the parts that refer to it, and then replace it.
    pub fn replace(&mut self, ty: TypeId, shape: S) {
        self.shapes[ty.index()] = shape;
    }

    /// Lets messages call a type by the first name that the program gives it.
    pub fn name(&mut self, ty: TypeId, name: &str) {
        if ty.index() >= S::BASIC.len() {
            self.names.entry(ty).or_insert_with(|| name.to_owned());
        }
    }

    /// Whether two types have the same structure.
    pub fn equal(&mut self, first: TypeId, second: TypeId) -> bool {
        if first == second || self.known.different.contains(&(first, second)) {
            return first == second;
        }
        let (mut pending, mut assumed) = (vec![(first, second)], Vec::new());
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.known.leader(a), self.known.leader(b));
            if a == b || a == TypeId::ERROR || b == TypeId::ERROR {
                continue;
            }
            let (of_a, of_b) = (self[a].parts(), self[b].parts());
            if of_a.len() != of_b.len() || outline(&self[a]) != outline(&self[b]) {
                for follower in &assumed {
                    self.known.leaders.remove(follower);
                }
                self.known.different.insert((first, second));
                return false;
            }
            pending.extend(of_a.iter().copied().zip(of_b.iter().copied()));
            assumed.push(self.known.unite(a, b));
        }
        true
    }

    /// A type for a message: by its name if it has one, and cut short if it is long.
    pub fn describe(&self, ty: TypeId) -> String {
        self.describe_within(ty, &mut { READABLE_LAYERS })
    }

    fn describe_within(&self, ty: TypeId, layers: &mut usize) -> String {
        if let Some(name) = self.names.get(&ty) {
            return name.clone();
        }
        let parts = self[ty].parts();
        let Some(left) = layers.checked_sub(parts.len()) else { return "...".to_owned() };
        *layers = left;
        let parts: Vec<_> = parts.iter().map(|&part| self.describe_within(part, layers)).collect();
        self[ty].spell(&parts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Clone)]
    struct Layer(&'static str, Vec<TypeId>);

    impl Shape for Layer {
        const BASIC: &'static [Layer] = &[Layer("error", Vec::new())];

        fn parts(&self) -> &[TypeId] {
            &self.1
        }

        fn spell(&self, parts: &[String]) -> String {
            format!("{}({})", self.0, parts.join(" "))
        }
    }

    /// A table whose entries, from 1 on, are these.
    fn table(entries: &[(&'static str, &[u32])]) -> TypeTable<Layer> {
        let mut table = TypeTable::default();
        for (label, parts) in entries {
            table.add(Layer(label, parts.iter().copied().map(TypeId).collect()));
        }
        table
    }

    #[test]
    fn a_cycle_is_equal_to_its_unrolling_and_prints_alike() {
        let mut types = table(&[("p", &[1]), ("p", &[3]), ("p", &[2])]);
        assert!(types.equal(TypeId(1), TypeId(2)));
        for ty in [1, 2] {
            let names = TypeNames::new(&types);
            assert_eq!(names.of(TypeId(ty)), "T1");
            assert_eq!(names.definitions().to_string(), "(Types T1:p(T1))");
        }
    }

    #[test]
    fn a_failed_comparison_leaves_no_assumption_behind() {
        let mut types = table(&[("a", &[]), ("b", &[]), ("p", &[1]), ("p", &[2])]);
        assert!(!types.equal(TypeId(3), TypeId(4)));
        assert!(!types.equal(TypeId(4), TypeId(3)));
    }

    #[test]
    fn a_part_that_leads_nowhere_is_printed() {
        let types = table(&[("p", &[9])]);
        assert_eq!(TypeNames::new(&types).of(TypeId(1)), "p(<no type>)");
    }

    #[test]
    fn types_print_alike_exactly_when_they_are_equal() {
        let mut seed = 1u32;
        let mut below = |bound: u32| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 16) % bound
        };
        for _ in 0..200 {
            let mut types = TypeTable::default();
            for _ in 0..7 {
                let (label, parts) = [("a", 0), ("p", 1), ("p", 1), ("r", 2)][below(4) as usize];
                types.add(Layer(label, (0..parts).map(|_| TypeId(1 + below(7))).collect()));
            }
            let names = TypeNames::new(&types);
            let texts: Vec<_> = (1..8).map(|ty| (TypeId(ty), names.of(TypeId(ty)))).collect();
            for (a, text_of_a) in &texts {
                for (b, text_of_b) in &texts {
                    assert_eq!(types.equal(*a, *b), text_of_a == text_of_b);
                }
            }
        }
    }
}
