//! Unaligned PER (ITU-T X.691), as far as RRC uses it. Every read names its field for the error.
//!
//! A result with such an error is returned through memory, which costs more than the read. So the
//! functions that every warning SIB passes through are inlined: here, in `common.rs`, and one each in
//! the duplicate filter and the C interface. In `benches/calls.c`, a repeated SIB10 takes 59 ns with
//! that and 81 without, and a SIB12 takes 68 and 112. In the same sitting release 1.1.0 took 37 and
//! 52, and twice that is the limit.

use crate::value::error::Error;

type Field = &'static str;

/// A position in a PDU, in bits.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pdu: &'a [u8],
    position: usize,
    end: usize,
}

/// An octet string, which may start at any bit of the PDU.
#[derive(Clone, Copy)]
pub(crate) struct Octets<'a> {
    /// The PDU, from the octet in which the string starts.
    source: &'a [u8],
    /// How many bits of that octet come before it.
    shift: usize,
    pub len: usize,
}

impl Octets<'_> {
    pub const EMPTY: Self = Self { source: &[], shift: 0, len: 0 };

    /// Brings the string onto octet boundaries. `out` has the string's length.
    pub fn copy_to(self, out: &mut [u8]) {
        if self.len == 0 {
            return;
        }
        if self.shift == 0 {
            out.copy_from_slice(&self.source[..self.len]);
            return;
        }
        // Each octet of the string straddles two of the PDU.
        let pairs = self.source.iter().zip(&self.source[1..]);
        for (octet, (high, low)) in out.iter_mut().zip(pairs) {
            *octet = high << self.shift | low >> (8 - self.shift);
        }
    }
}

/// How many bits it takes to tell `count` values apart.
pub(crate) const fn width(count: u64) -> u32 {
    u64::BITS - (count - 1).leading_zeros()
}

impl<'a> Reader<'a> {
    pub fn new(pdu: &'a [u8]) -> Self {
        Self { pdu, position: 0, end: pdu.len() * 8 }
    }

    pub fn skip(&mut self, bits: usize, field: Field) -> Result<(), Error> {
        if bits > self.end - self.position {
            return Err(Error::Truncated(field));
        }
        self.position += bits;
        Ok(())
    }

    /// Steps over an optional field of fixed width.
    pub fn skip_if(&mut self, present: bool, bits: usize, field: Field) -> Result<(), Error> {
        if present { self.skip(bits, field) } else { Ok(()) }
    }

    /// At most 56 bits, most significant first.
    #[inline(always)] // For the time of a repeated SIB: see the top of `uper.rs`.
    pub fn bits(&mut self, count: u32, field: Field) -> Result<u64, Error> {
        let start = self.position;
        self.skip(count as usize, field)?;
        let word = u64::from_be_bytes(match self.pdu[start / 8..].first_chunk() {
            Some(&eight) => eight,
            None => std::array::from_fn(|i| self.pdu.get(start / 8 + i).copied().unwrap_or(0)),
        });
        Ok((word << (start % 8)).checked_shr(u64::BITS - count).unwrap_or(0))
    }

    pub fn bit(&mut self, field: Field) -> Result<bool, Error> {
        let start = self.position;
        self.skip(1, field)?;
        Ok(self.pdu[start / 8] & (0x80 >> (start % 8)) != 0)
    }

    /// `N` bits in a row, such as the extension and presence bits that open a SEQUENCE.
    pub fn flags<const N: usize>(&mut self, field: Field) -> Result<[bool; N], Error> {
        let bits = self.bits(N as u32, field)?;
        Ok(std::array::from_fn(|i| bits >> (N - 1 - i) & 1 == 1))
    }

    /// A constrained whole number: a count, or the index of an alternative.
    #[inline(always)] // For the time of a repeated SIB: see the top of `uper.rs`.
    pub fn number(&mut self, min: usize, max: usize, field: Field) -> Result<usize, Error> {
        let value = min + self.bits(width((max - min + 1) as u64), field)? as usize;
        if value <= max { Ok(value) } else { Err(Error::Malformed(field)) }
    }

    /// An unconstrained length determinant (X.691 11.9). The fragmented form cannot fit in a PDU.
    #[inline(always)] // For the time of a repeated SIB: see the top of `uper.rs`.
    fn length(&mut self, field: Field) -> Result<usize, Error> {
        match self.bits(8, field)? {
            short @ ..0x80 => Ok(short as usize),
            high @ ..0xC0 => Ok(((high & 0x3F) << 8 | self.bits(8, field)?) as usize),
            _ => Err(Error::Malformed(field)),
        }
    }

