//! The warnings that a receiver owes, each with its deadline and the rule that sets it.

use pwsrx::{Kind, Profile};

use super::Verdict;
use super::history::History;
use crate::settings::Settings;
use crate::truth::Truth;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    /// Every segment has come, as often as it takes to be sure of the text.
    Whole,
    /// Every segment has come once, and then the SIB fell silent.
    SentOnce,
    /// It is geofenced, and the UE is in its area.
    InArea,
    /// The yardstick has shown it, and had no head start.
    Parity,
    /// It was paged in a steady cell, and nothing is lost.
    Paged,
    /// It is an ETWS primary notification (TS 22.268 5.2).
    FourSeconds,
    /// The yardstick has shown it, and it is still being sent.
    NoStarving,
}

impl Rule {
    pub const ALL: [Self; 7] = [
        Self::Whole,
        Self::SentOnce,
        Self::InArea,
        Self::Parity,
        Self::Paged,
        Self::FourSeconds,
        Self::NoStarving,
    ];
}

pub struct Debt {
    pub rule: Rule,
    pub broadcast: usize,
    pub site: usize,
    /// A delivery pays it, if it makes the pair a duplicate after this.
    pub since: u64,
    pub by: u64,
}

impl Debt {
    /// From now on, in the UE's cell.
    pub fn new(truth: &Truth, rule: Rule, broadcast: usize, within: u64) -> Self {
        Self { rule, broadcast, site: truth.site, since: truth.now, by: truth.now + within }
    }

    pub fn kind(&self, truth: &Truth) -> Kind {
        truth.broadcasts[self.broadcast].kind()
    }
}

pub struct Debts {
    settings: Settings,
    pub open: Vec<Debt>,
    /// How many have been paid under each rule.
    pub paid: [u64; Rule::ALL.len()],
}

impl Debts {
    pub fn new(settings: Settings) -> Self {
        Self { settings, open: Vec::new(), paid: Default::default() }
    }

    pub fn add(&mut self, truth: &Truth, mut debt: Debt) {
        // With no filter, a receiver need not deliver every repetition.
        if self.settings.config.profile == Profile::Passthrough {
            debt.since = truth.broadcasts[debt.broadcast].started;
        }
        if !self.open.iter().any(|open| (open.rule, open.broadcast) == (debt.rule, debt.broadcast))
        {
            self.open.push(debt);
        }
    }

    pub fn cancel(&mut self, which: impl Fn(&Debt) -> bool) {
        self.open.retain(|debt| !which(debt));
    }

    pub fn next_deadline(&self) -> Option<u64> {
        self.open.iter().map(|debt| debt.by).min()
    }

    /// Strikes out what has been shown, or may be taken for a duplicate.
    pub fn settle(&mut self, truth: &Truth, history: &History) {
        self.open.retain(|debt| {
            let is_paid = history.excused_until(truth, debt.broadcast, debt.site) > debt.since;
            self.paid[debt.rule as usize] += u64::from(is_paid);
            !is_paid
        });
    }

    pub fn check(&mut self, truth: &Truth, history: &History) -> Verdict {
        if self.next_deadline().is_none_or(|by| by > truth.now) {
            return Ok(());
        }
        self.settle(truth, history);
        let Some(debt) = self.open.iter().find(|debt| debt.by <= truth.now) else { return Ok(()) };
        let Debt { rule, broadcast, site, since, .. } = debt;
        let identity = truth.broadcasts[*broadcast].identity();
        Err(format!(
            "missed or late ({rule:?}): broadcast {broadcast} {identity:?} in cell {site}, after {} ms",
            truth.now - since
        ))
    }
}
