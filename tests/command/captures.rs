//! `pwsrx replay` on captures.

use crate::fixtures::*;
use crate::run::*;

fn serials(ran: &Ran) -> Value {
    ran.column("serial")
}

#[test]
fn recorded_broadcasts_replay_to_what_was_sent() {
    for name in ["etws-and-cmas", "long-cmas", "nr-gnb", "nr-oai"] {
        let ran =
            pwsrx(&["replay", "--json", data_file(&format!("{name}.pcap")).to_str().unwrap()], "");
        let mut got = ran.json();
        for warning in &mut got {
            let keys = ["kind", "message_id", "serial", "text"];
            warning.as_object_mut().unwrap().retain(|key, _| keys.contains(&key.as_str()));
        }
        let sent = std::fs::read(data_file(&format!("{name}.sent.json"))).unwrap();
        assert_eq!(got, serde_json::from_slice::<Vec<Value>>(&sent).unwrap());
        assert_eq!(ran.stderr.lines().count(), 1, "{ran:?}");
    }
}

#[test]
fn every_framing_gives_its_warning_at_the_packets_time() {
    for (name, capture) in every_framing() {
        let got: Vec<_> = replay(&["--json"], capture)
            .json()
            .iter()
            .map(|w| json!([w["t"], w["serial"]]))
            .collect();
        assert_eq!(got, [json!([TIME_MS, 0x3000])], "{name}");
    }
}

#[test]
fn packet_times_are_the_clock() {
    let times = [0, 24 * HOUR - 1, 24 * HOUR].map(|after| TIME_MS + after);
    let records = times.map(|time| pcap_record(time, &srsran_lte(&sib10_pdu(1))));
    let shown = replay(&["--json"], [pcap_header(149), records.concat()].concat()).json();
    assert_eq!(
        shown.iter().map(|w| w["t"].clone()).collect::<Value>(),
        json!([times[0], times[2]])
    );
}

#[test]
fn paging_is_read_in_both_framings() {
    let packets = [udp(1, &mac("mac-lte", 1, "", &[0x10])), udp(4729, &gsmtap(6, 0, &[0x10]))];
    for packet in packets {
        assert_eq!(
            replay(&["--json", "--events"], pcap(228, &[ipv4(&packet)])).json()[0]["ev"],
            "refresh-si"
        );
    }
}

#[test]
fn what_a_ue_would_not_take_is_skipped() {
    let lte =
        |rnti_type, tags, serial| udp(1, &mac("mac-lte", rnti_type, tags, &sib10_pdu(serial)));
    let mut uplink = lte(4, "", 6);
    uplink[16] = 0;
    let packets = [
        lte(4, "0a00", 1),
        lte(4, "0700", 2),
        lte(4, "0f01", 3),
        lte(3, "", 4),
        lte(4, "0a01", 5),
        uplink,
        lte(4, "7f", 7),
        vec![],
        lte(4, "", 9),
    ];
    let ran = replay(&["--json"], pcap(149, &packets));
    assert_eq!(serials(&ran), json!([1, 5, 9]));
    ran.said("1 packet: the CRC failed").said("NB-IoT").said("header cannot be read");
}

#[test]
fn change_of_frequency_is_a_cell_change() {
    for (second_earfcn, warnings) in [(100, 1), (200, 0)] {
        let packets = [
            gsmtap(5, 100, &empty_sib11_pdu(0, false)),
            gsmtap(5, second_earfcn, &empty_sib11_pdu(1, true)),
        ];
        assert_eq!(
            replay(&["--json"], pcap(228, &packets.map(|p| ipv4(&udp(4729, &p))))).json().len(),
            warnings
        );
    }
}

#[test]
fn capture_cut_anywhere_gives_all_before_the_cut_and_a_note() {
    let [first, second] = [1, 2].map(|serial| srsran_lte(&sib10_pdu(serial)));
    let classic = (pcap(149, std::slice::from_ref(&first)), pcap_record(TIME_MS, &second));
    let next_generation = (pcapng(false, 149, 6, &first), pcapng(true, 149, 6, &second));
    for (whole, next) in [classic, next_generation] {
        assert_eq!(serials(&replay(&["--json"], [&whole[..], &next].concat())), json!([1, 2]));
        for kept in [1, 5, 15, 17, next.len() - 1] {
            let ran = replay(&["--json"], [&whole[..], &next[..kept]].concat());
            assert_eq!(serials(ran.said("packet 2: the capture is cut off")), json!([1]));
        }
    }
}

