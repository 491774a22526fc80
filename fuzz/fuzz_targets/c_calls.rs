//! Sequences of C calls. Each callback makes the next call of the sequence itself.

#![no_main]
#![allow(dead_code, non_camel_case_types)]

#[path = "../../src/ffi/codes.rs"]
mod codes;
#[path = "../../src/ffi/types.rs"]
mod types;

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::zeroed;

use arbitrary::Arbitrary;
use codes::*;
use pwsrx as _;
use types::*;

type Rx = *mut c_void;

unsafe extern "C" {
    fn pwsrx_new(config: *const pwsrx_config, rx: *mut Rx) -> c_int;
    fn pwsrx_free(rx: Rx);
    fn pwsrx_on_cell_change(rx: Rx, now: u64, cell: *const pwsrx_cell) -> c_int;
    fn pwsrx_on_lte_bcch(rx: Rx, now: u64, pdu: *const u8, len: usize) -> c_int;
    fn pwsrx_on_nr_bcch(rx: Rx, now: u64, pdu: *const u8, len: usize) -> c_int;
    fn pwsrx_on_paging(rx: Rx, now: u64, etws: c_int, cmas: c_int) -> c_int;
    fn pwsrx_on_sib1(rx: Rx, now: u64, sib1: *const pwsrx_sib1) -> c_int;
    fn pwsrx_on_sib10(rx: Rx, now: u64, sib10: *const pwsrx_sib10) -> c_int;
    fn pwsrx_on_sib11(rx: Rx, now: u64, segment: *const pwsrx_segment) -> c_int;
    fn pwsrx_on_sib12(rx: Rx, now: u64, segment: *const pwsrx_segment) -> c_int;
    fn pwsrx_on_position(rx: Rx, now: u64, lat: f64, lon: f64, accuracy: f64) -> c_int;
    fn pwsrx_tick(rx: Rx, now: u64) -> c_int;
    fn pwsrx_next_deadline(rx: Rx, deadline: *mut u64) -> c_int;
    fn pwsrx_next_si_window(rx: Rx, now: u64, sfn: u32, sf: u32, w: *mut pwsrx_si_window) -> c_int;
    fn pwsrx_next_nr_si_window(
        rx: Rx,
        now: u64,
        sfn: u32,
        slot: u32,
        khz: u32,
        w: *mut pwsrx_nr_si_window,
    ) -> c_int;
    fn pwsrx_save(rx: Rx, now: u64, wall: u64, to: *mut u8, room: usize, len: *mut usize) -> c_int;
    fn pwsrx_restore(rx: Rx, now: u64, wall: u64, saved: *const u8, len: usize) -> c_int;
    fn pwsrx_warning_describe(
        warning: *const pwsrx_warning,
        to: *mut c_char,
        room: usize,
        len: *mut usize,
    ) -> c_int;
    fn pwsrx_last_error() -> *const c_char;
}

/// Small numbers, so that calls meet each other's messages and cells.
#[derive(Arbitrary, Debug)]
enum Call<'a> {
    Wait {
        ms: u8,
        shift: u8,
    },
    WrongTick(u64),
    CellChange(u8),
    Sib1 {
        cell: u8,
        scheduled: u8,
        window: u8,
        entry: u8,
        period: u8,
    },
    Paging(bool, bool),
    Sib10(u8),
    Segment {
        cmas: bool,
        serial: u8,
        number: u8,
        last: bool,
        dcs: u8,
        data: &'a [u8],
        area: &'a [u8],
    },
    Fenced {
        serial: u8,
        place: u8,
        wait: u8,
    },
    Trigger {
        shared: bool,
        serials: [u8; 2],
    },
    Position {
        lat: i8,
        accuracy: f64,
    },
    Pdu {
        nr: bool,
        pdu: &'a [u8],
    },
    Window(u16, u8),
    NrWindow(u16, u16, u8),
    RunToDeadline,
    Save,
    Restore(u32),
    Free,
}

struct Host<'a> {
    rx: Cell<Rx>,
    now: Cell<u64>,
    saved: RefCell<Vec<u8>>,
    calls: RefCell<std::slice::Iter<'a, Call<'a>>>,
    in_callback: Cell<bool>,
}

fn size<T>() -> u32 {
    size_of::<T>() as u32
}

