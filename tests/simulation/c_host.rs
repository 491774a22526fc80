//! Gives a UE's inputs to the C interface, as a host whose one callback blocks for a long time while
//! the inputs go on.

#![allow(unsafe_code, non_camel_case_types, clippy::undocumented_unsafe_blocks)]

#[allow(dead_code)]
#[path = "../../src/ffi/codes.rs"]
mod codes;
#[allow(dead_code)]
#[path = "../../src/ffi/types.rs"]
mod types;

use std::cell::{Cell as Shared, RefCell};
use std::ffi::{CStr, c_int, c_void};
use std::mem::zeroed;

use codes::*;
use pwsrx::sender::Channel;
use pwsrx::{Capability, Cell, Config, Profile, Rat, Sib1};
use types::*;

use crate::oracle::Verdict;
use crate::ue::{Input, Record, Ue};

type Rx = *mut c_void;

unsafe extern "C" {
    fn pwsrx_new(config: *const pwsrx_config, rx: *mut Rx) -> c_int;
    fn pwsrx_free(rx: Rx);
    fn pwsrx_tick(rx: Rx, now: u64) -> c_int;
    fn pwsrx_on_cell_change(rx: Rx, now: u64, cell: *const pwsrx_cell) -> c_int;
    fn pwsrx_on_sib1(rx: Rx, now: u64, sib1: *const pwsrx_sib1) -> c_int;
    fn pwsrx_on_lte_bcch(rx: Rx, now: u64, pdu: *const u8, len: usize) -> c_int;
    fn pwsrx_on_lte_pcch(rx: Rx, now: u64, pdu: *const u8, len: usize) -> c_int;
    fn pwsrx_on_nr_bcch(rx: Rx, now: u64, pdu: *const u8, len: usize) -> c_int;
    fn pwsrx_on_nr_short_message(rx: Rx, now: u64, short_message: u32) -> c_int;
    fn pwsrx_on_position(rx: Rx, now: u64, lat: f64, lon: f64, accuracy_m: f64) -> c_int;
    fn pwsrx_restore(rx: Rx, now: u64, wall: u64, saved: *const u8, len: usize) -> c_int;
}

/// A callback returns once this many more warnings wait for it, which the queue has room for.
const WAITING: usize = 4;

struct Host<'a> {
    rx: Shared<Rx>,
    /// The inputs that have yet to be given.
    log: Shared<&'a [Record]>,
    /// How many warnings the inputs so far should have caused.
    caused: Shared<usize>,
    shown: RefCell<Vec<(u16, String)>>,
    error: Shared<c_int>,
}

pub fn replay(ue: &Ue) -> Verdict {
    let (caused, shown, error) = Default::default();
    let host = Host {
        rx: Shared::new(std::ptr::null_mut()),
        log: Shared::new(&ue.log),
        caused,
        shown,
        error,
    };
    let config = pwsrx_config {
        user: std::ptr::from_ref(&host).cast_mut().cast(),
        on_warning: Some(on_warning),
        ..c_config(&ue.config)
    };
    assert_eq!(unsafe { pwsrx_new(&config, host.rx.as_ptr()) }, PWSRX_OK);
    while host.give_next() {}
    unsafe { pwsrx_free(host.rx.get()) };

    let expected = ue.log.iter().flat_map(|record| &record.warnings);
    let expected = expected.map(|w| (w.serial.0, w.text.clone().unwrap_or_default()));
    match host.error.get() {
        PWSRX_OK if expected.eq(host.shown.take()) => Ok(()),
        PWSRX_OK => Err("the C interface gave other warnings".into()),
        code => Err(format!("an input failed with {code}")),
    }
}

