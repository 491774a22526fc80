//! `pwsrx replay` on scenarios.

use crate::run::*;

#[test]
fn every_kind_of_line_gives_its_events() {
    let data = hex::encode(gsm7_message("Quake"));
    let sib1 = hex::encode(&captured_pdus("etws-and-cmas.pcap")[0]);
    let lines = scenario(&[
        json!({"t": 0, "ev": "cell"}),
        json!({"t": 1, "ev": "paging", "etws": true, "cmas": false}),
        json!({"t": 2, "ev": "sib1", "scheduled": [3, 11]}),
        json!({"t": 3, "ev": "sib10", "message_id": 4354, "serial": 1, "warning_type": "0580", "security": "AB".repeat(50)}),
        json!({"t": 4, "ev": "sib11", "message_id": 4354, "serial": 1, "segment": 0, "last": true, "dcs": 1, "data": data}),
        json!({"t": 5, "ev": "lte-bcch", "hex": sib1}),
        json!({"t": 6, "ev": "nr-bcch", "hex": "0010110200010580"}),
        json!({"t": 7, "ev": "lte-pcch", "hex": "0b00"}),
        json!({"t": 8, "ev": "nr-short-message", "hex": "40"}),
        json!({"t": 9, "ev": "nr-dedicated-si", "hex": "0040440800081600"}),
        json!({"t": 10, "ev": "position", "lat": 35.68, "lon": 139.77}),
        json!({"t": 11, "ev": "tick"}),
    ]);
    let acquire = |t, sib, on| json!({"t": t, "ev": "acquire", "sib": sib, "on": on});
    let expected = [
        acquire(0, 1, true),
        json!({"t": 1, "ev": "refresh-si"}),
        acquire(2, 1, false),
        acquire(2, 11, true),
        json!({"t": 3, "ev": "warning", "kind": "etws-primary", "message_id": 4354, "serial": 1,
               "warning_type": "0580", "security": "ab".repeat(50), "data": null, "text": null}),
        json!({"t": 4, "kind": "etws-secondary", "dcs": 1, "data": data, "text": "Quake", "language": "en"}),
        acquire(4, 11, false),
        json!({"t": 5, "ev": "cell", "plmn": "001-01", "tac": 7, "cell_id": 105_217}),
        acquire(5, 10, true),
        acquire(5, 12, true),
        json!({"t": 6, "ev": "discard", "reason": "duplicate", "kind": "etws-primary", "serial": 1}),
        acquire(7, 1, true),
        json!({"t": 8, "ev": "refresh-si"}),
        json!({"t": 9, "ev": "warning", "serial": 2, "plmn": "001-01", "faults": []}),
        acquire(9, 10, false),
    ];
    let got = replay(&["--json", "--events"], &lines).json();
    assert_eq!(got.len(), expected.len(), "{got:?}");
    for (got, expected) in got.iter().zip(&expected) {
        assert!(
            expected.as_object().unwrap().iter().all(|(key, value)| got[key] == *value),
            "{got} for {expected}"
        );
    }
    assert_eq!(replay(&["--json"], &lines).json().len(), 3);
}

#[test]
fn each_profile_and_filter_option_has_its_effect() {
    let sib10 = |t: u64, serial: u16, warning_type| json!({"t": t, "ev": "sib10", "message_id": 4354, "serial": serial, "warning_type": warning_type});
    let cell =
        |cell_id| json!({"t": 0, "ev": "cell", "plmn": "001-01", "tac": 1, "cell_id": cell_id});
    let mut lines = vec![cell(1)];
    lines.extend([1, 1, 2, 1, 3, 1].map(|serial| sib10(0, serial, "0000")));
    lines.extend([sib10(9, 1, "0200"), cell(2), sib10(9, 1, "0200")]);
    for (options, shown) in [
        ("--profile standard", 4),
        ("--profile passthrough", 8),
        ("--profile last-one", 5),
        ("--profile last-two", 4),
        ("--profile last-two-refresh", 3),
        ("--ignore-scope", 3),
        ("--compare-content", 5),
        ("--duplicate-window-ms 9", 5),
        ("--only etws", 4),
        ("--only cmas", 0),
    ] {
        let options: Vec<_> = options.split(' ').chain(["--json"]).collect();
        assert_eq!(replay(&options, scenario(&lines)).json().len(), shown, "{options:?}");
    }
    assert_eq!(replay(&["--profile", "newest"], "").said("last-two-refresh").code, 2);
}

