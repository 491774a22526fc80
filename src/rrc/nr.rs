//! NR BCCH-DL-SCH messages and the Short Message (TS 38.331 6.2.2, 6.3.1 and 6.5).

use super::common::{
    Paging, RawSegment, Scratch, Sink, etws_area, forward_primary, is_dormant, primary,
};
use super::nr_schema::{SIB2_TO_5, SIB9};
use super::nr_sib1;
use super::uper::{Octets, Reader};
use crate::value::error::Error;
use crate::value::message::Kind;

const LATE: &str = "lateNonCriticalExtension";

/// BCCH-DL-SCH-Message.
pub(crate) fn bcch(pdu: &[u8], scratch: &mut Scratch, sink: Sink<'_>) -> Result<(), Error> {
    if is_dormant(pdu) {
        return Ok(());
    }
    let reader = &mut Reader::new(pdu);
    match reader.flags("BCCH-DL-SCH-Message")? {
        [true, _] => Err(Error::UnknownMessage),
        [false, true] => nr_sib1::read(reader, scratch, sink),
        [false, false] => system_information(reader, scratch, sink),
    }
}

/// The bare SystemInformation in `dedicatedSystemInformationDelivery`.
pub(crate) fn dedicated(pdu: &[u8], scratch: &mut Scratch, sink: Sink<'_>) -> Result<(), Error> {
    system_information(&mut Reader::new(pdu), scratch, sink)
}

/// One bit, `etwsAndCmasIndication`, stands for both systems.
pub(crate) fn short_message(message: u8) -> Paging {
    let indicated = message & 0x40 != 0;
    Paging { etws: indicated, cmas: indicated }
}

fn system_information(
    reader: &mut Reader<'_>,
    scratch: &mut Scratch,
    sink: Sink<'_>,
) -> Result<(), Error> {
    const LIST: &str = "sib-TypeAndInfo";
    let [positioning, _late, _non_critical_extension] = reader.flags("SystemInformation")?;
    if positioning {
        return Ok(());
    }
    for _ in 0..reader.number(1, 32, LIST)? {
        if reader.bit(LIST)? {
            reader.extension_index(LIST)?;
            reader.open_type("sib-TypeAndInfo extension")?;
            continue;
        }
        match reader.number(2, 9, LIST)? {
            6 => {
                let [extended, has_late] = reader.flags("SIB6")?;
                let sib6 = primary(reader)?;
                let tail = tail(reader, has_late, extended);
                forward_primary(sib6, area_in(tail, extended), scratch, sink);
                tail?;
            }
            7 => {
                let [extended, has_dcs, has_late] = reader.flags("SIB7")?;
                let mut segment = RawSegment::read(reader, has_dcs)?;
                let tail = tail(reader, has_late, extended);
                segment.area = area_in(tail, extended);
                segment.forward(Kind::EtwsSecondary, scratch, sink);
                tail?;
            }
            8 => {
                let [extended, has_dcs, has_area, has_late] = reader.flags("SIB8")?;
                let mut segment = RawSegment::read(reader, has_dcs)?;
                segment.area =
                    Some(reader.optional_octet_string(has_area, "warningAreaCoordinatesSegment")?);
                segment.forward(Kind::Cmas, scratch, sink);
                tail(reader, has_late, extended)?;
            }
            9 => SIB9.skip(reader, "SIB9")?,
            other => {
                let (name, schema) = &SIB2_TO_5[other - 2];
                schema.skip(reader, name)?;
            }
        }
    }
    Ok(())
}

/// Steps over what follows the warning in SIB6, SIB7 and SIB8, and returns the first addition.
fn tail<'a>(
    reader: &mut Reader<'a>,
    has_late: bool,
    extended: bool,
) -> Result<Option<Reader<'a>>, Error> {
    reader.optional_octet_string(has_late, LATE)?;
    Ok(if extended { reader.extension_additions("warning SIB extension")?[0] } else { None })
}

/// The coordinates of SIB6 or SIB7, or `None` if a broken tail may have had some.
fn area_in(tail: Result<Option<Reader<'_>>, Error>, extended: bool) -> Option<Octets<'_>> {
    if extended { etws_area(tail.ok()?) } else { Some(Octets::EMPTY) }
}
