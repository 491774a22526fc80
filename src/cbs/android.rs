//! What Android makes of CB Data, by the source of its CellBroadcastService.
//!
//! It reads each page alone and trusts the coding scheme, so it misreads some messages that
//! [`text::decode`] reads well.

use super::dcs::{self, Alphabet, Coding, Prefix};
use super::{cb_data, gsm7, language, text};

/// The text that Android shows. `None` if it rejects the message, or if its versions disagree.
pub fn android_text(dcs: u8, data: &[u8]) -> Option<String> {
    let Coding::Text { alphabet, prefix: Prefix::None | Prefix::Language, .. } = dcs::coding(dcs)
    else {
        return None;
    };
    // These are UCS2 since Android 15, and were GSM 7-bit before.
    if matches!(dcs, 0x21..=0x23) {
        return None;
    }
    // It expects a language in the reserved schemes of this group too.
    let has_language = matches!(dcs, 0x10..=0x1F);
    let pages = cb_data::pages(data, alphabet == Alphabet::Ucs2)?.contents;
    pages.iter().map(|page| page_text(alphabet, has_language, page)).collect()
}

fn page_text(alphabet: Alphabet, has_language: bool, page: &[u8]) -> Option<String> {
    let text = match alphabet {
        Alphabet::Gsm7 => {
            let text = gsm7::decode(&gsm7::unpack(page));
            let is_cut = has_language && text.chars().count() >= language::GSM7_SEPTETS;
            text.chars().skip(if is_cut { language::GSM7_SEPTETS } else { 0 }).collect()
        }
        Alphabet::EightBit => page.is_ascii().then(|| gsm7::decode(page))?,
        // It throws an exception on a page that is shorter than its language.
        Alphabet::Ucs2 if has_language => utf16(page.get(language::UCS2_OCTETS..)?),
        Alphabet::Ucs2 => utf16(page),
    };
    // Only CR is padding, and a page of nothing else keeps it.
    match text.trim_end_matches('\r') {
        "" => Some(text),
        trimmed => Some(trimmed.into()),
    }
}

/// A byte order mark holds for its own page alone.
fn utf16(octets: &[u8]) -> String {
    let units: Vec<u16> = match octets {
        [0xFF, 0xFE, rest @ ..] => text::code_units(rest).map(u16::swap_bytes).collect(),
        [0xFE, 0xFF, rest @ ..] | rest => text::code_units(rest).collect(),
    };
    String::from_utf16_lossy(&units)
}
