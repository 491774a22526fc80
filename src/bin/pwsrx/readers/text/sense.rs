//! Whether octets make sense as a BCCH-DL-SCH-Message.
//!
//! UPER has little redundancy, so most octets decode as something. That they decode is no evidence
//! of what they are. The tests here are.

use std::ops::RangeInclusive;

use pwsrx::unstable::{self, Item};
use pwsrx::{Error, Rat, Segment};

/// The identifiers of public warnings (TS 23.041 9.4.1.2.2), and EU-Info.
pub const PWS_IDS: RangeInclusive<u16> = 4352..=6400;
/// CB Data (TS 23.041 9.4.2.2.5) is a count of pages, then for each its content and a length.
pub const PAGE_COUNTS: RangeInclusive<u8> = 1..=15;
pub const PAGE_CONTENT: usize = 82;
pub const CB_DATA_PAGE: usize = PAGE_CONTENT + 1;
/// What senders fill a transport block with.
const PADDING: [u8; 3] = [0x00, 0xFF, 0x2B];
/// A segment this long does not end at the end of its PDU by chance.
const LONG_SEGMENT: usize = 16;

/// TS 23.041 9.4.1.2.2. The second range is for ePWS.
pub fn is_etws(message_id: u16) -> bool {
    matches!(message_id, 4352..=4359 | 4412..=4422)
}

/// A PDU as one radio reads it.
#[derive(Clone, Copy)]
pub struct Pdu<'a> {
    pub rat: Rat,
    pub octets: &'a [u8],
}

impl Pdu<'_> {
    pub fn read(self, see: &mut dyn FnMut(Item<'_>)) -> Result<(), Error> {
        unstable::read_bcch(self.rat, self.octets, see)
    }

    pub fn decode(self) -> Result<(), Error> {
        self.read(&mut |_| {})
    }

    pub fn is_truncated(self) -> bool {
        matches!(self.decode(), Err(Error::Truncated(_)))
    }

    /// Whether it decodes whole, and one of its SIBs passes `test`.
    pub fn has(self, test: impl Fn(Item<'_>) -> bool) -> bool {
        let mut found = false;
        self.read(&mut |item| found |= test(item)).is_ok() && found
    }

    /// Whether it names a cell in a country, or holds a warning.
    pub fn makes_sense(self, is_labelled: bool) -> bool {
        self.has(|item| match item {
            Item::Sib1(sib1, _) => sib1.cell.plmn.is_some_and(|plmn| is_in_use(plmn.mcc())),
            Item::Sib10(sib10) if is_labelled => PWS_IDS.contains(&sib10.message_id),
            _ => self.is_warning(item),
        })
    }

    /// Whether it holds a warning, or at least ends with a segment of some length.
    pub fn may_be_warning(self) -> bool {
        self.has(|item| match item {
            Item::Segment(_, segment) if segment.data.len() >= LONG_SEGMENT => {
                self.is_warning(item) || self.leaves_only_padding()
            }
            _ => self.is_warning(item),
        })
    }

    /// Whether a SIB of a PDU without a label may be shown. `is_chosen` says that the user named
    /// the radio, which stands in for one of the two things that a primary needs.
    pub fn is_credible(self, item: Item<'_>, is_chosen: bool) -> bool {
        match (item, self.decode()) {
            (Item::Sib1(..), _) | (Item::Segment(..), Ok(())) => true,
            (Item::Segment(_, segment), Err(_)) => is_of_warning(segment),
            (Item::Sib10(sib10), Ok(())) if is_chosen => {
                is_etws(sib10.message_id) || self.leaves_only_padding()
            }
            (Item::Sib10(_), Ok(())) => self.is_warning(item),
            (Item::Sib10(sib10), Err(Error::Truncated(_))) => is_etws(sib10.message_id),
            (Item::Sib10(_), Err(_)) => false,
        }
    }

    /// Whether it takes more than its first `length` octets to decode.
    pub fn needs_more_than(self, length: usize) -> bool {
        Self { octets: &self.octets[..length], ..self }.decode().is_err()
    }

    fn is_warning(self, item: Item<'_>) -> bool {
        match item {
            Item::Sib1(..) => false,
            // Any six octets decode as a primary.
            Item::Sib10(sib10) => is_etws(sib10.message_id) && self.leaves_only_padding(),
            Item::Segment(_, segment) if segment.last || PWS_IDS.contains(&segment.message_id) => {
                is_of_warning(segment)
            }
            Item::Segment(_, segment) => is_of_warning(segment) && self.leaves_only_padding(),
        }
    }

    fn leaves_only_padding(self) -> bool {
        let padding = self.octets.last().filter(|last| PADDING.contains(last));
        let last_of_message = self.octets.iter().rposition(|octet| Some(octet) != padding);
        last_of_message.is_none_or(|at| self.needs_more_than(at))
    }
}

/// Countries use identifiers of their own, so a segment with any counts if it starts CB Data.
pub fn is_of_warning(segment: &Segment<'_>) -> bool {
    PWS_IDS.contains(&segment.message_id)
        || segment.number == 0 && segment.dcs.is_some() && is_cb_data(segment.data, segment.last)
}

/// Unless `is_whole`, more of it may follow.
pub fn is_cb_data(data: &[u8], is_whole: bool) -> bool {
    let Some((count, body)) = data.split_first() else { return false };
    let count = if PAGE_COUNTS.contains(count) { usize::from(*count) } else { return false };
    let mut pages = body.chunks_exact(CB_DATA_PAGE).take(count);
    (pages.len() == count || !is_whole)
        && pages.all(|page| usize::from(page[PAGE_CONTENT]) <= PAGE_CONTENT)
}

/// Whether it starts as SystemInformationBlockType1-MBMS does (TS 36.331 6.2.2): two bits that
/// choose it, five presence bits, a count of three, and then a PLMN-Identity with an MCC in use.
pub fn is_mbms_sib1(pdu: &[u8]) -> bool {
    let Some(&start) = pdu.first_chunk() else { return false };
    let bits = |at: u32, count: u32| (u64::from_be_bytes(start) << at >> (64 - count)) as u16;
    let mcc = [11, 15, 19].map(|at| bits(at, 4));
    let mnc = [24, 28].map(|at| bits(at, 4));
    let is_decimal = mcc.iter().chain(&mnc).all(|&digit| digit <= 9);
    let has_mcc = bits(10, 1) == 1;
    bits(0, 2) == 0b01 && has_mcc && is_decimal && is_in_use(mcc[0] * 100 + mcc[1] * 10 + mcc[2])
}

/// The regions of ITU-T E.212, its shared codes, and those that test networks take.
fn is_in_use(mcc: u16) -> bool {
    matches!(mcc, 1 | 2 | 200..=799 | 901 | 902 | 991 | 999)
}
