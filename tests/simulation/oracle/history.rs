//! What one receiver has shown, and so what it may or must take for a duplicate.
//!
//! Between the two lies what the rules leave open, or what the receiver cannot know.

use pwsrx::{Faults, Kind, Profile, Scope};

use crate::broadcast::{Broadcast, Identity};
use crate::settings::Settings;
use crate::support::{HOUR, SECOND};
use crate::truth::Truth;

/// How long RRC stores an ETWS pair (TS 36.331 5.2.2.17, 5.2.2.18).
const STORED_FOR: u64 = 3 * HOUR;
/// Timestamps lag by a few milliseconds.
const MARGIN: u64 = SECOND;

/// The latest delivery of one broadcast in one cell.
pub struct Shown {
    pub broadcast: usize,
    pub site: usize,
    pub at: u64,
    /// Until when the receiver may take its pair for a duplicate.
    pub until: u64,
    /// It was one text, and not an unconfirmed join of two.
    pub is_as_sent: bool,
    /// No wrong timestamp has come since.
    pub age_is_known: bool,
    /// No restart has come since.
    pub in_this_life: bool,
    /// Another text under its pair may be shown too. It was flagged as unconfirmed, or a crash has
    /// since lost a warning with that pair from the queue.
    pub may_yield: bool,
}

/// Whether a serial number that has been shown now stands for a later version.
#[derive(PartialEq)]
enum Renewed {
    Yes,
    Perhaps,
    No,
}

pub struct History {
    settings: Settings,
    /// Oldest first.
    pub shown: Vec<Shown>,
    /// For SIB10 and SIB11, the latest broadcast shown, while it is certain that RRC stores its pair.
    stored: [Option<(usize, usize)>; 2],
}

impl History {
    pub fn new(settings: Settings) -> Self {
        Self { settings, shown: Vec::new(), stored: [None; 2] }
    }

    pub fn has_shown(&self, broadcast: usize) -> bool {
        self.shown.iter().any(|shown| shown.broadcast == broadcast)
    }

    pub fn has_shown_in(&self, broadcast: usize, site: usize) -> bool {
        self.shown.iter().any(|shown| (shown.broadcast, shown.site) == (broadcast, site))
    }

    pub fn record(
        &mut self,
        truth: &Truth,
        broadcast: usize,
        site: usize,
        faults: Faults,
        is_as_sent: bool,
    ) {
        let kind = truth.broadcasts[broadcast].kind();
        let life = match self.settings.detection_time(kind, &truth.sites[site]) {
            Some(detection_time) => detection_time,
            None if self.settings.config.profile == Profile::Passthrough => 0,
            None => STORED_FOR,
        };
        self.shown.retain(|shown| (shown.broadcast, shown.site) != (broadcast, site));
        self.shown.push(Shown {
            broadcast,
            site,
            at: truth.now,
            until: truth.now + life + MARGIN,
            is_as_sent,
            age_is_known: true,
            in_this_life: true,
            may_yield: faults.contains(Faults::UNCONFIRMED),
        });
        if kind != Kind::Cmas {
            self.stored[usize::from(kind == Kind::EtwsSecondary)] = Some((broadcast, site));
        }
    }

    /// In two profiles, merely hearing an ETWS SIB changes what RRC stores.
    pub fn on_heard(&mut self, truth: &Truth, broadcast: usize) {
        let (profile, heard) = (self.settings.config.profile, &truth.broadcasts[broadcast]);
        let refreshes = matches!(profile, Profile::LastOne | Profile::LastTwoRefresh);
        if !refreshes || heard.kind() == Kind::Cmas {
            return;
        }
        let has_its_pair = |other: usize| truth.broadcasts[other].identity() == heard.identity();
        if profile == Profile::LastOne {
            let stored = &mut self.stored[usize::from(heard.kind() == Kind::EtwsSecondary)];
            *stored = stored.filter(|&(other, _)| has_its_pair(other));
        }
        for shown in &mut self.shown {
            if truth.now < shown.until && has_its_pair(shown.broadcast) {
                shown.until = truth.now + STORED_FOR + MARGIN;
            }
        }
    }

    pub fn on_wrong_timestamp(&mut self) {
        self.shown.iter_mut().for_each(|shown| shown.age_is_known = false);
    }

    /// In a `crash`, a warning that was never shown may have taken a stored pair's place.
    pub fn on_restart(&mut self, crash: bool) {
        self.shown.iter_mut().for_each(|shown| shown.in_this_life = false);
        if crash {
            self.stored = [None; 2];
        }
    }

    /// A warning was still queued at a crash, so its pair is left out of the saved history.
    pub fn on_lost(&mut self, truth: &Truth, lost: Identity) {
        for shown in &mut self.shown {
            shown.may_yield |= truth.broadcasts[shown.broadcast].identity() == lost;
        }
    }

    /// Until when the receiver may take `broadcast` in `site` for a duplicate.
    pub fn excused_until(&self, truth: &Truth, broadcast: usize, site: usize) -> u64 {
        let excuses = |shown: &&Shown| {
            self.may_be_same(truth, shown, broadcast, site)
                && self.renewed(truth, shown, broadcast, site) != Renewed::Yes
        };
        self.shown.iter().filter(excuses).map(|shown| shown.until).max().unwrap_or(0)
    }

