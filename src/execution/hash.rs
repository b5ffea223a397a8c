//! A 64-bit hash that is the same on every platform, which the hash tables' own is not.

#[inline(always)]
pub fn mix(first: u64, second: u64) -> u64 {
    let z = (first ^ 0x9E37_79B9_7F4A_7C15).wrapping_mul(0xD6E8_FEB8_6659_FD93).rotate_left(29);
    let z = (z ^ second).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ (z >> 32)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 29)
}

/// The hash of a list.
pub fn mix_all(seed: u64, hashes: impl IntoIterator<Item = u64>) -> u64 {
    hashes.into_iter().fold(seed, mix)
}

/// The hash of a multiset.
pub fn mix_unordered(hashes: impl IntoIterator<Item = u64>) -> u64 {
    hashes.into_iter().fold(0, |sum, hash| sum.wrapping_add(mix(hash, 1)))
}