#[test]
fn geofencing_holds_a_warning_until_the_position_is_inside() {
    let mut warning = sib12(1, 0, true, 1, &gsm7_message("Flood"));
    warning["area"] = hex::encode(
        [circle((45.0, 90.0), 1.0), polygon(&[(0.0, 0.0), (45.0, 0.0), (0.0, 45.0)])].concat(),
    )
    .into();
    let at = |t, lat: f64, accuracy_m| json!({"t": t, "ev": "position", "lat": lat, "lon": 90, "accuracy_m": accuracy_m});
    let shown = |options: &[&str], lines: &[Value]| {
        replay(&[&["--json"], options].concat(), scenario(lines))
    };

    let shapes = json!([{"type": "circle", "lat": 45.0, "lon": 90.0, "radius_m": 1000.0},
                        {"type": "polygon", "points": [[0.0, 0.0], [45.0, 0.0], [0.0, 45.0]]}]);
    assert_eq!(shown(&[], &[at(0, 46.0, 0), warning.clone()]).json()[0]["shapes"], shapes);
    let fenced = |then: Value| shown(&["--geofence"], &[warning.clone(), then]);
    assert_eq!(fenced(at(2, 46.0, 120_000)).json()[0]["t"], 2);
    assert!(fenced(at(2, 46.0, 0)).said("outside its area").json().is_empty());
    assert!(
        fenced(json!({"t": 30_000, "ev": "tick"}))
            .said("still waiting for a position")
            .json()
            .is_empty()
    );
    assert_eq!(
        fenced(json!({"t": 30_001, "ev": "tick"})).json()[0]["faults"],
        json!(["no-position", "unknown-cell"])
    );
}

#[test]
fn position_options_have_their_effect() {
    let mut warning = sib12(5000, 0, true, 1, &gsm7_message("Flood"));
    warning["area"] = hex::encode(circle((45.0, 90.0), 1.0)).into();
    let outside = json!({"t": 0, "ev": "position", "lat": 0, "lon": 0});
    let lines = scenario(&[outside, warning, json!({"t": 6000, "ev": "tick"})]);
    for (max_age, wait, shown) in [("9000", "500", 0), ("1000", "2000", 0), ("1000", "500", 1)] {
        let options =
            ["--json", "--geofence", "--position-max-age-ms", max_age, "--position-wait-ms", wait];
        assert_eq!(replay(&options, &lines).json().len(), shown);
    }
}

#[test]
fn recheck_asks_for_sib1_again_and_the_replay_still_ends() {
    let sib1 = json!({"t": 1, "ev": "sib1", "scheduled": []});
    let lines = format!("{CELL}\n{}", scenario(&[sib1, json!({"t": 9000, "ev": "tick"})]));
    let times =
        |options: &[&str]| replay(&[&["--json", "--events"], options].concat(), &lines).column("t");
    assert_eq!(times(&[]), json!([0, 1]));
    assert_eq!(times(&["--recheck-ms", "5000"]), json!([0, 1, 9000]));
}

#[test]
fn etws_areas_and_network_identifiers_go_through() {
    let area = hex::encode(circle((45.0, 90.0), 1.0));
    let data = hex::encode(gsm7_message("Quake"));
    let lines = scenario(&[
        json!({"t": 0, "ev": "cell", "plmn": "999-99", "cell_id": 1, "nid": 0xABC_u64 << 32}),
        json!({"t": 1, "ev": "sib10", "message_id": 4354, "serial": 1, "warning_type": "0580", "area": area}),
        json!({"t": 2, "ev": "sib11", "message_id": 4354, "serial": 1, "segment": 0, "last": true, "dcs": 1, "data": data, "area": area}),
    ]);
    let ran = replay(&["--json"], &lines);
    assert_eq!(ran.did_not_say("unknown key").column("area"), json!([area, area]));
    assert_eq!(ran.json()[0]["nid"], 0xABC_u64 << 32);
    assert!(replay(&[], lines).stdout.contains("PLMN 999-99 NID abc00000000"));
}

