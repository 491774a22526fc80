//! Which PDUs a receiver fails to hear.

use super::transmission::{Channel, Transmission};

/// Loses each PDU, paging messages included, with the same probability.
///
/// The seed, the slot and the channel decide, so a run loses the same PDUs however it is divided.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Loss {
    /// From 0 to 1.
    pub probability: f64,
    /// Any number.
    pub seed: u64,
}

impl Loss {
    /// Every PDU is heard.
    pub const NONE: Self = Self { probability: 0.0, seed: 0 };

    /// Whether this one is lost.
    pub fn loses(self, transmission: &Transmission) -> bool {
        let is_paging = transmission.channel != Channel::Bcch;
        let random = mix(mix(self.seed) ^ (transmission.slot << 1 | u64::from(is_paging)));
        // An `f64` holds 53 bits exactly.
        let fraction = (random >> 11) as f64 / (1u64 << 53) as f64;
        fraction < self.probability
    }
}

/// One step of SplitMix64 (Steele, Lea and Flood, 2014).
fn mix(state: u64) -> u64 {
    let z = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}
