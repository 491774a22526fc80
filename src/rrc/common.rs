//! What LTE and NR messages share.

use super::uper::{Octets, Reader};
use crate::value::cell::{Cell, Name, Plmn};
use crate::value::error::Error;
use crate::value::message::Kind;
use crate::value::sib::{Segment, Sib1, Sib10};

/// The longest PDU. UPER fragments longer lengths, and no radio delivers such a PDU.
pub(crate) const MAX_PDU: usize = 16 * 1024;

/// Whether `pdu` is what a cell sends in place of an SI message while it has no warning to put in
/// it: one zero octet, perhaps padded with more. No run of zeros encodes a SIB1 or a warning.
pub(crate) fn is_dormant(pdu: &[u8]) -> bool {
    !pdu.is_empty() && pdu.iter().all(|&octet| octet == 0)
}

/// One SIB of a PDU.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    /// With every name that the cell has, one for each network. `Sib1::cell` is the first.
    Sib1(&'a Sib1, &'a [Name]),
    /// SIB10 or NR SIB6.
    Sib10(&'a Sib10<'a>),
    /// SIB11 or SIB12, or NR SIB7 or SIB8.
    Segment(Kind, &'a Segment<'a>),
}

/// Takes each SIB of a PDU as soon as it is whole.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(Item<'_>);

/// Room that is used again for each PDU.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    /// For bringing an octet string onto octet boundaries.
    octets: Vec<u8>,
    pub names: Names,
}

/// The names that one SIB1 gives its cell.
#[derive(Debug, Default)]
pub(crate) struct Names(pub Vec<Name>);

impl Names {
    /// LTE's lists for one core have room for 36 networks, though a cell may name only 6. NR
    /// allows 12.
    const MAX: usize = 36;

    /// Adds a name that awaits its codes.
    pub fn push_network(&mut self, plmn: Option<Plmn>, nid: Option<u64>) {
        if self.0.len() < Self::MAX {
            self.0.push(Cell { plmn, nid, ..Cell::default() }.into());
        }
    }

    /// Gives the names from `first` on, of which only the networks are known, their `codes`.
    pub fn complete(&mut self, first: usize, codes: Name) {
        self.0[first..].iter_mut().for_each(|name| *name = codes.in_network_of(name.cell));
    }
}

impl Scratch {
    /// It grows to the longest segment seen and no further.
    fn octets(&mut self, len: usize) -> &mut [u8] {
        if self.octets.len() < len {
            self.octets = vec![0; len];
        }
        &mut self.octets[..len]
    }
}

/// The warning flags of a paging message.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Paging {
    pub etws: bool,
    pub cmas: bool,
}

/// The fields that open SIB10 and NR SIB6.
#[inline(always)] // For the time of a repeated SIB: see the top of `uper.rs`.
pub(super) fn primary(reader: &mut Reader<'_>) -> Result<Sib10<'static>, Error> {
    const NAME: &str = "messageIdentifier, serialNumber or warningType";
    let message_id = reader.bits(16, NAME)? as u16;
    let serial = reader.bits(16, NAME)? as u16;
    let warning_type = reader.bits(16, NAME)? as u16;
    Ok(Sib10::new(message_id, serial, warning_type))
}

/// Gives `sink` a primary notification. `area` is `None` if it could not be reached.
#[inline(always)] // For the time of a repeated SIB: see the top of `uper.rs`.
pub(super) fn forward_primary(
    sib10: Sib10<'_>,
    area: Option<Octets<'_>>,
    scratch: &mut Scratch,
    sink: Sink<'_>,
) {
    let coordinates = area.unwrap_or(Octets::EMPTY);
    let octets = scratch.octets(coordinates.len);
    coordinates.copy_to(octets);
    sink(Item::Sib10(&Sib10 { area: octets, area_lost: area.is_none(), ..sib10 }));
}

/// The coordinates that Release 19 adds to an ETWS SIB, or `None` if `addition` cannot be read.
/// The addition is a group with one optional field.
pub(super) fn etws_area(addition: Option<Reader<'_>>) -> Option<Octets<'_>> {
    const AREA: &str = "warningAreaCoordinates";
    let Some(mut group) = addition else { return Some(Octets::EMPTY) };
    let present = group.bit(AREA).ok()?;
    group.optional_octet_string(present, AREA).ok()
}

/// The fields that SIB11, SIB12 and NR SIB7 and SIB8 share, their octets still in the PDU.
pub(super) struct RawSegment<'a> {
    message_id: u16,
    serial: u16,
    last: bool,
    number: u8,
    data: Octets<'a>,
    dcs: Option<u8>,
    /// `None` if it could not be reached.
    pub area: Option<Octets<'a>>,
}

impl<'a> RawSegment<'a> {
    #[inline(always)] // For the time of a repeated SIB: see the top of `uper.rs`.
    pub fn read(reader: &mut Reader<'a>, has_dcs: bool) -> Result<Self, Error> {
        const NAME: &str = "messageIdentifier, serialNumber or the segment number";
        let message_id = reader.bits(16, NAME)? as u16;
        let serial = reader.bits(16, NAME)? as u16;
        let last = reader.bit(NAME)?;
        let number = reader.bits(6, NAME)? as u8;
        let data = reader.octet_string("warningMessageSegment")?;
        let dcs = if has_dcs { Some(reader.bits(8, "dataCodingScheme")? as u8) } else { None };
        Ok(Self { message_id, serial, last, number, data, dcs, area: Some(Octets::EMPTY) })
    }

    /// Gives `sink` the segment, with its octets copied into `scratch`.
    #[inline(always)] // For the time of a repeated SIB: see the top of `uper.rs`.
    pub fn forward(self, kind: Kind, scratch: &mut Scratch, sink: Sink<'_>) {
        let coordinates = self.area.unwrap_or(Octets::EMPTY);
        let (data, area) =
            scratch.octets(self.data.len + coordinates.len).split_at_mut(self.data.len);
        self.data.copy_to(data);
        coordinates.copy_to(area);
        let (area, etws_area) =
            if kind == Kind::Cmas { (&*area, &[][..]) } else { (&[][..], &*area) };
        let segment = Segment {
            message_id: self.message_id,
            serial: self.serial,
            last: self.last,
            number: self.number,
            data,
            dcs: self.dcs,
            area,
            etws_area,
            area_lost: self.area.is_none(),
        };
        sink(Item::Segment(kind, &segment));
    }
}

/// Reads PLMN-Identity values. One without an MCC takes that of the one before (TS 36.331 6.3.4).
#[derive(Default)]
pub(super) struct PlmnReader {
    mcc: Option<u16>,
}

impl PlmnReader {
    /// An identity with a bad digit is `None`, not an error: the schedule behind it still counts.
    pub fn read(&mut self, reader: &mut Reader<'_>) -> Result<Option<Plmn>, Error> {
        if reader.bit("PLMN-Identity")? {
            self.mcc = decimal(reader.bits(12, "mcc")?);
        }
        let digits = 2 + u8::from(reader.bit("mnc")?);
        let mnc = decimal(reader.bits(4 * u32::from(digits), "mnc")?);
        Ok(self.mcc.zip(mnc).and_then(|(mcc, mnc)| Plmn::new(mcc, mnc, digits).ok()))
    }
}

/// Up to three digits of four bits each.
fn decimal(bits: u64) -> Option<u16> {
    let digits = [8, 4, 0].map(|shift| (bits >> shift & 0xF) as u16);
    digits.into_iter().try_fold(0, |number, digit| (digit <= 9).then_some(number * 10 + digit))
}
