//! A complete message as RRC forwards it to the upper layers, and what identifies it.

use std::ops::{BitOr, BitOrAssign};

use super::sib::Sib;
use super::time::Millis;

/// Which SIB carried a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// SIB10 or NR SIB6: an alarm without text.
    EtwsPrimary,
    /// SIB11 or NR SIB7.
    EtwsSecondary,
    /// SIB12 or NR SIB8.
    Cmas,
}

impl Kind {
    /// The SIB that carries it.
    pub fn sib(self) -> Sib {
        match self {
            Self::EtwsPrimary => Sib::Sib10,
            Self::EtwsSecondary => Sib::Sib11,
            Self::Cmas => Sib::Sib12,
        }
    }
}

/// A serial number (TS 23.041 9.4.1.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Serial(pub u16);

impl Serial {
    /// Where this number is unique.
    pub fn scope(self) -> Scope {
        match self.0 >> 14 {
            0 => Scope::CellImmediate,
            1 => Scope::Plmn,
            2 => Scope::TrackingArea,
            _ => Scope::Cell,
        }
    }

    /// The ten bits that tell messages with one identifier apart.
    pub fn message_code(self) -> u16 {
        self.0 >> 4 & 0x3FF
    }

    /// The four bits that count changes to one message.
    pub fn update_number(self) -> u8 {
        (self.0 & 0xF) as u8
    }
}

/// The geographical scope of a serial number. The discriminant is the value on the air.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    /// One cell, for immediate display.
    CellImmediate = 0,
    /// The whole PLMN.
    Plmn = 1,
    /// One tracking area.
    TrackingArea = 2,
    /// One cell.
    Cell = 3,
}

/// What was wrong with a warning that is delivered all the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Faults(pub(crate) u32);

impl Faults {
    /// Nothing was wrong.
    pub const NONE: Self = Self(0);
    /// The message is not CB Data. It has a text only if its octets are plainly one.
    pub const NOT_CB_DATA: Self = Self(1 << 0);
    /// No text: it is compressed (TS 23.042).
    pub const COMPRESSED: Self = Self(1 << 1);
    /// No text: the message is binary data.
    pub const BINARY: Self = Self(1 << 2);
    /// The text is what could be read, and may lack or misread characters.
    pub const DAMAGED_TEXT: Self = Self(1 << 3);
    /// No segment had a coding scheme, so the text was read as GSM 7-bit.
    pub const NO_DCS: Self = Self(1 << 4);
    /// The coordinates cannot be read, so there are no shapes and no geofencing was done.
    pub const BAD_AREA: Self = Self(1 << 5);
    /// Geofencing got no position in time.
    pub const NO_POSITION: Self = Self(1 << 6);
    /// The cell was not known well enough to tell whether another cell sent this before.
    pub const UNKNOWN_CELL: Self = Self(1 << 7);
    /// TS 23.041 gives the message identifier no meaning as a warning.
    pub const UNKNOWN_ID: Self = Self(1 << 8);
    /// The history was full and forgot a warning to make room, so that one may come again.
    pub const HISTORY_FULL: Self = Self(1 << 9);
    /// Its segments came once each and then the cell fell silent, so nothing rules out that the
    /// text was swapped between two of them.
    pub const UNCONFIRMED: Self = Self(1 << 10);

    /// In the order of the bits.
    const NAMES: [&str; 11] = [
        "not-cb-data",
        "compressed",
        "binary",
        "damaged-text",
        "no-dcs",
        "bad-area",
        "no-position",
        "unknown-cell",
        "unknown-id",
        "history-full",
        "unconfirmed",
    ];

    /// Whether all of `other` is set.
    pub fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// A fixed name for each fault that is set, such as `"bad-area"`.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        (0..).zip(Self::NAMES).filter(move |(bit, _)| self.0 >> bit & 1 == 1).map(|(_, name)| name)
    }

    /// These faults if `condition` holds, else none.
    pub(crate) fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }
}

impl BitOr for Faults {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Faults {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

/// The "value pair" of TS 36.331 5.2.2.17, and the SIB that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Identity {
    pub kind: Kind,
    pub message_id: u16,
    pub serial: u16,
}

impl Identity {
    /// The identifier, then the serial number, in the order that they are sent.
    pub fn pair(self) -> u32 {
        u32::from(self.message_id) << 16 | u32::from(self.serial)
    }
}

/// A complete message. It borrows its octets, so that a duplicate costs no allocation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Message<'a> {
    pub identity: Identity,
    pub warning_type: Option<u16>,
    pub security: &'a [u8],
    pub dcs: Option<u8>,
    pub data: &'a [u8],
    pub area: &'a [u8],
    pub faults: Faults,
}

impl<'a> Message<'a> {
    pub fn new(identity: Identity, dcs: Option<u8>, data: &'a [u8], area: &'a [u8]) -> Self {
        Self { identity, warning_type: None, security: &[], dcs, data, area, faults: Faults::NONE }
    }
}

/// How a message was joined from segments that each came once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Joining {
    /// When the first of them came.
    pub since: Millis,
    pub change: Change,
}

/// Whether a segment was seen to differ from what its pair had carried before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    NotSeen,
    /// The first one did, so none is of the earlier text.
    AtFirstSegment,
    /// A later one did, so those before it may be of either text.
    AtLaterSegment,
}
