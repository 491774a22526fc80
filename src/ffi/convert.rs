//! From what a C host passes to checked Rust values, and back into the host's structs.

use std::ffi::CStr;
use std::mem::{MaybeUninit, offset_of};
use std::{ptr, slice};

use super::codes::*;
use super::tables::{self, Code};
use super::types::*;
use crate::{Capability, Cell, Config, Kind, Scheduling, Segment, Sib1, Sib10};

pub(super) const NULL: Code = Code(PWSRX_ERR_NULL);
pub(super) const RANGE: Code = Code(PWSRX_ERR_RANGE);

/// No struct will grow this far, so a larger size is one that was never set.
const MAX_STRUCT: usize = 4096;

/// A struct that starts with its size.
///
/// # Safety
/// It is `repr(C)` with `size: u32` first, and any bits are a valid value of it.
pub(super) unsafe trait Growable: Copy {
    /// Where the fields end that have no useful default.
    const REQUIRED: usize = size_of::<u32>();
}

macro_rules! growable {
    ($($name:ident $(before $field:ident)?),*) => {$(
        // SAFETY: each is in `types`, and holds only integers and nullable pointers.
        unsafe impl Growable for $name {
            $(const REQUIRED: usize = offset_of!($name, $field);)?
        }
    )*};
}

growable!(
    pwsrx_cell,
    pwsrx_config,
    pwsrx_sib1 before cell,
    pwsrx_sib10 before security,
    pwsrx_segment before area,
    pwsrx_si_window before starts_in_ms,
    pwsrx_nr_si_window before starts_in_slots,
    pwsrx_stats
);

/// How much of `T` the host's struct has.
///
/// # Safety
/// `host` is NULL, or points to as many octets as its `size` says.
pub(super) unsafe fn shared_size<T: Growable>(host: *const T) -> Result<usize, Code> {
    // SAFETY: the caller's promise; `size` comes first.
    let size = *unsafe { host.cast::<u32>().as_ref() }.ok_or(NULL)? as usize;
    // No sizeof ends inside a pointer, and half of one must not be followed.
    let whole_fields =
        size == size_of::<u32>() || size % align_of::<T>() == 0 || size > size_of::<T>();
    let valid = (T::REQUIRED..=MAX_STRUCT).contains(&size) && whole_fields;
    if valid { Ok(size.min(size_of::<T>())) } else { Err(Code(PWSRX_ERR_STRUCT_SIZE)) }
}

/// Fields that an older host lacks read as zero. Those that a newer one adds are ignored.
///
/// # Safety
/// As for [`shared_size`].
pub(super) unsafe fn read<T: Growable>(host: *const T) -> Result<T, Code> {
    let mut value = MaybeUninit::<T>::zeroed();
    // SAFETY: both sides have `size` octets, and any bits are a valid `T`.
    unsafe {
        let size = shared_size(host)?;
        ptr::copy_nonoverlapping(host.cast::<u8>(), value.as_mut_ptr().cast(), size);
        Ok(value.assume_init())
    }
}

/// Fills the fields that both sides know, and sets `size` to where they end.
///
/// # Safety
/// As for [`shared_size`], and the octets are writable.
pub(super) unsafe fn write<T: Growable>(host: *mut T, value: &T) -> Result<(), Code> {
    // SAFETY: both sides have `size` octets, of which the first four are `size` itself.
    unsafe {
        let size = shared_size(host)?;
        ptr::copy_nonoverlapping(ptr::from_ref(value).cast::<u8>(), host.cast(), size);
        host.cast::<u32>().write(size as u32);
    }
    Ok(())
}

/// # Safety
/// `start` is NULL, or points to `len` octets that last for `'a`.
pub(super) unsafe fn octets<'a>(start: *const u8, len: usize) -> Result<&'a [u8], Code> {
    match (start.is_null(), len) {
        (_, 0) => Ok(&[]),
        (true, _) => Err(NULL),
        // Most likely a negative length, cast.
        _ if len > i32::MAX as usize => Err(RANGE),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe { slice::from_raw_parts(start, len) }),
    }
}

/// Copies what `make` gives to the host's buffer. `len` is set even if there is no room.
///
/// # Safety
/// `buffer` is NULL or has `capacity` writable octets, and `len` is NULL or writable.
pub(super) unsafe fn fill(
    buffer: *mut u8,
    capacity: usize,
    len: *mut usize,
    make: impl FnOnce() -> Result<Vec<u8>, Code>,
) -> Result<(), Code> {
    if len.is_null() || buffer.is_null() && capacity != 0 {
        return Err(NULL);
    }
    let made = make()?;
    // SAFETY: the caller's promise.
    unsafe {
        len.write(made.len());
        if made.len() > capacity {
            return Err(Code(PWSRX_ERR_NO_ROOM));
        }
        ptr::copy_nonoverlapping(made.as_ptr(), buffer, made.len());
    }
    Ok(())
}

