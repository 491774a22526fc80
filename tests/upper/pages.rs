//! The pages of `+CBM`. ffi-tests/ofono.py gives them to a real reader.

use pwsrx::{Error, Segment};

use crate::received::{ID, SERIAL, after, cmas, in_sib12, primary};
use crate::support::*;

fn gsm7_page(septets: &[u8]) -> Vec<u8> {
    pack(&[septets, &vec![b'\r'; 93 - septets.len()]].concat())
}

fn ucs2_page(text: &str) -> Vec<u8> {
    ucs2(&format!("{text}{}", "\r".repeat(41 - text.encode_utf16().count())))
}

#[track_caller]
fn assert_pages((dcs, data): (u8, Vec<u8>), as_dcs: u8, contents: &[Vec<u8>]) {
    let count = contents.len() as u8;
    let page = |(content, n): (&Vec<u8>, u8)| {
        [&[0x40, 0x10, 0x11, 0x13, as_dcs, n << 4 | count], &content[..]].concat()
    };
    let expected: Vec<_> = contents.iter().zip(1..).map(page).collect();
    assert_eq!(cmas(dcs, &data).pages().unwrap().concat(), expected.concat());
}

#[test]
fn each_page_is_padded_with_cr_from_its_length() {
    for len in 0..=93 {
        let text = vec![b'a'; len];
        let data = cb_data(&[pack(&text), pack(b"b")]);
        assert_pages((0x01, data), 0x01, &[gsm7_page(&text), gsm7_page(b"b")]);
    }
    let data = cb_data(&[ucs2("Раз"), ucs2(&"я".repeat(41))]);
    assert_pages((0x59, data), 0x59, &[ucs2_page("Раз"), ucs2_page(&"я".repeat(41))]);
}

#[test]
fn zeros_within_the_length_become_cr() {
    let zeroed = |mut page: Vec<u8>| {
        page.resize(82, 0);
        cb_data(&[page])
    };
    assert_pages((0x0F, zeroed(pack(b"Drill"))), 0x0F, &[gsm7_page(b"Drill")]);
    assert_pages((0x48, zeroed(ucs2("Раз"))), 0x48, &[ucs2_page("Раз")]);
}

#[test]
fn a_prefix_comes_off_and_the_text_fills_its_pages() {
    let prefixed = |language: &[u8]| {
        cb_data(&[[b'a'; 90], [b'b'; 90]].map(|text| pack(&[language, b"\r", &text].concat())))
    };
    let pages = [gsm7_page(&[&[b'a'; 90][..], b"bbb"].concat()), gsm7_page(&[b'b'; 87])];
    assert_pages((0x10, prefixed(b"sv")), 0x06, &pages);
    assert_pages((0x10, prefixed(b"id")), 0x0F, &pages);
    let data = cb_data(&["地震", "です"].map(|text| [pack(b"ja"), ucs2(text)].concat()));
    assert_pages((0x11, data), 0x48, &[ucs2_page("地震です")]);
}

#[test]
fn a_scheme_that_readers_refuse_or_misread_is_replaced() {
    let drill = [gsm7_page(b"Drill")];
    assert_pages((0x44, cb_data(&[b"Drill"])), 0x0F, &drill);
    assert_pages((0x30, cb_data(&[pack(b"Drill")])), 0x0F, &drill);
    assert_pages((0x23, cb_data(&[ucs2("Раз")])), 0x48, &[ucs2_page("Раз")]);
    let behind_header = cb_data(&[[vec![1, 0], ucs2("Раз")].concat()]);
    assert_pages((0x98, behind_header), 0x48, &[ucs2_page("Раз")]);

    let data = gsm7_message("Drill");
    let no_dcs = after(|receiver| receiver.on_sib12(0, &Segment::new(ID, SERIAL, 0, true, &data)));
    assert_eq!(no_dcs.pages().unwrap()[0][4], 0x0F);
}

