//! Many short lists in one allocation, such as each block's predecessors.
//!
//! A counting sort lays the items out by key, so a list is a slice.

/// For each key below some bound, a list of items.
#[derive(Clone, Debug)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Sorts `(key, item)` pairs, whose keys are below `keys`. A key's items keep their order.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Groups<T> {
        let mut starts = vec![0u32; keys + 2];
        let mut filler = None;
        for (key, item) in pairs.clone() {
            starts[key + 2] += 1;
            filler = Some(item);
        }
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        // Each list's start now stands one place late. Filling the list moves it to the list's end.
        let mut items = filler.map_or(Vec::new(), |item| vec![item; starts[keys + 1] as usize]);
        for (key, item) in pairs {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        }
        Groups { starts, items }
    }

    /// The items of one key.
    #[inline]
    pub fn of(&self, key: usize) -> &[T] {
        self.of_range(key..key + 1)
    }

    /// The items of several neighbouring keys.
    #[inline]
    pub fn of_range(&self, keys: std::ops::Range<usize>) -> &[T] {
        &self.items[self.starts[keys.start] as usize..self.starts[keys.end] as usize]
    }
}