pub(super) fn config(host: &pwsrx_config) -> Result<Config, Code> {
    let option = |bit| host.options & bit != 0;
    let capability = match (option(PWSRX_OPTION_ETWS_ONLY), option(PWSRX_OPTION_CMAS_ONLY)) {
        (false, false) => Capability::EtwsAndCmas,
        (true, false) => Capability::EtwsOnly,
        (false, true) => Capability::CmasOnly,
        (true, true) => return Err(RANGE),
    };
    // A host built for a later release must learn that its option is not in force.
    if host.options >= PWSRX_OPTION_GEOFENCE << 1 {
        return Err(RANGE);
    }
    let default = Config::default();
    let given = |ms: u32| (ms != 0).then_some(ms);
    Ok(Config {
        profile: tables::value(tables::PROFILES, host.profile).ok_or(RANGE)?,
        capability,
        duplicate_window_ms: given(host.duplicate_window_ms),
        ignore_scope: option(PWSRX_OPTION_IGNORE_SCOPE),
        compare_content: option(PWSRX_OPTION_COMPARE_CONTENT),
        geofence: option(PWSRX_OPTION_GEOFENCE),
        position_max_age_ms: given(host.position_max_age_ms).unwrap_or(default.position_max_age_ms),
        position_wait_ms: given(host.position_wait_ms).unwrap_or(default.position_wait_ms),
        report_discards: host.on_discard.is_some(),
        recheck_ms: host.recheck_ms,
        rest_after_ms: host.rest_after_ms,
    })
}

/// # Safety
/// As for [`shared_size`].
pub(super) unsafe fn cell(host: *const pwsrx_cell) -> Result<Cell, Code> {
    if host.is_null() {
        return Ok(Cell::default());
    }
    // SAFETY: the caller's promise.
    let host = unsafe { read(host) }?;
    let plmn = host.plmn.map(|character| character.to_ne_bytes()[0]);
    let plmn = CStr::from_bytes_until_nul(&plmn).ok().and_then(|s| s.to_str().ok()).ok_or(RANGE)?;
    Ok(Cell {
        plmn: if plmn.is_empty() { None } else { Some(plmn.parse()?) },
        tac: (host.has_tac != 0 || host.tac != 0).then_some(host.tac),
        cell_id: (host.has_cell_id != 0 || host.cell_id != 0).then_some(host.cell_id),
        rat: tables::value(tables::RATS, host.rat).ok_or(RANGE)?,
        nid: (host.has_nid != 0 || host.nid != 0).then_some(host.nid),
    })
}

/// # Safety
/// As for [`shared_size`], for `host` and for its `cell`.
pub(super) unsafe fn sib1(host: *const pwsrx_sib1) -> Result<Sib1, Code> {
    // SAFETY: the caller's promise.
    let (host, cell) = unsafe { read(host).and_then(|host| Ok((host, cell(host.cell)?))) }?;
    // A host that gives a SIB's place means that it is listed, even if it forgets the mask.
    let listed = |mask: u32, entry: u16, periodicity: u16| {
        (host.scheduled & mask != 0 || entry != 0).then_some(Scheduling::new(entry, periodicity))
    };
    Ok(Sib1 {
        cell,
        si_window_ms: host.si_window_ms.try_into().or(Err(RANGE))?,
        sib10: listed(PWSRX_MASK_SIB10, host.sib10_entry, host.sib10_periodicity),
        sib11: listed(PWSRX_MASK_SIB11, host.sib11_entry, host.sib11_periodicity),
        sib12: listed(PWSRX_MASK_SIB12, host.sib12_entry, host.sib12_periodicity),
    })
}

/// # Safety
/// As for [`shared_size`], and as for [`octets`] for the pointer in it.
pub(super) unsafe fn sib10<'a>(host: *const pwsrx_sib10) -> Result<Sib10<'a>, Code> {
    // SAFETY: the caller's promise.
    unsafe {
        let host = read(host)?;
        let security = octets(host.security, host.security_len)?;
        // A bad area must not cost an earthquake warning.
        let area = octets(host.area, host.area_len);
        Ok(Sib10 {
            security,
            area_lost: area.is_err(),
            area: area.unwrap_or_default(),
            ..Sib10::new(host.message_id, host.serial, host.warning_type)
        })
    }
}

/// # Safety
/// As for [`shared_size`], and as for [`octets`] for the pointers in it.
pub(super) unsafe fn segment<'a>(
    kind: Kind,
    host: *const pwsrx_segment,
) -> Result<Segment<'a>, Code> {
    // SAFETY: the caller's promise.
    unsafe {
        let host = read(host)?;
        let etws_area = octets(host.etws_area, host.etws_area_len);
        Ok(Segment {
            message_id: host.message_id,
            serial: host.serial,
            number: host.number,
            last: host.last != 0,
            data: octets(host.data, host.data_len)?,
            dcs: (host.has_dcs != 0 || host.dcs != 0).then_some(host.dcs),
            area: octets(host.area, host.area_len)?,
            area_lost: kind == Kind::EtwsSecondary && etws_area.is_err(),
            etws_area: etws_area.unwrap_or_default(),
        })
    }
}
