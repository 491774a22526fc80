//! Starts the command and collects what it prints.

use std::io::Write;
use std::process::{Child, Command, Stdio};

pub use serde_json::{Value, json};

pub use crate::support::*;

pub const CELL: &str = r#"{"t":0,"ev":"cell","plmn":"001-01","tac":7,"cell_id":105217}"#;
pub const SIB10: &str =
    r#"{"t":3,"ev":"sib10","message_id":4354,"serial":12288,"warning_type":"0580"}"#;
/// The text of most files in `tests/data/command`.
pub const DRILL: &str = "Drill only. The river is rising: leave the valley by the north road.";

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Vec<Value> {
        assert_eq!(self.code, 0, "{self:?}");
        json_lines(&self.stdout)
    }

    /// The value of `key` in each line of JSON.
    #[track_caller]
    pub fn column(&self, key: &str) -> Value {
        self.json().iter().map(|line| line[key].clone()).collect()
    }

    #[track_caller]
    pub fn did_not_say(&self, words: &str) -> &Self {
        assert!(!self.stderr.contains(words), "{words:?} in {self:?}");
        self
    }

    #[track_caller]
    pub fn said(&self, words: &str) -> &Self {
        assert!(self.stderr.contains(words), "no {words:?} in {self:?}");
        self
    }
}

pub fn start(args: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pwsrx"));
    command
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

pub fn pwsrx(args: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
    let mut child = start(args);
    let (mut pipe, stdin) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
    // The command may rightly stop reading early.
    let writer = std::thread::spawn(move || drop(pipe.write_all(&stdin)));
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    let text = |octets| String::from_utf8(octets).unwrap();
    Ran {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn replay(options: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
    pwsrx(&[&["replay", "-"], options].concat(), stdin)
}

pub fn decode(options: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
    pwsrx(&[&["decode"], options].concat(), stdin)
}

/// The path of a small input in `tests/data/command`.
pub fn case(name: &str) -> String {
    data_file("command").join(name).to_str().unwrap().into()
}

pub fn case_text(name: &str) -> String {
    std::fs::read_to_string(case(name)).unwrap()
}

pub fn gzip(octets: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(octets).unwrap();
    encoder.finish().unwrap()
}

pub fn scenario(lines: &[Value]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

pub fn sib12(t: u64, segment: u8, last: bool, dcs: u8, data: &[u8]) -> Value {
    json!({"t": t, "ev": "sib12", "message_id": 4371, "serial": 16400, "segment": segment,
           "last": last, "dcs": dcs, "data": hex::encode(data)})
}

/// An LTE SIB10 with this serial number.
pub fn sib10_pdu(serial: u16) -> Vec<u8> {
    unhex(&format!("0020 1102 {serial:04x} 0580"))
}

/// An NR SIB6 with this serial number.
pub fn sib6_pdu(serial: u16) -> Vec<u8> {
    unhex(&format!("0010 1102 {serial:04x} 0580"))
}

/// An LTE SIB11 of id 4354 and serial 1, with no data.
pub fn empty_sib11_pdu(number: u64, last: bool) -> Vec<u8> {
    bits(&[(0, 10), (9, 4), (0, 2), (4354, 16), (1, 16), (last.into(), 1), (number, 6), (0, 8)])
}
