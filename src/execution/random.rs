//! SplitMix64. Share links replay by step number, so this sequence must never change, which a
//! library's generator does not promise.

const STRIDE: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone)]
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Random(seed)
    }

    pub fn skip(&mut self, draws: u64) {
        self.0 = self.0.wrapping_add(STRIDE.wrapping_mul(draws));
    }

    /// A number below `bound`: the high word of the next output times `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(STRIDE);
        let mut z = self.0;
        z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((u128::from(z ^ (z >> 31)) * bound as u128) >> 64) as usize
    }
}
