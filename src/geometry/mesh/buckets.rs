//! An inverted index over small integers, such as from a vertex to the corners that use it.

/// For each key, the indices at which it occurs in a list. Built by a counting sort.
pub struct Buckets {
    starts: Vec<u32>,
    indices: Vec<u32>,
}

impl Buckets {
    /// Indexes `keys`, which must all be below `count`.
    pub fn new(count: usize, keys: impl Iterator<Item = u32> + Clone) -> Self {
        // Counts are stored two slots up. The prefix sum then puts the start of key k in slot
        // k + 1, and filling advances it to the start of key k + 1, so no copy is needed.
        let mut starts = vec![0; count + 2];
        keys.clone().for_each(|key| starts[key as usize + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut indices = vec![0; starts[count + 1] as usize];
        keys.enumerate().for_each(|(index, key)| {
            let slot = &mut starts[key as usize + 1];
            indices[*slot as usize] = index as u32;
            *slot += 1;
        });
        Self { starts, indices }
    }

    /// Returns the indices at which `key` occurs, in increasing order.
    pub fn get(&self, key: usize) -> &[u32] {
        &self.indices[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
