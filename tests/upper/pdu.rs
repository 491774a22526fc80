//! The PDU of Android's radio interface.

use pwsrx::{Error, Faults};

use crate::received::{ID, SERIAL, cmas, in_sib12, primary};
use crate::support::*;

/// What follows the header, which is checked too.
#[track_caller]
fn body(dcs: u8, data: &[u8], area: &[u8]) -> Vec<u8> {
    let pdu = in_sib12(ID, SERIAL, dcs, data, area).pdu().unwrap();
    assert_eq!(pdu[..6], [1, 0x11, 0x13, 0x40, 0x10, dcs]);
    pdu[6..].to_vec()
}

fn zero_filled(content: &[u8]) -> Vec<u8> {
    [content, &vec![0; 82 - content.len()], &[content.len() as u8]].concat()
}

/// `pages` are the useful octets of each page that the PDU must have.
#[track_caller]
fn assert_pdu((dcs, data): (u8, Vec<u8>), as_dcs: u8, pages: &[Vec<u8>]) {
    let pdu = cmas(dcs, &data).pdu().unwrap();
    assert_eq!((pdu[5], usize::from(pdu[6])), (as_dcs, pages.len()), "scheme {dcs:#04x}");
    let useful: Vec<_> = pdu[7..].chunks(83).map(|page| &page[..page[82].into()]).collect();
    assert_eq!(useful, pages, "scheme {dcs:#04x}");
}

/// The useful octets of a page, whose last one holds the first bits of the padding.
fn cr_filled(septets: &[u8]) -> Vec<u8> {
    pack(&[septets, b"\r"].concat())[..pack(septets).len()].to_vec()
}

fn in_language(language: &[u8], text: &str) -> Vec<u8> {
    [pack(language), ucs2(text)].concat()
}

#[test]
fn a_primary_has_56_octets_and_its_serial_number_first() {
    let counting: [u8; 50] = std::array::from_fn(|index| index as u8 + 1);
    for (security, sent) in [([0; 50], &[][..]), (counting, &counting)] {
        let expected = [&unhex("3000 1102 0580")[..], &security].concat();
        assert_eq!(primary(4354, 0x3000, 0x0580, sent).pdu(), Ok(expected));
    }
}

#[test]
fn whole_pages_go_as_they_came_in_every_scheme_that_android_does_not_misread() {
    let data = cb_data(&[&b"\x80\x01"[..], &[0x41; 82]]);
    for dcs in (0..=255).filter(|dcs| !matches!(dcs, 0x10..=0x1F | 0x21..=0x23)) {
        assert_eq!(body(dcs, &data, &[]), data);
    }
}

#[test]
fn nothing_lies_between_the_last_page_and_the_area() {
    let (data, area) = (gsm7_message("Drill"), polygon(&[(1.0, 2.0); 50]));
    let with_spare = [&data[..], &[0; 116]].concat();
    assert_eq!(body(1, &with_spare, &[]), data);
    assert_eq!(area.len(), 0x0115);
    assert_eq!(body(1, &with_spare, &area), [&data[..], &[0x15, 0x01], &area].concat());
}

#[test]
fn pages_are_made_whole_and_counted() {
    let (first, text) = (&cb_data(&[[0x41; 82]])[1..], pack(b"Drill"));
    let mended = [&[2], first, &zero_filled(&text)].concat();
    assert_eq!(body(1, &[&[4], first, &text].concat(), &[]), mended);
    assert_eq!(body(1, &[&[2], first, &text, &[5]].concat(), &[]), mended);
    assert_eq!(body(1, &[&[1][..], &[0x41; 82], &[83]].concat(), &[]), [&[1], first].concat());
}

#[test]
fn unframed_text_is_framed_in_its_own_scheme() {
    let padded = |text: &[u8]| pack(&[text, &vec![b'\r'; 93 - text.len()]].concat());
    for (dcs, text, len) in [(0x01, &b"Drill only"[..], 9), (0x10, b"id\rDrill only", 12)] {
        assert_eq!(body(dcs, &pack(text), &[]), [&[1], &padded(text)[..], &[len]].concat());
    }
    let text = "Внимание, учения";
    let page = ucs2(&(text.to_owned() + &"\r".repeat(25)));
    assert_eq!(body(0x48, &ucs2(text), &[]), [&[1], &page[..], &[32]].concat());
}

#[test]
fn a_trigger_is_one_whole_page() {
    let pairs = unhex("10c0 1112 04d2");
    for count in [0, 1] {
        let pdu = in_sib12(4400, SERIAL, 0x44, &[&[count], &pairs[..]].concat(), &[]).pdu();
        assert_eq!(pdu.unwrap()[6..], [vec![1], zero_filled(&pairs)].concat());
    }
}

#[test]
fn what_the_form_cannot_hold_is_refused() {
    assert_eq!(cmas(1, b"Hi").pdu(), Err(Error::NoPages));
    assert_eq!(cmas(1, &[]).pdu(), Err(Error::NoPages));
    assert_eq!(cmas(1, &cb_data(&[[0x41]; 16])).pdu(), Err(Error::TextTooLong));
}

