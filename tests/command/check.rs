//! `pwsrx check`

use crate::fixtures::*;
use crate::run::*;

pub fn check(options: &[&str], input: impl AsRef<[u8]>) -> Ran {
    pwsrx(&[&["check", "-"], options].concat(), input)
}

/// The codes of all findings, each fault with a `!`. The exit status must agree with them.
#[track_caller]
pub fn findings(input: impl AsRef<[u8]>) -> String {
    let ran = check(&["--json"], input);
    let reports = json_lines(&ran.stdout);
    let all = reports.iter().flat_map(|report| report["findings"].as_array().unwrap());
    let code = |f: &Value| {
        format!("{}{}", f["code"].as_str().unwrap(), if f["fault"] == true { "!" } else { "" })
    };
    let codes = all.map(code).collect::<Vec<_>>().join(" ");
    assert_eq!(ran.code, if codes.contains('!') { 3 } else { 0 }, "{ran:?}");
    assert_eq!(reports.iter().all(|report| report["shown"] == true), ran.code == 0);
    codes
}

pub fn sib1(cell_id: u32, scheduled: &[u8]) -> Value {
    json!({"t": 0, "ev": "sib1", "plmn": "001-01", "tac": 1, "cell_id": cell_id, "scheduled": scheduled})
}

pub fn paging(flag: &str) -> Value {
    json!({"t": 0, "ev": "paging", flag: true})
}

pub fn whole(text: &str) -> Value {
    sib12(0, 0, true, 1, &gsm7_message(text))
}

pub fn with(mut line: Value, key: &str, value: impl Into<Value>) -> Value {
    line[key] = value.into();
    line
}

/// After paging and a SIB1 that are as they should be.
pub fn announced(lines: &[Value]) -> String {
    scenario(&[paging("cmas"), paging("etws"), sib1(1, &[10, 11, 12])]) + &scenario(lines)
}

fn cut(at: usize) -> [Value; 2] {
    let data = gsm7_message("Flood");
    [sib12(0, 0, false, 1, &data[..at]), sib12(0, 1, true, 1, &data[at..])]
}

#[test]
fn sound_broadcast_has_no_finding() {
    assert_eq!(findings(announced(&[cut(40), cut(40)].concat())), "");
    let stdout = check(&[], announced(&[whole("Flood")])).stdout;
    assert_eq!(
        stdout,
        "SHOWN: CMAS, id 4371, serial 16400 (0x4010); SIB12; cell 1 TAC 1 PLMN 001-01\n  | Flood\n"
    );
}

#[test]
fn sib_must_be_listed_just_before_or_after() {
    let lines = [paging("cmas"), sib1(1, &[10, 11]), whole("Flood")];
    assert_eq!(findings(scenario(&lines)), "not-listed!");
    assert!(check(&[], scenario(&lines)).stdout.contains("SIB12 is not listed in SIB1"));
    assert_eq!(findings(scenario(&lines) + &scenario(&[sib1(1, &[12])])), "");
    assert_eq!(findings(scenario(&lines) + &scenario(&[sib1(2, &[12])])), "not-listed!");
    assert_eq!(findings(scenario(&[paging("cmas"), whole("Flood")])), "no-sib1");
}

#[test]
fn missing_paging_is_a_fault_only_if_the_start_was_seen() {
    let starts =
        |between: Value| scenario(&[sib1(1, &[]), between, sib1(1, &[12]), whole("Flood")]);
    let raw = |hex| json!({"t": 0, "ev": "lte-pcch", "hex": hex});
    assert_eq!([paging("cmas"), raw("0b00")].map(|line| findings(starts(line))), ["", ""]);
    assert_eq!(
        [paging("etws"), raw("10")].map(|line| findings(starts(line))),
        ["no-page!", "no-page!"]
    );
    assert_eq!(findings(scenario(&[sib1(1, &[12]), whole("Flood")])), "no-page");
    assert_eq!(findings(scenario(&[sib1(1, &[12]), whole("Flood"), paging("cmas")])), "");
}

