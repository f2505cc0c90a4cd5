/// FNV-1a, for names that follow from content. The standard hasher may change between releases.
pub fn fnv1a(bytes: &[u8]) -> u64 {
    let step = |fnv1a: u64, &byte: &u8| (fnv1a ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}
