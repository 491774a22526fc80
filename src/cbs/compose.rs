//! UTF-8 to CB Data. Each page can be read alone: it has its own prefix, and whole characters.

use super::cb_data::{self, CONTENT, MAX_PAGES};
use super::dcs::{self, Alphabet, Coding, Prefix};
use super::gsm7::{self, CR};
use crate::value::error::{Error, require};

/// One reads as padding, and the other as a byte order mark that swaps what follows.
pub(super) const NOT_UCS2: [char; 2] = ['\0', '\u{FFFE}'];

/// The coding scheme, chosen unless it is given, and the CB Data.
pub(crate) fn encode(
    text: &str,
    language: Option<&str>,
    dcs: Option<u8>,
) -> Result<(u8, Vec<u8>), Error> {
    let language = language.map(str::to_ascii_lowercase);
    let language = language.as_deref();
    let two_letters = |code: &str| code.len() == 2 && code.bytes().all(|b| b.is_ascii_lowercase());
    require(language.is_none_or(two_letters), "language, which is two letters of ISO 639-1,")?;
    let fits_gsm7 = || text.chars().all(|character| gsm7::encode(character).is_some());
    let dcs = dcs.unwrap_or_else(|| dcs::choose(fits_gsm7(), language));
    let layout = Layout::new(dcs, language)?;

    let (mut data, mut rest) = (Vec::new(), text);
    for _ in 0..MAX_PAGES {
        push_padded(&mut data, layout.alphabet, layout.take_page(&mut rest)?);
        if rest.is_empty() {
            return Ok((dcs, data));
        }
    }
    Err(Error::TextTooLong)
}

/// CB Data for a text that was received. It leaves out what no page can hold.
pub(super) fn encode_again(text: &str, language: Option<&str>, dcs: u8) -> Result<Vec<u8>, Error> {
    let text: String = text.chars().filter(|character| !NOT_UCS2.contains(character)).collect();
    Ok(encode(&text, language, Some(dcs))?.1)
}

/// A page is made of units: septets in GSM 7-bit, and otherwise octets.
struct Layout {
    alphabet: Alphabet,
    /// The units that open every page.
    prefix: Vec<u8>,
}

/// Where a page can end: after so many octets of the text, which make so many units.
#[derive(Clone, Copy)]
struct End {
    text: usize,
    units: usize,
}

impl Layout {
    fn new(dcs: u8, language: Option<&str>) -> Result<Self, Error> {
        let Coding::Text {
            alphabet,
            prefix: prefix @ (Prefix::None | Prefix::Language),
            language: named,
        } = dcs::coding(dcs)
        else {
            return Err(Error::OutOfRange("dcs, which is not one for plain text,"));
        };
        let prefix = match (prefix, language.map(str::as_bytes)) {
            (Prefix::Language, Some(letters)) if alphabet == Alphabet::Ucs2 => gsm7::pack(letters),
            (Prefix::Language, Some(letters)) => [letters, &[CR]].concat(),
            (Prefix::Language, None) => {
                return Err(Error::OutOfRange("dcs, which needs a language,"));
            }
            _ => {
                require(language.is_none() || language == named, "language, for this dcs,")?;
                Vec::new()
            }
        };
        Ok(Self { alphabet, prefix })
    }

    /// The units of as much of `rest` as a page holds. Receivers take a final CR for padding, so
    /// that waits for the next page. They take a final `@` for padding too, so a CR follows it.
    fn take_page(&self, rest: &mut &str) -> Result<Vec<u8>, Error> {
        let mut units = self.prefix.clone();
        let mut end = End { text: 0, units: units.len() };
        let mut end_before_cr = None;
        let is_zero = |character| character == '@' && self.alphabet != Alphabet::Ucs2;
        for (at, character) in rest.char_indices() {
            self.push(&mut units, character).ok_or(Error::BadCharacter(character))?;
            if units.len() + usize::from(is_zero(character)) > room(self.alphabet) {
                end = end_before_cr.unwrap_or(end);
                break;
            }
            end = End { text: at + character.len_utf8(), units: units.len() };
            if character != '\r' {
                end_before_cr = Some(end);
            }
        }
        let (page, after) = rest.split_at(end.text);
        *rest = after;
        units.truncate(end.units);
        units.extend(page.ends_with(is_zero).then_some(CR));
        Ok(units)
    }

    /// `None` if the alphabet lacks `character`.
    fn push(&self, units: &mut Vec<u8>, character: char) -> Option<()> {
        match (self.alphabet, character) {
            (Alphabet::Ucs2, _) if NOT_UCS2.contains(&character) => return None,
            (Alphabet::Ucs2, _) => {
                for code_unit in character.encode_utf16(&mut [0; 2]) {
                    units.extend(code_unit.to_be_bytes());
                }
            }
            _ => units.extend(gsm7::encode(character)?),
        }
        Some(())
    }
}

/// How many units a page holds.
fn room(alphabet: Alphabet) -> usize {
    if alphabet == Alphabet::Gsm7 { CONTENT * 8 / 7 } else { CONTENT }
}

/// Adds a page to CB Data, filled up with CR (TS 23.038 6.1.2.2).
pub(super) fn push_padded(data: &mut Vec<u8>, alphabet: Alphabet, mut units: Vec<u8>) {
    let used = units.len();
    let cr: &[u8] = if alphabet == Alphabet::Ucs2 { &[0, CR] } else { &[CR] };
    units.extend(cr.iter().cycle().take(room(alphabet) - used));
    match alphabet {
        Alphabet::Gsm7 => cb_data::push_page(data, &gsm7::pack(&units), (used * 7).div_ceil(8)),
        _ => cb_data::push_page(data, &units, used),
    }
}
