//! What a C program cannot test: agreement with Rust, a panic, and every interleaving of threads.

#![allow(clippy::undocumented_unsafe_blocks)]

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};

use libc::c_void;

use super::codes::*;
use super::functions::*;
use super::handle::pwsrx_receiver;
use super::types::*;

/// A host that records each warning's serial number, and runs `inside` in its callback.
struct Host {
    rx: AtomicPtr<pwsrx_receiver>,
    serials: Mutex<Vec<u16>>,
    in_callback: AtomicBool,
    inside: fn(&Host, u16),
}

impl Host {
    /// Leaked, since threads and callbacks refer to it.
    fn new(inside: fn(&Host, u16)) -> &'static Self {
        unsafe extern "C" fn on_warning(user: *mut c_void, warning: *const pwsrx_warning) {
            let (host, serial) = unsafe { (&*user.cast::<Host>(), (*warning).serial) };
            assert!(!host.in_callback.swap(true, SeqCst), "two callbacks at once");
            host.serials.lock().unwrap().push(serial);
            (host.inside)(host, serial);
            host.in_callback.store(false, SeqCst);
        }
        let (rx, serials, in_callback) = Default::default();
        let host: &Self = Box::leak(Box::new(Self { rx, serials, in_callback, inside }));
        let config = pwsrx_config {
            size: size_of::<pwsrx_config>() as u32,
            user: std::ptr::from_ref(host).cast_mut().cast(),
            on_warning: Some(on_warning),
            ..unsafe { std::mem::zeroed() }
        };
        assert_eq!(unsafe { pwsrx_new(&config, host.rx.as_ptr()) }, PWSRX_OK);
        host
    }

    fn rx(&self) -> *mut pwsrx_receiver {
        self.rx.load(SeqCst)
    }

    fn sib10(&self, serial: u16) {
        let [high, low] = serial.to_be_bytes();
        let pdu = [0x00, 0x20, 0x11, 0x02, high, low, 0x05, 0x80];
        assert_eq!(unsafe { pwsrx_on_lte_bcch(self.rx(), 0, pdu.as_ptr(), pdu.len()) }, PWSRX_OK);
    }

    fn partial(&self, now_ms: u64) {
        let size = size_of::<pwsrx_segment>() as u32;
        let segment = pwsrx_segment { size, ..unsafe { std::mem::zeroed() } };
        assert_eq!(unsafe { pwsrx_on_sib12(self.rx(), now_ms, &segment) }, PWSRX_OK);
    }

    fn deadline(&self) -> u64 {
        let mut deadline = 0;
        assert_eq!(unsafe { pwsrx_next_deadline(self.rx(), &mut deadline) }, PWSRX_OK);
        deadline
    }

    fn finish(&self) -> Vec<u16> {
        unsafe { pwsrx_free(self.rx()) };
        self.serials.lock().unwrap().clone()
    }
}

/// The header's function is C, so this reads its assignments and makes the same ones.
#[test]
fn recommended_config_is_the_same_in_c_and_rust() {
    let header = include_str!("../../include/pwsrx.h");
    let (_, body) = header.split_once("pwsrx_recommended_config(void)").unwrap();
    let mut host: pwsrx_config = unsafe { std::mem::zeroed() };
    for line in body.lines().filter_map(|line| line.trim().strip_prefix("config.")) {
        match line.trim_end_matches(';').split_once(" = ").unwrap() {
            ("size", "sizeof config") => (),
            ("recheck_ms", value) => host.recheck_ms = value.parse().unwrap(),
            ("rest_after_ms", value) => host.rest_after_ms = value.parse().unwrap(),
            _ => panic!("this test does not know `{line}`"),
        }
    }
    // In C, discards are reported once `on_discard` is set.
    let recommended = crate::Config { report_discards: false, ..crate::Config::recommended() };
    assert_eq!(super::convert::config(&host).unwrap(), recommended);
}

#[cfg(not(pwsrx_loom))]
mod panics {
    use super::*;
    use crate::{Event, Faults, Receiver, Sib10};

    fn panic_in_an_input(host: &Host) {
        let result = unsafe {
            pwsrx_receiver::input(host.rx(), 0, |receiver, now| {
                receiver.on_sib10(now, &Sib10::new(4354, 7, 0))?;
                panic!("on purpose")
            })
        };
        assert_eq!(result.err().map(|failure| failure.code()), Some(PWSRX_ERR_PANIC));
    }