#[test]
fn oversized_or_damaged_record_is_refused_after_what_came_before() {
    let packet = srsran_lte(&sib10_pdu(1));
    for (capture, tail, cause) in [
        (
            pcap(149, std::slice::from_ref(&packet)),
            "0000000000000000 ffffff7f ffffff7f",
            "limit of 1 MiB",
        ),
        (pcapng(false, 149, 6, &packet), "06000000 f0ffff7f 00000000", "limit of 1 MiB"),
        (pcapng(false, 149, 6, &packet), "06000000 04000000 00000000 00000000", "damaged"),
        (pcapng(false, 149, 6, &packet), "01000080 0a000000", "damaged"),
    ] {
        let ran = replay(&["--json"], [capture, unhex(tail), vec![0; 40]].concat());
        assert_eq!(
            (ran.said("standard input: packet 2").said(cause).code, ran.stdout.lines().count()),
            (1, 1)
        );
    }
}

#[test]
fn fault_inside_a_block_without_packets_costs_none() {
    let [first, second] =
        [1, 2].map(|serial| pcapng(false, 149, 6, &srsran_lte(&sib10_pdu(serial))));
    // A name resolution block whose record runs past its end.
    let names = unhex("04000000 10000000 0100ff00 10000000");
    assert_eq!(serials(&replay(&["--json"], [first, names, second].concat())), json!([1, 2]));
}

#[test]
fn bad_pdus_are_reported_and_counted_and_the_replay_goes_on() {
    let mut packets = vec![srsran_lte(&sib10_pdu(1)[..5]); 30];
    packets.push(srsran_lte(&sib10_pdu(2)));
    let ran = replay(&["--json"], pcap(149, &packets));
    assert_eq!(serials(ran.said("packet 1: the PDU ends inside").said("30 bad PDUs")), json!([2]));
    assert_eq!(ran.stderr.lines().count(), 21);
}

#[test]
fn empty_result_is_explained() {
    replay(&[], pcap(1, &[vec![0; 60]])).said("no broadcast packets, link type 1");
    replay(&[], pcap(105, &[vec![0; 60]])).said("the link type is not supported");
    replay(&[], pcap(149, &[])).said("the capture holds no packets");
    let sib1 = captured_pdus("etws-and-cmas.pcap").remove(0);
    replay(&[], pcap(149, &[srsran_lte(&sib1)])).said("SIB11 scheduled, but never received");
}

#[test]
fn gzip_is_unpacked_even_if_joined_or_cut() {
    let [first, second] = [1, 2].map(|serial| srsran_lte(&sib10_pdu(serial)));
    let joined = [gzip(&pcap(149, &[first])), gzip(&pcap_record(TIME_MS, &second))].concat();
    assert_eq!(serials(&replay(&["--json"], &joined)), json!([1, 2]));
    let cut = replay(&["--json"], &joined[..joined.len() - 25]);
    assert_eq!(serials(cut.said("the capture is cut off")), json!([1]));
    assert_eq!(serials(&replay(&["--json"], gzip(SIB10.as_bytes()))), json!([12288]));
}

#[test]
fn each_packet_that_may_be_broadcast_is_skipped_with_a_count_and_a_cause() {
    let pdu = sib10_pdu(1);
    let mut fragment = from_sim(1, &gsmtap(5, 0, &pdu));
    fragment[6] = 0x20;
    let mut in_gsmtap = gsmtap(0, 0, &mac("", 4, "", &pdu));
    in_gsmtap[2] = 0x0F;
    for (link_type, packet, cause) in [
        (252, exported("f1ap", &pdu), "exported for a dissector"),
        (228, fragment, "IP fragments"),
        (228, from_sim(1, &gsmtap(5, 0, &pdu))[..24].into(), "the UDP, MAC or GSMTAP header"),
        (228, from_sim(1, &gsmtap(5, 0, &pdu)[..10]), "the UDP, MAC or GSMTAP header"),
        (228, from_sim(1, &gsmtap(20, 0, &pdu)), "NB-IoT"),
        (228, from_sim(1, &gsmtap3(0x0403, 0x0203, 0, 0, &pdu)), "NB-IoT"),
        (228, from_sim(1, &gsmtap(10, 0, &pdu)), "MBMS"),
        (228, from_sim(1, &in_gsmtap), "MAC frames inside GSMTAP"),
        (228, from_sim(1, &behind("03000007 0403 0003 00000514", &pdu)), "GSMTAP version 3 in"),
        (228, ipv4(&udp(47928, &[99; 40])), "an unknown version of Qualcomm's"),
    ] {
        let ran = replay(&[], pcap(link_type, &[packet.clone(), packet]));
        ran.said(&format!("skipped 2 packets: {cause}")).did_not_say("no broadcast packets");
    }
}

