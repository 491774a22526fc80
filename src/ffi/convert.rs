//! From the structs that a C host passes to checked Rust values.

use std::ffi::CStr;

use super::codes::*;
use super::failure::Failure;
use super::memory::{array, read};
use super::types::*;
use super::{explain, tables};
use crate::{Capability, Cell, Config, Kind, Plmn, Rat, Scheduling, Segment, Sib1, Sib10};

const KNOWN_OPTIONS: u32 = PWSRX_OPTION_ETWS_ONLY
    | PWSRX_OPTION_CMAS_ONLY
    | PWSRX_OPTION_IGNORE_SCOPE
    | PWSRX_OPTION_COMPARE_CONTENT
    | PWSRX_OPTION_GEOFENCE;

/// A field that is present if it is not zero, or if its `has_` flag says so.
pub(super) fn given<T: Default + PartialEq>(value: T, flag: impl Into<u64>) -> Option<T> {
    (flag.into() != 0 || value != T::default()).then_some(value)
}

pub(super) fn config(host: &pwsrx_config) -> Result<Config, Failure> {
    let bad_options = |must| Failure::range("pwsrx_config.options", host.options, must);
    let option = |bit| host.options & bit != 0;
    let capability = match (option(PWSRX_OPTION_ETWS_ONLY), option(PWSRX_OPTION_CMAS_ONLY)) {
        (false, false) => Capability::EtwsAndCmas,
        (true, false) => Capability::EtwsOnly,
        (false, true) => Capability::CmasOnly,
        (true, true) => return Err(bad_options("not have both ETWS_ONLY and CMAS_ONLY")),
    };
    // A host built for a later release must learn that its option is not in force.
    if host.options & !KNOWN_OPTIONS != 0 {
        return Err(bad_options("have only the PWSRX_OPTION_* bits of this release"));
    }
    let profile = tables::value(tables::PROFILES, host.profile).ok_or_else(|| {
        Failure::range("pwsrx_config.profile", host.profile, "be a PWSRX_PROFILE_*")
    })?;
    let default = Config::default();
    let set = |ms: u32| (ms != 0).then_some(ms);
    Ok(Config {
        profile,
        capability,
        duplicate_window_ms: set(host.duplicate_window_ms),
        ignore_scope: option(PWSRX_OPTION_IGNORE_SCOPE),
        compare_content: option(PWSRX_OPTION_COMPARE_CONTENT),
        geofence: option(PWSRX_OPTION_GEOFENCE),
        position_max_age_ms: set(host.position_max_age_ms).unwrap_or(default.position_max_age_ms),
        position_wait_ms: set(host.position_wait_ms).unwrap_or(default.position_wait_ms),
        report_discards: host.on_discard.is_some(),
        recheck_ms: host.recheck_ms,
        rest_after_ms: host.rest_after_ms,
    })
}

pub(super) fn rat(number: u32, field: &str) -> Result<Option<Rat>, Failure> {
    tables::value(tables::RATS, number)
        .ok_or_else(|| Failure::range(field, number, "be a PWSRX_RAT_*"))
}

/// NULL is an unknown cell.
///
/// # Safety
/// As for [`read`].
pub(super) unsafe fn cell(host: *const pwsrx_cell) -> Result<Cell, Failure> {
    if host.is_null() {
        return Ok(Cell::default());
    }
    // SAFETY: the caller's promise.
    let host = unsafe { read(host, "cell") }?;
    let cell = Cell {
        plmn: plmn(&host)?,
        tac: given(host.tac, host.has_tac),
        cell_id: given(host.cell_id, host.has_cell_id),
        rat: rat(host.rat, "pwsrx_cell.rat")?,
        nid: given(host.nid, host.has_nid),
    };
    cell.validate().map_err(|error| explain::cell(error.into(), &host))?;
    Ok(cell)
}