    /// The delivery of which the receiver must take it for a duplicate, if there is one.
    pub fn duplicate_of(&self, truth: &Truth, broadcast: usize, site: usize) -> Option<&Shown> {
        self.shown.iter().find(|shown| {
            self.may_be_same(truth, shown, broadcast, site)
                && self.must_be_same(truth, shown, broadcast, site)
                && self.renewed(truth, shown, broadcast, site) == Renewed::No
        })
    }

    /// TS 23.041 8.2 and 9.4.1.2.1, or the profile's version of TS 36.331 5.2.2.17 and 5.2.2.18.
    fn may_be_same(&self, truth: &Truth, shown: &Shown, broadcast: usize, site: usize) -> bool {
        let (earlier, later) = (&truth.broadcasts[shown.broadcast], &truth.broadcasts[broadcast]);
        let (there, here) = (&truth.sites[shown.site], &truth.sites[site]);
        let config = &self.settings.config;
        if earlier.identity() != later.identity() {
            return false;
        }
        let same_content = earlier.content() == later.content() && shown.is_as_sent;
        if self.settings.detection_time(later.kind(), here).is_none() {
            return match config.profile {
                Profile::Passthrough => same_content,
                Profile::LastOne => true,
                _ => here.is_in_network_of(there),
            };
        }
        let in_scope = match later.scope() {
            _ if config.ignore_scope => here.is_in_network_of(there),
            Scope::Plmn => here.is_in_network_of(there),
            Scope::TrackingArea => there.tacs.iter().any(|&tac| {
                here.is_in_tracking_area(there, tac)
                    && (same_content || here.name.tac == there.name.tac)
            }),
            _ => shown.site == site,
        };
        in_scope && (same_content || !config.compare_content)
    }

    /// For two that may be the same.
    fn must_be_same(&self, truth: &Truth, shown: &Shown, broadcast: usize, site: usize) -> bool {
        let (earlier, later) = (&truth.broadcasts[shown.broadcast], &truth.broadcasts[broadcast]);
        let (there, here) = (&truth.sites[shown.site], &truth.sites[site]);
        if self.settings.detection_time(later.kind(), here).is_none() {
            return self.settings.config.profile != Profile::Passthrough
                && self.stored.contains(&Some((shown.broadcast, shown.site)))
                && shown.age_is_known
                && truth.now + MARGIN < shown.at + STORED_FOR;
        }
        // Of a satellite cell's tracking areas, a decoded SIB1 and saved history have only one.
        let in_several_areas = later.scope() == Scope::TrackingArea
            && !self.settings.config.ignore_scope
            && here.tacs.len() + there.tacs.len() > 2;
        let knows_all =
            self.settings.raw_sib1 && shown.in_this_life || here.name.tac == there.name.tac;
        let is_another = earlier.content() != later.content()
            || later.kind() == Kind::EtwsPrimary && shown.broadcast != broadcast;
        let yields = shown.may_yield && is_another;
        is_remembered(truth, shown)
            && !yields
            && (!in_several_areas || knows_all && earlier.content() == later.content())
    }

    /// The update number has four bits, and one that is 1 to 8 ahead is the later
    /// (TS 23.041 9.4.1.2.1). A primary notification has no text to settle a distance of 8.
    fn renewed(&self, truth: &Truth, shown: &Shown, broadcast: usize, site: usize) -> Renewed {
        let (later, here) = (&truth.broadcasts[broadcast], &truth.sites[site]);
        let is_primary = later.kind() == Kind::EtwsPrimary;
        let differs = truth.broadcasts[shown.broadcast].content() != later.content();
        if self.settings.detection_time(later.kind(), here).is_none()
            || !is_primary && !differs && shown.is_as_sent
        {
            return Renewed::No;
        }
        let is_ahead_of = |number: u16| {
            let most = if is_primary { 7 } else { 8 };
            (1..=most).contains(&steps(number, later.update_number()))
        };
        let version = |shown: &Shown| &truth.broadcasts[shown.broadcast];
        let versions = || self.shown.iter().filter(|s| version(s).series() == later.series());
        let numbers = || versions().map(version).map(Broadcast::update_number);
        let is_certain = |shown: &Shown| {
            let counts_here = shown.site == site && here.tacs.len() == 1
                || later.scope() == Scope::Plmn && here.is_in_network_of(&truth.sites[shown.site]);
            counts_here && is_remembered(truth, shown)
        };
        if !versions().all(is_certain) {
            return if numbers().any(is_ahead_of) { Renewed::Perhaps } else { Renewed::No };
        }
        let newer = |newest, next| if steps(newest, next) <= 8 { next } else { newest };
        if numbers().reduce(newer).is_some_and(is_ahead_of) { Renewed::Yes } else { Renewed::No }
    }
}

/// Whether the duplicate filter is certain to have it still.
fn is_remembered(truth: &Truth, shown: &Shown) -> bool {
    shown.age_is_known && truth.now + 2 * MARGIN < shown.until
}

fn steps(from: u16, to: u16) -> u16 {
    (16 + to - from) % 16
}
