//! NR's SIB6, SIB7 and SIB8 with no SI message around them, as encoders print them (TS 38.331
//! 6.3.1). Nothing in one says which it is, so each is tried.

use pwsrx::Rat;
use pwsrx::unstable::Item;

use super::sense::{self, PWS_IDS, Pdu};
use crate::readers::input::nr_bcch_around;

pub struct Bare {
    pub message_id: u16,
    /// A BCCH-DL-SCH-Message that holds it.
    pub pdu: Vec<u8>,
}

/// `latest_id` is that of the SIB before it, since only a text's first segment shows its CB Data.
pub fn sib(octets: &[u8], latest_id: Option<u16>) -> Option<Bare> {
    [6, 7, 8].into_iter().find_map(|number| {
        let message_id = message_id(number, octets)?;
        let wrapped = nr_bcch_around(number, octets);
        let pdu = Pdu { rat: Rat::Nr, octets: &wrapped };
        let is_warning = pdu.has(|item| match item {
            Item::Segment(_, segment) if segment.data.is_empty() => false,
            Item::Segment(_, segment) if number == 8 => {
                sense::is_of_warning(segment) || Some(message_id) == latest_id
            }
            _ => sense::is_etws(message_id),
        });
        let is_exact = is_warning && pdu.needs_more_than(octets.len()) && !is_cut(&wrapped);
        is_exact.then_some(Bare { message_id, pdu: wrapped })
    })
}

/// Whether more octets may make one.
pub fn may_start(octets: &[u8], latest_id: Option<u16>) -> bool {
    [6, 7, 8].into_iter().any(|number| {
        let Some(message_id) = message_id(number, octets) else { return false };
        let is_likely = match number {
            8 => PWS_IDS.contains(&message_id) || Some(message_id) == latest_id || has_dcs(octets),
            _ => sense::is_etws(message_id),
        };
        let wrapped = nr_bcch_around(number, octets);
        is_likely && (Pdu { rat: Rat::Nr, octets: &wrapped }.is_truncated() || is_cut(&wrapped))
    })
}

/// It follows the extension and presence bits, of which SIB6 has two, SIB7 three and SIB8 four.
fn message_id(number: u8, octets: &[u8]) -> Option<u16> {
    Some((u32::from_be_bytes(*octets.first_chunk()?) << (number - 4) >> 16) as u16)
}

/// Whether a SIB8 has the presence bit of a coding scheme and the segment number 0.
fn has_dcs(sib8: &[u8]) -> bool {
    matches!(sib8, [first, _, _, _, high, low, ..]
        if first & 0x40 != 0 && high & 0x07 == 0 && low & 0xE0 == 0)
}

/// The message around a SIB ends in two bits of padding. A SIB whose value depends on them has lost
/// its last octet.
fn is_cut(wrapped: &[u8]) -> bool {
    let value = |octets: &[u8]| {
        let mut value = String::new();
        let result = Pdu { rat: Rat::Nr, octets }.read(&mut |item| value = format!("{item:?}"));
        (value, result)
    };
    let Some((last, rest)) = wrapped.split_last() else { return true };
    value(wrapped) != value(&[rest, &[last | 0b11]].concat())
}
