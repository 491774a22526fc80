//! NR SIB1 (TS 38.331 6.2.2 and 6.3.2): who the cell is, and its schedule.

use super::common::{Item, Names, PlmnReader, Scratch, Sink};
use super::nr_schema::{CAG_IDENTITY_LIST, CELL_SELECTION_INFO, CONN_EST_FAILURE_CONTROL};
use super::uper::Reader;
use crate::value::cell::{Cell, MAX_TACS, Name, Rat};
use crate::value::error::Error;
use crate::value::sib::{Scheduling, Sib1};

/// As far as `si-WindowLength`.
pub(super) fn read(
    reader: &mut Reader<'_>,
    scratch: &mut Scratch,
    sink: Sink<'_>,
) -> Result<(), Error> {
    let [has_selection, has_failure_control, has_scheduling, ..] = reader.flags::<11>("SIB1")?;
    CELL_SELECTION_INFO.skip_if(has_selection, reader, "cellSelectionInfo")?;
    let names = &mut scratch.names;
    names.0.clear();
    cell_access_related_info(reader, names)?;
    CONN_EST_FAILURE_CONTROL.skip_if(has_failure_control, reader, "connEstFailureControl")?;
    let mut sib1 = Sib1 { cell: names.0[0].cell, ..Sib1::default() };
    if has_scheduling {
        scheduling_info_list(reader, &mut sib1)?;
        // Without it there are no windows, but what is listed still counts.
        sib1.si_window_ms = reader.number(0, 10, "si-WindowLength").map_or(0, |index| 5 << index);
    }
    sink(Item::Sib1(&sib1, &names.0));
    Ok(())
}

/// Networks that share a cell each name it.
fn cell_access_related_info(reader: &mut Reader<'_>, names: &mut Names) -> Result<(), Error> {
    const NAME: &str = "cellAccessRelatedInfo";
    let [extended, reserved_for_other_use] = reader.flags(NAME)?;
    let plmns = &mut PlmnReader::default();
    for _ in 0..reader.number(1, 12, "plmn-IdentityInfoList")? {
        plmn_identity_info(reader, plmns, names)?;
    }
    let public = names.0.len();
    if let Some(mut group) = if extended { reader.extension_additions(NAME)?[0] } else { None } {
        // The addition has a length, so the schedule counts even if its inside is broken.
        if npn_identity_info_list(&mut group, plmns, names).is_err() {
            names.0.truncate(public);
        }
    }
    // In an NPN-only cell (TS 38.331 3.1) the PLMN list is a placeholder.
    if reserved_for_other_use && names.0.len() > public {
        names.0.drain(..public);
    }
    Ok(())
}

fn plmn_identity_info(
    reader: &mut Reader<'_>,
    plmns: &mut PlmnReader,
    names: &mut Names,
) -> Result<(), Error> {
    const NAME: &str = "PLMN-IdentityInfo";
    let [extended, has_tac, has_ranac] = reader.flags(NAME)?;
    let first = names.0.len();
    for _ in 0..reader.number(1, 12, "plmn-IdentityList")? {
        names.push_network(plmns.read(reader)?, None);
    }
    let mut codes = codes(reader, has_tac, has_ranac)?;
    if let Some(mut group) = if extended { reader.extension_additions(NAME)?[1] } else { None } {
        codes = with_tracking_area_list(&mut group, codes).unwrap_or(codes);
    }
    names.complete(first, codes);
    Ok(())
}

/// What follows the networks in PLMN-IdentityInfo and in NPN-IdentityInfo.
fn codes(reader: &mut Reader<'_>, has_tac: bool, has_ranac: bool) -> Result<Name, Error> {
    let tac = if has_tac { Some(reader.bits(24, "trackingAreaCode")? as u32) } else { None };
    reader.skip_if(has_ranac, 8, "ranac")?;
    let cell_id = Some(reader.bits(36, "cellIdentity")?);
    reader.skip(1, "cellReservedForOperatorUse")?;
    Ok(Cell { tac, cell_id, rat: Some(Rat::Nr), ..Cell::default() }.into())
}

/// A satellite cell sends this in place of `trackingAreaCode`.
fn with_tracking_area_list(group: &mut Reader<'_>, mut codes: Name) -> Result<Name, Error> {
    const NAME: &str = "trackingAreaList";
    if let [true, _gnb_id_length] = group.flags(NAME)? {
        for _ in 0..group.number(1, MAX_TACS, NAME)? {
            codes.add_tac(group.bits(24, NAME)? as u32);
        }
    }
    Ok(codes)
}

fn npn_identity_info_list(
    group: &mut Reader<'_>,
    plmns: &mut PlmnReader,
    names: &mut Names,
) -> Result<(), Error> {
    const NAME: &str = "NPN-IdentityInfo";
    let [_reserved_for_future_use, true] = group.flags("npn-IdentityInfoList")? else {
        return Ok(());
    };
    for _ in 0..group.number(1, 12, "npn-IdentityInfoList")? {
        let [extended, has_ranac, _iab_support] = group.flags(NAME)?;
        let first = names.0.len();
        for _ in 0..group.number(1, 12, "npn-IdentityList")? {
            npn_identity(group, plmns, names)?;
        }
        names.complete(first, codes(group, true, has_ranac)?);
        if extended {
            group.extension_additions(NAME)?;
        }
    }
    Ok(())
}

/// A closed access group is part of its PLMN. A stand-alone network is a PLMN with a NID.
fn npn_identity(
    reader: &mut Reader<'_>,
    plmns: &mut PlmnReader,
    names: &mut Names,
) -> Result<(), Error> {
    let stands_alone = reader.bit("NPN-Identity")?;
    let plmn = plmns.read(reader)?;
    if !stands_alone {
        names.push_network(plmn, None);
        return CAG_IDENTITY_LIST.skip(reader, "cag-IdentityList");
    }
    for _ in 0..reader.number(1, 12, "nid-List")? {
        names.push_network(plmn, Some(reader.bits(44, "NID")?));
    }
    Ok(())
}

fn scheduling_info_list(reader: &mut Reader<'_>, sib1: &mut Sib1) -> Result<(), Error> {
    const TYPE: &str = "SIB-TypeInfo";
    reader.flags::<4>("si-SchedulingInfo")?;
    for entry in 1..=reader.number(1, 32, "schedulingInfoList")? {
        // A warning is never sent on demand, so listening is safer than believing notBroadcasting.
        reader.skip(1, "si-BroadcastStatus")?;
        let scheduling = match reader.bits(3, "si-Periodicity")? {
            index @ ..=6 => Scheduling::new(entry as u16, 8 << index),
            _ => Scheduling::default(),
        };
        for _ in 0..reader.number(1, 32, "sib-MappingInfo")? {
            let [has_value_tag, _area_scope, later_type] = reader.flags(TYPE)?;
            if later_type {
                reader.extension_index(TYPE)?;
            } else {
                match reader.number(2, 17, TYPE)? {
                    6 => sib1.sib10 = sib1.sib10.or(Some(scheduling)),
                    7 => sib1.sib11 = sib1.sib11.or(Some(scheduling)),
                    8 => sib1.sib12 = sib1.sib12.or(Some(scheduling)),
                    _ => {}
                }
            }
            reader.skip_if(has_value_tag, 5, "valueTag")?;
        }
    }
    Ok(())
}
