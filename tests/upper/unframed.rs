//! Text that was sent without the pages of CB Data, and all that must not be taken for it.

use pwsrx::sender::Message;
use pwsrx::{Faults, Receiver};

use crate::received::{after, cmas};
use crate::support::*;

/// In the characters that GSM 7-bit shares with ASCII.
const LATIN: [&str; 7] = [
    "Drill only",
    "TEST MESSAGE",
    "This is a test",
    "Flash Flood Warning in this area til 11:45 PM EDT. Avoid flood areas. -NWS",
    "AMBER Alert: Springfield, LIC/7ABC123 (CA) 2014 Blue Nissan Versa 4 door",
    "Probewarnung, bundesweiter Warntag 2024\nEs besteht keine Gefahr. https://example.org/m/K3x9",
    "Severe alert. Winds of 120 km/h are expected from 18:00 (local time). Stay indoors, keep \
     away from windows, and do not travel. Call 112 only if a life is at risk. More will follow.",
];

const WIDE: [&str; 14] = [
    "Test",
    "Внимание, учения",
    "Δοκιμή συστήματος",
    "זוהי בדיקה בלבד",
    "هذا اختبار فقط",
    "यह केवल एक परीक्षण है",
    "นี่คือการทดสอบ",
    "Ćwiczenia: zostań w domu",
    "Đây là tin nhắn thử nghiệm",
    "緊急地震速報です。強い揺れに備えて下さい（気象庁）",
    "地震预警，请注意安全。",
    "[훈련] 지진 발생, 대피하세요",
    "Tsunami 🌊 drill",
    "Проверка системы оповещения населения. Сохраняйте спокойствие, никаких действий не требуется. \
     Проверка продлится до 12:00, после чего сирены будут выключены. Спасибо за понимание!",
];

pub fn unframed_text(dcs: u8, data: &[u8]) -> Option<String> {
    let warning = cmas(dcs, data);
    warning.text.filter(|_| warning.faults.contains(Faults::NOT_CB_DATA))
}

#[test]
fn plain_text_goes_up_flagged() {
    let latin = LATIN.into_iter().flat_map(|text| {
        [(0x01, pack(text.as_bytes())), (0x44, text.into()), (0x48, ucs2(text))].map(|m| (m, text))
    });
    for ((dcs, data), text) in latin.chain(WIDE.map(|text| ((0x48, ucs2(text)), text))) {
        let warning = cmas(dcs, &data);
        assert_eq!((warning.text.as_deref(), warning.faults), (Some(text), Faults::NOT_CB_DATA));
        assert_eq!(warning.data, data);
    }
}

#[test]
fn the_inputs_that_public_senders_make() {
    for (name, text) in [("gsm7", "Drill only"), ("ucs2", "Внимание, учения")] {
        let read = if name == "gsm7" { Receiver::on_nr_bcch } else { Receiver::on_lte_bcch };
        let pdu = std::fs::read_to_string(data_file(&format!("command/bare-text-{name}.hex")));
        let warning = after(|receiver| read(receiver, 0, &unhex(pdu.unwrap().trim())));
        assert_eq!((warning.text.as_deref(), warning.faults), (Some(text), Faults::NOT_CB_DATA));
    }
}

/// At 42 characters, Cyrillic is as long as one page of CB Data, and ends in a possible length.
#[test]
fn text_of_any_length_goes_up() {
    for len in 10..150 {
        let text: String = WIDE[13].chars().take(len).collect();
        assert_eq!(unframed_text(0x48, &ucs2(&text)), Some(text));
    }
}

#[test]
fn padding_and_a_language_prefix_are_taken_off() {
    let padded = [&b"Drill only"[..], &[b'\r'; 83]].concat();
    for (dcs, data, language) in [
        (0x01, pack(&padded), Some("en")),
        (0x0F, [pack(b"Drill only"), vec![0; 20]].concat(), None),
        (0x10, pack(b"sv\rDrill only"), Some("sv")),
        (0x11, [pack(b"ja"), ucs2("Drill only\r\r")].concat(), Some("ja")),
    ] {
        let warning = cmas(dcs, &data);
        assert_eq!(warning.text.as_deref(), Some("Drill only"));
        assert_eq!((warning.language.as_deref(), warning.faults), (language, Faults::NOT_CB_DATA));
    }
    assert_eq!(unframed_text(0x10, &pack(b"Do not go outside")), None);
    assert_eq!(unframed_text(0x11, &ucs2("Do not go outside")), None);
}

/// `text` in the codings that senders use by mistake, each with the scheme that it is sent under.
pub fn in_other_codings(text: &str) -> Vec<(u8, Vec<u8>)> {
    let little_endian = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut wrong = vec![(0x0F, text.into()), (0x48, text.into()), (0x48, little_endian)];
    wrong.extend([(0x0F, ucs2(text)), (0x44, ucs2(text)), (0x48, [text, "\0"].concat().into())]);
    if text.is_ascii() {
        wrong.extend([0x44, 0x48].map(|dcs| (dcs, pack(text.as_bytes()))));
    }
    wrong
}

#[test]
fn text_in_another_coding_is_not_text() {
    for text in LATIN.into_iter().chain(WIDE) {
        for (dcs, data) in in_other_codings(text) {
            assert_eq!(unframed_text(dcs, &data), None, "{text} under {dcs:#x}");
        }
    }
}

