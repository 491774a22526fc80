//! Faults that other receivers have had in the field, each with an input that provokes it.

use crate::cells::raw_sib1;
use crate::ue::*;

#[test]
fn odd_length_of_the_last_ucs2_page_loses_none_of_15_pages() {
    let mut pages = vec![ucs2(&"ש".repeat(41)); 14];
    pages.push([ucs2("סוף\r"), vec![0]].concat());
    let warning = decoded(0x48, &cb_data(&pages));
    assert_eq!((warning.text.unwrap(), warning.faults), ("ש".repeat(574) + "סוף", Faults::NONE));
}

#[test]
fn last_page_of_any_length_is_read() {
    for characters in 1..=41 {
        let text = "a".repeat(41) + &"b".repeat(characters);
        let data = cb_data(&ucs2(&text).chunks(82).collect::<Vec<_>>());
        assert_eq!(decoded(0x48, &data[..84 + 2 * characters]).text, Some(text));
    }
}

#[test]
fn zero_octet_inside_packed_text_ends_nothing_and_umlauts_are_not_ascii() {
    let page = pack(b"Gr\x7C\x1Ete Gefahr. ");
    let with_zero = pack(b"Probe:  \x00 L\x7Csung");
    assert!(with_zero.contains(&0));
    assert_eq!(text_of(0x00, &[page, with_zero]), "Größte Gefahr. Probe:  @ Lösung");
}

#[test]
fn text_goes_on_after_a_carriage_return() {
    assert_eq!(text_of(0x01, &[pack(b"Line one\r\nLine two\r\r\r")]), "Line one\r\nLine two");
    assert_eq!(text_of(0x48, &[ucs2("하나\r둘\0\0\0")]), "하나\r둘");
}

#[test]
fn languages_are_not_countries_and_the_prefix_is_septets() {
    let language = |dcs, page: &[u8]| decoded(dcs, &cb_data(&[page])).language.unwrap();
    assert_eq!(
        [language(0x07, b"x"), language(0x20, b"x"), language(0x10, &pack(b"uk\rx"))],
        ["da", "cs", "uk"]
    );
}

#[test]
fn area_of_any_length_is_read() {
    for corners in 3..=185 {
        let ring: Vec<_> = (0..corners).map(|n| (f64::from(n) / 4.0, f64::from(n % 2))).collect();
        let shapes = Ue::new().cmas(CMAS_ID, A, 1, b"x", &polygon(&ring)).warning().shapes;
        assert!(matches!(&shapes[..], [Shape::Polygon(points)] if points.len() == ring.len()));
    }
}

#[test]
fn scope_goes_by_the_serving_cell_and_survives_having_no_plmn() {
    let mut ue = Ue::switched_on(Config::default());
    let serials = [CELL_IMMEDIATE, PLMN_WIDE, AREA_WIDE, CELL_WIDE];
    let new = |ue: &mut Ue| serials.map(|serial| ue.whole(Kind::Cmas, serial).delivered());
    assert_eq!(new(&mut ue), [true; 4]);
    for (mnc, tac, cell_id, expected) in [
        (1, 7, 100, [false; 4]),
        (1, 7, 101, [true, false, false, true]),
        (1, 8, 102, [true, false, true, true]),
        (2, 8, 102, [true; 4]),
    ] {
        ue.lte(&raw_sib1(&[mnc], tac, cell_id, 0));
        assert_eq!(new(&mut ue), expected);
    }
}

#[test]
fn each_carriers_duplicate_rule_can_be_configured() {
    let mut ue = Ue::with(|config| {
        (config.duplicate_window_ms, config.compare_content) = (Some(360_000), true)
    });
    let mut send = |now, text: &[u8]| ue.at(now).cmas(CMAS_ID, A, 1, text, &[]).delivered();
    assert_eq!(
        [send(0, b"a"), send(1, b"b"), send(359_999, b"a"), send(360_000, b"a")],
        [true, true, false, true]
    );
}

#[test]
fn alert_repeated_for_hours_across_cells_and_radios_is_shown_once() {
    let mut ue = Ue::new();
    let shown = (0..600).filter(|&minute| {
        let mut next = cell("001-01", minute as u32 / 7, minute);
        next.rat = Some(if minute % 3 == 0 { Rat::Nr } else { Rat::Lte });
        ue.at(minute * 60 * SECOND).enter(next);
        ue.head(Kind::Cmas, PLMN_WIDE);
        ue.tail(Kind::Cmas, PLMN_WIDE).delivered()
    });
    assert_eq!(shown.count(), 1);
}

/// Two real alerts can have one text, so a new serial number is always shown.
#[test]
fn resending_is_shown_once_for_each_serial_number() {
    let mut ue = Ue::new();
    let shown = (0..120)
        .filter(|&n| ue.at(n * 5 * SECOND).whole(Kind::Cmas, A + n as u16 / 40).delivered());
    assert_eq!(shown.count(), 3);
}

