//! The functions of the C interface.
//!
//! Every `unsafe` block here rests on the rules for pointers at the top of the header: each is
//! NULL, or valid for the call.
#![allow(clippy::undocumented_unsafe_blocks)]

use libc::{c_char, c_int};

use super::codes::*;
use super::convert::{self, saturated};
use super::failure::{Failure, boundary};
use super::handle::pwsrx_receiver;
use super::memory::{self, non_null};
use super::types::*;
use super::{explain, last_error, tables};
use crate::{Error, Kind, Point, Receiver};

unsafe fn pdu_input(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    pdu: *const u8,
    len: usize,
    input: impl FnOnce(&mut Receiver, u64, &[u8]) -> Result<(), Error>,
) -> c_int {
    boundary(|| unsafe {
        non_null(pdu, "pdu")?;
        let pdu = memory::array(pdu, len, ("pdu", "len"))?;
        pwsrx_receiver::input(rx, now_ms, |r, now| input(r, now, pdu))
            .map_err(|failure| explain::pdu(failure, len))
    })
}

/// Makes a receiver that knows no cell and no warning, and writes its handle to `rx`.
///
/// Start `config` from `pwsrx_recommended_config`. One whose `size` does not cover `on_warning` is
/// refused with PWSRX_ERR_STRUCT_SIZE. A NULL `config` means the defaults, with no callbacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_new(
    config: *const pwsrx_config,
    rx: *mut *mut pwsrx_receiver,
) -> c_int {
    boundary(|| unsafe {
        let host =
            if config.is_null() { std::mem::zeroed() } else { memory::read(config, "config")? };
        let config = convert::config(&host)?;
        non_null(rx, "rx")?.write(pwsrx_receiver::create(host, config));
        Ok(())
    })
}

/// Frees a receiver, unless `rx` is NULL. No other thread may be in a call on it.
///
/// Inside a callback it is safe: the callback's arguments stay valid, no further callback runs,
/// and calls return PWSRX_ERR_FREED until the callback returns and the memory is released.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_free(rx: *mut pwsrx_receiver) {
    boundary(|| {
        unsafe { pwsrx_receiver::free(rx) };
        Ok(())
    });
}

/// Reports that the UE entered a cell in idle, or finished a handover or re-establishment. `cell`
/// may be NULL or incomplete: SIB1 fills in what is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_cell_change(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    cell: *const pwsrx_cell,
) -> c_int {
    boundary(|| unsafe {
        let cell = convert::cell(cell)?;
        pwsrx_receiver::input(rx, now_ms, |r, now| r.on_cell_change(now, cell))
    })
}

/// Takes an LTE BCCH-DL-SCH-Message, which is any PDU received with SI-RNTI. It may have padding.
/// One whose octets are all 0 is a dormant SI message, which holds nothing and is no error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_lte_bcch(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    pdu: *const u8,
    len: usize,
) -> c_int {
    unsafe { pdu_input(rx, now_ms, pdu, len, Receiver::on_lte_bcch) }
}

/// Takes an LTE paging message (PCCH-Message), whichever UE it is for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_lte_pcch(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    pdu: *const u8,
    len: usize,
) -> c_int {
    unsafe { pdu_input(rx, now_ms, pdu, len, Receiver::on_lte_pcch) }
}

/// Takes an NR BCCH-DL-SCH-Message, which is any PDU received with SI-RNTI.
/// One whose octets are all 0 is a dormant SI message, which holds nothing and is no error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_nr_bcch(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    pdu: *const u8,
    len: usize,
) -> c_int {
    unsafe { pdu_input(rx, now_ms, pdu, len, Receiver::on_nr_bcch) }
}

/// Takes the bare SystemInformation in an NR dedicatedSystemInformationDelivery.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_nr_dedicated_si(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    pdu: *const u8,
    len: usize,
) -> c_int {
    unsafe { pdu_input(rx, now_ms, pdu, len, Receiver::on_nr_dedicated_si) }
}

