//! How much the receiver allocates.

#![allow(unsafe_code, clippy::undocumented_unsafe_blocks)]

#[path = "support/allocations.rs"]
mod allocations;
mod support;

use std::ffi::c_int;

use allocations::measure;
use pwsrx::{Cell, Config, Event, Plmn, Point, Profile, Receiver, Segment, Sib10};
use support::*;

const KIB: i64 = 1024;

/// `pwsrx_config`, as far as `on_discard`.
#[repr(C)]
struct CConfig {
    numbers: [u32; 6],
    user: usize,
    callbacks: [Option<extern "C" fn(usize, usize)>; 3],
}

unsafe extern "C" {
    fn pwsrx_new(config: *const CConfig, rx: *mut usize) -> c_int;
    fn pwsrx_free(rx: usize);
    fn pwsrx_tick(rx: usize, now_ms: u64) -> c_int;
    fn pwsrx_on_lte_bcch(rx: usize, now_ms: u64, pdu: *const u8, len: usize) -> c_int;
}

fn new_handle(profile: u32) -> usize {
    extern "C" fn ignore(_: usize, _: usize) {}
    let numbers = [size_of::<CConfig>() as u32, profile, 0, 0, 0, 0];
    let config = CConfig { numbers, user: 0, callbacks: [Some(ignore), None, Some(ignore)] };
    let mut rx = 0;
    assert_eq!(unsafe { pwsrx_new(&config, &mut rx) }, 0);
    rx
}

#[test]
fn ticks_and_repeated_pdus_allocate_nothing_once_warm() {
    for (capture, profile) in ["etws-and-cmas.pcap", "long-cmas.pcap"]
        .into_iter()
        .flat_map(|c| [0, 2, 3, 4].map(|p| (c, p)))
    {
        let (pdus, rx) = (captured_pdus(capture), new_handle(profile));
        let replay = |now| {
            for pdu in &pdus {
                assert_eq!(unsafe { pwsrx_on_lte_bcch(rx, now, pdu.as_ptr(), pdu.len()) }, 0);
                assert_eq!(unsafe { pwsrx_tick(rx, now + 1) }, 0);
            }
        };
        assert!(measure(|| replay(0)).allocations > 0);
        assert_eq!(measure(|| (2..10).for_each(replay)).allocations, 0);
        unsafe { pwsrx_free(rx) };
    }
}

#[test]
fn repetition_of_a_held_warning_allocates_nothing() {
    let mut config = Config::default();
    config.geofence = true;
    let mut rx = Receiver::new(config);
    rx.on_position(0, Point { lat: 0.0, lon: 0.0 }, 1.0).unwrap();
    let area = polygon(&[(50.0, 50.0), (51.0, 50.0), (50.0, 51.0)]);
    let mut segment = Segment::new(4371, 1, 0, true, b"text");
    segment.area = &area;
    let mut repeat = || {
        rx.on_sib12(0, &segment).unwrap();
        assert!(matches!(rx.poll_event(), Some(Event::Discard(_))));
    };
    repeat();
    assert_eq!(measure(repeat).allocations, 0);
}

#[test]
fn idle_handle_is_under_8_kib_before_and_after_a_broadcast() {
    for pdus in [vec![], captured_pdus("etws-and-cmas.pcap"), captured_pdus("long-cmas.pcap")] {
        let mut rx = 0;
        let used = measure(|| {
            rx = new_handle(0);
            pdus.iter().for_each(|pdu| {
                assert_eq!(unsafe { pwsrx_on_lte_bcch(rx, 0, pdu.as_ptr(), pdu.len()) }, 0)
            });
        });
        println!("idle handle after {} PDUs: {} octets", pdus.len(), used.kept);
        assert!((1..8 * KIB).contains(&used.kept));
        assert_eq!(measure(|| unsafe { pwsrx_free(rx) }).kept, -used.kept);
    }
}

fn drain(rx: &mut Receiver, message_id: u16) -> usize {
    std::iter::from_fn(|| rx.poll_event())
        .filter(|e| matches!(e, Event::Warning(w) if w.message_id == message_id))
        .count()
}

fn plmn_number(n: u32) -> Cell {
    Cell::new(Plmn::new((n % 1000) as u16, (n / 1000 % 1000) as u16, 3).unwrap(), 1, n.into())
}

/// An LTE SI message with segment 1, the last, of message 3: in 16 SIB12s, one for each serial
/// number, and in a SIB11 (TS 36.331 6.3.1).
fn last_segments() -> Vec<u8> {
    // After the identifier and the serial number: lastSegment, its number, and one octet of zero.
    let segment = |serial| [(3, 16), (serial, 16), (1, 1), (1, 6), (1, 8), (0, 8)];
    // SystemInformation with 17 SIBs.
    let mut fields = vec![(16, 9)];
    for serial in 0..16 {
        // SIB12 is the first extension of the choice, so it is wrapped in a length of 8 octets.
        fields.extend([(1, 1), (0, 7), (8, 8), (0, 3)]);
        fields.extend(segment(serial));
        fields.push((0, 6));
    }
    // SIB11, with no optional field.
    fields.extend([(9, 5), (0, 2)]);
    fields.extend(segment(0));
    bits(&fields)
}

