//! Several SIMs or carriers in one input.

use std::collections::BTreeSet;

use crate::fixtures::*;
use crate::run::*;

fn on_carrier(index: u8, pdu: &[u8]) -> Vec<u8> {
    udp(1, &mac("mac-lte", 4, &format!("0a{index:02x}"), pdu))
}

#[test]
fn each_carrier_has_its_own_receiver_and_is_named() {
    let (first, last) = (empty_sib11_pdu(0, false), empty_sib11_pdu(1, true));
    let nr = udp(1, &mac("mac-nr", 4, "", &sib6_pdu(1)));
    let packets = [
        on_carrier(0, &first),
        on_carrier(1, &first),
        nr,
        on_carrier(2, &last),
        on_carrier(1, &last),
        on_carrier(0, &last),
    ];
    let ran = replay(&["--json"], pcap(149, &packets));
    assert_eq!(ran.column("receiver"), json!(["NR carrier", "carrier 1", "carrier 0"]));
    ran.said("[carrier 2] not shown");
    assert!(replay(&[], pcap(149, &packets)).stdout.contains("Z  [carrier 1] WARNING"));
}

#[test]
fn both_sims_show_a_warning_that_both_hear() {
    let packets = [1, 2, 1, 2].map(|sim| from_sim(sim, &gsmtap(5, sim.into(), &sib10_pdu(1))));
    let ran = replay(&["--json"], pcap(228, &packets));
    assert_eq!(ran.column("receiver"), json!([null, "SIM 2"]));
    ran.said("so far SIM 1 heard all").said("2 warnings, 2 duplicates");
    assert_eq!(
        pwsrx(&["replay", "--json", &case("dual-sim.pcap")], "").column("receiver"),
        json!(["SIM 1"])
    );
}

#[test]
fn no_carrier_is_dropped() {
    let packets: Vec<_> = (0..=255).map(|index| on_carrier(index, &sib10_pdu(1))).collect();
    assert_eq!(replay(&["--json"], pcap(149, &packets)).json().len(), 256);
}

#[test]
fn timers_of_a_quiet_receiver_run() {
    let records = [(0, 1), (4 * HOUR, 0)]
        .map(|(t, index)| pcap_record(TIME_MS + t, &on_carrier(index, &empty_sib11_pdu(0, false))));
    let events =
        replay(&["--json", "--events"], [pcap_header(149), records.concat()].concat()).json();
    assert!(events.iter().any(|e| e["reason"] == "timed-out" && e["receiver"] == "carrier 1"));
}

#[test]
fn state_holds_what_any_of_them_showed() {
    let directory = tempfile::tempdir().unwrap();
    let state = directory.path().join("state");
    let sib1 = captured_pdus("etws-and-cmas.pcap").remove(0);
    let packets =
        [0, 1].map(|index| [on_carrier(index, &sib1), on_carrier(index, &sib10_pdu(index.into()))]);
    let run =
        || replay(&["--json", "--state", state.to_str().unwrap()], pcap(149, &packets.concat()));
    assert_eq!((run().json().len(), run().json().len()), (2, 0));
}

#[test]
fn a_real_phone_with_two_sims_is_read_whole() {
    let Some(path) = shared_file("captures/scat-live.pcap") else { return };
    let ran = pwsrx(&["replay", "--json", "--events", path.to_str().unwrap()], "");
    ran.did_not_say("skipped")
        .did_not_say("bad PDU")
        .said("[SIM 1] 135 PDUs")
        .said("[SIM 2] 165 PDUs");
    let sib1s = ran.stderr.split(" PDUs, ").skip(1).map(|rest| rest.split(' ').next().unwrap());
    assert_eq!(sib1s.map(|number| number.parse::<u32>().unwrap()).sum::<u32>(), 116);
    let events = ran.json();
    let cells = |other_than: &str| {
        let named = events.iter().filter(|e| e["ev"] == "cell" && e["receiver"] != other_than);
        named.map(|event| event["cell_id"].as_u64()).collect::<BTreeSet<_>>().len()
    };
    assert_eq!([cells("SIM 2"), cells("SIM 1"), cells("")], [13, 22, 23]);
}

