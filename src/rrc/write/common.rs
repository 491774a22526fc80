//! What LTE and NR messages share.

use super::uper::Writer;
use crate::value::cell::{Cell, Plmn};
use crate::value::sib::{Segment, Sib};

/// All that a SIB1 says.
pub(crate) struct Broadcast<'a> {
    /// The cell as each of its networks names it.
    pub cells: &'a [Cell],
    /// `trackingAreaList`, or empty.
    pub tracking_areas: &'a [u32],
    /// `si-WindowLength`, in subframes or slots.
    pub window: u16,
    /// `schedulingInfoList`, as far as its last warning SIB.
    pub si_messages: &'a [SiMessage],
}

/// One entry of `schedulingInfoList`.
#[derive(Clone)]
pub(crate) struct SiMessage {
    /// In radio frames.
    pub periodicity: u16,
    /// Its warning SIBs.
    pub sibs: Vec<Sib>,
}

impl SiMessage {
    /// An entry that is there for other SIBs, or only to hold a place.
    pub const OTHER: Self = Self { periodicity: 512, sibs: Vec::new() };

    pub(super) fn write_periodicity(&self, writer: &mut Writer) {
        writer.number(3, 9, self.periodicity.ilog2() as usize);
    }
}

/// Runs of networks that give the cell the same tracking area and identity.
pub(super) fn sharing_an_identity(cells: &[Cell]) -> Vec<&[Cell]> {
    cells.chunk_by(|a, b| (a.tac, a.cell_id) == (b.tac, b.cell_id)).collect()
}

/// PLMN-Identity, always with its MCC.
pub(super) fn plmn(writer: &mut Writer, plmn: Plmn) {
    let decimal = |n: u16| u64::from((n / 100) << 8 | (n / 10 % 10) << 4 | (n % 10));
    writer.flags(&[true]);
    writer.bits(12, decimal(plmn.mcc));
    writer.number(2, 3, plmn.mnc_digits.into());
    writer.bits(4 * u32::from(plmn.mnc_digits), decimal(plmn.mnc));
}

/// The fields that open SIB10 and NR SIB6. `pair` is the identifier, then the serial number.
pub(super) fn primary(writer: &mut Writer, pair: u32, warning_type: u16) {
    writer.bits(32, pair.into());
    writer.bits(16, warning_type.into());
}

/// The fields that SIB11, SIB12 and NR SIB7 and SIB8 share.
pub(super) fn segment(writer: &mut Writer, segment: &Segment<'_>) {
    writer.bits(16, segment.message_id.into());
    writer.bits(16, segment.serial.into());
    writer.flags(&[segment.last]);
    writer.number(0, 63, segment.number.into());
    writer.octet_string(segment.data);
    if let Some(dcs) = segment.dcs {
        writer.bits(8, dcs.into());
    }
}

/// Coordinates, if any, as the only field of extension group number `index`.
pub(super) fn area_addition(writer: &mut Writer, index: u32, area: &[u8]) {
    if !area.is_empty() {
        writer.extension_addition(index, |group| {
            group.flags(&[true]);
            group.octet_string(area);
        });
    }
}
