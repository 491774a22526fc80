//! What the receiver tells its host.

use std::ffi::CStr;

use crate::cbs::warning::Warning;
use crate::value::cell::Cell;
use crate::value::message::{Identity, Kind, Serial};
use crate::value::sib::Sib;

/// Something that the host should know or do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// Show this warning.
    Warning(Box<Warning>),
    /// Start or stop listening for a SIB. Sent on change only.
    Acquire {
        /// Which SIB.
        sib: Sib,
        /// Whether to listen.
        on: bool,
    },
    /// ETWS was paged: re-read the required system information now, without waiting for the next
    /// modification period (TS 36.331 5.2.1.4).
    RefreshSi,
    /// Geofencing needs a position.
    PositionRequest {
        /// How long until the warning is delivered without one.
        wait_ms: u32,
    },
    /// SIB1 named a new cell.
    Cell(Cell),
    /// A message, or part of one, was not delivered.
    Discard(Discard),
}

/// What was not delivered, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Discard {
    /// Why.
    pub reason: DiscardReason,
    /// Which SIB carried it.
    pub kind: Kind,
    /// Its message identifier.
    pub message_id: u16,
    /// Its serial number.
    pub serial: Serial,
    /// For a partial message, bit `n` is set if segment `n` was buffered. Otherwise 0.
    pub segments_held: u64,
    /// For a partial message whose last segment was buffered, how many segments it has.
    pub segment_count: Option<u8>,
}

impl Discard {
    pub(crate) fn new(reason: DiscardReason, identity: Identity) -> Self {
        let Identity { kind, message_id, serial } = identity;
        let serial = Serial(serial);
        Self { reason, kind, message_id, serial, segments_held: 0, segment_count: None }
    }
}

/// Why something was not delivered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiscardReason {
    /// It was delivered before.
    Duplicate,
    /// A partial SIB11 gave way to another identifier or serial number.
    Superseded,
    /// A segment contradicted the partial message.
    Contradicted,
    /// The message was still partial after three hours, or had no segment for so long that its pair
    /// may stand for another text.
    TimedOut,
    /// The message was partial when the cell changed.
    CellChange,
    /// The message was partial when SIB1 stopped listing SIB11.
    Unscheduled,
    /// More messages were on the air than can be buffered, and this partial one gave way.
    Evicted,
    /// The message is longer than 9,600 octets.
    TooLong,
    /// The coordinates are longer than 1,024 octets. Only they are dropped.
    AreaTooLong,
    /// The UE is not configured for this warning system.
    NotCapable,
    /// The UE is outside the area. The warning is held, to be checked again.
    OutsideArea,
    /// A held warning grew too old, or gave way to newer ones.
    HoldEnded,
    /// It is a geofencing trigger, which is acted on and not shown.
    Trigger,
}

impl DiscardReason {
    /// A fixed name, such as `"cell-change"`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        match self {
            Self::Duplicate => c"duplicate",
            Self::Superseded => c"superseded",
            Self::Contradicted => c"contradicted",
            Self::TimedOut => c"timed-out",
            Self::CellChange => c"cell-change",
            Self::Unscheduled => c"unscheduled",
            Self::Evicted => c"evicted",
            Self::TooLong => c"too-long",
            Self::AreaTooLong => c"area-too-long",
            Self::NotCapable => c"not-capable",
            Self::OutsideArea => c"outside-area",
            Self::HoldEnded => c"hold-ended",
            Self::Trigger => c"trigger",
        }
    }
}

/// Counters since the receiver was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Raw PDUs taken, bad ones included.
    pub pdus: u64,
    /// Raw PDUs that were truncated, malformed or unknown.
    pub bad_pdus: u64,
    /// SIB1s, raw or decoded.
    pub sib1: u64,
    /// SIB10s and NR SIB6s.
    pub sib10: u64,
    /// SIB11s and NR SIB7s.
    pub sib11: u64,
    /// SIB12s and NR SIB8s.
    pub sib12: u64,
    /// Paging messages with an ETWS or CMAS flag.
    pub paging_flags: u64,
    /// Cell changes, told by the host or seen in SIB1.
    pub cell_changes: u64,
    /// Warnings delivered.
    pub warnings: u64,
    /// Discards of duplicates.
    pub duplicates: u64,
    /// Discards for any other reason.
    pub other_discards: u64,
    /// Inputs refused because the event queue was full.
    pub busy: u64,
}
