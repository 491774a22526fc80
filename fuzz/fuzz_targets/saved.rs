#![no_main]

use pwsrx::{Config, Profile, Receiver};

fn with_checksum(data: &[u8]) -> Vec<u8> {
    [data, &crc32fast::hash(data).to_be_bytes()].concat()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // A fuzzer would never find two checksums, so the input is also tried inside a good envelope.
    let body = input.get(14..input.len().saturating_sub(4)).unwrap_or_default();
    let header = [&b"PWSH\0\x01"[..], &(body.len() as u32 + 18).to_be_bytes()].concat();
    let enveloped = with_checksum(&[&with_checksum(&header), body].concat());
    const WALL: u64 = 1_800_000_000_000;
    for profile in [Profile::Standard, Profile::LastOne, Profile::LastTwo] {
        for data in [input, &enveloped] {
            let mut config = Config::default();
            config.profile = profile;
            let (mut first, mut second) = (Receiver::new(config), Receiver::new(config));
            let _may_be_refused = first.restore(5, WALL, data);
            let saved = first.save(5, WALL).unwrap();
            second.restore(1 << 40, WALL, &saved).unwrap();
            assert_eq!(second.save(1 << 40, WALL).unwrap().len(), saved.len());
        }
    }
});
