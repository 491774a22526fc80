//! GSMTAP, versions 2 and 3, as the tools that read a phone's diagnostic port write it.

use super::framing::{Broadcast, Found, tag_and_value};
use super::mac;
use crate::readers::feed::Tuning;
use crate::readers::input::{Channel, Mode, Origin, nr_bcch_around};
use crate::readers::tally::Cause;

const LTE_RRC_V2: u8 = 0x0D;
const LTE_RRC_V3: u16 = 0x0403;
const NR_RRC_V3: u16 = 0x0503;

/// Whether this is RRC in GSMTAP whatever its port, since SCAT can be told to use any.
pub(super) fn is_evident(payload: &[u8]) -> bool {
    matches!(payload, [2, 4, LTE_RRC_V2, ..] | [3, 0, 0, _, 4 | 5, 3, ..])
}

pub(super) fn unwrap(payload: &[u8], phone: Origin) -> Found<'_> {
    match payload {
        [2, words @ 4..=255, ..] => {
            let parts = payload.split_at_checked(usize::from(*words) * 4);
            let (header, pdu) = parts.ok_or(Cause::Header)?;
            version_2(header, pdu, phone)
        }
        [3, _, w0, w1, t0, t1, s0, s1, rest @ ..] => {
            let (tuning, pdu) = match [w0, w1] {
                // SCAT 1.4.0 writes these two words, and no tags.
                [0, 2] => (None, rest),
                _ => {
                    let (tuning, pdu) = metadata(rest).ok_or(Cause::GsmtapLayout)?;
                    (Some(tuning), pdu)
                }
            };
            let payload_type = u16::from_be_bytes([*t0, *t1]);
            let found = version_3(payload_type, u16::from_be_bytes([*s0, *s1]), pdu, phone)?;
            Ok(found.map(|found| Broadcast { tuning, ..found }))
        }
        _ => Err(Cause::Header),
    }
}

fn version_2<'a>(header: &[u8], pdu: &'a [u8], phone: Origin) -> Found<'a> {
    let (channel, origin) = match (header[2], header[12]) {
        (LTE_RRC_V2, 5) => (Channel::LteBcch, phone),
        (LTE_RRC_V2, 6) => (Channel::LtePcch, phone),
        (LTE_RRC_V2, 9) => (Channel::LteBcch, phone.in_mode(Mode::LteM)),
        (LTE_RRC_V2, 10) => return Err(Cause::Mbms),
        (LTE_RRC_V2, 20 | 21) => return Err(Cause::NbIot),
        // A phone logs the MAC headers alone.
        (0x0E | 0x0F, _) if !matches!(mac::lte(pdu), Ok(None)) => return Err(Cause::GsmtapMac),
        // The CBCH of GSM's Um.
        (0x01, 0x0C | 0x0F) => return Err(Cause::Gsm),
        _ => return Ok(None),
    };
    // The top two bits are flags.
    let frequency = (u16::from_be_bytes([header[4], header[5]]) & 0x3FFF).into();
    let tuning = Some(Tuning { frequency, pci: None });
    Ok(Some(Broadcast { tuning, ..Broadcast::new(channel, pdu, origin) }))
}

fn version_3(payload_type: u16, subtype: u16, pdu: &[u8], phone: Origin) -> Found<'_> {
    let found = match (payload_type, subtype) {
        (LTE_RRC_V3, 3) => Broadcast::new(Channel::LteBcch, pdu, phone),
        (LTE_RRC_V3, 4) => Broadcast::new(Channel::LteBcch, pdu, phone.in_mode(Mode::LteM)),
        (LTE_RRC_V3, 7) => Broadcast::new(Channel::LtePcch, pdu, phone),
        (LTE_RRC_V3, 5) => return Err(Cause::Mbms),
        (LTE_RRC_V3, 0x0203 | 0x0204) => return Err(Cause::NbIot),
        (NR_RRC_V3, 2) => Broadcast::new(Channel::NrBcch, pdu, phone),
        // A bare SIB1, 6, 7 or 8.
        (NR_RRC_V3, 0x0207 | 0x020C..=0x020E) => {
            Broadcast::new(Channel::NrBcch, nr_bcch_around((subtype - 0x0206) as u8, pdu), phone)
        }
        _ => return Ok(None),
    };
    Ok(Some(found))
}

/// The header's length is of no use: SCAT rounds it up to words, but does not pad.
fn metadata(mut tags: &[u8]) -> Option<(Tuning, &[u8])> {
    let mut tuning = Tuning { frequency: 0, pci: None };
    loop {
        if let Some(pdu) = tags.strip_prefix(&[0xFF, 0xFE]) {
            return Some((tuning, pdu));
        }
        let (tag, value, rest) = tag_and_value(tags)?;
        match tag {
            2 => tuning.frequency = u32::from_be_bytes(value.try_into().ok()?),
            5 => tuning.pci = Some(u16::from_be_bytes(value.try_into().ok()?)),
            _ => {}
        }
        tags = rest;
    }
}
