//! Wireshark's MAC-LTE and MAC-NR contexts: duplex mode, direction, RNTI type, tags, then the PDU.

use super::framing::{Broadcast, Found};
use crate::readers::input::{Channel, Link, Mode, Origin};
use crate::readers::tally::Cause;

const DOWNLINK: u8 = 1;
const P_RNTI: u8 = 1;
const C_RNTI: u8 = 3;
const SI_RNTI: u8 = 4;
const PAYLOAD_TAG: u8 = 1;
const RNTI_TAG: u8 = 2;
const UE_TAG: u8 = 3;
const CRC_TAG: u8 = 0x07;
const CARRIER_TAG: u8 = 0x0A;
const CE_MODE_TAG: u8 = 0x0E;
const NB_MODE_TAG: u8 = 0x0F;

/// `SI_RNTI` or `P_RNTI`, and the tags. `None` for any other traffic.
fn rnti_type(context: &[u8]) -> Result<Option<(u8, &[u8])>, Cause> {
    let [_duplex, direction, rnti_type, tags @ ..] = context else { return Err(Cause::Header) };
    // The value holds over the type (TS 36.321 7.1): OpenAirInterface has filed paging as SI, and
    // srsUE's NR mode files SI as C-RNTI traffic.
    let rnti_type = match (*rnti_type, tags) {
        (SI_RNTI, [RNTI_TAG, 0xFF, 0xFE, ..]) => P_RNTI,
        (C_RNTI, [RNTI_TAG, 0xFF, 0xFF, ..]) => SI_RNTI,
        (as_given, _) => as_given,
    };
    let wanted = *direction == DOWNLINK && matches!(rnti_type, SI_RNTI | P_RNTI);
    Ok(wanted.then_some((rnti_type, tags)))
}

/// Whether a frame starts as srsRAN's bare contexts do, with an RNTI and a UE. Nothing in one names
/// its radio.
pub fn is_bare_context(frame: &[u8]) -> bool {
    matches!(frame, [1 | 2, 0 | DOWNLINK, 0..=SI_RNTI, RNTI_TAG, _, _, UE_TAG, ..])
}

pub(super) fn lte(context: &[u8]) -> Found<'_> {
    let Some((rnti_type, mut tags)) = rnti_type(context)? else { return Ok(None) };
    let channel = if rnti_type == SI_RNTI { Channel::LteBcch } else { Channel::LtePcch };
    let mut origin = Origin::ONLY;
    let mut crc_failed = false;
    loop {
        let length = match *tags {
            [PAYLOAD_TAG, ..] => {
                let found = Broadcast::new(channel, &tags[1..], origin);
                return Ok(Some(Broadcast { crc_failed, ..found }));
            }
            [CRC_TAG, crc_status, ..] => {
                crc_failed = crc_status != 1;
                1
            }
            [CARRIER_TAG, index, ..] => {
                origin.link = Link::Carrier(index);
                1
            }
            [CE_MODE_TAG, coverage_enhancement, ..] => {
                origin.mode = Some(if coverage_enhancement == 0 { Mode::Lte } else { Mode::LteM });
                1
            }
            [NB_MODE_TAG, 1, ..] => return Err(Cause::NbIot),
            [0x08 | 0x0C | 0x0D, ..] => 0,
            [0x05 | 0x06 | NB_MODE_TAG | 0x10, ..] => 1,
            [0x02..=0x04 | 0x09, ..] => 2,
            [0x0B, length, ..] => 1 + usize::from(length),
            [0x11, high, low, ..] => 2 + 4 * usize::from(u16::from_be_bytes([high, low])),
            _ => return Err(Cause::Header),
        };
        tags = tags.get(1 + length..).ok_or(Cause::Header)?;
    }
}

/// NR's PCCH has no warning flag, and its Short Message is in the DCI, which MAC never sees.
pub(super) fn nr(context: &[u8]) -> Found<'_> {
    let Some((SI_RNTI, mut tags)) = rnti_type(context)? else { return Ok(None) };
    loop {
        let length = match tags {
            [PAYLOAD_TAG, pdu @ ..] => {
                return Ok(Some(Broadcast::new(
                    Channel::NrBcch,
                    pdu,
                    Origin::new(Link::NrCarrier),
                )));
            }
            [0x05 | 0x06, ..] => 1,
            [0x02..=0x04, ..] => 2,
            [0x07, ..] => 4,
            _ => return Err(Cause::Header),
        };
        tags = tags.get(1 + length..).ok_or(Cause::Header)?;
    }
}
