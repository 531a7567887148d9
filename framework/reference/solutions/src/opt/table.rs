//! Hash tables for the passes: a quick one, and one whose entries end with their scope.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};

/// A hash map for keys made of a few numbers.
pub type Table<Key, Value> = HashMap<Key, Value, BuildHasherDefault<Multiplicative>>;

/// Hashes with one multiplication a word, where the standard hasher takes many steps.
#[derive(Default)]
pub struct Multiplicative(u64);

impl Hasher for Multiplicative {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word ^ 0x243F_6A88) * 0x9E37_79B9_7F4A_7C15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// A table for a walk over the dominator tree: what is learnt in a block holds in
/// the blocks that it dominates, and is forgotten afterwards.
pub struct ScopedTable<Key, Value> {
    entries: Table<Key, Value>,
    /// What each insertion replaced.
    replaced: Vec<(Key, Option<Value>)>,
    scopes: Vec<usize>,
}

impl<Key: Copy + Eq + Hash, Value: Copy> ScopedTable<Key, Value> {
    pub fn new() -> Self {
        ScopedTable { entries: Table::default(), replaced: Vec::new(), scopes: Vec::new() }
    }

    pub fn get(&self, key: Key) -> Option<Value> {
        self.entries.get(&key).copied()
    }

    pub fn insert(&mut self, key: Key, value: Value) {
        self.replaced.push((key, self.entries.insert(key, value)));
    }

    pub fn enter_scope(&mut self) {
        self.scopes.push(self.replaced.len());
    }

    /// Undoes the insertions since the matching [`enter_scope`](Self::enter_scope).
    pub fn leave_scope(&mut self) {
        let start = self.scopes.pop().unwrap_or(0);
        for (key, old) in self.replaced.drain(start..).rev() {
            match old {
                Some(value) => self.entries.insert(key, value),
                None => self.entries.remove(&key),
            };
        }
    }
}
