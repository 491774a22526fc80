//! How much a run covered.

use std::fmt;

use crate::oracle::Rule;
use crate::support::HOUR;
use crate::ue::{UE, YARDSTICK};
use crate::world::World;

#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub worlds: u64,
    /// Worlds of 30 days or more.
    pub months: u64,
    pub ms: u64,
    pub awake_ms: u64,
    pub on_air_ms: u64,
    pub broadcasts: u64,
    pub pdus: u64,
    pub warnings: u64,
    pub unconfirmed_splices: u64,
    pub cell_changes: u64,
    pub restarts: u64,
    pub wrong_timestamps: u64,
    /// Waits for a warning that were broken off before their deadline.
    pub undecided: u64,
    /// By both receivers, for each rule.
    pub deadlines_met: [u64; Rule::ALL.len()],
}

impl Totals {
    pub fn add(&mut self, world: &World) {
        self.worlds += 1;
        self.months += u64::from(world.truth.now >= 30 * 24 * HOUR);
        self.ms += world.truth.now;
        self.awake_ms += world.totals.awake_ms;
        self.on_air_ms += world.totals.on_air_ms;
        self.broadcasts += world.truth.broadcasts.len() as u64;
        self.pdus += world.totals.pdus;
        self.warnings += world.totals.warnings;
        self.cell_changes += world.totals.cell_changes;
        self.restarts += world.totals.restarts;
        self.wrong_timestamps += world.totals.wrong_timestamps;
        self.undecided += world.totals.undecided;
        for who in [UE, YARDSTICK] {
            let judge = &world.oracle.judges[who];
            self.unconfirmed_splices += judge.unconfirmed_splices;
            for (total, paid) in self.deadlines_met.iter_mut().zip(judge.debts.paid) {
                *total += paid;
            }
        }
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = [
            ("worlds", self.worlds),
            ("worlds of 30 days", self.months),
            ("hours", self.ms / HOUR),
            ("hours run PDU by PDU", self.awake_ms / HOUR),
            ("hours with a warning on the air", self.on_air_ms / HOUR),
            ("broadcasts", self.broadcasts),
            ("PDUs heard", self.pdus),
            ("deliveries judged", self.warnings),
            ("splices flagged as unconfirmed", self.unconfirmed_splices),
            ("cell changes", self.cell_changes),
            ("restarts", self.restarts),
            ("wrong timestamps", self.wrong_timestamps),
            ("waits broken off", self.undecided),
        ];
        for (name, count) in rows {
            writeln!(f, "{count:>12} {name}")?;
        }
        for (rule, count) in Rule::ALL.iter().zip(self.deadlines_met) {
            writeln!(f, "{count:>12} deadlines met: {rule:?}")?;
        }
        Ok(())
    }
}
