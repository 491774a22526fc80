//! One input to a receiver, from whatever source.

use pwsrx::unstable::{self, Item};
use pwsrx::{Cell, Error, Kind, Point, Rat, Receiver, Segment, Sib, Sib1, Sib10, SibSet};

pub use super::origin::{Link, Mode, Origin};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input<'a> {
    Cell(Cell),
    Paging { etws: bool, cmas: bool },
    Sib1(Sib1),
    Sib10(Sib10<'a>),
    Sib11(Segment<'a>),
    Sib12(Segment<'a>),
    Pdu(Channel, &'a [u8]),
    Position { point: Point, accuracy_m: f64 },
    Restore { wall_ms: u64, saved: &'a [u8] },
    Tick,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    LteBcch,
    LtePcch,
    NrBcch,
    NrDedicatedSi,
    NrShortMessage,
}

impl Input<'_> {
    pub fn give_to(self, receiver: &mut Receiver, t: u64) -> Result<(), Error> {
        match self {
            Self::Cell(cell) => receiver.on_cell_change(t, cell),
            Self::Paging { etws, cmas } => receiver.on_paging(t, etws, cmas),
            Self::Sib1(sib1) => receiver.on_sib1(t, &sib1),
            Self::Sib10(sib10) => receiver.on_sib10(t, &sib10),
            Self::Sib11(segment) => receiver.on_sib11(t, &segment),
            Self::Sib12(segment) => receiver.on_sib12(t, &segment),
            Self::Pdu(Channel::LteBcch, pdu) => receiver.on_lte_bcch(t, pdu),
            Self::Pdu(Channel::LtePcch, pdu) => receiver.on_lte_pcch(t, pdu),
            Self::Pdu(Channel::NrBcch, pdu) => receiver.on_nr_bcch(t, pdu),
            Self::Pdu(Channel::NrDedicatedSi, pdu) => receiver.on_nr_dedicated_si(t, pdu),
            Self::Pdu(Channel::NrShortMessage, &[bits]) => receiver.on_nr_short_message(t, bits),
            Self::Pdu(Channel::NrShortMessage, _) => {
                receiver.tick(t).and(Err(Error::Malformed("length: a Short Message is one octet")))
            }
            Self::Position { point, accuracy_m } => receiver.on_position(t, point, accuracy_m),
            Self::Restore { wall_ms, saved } => receiver.restore(t, wall_ms, saved),
            Self::Tick => receiver.tick(t),
        }
    }

    /// Shows `see` each SIB that this holds, as far as it can be read.
    pub fn items(self, see: &mut dyn FnMut(Item<'_>)) -> Result<(), Error> {
        match self {
            Self::Sib1(sib1) => see(Item::Sib1(&sib1, &[])),
            Self::Sib10(sib10) => see(Item::Sib10(&sib10)),
            Self::Sib11(segment) => see(Item::Segment(Kind::EtwsSecondary, &segment)),
            Self::Sib12(segment) => see(Item::Segment(Kind::Cmas, &segment)),
            Self::Pdu(Channel::LteBcch, pdu) => unstable::read_bcch(Rat::Lte, pdu, see)?,
            Self::Pdu(Channel::NrBcch, pdu) => unstable::read_bcch(Rat::Nr, pdu, see)?,
            Self::Pdu(Channel::NrDedicatedSi, si) => {
                unstable::read_bcch(Rat::Nr, &after_bits(0b00, 2, si), see)?
            }
            _ => {}
        }
        Ok(())
    }

    pub fn is_sib1(self) -> bool {
        match self {
            Self::Pdu(Channel::LteBcch | Channel::NrBcch, pdu) => is_sib1(pdu),
            _ => matches!(self, Self::Sib1(_)),
        }
    }

    pub fn rat(self) -> Option<Rat> {
        match self {
            Self::Cell(cell) | Self::Sib1(Sib1 { cell, .. }) => cell.rat,
            Self::Pdu(Channel::LteBcch | Channel::LtePcch, _) => Some(Rat::Lte),
            Self::Pdu(..) => Some(Rat::Nr),
            _ => None,
        }
    }
}

impl Channel {
    pub fn bcch(rat: Rat) -> Self {
        if rat == Rat::Nr { Self::NrBcch } else { Self::LteBcch }
    }
}

/// A BCCH-DL-SCH-Message says so in the same two bits on both radios.
pub fn is_sib1(pdu: &[u8]) -> bool {
    pdu.first().is_some_and(|first| first >> 6 == 0b01)
}

/// The warning SIBs in its schedule.
pub fn listed(sib1: &Sib1) -> SibSet {
    let places = [(Sib::Sib10, sib1.sib10), (Sib::Sib11, sib1.sib11), (Sib::Sib12, sib1.sib12)];
    places.into_iter().filter_map(|(sib, place)| place.and(Some(sib))).collect()
}

/// The BCCH-DL-SCH-Message that holds only this NR SIB, of those from 1 to 9 (TS 38.331 6.2.2).
pub fn nr_bcch_around(number: u8, sib: &[u8]) -> Vec<u8> {
    match number {
        1 => after_bits(0b01, 2, sib),
        _ => after_bits(u32::from(number) - 2, 14, sib),
    }
}

/// `octets` behind a prefix of `width` bits, which does not fill its last octet.
fn after_bits(prefix: u32, width: usize, octets: &[u8]) -> Vec<u8> {
    let shift = width % 8;
    let mut joined = (prefix << (32 - width)).to_be_bytes()[..width.div_ceil(8)].to_vec();
    for octet in octets {
        let last = joined.len() - 1;
        joined[last] |= octet >> shift;
        joined.push(octet << (8 - shift));
    }
    joined
}
