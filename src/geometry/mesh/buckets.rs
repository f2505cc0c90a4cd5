/// The places in a list at which each small number occurs, found by a counting sort.
pub struct Buckets {
    starts: Vec<u32>,
    indices: Vec<u32>,
}

impl Buckets {
    /// Every one of `keys` is below `count`.
    pub fn new(count: usize, keys: impl Iterator<Item = u32> + Clone) -> Self {
        // Counted two slots late, so that filling leaves each start in its own slot.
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

    /// In increasing order.
    pub fn get(&self, key: usize) -> &[u32] {
        &self.indices[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