#[test]
fn restore_brings_saved_history() {
    let mut receiver = pwsrx::Receiver::default();
    receiver.on_cell_change(0, pwsrx::Cell::new("001-01".parse().unwrap(), 7, 105_217)).unwrap();
    receiver.on_lte_bcch(0, &sib10_pdu(12288)).unwrap();
    while receiver.poll_event().is_some() {}
    let saved = hex::encode(receiver.save(0, HOUR).unwrap());
    let after = |wall_ms: u64, saved: &str| {
        let restore = json!({"t": 0, "ev": "restore", "wall_ms": wall_ms, "hex": saved});
        replay(&["--json"], format!("{restore}\n{CELL}\n{SIB10}"))
    };
    assert_eq!(after(2 * HOUR, &saved).json().len(), 0);
    assert_eq!(after(26 * HOUR, &saved).json().len(), 1);
    let damaged = after(2 * HOUR, &saved[2..]);
    assert_eq!(damaged.said(":1: the saved history is").did_not_say("bad PDU").json().len(), 1);
}

#[test]
fn text_is_read_as_editors_save_it() {
    let plain = format!("{CELL}\n\n  \n{SIB10}\n");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let (with_bom, crlf) = (format!("\u{FEFF}{plain}"), plain.replace('\n', "\r\n"));
    let expected = replay(&["--json"], &plain).json();
    assert_eq!(expected.len(), 1);
    for variant in [
        utf16(&with_bom, u16::to_le_bytes),
        utf16(&with_bom, u16::to_be_bytes),
        utf16(&crlf, u16::to_le_bytes),
        utf16(&crlf, u16::to_be_bytes),
        with_bom.into(),
        crlf.into(),
        plain.replace('\n', "\r").into(),
        plain.trim_end().into(),
        plain.replace("4354", "4354.0").into(),
        plain.replace("0580", "0x05 0X80").into(),
    ] {
        assert_eq!(replay(&["--json"], variant).json(), expected);
    }
}

