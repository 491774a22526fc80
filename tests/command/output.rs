//! What a person reads.

use crate::fixtures::*;
use crate::run::*;

#[test]
fn warning_has_time_category_identifier_serial_cell_and_text() {
    let ran = replay(
        &[],
        format!("{CELL}\n{}", sib12(3_723_004, 0, true, 1, &gsm7_message("Flood\r\nLeave now"))),
    );
    let expected = "01:02:03.004  WARNING Extreme alert: CMAS, id 4371, serial 16400 (0x4010); \
                    cell 105217 TAC 7 PLMN 001-01; language en\n  | Flood\n  | Leave now\n";
    assert_eq!(
        (ran.stdout.as_str(), ran.stderr.as_str()),
        (expected, "pwsrx: 1 warning SIB, 1 warning, 0 duplicates\n")
    );
    let capture = replay(&[], pcap(149, &[srsran_lte(&sib10_pdu(1))]));
    assert!(
        capture
            .stdout
            .starts_with("2023-11-14T22:13:20.250Z  WARNING Earthquake and tsunami: ETWS primary")
    );
}

#[test]
fn unreadable_message_is_shown_raw_with_its_fault() {
    let stdout = replay(&[], sib12(0, 0, true, 1, b"Hi").to_string()).stdout;
    assert!(stdout.ends_with("  raw: 4869\n  faults: not-cb-data\n"), "{stdout}");
}

#[test]
fn events_say_why_each_message_was_dropped() {
    let lines = [SIB10, SIB10, &sib12(4, 1, false, 1, b"x").to_string(), CELL].join("\n");
    let stdout = replay(&["--events"], lines).stdout;
    let endings = [
        "popup",
        "duplicate of one delivered before",
        "cell changed; segment 1 of an unknown number seen",
        "listen for SIB1",
    ];
    assert_eq!(stdout.lines().count(), endings.len());
    assert!(stdout.lines().zip(endings).all(|(line, ending)| line.ends_with(ending)), "{stdout}");
}

#[test]
fn summary_explains_what_is_missing() {
    let sib1 = |scheduled: &[u8]| json!({"t": 0, "ev": "sib1", "scheduled": scheduled});
    let segment = |number| sib12(1, number, number == 2, 1, b"x");
    replay(&[], scenario(&[sib1(&[12]), segment(0), segment(2)]))
        .said("SIB12 scheduled, segments 0 and 2 of 3 seen");
    replay(&[], scenario(&[sib1(&[])])).said("SIB1 schedules no warning SIB");
    assert_eq!(replay(&[], "").said("no SIB1 and no warning SIB").code, 0);
    // The next repetition of a message that was shown is partial too, but nothing is missing.
    assert_eq!(replay(&[], scenario(&[0, 1, 2, 0].map(segment))).stderr.lines().count(), 1);
}

#[test]
fn repetitions_are_folded_for_people_and_not_in_json() {
    let capture = std::fs::read(data_file("etws-and-cmas.pcap")).unwrap();
    let stdout = replay(&["--events"], &capture).stdout;
    assert!(stdout.lines().count() < 25, "{stdout}");
    let times = |line: &str| match line.split_once(" times, until 20") {
        Some((before, _)) => before.rsplit('(').next().unwrap().parse().unwrap(),
        None => 1,
    };
    let dropped: usize = stdout.lines().filter(|line| line.contains("dropped")).map(times).sum();
    let events = replay(&["--events", "--json"], &capture).json();
    assert!(dropped > 200);
    assert_eq!(dropped, events.iter().filter(|event| event["ev"] == "discard").count());
}

#[test]
fn something_new_ends_a_run() {
    let other = SIB10.replace("12288", "1");
    let stdout = replay(&["--events"], [SIB10, SIB10, SIB10, &other, SIB10].join("\n")).stdout;
    let endings = ["popup", "before (2 times, until 00:00:00.003)", "popup", "before"];
    assert_eq!(stdout.lines().count(), endings.len());
    assert!(stdout.lines().zip(endings).all(|(line, ending)| line.ends_with(ending)), "{stdout}");
}

#[test]
fn nr_is_spoken_of_by_its_own_numbers() {
    let ran = replay(&["--events"], std::fs::read(data_file("nr-gnb.pcap")).unwrap());
    assert!(["SIB6", "SIB7", "SIB8"].iter().all(|sib| ran.stdout.contains(sib)), "{ran:?}");
    assert!(!["SIB10", "SIB11", "SIB12"].iter().any(|sib| ran.stdout.contains(sib)), "{ran:?}");
    decode(&["--nr", "0015088118000002aabb01"], "").said("SIB7, segment 0 of");
}

#[test]
fn nothing_is_called_scheduled_unless_a_sib1_lists_it() {
    let segment = json!({"t": 1, "ev": "lte-bcch", "hex": hex::encode(empty_sib11_pdu(0, false))});
    let sib1 = |scheduled: &[u8]| json!({"t": 0, "ev": "sib1", "scheduled": scheduled});
    for lines in [vec![segment.clone()], vec![sib1(&[]), segment]] {
        replay(&[], scenario(&lines)).said("SIB11, segment 0").did_not_say("scheduled");
    }
    replay(&["--only", "etws"], scenario(&[sib1(&[12])])).did_not_say("schedules no");
}

#[test]
fn control_characters_never_reach_the_terminal_and_survive_in_json() {
    let text = "a\x1B[2J\x07\0\x7F\u{9B}\u{202E}\u{2028}\"\\b\rWARNING forged";
    let line = sib12(0, 0, true, 0x48, &cb_data(&[ucs2(text)])).to_string();
    let (human, json) = (replay(&[], &line), replay(&["--json"], &line));
    let error = replay(&[], json!({"t": 0, "ev": text}).to_string());
    for output in [&human.stdout, &json.stdout, &error.stderr] {
        assert!(
            output.chars().all(|c| c == '\n' || c == ' ' || c.is_ascii_graphic()),
            "{output:?}"
        );
    }
    assert_eq!(json.json()[0]["text"], text);
    assert!(human.stdout.ends_with("\n  | WARNING forged\n"));
}

#[test]
fn message_that_waits_for_its_repetition_is_shown_as_unconfirmed() {
    let data = gsm7_message("Flood");
    let once = scenario(&[sib12(0, 0, false, 1, &data[..40]), sib12(1, 1, true, 1, &data[40..])]);
    for recheck_ms in ["0", "2560", "600000"] {
        let ran = replay(&["--compare-content", "--recheck-ms", recheck_ms], &once);
        assert!(ran.stdout.ends_with("  | Flood\n  faults: unconfirmed\n"), "{ran:?}");
    }
    replay(&["--compare-content"], once.repeat(2)).said("1 warning,").did_not_say("not shown");
}
