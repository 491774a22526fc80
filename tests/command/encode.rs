//! `pwsrx encode`

use std::process::Command;

use crate::run::*;

fn encode(options: &[&str]) -> Vec<u8> {
    let output = start(&[&["encode"], options].concat()).wait_with_output().unwrap();
    assert!(output.status.success(), "{output:?}");
    output.stdout
}

#[test]
fn default_is_a_test_on_the_test_network_as_hex() {
    let hex = String::from_utf8(encode(&["--text", "Drill only"])).unwrap();
    assert_eq!(hex.lines().map(unhex).count(), 2);
    let [warning] = &decode(&["--json"], hex).json()[..] else { panic!() };
    let got = ["text", "test", "plmn", "rat", "faults"].map(|key| warning[key].clone());
    assert_eq!(json!(got), json!(["Drill only", true, "001-01", "lte", []]));
    for help in ["-h", "--help"] {
        assert!(pwsrx(&["encode", help], "").stdout.contains("on the air alarms real phones"));
    }
}

#[test]
fn every_format_comes_back_on_both_radios() {
    let text = "Внимание, учения. ".repeat(9);
    for radio in ["lte", "nr"] {
        let flag = format!("--{radio}");
        let options = [
            &flag,
            "--text",
            &text,
            "--id",
            "4370",
            "--serial",
            "0x4020",
            "--circle",
            "-45,-90,1000",
            "--format",
        ];
        for (format, reader) in [("hex", "decode"), ("scenario", "replay"), ("pcap", "replay")] {
            let encoded = encode(&[&options[..], &[format]].concat());
            let [warning] = &pwsrx(&[reader, "--json", "-"], &encoded).json()[..] else { panic!() };
            let got = ["text", "dcs", "message_id", "serial", "rat", "shapes"]
                .map(|key| warning[key].clone());
            let shapes =
                json!([{"type": "circle", "lat": -45.0, "lon": -90.0, "radius_m": 1000.0}]);
            assert_eq!(json!(got), json!([text, 0x48, 4370, 0x4020, radio, shapes]), "{format}");
            assert_eq!(pwsrx(&["check", "-"], encoded).code, 0);
        }
    }
}

#[test]
fn each_further_option_has_its_effect() {
    let options =
        "--text Übung --language de --warning-type 0780 --plmn 999-070 --segment-octets 30";
    let ran = decode(&["--json"], encode(&options.split_whitespace().collect::<Vec<_>>()));
    assert_eq!(ran.column("message_id"), json!([4355, 4355]));
    let [primary, secondary] = &ran.said("4 warning SIBs").json()[..] else { panic!() };
    assert_eq!(primary["warning_type"], "0780");
    let got = ["text", "language", "plmn"].map(|key| secondary[key].clone());
    assert_eq!(json!(got), json!(["Übung", "de", "999-070"]));
    let area = encode(&["--text", "x", "--polygon", "0,0,45,0,0,90", "--max-wait-s", "9"]);
    let warning = decode(&["--json"], area).json().remove(0);
    assert_eq!(
        json!([warning["shapes"][0]["points"][2], warning["max_wait_s"]]),
        json!([[0.0, 90.0], 9])
    );
    assert_eq!(
        decode(&["--json"], encode(&["--text", "x", "--dcs", "0x48"])).column("dcs"),
        json!([0x48])
    );
}

#[test]
fn trigger_names_its_warnings() {
    let named = ["--trigger", "4371,0x4010", "--trigger", "4370,7"];
    for (more, trigger_type) in [(&[][..], 1), (&["--shared-area"], 2)] {
        let ran = decode(&["--json", "--profile", "passthrough"], encode(&[&named, more].concat()));
        let [sent] = &ran.json()[..] else { panic!() };
        let expected = hex::encode(&trigger(trigger_type, &[(4371, 0x4010), (4370, 7)])[..11]);
        assert_eq!(
            (&sent["message_id"], &sent["data"].as_str().unwrap()[..22]),
            (&json!(4400), &*expected)
        );
    }
}

#[test]
fn tshark_opens_the_capture_with_no_setting() {
    let text = "Drill only. ".repeat(20) + "End";
    for (flag, protocol, paging) in
        [("--lte", "lte-rrc", "cmas-Indication-r9: true"), ("--nr", "nr-rrc", "")]
    {
        let file = tempfile::NamedTempFile::new().unwrap();
        let options =
            [flag, "--text", &text, "--id", "4371", "--circle", "45,90,1000", "--format", "pcap"];
        std::fs::write(&file, encode(&options)).unwrap();
        let Ok(output) =
            Command::new("tshark").args(["-n", "-2", "-V", "-r"]).arg(file.path()).output()
        else {
            return skip("tshark is not installed");
        };
        let tree = String::from_utf8(output.stdout).unwrap();
        for expected in
            [protocol, paging, "(4371)", "Drill only. Drill", "only. End", "3028c000030000"]
        {
            assert!(tree.contains(expected), "no {expected:?} in {tree}");
        }
        assert!(!tree.contains("Malformed"), "{tree}");
    }
}

#[test]
fn what_cannot_be_sent_is_refused_with_its_cause() {
    let long = "x".repeat(15 * 93 + 1);
    for (options, code, cause) in [
        (&["--id", "4370"][..], 2, "--text"),
        (&["--text", "x", "--id", "65536"], 2, "from 0 to 65535"),
        (&["--text", "x", "--circle", "1,2"], 2, "three numbers"),
        (&["--text", "x", "--polygon", "1,2,3,4"], 2, "three or more pairs"),
        (&["--text", "x", "--circle", "91,0,1"], 1, "lat"),
        (&["--text", "x", "--plmn", "00101"], 2, "as in 001-01"),
        (&["--trigger", "4371"], 2, "two numbers"),
        (&["--trigger", "4371,1", "--text", "x"], 2, "cannot be used with"),
        (&["--shared-area", "--text", "x"], 2, "cannot be used with"),
        (&["--text", &long], 1, "15 pages"),
    ] {
        let ran = pwsrx(&[&["encode"], options].concat(), "");
        assert_eq!((ran.said(cause).code, ran.stdout.as_str()), (code, ""));
    }
}
