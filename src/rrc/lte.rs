//! LTE BCCH-DL-SCH and PCCH messages (TS 36.331 6.2 and 6.3.1).

use super::common::{
    Paging, RawSegment, Scratch, Sink, etws_area, forward_primary, is_dormant, primary,
};
use super::lte_schema::{PAGING_RECORD_LIST, ROOT_SIBS};
use super::lte_sib1;
use super::uper::{Octets, Reader};
use crate::value::error::Error;
use crate::value::message::Kind;
use crate::value::sib::Sib10;

/// BCCH-DL-SCH-Message. What follows the last SIB, padding included, is not read.
pub(crate) fn bcch(pdu: &[u8], scratch: &mut Scratch, sink: Sink<'_>) -> Result<(), Error> {
    if is_dormant(pdu) {
        return Ok(());
    }
    let reader = &mut Reader::new(pdu);
    match reader.flags("BCCH-DL-SCH-Message")? {
        [true, _] => Err(Error::UnknownMessage),
        [false, true] => lte_sib1::read(reader, scratch, sink),
        [false, false] => system_information(reader, scratch, sink),
    }
}

fn system_information(
    reader: &mut Reader<'_>,
    scratch: &mut Scratch,
    sink: Sink<'_>,
) -> Result<(), Error> {
    const LIST: &str = "sib-TypeAndInfo";
    let [positioning, _non_critical_extension] = reader.flags("SystemInformation")?;
    if positioning {
        return Ok(());
    }
    for _ in 0..reader.number(1, 32, LIST)? {
        if reader.bit(LIST)? {
            let index = reader.extension_index(LIST)?;
            let inside = &mut reader.open_type("sib-TypeAndInfo extension")?;
            if index == Some(0) {
                sib12(inside)?.forward(Kind::Cmas, scratch, sink);
            }
            continue;
        }
        match reader.number(2, 11, LIST)? {
            10 => sib10(reader, scratch, sink)?,
            11 => sib11(reader, scratch, sink)?,
            other => {
                let (name, schema) = &ROOT_SIBS[other - 2];
                schema.skip(reader, name)?;
            }
        }
    }
    Ok(())
}

fn sib10(reader: &mut Reader<'_>, scratch: &mut Scratch, sink: Sink<'_>) -> Result<(), Error> {
    const NAME: &str = "SystemInformationBlockType10";
    let [extended, has_security] = reader.flags(NAME)?;
    let mut security = [0; Sib10::SECURITY_OCTETS];
    let mut sib10 = primary(reader)?;
    if has_security {
        reader.octets(security.len(), "warningSecurityInfo")?.copy_to(&mut security);
        sib10.security = &security;
    }
    let area = etws_extensions(reader, extended, NAME);
    forward_primary(sib10, area.unwrap_or(None), scratch, sink);
    area.map(drop)
}

fn sib11(reader: &mut Reader<'_>, scratch: &mut Scratch, sink: Sink<'_>) -> Result<(), Error> {
    const NAME: &str = "SystemInformationBlockType11";
    let [extended, has_dcs] = reader.flags(NAME)?;
    let mut segment = RawSegment::read(reader, has_dcs)?;
    let area = etws_extensions(reader, extended, NAME);
    segment.area = area.unwrap_or(None);
    segment.forward(Kind::EtwsSecondary, scratch, sink);
    area.map(drop)
}

/// The coordinates, behind `lateNonCriticalExtension`. A warning counts even if this fails.
fn etws_extensions<'a>(
    reader: &mut Reader<'a>,
    extended: bool,
    name: &'static str,
) -> Result<Option<Octets<'a>>, Error> {
    if !extended {
        return Ok(Some(Octets::EMPTY));
    }
    Ok(etws_area(reader.extension_additions(name)?[1]))
}

fn sib12<'a>(reader: &mut Reader<'a>) -> Result<RawSegment<'a>, Error> {
    const NAME: &str = "SystemInformationBlockType12";
    const AREA: &str = "warningAreaCoordinatesSegment";
    let [extended, has_dcs, has_late] = reader.flags(NAME)?;
    let mut segment = RawSegment::read(reader, has_dcs)?;
    // The SIB has a length, so what follows matters only as the way to the coordinates.
    if extended {
        reader.optional_octet_string(has_late, "lateNonCriticalExtension")?;
        if let [Some(mut group), _] = reader.extension_additions(NAME)? {
            let has_area = group.bit(AREA)?;
            segment.area = Some(group.optional_octet_string(has_area, AREA)?);
        }
    }
    Ok(segment)
}

/// PCCH-Message. `paging` keeps the flags that were read before any fault.
pub(crate) fn pcch(pdu: &[u8], paging: &mut Paging) -> Result<(), Error> {
    let reader = &mut Reader::new(pdu);
    if reader.bit("PCCH-Message")? {
        return Err(Error::UnknownMessage);
    }
    let [has_records, _modification, etws, has_v890] = reader.flags("Paging")?;
    paging.etws = etws;
    PAGING_RECORD_LIST.skip_if(has_records, reader, "pagingRecordList")?;
    if has_v890 {
        let [has_late, has_v920] = reader.flags("Paging-v890-IEs")?;
        reader.optional_octet_string(has_late, "lateNonCriticalExtension")?;
        paging.cmas = has_v920 && reader.bit("Paging-v920-IEs")?;
    }
    Ok(())
}
