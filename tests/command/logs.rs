//! `pwsrx decode` on logs and on frame dumps.

use crate::fixtures::*;
use crate::run::*;

/// As srsRAN and OCUDU write one.
fn dump(octets: &[u8]) -> String {
    let row = |(row, number): (&[u8], usize)| {
        let columns: Vec<_> = row.iter().map(|octet| format!("{octet:02x}")).collect();
        format!("    {:04x}: {}\n", number * 16, columns.join(" "))
    };
    octets.chunks(16).zip(0..).map(row).collect()
}

fn entry(label: &str, octets: &[u8]) -> String {
    format!("2026-01-01T12:00:00.000001 {label}\n{}", dump(octets))
}

const SRSUE: &str = "[RRC    ] [D] BCCH-DLSCH - Rx systemInformation";

#[test]
fn dump_of_another_channel_is_no_warning() {
    let ran = decode(&["--json", "--events", &case("log-with-other-channels.txt")], "");
    assert_eq!(ran.said("skipped 1 dump: not of the broadcast").column("ev"), json!(["cell"]));
}

#[test]
fn tshark_and_amarisoft_dumps_give_their_text() {
    for name in ["tshark-x.txt", "amarisoft-dump.txt"] {
        let text = std::fs::read_to_string(case(name)).unwrap();
        for ran in
            [decode(&["--json", &case(name)], ""), decode(&["--json"], text.replace('\n', "\r\n"))]
        {
            assert_eq!(
                (ran.column("text"), ran.stderr.lines().count()),
                (json!(["Drill only"]), 1)
            );
        }
    }
}

#[test]
fn each_programs_broadcast_labels_are_read() {
    let (lte, nr) = (sib10_pdu(1), sib6_pdu(1));
    for (label, pdu) in [
        (SRSUE, &lte),
        ("[RLC    ] [I] BCCH TXSCH message received.", &lte),
        ("[RRC    ] [I] Tx Broadcast PDU - systemInformation-r8, cc=0, idx=1 (8 B)", &lte),
        ("[RRC-NR ] [D] BCCH-DLSCH - Rx systemInformation (8 B)", &nr),
        ("[RRC-NR ] [I] BCCH - Tx SI message=2 payload (8 B)", &nr),
        (
            "[DU-MNG  ] [I] SI message #1 cell=0: si_msg_idx=0 len=8B sib_mapping=[6]: {\n \"a\": [\n 10,\n 20\n ]\n}",
            &nr,
        ),
        ("[PHY     ] [I] [  16.1] PDSCH: rnti=0xffff prb=[1, 12) symb=[2, 14) tbs=8", &nr),
        ("[RRC] DL    - 01 BCCH-BR: SIB", &lte),
        ("[RRC] DL 0001 00 BCCH-NR: SIB", &nr),
    ] {
        let ran = decode(&["--json"], entry(label, pdu));
        assert_eq!(ran.did_not_say("skipped").column("serial"), json!([1]), "{label}");
    }
    for label in [
        "[RRC    ] [D] PCCH - Rx paging (1 B)",
        "[RRC    ] [I] Tx Broadcast PDU - paging (1 B)",
        "[RRC] DL    - 01 PCCH: Paging",
    ] {
        assert_eq!(
            decode(&["--json", "--events"], entry(label, &[0x10])).json()[0]["ev"],
            "refresh-si"
        );
    }
}

#[test]
fn ocudus_sib1_has_no_message_around_it() {
    let message = unhex(std::fs::read_to_string(case("nr-sib1.hex")).unwrap().trim());
    let bare: Vec<u8> = message.windows(2).map(|pair| pair[0] << 2 | pair[1] >> 6).collect();
    let log = entry("[DU-MNG  ] [I] SIB1 cell=0: {\n  \"cellSelectionInfo\": {}\n}", &bare);
    decode(&[], log).said("NR cell 1 ").said("SIB8 scheduled");
}

#[test]
fn no_other_label_is_read() {
    for (label, cause) in [
        ("[RRC    ] [D] BCCH-BCH - Rx MIB (8 B)", "not of the broadcast"),
        ("[RRC    ] [I] Tx SRB1 PDU, rnti=0x46 - rrcConnectionReconfiguration (8 B)", "not of"),
        ("[S1AP   ] [I] Rx S1AP SDU - Paging", "not of"),
        ("[PHY     ] [I] [  16.1] PDSCH: rnti=0x4601 tbs=8", "not of"),
        ("[GW     ] [I] TX PDU", "not of"),
        ("[RRC] DL    - 01 PCCH-NR: Paging", "not of"),
        ("[RRC] DL    - 01 BCCH-NB: SIB", "NB-IoT"),
        ("[RRC    ] [I] Stored SIB12", "the label names a SIB or paging, but not the channel"),
    ] {
        let ran = decode(&["--json", "--events"], entry(label, &sib10_pdu(1)));
        assert!(ran.said(&format!("skipped 1 dump: {cause}")).json().is_empty(), "{label}");
    }
}

