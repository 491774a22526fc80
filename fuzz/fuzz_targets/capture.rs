#![no_main]
#![allow(dead_code)]

#[path = "../../src/bin/pwsrx/capture.rs"]
mod capture;
#[path = "../../src/bin/pwsrx/framing.rs"]
mod framing;
#[path = "../../src/bin/pwsrx/input.rs"]
mod input;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for link_type in [0, 1, 101, 113, 147, 149, 276] {
        let _may_be_skipped = framing::unwrap(link_type, file);
    }
    let mut capture = capture::Capture::new(file);
    let check = |packet: capture::Packet<'_>| {
        assert!(packet.time_ms < i64::MAX as u64);
        let _may_be_skipped = framing::unwrap(packet.link_type, packet.data);
    };
    while let Ok(Some(())) = capture.next(check) {}
});