#[test]
fn a_language_on_every_page_goes_as_it_came() {
    let gsm7 = cb_data(&[cr_filled(b"sv\rHej "), cr_filled(b"sv\rigen")]);
    assert_eq!(body(0x10, &gsm7, &[]), gsm7);
    for prefix in [pack(b"ja"), b"\r\n".to_vec()] {
        let wide = cb_data(&["地震", "です"].map(|text| [prefix.clone(), ucs2(text)].concat()));
        assert_eq!(body(0x11, &wide, &[]), wide);
    }
}

#[test]
fn no_page_opens_with_text_where_android_expects_a_language() {
    let first_only = cb_data(&[in_language(b"en", "At "), ucs2("17:30")]);
    assert_pdu((0x11, first_only), 0x11, &[in_language(b"en", "At 17:30")]);
    assert_pdu((0x11, cb_data(&[ucs2("12 km")])), 0x48, &[ucs2("12 km")]);
    let first_only = cb_data(&[pack(b"en\rAt "), pack(b"17:30")]);
    assert_pdu((0x10, first_only), 0x10, &[cr_filled(b"en\rAt 17:30")]);
    assert_pdu((0x10, cb_data(&[pack(b"12 km")])), 0x0F, &[cr_filled(b"12 km")]);
    for dcs in 0x12..=0x1F {
        assert_pdu((dcs, gsm7_message("12 km")), 0x0F, &[cr_filled(b"12 km")]);
    }
}

#[test]
fn no_page_is_shorter_than_its_language() {
    for short in [vec![], vec![0]] {
        let data = cb_data(&[in_language(b"ja", "地震"), short]);
        assert_pdu((0x11, data), 0x11, &[in_language(b"ja", "地震")]);
    }
}

#[test]
fn hebrew_arabic_and_russian_go_as_ucs2_behind_their_language() {
    for (dcs, language) in [(0x21, b"he"), (0x22, b"ar"), (0x23, b"ru")] {
        assert_pdu((dcs, cb_data(&[ucs2("Раз")])), 0x11, &[in_language(language, "Раз")]);
    }
}

#[test]
fn the_language_gives_way_where_the_text_needs_its_room() {
    let pages = vec![ucs2(&"я".repeat(41)); 15];
    assert_pdu((0x23, cb_data(&pages)), 0x48, &pages);
}

#[test]
fn a_user_data_header_comes_off() {
    assert_pdu((0x98, cb_data(&[[vec![1, 0], ucs2("Раз")].concat()])), 0x48, &[ucs2("Раз")]);
    let gsm7 = [vec![0], pack_after(6, b"Drill")].concat();
    assert_pdu((0x90, cb_data(&[gsm7])), 0x0F, &[cr_filled(b"Drill")]);
}

#[test]
fn each_page_can_be_read_alone() {
    assert_pdu(
        (0x01, cb_data(&[pack(b"5\x1B"), pack(b"\x65!")])),
        0x01,
        &[cr_filled(b"5\x1B\x65!")],
    );
    let wave = ucs2("a🌊b");
    assert_pdu((0x48, cb_data(&[&wave[..4], &wave[4..]])), 0x48, &[ucs2("a🌊b")]);
    let little_endian = cb_data(&[unhex("fffe 3057"), unhex("0797")]);
    assert_pdu((0x48, little_endian), 0x48, &[ucs2("地震")]);
}

#[test]
fn full_pages_with_a_split_character_go_as_they_came() {
    let data = gsm7_message(&format!("{}\x1B\x65{}", "a".repeat(92), "a".repeat(14 * 93 - 1)));
    assert_eq!(body(0x01, &data, &[]), data);
}

#[test]
fn padding_that_android_would_show_comes_off() {
    let zeroed = |text: Vec<u8>| cb_data(&[[text, vec![0; 8]].concat()]);
    assert_pdu((0x01, zeroed(pack(b"Drill"))), 0x01, &[cr_filled(b"Drill")]);
    // Seven septets leave room for an eighth, and zeros there read as `@`.
    assert_pdu((0x01, gsm7_message("Tsunami")), 0x01, &[pack(b"Tsunami\r")]);
    assert_pdu((0x48, zeroed(ucs2("Раз"))), 0x48, &[ucs2("Раз")]);
    assert_pdu((0x48, cb_data(&[ucs2("Раз"), ucs2("\r\r")])), 0x48, &[ucs2("Раз")]);
}

#[test]
fn an_area_goes_as_it_came_unless_it_is_bad() {
    let data = gsm7_message("Drill");
    let area = [max_wait(30), circle((45.0, 90.0), 1.0), polygon(&[(1.0, 2.0); 3])].concat();
    assert_eq!(body(1, &data, &area), [&data[..], &[32, 0], &area].concat());
    // Android would take two corners for a polygon that nobody is in.
    for bad in [polygon(&[(1.0, 2.0), (3.0, 4.0)]), area[..31].to_vec(), vec![0; 1024]] {
        assert!(in_sib12(ID, SERIAL, 1, &data, &bad).faults.contains(Faults::BAD_AREA));
        assert_eq!(body(1, &data, &bad), data);
    }
}

#[test]
fn pages_without_their_count_get_one() {
    let page = zero_filled(&pack(b"Drill"));
    assert_pdu((0x01, page), 0x01, &[cr_filled(b"Drill")]);
}
