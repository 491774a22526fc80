//! Choices that no rhythm of a cell can keep in step with. The seed is fixed, so that the same
//! inputs always give the same events.

/// Marsaglia's xorshift generator.
#[derive(Debug)]
pub(crate) struct Random(u64);

impl Default for Random {
    fn default() -> Self {
        // Any value but 0 will do.
        Self(u64::from_be_bytes(*b"warnings"))
    }
}

impl Random {
    /// A number from 0 to `most`.
    pub fn up_to(&mut self, most: u32) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        ((self.0 >> 16) % (u64::from(most) + 1)) as u32
    }

    pub fn one_time_in(&mut self, times: u32) -> bool {
        self.up_to(times - 1) == 0
    }
}
