//! A stable hash, for identifiers that are derived from content.

/// The 64-bit FNV-1a hash. The standard library's hasher is unsuitable, because it may change
/// between Rust releases.
pub fn fnv1a(bytes: &[u8]) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(PRIME);
    bytes.iter().fold(OFFSET_BASIS, step)
}