/// An LTE SI message of 16,384 octets, nearly all of which are one segment of SIB11.
fn longest_pdu() -> Vec<u8> {
    let mut pdu = bits(&[(0, 9), (9, 5), (0, 41), (0x8000 | 16_370, 16)]);
    pdu.resize(16_384, 0);
    pdu
}

/// Every store at its limit, then one PDU that completes all partials with the queue nearly full.
#[test]
fn worst_case_is_under_512_kib() {
    // One has the pairs of many PLMNs, and the other keeps complete ETWS messages.
    for profile in [Profile::LastTwo, Profile::Standard] {
        let octets = worst_case(profile);
        println!("worst case under {profile:?}: {octets} octets");
        assert!(octets < 512 * KIB);
    }
}

fn worst_case(profile: Profile) -> i64 {
    let mut config = Config::default();
    (config.profile, config.geofence) = (profile, true);
    let (text, area) = (vec![0x7F; 9599], circle((50.0, 50.0), 1.0).repeat(102));
    let whole = cb_data(&vec![pack(&[0x10; 93]); 115]);
    let (last_segments, longest_pdu) = (last_segments(), longest_pdu());

    let used = measure(|| {
        let rx = &mut Receiver::new(config);
        rx.on_lte_bcch(0, &longest_pdu).unwrap();
        for n in 0..600 {
            rx.on_cell_change(0, plmn_number(n)).unwrap();
            rx.on_sib10(0, &Sib10::new(1, 1, 0)).unwrap();
            rx.on_sib12(0, &Segment::new(1, 1, 0, true, b"")).unwrap();
            drain(rx, 0);
        }
        for (serial, number) in (1..=16).flat_map(|serial| [(serial, 0), (serial, 1)]) {
            let mut segment = Segment::new(5, serial, number, number == 1, &text[..4800]);
            segment.etws_area = &area[..510];
            rx.on_sib11(0, &segment).unwrap();
            drain(rx, 0);
        }
        rx.on_position(0, Point { lat: 0.0, lon: 0.0 }, 1.0).unwrap();
        let mut send = |id, serial, last, area| {
            let mut segment = Segment::new(id, serial, 0, last, if last { &whole } else { &text });
            segment.area = area;
            rx.on_sib12(0, &segment).unwrap();
        };
        (0..12).for_each(|serial| send(2, serial, true, &area));
        (0..16).for_each(|serial| send(3, serial, false, &area[1..]));
        send(4, 0, true, &area[1..]);
        rx.on_sib11(0, &Segment::new(3, 0, 0, false, &text)).unwrap();
        rx.on_lte_bcch(0, &last_segments).unwrap();
        // The host saves and restores while it has the longest text.
        let longest = std::iter::from_fn(|| rx.poll_event()).find_map(|event| match event {
            Event::Warning(warning) if warning.message_id == 4 => warning.text,
            _ => None,
        });
        assert!(rx.save(0, 0).unwrap().len() > 15_000 && longest.is_some_and(|t| t.len() > 20_000));
        assert_eq!(drain(rx, 3), 17);
        let saved = rx.save(0, 0).unwrap();
        rx.restore(0, 0, &saved).unwrap();
    });
    used.peak
}

#[test]
fn flood_of_ten_million_keeps_memory_bounded_and_hides_no_real_warning() {
    const REAL: u16 = 4370;
    let real = gsm7_message(&"A real warning. ".repeat(80));
    let parts: Vec<_> = real.chunks(100).collect();
    for (profile, count) in [(Profile::Standard, 10_000_000), (Profile::LastTwoRefresh, 1_000_000)]
    {
        let mut config = Config::default();
        config.profile = profile;
        let used = measure(|| {
            let rx = &mut Receiver::new(config);
            let flood = |rx: &mut Receiver, n: u32, kind| {
                let (id, serial) = (0x8000 | (n >> 16) as u16, n as u16);
                match kind {
                    0 => rx.on_sib12(n.into(), &Segment::new(id, serial, 1, false, &[0; 200])),
                    1 => rx.on_sib12(n.into(), &Segment::new(id, serial, 0, true, b"")),
                    2 => rx.on_sib11(n.into(), &Segment::new(id, serial, 1, false, &[0; 200])),
                    _ => rx.on_sib10(n.into(), &Sib10::new(id, serial, 0)),
                }
                .unwrap();
                drain(rx, REAL);
            };
            for n in 0..count {
                if n % 100 == 0 {
                    rx.on_cell_change(n.into(), plmn_number(n / 100)).unwrap();
                }
                flood(rx, n, n % 4);
            }
            // One segment in ten is real, and the other nine each open a partial.
            let mut delivered = 0;
            for (number, part) in (0..).zip(&parts) {
                (0..9).for_each(|n| flood(rx, count + 9 * u32::from(number) + n, 0));
                let last = usize::from(number) + 1 == parts.len();
                rx.on_sib12(0, &Segment::new(REAL, PLMN_WIDE, number, last, part)).unwrap();
                delivered += drain(rx, REAL);
            }
            rx.on_sib10(0, &Sib10::new(4352, PLMN_WIDE, 0)).unwrap();
            assert_eq!((delivered, drain(rx, 4352)), (1, 1));
        });
        println!("flood under {profile:?}: {} octets", used.peak);
        assert!(used.peak < 512 * KIB);
    }
}
