//! Qualcomm's NR RRC log (0xB821), which QCSuper passes on as it is. It is little-endian.

use super::framing::{Broadcast, Found};
use crate::readers::feed::Tuning;
use crate::readers::input::{Channel, Origin};
use crate::readers::tally::Cause;

const BCCH_DL_SCH: u8 = 2;
const PCI_AT: usize = 7;

pub(super) fn nr_rrc(log: &[u8], phone: Origin) -> Found<'_> {
    let version = u32::from_le_bytes(*log.first_chunk().ok_or(Cause::Header)?);
    let (frequency_at, type_at, pdu_at) = match version {
        9 => (9, 17, 24),
        12 | 14 => (9, 16, 23),
        17 => (17, 24, 31),
        19 | 20 | 25 => (17, 24, 32),
        23 | 24 | 26 | 28 => (17, 24, 35),
        _ => return Err(Cause::QualcommVersion),
    };
    let (header, pdu) = log.split_at_checked(pdu_at).ok_or(Cause::Header)?;
    if header[type_at] != BCCH_DL_SCH {
        return Ok(None);
    }
    let tuning = Tuning {
        frequency: header[frequency_at..].first_chunk().map_or(0, |&f| u32::from_le_bytes(f)),
        pci: header[PCI_AT..].first_chunk().map(|&pci| u16::from_le_bytes(pci)),
    };
    Ok(Some(Broadcast { tuning: Some(tuning), ..Broadcast::new(Channel::NrBcch, pdu, phone) }))
}