/// Takes the eight bits of an NR Short Message, bit 1 the most significant (TS 38.331 6.5).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_nr_short_message(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    short_message: u32,
) -> c_int {
    boundary(|| unsafe {
        let bits = u8::try_from(short_message)
            .map_err(|_| Failure::range("short_message", short_message, "fit in 8 bits"))?;
        pwsrx_receiver::input(rx, now_ms, |r, now| r.on_nr_short_message(now, bits))
    })
}

/// Takes the ETWS and CMAS flags of a paging message that the host decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_paging(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    etws: c_int,
    cmas: c_int,
) -> c_int {
    boundary(|| unsafe {
        pwsrx_receiver::input(rx, now_ms, |r, now| r.on_paging(now, etws != 0, cmas != 0))
    })
}

/// Takes a SIB1 that the host decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_sib1(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    sib1: *const pwsrx_sib1,
) -> c_int {
    boundary(|| unsafe {
        let host = memory::read(sib1, "sib1")?;
        let sib1 = convert::sib1(&host)?;
        pwsrx_receiver::input(rx, now_ms, |r, now| r.on_sib1(now, &sib1))
            .map_err(|failure| explain::si_window(failure, host.si_window_ms))
    })
}

/// Takes a SIB10 or NR SIB6 that the host decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_sib10(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    sib10: *const pwsrx_sib10,
) -> c_int {
    boundary(|| unsafe {
        let sib10 = convert::sib10(&memory::read(sib10, "sib10")?)?;
        pwsrx_receiver::input(rx, now_ms, |r, now| r.on_sib10(now, &sib10)).map_err(|failure| {
            explain::security(failure, "pwsrx_sib10.security_len", sib10.security.len())
        })
    })
}

/// Takes a SIB11 or NR SIB7 that the host decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_sib11(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    segment: *const pwsrx_segment,
) -> c_int {
    boundary(|| unsafe {
        let segment = convert::segment(Kind::EtwsSecondary, &memory::read(segment, "segment")?)?;
        pwsrx_receiver::input(rx, now_ms, |r, now| r.on_sib11(now, &segment))
            .map_err(|failure| explain::segment(failure, segment.number))
    })
}

/// Takes a SIB12 or NR SIB8 that the host decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_sib12(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    segment: *const pwsrx_segment,
) -> c_int {
    boundary(|| unsafe {
        let segment = convert::segment(Kind::Cmas, &memory::read(segment, "segment")?)?;
        pwsrx_receiver::input(rx, now_ms, |r, now| r.on_sib12(now, &segment))
            .map_err(|failure| explain::segment(failure, segment.number))
    })
}

/// Reports that the UE is within `accuracy_m` metres of this place, in degrees north and east on
/// WGS 84. It is ignored without PWSRX_OPTION_GEOFENCE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_on_position(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    lat: f64,
    lon: f64,
    accuracy_m: f64,
) -> c_int {
    boundary(|| unsafe {
        let point = Point { lat, lon };
        pwsrx_receiver::input(rx, now_ms, |r, now| r.on_position(now, point, accuracy_m))
            .map_err(|failure| explain::position(failure, point, accuracy_m))
    })
}

/// Runs due timers. Call it at any rate, or only at `pwsrx_next_deadline`. With nothing due it
/// takes no lock.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_tick(rx: *mut pwsrx_receiver, now_ms: u64) -> c_int {
    boundary(|| unsafe {
        if non_null(rx, "rx")?.as_ref().idle_tick(now_ms) {
            return Ok(());
        }
        pwsrx_receiver::input(rx, now_ms, Receiver::tick)
    })
}

/// Writes when the next timer is due, those of `recheck_ms` included, or UINT64_MAX if none runs.
/// Any input may change it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_next_deadline(
    rx: *const pwsrx_receiver,
    deadline_ms: *mut u64,
) -> c_int {
    boundary(|| unsafe {
        let deadline = pwsrx_receiver::query(rx, 0, |state, _| Ok(state.receiver.next_deadline()))?;
        non_null(deadline_ms, "deadline_ms")?.write(deadline.unwrap_or(u64::MAX));
        Ok(())
    })
}

