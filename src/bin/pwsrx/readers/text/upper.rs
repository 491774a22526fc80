//! The forms in which a modem hands a warning up, which are what people paste into bug reports.

use pwsrx::{Config, Event, Profile, Receiver, Segment, Sib10};

use super::sense::{self, CB_DATA_PAGE, PAGE_CONTENT, PAGE_COUNTS};
use crate::readers::input::Input;

/// The message type that opens the form of TS 23.041 9.4.2.2.
const CBS_MESSAGE: u8 = 1;
const HEADER: usize = 6;
pub const PAGE: usize = HEADER + PAGE_CONTENT;
const PRIMARY: usize = 56;
const MAX_AREA: usize = 1024;

/// What the pages of one message have in common.
#[derive(Clone, Copy, PartialEq)]
pub struct Header {
    pub message_id: u16,
    pub serial: u16,
    pub dcs: u8,
}

impl Header {
    /// The message as the one segment of the SIB that would have carried it.
    pub fn input<'a>(self, cb_data: &'a [u8], area: &'a [u8]) -> Input<'a> {
        let mut segment = Segment::new(self.message_id, self.serial, 0, true, cb_data);
        segment.dcs = Some(self.dcs);
        if sense::is_etws(self.message_id) {
            segment.etws_area = area;
            Input::Sib11(segment)
        } else {
            segment.area = area;
            Input::Sib12(segment)
        }
    }

    /// Whether TS 23.041 9.4.1.2.2 has given its identifier to a warning.
    pub fn is_assigned(self) -> bool {
        matches!(self.message_id, 4352..=4422 | 6400)
    }

    /// Whether the content of a page is, under this coding scheme, what someone might have written.
    /// It may be followed by its length, as in CB Data.
    pub fn is_text(self, content: &[u8]) -> bool {
        let text = self.text_of(&content[..content.len().min(CB_DATA_PAGE)]).unwrap_or_default();
        let length = text.chars().count();
        let unusual = text.chars().filter(|&character| !is_usual(character)).count();
        length > 0 && unusual * 10 <= length
    }

    fn text_of(self, content: &[u8]) -> Option<String> {
        let mut config = Config::default();
        config.profile = Profile::Passthrough;
        let mut receiver = Receiver::new(config);
        let cb_data = [&[1], content].concat();
        Self { message_id: 4370, ..self }.input(&cb_data, &[]).give_to(&mut receiver, 0).ok()?;
        std::iter::from_fn(|| receiver.poll_event()).find_map(|event| match event {
            Event::Warning(warning) => warning.text,
            _ => None,
        })
    }
}

/// Chance octets give the GSM alphabet's symbols and its Greek and accented capitals far more often
/// than writers do.
fn is_usual(character: char) -> bool {
    match character {
        '\0'..='\x7F' => character.is_ascii_alphanumeric() || " \r\n.,:!?'-/".contains(character),
        '\u{80}'..='\u{3FF}' => character.is_lowercase(),
        // The punctuation of East Asian scripts.
        '\u{3000}'..='\u{303F}' | '\u{FF01}'..='\u{FF5E}' => true,
        _ => character.is_alphanumeric(),
    }
}

/// One page, as `+CBM` reports it (TS 23.041 9.4.1.2).
#[derive(Clone, Copy)]
pub struct Page<'a> {
    pub header: Header,
    /// From 1.
    pub number: u8,
    pub count: u8,
    pub content: &'a [u8],
}

impl<'a> Page<'a> {
    /// `None` unless `octets` start with a header whose page parameter is possible.
    pub fn of(octets: &'a [u8]) -> Option<Self> {
        Self::as_announced(octets).filter(|page| octets[5] == page.number << 4 | page.count)
    }

