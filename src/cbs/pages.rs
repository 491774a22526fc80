//! A message as the 88-octet pages of TS 23.041 9.4.1.2, which a modem reports with `+CBM`.
//!
//! A page has no length octet, and its readers know fewer coding schemes than a SIB may use. So
//! CB Data is never just sliced.

use super::cb_data::{CONTENT, MAX_PAGES, PAGE};
use super::dcs::{self, Alphabet, Coding};
use super::{compose, gsm7, text, trigger};
use crate::value::error::Error;
use crate::value::message::{Faults, Kind, Message};

const HEADER: usize = 6;
pub(crate) type Page = [u8; HEADER + CONTENT];

pub(crate) fn pages(message: &Message<'_>) -> Result<Vec<Page>, Error> {
    let identity = message.identity;
    // A page made up for a primary would hide the text, which has the same pair.
    if identity.kind == Kind::EtwsPrimary || identity.message_id == trigger::MESSAGE_ID {
        return Err(Error::NoPages);
    }
    let (dcs, data) = padded_with_cr(message.dcs.unwrap_or(dcs::DEFAULT), message.data)?;
    let count = data[0];
    let mut pages = Vec::new();
    for (content, number) in data[1..].chunks_exact(PAGE).zip(1u8..) {
        let mut page: Page = [0; HEADER + CONTENT];
        page[..2].copy_from_slice(&identity.serial.to_be_bytes());
        page[2..4].copy_from_slice(&identity.message_id.to_be_bytes());
        page[4] = dcs;
        page[5] = number << 4 | count;
        page[HEADER..].copy_from_slice(&content[..CONTENT]);
        pages.push(page);
    }
    Ok(pages)
}

/// A coding scheme that every reader knows, and CB Data that can do without its length octets.
fn padded_with_cr(dcs: u8, data: &[u8]) -> Result<(u8, Vec<u8>), Error> {
    let decoded = text::decode(dcs, data);
    let (Some(text), Coding::Text { alphabet, .. }) = (&decoded.text, dcs::coding(dcs)) else {
        return Err(Error::NoPages);
    };
    let plain = dcs::plain(dcs, alphabet == Alphabet::Ucs2, decoded.language.as_deref());
    let has_pages =
        !decoded.faults.contains(Faults::NOT_CB_DATA) && decoded.units.len() <= MAX_PAGES;
    let keeps_pages = plain == dcs && has_pages;
    if keeps_pages && decoded.units.iter().all(|units| stands_alone(alphabet, units)) {
        return Ok((dcs, padded(alphabet, decoded.units)));
    }
    match compose::encode_again(text, None, plain) {
        Ok(data) => Ok((plain, data)),
        // Full pages have no room to move a split character. oFono still reads them.
        Err(Error::TextTooLong) if keeps_pages => Ok((dcs, padded(alphabet, decoded.units))),
        Err(error) => Err(error),
    }
}

/// Whether a page holds only whole characters that every reader takes. ModemManager loses a
/// message over a split character or an undefined escape, and oFono stops at a NUL.
fn stands_alone(alphabet: Alphabet, units: &[u8]) -> bool {
    if alphabet == Alphabet::Ucs2 {
        let mut characters = char::decode_utf16(text::code_units(units));
        return characters.all(|read| read.is_ok_and(|read| !compose::NOT_UCS2.contains(&read)));
    }
    let text = gsm7::decode(units);
    text.chars().filter_map(gsm7::encode).flatten().eq(units.iter().copied())
}

fn padded(alphabet: Alphabet, pages: Vec<Vec<u8>>) -> Vec<u8> {
    let mut data = Vec::new();
    for units in pages {
        compose::push_padded(&mut data, alphabet, units);
    }
    data
}