fn cell(bits: u8) -> pwsrx_cell {
    let plmn =
        [b"\0\0\0\0\0\0\0\0", b"001-01\0\0", b"440-10\0\0", b"310-260\0"][usize::from(bits & 3)];
    let [tac, cell_id, rat] = [2, 4, 6].map(|shift| u32::from(bits >> shift & 3));
    let plmn = plmn.map(|octet| octet as _);
    pwsrx_cell {
        size: size::<pwsrx_cell>(),
        plmn,
        tac,
        cell_id: cell_id.into(),
        rat,
        nid: u64::from(bits % 5 / 3),
        ..Default::default()
    }
}

fn serial(bits: u8) -> u16 {
    u16::from(bits) << 8
}

fn whole(message_id: u16, bits: u8, data: &[u8], area: &[u8]) -> pwsrx_segment {
    pwsrx_segment {
        size: size::<pwsrx_segment>(),
        message_id,
        serial: serial(bits),
        last: 1,
        data: data.as_ptr(),
        data_len: data.len(),
        area: area.as_ptr(),
        area_len: area.len(),
        etws_area: area.as_ptr(),
        etws_area_len: area.len(),
        ..unsafe { zeroed() }
    }
}

impl Host<'_> {
    /// Makes the next call. False once there is none, or the handle is freed.
    fn step(&self) -> bool {
        let next = self.calls.borrow_mut().next();
        let Some(call) = next.filter(|_| !self.rx.get().is_null()) else { return false };
        let code = unsafe { self.make(call) };
        assert!(code != PWSRX_ERR_PANIC && (code != PWSRX_ERR_BUSY || self.in_callback.get()));
        if code != PWSRX_OK {
            let words = unsafe { CStr::from_ptr(pwsrx_last_error()) }.to_str().unwrap();
            assert!(
                !words.is_empty() && (code != PWSRX_ERR_RANGE || words.contains(", but must "))
            );
        }
        true
    }

    unsafe fn make(&self, call: &Call<'_>) -> c_int {
        let (rx, now) = (self.rx.get(), self.now.get());
        unsafe {
            match *call {
                Call::Wait { ms, shift } => {
                    self.now.set(now.wrapping_add(u64::from(ms).wrapping_shl(shift.into())));
                    pwsrx_tick(rx, self.now.get())
                }
                Call::WrongTick(time) => pwsrx_tick(rx, time),
                Call::CellChange(bits) => pwsrx_on_cell_change(rx, now, &cell(bits)),
                Call::Sib1 { cell: bits, scheduled, window, entry, period } => {
                    let sib1 = pwsrx_sib1 {
                        size: size::<pwsrx_sib1>(),
                        scheduled: u32::from(scheduled) << 10,
                        cell: &cell(bits),
                        si_window_ms: window.into(),
                        sib11_entry: entry.into(),
                        sib11_periodicity: u16::from(period) * 8,
                        ..zeroed()
                    };
                    pwsrx_on_sib1(rx, now, &sib1)
                }
                Call::Paging(etws, cmas) => pwsrx_on_paging(rx, now, etws.into(), cmas.into()),
                Call::Sib10(bits) => {
                    let sib10 = pwsrx_sib10 {
                        size: size::<pwsrx_sib10>(),
                        serial: serial(bits),
                        ..zeroed()
                    };
                    pwsrx_on_sib10(rx, now, &sib10)
                }
                Call::Segment { cmas, serial, number, last, dcs, data, area } => {
                    let segment = pwsrx_segment {
                        number,
                        last: last.into(),
                        dcs,
                        ..whole(4370, serial, data, area)
                    };
                    (if cmas { pwsrx_on_sib12 } else { pwsrx_on_sib11 })(rx, now, &segment)
                }
                Call::Fenced { serial, place, wait } => {
                    let area = [0x10, 0x0C, wait, 0x30, 0x28, place, 0, 2, 0, 0, 0, 0x40, 0];
                    pwsrx_on_sib12(rx, now, &whole(4370, serial, &[], &area))
                }
                Call::Trigger { shared, serials: [a, b] } => {
                    let data = [
                        1,
                        if shared { 0x21 } else { 0x11 },
                        0x40,
                        0x11,
                        0x12,
                        a,
                        0,
                        0x11,
                        0x12,
                        b,
                        0,
                    ];
                    pwsrx_on_sib12(rx, now, &whole(4400, 0, &data, &[]))
                }
                Call::Position { lat, accuracy } => {
                    pwsrx_on_position(rx, now, lat.into(), 0.0, accuracy)
                }
                Call::Pdu { nr, pdu } => (if nr { pwsrx_on_nr_bcch } else { pwsrx_on_lte_bcch })(
                    rx,
                    now,
                    pdu.as_ptr(),
                    pdu.len(),
                ),
                Call::Window(sfn, subframe) => {
                    let mut window =
                        pwsrx_si_window { size: size::<pwsrx_si_window>(), ..zeroed() };
                    pwsrx_next_si_window(rx, now, sfn.into(), subframe.into(), &mut window)
                }
                Call::NrWindow(sfn, slot, mu) => {
                    let mut window =
                        pwsrx_nr_si_window { size: size::<pwsrx_nr_si_window>(), ..zeroed() };
                    let scs_khz = 15 << (mu % 8);
                    pwsrx_next_nr_si_window(rx, now, sfn.into(), slot.into(), scs_khz, &mut window)
                }
                Call::RunToDeadline => {
                    let mut deadline = 0;
                    assert_eq!(pwsrx_next_deadline(rx, &mut deadline), PWSRX_OK);
                    pwsrx_tick(rx, deadline)
                }
                Call::Save => {
                    let (mut saved, mut len) = (vec![0; PWSRX_SAVE_MAX as usize], 0);
                    let code = pwsrx_save(rx, now, 0, saved.as_mut_ptr(), saved.len(), &mut len);
                    self.saved.replace(saved[..len].to_vec());
                    code
                }
                Call::Restore(wall) => {
                    let saved = self.saved.borrow().clone();
                    let code = pwsrx_restore(rx, now, wall.into(), saved.as_ptr(), saved.len());
                    assert_ne!(code, PWSRX_ERR_SAVED_DAMAGED);
                    code
                }
                Call::Free => {
                    pwsrx_free(self.rx.replace(std::ptr::null_mut()));
                    PWSRX_OK
                }
            }
        }
    }
}

