//! A message as the one PDU that Android's radio interface takes.

use super::android::android_text;
use super::area::{self, Area};
use super::cb_data::{self, CONTENT, MAX_PAGES};
use super::dcs::{self, Alphabet, Coding};
use super::{compose, text, trigger};
use crate::value::error::{Error, require};
use crate::value::message::{Faults, Kind, Message};

const SECURITY: usize = 50;
const CBS_MESSAGE: u8 = 1;

pub(crate) fn pdu(message: &Message<'_>) -> Result<Vec<u8>, Error> {
    let identity = message.identity;
    let [id, serial] = [identity.message_id, identity.serial].map(u16::to_be_bytes);
    if identity.kind == Kind::EtwsPrimary {
        // TS 23.041 9.4.1.3
        require(message.security.len() <= SECURITY, "security")?;
        let warning_type = message.warning_type.unwrap_or(0).to_be_bytes();
        let fill = &[0; SECURITY][message.security.len()..];
        return Ok([&serial, &id, &warning_type, message.security, fill].concat());
    }
    if message.area.len() > area::MAX_OCTETS {
        return Err(Error::AreaTooLong);
    }
    let dcs = message.dcs.unwrap_or(dcs::DEFAULT);
    let (dcs, data) = match message.data {
        // As where a trigger is acted on, its page count is not read.
        [_, page @ ..] if identity.message_id == trigger::MESSAGE_ID && !page.is_empty() => {
            (dcs, whole_pages(&[&[1], page].concat(), false)?)
        }
        data => readable(dcs, data)?,
    };
    // TS 23.041 9.4.2.2
    let mut pdu = [&[CBS_MESSAGE][..], &id, &serial, &[dcs], &data].concat();
    // Android may make shapes of a bad area, and then hide the warning from everyone outside them.
    if !message.area.is_empty() && Area::parse(message.area).is_ok() {
        // This is Android's own addition, with the one length that is little-endian.
        pdu.extend((message.area.len() as u16).to_le_bytes());
        pdu.extend(message.area);
    }
    Ok(pdu)
}

/// A coding scheme and CB Data in which Android reads the right text: the broadcast's own, if it
/// does in those.
fn readable(dcs: u8, data: &[u8]) -> Result<(u8, Vec<u8>), Error> {
    let decoded = text::decode(dcs, data);
    let is_ucs2 = matches!(dcs::coding(dcs), Coding::Text { alphabet: Alphabet::Ucs2, .. });
    let as_sent = || Ok((dcs, whole_pages(data, is_ucs2)?));
    let Some(text) = decoded.text.as_deref().filter(|_| !decoded.has_broken_header) else {
        return as_sent();
    };
    let has_pages = !decoded.faults.contains(Faults::NOT_CB_DATA);
    if has_pages && android_text(dcs, data).as_deref() == Some(text) {
        return as_sent();
    }
    match encode_again(text, decoded.language.as_deref(), dcs, is_ucs2) {
        // A character that is shown wrongly is better than no warning.
        Err(Error::TextTooLong) if has_pages => as_sent(),
        encoded => encoded,
    }
}

/// It keeps the scheme if Android reads that rightly, and the language if it can.
fn encode_again(
    text: &str,
    language: Option<&str>,
    dcs: u8,
    is_ucs2: bool,
) -> Result<(u8, Vec<u8>), Error> {
    let is_misread = match dcs {
        0x10 | 0x11 => language.is_none(),
        0x12..=0x1F | 0x21..=0x23 | 0x90..=0x9F => true,
        _ => false,
    };
    let dcs = if is_misread { dcs::choose(!is_ucs2, language) } else { dcs };
    let encoded = compose::encode_again(text, language, dcs);
    let loses_language = match &encoded {
        // Letters that are no language code read as a character before East Asian text.
        Ok(data) => text::decode(dcs, data).language.as_deref() != language,
        Err(_) => language.is_some(),
    };
    if loses_language {
        let dcs = dcs::choose(!is_ucs2, None);
        return Ok((dcs, compose::encode_again(text, None, dcs)?));
    }
    Ok((dcs, encoded?))
}

/// The pages that are there, each as it was sent if it is whole, and nothing after them.
fn whole_pages(data: &[u8], whole_units: bool) -> Result<Vec<u8>, Error> {
    let contents = cb_data::pages(data, whole_units).ok_or(Error::NoPages)?.contents;
    if contents.len() > MAX_PAGES {
        return Err(Error::TextTooLong);
    }
    let mut whole = Vec::new();
    for (content, sent) in contents.iter().zip(data[1..].chunks(cb_data::PAGE)) {
        let kept = if sent.len() > CONTENT { &sent[..CONTENT] } else { content };
        let page = [kept, &[0; CONTENT][kept.len()..]].concat();
        cb_data::push_page(&mut whole, &page, content.len());
    }
    Ok(whole)
}
