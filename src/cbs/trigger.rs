//! The geofencing trigger message (ATIS-0700041): which held warnings to check again.

use super::cb_data::{self, CONTENT};
use crate::value::error::{Error, require};
use crate::value::message::Identity;

pub(crate) const MESSAGE_ID: u16 = 4400;

pub(crate) struct Trigger<'a> {
    /// Type 2: the named warnings share their areas. Under type 1 each has its own.
    pub shares_areas: bool,
    pairs: &'a [u8],
}

impl<'a> Trigger<'a> {
    /// After the page count: a type of 4 bits, a length of 7 that counts these two octets, then
    /// identifier and serial pairs. Whatever pairs are there count, even if the length is wrong.
    pub fn parse(data: &'a [u8]) -> Self {
        let [_page_count, high, low, rest @ ..] = data else {
            return Self { shares_areas: false, pairs: &[] };
        };
        let header = u16::from_be_bytes([*high, *low]);
        let length = usize::from(header >> 5 & 0x7F).saturating_sub(2);
        Self { shares_areas: header >> 12 == 2, pairs: &rest[..length.min(rest.len())] }
    }

    pub fn names(&self, identity: Identity) -> bool {
        self.pairs.chunks_exact(4).any(|named| named == identity.pair().to_be_bytes())
    }
}

/// One page of CB Data, which has room for 20 pairs of identifier and serial number.
pub(crate) fn encode(shares_areas: bool, pairs: &[(u16, u16)]) -> Result<Vec<u8>, Error> {
    let length = 2 + 4 * pairs.len();
    require(length <= CONTENT, "the number of warnings in a trigger")?;
    let trigger_type: u16 = if shares_areas { 2 } else { 1 };
    let header = trigger_type << 12 | (length as u16) << 5;
    let mut page = header.to_be_bytes().to_vec();
    for (message_id, serial) in pairs {
        page.extend(message_id.to_be_bytes());
        page.extend(serial.to_be_bytes());
    }
    page.resize(CONTENT, 0);
    let mut data = Vec::new();
    cb_data::push_page(&mut data, &page, length);
    Ok(data)
}
