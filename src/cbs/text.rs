//! CB Data to UTF-8. Each page loses its prefix and padding; then the pages are joined and decoded
//! once, so that an escape or a surrogate pair may straddle two.

use super::cb_data::{self, CONTENT, Count, PAGE};
use super::dcs::{self, Alphabet, Coding, Prefix};
use super::gsm7::{self, CR};
use super::{language, unframed};
use crate::value::message::Faults;

const BYTE_ORDER_MARK: u16 = 0xFEFF;
/// So many octets of padding, just where a length octet says that they start, are no accident.
const TELLING_PADDING: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct Decoded {
    pub text: Option<String>,
    pub language: Option<String>,
    pub faults: Faults,
    /// What each page has of the text: septets in GSM 7-bit and 8-bit, and octets in UCS2.
    pub units: Vec<Vec<u8>>,
    /// A user data header runs past its page, so nothing says where the text starts.
    pub has_broken_header: bool,
}

pub(crate) fn decode(dcs: u8, data: &[u8]) -> Decoded {
    let unreadable = |faults| Decoded { faults, ..Decoded::default() };
    let scheme = match dcs::coding(dcs) {
        Coding::Text { alphabet, prefix, language } => Scheme { alphabet, prefix, language },
        Coding::Compressed => return unreadable(Faults::COMPRESSED),
        Coding::Wap => return unreadable(Faults::BINARY),
    };
    // These come first, because the first octet of Cyrillic or Arabic UCS2 reads as a page count.
    if let Some(decoded) = scheme.read_unframed(data).or_else(|| scheme.read_uncounted(data)) {
        return Decoded { faults: Faults::NOT_CB_DATA, ..decoded };
    }
    let Some(pages) = cb_data::pages(data, scheme.alphabet == Alphabet::Ucs2) else {
        return unreadable(Faults::NOT_CB_DATA);
    };
    let mut decoded = scheme.read(&pages.contents);
    decoded.faults |= Faults::DAMAGED_TEXT.when(pages.damaged);
    decoded
}

/// A coding scheme for text.
#[derive(Clone, Copy)]
struct Scheme {
    alphabet: Alphabet,
    prefix: Prefix,
    language: Option<&'static str>,
}

impl Scheme {
    /// `pages` are the useful octets of each page.
    fn read(self, pages: &[&[u8]]) -> Decoded {
        let first_page = pages.first().copied().unwrap_or_default();
        let language_prefix = match (self.prefix, self.alphabet) {
            (Prefix::Language, Alphabet::Ucs2) => language::ucs2_prefix(first_page),
            (Prefix::Language, _) => language::gsm7_prefix(first_page),
            _ => None,
        };
        let language = match language_prefix {
            Some(_) => language::letters(first_page),
            None => self.language.map(String::from),
        };
        let mut reader = PageReader {
            scheme: self,
            language_prefix: language_prefix.unwrap_or_default(),
            damaged: false,
            has_broken_header: false,
            swapped: false,
        };
        let units: Vec<Vec<u8>> = pages.iter().map(|page| reader.units(page)).collect();
        let text = reader.text(&units.concat());
        let faults = Faults::DAMAGED_TEXT.when(reader.damaged || reader.has_broken_header)
            | Faults::BINARY.when(text.is_none());
        Decoded { text, language, faults, units, has_broken_header: reader.has_broken_header }
    }

    /// Reads characters that were sent with no page count and no lengths.
    fn read_unframed(self, data: &[u8]) -> Option<Decoded> {
        // A count or a length octet that puts the characters out of step gives itself away.
        let may_be_pages = match cb_data::count_before_whole_pages(data) {
            Some(Count::Right) => true,
            Some(Count::Wrong) => self.alphabet == Alphabet::EightBit,
            Some(Count::Missing) => self.alphabet != Alphabet::Ucs2,
            None => false,
        };
        if may_be_pages || self.prefix == Prefix::UserDataHeader {
            return None;
        }
        let decoded = self.read(&[data]);
        // What has neither the pages nor the language that its scheme calls for is too doubtful.
        let lacks_language = self.prefix == Prefix::Language && decoded.language.is_none();
        let is_text = decoded.faults == Faults::NONE
            && !lacks_language
            && unframed::is_plainly_text(self.alphabet, data, decoded.text.as_deref()?);
        is_text.then_some(decoded)
    }

