//! The UPER reader against pycrate. `tests/data/make_corpus.py` makes the corpus.

use serde_json::{Value, json};

use crate::ue::*;

/// The records that have `key`. PWSRX_CORPUS names another corpus, such as a larger one.
fn records(key: &str) -> Vec<Value> {
    let path = std::env::var_os("PWSRX_CORPUS").map_or(data_file("uper-corpus.jsonl"), Into::into);
    let mut records = json_lines(&std::fs::read_to_string(path).unwrap());
    records.retain(|record| record.get(key).is_some());
    assert!(records.len() >= 30);
    records
}

fn pdu(record: &Value) -> Vec<u8> {
    unhex(record["hex"].as_str().unwrap())
}

fn feed(ue: &mut Ue, record: &Value, pdu: &[u8]) -> Out {
    match record["ev"].as_str().unwrap() {
        "lte-bcch" => ue.lte(pdu),
        "nr-bcch" => ue.nr(pdu),
        _ => ue.input(|rx, now| rx.on_nr_dedicated_si(now, pdu)),
    }
}

fn received(record: &Value, pdu: &[u8]) -> (Result<(), Error>, Vec<Value>) {
    let out = feed(&mut Ue::with(|config| config.profile = Profile::Passthrough), record, pdu);
    let warnings = out.warnings().into_iter().map(|w| {
        let kind = KINDS.iter().position(|&kind| kind == w.kind).unwrap();
        let kind = ["etws-primary", "etws-secondary", "cmas"][kind];
        json!({
            "kind": kind,
            "message_id": w.message_id,
            "serial": w.serial.0,
            "warning_type": w.warning_type.map(|bits| format!("{bits:04x}")).unwrap_or_default(),
            "security": hex::encode(w.security),
            "data": hex::encode(w.data),
            "dcs": hex::encode(w.dcs.as_slice()),
            "area": hex::encode(w.area),
        })
    });
    (out.result, warnings.collect())
}

#[test]
fn warnings_are_found_behind_any_other_sibs() {
    for record in records("warnings") {
        let expected = record["warnings"].as_array().unwrap().clone();
        assert_eq!(received(&record, &pdu(&record)), (Ok(()), expected), "{record}");
    }
}

#[test]
fn every_truncation_is_an_error_and_gives_only_warnings_that_were_sent() {
    for record in records("warnings") {
        let pdu = pdu(&record);
        for length in 0..pdu.len() {
            let (result, warnings) = received(&record, &pdu[..length]);
            let only_zeros = length > 0 && pdu[..length].iter().all(|&octet| octet == 0);
            if only_zeros && record["ev"] != "nr-dedicated-si" {
                // What is left cannot be told from a dormant SI message.
                assert_eq!((result, warnings), (Ok(()), vec![]));
                continue;
            }
            assert!(matches!(result, Err(Error::Truncated(_))), "{length} of {record}");
            assert!(record["warnings"].as_array().unwrap().starts_with(&warnings));
        }
    }
}

fn assert_cell(ue: &mut Ue, expected: &Value) {
    let cell = ue.sib10(A).warning().cell;
    assert_eq!(expected["plmn"], cell.plmn.unwrap().to_string());
    assert_eq!(json!([expected["tac"], expected["cell_id"]]), json!([cell.tac, cell.cell_id]));
}

#[test]
fn sib1_gives_the_cell_and_the_schedule() {
    for record in records("cell") {
        let mut ue = Ue::switched_on(Config::default());
        let out = feed(&mut ue, &record, &pdu(&record));
        let scheduled = record["scheduled"].as_array().unwrap();
        let started: Vec<_> = scheduled.iter().map(|s| format!("+{}", s["sib"])).collect();
        assert_eq!((out.result, out.acquired()), (Ok(()), started.join(" ")), "{record}");

        if let Some(w) = record["cell"]["window_ms"].as_i64() {
            // From subframe 0, the first window to end is the first to start.
            let start = |s: &Value| {
                let period = s["frames"].as_i64().unwrap() * 10;
                let x = (s["entry"].as_i64().unwrap() - 1) * w % period;
                if x + w > period { x - period } else { x }
            };
            let window = ue.rx.next_si_window(0, 0, 0).unwrap();
            let got = window.map(|window| (window.starts_in_ms.into(), window.length_ms.into()));
            assert_eq!(got, scheduled.iter().map(start).min().map(|x| (x, w)), "{record}");
        }
        assert_cell(&mut ue, &record["cell"]);
    }
}