#[test]
fn one_octet_repeated_is_not_text() {
    for (dcs, octet) in [0x0F, 0x44, 0x48].into_iter().flat_map(|d| (0..=255).map(move |o| (d, o)))
    {
        assert_eq!(unframed_text(dcs, &[octet; 200]), None);
    }
}

/// Each message whole, cut at every octet, with every count, and with octets after it.
#[test]
fn broken_cb_data_is_not_taken_for_unframed_text() {
    let latin = LATIN.into_iter().flat_map(|text| [0x0F, 0x44, 0x48].map(|dcs| (dcs, text)));
    let mut tried = 0;
    for (dcs, text) in latin.chain(WIDE.map(|text| (0x48, text))) {
        let with_cr = Message::text(0, 0, text, None, Some(dcs)).unwrap().data;
        let mut with_zeros = with_cr.clone();
        for page in with_zeros[1..].chunks_mut(83) {
            let useful = page[82].into();
            page[useful..82].fill(0);
        }
        for data in [with_cr, with_zeros] {
            let cut = (1..=data.len()).map(|len| data[..len].to_vec());
            let miscounted = (0..=255).map(|count| [&[count], &data[1..]].concat());
            let longer = (1..100).map(|spare| [data.clone(), vec![0; spare]].concat());
            for broken in cut.chain(miscounted).chain(longer) {
                assert_eq!(unframed_text(dcs, &broken), None, "{}", hex::encode(&broken));
                tried += 1;
            }
        }
    }
    println!("{tried} broken messages");
}

#[test]
fn pages_that_lack_only_their_count_go_up_flagged() {
    let latin = LATIN.into_iter().chain(["Run", "Fire!"]);
    let latin = latin.flat_map(|text| [0x0F, 0x10, 0x44, 0x48].map(|dcs| (dcs, text)));
    let wide = WIDE.into_iter().chain(["地震"]).flat_map(|text| [(0x48, text), (0x11, text)]);
    for (dcs, text) in latin.chain(wide) {
        let language = matches!(dcs, 0x10 | 0x11).then_some("id");
        let with_cr = Message::text(0, 0, text, language, Some(dcs)).unwrap().data[1..].to_vec();
        let mut with_zeros = with_cr.clone();
        for page in with_zeros.chunks_mut(83) {
            let useful = page[82].into();
            page[useful..82].fill(0);
        }
        for data in [with_cr, with_zeros] {
            let warning = cmas(dcs, &data);
            let read = (warning.text.as_deref(), warning.language.as_deref(), warning.faults);
            assert_eq!(read, (Some(text), language, Faults::NOT_CB_DATA), "{dcs:#04x}");
            assert_eq!(warning.data, data);
        }
    }
}

#[test]
fn uncounted_pages_that_are_full_or_oddly_filled_must_read_as_writing() {
    for text in [LATIN[3], &LATIN[6][..93], LATIN[6]] {
        assert_eq!(unframed_text(0x0F, &gsm7_message(text)[1..]).as_deref(), Some(text));
    }
    assert_eq!(unframed_text(0x0F, &gsm7_message(&"x%7Q;".repeat(18))[1..]), None);
}

/// The last character of a bare text must not be taken for a length, which would cut it short.
#[test]
fn bare_text_as_long_as_whole_pages_is_never_cut() {
    let long = LATIN[6].repeat(2);
    for start in 0..100 {
        for (dcs, len) in [(0x44, 83), (0x44, 166), (0x0F, 94), (0x0F, 189), (0x48, 83)] {
            let text = &long[start..start + len];
            let data = match dcs {
                0x44 => text.into(),
                0x48 => ucs2(text),
                _ => pack(text.as_bytes()),
            };
            assert!(unframed_text(dcs, &data).is_none_or(|read| read == text), "{text}");
        }
    }
}

/// Octets that are out of step can read as letters, and fall back into step further on.
#[test]
fn what_opens_with_a_page_count_is_not_read_out_of_step() {
    let greek = Message::text(0, 0, "Αποτυχίαενημέρωσηςσυστήματος", None, None).unwrap().data;
    assert_eq!(unframed_text(0x48, &[&greek[..1], &greek[3..56]].concat()), None);
    assert_eq!(
        unframed_text(0x0F, &pack(b"\x01(Keep away from the windows and stay indoors")),
        None
    );
    assert_eq!(
        unframed_text(
            0x48,
            b"bukan-nol ditambahkan dalam \x00fail yang terlokasi di sana dan situ"
        ),
        None
    );
}

/// PWSRX_NOISE sets how many inputs of each length and alphabet are tried.
#[test]
fn random_octets_are_hardly_ever_text() {
    let tries = std::env::var("PWSRX_NOISE").map_or(2000, |tries| tries.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    for dcs in [0x0F, 0x44, 0x48] {
        for len in [8, 10, 12, 16, 24, 32, 82, 83] {
            let mut data = vec![0; len];
            let passed = (0..tries).filter(|_| {
                random.fill(&mut data);
                unframed_text(dcs, &data).is_some()
            });
            let passed = passed.count();
            println!("scheme {dcs:#04x}, {len} octets: {passed} of {tries}");
            assert!(passed <= 1 + tries / 200_000);
        }
    }
}
