//! What is on the air in one slot.

use crate::rrc::write::uper::Writer;
use crate::value::message::{Identity, Kind};
use crate::value::sib::SibSet;

/// How a PDU reaches the UE.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// A BCCH-DL-SCH-Message: SIB1 or an SI message.
    Bcch,
    /// An LTE PCCH-Message.
    Pcch,
    /// The one octet of an NR Short Message.
    ShortMessage,
}

/// One PDU, and when it is sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transmission {
    /// Its LTE subframe or NR slot, counted from time 0.
    pub slot: u64,
    /// The millisecond that holds that slot.
    pub at_ms: u64,
    /// How it reaches the UE.
    pub channel: Channel,
    /// The SIBs in it. A paging message has none.
    pub sibs: SibSet,
    pub(super) parts: [Option<Part>; 3],
    pub(super) pdu: Writer,
}

impl Transmission {
    /// The octets, with no transport block padding.
    pub fn pdu(&self) -> &[u8] {
        self.pdu.as_octets()
    }

    /// What each warning SIB in it carries.
    pub fn parts(&self) -> impl Iterator<Item = Part> + use<> {
        self.parts.into_iter().flatten()
    }
}

/// Which segment of which message a SIB carries. A primary notification is segment 0 of 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Which SIB.
    pub kind: Kind,
    /// The message identifier.
    pub message_id: u16,
    /// The serial number.
    pub serial: u16,
    /// The segment's number, from 0.
    pub number: u8,
    /// How many segments the message has in this cell.
    pub count: u8,
}

impl Part {
    pub(super) fn identity(self) -> Identity {
        Identity { kind: self.kind, message_id: self.message_id, serial: self.serial }
    }
}