#[test]
fn sib1_gives_the_identity_under_the_hosts_network() {
    for record in records("last_cell") {
        let mut chosen = Cell::default();
        chosen.plmn = record["last_cell"]["plmn"].as_str().unwrap().parse().ok();
        chosen.nid = record["last_cell"]["nid"].as_u64();
        let mut ue = Ue::new();
        ue.enter(chosen);
        feed(&mut ue, &record, &pdu(&record));
        assert_cell(&mut ue, &record["last_cell"]);
    }
}

/// The cell that a UE is in after the SIB1 of `record`, when its host had said `told`.
fn cell_after_sib1(told: Cell, record: &Value) -> Cell {
    let mut ue = Ue::switched_on(Config::default());
    ue.enter(told);
    assert_eq!(feed(&mut ue, record, &pdu(record)).result, Ok(()));
    ue.sib10(A).warning().cell
}

fn lte_cell(network: &Value, tac: &Value) -> Cell {
    let plmn = network["plmn"].as_str().unwrap();
    let mut cell = cell(plmn, tac.as_u64().unwrap() as u32, network["cell_id"].as_u64().unwrap());
    cell.rat = Some(Rat::Lte);
    cell
}

#[test]
fn lte_sib1_gives_each_name_on_a_5g_core() {
    for record in records("on_5gc") {
        for name in record["on_5gc"].as_array().unwrap() {
            let expected = lte_cell(name, &name["tac"]);
            let mut told = Cell::default();
            (told.plmn, told.tac) = (expected.plmn, expected.tac);
            assert_eq!(cell_after_sib1(told, &record), expected, "{record}");
        }
    }
}

#[test]
fn lte_cell_that_is_barred_on_the_4g_core_goes_by_its_name_on_the_5g_core() {
    for record in records("on_5gc") {
        let expected = lte_cell(&record["first"], &record["first"]["tac"]);
        assert_eq!(cell_after_sib1(Cell::default(), &record), expected, "{record}");
    }
}

#[test]
fn lte_satellite_cell_is_in_each_tracking_area_that_its_network_lists() {
    for record in records("satellite") {
        for network in record["satellite"].as_array().unwrap() {
            for tac in network["tacs"].as_array().unwrap() {
                let expected = lte_cell(network, tac);
                let mut told = Cell::default();
                (told.plmn, told.tac) = (expected.plmn, expected.tac);
                assert_eq!(cell_after_sib1(told, &record), expected, "{record}");
            }
        }
    }
}

#[test]
fn lte_sib1_that_is_cut_in_its_extensions_still_gives_whole_names_only() {
    for record in [records("on_5gc"), records("satellite")].concat() {
        let pdu = pdu(&record);
        let mut accepted = false;
        for length in 0..pdu.len() {
            let mut ue = Ue::switched_on(Config::default());
            let result = ue.lte(&pdu[..length]).result;
            assert!(result.is_ok() || !accepted, "{length} of {record}");
            accepted = result.is_ok();
            let cell = ue.sib10(A).warning().cell;
            assert_eq!(cell.tac.is_some() && cell.cell_id.is_some(), accepted);
        }
        assert!(accepted, "{record}");
    }
}

#[test]
fn si_message_without_a_warning_gives_nothing_with_any_padding() {
    for record in records("only") {
        for padding in [&[][..], &[0; 9], &[0xFF; 9]] {
            let out = feed(&mut Ue::new(), &record, &[&pdu(&record), padding].concat());
            assert_eq!((out.result, out.events), (Ok(()), vec![]), "{record}");
        }
    }
}

#[test]
fn nr_sib1_gives_the_window() {
    for record in records("nr_window") {
        let [n, t, w] =
            ["entry", "frames", "slots"].map(|key| record["nr_window"][key].as_u64().unwrap());
        let mut ue = Ue::new();
        ue.nr(&pdu(&record));
        // At 120 kHz, a frame has 80 slots.
        let x = (n - 1) * w % (t * 80);
        let window =
            ue.rx.next_nr_si_window(0, (x / 80) as u16, (x % 80) as u16, 120).unwrap().unwrap();
        assert_eq!((window.starts_in_slots, window.length_slots.into()), (0, w), "{record}");
    }
}

/// Which of the two flags a paging message has, seen by what the receiver does about it.
pub fn paging_flags(pdu: &[u8]) -> [bool; 2] {
    [Capability::EtwsOnly, Capability::CmasOnly].map(|capability| {
        let mut ue = Ue::with(|config| config.capability = capability);
        ue.sib1(&[]);
        let out = ue.pcch(pdu);
        assert_eq!(out.result, Ok(()));
        out.acquired() == "+1"
    })
}

#[test]
fn paging_flags_are_found_behind_any_records() {
    for record in records("cmas") {
        assert_eq!(json!(paging_flags(&pdu(&record))), json!([record["etws"], record["cmas"]]));
    }
}
