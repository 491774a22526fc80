//! What every framing is unwrapped to, and the run of options that two of them share.

use std::borrow::Cow;

use crate::readers::feed::Tuning;
use crate::readers::input::{Channel, Origin};
use crate::readers::tally::Cause;

pub(super) struct Broadcast<'a> {
    pub channel: Channel,
    pub pdu: Cow<'a, [u8]>,
    pub origin: Origin,
    pub tuning: Option<Tuning>,
    pub crc_failed: bool,
}

/// `None` for a packet that is known to hold neither broadcast nor paging.
pub(super) type Found<'a> = Result<Option<Broadcast<'a>>, Cause>;

impl<'a> Broadcast<'a> {
    pub fn new(channel: Channel, pdu: impl Into<Cow<'a, [u8]>>, origin: Origin) -> Self {
        Self { channel, pdu: pdu.into(), origin, tuning: None, crc_failed: false }
    }
}

/// The first of a run of big-endian (tag, length, value), and the rest.
pub(super) fn tag_and_value(run: &[u8]) -> Option<(u16, &[u8], &[u8])> {
    let (&[t0, t1, l0, l1], rest) = run.split_first_chunk()?;
    let (value, rest) = rest.split_at_checked(u16::from_be_bytes([l0, l1]).into())?;
    Some((u16::from_be_bytes([t0, t1]), value, rest))
}