#[test]
fn unframed_and_damaged_text_gets_pages() {
    assert_pages((0x01, pack(b"Drill only")), 0x01, &[gsm7_page(b"Drill only")]);
    assert_pages((0x48, [vec![3], ucs2("Раз"), vec![4]].concat()), 0x48, &[ucs2_page("Раз")]);
    let broken = cb_data(&[[ucs2("a\0b"), vec![0xD8, 0x3C]].concat()]);
    assert_pages((0x48, broken), 0x48, &[ucs2_page("ab\u{FFFD}")]);
}

#[test]
fn there_are_fifteen_pages_at_most() {
    assert_pages((0x01, gsm7_message(&"a".repeat(15 * 93))), 0x01, &vec![pack(&[b'a'; 93]); 15]);
    assert_pages((0x01, cb_data(&vec![pack(b"a"); 16])), 0x01, &[gsm7_page(&[b'a'; 16])]);
    assert_eq!(cmas(1, &gsm7_message(&"a".repeat(15 * 93 + 1))).pages(), Err(Error::TextTooLong));
}

#[test]
fn a_primary_and_what_is_not_text_have_none() {
    let text = gsm7_message("Drill");
    for warning in [
        primary(4352, SERIAL, 0x0180, &[]),
        in_sib12(4400, SERIAL, 0x01, &trigger(1, &[(ID, SERIAL)]), &[]),
        cmas(0x44, &cb_data(&[[0x80]])),
        cmas(0x60, &text),
        cmas(0xE0, &text),
        cmas(0x01, b"Hi"),
        cmas(0x01, &[]),
    ] {
        assert_eq!(warning.pages(), Err(Error::NoPages), "{warning:?}");
    }
}

#[test]
fn no_page_opens_with_what_would_read_as_a_byte_order_mark() {
    // Little-endian: the mark, then U+FFFE and "Hi".
    let data = cb_data(&[[0xFF, 0xFE, 0xFE, 0xFF, b'H', 0, b'i', 0]]);
    assert_pages((0x48, data), 0x48, &[ucs2_page("Hi")]);
}

#[test]
fn schemes_that_modemmanager_rejects_are_replaced() {
    for dcs in [0x20, 0x24, 0xF0, 0xF1, 0xF2, 0xF3] {
        assert_pages((dcs, gsm7_message("Drill")), 0x0F, &[gsm7_page(b"Drill")]);
    }
    assert_pages((0x10, gsm7_message("cs\rDrill")), 0x0F, &[gsm7_page(b"Drill")]);
}

#[test]
fn no_character_is_split_across_pages() {
    let full = "a".repeat(92);
    let data = gsm7_message(&format!("{full}\x1B\x65!"));
    assert_pages((0x01, data), 0x01, &[gsm7_page(full.as_bytes()), gsm7_page(b"\x1B\x65!")]);
    let full = "я".repeat(40);
    let wave = ucs2(&format!("{full}🌊!"));
    let data = cb_data(&[&wave[..82], &wave[82..]]);
    assert_pages((0x48, data), 0x48, &[ucs2_page(&full), ucs2_page("🌊!")]);
}

#[test]
fn full_pages_with_a_split_character_go_as_they_came() {
    let text = format!("{}\x1B\x65{}", "a".repeat(92), "a".repeat(14 * 93 - 1));
    let pages: Vec<_> = text.as_bytes().chunks(93).map(pack).collect();
    assert_pages((0x01, gsm7_message(&text)), 0x01, &pages);
}

#[test]
fn an_undefined_escape_becomes_what_it_reads_as() {
    assert_pages((0x01, gsm7_message("a\x1BBc\x1B\x1Bd\x1B")), 0x01, &[gsm7_page(b"aBc d")]);
}

#[test]
fn a_whole_page_in_a_plain_scheme_goes_as_it_came() {
    for dcs in (0x00..=0x0F).chain([0x40, 0x41, 0x50, 0x53]) {
        let page = gsm7_page(b"5 \x1B\x65\r\nDrill");
        assert_pages((dcs, cb_data(&[&page])), dcs, &[page]);
    }
    for dcs in [0x48, 0x58, 0x5B] {
        assert_pages((dcs, cb_data(&[ucs2_page("Раз 🌊")])), dcs, &[ucs2_page("Раз 🌊")]);
    }
}
