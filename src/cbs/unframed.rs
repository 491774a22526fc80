//! Whether octets that were sent without the pages of CB Data are plainly text.
//!
//! Any octets decode to something, so the characters have to earn it. Each scores about the
//! logarithm, to base 2, of how much likelier it is in writing than in noise.

use super::cb_data;
use super::dcs::Alphabet;

/// A text needs these points and one for each character, up to the most.
const GSM_POINTS: i32 = 12;
const GSM_MOST_POINTS: i32 = 48;
/// A stretch that loses this much is noise, however good the rest is.
const GSM_WORST_STRETCH: i32 = -16;
const UCS2_POINTS: usize = 24;
const UCS2_CHARACTERS: usize = 4;

/// `text` is what all of `data` reads as in `alphabet`.
pub(super) fn is_plainly_text(alphabet: Alphabet, data: &[u8], text: &str) -> bool {
    let opens_with_count = cb_data::opens_with_count(data);
    let is_writing = match alphabet {
        Alphabet::Gsm7 => !opens_with_count && !is_utf8(data) && is_gsm_writing(text),
        Alphabet::EightBit => !opens_with_count && is_gsm_writing(text),
        Alphabet::Ucs2 => {
            // Alphabets behind a page count, and 8-bit text, can read as ideographs or Hangul.
            let may_be_misread = opens_with_count || data.is_ascii();
            !is_utf8(data) && is_ucs2_writing(text, may_be_misread)
        }
    };
    // Padding inside a text is the end of a page.
    is_writing && !text.as_bytes().windows(3).any(|run| run == b"\r\r\r")
}

/// Senders put ASCII and UTF-8 under any scheme. As UCS2 they would pass for Chinese or Korean.
fn is_utf8(data: &[u8]) -> bool {
    let is_control = |octet: u8| octet < b' ' && !octet.is_ascii_whitespace();
    std::str::from_utf8(data).is_ok_and(|text| !text.trim_end_matches('\0').bytes().any(is_control))
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Small,
    Capital,
    Accented,
    Digit,
    Space,
    Punctuation,
    Other,
}

fn class(character: char) -> Class {
    match character {
        'a'..='z' => Class::Small,
        'A'..='Z' => Class::Capital,
        'À'..='ÿ' => Class::Accented,
        '0'..='9' => Class::Digit,
        ' ' => Class::Space,
        '.' | ',' | ':' | '!' | '?' | '\'' | '"' | '(' | ')' | '-' | '/' | '\n' | '\r' => {
            Class::Punctuation
        }
        _ => Class::Other,
    }
}

fn is_gsm_writing(text: &str) -> bool {
    use Class::*;
    let (mut total, mut needed, mut stretch) = (0, GSM_POINTS, 0);
    let (mut before, mut last) = (Space, Space);
    for class in text.chars().map(class) {
        let points = match (before, last, class) {
            (.., Other) => -6,
            (_, Small | Digit, Capital) | (Capital, Capital, Small) => -4,
            (_, Small | Capital, Digit) | (_, Digit, Small) => -4,
            (.., Accented) => -2,
            (_, Space, Space) | (_, Punctuation | Other, Small | Capital) | (.., Punctuation) => 0,
            (.., Space) => 4,
            (.., Small | Capital | Digit) => 2,
        };
        total += points;
        needed = GSM_MOST_POINTS.min(needed + 1);
        stretch = points + stretch.min(0);
        if stretch <= GSM_WORST_STRETCH {
            return false;
        }
        (before, last) = (last, class);
    }
    total >= needed && text.trim_matches(' ').contains(' ')
}

/// Latin letters and punctuation go with any script, but two other scripts do not go together.
fn is_ucs2_writing(text: &str, may_be_misread: bool) -> bool {
    let (mut total, mut script, mut last) = (0, None, None);
    for character in text.chars().map(u32::from) {
        let (points, own_script) = match character {
            0x0A | 0x0D | 0x20..=0x7E | 0x3000..=0x301F | 0xFF01..=0xFF1F => (8, None),
            // More Latin, punctuation, currencies, letterlike symbols and pictograms.
            0xA0..=0x21F | 0x1E00..=0x1EFF | 0x200C..=0x203B | 0x20A0..=0x20BF => (0, None),
            0x2100..=0x2122 | 0x25A0..=0x27BF | 0xFE0F | 0xFF20..=0xFF9F => (0, None),
            0x1F300..=0x1FAFF => (0, None),
            // From Greek to Khmer, a script keeps to one row of 256. Ethiopic has two.
            0x1200..=0x137F => (8, Some(0x12)),
            0x370..=0x6FF | 0x900..=0x10FF | 0x1780..=0x17FF => (8, Some(character >> 8)),
            // Kana go with ideographs.
            0x3041..=0x30FF => (8, Some(0x4E)),
            0x4E00..=0x9FFF => (usize::from(!may_be_misread), Some(0x4E)),
            0xAC00..=0xD7A3 => (2 * usize::from(!may_be_misread), Some(0xAC)),
            _ => return false,
        };
        // ASCII that is one octet out of step reads as ideographs that all end in 00.
        let is_filler = last == Some(character) || character & 0xFF == 0;
        last = Some(character);
        total += if is_filler { 0 } else { points };
        script = script.or(own_script);
        if own_script.is_some() && own_script != script {
            return false;
        }
    }
    total >= UCS2_POINTS && text.chars().count() >= UCS2_CHARACTERS
}
