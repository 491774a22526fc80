//! `--state`

use std::fs;
use std::io::{BufRead, BufReader, Write};

use tempfile::{TempDir, tempdir};

use crate::run::*;

fn state_in(directory: &TempDir) -> String {
    directory.path().join("state").to_str().unwrap().into()
}

fn with_state(state: &str, lines: &[&str]) -> Ran {
    replay(&["--json", "--state", state], lines.join("\n"))
}

#[test]
fn second_replay_repeats_nothing() {
    let directory = tempdir().unwrap();
    let capture = data_file("etws-and-cmas.pcap");
    let run = || {
        pwsrx(
            &["replay", "--json", "--state", &state_in(&directory), capture.to_str().unwrap()],
            "",
        )
    };
    assert_eq!(run().json().len(), 3);
    assert_eq!(run().said("had been delivered before").json().len(), 0);
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
}

#[test]
fn time_in_the_replay_counts_against_the_detection_time() {
    for (hours, shown) in [(23, 0), (24, 1)] {
        let directory = tempdir().unwrap();
        let later = json!({"t": 3 + hours * HOUR, "ev": "tick"}).to_string();
        with_state(&state_in(&directory), &[CELL, SIB10, &later]);
        assert_eq!(with_state(&state_in(&directory), &[CELL, SIB10]).json().len(), shown);
    }
}

#[test]
fn kill_after_a_warning_keeps_it() {
    let directory = tempdir().unwrap();
    let state = state_in(&directory);
    let mut child = start(&["replay", "--json", "--state", &state, "-"]);
    writeln!(child.stdin.as_ref().unwrap(), "{CELL}\n{SIB10}\n{}", SIB10.replace("12288", "1"))
        .unwrap();
    // The first is saved before the second is printed.
    assert!(BufReader::new(child.stdout.as_mut().unwrap()).lines().nth(1).is_some());
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(with_state(&state, &[CELL, SIB10]).json().len(), 0);
}

#[test]
fn warning_that_could_not_be_printed_is_not_saved() {
    let Ok(full) = fs::File::options().write(true).open("/dev/full") else {
        return skip("there is no /dev/full");
    };
    let directory = tempdir().unwrap();
    let (state, input) = (state_in(&directory), directory.path().join("scenario"));
    fs::write(&input, [CELL, SIB10].join("\n")).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_pwsrx"));
    let output =
        command.args(["replay", "--state", &state]).arg(input).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(with_state(&state, &[CELL, SIB10]).json().len(), 1);
}

#[test]
fn damaged_history_is_reported_kept_and_replaced() {
    let good = fs::read(data_file("history-v1.bin")).unwrap();
    for (content, cause) in [(&[0; 64][..], "damaged"), (&good[..40], "truncated")] {
        let directory = tempdir().unwrap();
        let state = state_in(&directory);
        fs::write(&state, content).unwrap();
        assert_eq!(
            with_state(&state, &[CELL, SIB10]).said(cause).said("no history").json().len(),
            1
        );
        assert_eq!(fs::read(format!("{state}.unreadable")).unwrap(), content);
        assert_eq!(with_state(&state, &[CELL, SIB10]).json().len(), 0);
    }
}

#[test]
fn file_that_cannot_be_written_hides_no_warning_but_fails_the_command() {
    let directory = tempdir().unwrap();
    for state in [
        format!("{}/missing/state", directory.path().display()),
        directory.path().display().to_string(),
    ] {
        let ran = with_state(&state, &[CELL, SIB10, &SIB10.replace("12288", "1")]);
        assert_eq!((ran.said("cannot save the history").code, ran.stdout.lines().count()), (1, 2));
    }
}

#[test]
fn damaged_history_does_not_replace_one_that_was_kept_before() {
    let directory = tempdir().unwrap();
    let state = state_in(&directory);
    for content in ["PWSH first", "PWSH second"] {
        fs::write(&state, content).unwrap();
        with_state(&state, &[CELL, SIB10]).said("is now in");
    }
    assert_eq!(fs::read(format!("{state}.unreadable")).unwrap(), b"PWSH first");
    assert_eq!(fs::read(format!("{state}.unreadable.2")).unwrap(), b"PWSH second");
}

#[test]
fn file_that_is_no_history_is_left_as_it_is_and_hides_no_warning() {
    let directory = tempdir().unwrap();
    let state = state_in(&directory);
    fs::write(&state, SIB10).unwrap();
    for input in ["-", &state] {
        let ran = pwsrx(&["replay", "--json", "--state", &state, input], SIB10);
        assert_eq!((ran.said("not a saved history").code, ran.stdout.lines().count()), (1, 1));
        assert_eq!(fs::read_to_string(&state).unwrap(), SIB10);
        assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
    }
}