    #[test]
    fn panic_resets_what_could_hide_a_warning_and_keeps_what_was_queued() {
        let host = Host::new(|_, _| ());
        host.sib10(1);
        host.partial(0);
        panic_in_an_input(host);

        let mut stats = pwsrx_stats { size: 8, ..unsafe { std::mem::zeroed() } };
        let mut window = pwsrx_si_window { size: 24, ..unsafe { std::mem::zeroed() } };
        assert_eq!(unsafe { pwsrx_get_stats(host.rx(), &mut stats) }, PWSRX_OK);
        assert_eq!(unsafe { pwsrx_next_si_window(host.rx(), 0, 0, 0, &mut window) }, PWSRX_OK);
        assert_eq!((stats.panics, window.sibs, host.deadline()), (1, PWSRX_MASK_SIB1, u64::MAX));
        host.sib10(1);
        host.sib10(1);
        assert_eq!(host.finish(), [1, 7, 1]);
    }

    #[test]
    fn panic_in_a_call_from_a_callback_does_not_end_delivery() {
        let host = Host::new(|host, serial| {
            if serial == 1 {
                panic_in_an_input(host)
            }
        });
        host.sib10(1);
        assert_eq!(host.finish(), [1, 7]);
    }

    #[test]
    fn panic_in_a_query_changes_nothing() {
        let host = Host::new(|_, _| ());
        host.sib10(1);
        let result =
            unsafe { pwsrx_receiver::query::<()>(host.rx(), 0, |_, _| panic!("on purpose")) };
        assert_eq!(result.err().map(|failure| failure.code()), Some(PWSRX_ERR_PANIC));
        host.sib10(1);
        assert_eq!(host.finish(), [1]);
    }

    #[test]
    fn panic_in_decoding_leaves_a_flagged_raw_warning() {
        let mut receiver = Receiver::default();
        receiver.on_sib10(0, &Sib10::new(4354, 7, 0)).unwrap();
        let Some(Event::Warning(mut warning)) = receiver.poll_undecoded() else { panic!() };
        assert!(crate::ffi::handle::decode_or_flag(&mut warning, |_| panic!("on purpose")));
        assert!(warning.faults.contains(Faults::DAMAGED_TEXT));
    }
}

/// RUSTFLAGS="--cfg pwsrx_loom" cargo test --lib
#[cfg(pwsrx_loom)]
mod interleavings {
    use loom::thread;

    use super::*;

    /// Runs `first` and `second` at once. Every callback takes the lock, which lets loom switch
    /// threads inside it, and would deadlock if the lock were held.
    fn race(inside: fn(&Host, u16), first: fn(&Host), second: fn(&Host)) -> &'static Host {
        let host = Host::new(inside);
        let other = thread::spawn(move || second(host));
        first(host);
        other.join().unwrap();
        host
    }

    fn take_the_lock(host: &Host, _: u16) {
        host.deadline();
    }

    fn in_order(serials: &[u16], first: u16, second: u16) -> bool {
        serials.iter().filter(|&&serial| serial == first || serial == second).eq(&[first, second])
    }

    #[test]
    fn no_warning_is_stranded_repeated_or_reordered() {
        loom::model(|| {
            let first = |host: &Host| [1, 2].into_iter().for_each(|serial| host.sib10(serial));
            let second = |host: &Host| [3, 4].into_iter().for_each(|serial| host.sib10(serial));
            let serials = race(take_the_lock, first, second).finish();
            assert!(in_order(&serials, 1, 2) && in_order(&serials, 3, 4), "{serials:?}");
        });
    }

    #[test]
    fn one_warning_from_two_threads_is_delivered_once() {
        loom::model(|| {
            assert_eq!(race(take_the_lock, |h| h.sib10(1), |h| h.sib10(1)).finish(), [1])
        });
    }

    #[test]
    fn input_from_a_callback_is_delivered_after_it() {
        loom::model(|| {
            let call_back_in = |host: &Host, serial| host.sib10(serial | 0x10);
            let serials = race(call_back_in, |h| h.sib10(1), |h| h.sib10(2)).finish();
            assert!(in_order(&serials, 1, 0x11) && in_order(&serials, 2, 0x12), "{serials:?}");
        });
    }

    #[test]
    fn tick_without_the_lock_loses_neither_a_timer_nor_its_time() {
        const HOUR: u64 = 3_600_000;
        fn tick(host: &Host, now_ms: u64) {
            assert_eq!(unsafe { pwsrx_tick(host.rx(), now_ms) }, PWSRX_OK);
        }
        loom::model(|| {
            let host = race(take_the_lock, |host| tick(host, HOUR), |host| host.partial(0));
            let deadline = host.deadline();
            assert!([3 * HOUR, 4 * HOUR].contains(&deadline));
            tick(host, deadline);
            assert_eq!(host.deadline(), u64::MAX);
            host.finish();
        });
    }
}