unsafe extern "C" fn call_back_in<T>(user: *mut c_void, _: T) {
    let host = unsafe { &*user.cast::<Host<'_>>() };
    assert!(!host.rx.get().is_null() && !host.in_callback.replace(true));
    host.step();
    host.in_callback.set(false);
}

unsafe extern "C" fn on_warning(user: *mut c_void, warning: *const pwsrx_warning) {
    unsafe {
        call_back_in(user, ());
        let text = std::slice::from_raw_parts((*warning).text.cast(), (*warning).text_len + 1);
        assert!(std::str::from_utf8(text).unwrap().ends_with('\0'));

        let (mut words, mut len) = (vec![0u8; PWSRX_WARNING_DESCRIPTION_MAX as usize], 0);
        let code =
            pwsrx_warning_describe(warning, words.as_mut_ptr().cast(), words.len(), &mut len);
        assert_eq!(code, PWSRX_OK);
        let words = std::str::from_utf8(&words[..len]).unwrap();
        assert!(!words.replace("\n  ", "").contains(char::is_control));
    }
}

libfuzzer_sys::fuzz_target!(|input: (u8, u8, u16, i16, Vec<Call<'_>>)| {
    let (profile, options, recheck_ms, rest_after_ms, calls) = input;
    let (rx, now, saved, in_callback) =
        (Cell::new(std::ptr::null_mut()), Cell::new(0), RefCell::default(), Cell::new(false));
    let host = Host { rx, now, saved, calls: RefCell::new(calls.iter()), in_callback };
    let config = pwsrx_config {
        size: size::<pwsrx_config>(),
        profile: (profile % 5).into(),
        options: (options % 32).into(),
        recheck_ms: recheck_ms.into(),
        // Short times, and times near UINT32_MAX, which is never.
        rest_after_ms: rest_after_ms as u32,
        user: std::ptr::from_ref(&host).cast_mut().cast(),
        on_warning: Some(on_warning),
        on_discard: Some(call_back_in),
        on_position_request: Some(call_back_in),
        ..unsafe { zeroed() }
    };
    unsafe { pwsrx_new(&config, host.rx.as_ptr()) };
    while host.step() {}
    unsafe { pwsrx_free(host.rx.get()) };
});