    /// The index of a CHOICE or ENUMERATED extension: a normally small number (X.691 11.6).
    /// `None` is one over 63.
    pub fn extension_index(&mut self, field: Field) -> Result<Option<u64>, Error> {
        let is_large = self.bit(field)?;
        if is_large {
            self.octet_string(field)?;
            return Ok(None);
        }
        self.bits(6, field).map(Some)
    }

    /// An OCTET STRING of fixed size.
    pub fn octets(&mut self, len: usize, field: Field) -> Result<Octets<'a>, Error> {
        let start = self.position;
        self.skip(len * 8, field)?;
        Ok(Octets { source: &self.pdu[start / 8..], shift: start % 8, len })
    }

    /// An OCTET STRING without a size constraint.
    #[inline(always)] // For the time of a repeated SIB: see the top of `uper.rs`.
    pub fn octet_string(&mut self, field: Field) -> Result<Octets<'a>, Error> {
        let len = self.length(field)?;
        self.octets(len, field)
    }

    pub fn optional_octet_string(
        &mut self,
        present: bool,
        field: Field,
    ) -> Result<Octets<'a>, Error> {
        if present { self.octet_string(field) } else { Ok(Octets::EMPTY) }
    }

    /// Steps over an open type, and returns a reader of its inside.
    #[inline(always)] // For the time of a repeated SIB: see the top of `uper.rs`.
    pub fn open_type(&mut self, field: Field) -> Result<Self, Error> {
        let len = self.length(field)?;
        let position = self.position;
        self.skip(len * 8, field)?;
        Ok(Self { pdu: self.pdu, position, end: self.position })
    }

    /// Steps over the extension additions of a SEQUENCE, and returns the first two where present.
    pub fn extension_additions(&mut self, field: Field) -> Result<[Option<Self>; 2], Error> {
        let count = if self.bit(field)? { self.length(field)? } else { self.number(1, 64, field)? };
        let mut presence = *self;
        self.skip(count, field)?;
        let mut additions = [None; 2];
        for index in 0..count {
            let addition = if presence.bit(field)? { Some(self.open_type(field)?) } else { None };
            if let Some(kept) = additions.get_mut(index) {
                *kept = addition;
            }
        }
        Ok(additions)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn octets_of_any_length_are_copied_from_any_bit() {
        for (shift, len) in (0..8).flat_map(|shift| (0..128).map(move |len| (shift, len))) {
            let sent: Vec<u8> = (0..len).map(|n| (n * 73 + 41) as u8).collect();
            let mut bits = "1".repeat(shift);
            sent.iter().for_each(|octet| bits += &format!("{octet:08b}"));
            let octet = |bits: &[u8]| (0..8).fold(0, |n, i| n << 1 | bits.get(i).unwrap_or(&1) & 1);
            let pdu: Vec<u8> = bits.as_bytes().chunks(8).map(octet).collect();

            let (mut reader, mut copy) = (Reader::new(&pdu), vec![0; len]);
            reader.skip(shift, "").unwrap();
            reader.octets(len, "").unwrap().copy_to(&mut copy);
            assert_eq!(copy, sent, "from bit {shift}");
        }
    }

    #[test]
    fn numbers_of_any_width_are_read_from_any_bit() {
        let word: u64 = 0xB7E1_5162_8AED_2A6B;
        let (pdu, digits) = (word.to_be_bytes(), format!("{word:064b}"));
        for (start, count) in (0..8).flat_map(|start| (0..=56).map(move |count| (start, count))) {
            let expected = u64::from_str_radix(&digits[start..start + count], 2).unwrap_or(0);
            let mut reader = Reader::new(&pdu);
            reader.skip(start, "").unwrap();
            assert_eq!(reader.bits(count as u32, ""), Ok(expected), "{count} from bit {start}");
        }
    }

    // X.691 11.6: a 0 and six bits, or else a 1, a length and that many octets.
    #[test]
    fn extension_index_of_either_form_is_read_to_its_end() {
        for (pdu, index, bits) in [(&[0x7F][..], Some(63), 7), (&[0x80, 0xA0, 0x7F], None, 17)] {
            let mut reader = Reader::new(pdu);
            assert_eq!((reader.extension_index(""), reader.position), (Ok(index), bits));
        }
    }
}