#[test]
fn one_copy_of_each_segment_is_enough_even_from_mid_message() {
    let mut ue = Ue::new();
    let delivered = [2, 3, 0, 1].map(|n| ue.segment(Kind::Cmas, A, n, n == 3, &[n]).delivered());
    assert_eq!(delivered, [false, false, false, true]);
}

#[test]
fn sib12_joins_the_schedule_under_the_same_value_tag_with_two_messages_at_once() {
    let mut ue = Ue::new();
    let with_sib12 = raw_sib1(&[1], 7, 100, 5);
    let mut with_sib11 = with_sib12.clone();
    // The last bit of SIB-Type, 9 for SIB12, is bit 109.
    with_sib11[109 / 8] ^= 0x80 >> (109 % 8);
    assert_eq!(ue.lte(&with_sib11).acquired(), "-1 +11");
    ue.pcch(&[0x0B, 0x00]);
    assert_eq!(ue.lte(&with_sib12).acquired(), "-1 -11 +12");
    let both =
        [0, 1, 2].map(|n| [A, B].map(|s| ue.segment(Kind::Cmas, s, n, n == 2, b"x").delivered()));
    assert_eq!(both, [[false; 2], [false; 2], [true; 2]]);
}

#[test]
fn operators_own_identifiers_are_shown_and_a_primary_waits_for_no_text() {
    let mut ue = Ue::new();
    let primary = ue.input(|rx, now| rx.on_sib10(now, &Sib10::new(0xA003, A, 0x0980))).warning();
    assert_eq!((primary.category, primary.faults), (Category::OtherEmergency, Faults::UNKNOWN_ID));
    let text = gsm7_message("Evacuate");
    let secondary = ue.send(Kind::EtwsSecondary, Segment::new(0xA003, A, 0, true, &text)).warning();
    assert_eq!(secondary.text.as_deref(), Some("Evacuate"));
}

#[test]
fn no_language_is_filtered_and_only_translations_are_marked() {
    let mut ue = Ue::new();
    let marked = [(4370, 0x0C), (4372, 0x00), (4385, 0x01)].map(|(id, dcs)| {
        ue.cmas(id, A, dcs, &gsm7_message("x"), &[]).warning().additional_language
    });
    assert_eq!(marked, [false, false, true]);
}

#[test]
fn nr_warning_before_sib1_is_shown_and_not_repeated_after_it() {
    let mut ue = Ue::switched_on(Config::default());
    let sib6 = unhex("0010110230000580");
    assert!(ue.nr(&sib6).delivered());
    ue.sib1_naming(cell("001-01", 0xAB_CDEF, 0xF_1234_5678));
    assert!(!ue.nr(&sib6).delivered());
}

#[test]
fn sib12_without_paging_and_with_plain_ascii_is_shown_raw() {
    let mut ue = Ue::new();
    ue.sib1(&[]);
    let warning = ue.cmas(4370, A, 1, b"Take cover now", &[]).warning();
    assert_eq!((&warning.data[..], warning.faults), (&b"Take cover now"[..], Faults::NOT_CB_DATA));
}

#[test]
fn spare_octets_after_the_last_page_and_an_etws_identifier_in_sib12_do_no_harm() {
    let mut data = gsm7_message("Shelter");
    data.resize(200, 0x41);
    let warning = Ue::new().cmas(4354, 0x3000, 1, &data, &[]).warning();
    assert_eq!((warning.text.as_deref(), warning.faults), (Some("Shelter"), Faults::NONE));
    assert_eq!((warning.category, warning.user_alert), (Category::EarthquakeAndTsunami, true));
}

#[test]
fn segments_cut_across_pages_with_the_coding_scheme_in_the_first_only() {
    let text = "津波".repeat(70);
    let data = cb_data(&ucs2(&text).chunks(82).collect::<Vec<_>>());
    let mut ue = Ue::new();
    let warnings = data.chunks(100).enumerate().rev().flat_map(|(n, part)| {
        let mut segment = Segment::new(ETWS_ID, A, n as u8, n == 3, part);
        segment.dcs = (n == 0).then_some(0x48);
        ue.send(Kind::EtwsSecondary, segment).warnings()
    });
    assert_eq!(warnings.map(|warning| warning.text.unwrap()).collect::<Vec<_>>(), [text]);
}

#[test]
fn reserved_warning_type_on_a_real_warning_is_shown_by_its_identifier() {
    let warning =
        Ue::new().input(|rx, now| rx.on_sib10(now, &Sib10::new(4353, A, 0x8101))).warning();
    assert_eq!((warning.category, warning.test), (Category::Tsunami, false));
}

#[test]
fn every_identifier_but_the_trigger_is_shown() {
    let mut ue = Ue::new();
    let hidden = (0..=u16::MAX).filter(|&id| !ue.cmas(id, A, 1, b"", &[]).delivered());
    assert_eq!(hidden.collect::<Vec<_>>(), [4400]);
}

#[test]
fn every_update_number_is_new_in_any_order() {
    let mut ue = Ue::new();
    assert!([8, 9, 3, 1, 15, 0].iter().all(|update| ue.whole(Kind::Cmas, A + update).delivered()));
}
