//! A message as the SIBs that one cell sends of it.

use super::config::Config;
use super::message::Message;
use super::transmission::Part;
use crate::rrc::write::uper::Writer;
use crate::rrc::write::{lte, nr};
use crate::value::cell::Rat;
use crate::value::error::Error;
use crate::value::message::Kind;
use crate::value::sib::Segment;

const MAX_SEGMENTS: usize = 64;

/// One SIB, ready to go in an SI message.
#[derive(Clone, Debug)]
pub(super) struct Item {
    pub part: Part,
    pub bits: Writer,
}

/// Every segment but the last is full. Data and coordinates share each in proportion, so that
/// none is without data.
pub(super) fn cut(message: &Message, config: &Config) -> Result<Vec<Item>, Error> {
    let &Message { kind, message_id, serial, warning_type, dcs, ref data, ref area } = message;
    let part = |number, count| Part { kind, message_id, serial, number, count };
    if kind == Kind::EtwsPrimary {
        let write = if config.rat == Rat::Lte { lte::primary } else { nr::primary };
        let bits = write(message.identity().pair(), warning_type, area);
        return Ok(vec![Item { part: part(0, 1), bits }]);
    }

    let total = data.len() + area.len();
    let count = total.div_ceil(config.segment_octets).max(1);
    if count > MAX_SEGMENTS {
        return Err(Error::TooManySegments);
    }
    // How much of the data and of the coordinates the first `segments` hold.
    let sent = |segments: u8| {
        let octets = total.min(config.segment_octets.saturating_mul(segments.into()));
        let of_area = (octets as u64 * area.len() as u64).div_ceil(total.max(1) as u64) as usize;
        (octets - of_area, of_area)
    };
    let write = if config.rat == Rat::Lte { lte::segment } else { nr::segment };
    let count = count as u8;
    let items = (0..count).map(|number| {
        let (data_start, area_start) = sent(number);
        let (data_end, area_end) = sent(number + 1);
        let is_last = number + 1 == count;
        let segment = Segment {
            // Cond Segment1 (TS 36.331 6.3.1).
            dcs: (number == 0).then_some(dcs),
            area: &area[area_start..area_end],
            ..Segment::new(message_id, serial, number, is_last, &data[data_start..data_end])
        };
        Item { part: part(number, count), bits: write(kind.sib(), &segment) }
    });
    Ok(items.collect())
}
