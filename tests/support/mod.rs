//! A sender: encodes messages as the specifications say, sharing no code with the receiver.

// Each test program uses a part.
#![allow(dead_code)]

use std::io::Write;
use std::path::{Path, PathBuf};

pub const SECOND: u64 = 1000;
pub const HOUR: u64 = 3600 * SECOND;

/// Serial numbers, one in each geographical scope.
pub const CELL_IMMEDIATE: u16 = 0x0010;
pub const PLMN_WIDE: u16 = 0x4010;
pub const AREA_WIDE: u16 = 0x8010;
pub const CELL_WIDE: u16 = 0xC010;

pub fn data_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

pub fn unhex(text: &str) -> Vec<u8> {
    hex::decode(text.replace(' ', "")).unwrap()
}

/// Fields of (value, width), most significant bit first, padded to an octet.
pub fn bits(fields: &[(u64, u32)]) -> Vec<u8> {
    let each =
        fields.iter().flat_map(|&(value, width)| (0..width).rev().map(move |i| value >> i & 1));
    let all: Vec<u64> = each.collect();
    all.chunks(8)
        .map(|bits| bits.iter().zip((0..8).rev()).map(|(b, i)| (b << i) as u8).sum())
        .collect()
}

/// Packs septets after `fill` zero bits (TS 23.038 6.1.2.2).
pub fn pack_after(fill: usize, septets: &[u8]) -> Vec<u8> {
    let mut octets = vec![0; (fill + septets.len() * 7).div_ceil(8)];
    for bit in 0..septets.len() * 7 {
        octets[(fill + bit) / 8] |= (septets[bit / 7] >> (bit % 7) & 1) << ((fill + bit) % 8);
    }
    octets
}

pub fn pack(septets: &[u8]) -> Vec<u8> {
    pack_after(0, septets)
}

pub fn ucs2(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

/// CB Data. What follows each page's useful octets is junk, which must never be read.
pub fn cb_data(pages: &[impl AsRef<[u8]>]) -> Vec<u8> {
    let mut data = vec![pages.len() as u8];
    for page in pages.iter().map(AsRef::as_ref) {
        data.extend(page);
        data.extend(vec![0x55; 82 - page.len()]);
        data.push(page.len() as u8);
    }
    data
}

/// For the ASCII characters that GSM 7-bit shares.
pub fn gsm7_message(text: &str) -> Vec<u8> {
    cb_data(&text.as_bytes().chunks(93).map(pack).collect::<Vec<_>>())
}

fn area_field(tag: u64, value: &[u8]) -> Vec<u8> {
    [bits(&[(tag, 4), (value.len() as u64 + 2, 10), (0, 2)]), value.to_vec()].concat()
}

fn point((lat, lon): (f64, f64)) -> [(u64, u32); 2] {
    // Rounds down, but not a value that is on the grid to within a rounding error.
    let scaled = |fraction: f64| ((fraction * f64::from(1 << 22) + 1e-6) as u64, 22);
    [scaled((lat + 90.0) / 180.0), scaled((lon + 180.0) / 360.0)]
}

pub fn max_wait(seconds: u8) -> Vec<u8> {
    area_field(1, &[seconds])
}

pub fn polygon(corners: &[(f64, f64)]) -> Vec<u8> {
    area_field(2, &bits(&corners.iter().copied().flat_map(point).collect::<Vec<_>>()))
}

pub fn circle(centre: (f64, f64), radius_km: f64) -> Vec<u8> {
    let [lat, lon] = point(centre);
    area_field(3, &bits(&[lat, lon, ((radius_km * 64.0).round() as u64, 20)]))
}

pub fn trigger(trigger_type: u64, pairs: &[(u16, u16)]) -> Vec<u8> {
    let mut fields = vec![(trigger_type, 4), (2 + 4 * pairs.len() as u64, 7), (0, 5)];
    fields.extend(pairs.iter().flat_map(|&(id, serial)| [(id.into(), 16), (serial.into(), 16)]));
    cb_data(&[bits(&fields)])
}

/// The PDUs of a capture that srsUE wrote, all of which have the same headers.
pub fn captured_pdus(name: &str) -> Vec<Vec<u8>> {
    let file = std::fs::read(data_file(name)).unwrap();
    let (mut rest, mut pdus) = (&file[24..], Vec::new());
    while !rest.is_empty() {
        let length = u32::from_le_bytes(rest[8..12].try_into().unwrap()) as usize;
        let (packet, after) = rest[16..].split_at(length);
        if packet[17] == 4 {
            pdus.push(packet[34..].to_vec());
        }
        rest = after;
    }
    pdus
}

pub fn json_lines(text: &str) -> Vec<serde_json::Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The path of a file of other people's data. Their licences vary, so the files are in a folder
/// outside the project: `../shared`, or the one that PWSRX_SHARED names. Without that folder the
/// test is skipped. With it, a missing file is a failure.
pub fn shared_file(name: &str) -> Option<PathBuf> {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let folder = std::env::var_os("PWSRX_SHARED").map_or(beside, PathBuf::from);
    if !folder.is_dir() {
        say_skipped(&format!("it reads {name}, and there is no folder {}", folder.display()));
        return None;
    }
    let path = folder.join(name);
    assert!(path.is_file(), "{} is missing", path.display());
    Some(path)
}

/// The undisputed public vectors of these kinds.
pub fn public_vectors(kinds: &[&str]) -> Option<Vec<serde_json::Value>> {
    let text = std::fs::read_to_string(shared_file("vectors/public.jsonl")?).unwrap();
    let mut vectors = json_lines(&text);
    vectors.retain(|vector| {
        let disputed = !vector["disputed"].is_null() && vector["disputed"] != false;
        kinds.contains(&vector["kind"].as_str().unwrap()) && !disputed
    });
    assert!(!vectors.is_empty());
    Some(vectors)
}

/// Says that a test lacks a tool. `.ci/run` installs them all, so it sets PWSRX_REQUIRE_TOOLS to
/// make that a failure.
pub fn skip(why: &str) {
    let required = std::env::var_os("PWSRX_REQUIRE_TOOLS").is_some_and(|value| !value.is_empty());
    assert!(!required, "{why}");
    say_skipped(why);
}

fn say_skipped(why: &str) {
    let thread = std::thread::current();
    let line = format!("SKIPPED {}: {why}\n", thread.name().unwrap_or("a test"));
    // Not eprintln!, whose output the test harness hides.
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}