    /// Reads whole pages that lack only the count before them.
    fn read_uncounted(self, data: &[u8]) -> Option<Decoded> {
        let Some(Count::Missing) = cb_data::count_before_whole_pages(data) else {
            return None;
        };
        // In 8-bit, a counted page that was cut short by one octet would read as well.
        if self.alphabet == Alphabet::EightBit && cb_data::opens_with_count(data) {
            return None;
        }
        let mut contents = Vec::new();
        let mut has_telling_padding = false;
        for page in data.chunks_exact(PAGE) {
            let (useful, spare) = page[..CONTENT].split_at(page[CONTENT].into());
            let is_padding = spare.iter().all(|&octet| octet == 0)
                || self.read(&[useful]).units == self.read(&[&page[..CONTENT]]).units;
            // Unless it is at least one octet repeated, it may be text, and the length no length.
            if !is_padding && spare.iter().any(|&octet| octet != spare[0]) {
                return None;
            }
            has_telling_padding |= is_padding && spare.len() >= TELLING_PADDING;
            contents.push(useful);
        }
        let decoded = self.read(&contents);
        let text = decoded.text.as_deref().filter(|text| !text.is_empty())?;
        let is_text = decoded.faults == Faults::NONE
            && (has_telling_padding || unframed::is_plainly_text(self.alphabet, data, text));
        is_text.then_some(decoded)
    }
}

struct PageReader {
    scheme: Scheme,
    /// The units of the first page's language prefix, if it has one. A later page loses only these.
    language_prefix: Vec<u8>,
    damaged: bool,
    has_broken_header: bool,
    /// A byte order mark said that UCS2 is little-endian.
    swapped: bool,
}

impl PageReader {
    fn units(&mut self, page: &[u8]) -> Vec<u8> {
        let header_octets = self.header_octets(page);
        match self.scheme.alphabet {
            Alphabet::Gsm7 => {
                let septets = gsm7::unpack(page);
                // Fill bits follow a header, up to the next septet.
                let text = septets.get((header_octets * 8).div_ceil(7)..).unwrap_or_default();
                let last_may_be_fill = page.len() % 7 == 0;
                unpadded(self.without_language(text), last_may_be_fill).to_vec()
            }
            Alphabet::EightBit => unpadded(&page[header_octets..], false).to_vec(),
            Alphabet::Ucs2 => {
                let text = self.without_language(&page[header_octets..]);
                self.big_endian(text)
            }
        }
    }

    fn without_language<'a>(&self, units: &'a [u8]) -> &'a [u8] {
        units.strip_prefix(&self.language_prefix[..]).unwrap_or(units)
    }

    fn big_endian(&mut self, octets: &[u8]) -> Vec<u8> {
        let (pairs, half) = octets.split_at(octets.len() & !1);
        self.damaged |= !matches!(half, [] | [0] | [CR]);
        self.swapped |= pairs.starts_with(&BYTE_ORDER_MARK.to_le_bytes());
        let mut units = pairs.to_vec();
        if self.swapped {
            units.chunks_exact_mut(2).for_each(<[u8]>::reverse);
        }
        let mut units = units.strip_prefix(&BYTE_ORDER_MARK.to_be_bytes()).unwrap_or(&units);
        while let [rest @ .., 0, 0 | CR] = units {
            units = rest;
        }
        units.to_vec()
    }

    fn text(&mut self, units: &[u8]) -> Option<String> {
        if self.scheme.alphabet != Alphabet::Ucs2 {
            // 8-bit data is text only if it can be one GSM character in each octet.
            return units.is_ascii().then(|| gsm7::decode(units));
        }
        // Read as UTF-16, which is what senders put in UCS2.
        let characters = char::decode_utf16(code_units(units)).map(|character| {
            self.damaged |= character.is_err();
            character.unwrap_or(char::REPLACEMENT_CHARACTER)
        });
        Some(characters.collect())
    }

    /// How many octets of `page` are a user data header and its length.
    fn header_octets(&mut self, page: &[u8]) -> usize {
        let (Prefix::UserDataHeader, [length, rest @ ..]) = (self.scheme.prefix, page) else {
            return 0;
        };
        let Some(header) = rest.get(..usize::from(*length)) else {
            self.has_broken_header = true;
            return page.len();
        };
        self.damaged |= selects_national_table(header);
        1 + header.len()
    }
}

/// The code units of big-endian UCS2. An odd octet at the end is left out.
pub(super) fn code_units(octets: &[u8]) -> impl Iterator<Item = u16> {
    octets.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]))
}

/// The shift tables of TS 23.038 Annex A (TS 23.040 9.2.3.24.15 and 16) are not applied.
fn selects_national_table(mut header: &[u8]) -> bool {
    while let [element, length, rest @ ..] = header {
        if matches!(element, 0x24 | 0x25) {
            return true;
        }
        header = rest.get(usize::from(*length)..).unwrap_or_default();
    }
    false
}

/// CR is the padding that TS 23.038 6.1.2.2 asks for. Senders also pad with zeros, which read as
/// `@`: one alone is text, unless it only fills the last octet.
fn unpadded(septets: &[u8], last_may_be_fill: bool) -> &[u8] {
    let without_zeros = trim_end(septets, 0);
    let zeros_pad = last_may_be_fill || septets.len() - without_zeros.len() > 1;
    trim_end(if zeros_pad { without_zeros } else { septets }, CR)
}

fn trim_end(septets: &[u8], padding: u8) -> &[u8] {
    &septets[..septets.iter().rposition(|&septet| septet != padding).map_or(0, |last| last + 1)]
}
