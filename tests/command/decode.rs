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
fn mistake_is_named_with_its_place() {
    for (args, stdin, message) in [
        (&[SIB12, "0020110230zz0580"][..], "", "argument 2:1: 'z' is not a hex digit"),
        (&["002011023000058"], "", "argument 1:1: an odd number"),
        (&[], "0000: 00 20\n0020: 11", "standard input:2: offset 0020 where 0002 should be"),
        (&[], "\n", "no hex"),
        (&[], &"00\n".repeat(400_000), "limit of 1 MiB"),
    ] {
        assert_eq!(pwsrx(&[&["decode"], args].concat(), stdin).said(message).code, 1);
    }
    assert_eq!(pwsrx(&["decode", "00201102"], "").said("message 1: the PDU ends inside").code, 0);
}