#[test]
fn no_conclusion_is_drawn_from_a_capture_that_was_mostly_skipped() {
    // The SIB1 of the recording with SIB10, 11 and 12, and one with none.
    let lists = captured_pdus("etws-and-cmas.pcap").remove(0);
    let lists_none = unhex("4040040300010000001828201082 80");
    let failed = udp(1, &mac("mac-lte", 4, "0700", &sib10_pdu(1)));
    for (sib1, conclusion) in [(lists, "never received"), (lists_none, "schedules no warning")] {
        let sib1 = srsran_lte(&sib1);
        replay(&[], pcap(149, &[sib1.clone(), sib1.clone(), failed.clone()])).said(conclusion);
        replay(&[], pcap(149, &[sib1, failed.clone(), failed.clone()]))
            .did_not_say(conclusion)
            .said("says nothing of what was sent");
    }
}

#[test]
fn packets_on_another_clock_do_not_speed_up_the_receivers() {
    // Each step forward to the other clock is 2 h, and a receiver would follow each step back.
    let mut capture = pcap_header(149);
    for second in 0..30 {
        let t = TIME_MS + second * SECOND;
        capture.extend(pcap_record(t, &srsran_lte(&sib10_pdu(1))));
        capture.extend(pcap_record(t + 2 * HOUR, b"unrelated"));
    }
    assert_eq!(serials(&replay(&["--json", "--recheck-ms", "500"], capture)), json!([1]));
}

#[test]
fn udp_is_found_behind_tags_options_and_extension_headers() {
    let tap = udp(4729, &gsmtap(5, 0, &sib10_pdu(1)));
    let ipv6 = |next: u8, headers: &str| {
        let length = unhex(headers).len() + tap.len();
        behind(&format!("60000000 {length:04x} {next:02x} 40 {:064x} {headers}", 1), &tap)
    };
    let with_options = format!("4600{:04x} 00004000 40110000 7f000001 7f000001", tap.len() + 24);
    let mut offloaded = ipv4(&tap);
    offloaded[2..4].fill(0);
    for (link_type, packet) in [
        (1, behind(&format!("{:024x} 88a8 0001 8100 0002 0800", 0), &ipv4(&tap))),
        (101, behind(&format!("{with_options} 01010100"), &tap)),
        (101, offloaded),
        (101, ipv6(0, "3c00 0104 00000000 1100 0104 00000000")),
        (101, ipv6(51, "1101 0000 00000001 00000001")),
        // A fragment that is the whole datagram (RFC 6946).
        (101, ipv6(44, "1100 0000 00000001")),
    ] {
        assert_eq!(serials(&replay(&["--json"], pcap(link_type, &[packet]))), json!([1]));
    }
    replay(&[], pcap(101, &[ipv6(44, "1100 0001 00000001")])).said("IP fragments");
}

#[test]
fn octets_after_a_datagram_do_not_complete_its_pdu() {
    let cut = ipv4(&udp(4729, &gsmtap(5, 0, &sib10_pdu(1)[..6])));
    let ran = replay(&["--json"], pcap(101, &[[cut, vec![0; 4]].concat()]));
    assert!(ran.said("1 bad PDU").json().is_empty());
}

#[test]
fn modified_pcap_and_simple_packet_blocks_are_read() {
    let packet = srsran_lte(&sib10_pdu(2));
    let mut modified = pcap(149, std::slice::from_ref(&packet));
    modified[..4].copy_from_slice(&0xA1B2_CD34_u32.to_le_bytes());
    modified.splice(40..40, [0; 8]);
    assert_eq!(replay(&["--json"], modified).column("t"), json!([TIME_MS]));

    // The interface counts in 1/1024 s. A simple packet takes the time of the packet before it.
    let pcapng = [
        unhex("0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffffffffffff 0000001c"),
        unhex("00000001 0000001c 00950000 0000ffff 00090001 8a000000 0000001c"),
        unhex("00000006 00000020 00000000 00000000 00000c00 00000000 00000000 00000020"),
        behind("00000003 0000003c 0000002a", &packet),
        unhex("0000 0000003c"),
    ];
    assert_eq!(replay(&["--json"], pcapng.concat()).column("t"), json!([3000]));
}
