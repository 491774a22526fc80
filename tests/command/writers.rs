//! Captures as each tool writes them.

use crate::fixtures::*;
use crate::run::*;

fn replay_case(name: &str, options: &[&str]) -> Ran {
    pwsrx(&[&["replay", "--json", &case(name)], options].concat(), "")
}

#[test]
fn each_writers_capture_gives_its_text() {
    for (name, text) in [
        ("link-252-udp.pcap", "From a gNB"),
        ("link-252-framed.pcap", "From a gNB"),
        ("link-157.pcap", "From a gNB"),
        ("gsmtap3-lte.pcap", "Band 66"),
        ("gsmtap3-nr.pcap", "From a gNB"),
        ("dual-sim.pcap", "Dual SIM"),
        ("qcsuper-nr.pcap", "From a gNB"),
        ("lte-m.pcap", "LTE-M"),
        ("exported-lte-m.pcap", DRILL),
        ("scat-1-4-nr.pcap", DRILL),
    ] {
        assert_eq!(
            replay_case(name, &[]).did_not_say("skipped").column("text"),
            json!([text]),
            "{name}"
        );
    }
}

#[test]
fn unset_crc_is_explained_and_can_be_ignored() {
    let ran = replay_case("oai-crc-unset.pcap", &[]);
    assert!(ran.said("OpenAirInterface").said("--ignore-crc").json().is_empty());
    assert_eq!(replay_case("oai-crc-unset.pcap", &["--ignore-crc"]).column("text"), json!(["OAI"]));
}

#[test]
fn time_offset_of_a_big_endian_section_counts() {
    assert_eq!(
        replay_case("big-endian-offset.pcapng", &[]).column("t"),
        json!([1_790_000_005_000_u64])
    );
}

#[test]
fn rnti_holds_over_a_wrong_rnti_type() {
    let events = |context: Vec<u8>| replay(&["--json", "--events"], pcap(149, &[udp(1, &context)]));
    assert_eq!(events(mac("mac-lte", 4, "02fffe", &[0x10])).json()[0]["ev"], "refresh-si");
    assert_eq!(events(mac("mac-nr", 3, "02ffff", &sib6_pdu(1))).column("serial"), json!([1]));
    assert!(events(mac("mac-nr", 3, "024601", &sib6_pdu(1))).json().is_empty());
}

#[test]
fn gsmtap_3_has_lte_m_paging_and_bare_nr_sibs() {
    let (lte, nr) = (0x0403, 0x0503);
    // No optional field but si-SchedulingInfo; PLMN 001-01, TAC 7, cell 9; SIB6 in one SI message.
    let sib1 = bits(&[
        (0b001_0000_0000, 11),
        (0, 6),
        (0b010, 3),
        (0, 4),
        (1, 1),
        (0x001, 12),
        (0, 1),
        (0x01, 8),
        (7, 24),
        (9, 36),
        (1, 1),
        (0, 4 + 5 + 4 + 5 + 3),
        (4, 4),
        (0, 4),
    ]);
    let sib6 = bits(&[(0, 2), (4354, 16), (2, 16), (0x0580, 16)]);
    let packets = [
        gsmtap3(lte, 4, 66_786, 1, &sib10_pdu(1)),
        gsmtap3(lte, 7, 66_786, 1, &[0x10]),
        gsmtap3(nr, 0x0207, 632_628, 1, &sib1),
        gsmtap3(nr, 0x020C, 632_628, 1, &sib6),
    ];
    let capture = pcap(228, &packets.map(|packet| from_sim(1, &packet)));
    let ran = replay(&["--json"], &capture);
    assert_eq!((ran.column("serial"), ran.column("cell_id")), (json!([1, 2]), json!([null, 9])));
    assert!(replay(&["--events"], capture).stdout.contains("paged for ETWS"));
}

#[test]
fn change_of_pci_or_of_a_high_frequency_is_a_cell_change() {
    for (frequency, pci, warnings) in [(66_786, 1, 1), (66_786, 2, 0), (66_786 + 16_384, 1, 0)] {
        let packets = [
            gsmtap3(0x0403, 3, 66_786, 1, &empty_sib11_pdu(0, false)),
            gsmtap3(0x0403, 3, frequency, pci, &empty_sib11_pdu(1, true)),
        ];
        let capture = pcap(228, &packets.map(|packet| from_sim(1, &packet)));
        assert_eq!(replay(&["--json"], capture).json().len(), warnings);
    }
}

#[test]
fn every_known_version_of_qualcomms_log_is_read() {
    for (version, type_at, pdu_at) in
        [(9, 17, 24), (14, 16, 23), (17, 24, 31), (25, 24, 32), (28, 24, 35)]
    {
        let packets = [(2, 1), (4, 2)].map(|(pdu_type, serial)| {
            let mut header = vec![0; pdu_at];
            (header[0], header[type_at]) = (version, pdu_type);
            ipv4(&udp(47928, &[header, sib6_pdu(serial)].concat()))
        });
        assert_eq!(replay(&["--json"], pcap(228, &packets)).column("serial"), json!([1]));
    }
}

#[test]
fn dormant_si_is_no_bad_pdu() {
    let ran = replay_case("dormant-si.pcap", &[]);
    assert_eq!(ran.did_not_say("bad PDU").column("text"), json!([DRILL]));
}

#[test]
fn dissector_is_known_in_each_spelling() {
    let bare_sib6 = bits(&[(0, 2), (4354, 16), (1, 16), (0x0580, 16)]);
    for (name, pdu) in [
        ("lte_rrc.bcch_dl_sch", sib10_pdu(1)),
        ("lte_rrc.bcch_dl_sch_br", sib10_pdu(1)),
        ("lte-rrc.bcch.dl.sch.br", sib10_pdu(1)),
        ("nr_rrc.bcch_dl_sch", sib6_pdu(1)),
        ("nr-rrc.sib6", bare_sib6),
    ] {
        let ran = replay(&["--json"], pcap(252, &[exported(name, &pdu)]));
        assert_eq!(ran.column("serial"), json!([1]), "{name}");
    }
    for (name, cause) in [
        ("lte_rrc.bcch_dl_sch.nb", "NB-IoT"),
        ("lte-rrc.pcch.nb", "NB-IoT"),
        ("lte-rrc.bcch.dl.sch.mbms", "MBMS"),
    ] {
        let ran = replay(&["--json"], pcap(252, &[exported(name, &sib10_pdu(1))]));
        assert!(ran.said(cause).json().is_empty());
    }
}

#[test]
fn exported_pdus_of_other_channels_do_not_silence_the_diagnosis() {
    let conclusion = "SIB12 scheduled, but never received";
    replay_case("exported-dedicated.pcap", &[]).said(conclusion).did_not_say("skipped");
    let sib1 = exported("lte-rrc.bcch.dl.sch", &captured_pdus("etws-and-cmas.pcap")[0]);
    for name in
        ["lte_rrc.ul_ccch", "lte-rrc.bcch.bch", "nr-rrc.pcch", "nas-eps_plain", "nas-5gs", "at"]
    {
        let other = exported(name, &sib10_pdu(1));
        let ran = replay(&["--json"], pcap(252, &[sib1.clone(), other.clone(), other]));
        assert!(ran.said(conclusion).json().is_empty(), "{name}");
    }
}