#[test]
fn dump_that_lost_its_label_is_not_read() {
    let (stray, good) = (dump(&sib10_pdu(1)), entry(SRSUE, &sib10_pdu(2)));
    // As tail and grep leave them.
    for (log, cause) in [
        (format!("{stray}{good}"), "no label"),
        (format!("{good}{stray}"), "no label"),
        (format!("{}{good}", stray.replace("0000", "0010")), "rows are missing"),
        (format!("  12,\n }}\n{good}0020110200010580\n"), "hex without offsets"),
    ] {
        assert_eq!(decode(&["--json"], log).said(cause).column("serial"), json!([2]));
    }
}

#[test]
fn damage_in_a_log_costs_only_its_own_dump() {
    let padded = [sib10_pdu(1), vec![0; 40]].concat();
    let log = [
        entry(SRSUE, &padded).replace("0010:", "0030:").into_bytes(),
        b"12:00:00.000 [NAS] name \xFF\xFE\n".into(),
        entry(SRSUE, &sib10_pdu(2)).into_bytes(),
    ];
    let ran = decode(&["--json"], log.concat());
    assert_eq!(ran.said("skipped 1 dump: rows are missing").column("serial"), json!([2]));
}

#[test]
fn hex_limit_is_named() {
    let cut = entry(&format!("{SRSUE} (8 B)"), &sib10_pdu(1)[..4]);
    decode(&[], cut).said("the log cut 1 dump short: raise its hex limit").said("says nothing");
    assert_eq!(decode(&[], entry(SRSUE, &[])).said("holds no hex dump").code, 1);
}

#[test]
fn pdu_that_two_layers_dump_counts_once() {
    let pdu = sib10_pdu(1);
    let twice = entry("[RLC    ] [I] BCCH TXSCH message received.", &pdu) + &entry(SRSUE, &pdu);
    decode(&[], twice.repeat(3)).said("3 warning SIBs");
}

#[test]
fn cells_of_a_log_are_separate_receivers() {
    let log =
        ["01", "02"].map(|cell| entry(&format!("[RRC] DL - {cell} BCCH: SIB"), &sib10_pdu(1)));
    assert_eq!(decode(&["--json"], log.concat()).column("receiver"), json!([null, "cell 02"]));
}

#[test]
fn log_may_be_long_and_gzipped() {
    let other = entry("[GW     ] [I] TX PDU", &[0x55; 1500]).repeat(400);
    let log = other + &entry(SRSUE, &sib10_pdu(1));
    assert!(log.len() > 2 << 20);
    assert_eq!(decode(&["--json"], gzip(log.as_bytes())).column("serial"), json!([1]));
}

#[test]
fn frame_is_unwrapped_with_or_without_its_heading() {
    let tap = from_sim(1, &gsmtap(5, 0, &sib10_pdu(1)));
    let uplink = from_sim(1, &gsmtap(3, 0, &sib10_pdu(2)));
    let ethernet = |packet: &[u8]| behind("002011023000 058000000000 0800", packet);
    for text in [
        dump(&ethernet(&uplink)) + &dump(&ethernet(&tap)),
        dump(&srsran_lte(&sib10_pdu(1))),
        dump(&exported("lte-rrc.bcch.dl.sch", &sib10_pdu(1))),
        hex::encode(&tap),
    ] {
        assert_eq!(decode(&["--json"], &text).column("serial"), json!([1]), "{text}");
    }
    let unknown = format!("Frame (8 bytes):\n{}", dump(&sib10_pdu(1)));
    assert!(decode(&["--json"], unknown).said("a frame as tshark -x prints it").json().is_empty());
}

#[test]
fn tree_before_a_frame_is_no_label() {
    let frame = srsran_lte(&sib10_pdu(1));
    let tree = "Frame 1: 42 bytes on wire (336 bits), 42 bytes captured (336 bits)\n    \
                [Protocols in frame: user_dlt:udp:mac-lte]\n    [Channel: CCCH]\n\n";
    let part = format!("Bitstring tvb (8 bytes):\n{}", dump(&sib10_pdu(2)));
    for heading in ["", "Frame (42 bytes):\n"] {
        let text = format!("{tree}{heading}{}{part}", dump(&frame));
        assert_eq!(decode(&["--json"], text).column("serial"), json!([1]));
    }
    assert_eq!(decode(&[], tree).said("tree without the octets").code, 1);
}

#[test]
fn bare_mac_context_is_not_taken_for_a_pdu() {
    let ran = decode(&["--json"], dump(&mac("", 4, SRSRAN_LTE_TAGS, &sib10_pdu(1))));
    assert!(ran.said("of an unknown link type").json().is_empty());
}

