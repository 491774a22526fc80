//! One input to the receiver, from whatever source.

use pwsrx::{Cell, Error, Point, Receiver, Segment, Sib1, Sib10};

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
            Self::Tick => receiver.tick(t),
        }
    }
}
