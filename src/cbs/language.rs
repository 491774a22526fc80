//! The language that opens a page under coding schemes 0x10 and 0x11 (TS 23.038 5).
//!
//! Senders put it on every page, on the first only, or nowhere. To take it off blindly would turn
//! "17:30" into "7:30", so what may be text is kept.

use super::gsm7::{self, CR};

/// Under 0x10: two letters and a CR.
pub(super) const GSM7_SEPTETS: usize = 3;
/// Under 0x11: two letters, packed as septets.
pub(super) const UCS2_OCTETS: usize = 2;

/// ISO 639-1.
const CODES: &str = "\
    aa ab ae af ak am an ar as av ay az ba be bg bh bi bm bn bo br bs ca ce ch co cr cs cu cv cy \
    da de dv dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu \
    hy hz ia id ie ig ii ik io is it iu ja jv ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb \
    lg li ln lo lt lu lv mg mh mi mk ml mn mr ms mt my na nb nd ne ng nl nn no nr nv ny oc oj om \
    or os pa pi pl ps pt qu rm rn ro ru rw sa sc sd se sg si sk sl sm sn so sq sr ss st su sv sw \
    ta te tg th ti tk tl tn to tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu";

/// What may stand before East Asian text in the place of a code: capitals, or a country's code.
const MISSPELLED_CODES: [&str; 6] = ["EN", "JA", "KO", "ZH", "cn", "jp"];

/// These codes pack into everyday ideographs, with which a text may well open: 户, 收, 根, 氷 and 破.
const EVERYDAY_IDEOGRAPHS: [&str; 5] = ["bn", "el", "hr", "ln", "xh"];

/// The two letters that are packed at the start of `page`, in lower case.
pub(super) fn letters(page: &[u8]) -> Option<String> {
    let letters = gsm7::unpack(page.get(..2)?);
    let lower_case = letters.iter().map(|letter| char::from(letter.to_ascii_lowercase()));
    letters.iter().all(u8::is_ascii_alphabetic).then(|| lower_case.collect())
}

/// The septets that open the first page under 0x10, if they are a prefix.
pub(super) fn gsm7_prefix(first_page: &[u8]) -> Option<Vec<u8>> {
    let septets = gsm7::unpack(first_page);
    let &[first, second, CR] = septets.first_chunk::<GSM7_SEPTETS>()? else {
        return None;
    };
    let is_blank = |septet| matches!(septet, 0 | b'\n' | CR | b' ');
    let is_prefix = letters(first_page).is_some() || (is_blank(first) && is_blank(second));
    is_prefix.then(|| vec![first, second, CR])
}

/// The octets that open the first page under 0x11, if they are a prefix.
pub(super) fn ucs2_prefix(first_page: &[u8]) -> Option<Vec<u8>> {
    let (&opening, rest) = first_page.split_first_chunk::<UCS2_OCTETS>()?;
    let as_character = u16::from_be_bytes(opening);
    let mut others = rest.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]));
    let is_prefix = match as_character {
        // No text opens with these: NUL, private use, and a noncharacter.
        0x0000 | 0xE000..=0xF8FF | 0xFFFF => true,
        // CR and LF, as a Japanese network has sent them. It is also a letter of Malayalam.
        0x0D0A => !others.any(|unit| unit >> 8 == 0x0D),
        _ if is_language_code(opening) => true,
        // Two letters, packed or not, are also an ideograph or Hangul: 津 of 津波 (tsunami) is "mJ".
        _ if letters(&opening).is_some() || opening.iter().all(u8::is_ascii_lowercase) => {
            is_east_asian(as_character) && !others.any(is_east_asian)
        }
        _ => false,
    };
    is_prefix.then(|| opening.to_vec())
}

/// Whether it is far likelier to be a language code than a character, whatever follows it.
fn is_language_code(packed: [u8; UCS2_OCTETS]) -> bool {
    let codes = CODES.split(' ').filter(|code| !EVERYDAY_IDEOGRAPHS.contains(code));
    codes.chain(MISSPELLED_CODES).any(|code| gsm7::pack(code.as_bytes()) == packed)
}

/// Kana, ideographs, Hangul and their punctuation.
fn is_east_asian(unit: u16) -> bool {
    matches!(unit, 0x3000..=0xD7FF | 0xF900..=0xFAFF)
}