fn plmn(host: &pwsrx_cell) -> Result<Option<Plmn>, Failure> {
    let octets = host.plmn.map(|character| character.to_ne_bytes()[0]);
    // Eight characters with no NUL are too many for a PLMN, so they fail to parse.
    let text = CStr::from_bytes_until_nul(&octets).map_or(&octets[..], CStr::to_bytes);
    let text = String::from_utf8_lossy(text);
    if text.is_empty() {
        return Ok(None);
    }
    let must = "be MCC-MNC, such as \"001-01\"";
    text.parse().map(Some).map_err(|_| Failure::range("pwsrx_cell.plmn", &text, must))
}

/// # Safety
/// As for [`read`], for the `cell` in `host`.
pub(super) unsafe fn sib1(host: &pwsrx_sib1) -> Result<Sib1, Failure> {
    let listed = |mask: u32, prefix: &str, entry: u16, periodicity: u16| {
        // A host that gives a SIB's place means that it is listed, even if it forgets the mask.
        if host.scheduled & mask == 0 && entry == 0 {
            return Ok(None);
        }
        checked_place(prefix, Scheduling::new(entry, periodicity)).map(Some)
    };
    let (sib10, sib11, sib12) = ("pwsrx_sib1.sib10", "pwsrx_sib1.sib11", "pwsrx_sib1.sib12");
    Ok(Sib1 {
        // SAFETY: the caller's promise.
        cell: unsafe { cell(host.cell) }?,
        si_window_ms: saturated(host.si_window_ms),
        sib10: listed(PWSRX_MASK_SIB10, sib10, host.sib10_entry, host.sib10_periodicity)?,
        sib11: listed(PWSRX_MASK_SIB11, sib11, host.sib11_entry, host.sib11_periodicity)?,
        sib12: listed(PWSRX_MASK_SIB12, sib12, host.sib12_entry, host.sib12_periodicity)?,
    })
}

/// Checks one SIB's place by itself, so that a failure can say whose it is.
pub(super) fn checked_place(prefix: &str, place: Scheduling) -> Result<Scheduling, Failure> {
    let alone = Sib1 { sib10: Some(place), ..Sib1::default() };
    alone.validate().map_err(|error| explain::scheduling(error.into(), prefix, place))?;
    Ok(place)
}

/// Narrows a number so that one which is too large stays out of range, and does not wrap into it.
pub(super) fn saturated(number: u32) -> u16 {
    number.try_into().unwrap_or(u16::MAX)
}

/// # Safety
/// As for [`array()`], for the pointers in `host`.
pub(super) unsafe fn sib10<'a>(host: &pwsrx_sib10) -> Result<Sib10<'a>, Failure> {
    // SAFETY: the caller's promise.
    unsafe {
        let names = ("pwsrx_sib10.security", "pwsrx_sib10.security_len");
        let security = array(host.security, host.security_len, names)?;
        // A bad area must not cost an earthquake warning.
        let area = array(host.area, host.area_len, ("pwsrx_sib10.area", "pwsrx_sib10.area_len"));
        Ok(Sib10 {
            security,
            area_lost: area.is_err(),
            area: area.unwrap_or_default(),
            ..Sib10::new(host.message_id, host.serial, host.warning_type)
        })
    }
}

/// # Safety
/// As for [`array()`], for the pointers in `host`.
pub(super) unsafe fn segment<'a>(kind: Kind, host: &pwsrx_segment) -> Result<Segment<'a>, Failure> {
    let data_names = ("pwsrx_segment.data", "pwsrx_segment.data_len");
    let area_names = ("pwsrx_segment.area", "pwsrx_segment.area_len");
    let etws_area_names = ("pwsrx_segment.etws_area", "pwsrx_segment.etws_area_len");
    // SAFETY: the caller's promise.
    unsafe {
        let etws_area = array(host.etws_area, host.etws_area_len, etws_area_names);
        Ok(Segment {
            message_id: host.message_id,
            serial: host.serial,
            number: host.number,
            last: host.last != 0,
            data: array(host.data, host.data_len, data_names)?,
            dcs: given(host.dcs, host.has_dcs),
            area: array(host.area, host.area_len, area_names)?,
            area_lost: kind == Kind::EtwsSecondary && etws_area.is_err(),
            etws_area: etws_area.unwrap_or_default(),
        })
    }
}
