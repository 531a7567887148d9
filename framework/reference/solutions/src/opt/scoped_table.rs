//! A hash table whose entries end with their scope.
//!
//! It is for a walk over the dominator tree: what is learnt in a block holds in the blocks
//! that it dominates, and is forgotten afterwards. It cannot be listed, so no result depends
//! on the order of its hashes.
//!
//! Source: the symbol table with an undo stack in Appel, chapter 5.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, RandomState};

/// A map from keys to values, with nested scopes.
pub struct ScopedTable<Key, Value, Hasher = RandomState> {
    entries: HashMap<Key, Value, Hasher>,
    /// What each insertion replaced.
    replaced: Vec<(Key, Option<Value>)>,
    /// How long `replaced` was at the start of each open scope.
    scopes: Vec<usize>,
}

impl<Key, Value, Hasher: Default> Default for ScopedTable<Key, Value, Hasher> {
    fn default() -> Self {
        ScopedTable { entries: HashMap::default(), replaced: Vec::new(), scopes: Vec::new() }
    }
}

impl<Key: Copy + Eq + Hash, Value: Copy, Hasher: BuildHasher> ScopedTable<Key, Value, Hasher> {
    /// The latest value of `key` in the open scopes.
    pub fn get(&self, key: Key) -> Option<Value> {
        self.entries.get(&key).copied()
    }

    /// Gives `key` a value until the present scope is left.
    pub fn insert(&mut self, key: Key, value: Value) {
        self.replaced.push((key, self.entries.insert(key, value)));
    }

    /// Opens a scope inside the present one.
    pub fn enter_scope(&mut self) {
        self.scopes.push(self.replaced.len());
    }

    /// Undoes the insertions since the matching [`enter_scope`](Self::enter_scope).
    pub fn leave_scope(&mut self) {
        let start = self.scopes.pop().expect("a scope is open");
        for (key, old) in self.replaced.drain(start..).rev() {
            match old {
                Some(value) => self.entries.insert(key, value),
                None => self.entries.remove(&key),
            };
        }
    }
}
