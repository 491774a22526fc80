//! TS 23.038 5 and 6, and TS 23.041 9.4.2.2.5: from CB Data to text.

use crate::ue::*;

#[test]
fn default_alphabet_is_table_6_2_1() {
    let table = "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?\
                 ¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà";
    let septets: Vec<u8> = (0..128).filter(|&septet| septet != 0x1B).collect();
    assert_eq!(text_of(0x0F, &[pack(&septets[..64]), pack(&septets[64..])]), table);
}

#[test]
fn escape_selects_the_extension_table_and_falls_back_to_the_default() {
    let codes = [0x0A, 0x14, 0x28, 0x29, 0x2F, 0x3C, 0x3D, 0x3E, 0x40, 0x65, 0x1B, b'A'];
    let septets: Vec<u8> = codes.into_iter().flat_map(|code| [0x1B, code]).chain([0x1B]).collect();
    assert_eq!(text_of(0x0F, &[pack(&septets)]), "\x0C^{}\\[~]|€ A");
}

#[test]
fn every_coding_scheme_selects_its_alphabet() {
    let page = |header: bool, text: Vec<u8>| [if header { vec![0] } else { vec![] }, text].concat();
    for dcs in (0..=255).filter(|dcs| !matches!(dcs, 0x10 | 0x11)) {
        let header = dcs >> 4 == 9;
        let has_alphabet_bits = matches!(dcs >> 4, 4 | 5 | 9);
        let content = match (dcs, dcs & 0x0C) {
            (0x21..=0x23, _) => ucs2("Hello"),
            (_, 0x08) if has_alphabet_bits => ucs2("Hello"),
            (_, 0x04) if has_alphabet_bits => b"Hello".to_vec(),
            (0xF0.., 0x04 | 0x0C) => b"Hello".to_vec(),
            _ => pack_after(if header { 6 } else { 0 }, b"Hello"),
        };
        let data = cb_data(&[page(header, content)]);
        let warning = decoded(dcs, &data);
        let expected = match dcs >> 4 {
            6 | 7 => (None, Faults::COMPRESSED),
            0xE => (None, Faults::BINARY),
            _ => (Some("Hello"), Faults::NONE),
        };
        assert_eq!((warning.text.as_deref(), warning.faults), expected, "{dcs:#04x}");
        assert_eq!(warning.data, data);
    }
}

