//! What a UE was given, as a scenario and the options for `pwsrx replay`.

use std::path::{Path, PathBuf};

use pwsrx::sender::Channel;
use pwsrx::{Capability, Cell, Config, Profile, Rat};
use serde_json::{Value, json};

use crate::ue::{Input, Record};

pub fn write(log: &[Record], name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.jsonl"));
    let lines = log.iter().map(|record| {
        let mut line = event(&record.input);
        line["t"] = record.timestamp.into();
        format!("{line}\n")
    });
    std::fs::write(&path, lines.collect::<String>()).unwrap();
    path
}

pub fn options(config: &Config) -> Vec<String> {
    let profile = match config.profile {
        Profile::Standard => "standard",
        Profile::Passthrough => "passthrough",
        Profile::LastOne => "last-one",
        Profile::LastTwo => "last-two",
        _ => "last-two-refresh",
    };
    let mut options = vec![
        format!("--profile={profile}"),
        format!("--recheck-ms={}", config.recheck_ms),
        format!("--rest-after-ms={}", config.rest_after_ms),
        format!("--position-max-age-ms={}", config.position_max_age_ms),
        format!("--position-wait-ms={}", config.position_wait_ms),
    ];
    options.extend(config.duplicate_window_ms.map(|ms| format!("--duplicate-window-ms={ms}")));
    let flags = [
        (config.geofence, "--geofence"),
        (config.ignore_scope, "--ignore-scope"),
        (config.compare_content, "--compare-content"),
        (config.capability == Capability::EtwsOnly, "--only=etws"),
        (config.capability == Capability::CmasOnly, "--only=cmas"),
    ];
    options.extend(flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1.to_string()));
    options
}

fn event(input: &Input) -> Value {
    match input {
        Input::Tick => json!({"ev": "tick"}),
        Input::Cell(cell) => naming("cell", cell),
        Input::Sib1(sib1) => {
            let listed = [(10, sib1.sib10), (11, sib1.sib11), (12, sib1.sib12)];
            let mut event = naming("sib1", &sib1.cell);
            event["scheduled"] =
                listed.iter().filter(|sib| sib.1.is_some()).map(|sib| sib.0).collect();
            event
        }
        Input::Pdu(rat, channel, pdu) => {
            let name = match (rat, channel) {
                (Rat::Lte, Channel::Bcch) => "lte-bcch",
                (_, Channel::Bcch) => "nr-bcch",
                (_, Channel::Pcch) => "lte-pcch",
                _ => "nr-short-message",
            };
            json!({"ev": name, "hex": hex::encode(pdu)})
        }
        Input::Position(at) => {
            json!({"ev": "position", "lat": at.lat, "lon": at.lon, "accuracy_m": 20})
        }
        Input::Restore { wall_ms, saved } => {
            json!({"ev": "restore", "wall_ms": wall_ms, "hex": hex::encode(saved)})
        }
    }
}

fn naming(event: &str, cell: &Cell) -> Value {
    json!({
        "ev": event,
        "plmn": cell.plmn.map(|plmn| plmn.to_string()),
        "nid": cell.nid,
        "tac": cell.tac,
        "cell_id": cell.cell_id,
        "rat": cell.rat.map(|rat| if rat == Rat::Nr { "nr" } else { "lte" }),
    })
}