#[test]
fn paging_does_not_outlast_its_broadcast() {
    let next = with(whole("Fire"), "serial", 16401);
    let ended = [whole("Flood"), sib1(1, &[]), sib1(1, &[12]), next.clone()];
    assert_eq!(findings(announced(&ended)), "no-page!");
    assert_eq!(findings(announced(&ended) + &scenario(&[paging("cmas")])), "");
    // A phone goes on reading SIB12, but stops reading SIB11 once it has a whole message.
    let both = [whole("Flood"), next];
    assert_eq!(findings(announced(&both)), "");
    let [first, second] = both.map(|line| with(with(line, "ev", "sib11"), "message_id", 4354));
    assert_eq!(findings(announced(&[first.clone(), second.clone()])), "no-page!");
    assert_eq!(findings(announced(&[first, paging("etws"), second])), "");
}

#[test]
fn phones_own_capture_shows_that_it_listened() {
    let pdus = [unhex("404004030001000000182820108280"), sib10_pdu(1)];
    assert_eq!(
        findings(pcap(149, &pdus.each_ref().map(|pdu| srsran_lte(pdu)))),
        "not-listed! no-page!"
    );
    assert_eq!(
        findings(pcap(228, &pdus.map(|pdu| from_sim(1, &gsmtap(5, 0, &pdu))))),
        "not-listed no-page"
    );
}

#[test]
fn missing_segments_are_named() {
    let segment = |number, last| sib12(0, number, last, 1, b"x");
    for (segments, words) in [
        ([segment(0, false), segment(3, true)], "segments 1 and 2 missing"),
        ([segment(1, false), segment(2, true)], "segment 0 missing (the numbers start at 0)"),
        ([segment(0, false), segment(1, false)], "the last segment is missing"),
    ] {
        assert_eq!(findings(announced(&segments)), "incomplete!");
        let stdout = check(&[], announced(&segments)).stdout;
        assert!(stdout.contains(words) && stdout.contains("(TS 36.331 5.2.2.19)"), "{stdout}");
    }
    let [first, last] = cut(40);
    let stdout = check(&[], announced(&[first, sib1(2, &[12]), last])).stdout;
    assert!(stdout.contains("never all together: incomplete when the cell changed"), "{stdout}");
}

#[test]
fn only_another_cell_may_cut_differently() {
    assert_eq!(findings(announced(&[cut(40), cut(50)].concat())), "cut-differently!");
    assert_eq!(findings(announced(&[&cut(40)[..], &[sib1(2, &[12])], &cut(50)].concat())), "");
}

#[test]
fn coding_scheme_must_be_in_segment_0() {
    let [first, last] = cut(40);
    assert_eq!(findings(announced(&[with(first.clone(), "dcs", ()), last.clone()])), "no-dcs!");
    assert_eq!(findings(announced(&[first, with(last, "dcs", ())])), "");
}

#[test]
fn serial_may_be_reused_only_outside_its_scope_or_detection_time() {
    assert_eq!(findings(announced(&[whole("Drill"), whole("Flood")])), "serial-reused!");
    assert_eq!(findings(announced(&[whole("Drill"), with(whole("Flood"), "t", 25 * HOUR)])), "");
    let [one, other] = [1, 2].map(|nid| with(sib1(nid, &[12]), "nid", nid));
    assert_eq!(
        findings(announced(&[one, paging("cmas"), whole("Drill"), other, whole("Flood")])),
        ""
    );
    for (serial, expected) in [(PLMN_WIDE, "serial-reused!"), (CELL_WIDE, "")] {
        let [drill, flood] = ["Drill", "Flood"].map(|text| with(whole(text), "serial", serial));
        assert_eq!(findings(announced(&[drill, sib1(2, &[12]), flood])), expected);
    }
}

#[test]
fn each_content_of_a_pair_has_its_own_verdict() {
    let in_turn = [whole("Drill"), whole("Flood"), whole("Drill"), whole("Flood")];
    let reports = json_lines(&check(&["--json"], announced(&in_turn)).stdout);
    let verdicts: Value = reports.iter().map(|r| json!([r["text"], r["shown"]])).collect();
    assert_eq!(verdicts, json!([["Drill", true], ["Flood", false]]));
    let next_day = with(sib12(0, 0, true, 1, &pack(b"Flood warning")), "t", 25 * HOUR);
    assert_eq!(findings(announced(&[whole("Drill"), next_day])), "not-cb-data!");
}

