//! Raw PDUs: captures, fixed vectors (encoded with pycrate, decoded by tshark) and faults.

use crate::ue::*;

const LTE_SIB10: &str = "0020110230000580";

#[test]
fn captures_give_what_was_sent_once() {
    for name in ["etws-and-cmas", "long-cmas"] {
        let mut ue = Ue::switched_on(Config::default());
        let pdus = captured_pdus(&format!("{name}.pcap"));
        let warnings: Vec<_> = pdus.iter().flat_map(|pdu| ue.lte(pdu).warnings()).collect();
        let sent = std::fs::read(data_file(&format!("{name}.sent.json"))).unwrap();
        let sent: Vec<serde_json::Value> = serde_json::from_slice(&sent).unwrap();
        assert_eq!((warnings.len(), ue.rx.stats().bad_pdus), (sent.len(), 0));
        for (warning, sent) in warnings.iter().zip(&sent) {
            assert!(sent["message_id"] == warning.message_id && sent["serial"] == warning.serial.0);
            assert_eq!(
                (warning.text.as_deref(), warning.faults),
                (sent["text"].as_str(), Faults::NONE)
            );
        }
    }
}

#[test]
fn fixed_vectors_decode_with_any_padding() {
    let lte = Ue::lte as fn(&mut Ue, &[u8]) -> Out;
    for (radio, pdu, kind, id, data, area) in [
        (lte, LTE_SIB10, Kind::EtwsPrimary, 4354, "", ""),
        (lte, "0025110230008005557602", Kind::EtwsSecondary, 4354, "aabb", ""),
        (lte, "0040052111230008005557602000", Kind::Cmas, 4370, "aabb", ""),
        (lte, "004007e111230008005557602020701cc00000", Kind::Cmas, 4370, "aabb", "cc"),
        (Ue::nr, "0010110230000580", Kind::EtwsPrimary, 4354, "", ""),
        (Ue::nr, "0015088118004002aabb01", Kind::EtwsSecondary, 4354, "aabb", ""),
        (Ue::nr, "001984448c002001555d8080e600", Kind::Cmas, 4370, "aabb", "cc"),
    ] {
        for padding in ["", "000000", "ffffffffffffffffffff"] {
            let out = radio(&mut Ue::new(), &unhex(&format!("{pdu}{padding}")));
            let w = out.warning();
            assert_eq!((out.result, w.kind, w.message_id, w.serial.0), (Ok(()), kind, id, 0x3000));
            assert_eq!((w.data, w.area), (unhex(data), unhex(area)));
        }
    }
}

#[test]
fn etws_area_is_read_from_its_group_alone() {
    // SIB10 with two extension additions, of which the second is present.
    let sib10 = [(8, 14), (0b10, 2), (4354, 16), (0x3000, 16), (0x0580, 16), (1, 7), (0b01, 2)];
    let area = |addition: &[(u64, u32)]| {
        Ue::new().lte(&bits(&[&sib10[..], addition].concat())).warning().area
    };
    assert_eq!(area(&[(3, 8), (1, 1), (1, 8), (0xCC, 8), (0, 7)]), [0xCC]);
    // A group whose field is absent, though its bits would also read as a bare octet string.
    assert!(area(&[(2, 8), (1, 8), (0xCC, 8)]).is_empty());
}

#[test]
fn errors_name_their_cause() {
    let error = |pdu: &[u8]| Ue::new().lte(pdu).result.unwrap_err().to_string();
    assert_eq!(error(&[]), "the PDU ends inside BCCH-DL-SCH-Message");
    assert_eq!(error(&unhex("002511023000800555")), "the PDU ends inside warningMessageSegment");
    assert_eq!(error(&[0x80, 0]), "the PDU is of an unknown message class");
    // Alternative 15 of 10, and a fragmented length.
    assert_eq!(
        error(&bits(&[(0, 10), (15, 4), (0, 64)])),
        "the PDU has an invalid sib-TypeAndInfo"
    );
    let fragmented = bits(&[(0, 10), (9, 4), (0, 41), (0xC1, 8), (0, 64)]);
    assert_eq!(error(&fragmented), "the PDU has an invalid warningMessageSegment");
    assert_eq!(error(&[0; 16385]), "the PDU is longer than 16384 octets");
}

#[test]
fn warning_before_a_fault_counts_and_nothing_buffered_is_lost() {
    let mut ue = Ue::new();
    ue.head(Kind::EtwsSecondary, A);
    // Two SIBs are announced, and the second is a SIB11 that ends after its identifier.
    let sib10 = [(1, 9), (8, 5), (0, 2), (4354, 16), (0x3000, 16), (0x0580, 16)];
    let out = ue.lte(&bits(&[&sib10[..], &[(9, 5), (0, 2), (4354, 16)]].concat()));
    assert!(matches!(out.result, Err(Error::Truncated(_))));
    assert_eq!((out.warning().kind, out.discards()), (Kind::EtwsPrimary, vec![]));
    assert!(ue.tail(Kind::EtwsSecondary, A).delivered());
    assert_eq!((ue.rx.stats().pdus, ue.rx.stats().bad_pdus), (1, 1));
}

#[test]
fn truncated_sib1_changes_neither_cell_nor_schedule() {
    let sib1 = crate::cells::raw_sib1(&[2], 9, 999, 0);
    for length in 0..sib1.len() - 1 {
        let out = Ue::new().lte(&sib1[..length]);
        assert!(out.result.is_err() && out.events.is_empty(), "{length}");
    }
}

#[test]
fn etws_flag_counts_even_if_the_paging_records_are_cut() {
    let mut ue = Ue::new();
    ue.sib1(&[]);
    let out = ue.pcch(&[0x50, 0x00]);
    assert_eq!((out.result, out.acquired().as_str()), (Err(Error::Truncated("mmec")), "+1"));
}

#[test]
fn positioning_si_is_not_a_fault() {
    for out in [Ue::new().lte(&[0x20, 0]), Ue::new().nr(&[0x20, 0])] {
        assert!(out.result.is_ok() && out.events.is_empty());
    }
}

#[test]
fn dormant_si_message_is_not_a_fault_with_any_padding() {
    for radio in [Ue::lte, Ue::nr] {
        let mut ue = Ue::new();
        ue.head(Kind::Cmas, A);
        for length in 1..=400 {
            let out = radio(&mut ue, &vec![0; length]);
            assert_eq!((out.result, out.events), (Ok(()), vec![]), "{length} octets");
        }
        assert_eq!((ue.rx.stats().pdus, ue.rx.stats().bad_pdus), (400, 0));
        assert!(ue.tail(Kind::Cmas, A).delivered());
        assert!(matches!(radio(&mut ue, &[0, 0, 1]).result, Err(Error::Truncated(_))));
    }
}

#[test]
fn sibs_and_extensions_of_releases_to_come_are_skipped() {
    let sib10 = [(8, 5), (0, 2), (4354, 16), (0x3000, 16), (0x0580, 16)];
    let open_type = [(2, 8), (0xFFFF, 16)];
    let sib_number_200 = [&[(1, 1), (1, 1), (1, 8), (200, 8)][..], &open_type].concat();
    // SIB9 with 70 extension additions, of which only the last is present.
    let sib9 = [&[(7, 5), (0b10, 2), (1, 1), (70, 8), (0, 60), (1, 10)][..], &open_type].concat();
    for first in [sib_number_200, sib9] {
        let out = Ue::new().lte(&bits(&[&[(1, 9)][..], &first, &sib10].concat()));
        assert_eq!((out.result, out.warning().warning_type), (Ok(()), Some(0x0580)));
    }
}
