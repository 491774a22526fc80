//! Unaligned PER (ITU-T X.691), as far as RRC uses it. Every read names its field for the error.

use crate::value::error::Error;

type Field = &'static str;

/// Octets shifted at once. A fixed number compiles to vector instructions.
const BLOCK: usize = 32;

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
    source: &'a [u8],
    shift: usize,
    pub len: usize,
}

impl Octets<'_> {
    pub const EMPTY: Self = Self { source: &[], shift: 0, len: 0 };

    /// `out` has the string's length.
    #[inline]
    pub fn copy_to(self, out: &mut [u8]) {
        if self.len > 0 {
            copy_shifted(self.source, self.shift, out);
        }
    }
}

fn copy_shifted(source: &[u8], shift: usize, out: &mut [u8]) {
    match out.len() {
        len if shift == 0 => out.copy_from_slice(&source[..len]),
        ..BLOCK => shift_left(source, shift, out),
        len => {
            // The last block overlaps the one before it.
            for start in (0..len).step_by(BLOCK).map(|start| start.min(len - BLOCK)) {
                let mut block = [0; BLOCK];
                shift_left(&source[start..=start + BLOCK], shift, &mut block);
                out[start..start + BLOCK].copy_from_slice(&block);
            }
        }
    }
}

/// `shift` is 1 to 7 bits, so `source` is an octet longer than `out`.
#[inline]
fn shift_left(source: &[u8], shift: usize, out: &mut [u8]) {
    for (octet, (&high, &low)) in out.iter_mut().zip(source.iter().zip(&source[1..])) {
        *octet = high << shift | low >> (8 - shift);
    }
}

/// Fewer than eight octets, filled up with zeros.
#[cold]
fn last_word(octets: &[u8]) -> u64 {
    octets.iter().rev().fold(0, |word, &octet| word >> 8 | u64::from(octet) << 56)
}

/// How many bits it takes to tell `count` values apart.
pub(crate) const fn width(count: u64) -> u32 {
    u64::BITS - (count - 1).leading_zeros()
}

impl<'a> Reader<'a> {
    pub fn new(pdu: &'a [u8]) -> Self {
        Self { pdu, position: 0, end: pdu.len() * 8 }
    }

    #[inline]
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
    #[inline]
    pub fn bits(&mut self, count: u32, field: Field) -> Result<u64, Error> {
        let start = self.position;
        self.skip(count as usize, field)?;
        let word = match self.pdu.get(start / 8..start / 8 + 8).and_then(<[u8]>::first_chunk) {
            Some(octets) => u64::from_be_bytes(*octets),
            None => last_word(&self.pdu[start / 8..]),
        };
        Ok((word << (start % 8)).checked_shr(64 - count).unwrap_or(0))
    }

    #[inline]
    pub fn bit(&mut self, field: Field) -> Result<bool, Error> {
        Ok(self.bits(1, field)? == 1)
    }

    /// `N` bits in a row, such as the extension and presence bits that open a SEQUENCE.
    #[inline]
    pub fn flags<const N: usize>(&mut self, field: Field) -> Result<[bool; N], Error> {
        let bits = self.bits(N as u32, field)?;
        Ok(std::array::from_fn(|i| bits >> (N - 1 - i) & 1 == 1))
    }

    /// A constrained whole number: a count, or the index of an alternative.
    #[inline]
    pub fn number(&mut self, min: usize, max: usize, field: Field) -> Result<usize, Error> {
        let value = min + self.bits(width((max - min + 1) as u64), field)? as usize;
        if value <= max { Ok(value) } else { Err(Error::Malformed(field)) }
    }

    /// An unconstrained length determinant. The fragmented form cannot fit in a PDU.
    #[inline(always)]
    fn length(&mut self, field: Field) -> Result<usize, Error> {
        match self.bits(8, field)? as usize {
            short @ ..0x80 => Ok(short),
            high @ ..0xC0 => self.long_length(high, field),
            _ => Err(Error::Malformed(field)),
        }
    }

    #[inline(always)]
    fn long_length(&mut self, high: usize, field: Field) -> Result<usize, Error> {
        Ok((high & 0x3F) << 8 | self.bits(8, field)? as usize)
    }

    /// The index of a CHOICE or ENUMERATED extension: a normally small number. `None` is over 63.
    #[inline(always)]
    pub fn extension_index(&mut self, field: Field) -> Result<Option<u64>, Error> {
        match self.bits(7, field)? {
            index @ ..64 => Ok(Some(index)),
            _ => self.large_index(field),
        }
    }

    #[cold]
    fn large_index(&mut self, field: Field) -> Result<Option<u64>, Error> {
        // Its length begins after the first of the seven bits.
        self.position -= 6;
        self.octet_string(field).map(|_| None)
    }

    #[inline]
    pub fn octets(&mut self, len: usize, field: Field) -> Result<Octets<'a>, Error> {
        let start = self.position;
        self.skip(len * 8, field)?;
        Ok(Octets { source: &self.pdu[start / 8..], shift: start % 8, len })
    }

    /// An OCTET STRING without a size constraint.
    #[inline(always)]
    pub fn octet_string(&mut self, field: Field) -> Result<Octets<'a>, Error> {
        let len = self.length(field)?;
        self.octets(len, field)
    }

    #[inline(never)]
    pub fn optional_octet_string(
        &mut self,
        present: bool,
        field: Field,
    ) -> Result<Octets<'a>, Error> {
        if present { self.octet_string(field) } else { Ok(Octets::EMPTY) }
    }

    /// Steps over an open type, and returns a reader of its inside.
    #[inline(always)]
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
        for (shift, len) in (0..8).flat_map(|shift| (0..4 * BLOCK).map(move |len| (shift, len))) {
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

    // X.691 11.6: a 0 and six bits, or else a 1, a length and that many octets.
    #[test]
    fn extension_index_of_either_form_is_read_to_its_end() {
        for (pdu, index, bits) in [(&[0x7F][..], Some(63), 7), (&[0x80, 0xA0, 0x7F], None, 17)] {
            let mut reader = Reader::new(pdu);
            assert_eq!((reader.extension_index(""), reader.position), (Ok(index), bits));
        }
    }
}