#[test]
fn summary_line_does_not_rule_out_its_frame() {
    let summary = "    1   0.000000   →   MAC-LTE 42 BCH PDU (8 bytes, on DL-SCH transport)\n\n";
    let text = summary.to_owned() + &dump(&srsran_lte(&sib10_pdu(1)));
    assert_eq!(decode(&["--json"], text).did_not_say("skipped").column("serial"), json!([1]));
    for rows in [dump(&sib10_pdu(1)), dump(&sib10_pdu(1)) + "0020: 00\n"] {
        let ran = decode(&["--json"], format!("SRB1 PDU\n{rows}"));
        assert!(ran.said("skipped 1 dump: not of the broadcast").json().is_empty());
    }
}

#[test]
fn scenario_is_sent_to_replay() {
    assert_eq!(decode(&[], SIB10).said("pwsrx replay reads a scenario").code, 1);
}

#[test]
fn fence_is_no_label_but_a_comment_is() {
    let (hex, rows) = (hex::encode(sib10_pdu(1)) + "\n", dump(&sib10_pdu(1)));
    for command in ["decode", "check"] {
        let run = |text: String| pwsrx(&[command, "--json", "-"], text);
        assert_eq!(run(format!("```text\n{hex}```\n")).column("serial"), json!([1]));
        for label in ["SRB1:\n```", "# SRB1"] {
            assert_eq!(run(format!("{label}\n{rows}")).said("not of the broadcast").stdout, "");
        }
    }
}

#[test]
fn log_reads_the_same_behind_any_prefix() {
    for name in ["log-quoted", "log-container", "log-journal", "log-grep", "log-old-enb"] {
        let ran = decode(&["--json", &case(&format!("{name}.txt"))], "");
        assert_eq!(ran.did_not_say("skipped").column("text"), json!([DRILL]), "{name}");
    }
    let ocudu = "[DU-MNG  ] [I] SI message #1 cell=0: len=8B: {\n \"a\": [\n 10,\n\n 20\n ]\n}";
    let prefixes: [fn(usize) -> String; 17] = [
        |_| "> ".into(),
        |_| "> > ".into(),
        |_| "srsue_zmq  | ".into(),
        |_| "\x1b[36mue-1  |\x1b[0m ".into(),
        |_| "[pod/ue-0/srsue] ".into(),
        |_| "2026-03-01T10:00:00.123456789Z ".into(),
        |_| "2026-03-01T10:00:00.123456789Z stdout F ".into(),
        |_| "Mar  1 10:00:00 lab srsue: ".into(),
        |_| "2026-03-01T10:00:00+0100 lab srsue[812]: ".into(),
        |_| "[  812.123456] lab srsue[812]: ".into(),
        |_| "/tmp/ue-1.log-".into(),
        |n| format!("{n}:"),
        |n| format!("{}-", n + 995),
        |n| format!("{}:", n + 2020),
        |n| format!("ue.log:{n}:"),
        |n| format!("{n:6}\t"),
        |n| format!("> {n}:ue-1  | "),
    ];
    for clean in [
        case_text("log-old-enb.txt") + &case_text("log-with-other-channels.txt"),
        entry(ocudu, &sib6_pdu(1)),
        case_text("amarisoft-dump.txt"),
        case_text("tshark-x.txt"),
        case_text("cbm-pages.txt"),
        case_text("national-id.txt"),
    ] {
        let expected = decode(&["--json"], &clean);
        assert_eq!(expected.json().len(), 1);
        for prefix in prefixes {
            let lines = clean.lines().zip(1..).map(|(line, n)| format!("{}{line}\n", prefix(n)));
            let ran = decode(&["--json"], lines.collect::<String>());
            assert_eq!(
                (&ran.stdout, &ran.stderr),
                (&expected.stdout, &expected.stderr),
                "{}\n{clean}",
                prefix(1)
            );
        }
    }
}

#[test]
fn dump_without_a_length_that_was_cut_names_the_option() {
    let ran = decode(&["--json", &case("log-hex-limit.txt")], "");
    ran.said("the log cut 1 dump short: raise its hex limit").said("--log.rlc_hex_limit");
    assert!(ran.did_not_say("bad PDU").json().is_empty());
    // Only the padding is lost here.
    let padded =
        entry("[RLC    ] [I] BCCH TXSCH message received.", &[sib10_pdu(1), vec![0; 24]].concat());
    assert_eq!(decode(&["--json"], padded).did_not_say("hex limit").json().len(), 1);
}

#[test]
fn prefix_of_an_unknown_kind_is_named_as_the_cause() {
    for prefix in ["ue-1;", "12:00:00.000 lab "] {
        let log = case_text("log-old-enb.txt");
        let log: String = log.lines().map(|line| format!("{prefix}{line}\n")).collect();
        assert_eq!(decode(&[], log).said("input:2: this dump has a prefix").code, 1);
    }
}