unsafe extern "C" fn on_warning(user: *mut c_void, warning: *const pwsrx_warning) {
    let (host, warning) = unsafe { (&*user.cast::<Host<'_>>(), &*warning) };
    let text = unsafe { CStr::from_ptr(warning.text) }.to_string_lossy().into();
    host.shown.borrow_mut().push((warning.serial, text));
    while host.caused.get() < host.shown.borrow().len() + WAITING && host.give_next() {}
}

impl Host<'_> {
    fn give_next(&self) -> bool {
        let Some((record, rest)) = self.log.get().split_first() else { return false };
        self.log.set(rest);
        self.caused.set(self.caused.get() + record.warnings.len());
        let (rx, now) = (self.rx.get(), record.timestamp);
        let code = unsafe {
            match &record.input {
                Input::Tick => pwsrx_tick(rx, now),
                Input::Cell(cell) => pwsrx_on_cell_change(rx, now, &c_cell(cell)),
                Input::Sib1(sib1) => pwsrx_on_sib1(rx, now, &c_sib1(sib1, &c_cell(&sib1.cell))),
                Input::Pdu(rat, channel, pdu) => match (rat, channel) {
                    (Rat::Lte, Channel::Bcch) => {
                        pwsrx_on_lte_bcch(rx, now, pdu.as_ptr(), pdu.len())
                    }
                    (_, Channel::Bcch) => pwsrx_on_nr_bcch(rx, now, pdu.as_ptr(), pdu.len()),
                    (_, Channel::Pcch) => pwsrx_on_lte_pcch(rx, now, pdu.as_ptr(), pdu.len()),
                    _ => pwsrx_on_nr_short_message(rx, now, pdu[0].into()),
                },
                Input::Position(at) => pwsrx_on_position(rx, now, at.lat, at.lon, 20.0),
                Input::Restore { wall_ms, saved } => {
                    pwsrx_restore(rx, now, *wall_ms, saved.as_ptr(), saved.len())
                }
            }
        };
        self.error.set(self.error.get().min(code));
        true
    }
}

fn c_config(config: &Config) -> pwsrx_config {
    let options = [
        (config.capability == Capability::EtwsOnly, PWSRX_OPTION_ETWS_ONLY),
        (config.capability == Capability::CmasOnly, PWSRX_OPTION_CMAS_ONLY),
        (config.ignore_scope, PWSRX_OPTION_IGNORE_SCOPE),
        (config.compare_content, PWSRX_OPTION_COMPARE_CONTENT),
        (config.geofence, PWSRX_OPTION_GEOFENCE),
    ];
    pwsrx_config {
        size: size_of::<pwsrx_config>() as u32,
        profile: match config.profile {
            Profile::Standard => PWSRX_PROFILE_STANDARD,
            Profile::Passthrough => PWSRX_PROFILE_PASSTHROUGH,
            Profile::LastOne => PWSRX_PROFILE_LAST_ONE,
            Profile::LastTwo => PWSRX_PROFILE_LAST_TWO,
            _ => PWSRX_PROFILE_LAST_TWO_REFRESH,
        },
        options: options.iter().filter(|option| option.0).map(|option| option.1).sum(),
        duplicate_window_ms: config.duplicate_window_ms.unwrap_or(0),
        position_max_age_ms: config.position_max_age_ms,
        position_wait_ms: config.position_wait_ms,
        recheck_ms: config.recheck_ms,
        rest_after_ms: config.rest_after_ms,
        ..unsafe { zeroed() }
    }
}

fn c_cell(cell: &Cell) -> pwsrx_cell {
    let plmn = cell.plmn.map(|plmn| plmn.to_string()).unwrap_or_default();
    pwsrx_cell {
        size: size_of::<pwsrx_cell>() as u32,
        plmn: std::array::from_fn(|index| plmn.as_bytes().get(index).map_or(0, |&byte| byte as _)),
        tac: cell.tac.unwrap_or(0),
        cell_id: cell.cell_id.unwrap_or(0),
        nid: cell.nid.unwrap_or(0),
        rat: cell.rat.map_or(PWSRX_RAT_UNKNOWN, |rat| {
            if rat == Rat::Nr { PWSRX_RAT_NR } else { PWSRX_RAT_LTE }
        }),
        ..pwsrx_cell::default()
    }
}

fn c_sib1(sib1: &Sib1, cell: &pwsrx_cell) -> pwsrx_sib1 {
    let [sib10, sib11, sib12] = [sib1.sib10, sib1.sib11, sib1.sib12].map(Option::unwrap_or_default);
    pwsrx_sib1 {
        size: size_of::<pwsrx_sib1>() as u32,
        scheduled: 0,
        cell,
        si_window_ms: sib1.si_window_ms.into(),
        sib10_entry: sib10.entry,
        sib10_periodicity: sib10.periodicity,
        sib11_entry: sib11.entry,
        sib11_periodicity: sib11.periodicity,
        sib12_entry: sib12.entry,
        sib12_periodicity: sib12.periodicity,
    }
}