/// `check` must call shown exactly the texts that `replay` delivers, which are `expected`.
#[track_caller]
fn assert_shown(lines: &[Value], expected: &[&str]) {
    let input = announced(lines);
    let reports = json_lines(&check(&["--json"], &input).stdout);
    let shown = reports.iter().filter(|report| report["shown"] == true);
    let mut shown: Vec<_> = shown.map(|report| report["text"].as_str().unwrap()).collect();
    let delivered = replay(&["--json"], &input).json();
    let mut delivered: Vec<_> = delivered.iter().map(|w| w["text"].as_str().unwrap()).collect();
    let mut expected = expected.to_vec();
    for texts in [&mut shown, &mut delivered, &mut expected] {
        texts.sort_unstable();
    }
    assert_eq!((&shown, &delivered), (&expected, &expected));
}

#[test]
fn duplicate_verdict_is_that_of_replay() {
    // A text that is dropped at first is shown once the detection time is over.
    let late = with(whole("Flood"), "t", 25 * HOUR);
    assert_shown(&[whole("Drill"), whole("Flood"), late], &["Drill", "Flood"]);
    // Cells that have no name are not known to be of one network.
    let unnamed = json!({"t": 0, "ev": "cell"});
    let moved = [unnamed.clone(), whole("Drill"), unnamed, whole("Flood")];
    assert_shown(&moved, &["Drill", "Flood"]);
    // A cell identity of LTE is not that of an NR cell with the same number.
    let [drill, flood] = ["Drill", "Flood"].map(|text| with(whole(text), "serial", CELL_WIDE));
    let [lte, nr] = ["lte", "nr"].map(|rat| with(sib1(2, &[12]), "rat", rat));
    assert_shown(&[lte, paging("cmas"), drill, nr, flood], &["Drill", "Flood"]);
}

#[test]
fn update_number_may_wrap() {
    let texts: Vec<_> = (0..17).map(|version| format!("Version {version}.")).collect();
    let versions =
        texts.iter().zip(0..).map(|(text, n)| with(whole(text), "serial", 16400 + n % 16));
    assert_shown(&versions.collect::<Vec<_>>(), &texts.iter().map(|t| &t[..]).collect::<Vec<_>>());
}

#[test]
fn message_that_goes_up_unconfirmed_is_shown() {
    let next_day = cut(40).map(|segment| with(segment, "t", 25 * HOUR));
    assert_shown(&[&[whole("Drill")][..], &next_day].concat(), &["Drill", "Flood"]);
}

