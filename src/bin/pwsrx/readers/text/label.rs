//! What the line before a dump says that it holds.

use pwsrx::Rat;

use crate::readers::input::{Link, Mode, Origin};
use crate::readers::tally::Cause;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// With its radio, if the label names that.
    Bcch(Option<Rat>),
    /// An NR SIB1 without the BCCH-DL-SCH-Message around it.
    BareNrSib1,
    Pcch,
    /// A whole packet, from `tshark -x`.
    Frame,
    Other,
    Unreadable(Cause),
}

pub struct Label {
    pub content: Content,
    pub origin: Origin,
    /// It opens an entry of a log or names the channel, and is not just prose about a SIB.
    pub is_definite: bool,
    /// The layer that wrote the entry, as in `[RRC ]`. Several may dump one PDU.
    pub layer: String,
    /// How many octets the PDU has, which may be more than the dump shows.
    pub length: Option<usize>,
}

/// The words of a label that matter.
#[derive(Default)]
struct Words {
    /// A channel that carries no broadcast, though its labels may speak of SIBs and paging.
    other_channel: bool,
    lower_layer: bool,
    bcch: bool,
    pcch: bool,
    broadcast_pdu: bool,
    sib: bool,
    paging: bool,
    nr: bool,
    lte_m: bool,
    nb_iot: bool,
    mbms: bool,
    crc: bool,
    length: Option<usize>,
}

/// Whether `line` opens an entry of a log: with a time, or with a layer in brackets.
pub fn opens_entry(line: &str) -> bool {
    let (stamp, line) = (stamp_length(line), line.as_bytes());
    matches!(line[stamp..], [b'[', b'A'..=b'Z', ..])
        || matches!(line[..stamp], [_, _, b':', _, _, b':', _, _, b'.', ..])
        || matches!(line[..stamp], [b'1' | b'2', _, _, _, b'-', _, _, b'-', _, _, b'T' | b' ', ..])
}

fn stamp_length(line: &str) -> usize {
    let is_of_stamp = |c: &u8| matches!(c, b'0'..=b':' | b','..=b'.' | b' ' | b'T' | b'Z');
    line.bytes().take_while(is_of_stamp).count()
}

/// Whether `line` opens the tree that `tshark -V` prints before a frame's dump.
pub fn opens_tree(line: &str) -> bool {
    (line.starts_with("Frame ") || line.starts_with("Packet ")) && line.contains(" on wire (")
}

/// Whether `line` is tshark's heading for a frame, or for one of the parts that follow it.
pub fn is_heading(line: &str) -> bool {
    line.ends_with("byte):") || line.ends_with("bytes):")
}

impl Label {
    /// `None` for prose that says nothing of what follows.
    pub fn of(line: &str) -> Option<Self> {
        let is_entry = opens_entry(line);
        // The T of Tx is no part of a stamp.
        let stamp = line[..stamp_length(line)].rfind(' ').filter(|_| is_entry).unwrap_or(0);
        let upper = line[stamp..].to_ascii_uppercase();
        let words = Words::of(&upper);
        let layer = upper.split_once('[').and_then(|(_, rest)| rest.split_once(']'));
        let (layer, message) = layer.unwrap_or(("", &upper));
        let amarisoft_cell = amarisoft_cell(message);
        let index = number_after(message, " CC").or_else(|| number_after(message, " CELL"));
        let link = amarisoft_cell.map_or(Link::Carrier(index.unwrap_or(0)), Link::Cell);
        Some(Self {
            content: content(&upper, &words, is_entry, amarisoft_cell.is_some())?,
            origin: Origin { link, mode: words.lte_m.then_some(Mode::LteM) },
            is_definite: is_entry || words.bcch || words.broadcast_pdu,
            layer: layer.into(),
            length: words.length.or_else(|| number_after(message, " LEN")),
        })
    }
}