/// Finds the first LTE SI window that holds something wanted (TS 36.331 5.2.3), seen from
/// `subframe` (0 to 9) of radio frame `sfn` (0 to 1023).
///
/// Search this subframe if the result is PWSRX_OK and `starts_in_ms` is 0 or less. The window may
/// be SIB1's subframe, or one that is open already. The result is PWSRX_ERR_NO_WINDOW if nothing is
/// wanted, if SIB1 gave no timing, or if the cell is an NR cell. Any input may change the answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_next_si_window(
    rx: *const pwsrx_receiver,
    now_ms: u64,
    sfn: u32,
    subframe: u32,
    window: *mut pwsrx_si_window,
) -> c_int {
    boundary(|| unsafe {
        memory::shared_size(window, "window")?;
        let next = pwsrx_receiver::query(rx, now_ms, |state, now| {
            let subframe = subframe.try_into().unwrap_or(u8::MAX);
            state.receiver.next_si_window(now, saturated(sfn), subframe)
        });
        let next = next.map_err(|failure| explain::frame(failure, sfn, subframe, 15))?;
        let next = next.ok_or(Failure::Code(PWSRX_ERR_NO_WINDOW))?;
        let filled = pwsrx_si_window {
            size: 0,
            sibs: tables::mask(tables::SIB_MASKS, |sib| next.sibs.contains(sib)),
            sfn: next.sfn.into(),
            subframe: next.subframe.into(),
            length_ms: next.length_ms.into(),
            starts_in_ms: next.starts_in_ms,
        };
        memory::write(window, "window", &filled)
    })
}

/// Finds the first NR SI window that holds a wanted warning SIB (TS 38.331 5.2.2.3.2), seen from
/// `slot` of radio frame `sfn` (0 to 1023). `scs_khz` is the subcarrier spacing of the initial
/// downlink BWP: 15, 30, 60, ... 960.
///
/// Search this slot if the result is PWSRX_OK and `starts_in_slots` is 0 or less. The result is
/// PWSRX_ERR_NO_WINDOW if no warning SIB is wanted, if SIB1 gave no timing, or if the cell is an
/// LTE cell. SIB1 itself has no window in NR: follow `on_acquire` for it. Any input may change the
/// answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_next_nr_si_window(
    rx: *const pwsrx_receiver,
    now_ms: u64,
    sfn: u32,
    slot: u32,
    scs_khz: u32,
    window: *mut pwsrx_nr_si_window,
) -> c_int {
    boundary(|| unsafe {
        memory::shared_size(window, "window")?;
        let next = pwsrx_receiver::query(rx, now_ms, |state, now| {
            let [sfn, slot, scs_khz] = [sfn, slot, scs_khz].map(saturated);
            state.receiver.next_nr_si_window(now, sfn, slot, scs_khz)
        });
        let next = next.map_err(|failure| explain::frame(failure, sfn, slot, scs_khz))?;
        let next = next.ok_or(Failure::Code(PWSRX_ERR_NO_WINDOW))?;
        let filled = pwsrx_nr_si_window {
            size: 0,
            sibs: tables::mask(tables::SIB_MASKS, |sib| next.sibs.contains(sib)),
            sfn: next.sfn.into(),
            slot: next.slot.into(),
            length_slots: next.length_slots.into(),
            starts_in_slots: next.starts_in_slots,
        };
        memory::write(window, "window", &filled)
    })
}

/// Writes the history to `buffer`, and its length to `len`. `wall_ms` is the time since 1970.
///
/// Call it once a warning has been shown, as at the end of `on_warning`. Warnings whose callback
/// has yet to start are left out. On PWSRX_ERR_NO_ROOM, `len` is the capacity needed; to ask only
/// that, pass NULL and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_save(
    rx: *const pwsrx_receiver,
    now_ms: u64,
    wall_ms: u64,
    buffer: *mut u8,
    capacity: usize,
    len: *mut usize,
) -> c_int {
    boundary(|| unsafe {
        memory::fill(buffer, capacity, len, || {
            pwsrx_receiver::query(rx, now_ms, |state, now| state.receiver.save(now, wall_ms))
        })
    })
}