#[test]
fn bad_line_is_named_with_its_cause_after_what_came_before() {
    let too_long = format!("{{{}}}", " ".repeat(1 << 20));
    for (line, cause) in [
        (r#"{"t":4,"ev":"tick""#, "invalid JSON"),
        ("[1]", "one JSON object on each line"),
        (r#"{"ev":"tick"}"#, r#""t" is missing"#),
        (r#"{"t":-1,"ev":"tick"}"#, r#""t" is -1, but must be a time"#),
        (r#"{"t":1e30,"ev":"tick"}"#, r#""t" is too large"#),
        (r#"{"t":4,"ev":"sib13"}"#, r#"unknown event "sib13""#),
        (r#"{"t":4,"ev":"cell","plmn":"1-1"}"#, "must be MCC-MNC"),
        (r#"{"t":4,"ev":"lte-bcch","hex":"0g"}"#, "'g' is not a hex digit"),
        (r#"{"t":4,"ev":"lte-bcch","hex":"001"}"#, "odd number"),
        (r#"{"t":4,"ev":"position","lat":91,"lon":0}"#, "lat is out of range"),
        (&SIB10.replace("4354", "65536"), "from 0 to 65535"),
        (&SIB10.replace("4354", "4354.5"), "a whole number"),
        (&SIB10.replace("0580", "05"), "two octets"),
        (&sib12(4, 64, true, 1, b"").to_string(), "from 0 to 63"),
        (&too_long, "limit of 1 MiB"),
    ] {
        let ran = replay(&["--json"], format!("{SIB10}\r\n\r\n{line}\r\n{CELL}"));
        assert_eq!(
            (ran.said("standard input:3: ").said(cause).code, ran.stdout.lines().count()),
            (1, 1)
        );
    }
}

#[test]
fn file_that_is_neither_is_named() {
    assert_eq!(pwsrx(&["replay", "no-such-file"], "").said("no-such-file: No such file").code, 1);
    assert_eq!(replay(&[], b"\x89PNG\r\n").said("input:1: this is not UTF-8").code, 1);
    assert_eq!(replay(&[], b"\x1F\x8B\x08\0").said("gzip data is damaged").code, 1);
    assert_eq!(replay(&[], b"\x28\xB5\x2F\xFD").said("zstdcat").code, 1);
    assert_eq!(replay(&[], "0020110230000580").said("pwsrx decode reads hex").code, 1);
}

#[test]
fn unknown_key_and_bad_pdu_are_noted_and_the_replay_goes_on() {
    let lines = scenario(&[
        json!({"t": 0, "ev": "tick", "why": "a comment"}),
        json!({"t": 0, "ev": "lte-bcch", "hex": "0020", "why": "again"}),
        json!({"t": 0, "ev": "nr-short-message", "hex": "4040"}),
    ]);
    let ran = replay(&["--json"], lines + SIB10);
    assert_eq!(ran.said(":2: the PDU ends").said(":3: ").said("2 bad PDUs").json().len(), 1);
    assert_eq!(ran.stderr.matches("unknown key \"why\"").count(), 1);
}

#[test]
fn comments_and_fences_are_passed_over_and_an_array_is_named() {
    let pasted = format!("```json\n// A drill\n\n# of one line\n{SIB10}\n```\n");
    for command in ["replay", "check"] {
        let run = |text: &str| pwsrx(&[command, "--json", "-"], text);
        assert_eq!(run(&pasted).column("serial"), json!([12288]));
        assert_eq!(run(&(pasted.clone() + "{")).said(":7: invalid JSON").code, 1);
        for array in [format!("[{SIB10}]"), format!("[\n{SIB10}\n]")] {
            assert_eq!(run(&array).said("this is an array").code, 1);
        }
    }
}

#[test]
fn warning_that_waits_to_be_confirmed_is_not_lost_at_the_end() {
    let data = gsm7_message("Flood");
    let once = scenario(&[sib12(5, 0, false, 1, &data[..40]), sib12(9, 1, true, 1, &data[40..])]);
    let directory = tempfile::tempdir().unwrap();
    let state = directory.path().join("state");
    let options = ["--json", "--compare-content", "--state", state.to_str().unwrap()];
    let ran = replay(&options, format!("{CELL}\n{once}"));
    assert_eq!(ran.said("1 warning,").did_not_say("not shown").column("text"), json!(["Flood"]));
    assert_eq!(ran.column("faults"), json!([["unconfirmed"]]));
    assert!(replay(&options, format!("{CELL}\n{once}")).json().is_empty());

    let broken = replay(&["--json", "--compare-content"], format!("{once}nonsense"));
    assert_eq!((broken.code, broken.stdout.lines().count()), (1, 1));
}

#[test]
fn rest_after_keeps_a_silent_sib_wanted_for_that_long() {
    let mut lines = vec![json!({"t": 0, "ev": "sib1", "scheduled": [12]})];
    lines.extend((1..=300).map(|second| json!({"t": second * SECOND, "ev": "tick"})));
    let first_rest = |rest_after_ms| {
        let options =
            ["--json", "--events", "--recheck-ms", "2560", "--rest-after-ms", rest_after_ms];
        let events = replay(&options, scenario(&lines)).json();
        events.iter().find(|e| e["sib"] == 12 && e["on"] == false).and_then(|e| e["t"].as_u64())
    };
    assert!(first_rest("0").is_some_and(|t| t < 100 * SECOND));
    assert!(first_rest("100000").is_some_and(|t| t >= 100 * SECOND));
}

#[test]
fn segments_that_time_out_are_not_said_to_be_three_hours_old() {
    let japan = CELL.replace("001-01", "440-10");
    let later = json!({"t": 4 * HOUR, "ev": "tick"});
    let lines = scenario(&[sib12(5, 0, false, 1, &[1]), later]);
    let ran = replay(&[], format!("{japan}\n{lines}"));
    ran.said("its segments had been buffered for too long").did_not_say("3 hours");
}