#[test]
fn lte_and_lte_m_each_give_the_text_that_was_sent() {
    let ran = pwsrx(&["replay", "--json", &case("lte-and-lte-m.pcap")], "");
    assert_eq!(ran.column("text"), json!([DRILL, DRILL]));
    let mut names: Vec<_> = ran.json().iter().map(|line| line["receiver"].to_string()).collect();
    names.sort();
    assert_eq!(names, [r#""carrier 0 LTE-M""#, r#""carrier 0""#]);
    let checked = pwsrx(&["check", &case("lte-and-lte-m.pcap")], "");
    assert!(checked.said("2 messages, 0 not shown").code == 0);
}

#[test]
fn segments_of_lte_and_lte_m_are_never_joined_in_any_framing() {
    let (first, last) = (empty_sib11_pdu(0, false), empty_sib11_pdu(1, true));
    type Framing = fn(bool, &[u8]) -> Vec<u8>;
    let framings: [(u32, Framing); 4] = [
        (149, |br, pdu| udp(1, &mac("mac-lte", 4, if br { "0e02" } else { "0e00" }, pdu))),
        (228, |br, pdu| from_sim(1, &gsmtap(if br { 9 } else { 5 }, 1, pdu))),
        (228, |br, pdu| from_sim(1, &gsmtap3(0x0403, 3 + u16::from(br), 1, 1, pdu))),
        (252, |br, pdu| {
            exported(if br { "lte-rrc.bcch.dl.sch.br" } else { "lte-rrc.bcch.dl.sch" }, pdu)
        }),
    ];
    for (link_type, frame) in framings {
        for modes @ [a, b] in [[false, false], [false, true], [true, false], [true, true]] {
            let ran = replay(&["--json"], pcap(link_type, &[frame(a, &first), frame(b, &last)]));
            assert_eq!(ran.json().len(), usize::from(a == b), "{link_type} {modes:?}");
        }
    }
}

#[test]
fn paging_that_names_no_mode_is_for_lte_and_lte_m() {
    let [paging, lte, lte_m] = [(6, vec![0x10]), (5, vec![0]), (9, vec![0])]
        .map(|(subtype, pdu)| from_sim(1, &gsmtap(subtype, 1, &pdu)));
    let paged = |packets: &[Vec<u8>]| -> Value {
        let events = replay(&["--json", "--events"], pcap(228, packets)).json();
        events.iter().filter(|e| e["ev"] == "refresh-si").map(|e| e["receiver"].clone()).collect()
    };
    assert_eq!(paged(&[lte_m.clone(), paging.clone()]), json!([null]));
    assert_eq!(paged(&[lte_m, lte, paging]), json!(["SIM 1", "SIM 1 LTE"]));
}

#[test]
fn two_sims_that_roam_are_each_read_whole() {
    // An LTE SIB1 of 001-01 that lists no warning SIB (TS 36.331 6.2.2).
    let sib1 = |cell: u64| {
        let plmn = [(1, 1), (0x001, 12), (0, 1), (0x01, 8), (1, 1)];
        bits(&[&[(0b01, 2), (0, 7)], &plmn[..], &[(7, 16), (cell, 28), (0, 24), (0, 24)]].concat())
    };
    let stays = [(1, 10), (2, 20), (1, 11), (2, 11), (1, 11), (1, 12), (2, 20), (1, 10)];
    let mut packets = Vec::new();
    for (sim, cell) in stays {
        packets.push(from_sim(sim, &gsmtap(5, cell as u16, &sib1(cell))));
        packets.push(from_sim(sim, &gsmtap(6, cell as u16, &[0])));
    }
    let ran = replay(&["--json", "--events"], pcap(228, &packets));
    ran.did_not_say("skipped").did_not_say("bad PDU");
    ran.said("[SIM 1] 10 PDUs, 5 of them SIB1, 3 cells")
        .said("[SIM 2] 6 PDUs, 3 of them SIB1, 2 cells");
    let of_second =
        ran.json().into_iter().filter(|e| e["ev"] == "cell" && e["receiver"] == "SIM 2");
    assert_eq!(of_second.map(|e| e["cell_id"].clone()).collect::<Value>(), json!([20, 11, 20]));
}