/// Adds saved history to the receiver's own. Each warning in it has aged by the wall-clock time
/// since the save. Octets after the saved data are ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_restore(
    rx: *mut pwsrx_receiver,
    now_ms: u64,
    wall_ms: u64,
    saved: *const u8,
    len: usize,
) -> c_int {
    boundary(|| unsafe {
        non_null(saved, "saved")?;
        let saved = memory::array(saved, len, ("saved", "len"))?;
        pwsrx_receiver::input(rx, now_ms, |r, now| r.restore(now, wall_ms, saved))
            .map_err(|failure| explain::saved(failure, wall_ms, len))
    })
}

/// Sets `inside` to 1 if the place is inside a warning's raw `area` or within `margin_m` metres of
/// it, and to 0 if not. An area without shapes restricts nothing, so every place is inside it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_area_contains(
    area: *const u8,
    area_len: usize,
    lat: f64,
    lon: f64,
    margin_m: f64,
    inside: *mut c_int,
) -> c_int {
    boundary(|| unsafe {
        let inside = non_null(inside, "inside")?;
        let area = memory::array(area, area_len, ("area", "area_len"))?;
        let point = Point { lat, lon };
        let contains = crate::area_contains(area, point, margin_m)
            .map_err(|error| explain::position(error.into(), point, margin_m))?;
        inside.write(contains.into());
        Ok(())
    })
}

/// Reads the counters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_get_stats(
    rx: *const pwsrx_receiver,
    stats: *mut pwsrx_stats,
) -> c_int {
    boundary(|| unsafe {
        let (counts, panics) =
            pwsrx_receiver::query(rx, 0, |state, _| Ok((state.receiver.stats(), state.panics)))?;
        let filled = pwsrx_stats {
            size: 0,
            panics,
            pdus: counts.pdus,
            bad_pdus: counts.bad_pdus,
            sib1: counts.sib1,
            sib10: counts.sib10,
            sib11: counts.sib11,
            sib12: counts.sib12,
            paging_flags: counts.paging_flags,
            cell_changes: counts.cell_changes,
            warnings: counts.warnings,
            duplicates: counts.duplicates,
            other_discards: counts.other_discards,
            busy: counts.busy,
        };
        memory::write(stats, "stats", &filled)
    })
}

/// Says what the last failed call on this thread objected to, naming the field and the value, such
/// as "pwsrx_segment.number is 64, but must be 0 to 63". It is never NULL, and is "" until a call
/// fails.
///
/// A call that succeeds leaves it alone. The string belongs to the thread, whose next failure
/// overwrites it. It is for people: later releases may word it otherwise, so act on the result
/// code.
#[unsafe(no_mangle)]
pub extern "C" fn pwsrx_last_error() -> *const c_char {
    last_error::get()
}

/// Puts a result code in words. The string is static and never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn pwsrx_strerror(code: c_int) -> *const c_char {
    tables::describe(code).as_ptr()
}

/// Gives the fixed name of a PWSRX_CATEGORY_*, such as "earthquake-and-tsunami", or else "unknown".
/// The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn pwsrx_category_name(category: u32) -> *const c_char {
    tables::value(tables::CATEGORIES, category).map_or(c"unknown", |c| c.c_name()).as_ptr()
}

/// Gives the fixed name of a PWSRX_DISCARD_*, such as "cell-change", or else "unknown". The string
/// is static.
#[unsafe(no_mangle)]
pub extern "C" fn pwsrx_discard_name(reason: u32) -> *const c_char {
    tables::value(tables::DISCARD_REASONS, reason).map_or(c"unknown", |r| r.c_name()).as_ptr()
}

/// Gives the library's release, such as "1.0.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn pwsrx_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
