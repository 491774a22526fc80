//! The receiver in closed loop against random networks. One seed makes a whole world.
//!
//! `PWSRX_SEEDS=FROM..TO` chooses other worlds than those that `make test` runs.

mod broadcast;
#[cfg(feature = "capi")]
mod c_host;
mod episodes;
mod geography;
mod network;
mod oracle;
mod rest;
mod scenario;
mod settings;
mod story;
#[path = "../support/mod.rs"]
mod support;
mod totals;
mod trace;
mod trade_off;
mod truth;
mod ue;
mod world;

use std::ops::Range;
use std::panic::catch_unwind;

use oracle::Verdict;
use totals::Totals;
use ue::{BOTH, NAMES, UE};
use world::World;

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("PWSRX_SEEDS") else { return 0..400 };
    let (from, to) = text.split_once("..").expect("PWSRX_SEEDS is FROM..TO");
    from.parse().unwrap()..to.parse().unwrap()
}

/// The world as far as it got, and what stopped it.
fn live(seed: u64, records: bool) -> (World, Verdict) {
    let mut world = World::new(seed, records);
    let result = story::tell(&mut world);
    (world, result)
}

/// Writes what each receiver of a world was given, and says how to replay it.
fn how_to_replay(seed: u64) -> String {
    let (world, _) = live(seed, true);
    let options = scenario::options(&world.settings.config).join(" ");
    let commands = BOTH.map(|who| {
        let file = scenario::write(&world.ues[who].log, &format!("seed-{seed}-{}", NAMES[who]));
        format!("  pwsrx replay --events {options} {}", file.display())
    });
    let again = format!("  PWSRX_SEEDS={seed}..{} cargo test --test simulation", seed + 1);
    format!("{again}\n{}", commands.join("\n"))
}

/// With `PWSRX_KEEP_GOING` set, it lists every world that fails.
#[test]
fn no_world_splices_misses_repeats_or_delays_a_warning() {
    let mut totals = Totals::default();
    let mut failed = Vec::new();
    for seed in seeds() {
        let (world, result) =
            catch_unwind(|| live(seed, false)).unwrap_or_else(|_| panic!("seed {seed}: panicked"));
        totals.add(&world);
        if let Err(fault) = result {
            println!("seed {seed}: {fault}");
            failed.push(seed);
            if std::env::var_os("PWSRX_KEEP_GOING").is_none() {
                panic!("to see it again:\n{}", how_to_replay(seed));
            }
        }
    }
    println!("{totals}");
    assert!(failed.is_empty(), "{} worlds failed", failed.len());
    // A simulation in which nothing is owed would pass whatever the receiver did.
    if totals.worlds >= 400 {
        assert!(totals.deadlines_met.iter().all(|&count| count > 50) && totals.months > 0);
    }
}

#[cfg(feature = "capi")]
#[test]
fn c_host_whose_callback_blocks_gets_the_same_warnings() {
    for seed in seeds().take(100) {
        if let Err(fault) = c_host::replay(&live(seed, true).0.ues[UE]) {
            panic!("seed {seed}: {fault}");
        }
    }
}

#[cfg(feature = "cli")]
#[test]
fn scenario_of_a_world_replays_to_the_same_warnings() {
    let mut compared = 0;
    for seed in 0..25 {
        let (world, _) = live(seed, true);
        let ue = &world.ues[UE];
        let output = std::process::Command::new(env!("CARGO_BIN_EXE_pwsrx"))
            .args(["replay", "--json"])
            .args(scenario::options(&ue.config))
            .arg(scenario::write(&ue.log, &format!("replayed-{seed}")))
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let lines = support::json_lines(std::str::from_utf8(&output.stdout).unwrap());
        let replayed: Vec<_> =
            lines.iter().map(|w| (w["serial"].as_u64(), w["text"].as_str())).collect();
        let shown = ue.log.iter().flat_map(|record| &record.warnings);
        let shown: Vec<_> = shown.map(|w| (Some(w.serial.0.into()), w.text.as_deref())).collect();
        assert!(replayed.starts_with(&shown), "seed {seed}");
        // At the end of its input, the command also shows what still waits to be confirmed.
        for warning in &lines[shown.len()..] {
            let faults = warning["faults"].as_array().unwrap();
            assert!(faults.iter().any(|fault| fault == "unconfirmed"), "seed {seed}: {warning}");
        }
        compared += shown.len();
    }
    assert!(compared > 50);
}
