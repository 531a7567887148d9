//! Sorts all the types of a table into classes of equal ones, in O(n log n) steps.
//!
//! This is Hopcroft's minimisation of an automaton. Types start in one class if their
//! outermost layers are alike. A class is split when some of its members have their
//! k-th part in a certain class and others do not. Once a class has been used to split
//! others, only the smaller of its halves need be used again.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Shape, outline};

/// The class of each entry. A part that is no entry is passed over.
pub(super) fn classes<S: Shape>(shapes: &[S]) -> Vec<usize> {
    let mut numbers = HashMap::new();
    let mut class_of = Vec::with_capacity(shapes.len());
    let mut users = vec![Vec::new(); shapes.len()];
    for (entry, shape) in shapes.iter().enumerate() {
        let next = numbers.len();
        class_of.push(*numbers.entry(outline(shape)).or_insert(next));
        for (position, part) in shape.parts().iter().enumerate() {
            if let Some(users) = users.get_mut(part.index()) {
                users.push((position, entry));
            }
        }
    }
    let mut members = vec![BTreeSet::new(); numbers.len()];
    for (entry, &class) in class_of.iter().enumerate() {
        members[class].insert(entry);
    }

    let mut splitters: BTreeSet<usize> = (0..members.len()).collect();
    while let Some(splitter) = splitters.pop_last() {
        let mut uses: Vec<(usize, usize)> =
            members[splitter].iter().flat_map(|&entry| &users[entry]).copied().collect();
        uses.sort_unstable();
        for at_one_position in uses.chunk_by(|a, b| a.0 == b.0) {
            let mut leaving: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
            for &(_, user) in at_one_position {
                leaving.entry(class_of[user]).or_default().insert(user);
            }
            for (old, half) in leaving {
                if half.len() == members[old].len() {
                    continue;
                }
                let new = members.len();
                for &entry in &half {
                    members[old].remove(&entry);
                    class_of[entry] = new;
                }
                let needs_new = splitters.contains(&old) || half.len() <= members[old].len();
                splitters.insert(if needs_new { new } else { old });
                members.push(half);
            }
        }
    }
    class_of
}