impl Words {
    /// `line` is in upper case.
    fn of(line: &str) -> Self {
        let (mut words, mut before) = (Self::default(), &[][..]);
        for word in line.as_bytes().split(|c| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty())
        {
            // As in SRB1 and SIB12.
            let digits = word.iter().rev().take_while(|c| c.is_ascii_digit()).count();
            match &word[..word.len() - digits] {
                b"BCH" | b"MIB" | b"CCCH" | b"DCCH" | b"DTCH" | b"MCCH" | b"SRB" | b"DRB"
                | b"NAS" | b"S1AP" | b"NGAP" | b"F1AP" | b"X2AP" | b"XNAP" | b"GTPU" => {
                    words.other_channel = true
                }
                b"PDU" => words.broadcast_pdu |= before == b"BROADCAST",
                // Older releases of srsENB.
                b"PAYLOAD" => words.broadcast_pdu |= before.starts_with(b"SIB"),
                b"PHY" | b"MAC" | b"RLC" | b"PDCP" | b"SDU" => words.lower_layer = true,
                b"SIB" | b"SI" | b"SYSTEMINFORMATION" | b"SYSTEMINFORMATIONBLOCKTYPE" => {
                    words.sib = true
                }
                _ if digits > 0 => {}
                b"BCCH" => words.bcch = true,
                b"PCCH" => words.pcch = true,
                b"PAGING" => words.paging = true,
                b"NR" => words.nr = true,
                b"BR" => words.lte_m = true,
                b"NB" => words.nb_iot = true,
                b"MBMS" => words.mbms = true,
                b"CRC" => words.crc = true,
                b"B" | b"BYTES" => {
                    words.length = std::str::from_utf8(before).ok().and_then(|n| n.parse().ok())
                }
                _ => {}
            }
            before = word;
        }
        words
    }
}

fn content(line: &str, words: &Words, is_entry: bool, is_amarisoft: bool) -> Option<Content> {
    let from_srsenb = words.broadcast_pdu;
    let is_paging = words.pcch || words.paging && (from_srsenb || !is_entry);
    let is_broadcast = words.bcch || from_srsenb;
    let rat = match words.nr {
        true => Some(Rat::Nr),
        false => (from_srsenb || is_amarisoft).then_some(Rat::Lte),
    };
    let is_frame = line.starts_with("FRAME (") || line.starts_with("PACKET (");
    Some(match words {
        Words { length: Some(_), .. } if is_frame => Content::Frame,
        Words { other_channel: true, .. } => Content::Other,
        Words { nb_iot: true, .. } if is_paging || is_broadcast || words.sib => {
            Content::Unreadable(Cause::NbIot)
        }
        Words { mbms: true, .. } if is_broadcast || words.sib && !is_entry => {
            Content::Unreadable(Cause::Mbms)
        }
        // An NR paging message has no warning flag.
        Words { nr: true, .. } if is_paging => Content::Other,
        _ if is_paging => Content::Pcch,
        _ if is_broadcast => Content::Bcch(rat),
        // OCUDU and srsRAN Project: at start-up, and what the PHY sends under the SI-RNTI.
        _ if line.contains("] SIB1 CELL=") => Content::BareNrSib1,
        _ if line.contains("] SI MESSAGE #") => Content::Bcch(Some(Rat::Nr)),
        _ if line.contains("] PDSCH: RNTI=0XFFFF ") && !words.crc => Content::Bcch(Some(Rat::Nr)),
        _ if is_entry && (words.sib || words.paging) => Content::Unreadable(Cause::NoChannel),
        _ if is_entry => Content::Other,
        Words { sib: true, .. } => Content::Bcch(rat),
        Words { lower_layer: true, .. } => Content::Other,
        _ => return None,
    })
}

/// After the layer come the direction, the UE and the cell, as in `DL - 01 BCCH: SIB`.
fn amarisoft_cell(message: &str) -> Option<u8> {
    let mut columns = message.split_ascii_whitespace();
    columns.next().filter(|&direction| direction == "DL")?;
    u8::from_str_radix(columns.nth(1).filter(|cell| cell.len() == 2)?, 16).ok()
}

/// As in ` LEN=8`.
fn number_after<T: std::str::FromStr>(text: &str, key: &str) -> Option<T> {
    let (at, _) = text.match_indices('=').find(|&(at, _)| text[..at].ends_with(key))?;
    text[at + 1..].split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