#[test]
fn coding_schemes_name_their_language() {
    let named = (0..=255)
        .filter(|dcs| !matches!(dcs, 0x10 | 0x11))
        .filter_map(|dcs| Some(format!("{dcs:x}{}", decoded(dcs, &gsm7_message("xx")).language?)));
    let expected =
        "0de 1en 2it 3fr 4es 5nl 6sv 7da 8pt 9fi ano bel ctr dhu epl 20cs 21he 22ar 23ru 24is";
    assert_eq!(named.collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn language_prefix_is_stripped_from_every_page() {
    let gsm7 = decoded(0x10, &cb_data(&[pack(b"SV\rHej "), pack(b"SV\rigen")]));
    assert_eq!((gsm7.text.unwrap(), gsm7.language.unwrap()), ("Hej igen".into(), "sv".into()));
    let pages = ["재난", "문자"].map(|text| [pack(b"ko"), ucs2(text)].concat());
    let wide = decoded(0x11, &cb_data(&pages));
    assert_eq!((wide.text.unwrap(), wide.language.unwrap()), ("재난문자".into(), "ko".into()));
}

#[test]
fn prefix_that_names_no_language_is_stripped_too() {
    for (dcs, page) in [(0x10, pack(b"\r\r\rtext")), (0x11, [vec![0, 0], ucs2("text")].concat())] {
        let warning = decoded(dcs, &cb_data(&[page]));
        assert_eq!((warning.text.as_deref(), warning.language), (Some("text"), None));
    }
}

#[test]
fn later_page_loses_only_the_first_pages_own_prefix() {
    let first = [pack(b"en"), ucs2("At ")].concat();
    for later in ["17:30", "津波", "\u{6639}"] {
        assert_eq!(text_of(0x11, &[first.clone(), ucs2(later)]), format!("At {later}"));
    }
    for later in ["17:30", "ok\rgo"] {
        let pages = [pack(b"en\rAt "), pack(later.as_bytes())];
        assert_eq!(text_of(0x10, &pages), format!("At {later}"));
    }
    let some = [first.clone(), ucs2("17:30. "), first];
    assert_eq!(text_of(0x11, &some), "At 17:30. At ");
}

#[test]
fn first_page_without_a_prefix_keeps_its_characters() {
    // Several of the ideographs unpack as two letters, and so does the first half of the wave.
    for text in [
        "12 km",
        "Fire",
        "Пожар",
        "津波警報",
        "大雨",
        "水位 3 m",
        "洪水",
        "根据预报",
        "堤防",
        "오늘 17:30 대피",
        "재난",
        "🌊 Go",
        "ഊർജം",
    ] {
        let warning = decoded(0x11, &cb_data(&[ucs2(text), ucs2(text)]));
        let read = (warning.text, warning.language, warning.faults);
        assert_eq!(read, (Some(text.repeat(2)), None, Faults::NONE));
    }
    for text in ["12 km", "Do not go", "12\rkm", "No"] {
        let warning = decoded(0x10, &cb_data(&[pack(text.as_bytes()), pack(text.as_bytes())]));
        let read = (warning.text, warning.language, warning.faults);
        assert_eq!(read, (Some(text.repeat(2)), None, Faults::NONE));
    }
}

#[test]
fn what_senders_put_for_a_language_is_a_prefix() {
    for (prefix, text, language) in [
        (pack(b"zh"), "地震", Some("zh")),
        (pack(b"JA"), "地震", Some("ja")),
        (pack(b"jp"), "地震", Some("jp")),
        (pack(b"fr"), "地震", Some("fr")),
        (pack(b"el"), "Σεισμός", Some("el")),
        (pack(b"FI"), "Vaara", Some("fi")),
        (pack(b"xx"), "Drill", Some("xx")),
        // "ru", with fill bits that are not zero.
        (vec![0xF2, 0x7A], "Учения", Some("ru")),
        (b"\r\n".to_vec(), "地震", None),
        (b"en".to_vec(), "Drill", None),
    ] {
        let page = [prefix, ucs2(text)].concat();
        for (later, expected) in [(page.clone(), text.repeat(2)), (ucs2("!"), format!("{text}!"))] {
            let warning = decoded(0x11, &cb_data(&[page.clone(), later]));
            assert_eq!((warning.text, warning.language.as_deref()), (Some(expected), language));
        }
    }
}

#[test]
fn user_data_header_of_any_length_is_skipped_on_every_page() {
    for length in 0..16_u8 {
        let header = [vec![length], vec![0x70; length.into()]].concat();
        let fill = (7 - header.len() * 8 % 7) % 7;
        let gsm7 = [header.clone(), pack_after(fill, b"page")].concat();
        assert_eq!(text_of(0x90, &[&gsm7, &gsm7]), "pagepage");
        let wide = [header, ucs2("頁")].concat();
        assert_eq!(text_of(0x98, &[&wide, &wide]), "頁頁");
    }
}

#[test]
fn national_shift_table_or_broken_header_is_flagged() {
    let turkish = [vec![3, 0x24, 1, 1], pack_after(3, b"deprem")].concat();
    let broken = vec![200, 1, 2];
    for (pages, text) in [
        (vec![turkish], "deprem"),
        (vec![broken, [vec![0], pack_after(6, b"rest")].concat()], "rest"),
    ] {
        let warning = decoded(0x90, &cb_data(&pages));
        assert_eq!((warning.text.as_deref(), warning.faults), (Some(text), Faults::DAMAGED_TEXT));
    }
}

#[test]
fn escape_and_surrogate_pair_may_straddle_pages() {
    assert_eq!(text_of(0x0F, &[pack(b"5\x1B"), pack(b"\x65!")]), "5€!");
    let wave = ucs2("a🌊b");
    assert_eq!(text_of(0x48, &[&wave[..4], &wave[4..]]), "a🌊b");
    assert_eq!(
        text_of(0x11, &[&wave[..4], &wave[4..]].map(|part| [&pack(b"ja"), part].concat())),
        "a🌊b"
    );
}

#[test]
fn lone_surrogate_is_replaced_and_flagged() {
    let warning = decoded(0x48, &cb_data(&[unhex("0061 d83c 0062")]));
    assert_eq!(
        (warning.text.unwrap(), warning.faults),
        ("a\u{FFFD}b".into(), Faults::DAMAGED_TEXT)
    );
}

#[test]
fn byte_order_mark_is_honoured() {
    assert_eq!(text_of(0x48, &[unhex("feff 5730"), unhex("feff 9707")]), "地震");
    assert_eq!(text_of(0x48, &[unhex("fffe 3057"), unhex("0797 0d00")]), "地震");
}

#[test]
fn trailing_cr_is_padding_and_inner_cr_is_text() {
    assert_eq!(text_of(0x0F, &[pack(b"a\rb\r\r\r"), pack(b"\rc\r")]), "a\rb\rc");
    assert_eq!(text_of(0x48, &[ucs2("a\rb\r\0\r"), ucs2("c\0d\0\0")]), "a\rbc\0d");
}

#[test]
fn zero_septet_is_at_unless_it_is_fill_or_a_trailing_run() {
    for (septets, text) in [
        (&b"a\0b"[..], "a@b"),
        (b"a\0\0b", "a@@b"),
        (b"ab\0", "ab@"),
        (b"ab\0\0", "ab"),
        (b"ab\0\0\r", "ab@@"),
        (b"1234567", "1234567"),
        (b"123456\r", "123456"),
        (b"12345678", "12345678"),
    ] {
        assert_eq!(text_of(0x0F, &[pack(septets)]), text);
    }
}

#[test]
fn eight_bit_data_is_text_only_if_it_can_be_gsm_characters() {
    assert_eq!(text_of(0x44, &[b"Gr\x7E\x1Ee\r\r"]), "Grüße");
    let warning = decoded(0x44, &cb_data(&[b"\x89PNG"]));
    assert_eq!((warning.text, warning.faults), (None, Faults::BINARY));
}

#[test]
fn what_is_not_cb_data_goes_up_raw() {
    for data in [&b""[..], b"\x01", b"\x00 no pages", b"Plain text", &[b'A'; 500]] {
        let warning = decoded(0x01, data);
        assert_eq!((warning.text, warning.faults), (None, Faults::NOT_CB_DATA));
        assert_eq!(warning.data, data);
    }
}

#[test]
fn damaged_pages_cost_no_readable_text() {
    let full = "x".repeat(93);
    let two_pages = gsm7_message(&format!("{full}end."));
    let mut too_long = gsm7_message(&full);
    too_long[83] = 200;
    let unpadded = [&two_pages[..88], &[4]].concat();
    for (data, text) in [
        (&two_pages[..88], format!("{full}end.")),
        (&unpadded, format!("{full}end.")),
        (&two_pages[..84], full.clone()),
        (&two_pages[..83], full.clone()),
        (&too_long, full.clone()),
    ] {
        let warning = decoded(0x0F, data);
        assert_eq!((warning.text, warning.faults), (Some(text), Faults::DAMAGED_TEXT));
    }
    let odd = decoded(0x48, &cb_data(&[unhex("5730 9707 30")]));
    assert_eq!((odd.text.unwrap(), odd.faults), ("地震".into(), Faults::DAMAGED_TEXT));
}

#[test]
fn more_than_15_pages_are_read_if_they_are_all_there() {
    let text = "y".repeat(93 * 20);
    assert_eq!(decoded(0x0F, &gsm7_message(&text)).text, Some(text));
}

#[test]
fn odd_octet_of_padding_after_ucs2_is_no_damage() {
    for last in [0, b'\r'] {
        let warning = decoded(0x48, &cb_data(&[[ucs2("סוף\r"), vec![last]].concat()]));
        assert_eq!((warning.text.as_deref(), warning.faults), (Some("סוף"), Faults::NONE));
    }
}
