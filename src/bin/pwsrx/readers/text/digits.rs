//! Lines of digits without offsets, turned into octets. The digits are hex, or else bits.

use std::mem::take;

use super::hex;
use super::paste::Paste;

/// No warning has fewer bits, and hex hardly has so many digits that are all 0 or 1.
const FEWEST_BITS: usize = 48;
const MAX_DIGITS: usize = 1 << 20;

/// The digits of a line, or the octets that they stand for, and the line's number.
type Line<T> = (T, u64);

#[derive(Default)]
pub struct Digits {
    /// Hex that ends inside an octet, since a wrap can fall there.
    odd: Line<String>,
    /// Lines of 0s and 1s, while they are too few to tell bits from hex.
    undecided: Vec<Line<String>>,
    is_bits: bool,
    /// Bits that end inside an octet, and how many the latest line had, if more may follow it.
    bits: Line<String>,
    width: usize,
    done: Vec<Line<Vec<u8>>>,
}

impl Digits {
    /// Returns the octets that are now known, or what is wrong with the line.
    pub fn line(
        &mut self,
        line: &str,
        number: u64,
        paste: &Paste,
    ) -> Result<Vec<Line<Vec<u8>>>, String> {
        let line = without_notation(line);
        let digits = hex::digits(line)?;
        let is_binary =
            !line.contains(['x', 'X']) && digits.bytes().all(|d| matches!(d, b'0' | b'1'));
        if is_binary && self.is_bits {
            self.add_bits((digits, number), paste);
        } else if is_binary && self.may_be_bits(&digits, paste) {
            self.undecided.push((digits, number));
            self.decide(paste);
        } else {
            self.end_run();
            self.add_hex((digits, number));
        }
        if self.odd.0.len() > MAX_DIGITS {
            return Err(hex::ODD.into());
        }
        Ok(take(&mut self.done))
    }

    /// Returns what is left, and the line of any hex that ends inside an octet.
    pub fn finish(&mut self) -> (Vec<Line<Vec<u8>>>, Option<u64>) {
        self.end_run();
        let (odd, line) = take(&mut self.odd);
        (take(&mut self.done), (!odd.is_empty()).then_some(line))
    }

    fn may_be_bits(&self, digits: &str, paste: &Paste) -> bool {
        if self.undecided.last().is_some_and(|_| self.has_one()) {
            return true;
        }
        if hex::whole_octets(digits).is_ok_and(|octets| paste.is_message(&octets)) {
            return false;
        }
        // The end of a message in hex may be all zeros but for a digit or two.
        let is_dense =
            digits.len() >= FEWEST_BITS && digits.matches('1').count() * 8 >= digits.len();
        is_dense || self.odd.0.is_empty() && !paste.is_inside_message()
    }

    fn has_one(&self) -> bool {
        self.undecided.iter().any(|(digits, _)| digits.contains('1'))
    }

    fn decide(&mut self, paste: &Paste) {
        let count: usize = self.undecided.iter().map(|(digits, _)| digits.len()).sum();
        if count < FEWEST_BITS && self.undecided.len() < FEWEST_BITS {
            return;
        }
        if !self.has_one() {
            return self.end_run();
        }
        self.is_bits = true;
        for line in take(&mut self.undecided) {
            self.add_bits(line, paste);
        }
    }

    /// A line of hex ends a run of bits, and shows that a short run was hex too.
    fn end_run(&mut self) {
        self.end_bits();
        self.is_bits = false;
        for line in take(&mut self.undecided) {
            self.add_hex(line);
        }
    }

    fn add_hex(&mut self, (digits, number): Line<String>) {
        self.odd = (take(&mut self.odd.0) + &digits, number);
        if self.odd.0.len() % 2 == 0 && !self.odd.0.is_empty() {
            let octets = hex::whole_octets(&take(&mut self.odd.0));
            self.done.extend(octets.map(|octets| (octets, number)));
        }
    }

    /// A message need not fill its last octet, so it matters where each ends. The lines of one that
    /// is wrapped are equally long, but for the last.
    fn add_bits(&mut self, (bits, number): Line<String>, paste: &Paste) {
        let is_first = bits.len() > self.width;
        if is_first {
            self.end_bits();
        }
        let is_last = bits.len() < self.width || is_first && paste.is_message(&octets_of(&bits));
        self.bits = (take(&mut self.bits.0) + &bits, number);
        if is_last || self.bits.0.len() % 8 == 0 {
            self.end_bits();
        }
        self.width = if is_last { 0 } else { bits.len() };
    }

    fn end_bits(&mut self) {
        let (bits, number) = take(&mut self.bits);
        if !bits.is_empty() {
            self.done.push((octets_of(&bits), number));
        }
    }
}

/// The last octet is filled with zeros, as UPER fills it.
fn octets_of(bits: &str) -> Vec<u8> {
    let octet =
        |bits: &[u8]| (0..8).fold(0, |n, at| n << 1 | u8::from(bits.get(at) == Some(&b'1')));
    bits.as_bytes().chunks(8).map(octet).collect()
}

/// ASN.1 writes `'0110'B` and `'6F'H`, and programmers write `0b0110`.
fn without_notation(line: &str) -> &str {
    let is_bits =
        |rest: &&str| rest.len() >= FEWEST_BITS && rest.trim_matches(['0', '1']).is_empty();
    let line = line.strip_prefix("0b").filter(is_bits).unwrap_or(line);
    let line = line.strip_prefix('\'').unwrap_or(line);
    ["'B", "'H", "'"].iter().find_map(|end| line.strip_suffix(end)).unwrap_or(line)
}
