//! What was read of an input, and what was not.

use std::collections::{BTreeMap, BTreeSet};

/// What a paste may be, if it is none of the things that are read.
pub const MAY_BE: &str = "it may be another SIB, a message that was cut short, or a message of \
                          NB-IoT, an MBMS-dedicated cell, a dedicated channel or NAS";
pub const HEX_LIMITS: &str = "which is --log.all_hex_limit in srsRAN 4G (for one layer, \
                              --log.rlc_hex_limit or --log.rrc_hex_limit) and hex_max_size in \
                              srsRAN Project and OCUDU";

/// Why something that may be broadcast did not reach a receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    LinkType,
    Dissector,
    Fragment,
    Header,
    GsmtapLayout,
    GsmtapMac,
    QualcommVersion,
    CrcFailed,
    NbIot,
    Mbms,
    Gsm,
    UnknownFrame,
    NoLabel,
    NoChannel,
    BrokenDump,
    LooseHex,
    BrokenPage,
    Doubtful,
    TooManyReceivers,
}

#[derive(Default)]
pub struct Tally {
    /// "packet" or "dump", if the input has such.
    pub unit: Option<&'static str>,
    pub units: u64,
    /// It is a log or has frames, so it could have paging messages.
    pub names_channels: bool,
    pub link_types: BTreeSet<u16>,
    /// Those given to a receiver, bad ones included.
    pub pdus: u64,
    pub bad_pdus: u64,
    /// Dumps that a log has cut short. They are read as far as they go.
    pub short_dumps: u64,
    /// Those of them whose PDU is cut off. That is not the fault of the PDU.
    pub cut_pdus: u64,
    /// Pages of text, as a modem reports them.
    pub pages: u64,
    pub other_channels: u64,
    skipped: BTreeMap<Cause, u64>,
}

impl Tally {
    pub fn skip(&mut self, cause: Cause) {
        *self.skipped.entry(cause).or_default() += 1;
    }

    /// How many may have been broadcast that was not read.
    pub fn unread(&self) -> u64 {
        self.skipped.values().sum::<u64>() + self.bad_pdus + self.cut_pdus
    }

    /// Then that a thing was not seen says nothing of whether it was sent.
    pub fn is_mostly_unread(&self) -> bool {
        self.unread() > 0 && self.unread() >= self.pdus - self.bad_pdus + self.pages
    }

    /// Whether some PDU of the broadcast channel did not decode, for its own fault or its log's.
    pub fn has_undecoded(&self) -> bool {
        self.bad_pdus + self.cut_pdus > 0
    }

    /// As in "2 bad PDUs", if there were any.
    pub fn bad_pdu_count(&self) -> Option<String> {
        (self.bad_pdus > 0).then(|| count(self.bad_pdus, "bad PDU"))
    }

    pub fn lines(&self) -> Vec<String> {
        let skipped = |number, why: &str| {
            format!("skipped {}: {why}", count(number, self.unit.unwrap_or("line")))
        };
        let mut lines: Vec<_> =
            self.skipped.iter().map(|(&cause, &number)| skipped(number, cause.words())).collect();
        if self.other_channels > 0 {
            lines.push(skipped(self.other_channels, "not of the broadcast or paging channel"));
        }
        if self.short_dumps > 0 {
            let dumps = count(self.short_dumps, "dump");
            lines.push(format!("the log cut {dumps} short: raise its hex limit, {HEX_LIMITS}"));
        }
        lines
    }

    /// Why no PDU came of it, if none did.
    pub fn why_no_pdus(&self) -> Option<String> {
        let unit = self.unit.filter(|_| self.pdus == 0 && self.unread() == 0)?;
        let link_types: Vec<_> = self.link_types.iter().map(u16::to_string).collect();
        Some(match link_types.as_slice() {
            _ if self.units == 0 => "the capture holds no packets".into(),
            [] => format!("no broadcast {unit}s"),
            _ => format!("no broadcast {unit}s, link type {}", link_types.join(" and ")),
        })
    }
}

impl Cause {
    fn words(self) -> &'static str {
        match self {
            Self::LinkType => "the link type is not supported",
            Self::Dissector => "exported for a dissector that is not supported",
            Self::Fragment => "IP fragments are not joined",
            Self::Header => "the UDP, MAC or GSMTAP header cannot be read",
            Self::GsmtapLayout => {
                "GSMTAP version 3 in another layout than those of SCAT 1.4.0 and 2"
            }
            Self::GsmtapMac => "MAC frames inside GSMTAP are not supported",
            Self::QualcommVersion => "an unknown version of Qualcomm's NR RRC log",
            Self::CrcFailed => {
                "the CRC failed, or its field is unset, as OpenAirInterface's eNB leaves it; \
                 --ignore-crc reads such packets"
            }
            Self::NbIot => "NB-IoT is not supported",
            Self::Mbms => "MBMS-dedicated cells are not supported",
            Self::Gsm => "GSM cell broadcast is not supported",
            Self::UnknownFrame => {
                "a frame as tshark -x prints it, of an unknown link type: replay the capture itself"
            }
            Self::NoLabel => "no label, in a log whose dumps have them",
            Self::NoChannel => "the label names a SIB or paging, but not the channel",
            Self::BrokenDump => "rows are missing or damaged",
            Self::LooseHex => "hex without offsets, among dumps that have them",
            Self::BrokenPage => "a page of cell broadcast that is cut short or damaged",
            Self::Doubtful => "it decodes as a warning, but most likely by chance",
            Self::TooManyReceivers => "more than 1024 SIMs and carriers",
        }
    }
}

pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
