//! Wireshark's exported PDUs, each of which names the dissector for its payload.

use super::framing::{Broadcast, Found, tag_and_value};
use crate::readers::input::{Channel, Mode, Origin, nr_bcch_around};
use crate::readers::tally::Cause;

pub(super) const LINK_TYPE: u16 = 252;
pub(super) const DISSECTOR_TAG: u16 = 12;
const HEURISTIC_DISSECTOR_TAG: u16 = 13;

/// A dissector with one of these words in its name is for a channel that has no warning SIB.
const OTHER_CHANNELS: [&str; 12] =
    ["bch", "ccch", "ccch1", "dcch", "dtch", "mcch", "sbcch", "scch", "nas", "pdcp", "dtap", "sms"];

/// The name among an exported PDU's options, without its padding, and the payload.
pub(super) fn dissector(mut packet: &[u8]) -> Option<(&[u8], &[u8])> {
    let mut name = None;
    loop {
        let (tag, value, rest) = tag_and_value(packet)?;
        match tag {
            0 => return Some((name?, rest)),
            DISSECTOR_TAG | HEURISTIC_DISSECTOR_TAG => {
                name = value.split(|&octet| octet == 0).next()
            }
            _ => {}
        }
        packet = rest;
    }
}

/// Wireshark knows one dissector as both `lte-rrc.bcch.dl.sch` and `lte_rrc.bcch_dl_sch`. This is
/// the name with a full stop between any two words.
pub(super) fn one_spelling(name: &[u8]) -> String {
    String::from_utf8_lossy(name).to_ascii_lowercase().replace(['-', '_'], ".")
}

/// For a dissector of RRC or of anything above it. `name` is in its one spelling.
pub(super) fn unwrap<'a>(name: &str, payload: &'a [u8]) -> Found<'a> {
    let found = |channel, origin| Ok(Some(Broadcast::new(channel, payload, origin)));
    let bare = |number| {
        Ok(Some(Broadcast::new(Channel::NrBcch, nr_bcch_around(number, payload), Origin::ONLY)))
    };
    match name {
        "lte.rrc.bcch.dl.sch" => found(Channel::LteBcch, Origin::ONLY),
        "lte.rrc.bcch.dl.sch.br" => found(Channel::LteBcch, Origin::ONLY.in_mode(Mode::LteM)),
        "lte.rrc.pcch" => found(Channel::LtePcch, Origin::ONLY),
        "lte.rrc.bcch.dl.sch.nb" | "lte.rrc.pcch.nb" => Err(Cause::NbIot),
        "lte.rrc.bcch.dl.sch.mbms" => Err(Cause::Mbms),
        "nr.rrc.bcch.dl.sch" => found(Channel::NrBcch, Origin::ONLY),
        "nr.rrc.sib1" => bare(1),
        "nr.rrc.sib6" => bare(6),
        "nr.rrc.sib7" => bare(7),
        "nr.rrc.sib8" => bare(8),
        // An NR paging message has no warning flag.
        "nr.rrc.pcch" | "at" => Ok(None),
        _ if name.split('.').any(|word| OTHER_CHANNELS.contains(&word)) => Ok(None),
        _ => Err(Cause::Dissector),
    }
}