    /// For what is known to be a page. A zero in its parameter makes it the only one (9.4.1.2.4).
    pub fn as_announced(octets: &'a [u8]) -> Option<Self> {
        let (&[s0, s1, i0, i1, dcs, parameter], rest) = octets.split_first_chunk()?;
        let header = Header {
            message_id: u16::from_be_bytes([i0, i1]),
            serial: u16::from_be_bytes([s0, s1]),
            dcs,
        };
        let (number, count) = match (parameter >> 4, parameter & 0x0F) {
            (0, _) | (_, 0) => (1, 1),
            as_given => as_given,
        };
        let content = &rest[..rest.len().min(PAGE_CONTENT)];
        (number <= count && !content.is_empty()).then_some(Self { header, number, count, content })
    }

    pub fn is_text(self) -> bool {
        self.header.is_text(self.content)
    }
}

/// A whole message as Android takes it: the form of TS 23.041 9.4.2.2, then perhaps the length of
/// an area, least significant octet first, and that area.
pub struct Whole<'a> {
    pub header: Header,
    pub cb_data: &'a [u8],
    pub area: &'a [u8],
}

impl<'a> Whole<'a> {
    pub fn of(octets: &'a [u8]) -> Option<Self> {
        let (header, length) = Self::start(octets)?;
        let (cb_data, rest) = octets[HEADER..].split_at_checked(length)?;
        let is_padding = header.is_assigned() && rest.iter().all(|&octet| octet == 0);
        let area = match rest {
            _ if rest.is_empty() || is_padding => &[],
            [_, _, area @ ..] if area_length(rest) == Some(area.len()) => area,
            _ => return None,
        };
        let is_evident = header.is_assigned() || header.is_text(&cb_data[1..]);
        (is_evident && sense::is_cb_data(cb_data, true)).then_some(Self { header, cb_data, area })
    }

    /// Whether more octets may make one of these.
    pub fn may_start(octets: &[u8]) -> bool {
        let Some((header, length)) = Self::start(octets) else { return false };
        let rest = octets.get(HEADER + length..).unwrap_or_default();
        let is_unfinished = rest.len() < 2 || area_length(rest).is_some_and(|n| rest.len() < 2 + n);
        is_unfinished && (header.is_assigned() || header.is_text(&octets[HEADER + 1..]))
    }

    /// The header, and how long the CB Data is to be.
    fn start(octets: &[u8]) -> Option<(Header, usize)> {
        let &[CBS_MESSAGE, i0, i1, s0, s1, dcs, count] = octets.first_chunk()? else { return None };
        let header = Header {
            message_id: u16::from_be_bytes([i0, i1]),
            serial: u16::from_be_bytes([s0, s1]),
            dcs,
        };
        PAGE_COUNTS.contains(&count).then_some((header, 1 + usize::from(count) * CB_DATA_PAGE))
    }
}

fn area_length(after_pages: &[u8]) -> Option<usize> {
    let length = u16::from_le_bytes(*after_pages.first_chunk()?).into();
    (length <= MAX_AREA).then_some(length)
}

/// An ETWS primary notification as Android takes it (TS 23.041 9.4.1.3).
pub fn primary(octets: &[u8]) -> Option<Sib10<'_>> {
    let mut sib10 = primary_header(octets).filter(|_| octets.len() == PRIMARY)?;
    // Zeros stand in for security information that was not sent.
    if octets[HEADER..].iter().any(|&octet| octet != 0) {
        sib10.security = &octets[HEADER..];
    }
    Some(sib10)
}

pub fn may_start_primary(octets: &[u8]) -> bool {
    octets.len() < PRIMARY && primary_header(octets).is_some()
}

/// A warning type ends in seven bits of padding (9.3.24), where a page has its number and count.
fn primary_header(octets: &[u8]) -> Option<Sib10<'static>> {
    let &[s0, s1, i0, i1, t0, t1] = octets.first_chunk()?;
    let [serial, message_id, warning_type] = [[s0, s1], [i0, i1], [t0, t1]].map(u16::from_be_bytes);
    let is_primary = sense::is_etws(message_id) && warning_type & 0x7F == 0;
    is_primary.then(|| Sib10::new(message_id, serial, warning_type))
}
