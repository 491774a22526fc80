//! Unaligned PER (ITU-T X.691), written into a fixed buffer.

use std::fmt;

use crate::rrc::uper::width;

/// The largest SI message of either radio: NR's 2976 bits (TS 38.331 5.2.1).
pub(crate) const CAPACITY: usize = 372;

/// A run of bits. What does not fit is counted and not kept, so [`len`](Self::len) tells.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Writer {
    /// One more, for what a shifted octet spills.
    buffer: [u8; CAPACITY + 1],
    position: usize,
}

impl Writer {
    pub fn new() -> Self {
        Self { buffer: [0; CAPACITY + 1], position: 0 }
    }

    pub fn bit_len(&self) -> usize {
        self.position
    }

    /// In octets, the last filled up with zeros.
    pub fn len(&self) -> usize {
        self.position.div_ceil(8)
    }

    pub fn as_octets(&self) -> &[u8] {
        &self.buffer[..self.len().min(CAPACITY)]
    }

    /// The low `count` bits of `value`, 1 to 64, most significant first.
    pub fn bits(&mut self, count: u32, value: u64) {
        let octets = (value << (64 - count)).to_be_bytes();
        self.put(&octets[..count.div_ceil(8) as usize], count as usize);
    }

    /// Bits in a row, such as the extension and presence bits that open a SEQUENCE.
    pub fn flags(&mut self, flags: &[bool]) {
        self.bits(
            flags.len() as u32,
            flags.iter().fold(0, |all, &flag| all << 1 | u64::from(flag)),
        );
    }

    /// A constrained whole number: a count, or the index of an alternative.
    pub fn number(&mut self, min: usize, max: usize, value: usize) {
        self.bits(width((max - min + 1) as u64), (value - min) as u64);
    }

    /// An OCTET STRING without a size constraint.
    pub fn octet_string(&mut self, octets: &[u8]) {
        self.length(octets.len());
        self.put(octets, octets.len() * 8);
    }

    pub fn append(&mut self, other: &Self) {
        self.put(other.as_octets(), other.position);
    }

    /// What `write` writes, behind its length in octets.
    pub fn open_type(&mut self, write: impl FnOnce(&mut Self)) {
        let mut inside = Self::new();
        write(&mut inside);
        self.length(inside.len());
        self.put(inside.as_octets(), inside.len() * 8);
    }

    /// The extension additions of a SEQUENCE, of which only number `index` is present.
    pub fn extension_addition(&mut self, index: u32, write: impl FnOnce(&mut Self)) {
        self.bits(7, index.into());
        self.bits(index + 1, 1);
        self.open_type(write);
    }

    fn length(&mut self, len: usize) {
        if len < 0x80 { self.bits(8, len as u64) } else { self.bits(16, 0x8000 | len as u64) }
    }

    /// The first `count` bits of `octets`, in which the rest are zero.
    fn put(&mut self, octets: &[u8], count: usize) {
        let (start, shift) = (self.position / 8, self.position % 8);
        self.position += count;
        let Some(room) = self.buffer.get_mut(start..=start + octets.len()) else {
            return;
        };
        // Each octet straddles two of the buffer.
        for (index, &octet) in octets.iter().enumerate() {
            let [high, low] = (u16::from_be_bytes([octet, 0]) >> shift).to_be_bytes();
            room[index] |= high;
            room[index + 1] = low;
        }
    }
}

impl fmt::Debug for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_octets().iter().try_for_each(|octet| write!(f, "{octet:02x}"))
    }
}