#[test]
fn text_that_android_changes_gets_a_note() {
    let sent = |dcs, pages: &[Vec<u8>]| announced(&[sib12(0, 0, true, dcs, &cb_data(pages))]);
    let first = [pack(b"en"), ucs2("At ")].concat();
    for (dcs, pages, words) in [
        (0x11, vec![first.clone(), ucs2("17:30")], r#"shows "At 7:30" for "At 17:30""#),
        (0x11, vec![ucs2("12 km")], r#"shows "2 km" for "12 km""#),
        (0x10, vec![pack(b"120 km")], r#"shows " km" for "120 km""#),
        (0x12, vec![pack(b"120 km")], r#"shows " km" for "120 km""#),
        (0x01, vec![pack(b"5 \x1B"), pack(b"\x65")], r#"shows "5 e" for "5 €""#),
        (0x23, vec![ucs2("Раз")], "before release 15"),
    ] {
        assert_eq!(findings(sent(dcs, &pages)), "text-changed");
        let stdout = check(&[], sent(dcs, &pages)).stdout;
        assert!(stdout.contains(words), "{stdout}");
    }
    assert_eq!(findings(sent(0x11, &[first.clone(), first.clone()])), "");
    assert_eq!(findings(sent(0x11, &[first, vec![]])), "no-text!");
}

#[test]
fn missing_page_count_is_named() {
    let uncounted = announced(&[sib12(0, 0, true, 1, &gsm7_message("Drill only")[1..])]);
    assert_eq!(findings(&uncounted), "not-cb-data!");
    assert!(check(&[], uncounted).stdout.contains("lacks the octet that counts its pages"));
}

#[test]
fn primary_must_have_an_etws_identifier() {
    let primary: Value = serde_json::from_str(SIB10).unwrap();
    for (id, expected) in
        [(4352, ""), (0xA001, "wrong-sib! unknown-id"), (6400, "wrong-sib! hidden-by-default")]
    {
        assert_eq!(findings(announced(&[with(primary.clone(), "message_id", id)])), expected);
    }
}

#[test]
fn hex_is_taken_as_decode_takes_it() {
    let hex = hex::encode(sib10_pdu(0x3000));
    let piped = check(&["--lte"], &hex);
    assert!(piped.stdout.starts_with("SHOWN: ETWS primary"), "{piped:?}");
    let octets: Vec<_> = (0..hex.len()).step_by(2).map(|at| &hex[at..at + 2]).collect();
    for (arguments, stdin) in [(&[&hex[..]][..], ""), (&octets, ""), (&[], &hex)] {
        let ran = pwsrx(&[&["check", "--lte"], arguments].concat(), stdin);
        assert_eq!((ran.code, &ran.stdout), (0, &piped.stdout));
    }
    let other = hex::encode(sib10_pdu(0x3010));
    pwsrx(&["check", "--lte", &hex, "-"], other).said("2 messages, 0 not shown");
    let capture = data_file("nr-gnb.pcap");
    assert_eq!(
        pwsrx(&["check", &hex, capture.to_str().unwrap()], "").said("checked alone").code,
        1
    );
}

#[test]
fn more_messages_than_are_kept_is_a_failure() {
    let by_serial = |number: u16| with(whole("Flood"), "serial", number);
    let by_content = |number: u16| whole(&number.to_string());
    for message in [by_serial, by_content] {
        let ran = check(&["--json"], announced(&(0..501).map(message).collect::<Vec<_>>()));
        assert_eq!((ran.said("only the first 500").code, ran.stdout.lines().count()), (1, 500));
    }
}

#[test]
fn content_that_phones_reject_or_garble_is_named() {
    let good = gsm7_message("Flood");
    let page =
        |content: &[u8], length: u8| [content, &vec![0; 82 - content.len()], &[length]].concat();
    let zeros = page(&pack(b"Flood"), 5);
    let ucs2_page = page(&ucs2("Flood"), 10);
    for (dcs, data, expected) in [
        (1, pack(b"Flood warning"), "not-cb-data!"),
        (1, good[..40].to_vec(), "not-cb-data!"),
        (1, [&[1][..], &page(&[0x41; 82], 83)].concat(), "not-cb-data!"),
        (1, gsm7_message("\r"), "no-text!"),
        (0x60, good.clone(), "no-text!"),
        (1, [&[1][..], &zeros].concat(), "zero-padding"),
        (0x48, [&[1][..], &ucs2_page].concat(), ""),
        (0x48, [&[2][..], &ucs2_page, &ucs2_page].concat(), "zero-padding"),
    ] {
        assert_eq!(findings(announced(&[sib12(0, 0, true, dcs, &data)])), expected, "{data:02x?}");
    }
    let too_long = sib12(0, 0, true, 1, &[vec![16], good[1..].repeat(16)].concat());
    assert!(check(&[], announced(&[too_long])).stdout.contains("it has 16 pages"));
    assert_eq!(findings(announced(&[with(whole("Flood"), "area", "cc")])), "bad-area");
    assert_eq!(
        findings(announced(&[with(whole("Flood"), "serial", CELL_IMMEDIATE)])),
        "cell-immediate"
    );
}

#[test]
fn identifier_must_suit_its_sib_and_be_shown_by_default() {
    for (event, id, expected) in [
        ("sib12", 4354, "wrong-sib!"),
        ("sib11", 4370, "wrong-sib!"),
        ("sib11", 4354, ""),
        ("sib11", 4355, "hidden-by-default!"),
        ("sib12", 4380, "hidden-by-default!"),
        ("sib12", 4382, "hidden-by-default!"),
        ("sib12", 4383, "hidden-by-default"),
        ("sib12", 4396, "hidden-by-default"),
        ("sib12", 4401, "hidden-by-default!"),
        ("sib12", 50, "unknown-id!"),
        ("sib11", 0xA001, "unknown-id"),
    ] {
        let line = with(with(whole("Flood"), "ev", event), "message_id", id);
        assert_eq!(findings(announced(&[line])), expected, "{id}");
    }
    let unnamed_language = with(with(whole("Flood"), "message_id", 4383), "dcs", 0x0F);
    assert_eq!(findings(announced(&[unnamed_language])), "hidden-by-default");
}

#[test]
fn trigger_must_fill_its_page() {
    let data = trigger(1, &[(4371, 1)]);
    let sent = |data| announced(&[with(sib12(0, 0, true, 0x44, data), "message_id", 4400)]);
    assert!(check(&[], sent(&data)).stdout.starts_with("ACTED ON"));
    assert_eq!(findings(sent(&data[..7])), "not-cb-data!");
}

#[test]
fn primary_must_have_a_known_type() {
    let primary: Value = serde_json::from_str(SIB10).unwrap();
    for (bits, expected) in [("0980", ""), ("0b80", "no-text!"), ("0780", "hidden-by-default!")] {
        assert_eq!(findings(announced(&[with(primary.clone(), "warning_type", bits)])), expected);
    }
}

#[test]
fn listed_sib_that_may_be_among_bad_pdus_is_no_pass() {
    let bad = json!({"t": 0, "ev": "lte-bcch", "hex": "0025"});
    let good = json!({"t": 0, "ev": "lte-bcch", "hex": "0020110230000580"});
    let lines = [good.clone(), good, bad];
    assert_eq!(check(&[], announced(&lines[..2])).code, 0);
    assert_eq!(check(&[], announced(&lines)).said("0 not shown, 1 bad PDU").code, 3);
}

#[test]
fn damaged_input_keeps_the_verdicts_before_it() {
    let ran = check(&[], announced(&[whole("Flood")]) + "{");
    assert_eq!((ran.said(":5: invalid JSON").code, &ran.stdout[..6]), (1, "SHOWN:"));
}

#[test]
fn real_gnb_passes_once_tests_are_allowed() {
    let capture = std::fs::read(data_file("nr-gnb.pcap")).unwrap();
    let ran = check(&[], &capture);
    assert_eq!(ran.said("3 messages, 1 not shown").code, 3);
    assert!(ran.stdout.contains("SIB8") && !ran.stdout.contains("36.331"), "{ran:?}");
    assert_eq!(check(&["--allow", "hidden-by-default"], &capture).code, 0);
    assert_eq!(check(&[], std::fs::read(data_file("etws-and-cmas.pcap")).unwrap()).code, 0);
}

#[test]
fn each_carrier_is_judged_by_itself() {
    let on = |index: u8, number, last| {
        udp(1, &mac("mac-lte", 4, &format!("0a0{index}"), &empty_sib11_pdu(number, last)))
    };
    let ran = check(&["--json"], pcap(149, &[on(0, 0, false), on(1, 1, true)]));
    let reports = json_lines(&ran.stdout);
    assert_eq!(
        json!([reports[0]["receiver"], reports[1]["receiver"]]),
        json!(["carrier 0", "carrier 1"])
    );
    assert!(reports.iter().all(|report| report["findings"][0]["code"] == "incomplete"));
}

#[test]
fn logs_are_checked_and_no_message_is_no_pass() {
    assert_eq!(findings(std::fs::read(case("amarisoft-dump.txt")).unwrap()), "no-sib1 no-page");
    assert_eq!(
        findings(std::fs::read(case("bare-text-gsm7.hex")).unwrap()),
        "not-cb-data! no-sib1"
    );
    assert_eq!(check(&[], scenario(&[sib1(1, &[12])])).said("SIB12 scheduled, but never").code, 3);
    assert_eq!(check(&[], pcap(105, &[vec![0; 9]])).said("says nothing of what was sent").code, 3);
    assert_eq!(pwsrx(&["check", "no-such-file"], "").code, 1);
}

#[test]
fn lte_and_lte_m_are_judged_apart() {
    let ran = pwsrx(&["check", "--json", &case("lte-and-lte-m.pcap")], "");
    let text = "Drill only. The river is rising: leave the valley by the north road.";
    assert_eq!(ran.column("text"), json!([text, text]));
    assert_ne!(ran.column("receiver")[0], ran.column("receiver")[1]);
}

#[test]
fn dormant_si_is_no_bad_pdu() {
    let ran = pwsrx(&["check", &case("dormant-si.pcap")], "");
    assert_eq!(ran.said("1 message, 0 not shown").did_not_say("bad PDU").code, 0);
}

#[test]
fn missing_language_prefix_costs_no_digit_and_gets_a_note() {
    for (name, number) in
        [("prefix-first-page.txt", "about 17:30;"), ("prefix-absent.txt", "12 km")]
    {
        let ran = pwsrx(&["check", "--json", "--nr", &case(name)], "");
        assert!(ran.column("text")[0].as_str().unwrap().contains(number), "{ran:?}");
        assert!(ran.stdout.contains("a phone may drop"), "{ran:?}");
    }
}

#[test]
fn what_a_modem_hands_up_can_be_checked() {
    for name in ["cbm-pages.txt", "android-pdu.txt"] {
        assert_eq!(pwsrx(&["check", &case(name)], "").said("1 message, 0 not shown").code, 0);
    }
}
