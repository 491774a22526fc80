//! `pwsrx decode`

use crate::run::*;

const SIB12: &str = "004007e111230008005557602020701cc00000";

fn ids(args: &[&str], stdin: &str) -> Value {
    let ran = pwsrx(&[&["decode", "--json"], args].concat(), stdin);
    assert!(!ran.stderr.contains("bad PDU"), "{ran:?}");
    ran.json().iter().map(|warning| warning["message_id"].clone()).collect()
}

#[test]
fn hex_is_read_as_people_paste_it() {
    let octets: Vec<String> = unhex(SIB12).iter().map(|octet| format!("{octet:02x}")).collect();
    let (first, second) = (octets[..16].join(" "), octets[16..].join(" "));
    for pasted in [
        SIB12.to_uppercase(),
        format!("0x{SIB12}"),
        format!("\u{FEFF} {SIB12}\u{A0}\r\n"),
        octets.join(" "),
        octets.join(":"),
        format!("0x{}", octets.join(", 0x")),
        format!("{}\n{}\n{}\n0000", &SIB12[..9], &SIB12[9..20], &SIB12[20..]),
        format!(
            "12:00:01 [RRC] [I] BCCH-DLSCH - Rx (19 B)\n    0000: {first}\n    0010: {second}\nnext log line"
        ),
        format!("Here it is:\n\n0000: {first}\n\n0010: {second}\n\nThanks"),
        format!("00000000  {first}  |.@...#..UW`  p..|\n00000010  {second}     |...|\n00000013"),
        "00000000: 0040 07e1 1123 0008 0055 5760 2020 701c  .@...#...UW`  p.\n00000010: c000 00   ...".into(),
        format!("0000   {first}   .@...#..UW` p...\n0010   {second}   ..."),
    ] {
        assert_eq!(ids(&[&pasted], ""), json!([4370]), "{pasted}");
        assert_eq!(ids(&[], &pasted), json!([4370]), "{pasted}");
    }
    for unquoted in [octets.join(" "), format!("0000: {first} 0010: {second}")] {
        assert_eq!(ids(&unquoted.split(' ').collect::<Vec<_>>(), ""), json!([4370]));
    }
}

#[test]
fn several_messages_share_one_receiver() {
    let pdus: Vec<_> =
        captured_pdus("etws-and-cmas.pcap").iter().take(30).map(hex::encode).collect();
    let all = json!([4354, 4354, 4371]);
    assert_eq!(ids(&pdus.iter().map(String::as_str).collect::<Vec<_>>(), ""), all);
    assert_eq!(ids(&["-"], &pdus.join("\n")), all);
    assert_eq!(
        ids(&[], "0000: 00 20 11 00 30 00 05 80\n0000: 00 20 11 01 30 00 05 80"),
        json!([4352, 4353])
    );
}

#[test]
fn nr_is_chosen_by_flag_or_recognised() {
    for (pdu, id) in [
        ("0010110230000580", 4354),
        ("0015088118004002aabb01", 4354),
        ("001984448c002001555d8080e600", 4370),
    ] {
        assert_eq!(ids(&["--nr", pdu], ""), json!([id]));
        assert_eq!(pwsrx(&["decode", "--json", pdu], "").said("read as NR").json().len(), 1);
        assert!(pwsrx(&["decode", "--json", "--lte", pdu], "").json().is_empty());
    }
}

#[test]
fn sib1_is_read_as_the_radio_under_which_it_makes_sense() {
    let nr = std::fs::read_to_string(case("nr-sib1.hex")).unwrap();
    decode(&[], &nr).said("NR cell 1 ").said("SIB8 scheduled").did_not_say("schedules no");
    let lte = hex::encode(&captured_pdus("etws-and-cmas.pcap")[0]);
    let both = decode(&["--events"], [&lte, nr.trim(), &lte].join("\n"));
    let radios: Vec<_> = both.stdout.split("SIB1 names ").skip(1).map(|s| &s[..3]).collect();
    assert_eq!(radios, ["LTE", "NR ", "LTE"]);
}

#[test]
fn sib1_that_makes_sense_as_both_or_neither_gets_a_word() {
    // tshark reads the first as LTE's 001-10 and as NR's 001-00.
    let both = format!("4040042002{:070}", 0);
    for (sib1, doubt) in [(&both, "as LTE and as NR"), (&"40".repeat(30), "neither")] {
        decode(&[sib1], "").said(doubt).said("--lte or --nr");
        decode(&["--lte", sib1], "").did_not_say("--nr");
    }
}

#[test]
fn public_pdus_are_read_as_their_own_radio() {
    let Some(path) = shared_file("vectors/public.jsonl") else { return };
    let vectors = json_lines(&std::fs::read_to_string(path).unwrap());
    let mut read = 0;
    for (kind, flag) in [("lte-bcch-dl-sch", "--lte"), ("nr-bcch-dl-sch", "--nr")] {
        for vector in vectors.iter().filter(|vector| vector["kind"] == kind) {
            let pdu = vector["hex"].as_str().unwrap();
            let named = decode(&["--events", flag, pdu], "");
            assert_eq!(decode(&["--events", pdu], "").stdout, named.stdout, "{}", vector["id"]);
            read += 1;
        }
    }
    assert!(read > 60);
}

#[test]
fn messages_that_come_before_the_radio_is_known_are_not_lost() {
    // A text that is not CB Data, under an operator's own identifier, makes sense under no radio.
    let sib7 = |id: u64| {
        let fields = [(0, 11), (5, 3), (0b010, 3), (id, 16), (1, 16), (1, 1), (0, 6), (1, 8)];
        hex::encode(bits(&[&fields[..], &[(0xAA, 8), (1, 8)]].concat()))
    };
    let ran = decode(&["--json"], format!("{}\n{}", sib7(0xA001), sib7(4354)));
    assert_eq!(ran.column("message_id"), json!([0xA001, 4354]));
    let many = format!("{}\n", SIB12.replace("e11123", "ea0013")).repeat(200);
    assert_eq!(decode(&["--json"], many).said("199 duplicates").json().len(), 1);
}

#[test]
fn recorded_pdus_are_read_as_their_own_radio() {
    let lte = captured_pdus("etws-and-cmas.pcap").into_iter().take(30).map(hex::encode);
    let nr = [case_text("nr-sib1.hex"), case_text("national-id.txt"), hex::encode(sib6_pdu(1))];
    for (flag, pdu) in lte.map(|pdu| ("--lte", pdu)).chain(nr.map(|pdu| ("--nr", pdu))) {
        let named = decode(&["--events", flag], &pdu);
        assert_eq!(decode(&["--events"], &pdu).stdout, named.stdout, "{pdu}");
    }
}

#[test]
fn mistake_is_named_with_its_place() {
    for (args, stdin, message) in [
        (&[SIB12, "0020110230zz0580"][..], "", "argument 2:1: 'z' is not a hex digit"),
        (&["002011023000058"], "", "argument 1:1: an odd number"),
        (&[], "0000: 00 20\n0020: 11", "standard input:2: offset 0020 where 0002 should be"),
        (&[], "\n", "no hex"),
        (&[], &"00".repeat(600_000), "limit of 1 MiB"),
        (&["ue.lg"], "", "'u' is not a hex digit, and no file has that name"),
        (&[&case("lte-m.pcap")], "", "this is a capture, which pwsrx replay reads"),
    ] {
        assert_eq!(pwsrx(&[&["decode"], args].concat(), stdin).said(message).code, 1);
    }
    assert_eq!(pwsrx(&["decode", "00201102"], "").said("message 1: the PDU ends inside").code, 0);
}
