//! A UE and its yardstick among some cells, and the passing of time.
//!
//! The two share all that happens: cells, paging, losses, restarts and timestamps. They differ in
//! the windows that they hear.

use fastrand::Rng;
use pwsrx::sender::{Channel, Loss, Sender, Transmission};
use pwsrx::{Cell, Event, Kind, Profile, Scope, Sib, Sib1, SibSet};

use crate::broadcast::{Broadcast, Identity};
use crate::geography::Spot;
use crate::network::{self, KINDS, Site, pick};
use crate::oracle::{Oracle, Verdict};
use crate::settings::Settings;
use crate::support::{HOUR, SECOND};
use crate::totals::Totals;
use crate::trace::trace;
use crate::truth::Truth;
use crate::ue::{BOTH, Input, NAMES, UE, Ue, WALL, YARDSTICK};

/// How the host passes SIB1 on.
#[derive(Clone, Copy, PartialEq)]
pub enum Sib1Form {
    Raw,
    Decoded,
    Both,
    /// Decoded, with no identity.
    Unnamed,
}

pub struct World {
    pub rng: Rng,
    pub truth: Truth,
    pub settings: Settings,
    /// The UE and the yardstick.
    pub ues: [Ue; 2],
    pub oracle: Oracle,
    pub sib1_form: Sib1Form,
    /// The UE has heard a SIB1 in this stay.
    pub has_sib1: bool,
    /// The host crashes with a warning still queued once in this many.
    pub crash_odds: u64,
    pub totals: Totals,
    sender: Sender,
    loss: Loss,
    /// The first slot that has yet to be on the air.
    slot: u64,
    /// The next SIB1 may tell the yardstick something. The others need not be simulated.
    sib1_is_news: bool,
    /// What the yardstick's latest SIB1 listed.
    listed: SibSet,
    message_codes_used: u16,
}

impl World {
    pub const CRASH_ODDS: u64 = 40;

    /// With `records`, the hosts keep a log of their inputs.
    pub fn new(seed: u64, records: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let sib1_form =
            pick(&mut rng, &[Sib1Form::Raw, Sib1Form::Raw, Sib1Form::Decoded, Sib1Form::Both]);
        let settings = Settings::random(&mut rng, sib1_form != Sib1Form::Decoded);
        let sites = network::random_sites(&mut rng);
        let probability = pick(&mut rng, &[0.0, 0.0, 0.0, 0.05, 0.2, 0.3]);
        let offset = rng.i64(100..100 * HOUR as i64);
        Self {
            rng,
            sender: Sender::new(sites[0].config.clone()).unwrap(),
            truth: Truth { sites, lossy: probability > 0.0, ..Truth::default() },
            settings,
            ues: [settings.tick_ms, 0].map(|tick| Ue::new(settings.config, offset, tick, records)),
            oracle: Oracle::new(settings),
            sib1_form,
            has_sib1: false,
            crash_odds: Self::CRASH_ODDS,
            totals: Totals::default(),
            loss: Loss { probability, seed },
            slot: 0,
            sib1_is_news: false,
            listed: SibSet::default(),
            message_codes_used: 0,
        }
    }

    /// The host reports the new cell, or else passes on the SIB1 by which it found it.
    pub fn enter(&mut self, site: usize, reported: bool) -> Verdict {
        self.truth.site = site;
        self.truth.follow_the_air();
        let since = self.a_while_ago();
        self.send_as_if_since(since);
        self.slot = (self.truth.now + 1) * self.sender.slots_per_ms();
        self.begin_stay();
        if !reported {
            return self.read_sib1();
        }
        let name = self.truth.here().name;
        let mut network = Cell::default();
        (network.plmn, network.nid) = (name.plmn, name.nid);
        let told = if self.rng.bool() { name } else { network };
        self.give([true; 2], Input::Cell(told))
    }

    /// The host enters its cell again, and for a while leaves out who that is.
    pub fn stay_unnamed(&mut self) -> Verdict {
        let (form, odds) = (self.sib1_form, self.crash_odds);
        // History that is saved without a name is not recognised, so there is no crash meanwhile.
        (self.sib1_form, self.crash_odds) = (Sib1Form::Unnamed, u64::MAX);
        self.truth.unnamed = true;
        self.begin_stay();
        self.give([true; 2], Input::Cell(Cell::default()))?;
        self.run_up_to(5 * SECOND)?;
        self.sib1_form = Sib1Form::Both;
        self.give([true; 2], Input::Sib1(self.decoded_sib1()))?;
        self.truth.unnamed = false;
        // Only a raw SIB1 has all the tracking areas, which the oracle counts on with such a host.
        if self.settings.raw_sib1 && self.truth.here().tacs.len() > 1 {
            self.read_sib1()?;
        }
        (self.sib1_form, self.crash_odds) = (form, odds);
        self.enter(self.truth.site, true)
    }

    /// The host reads SIB1 for reasons of its own.
    pub fn read_sib1(&mut self) -> Verdict {
        let sib1 = self.sender.next_bcch(self.slot, Sib::Sib1.into()).unwrap();
        self.hear_sib1([true; 2], &sib1)
    }

    /// A pair whose message code no broadcast has had.
    pub fn unused_pair(&mut self, kind: Kind, scope_of: u16) -> Identity {
        let ids = if kind == Kind::Cmas { [4370, 4371, 4380] } else { [4352, 4353, 4354] };
        self.message_codes_used += 1;
        assert!(self.message_codes_used < 1024);
        let serial = scope_of & 0xC000 | self.message_codes_used << 4 | self.rng.u16(..16);
        (kind, pick(&mut self.rng, &ids), serial)
    }

    /// The cells of a scope, which is mostly around the UE.
    pub fn audience(&mut self, scope: Scope) -> Vec<usize> {
        let sites = &self.truth.sites;
        let centre =
            if self.rng.u8(..4) > 0 { self.truth.site } else { self.rng.usize(..sites.len()) };
        let tac = pick(&mut self.rng, &sites[centre].tacs);
        let is_in_scope = |&site: &usize| match scope {
            Scope::Plmn => sites[site].is_in_network_of(&sites[centre]),
            Scope::TrackingArea => sites[site].is_in_tracking_area(&sites[centre], tac),
            _ => site == centre,
        };
        (0..sites.len()).filter(is_in_scope).collect()
    }

    /// Returns the index of the new broadcast.
    pub fn start(&mut self, new: Broadcast) -> usize {
        self.change(None, Some(new));
        self.truth.broadcasts.len() - 1
    }

    pub fn end(&mut self, old: usize) {
        self.change(Some(old), None);
    }

    /// Ends and starts broadcasts of one kind. Now and then the cell goes on from anywhere in its
    /// rotations.
    pub fn change(&mut self, old: Option<usize>, new: Option<Broadcast>) {
        let (now, count) = (self.truth.now, self.truth.broadcasts.len());
        if let Some(old) = old {
            self.truth.broadcasts[old].ended = Some(now);
        }
        self.truth.broadcasts.extend(new.map(|new| Broadcast { started: now, ..new }));
        let started = self
            .truth
            .broadcasts
            .get(count)
            .map(|new| (count, new.identity(), &new.sites, new.town));
        trace(&self.truth, format_args!("ended {old:?}, started {started:?}"));
        let old = old.filter(|old| self.truth.on_air.contains(old));
        self.truth.follow_the_air();
        let new = self.truth.on_air.contains(&count).then_some(count);
        let Some(changed) = new.or(old) else { return };

        let message = |index: usize| &self.truth.broadcasts[index].message;
        match (old.map(message), new.map(message)) {
            (Some(old), Some(new)) => self.sender.replace(now, old, new).unwrap(),
            (Some(old), None) => self.sender.end(now, old).unwrap(),
            (None, _) => self.sender.start(now, message(changed)).unwrap(),
        }
        let kind = self.truth.broadcasts[changed].kind();
        if self.rng.bool() && self.truth.on_air.len() < 8 {
            let since = self.a_while_ago();
            self.send_as_if_since(since);
        }
        self.sib1_is_news = true;
        self.oracle.on_change(&self.truth, kind, new);
    }

    /// Makes the cell anew, as if it had been sending its present messages since then.
    pub fn send_as_if_since(&mut self, since: u64) {
        self.sender = Sender::new(self.truth.here().config.clone()).unwrap();
        for &index in &self.truth.on_air {
            self.sender.start(since, &self.truth.broadcasts[index].message).unwrap();
        }
        for kind in KINDS {
            self.oracle.on_change(&self.truth, kind, None);
        }
    }

    /// Sends one paging message, and returns whether it arrived.
    pub fn page(&mut self, kind: Kind) -> Result<bool, String> {
        let mut sender = Sender::new(self.truth.here().config.clone()).unwrap();
        let cmas = kind == Kind::Cmas;
        sender.page(self.truth.now, !cmas, cmas).unwrap();
        let paging = sender.next_page(0).unwrap();
        if self.loss.loses(&paging) {
            return Ok(false);
        }
        trace(&self.truth, format_args!("paging for {kind:?}"));
        for other in KINDS {
            if (other == Kind::Cmas) == cmas || paging.channel == Channel::ShortMessage {
                self.oracle.on_paging(&self.truth, other);
            }
        }
        self.sib1_is_news = true;
        self.hear([true; 2], &paging)?;
        Ok(true)
    }

    pub fn travel(&mut self, spot: Spot) {
        trace(&self.truth, format_args!("travel to {spot:?}"));
        (self.truth.spot, self.truth.arrived) = (spot, self.truth.now);
        self.oracle.judges.iter_mut().for_each(|judge| judge.on_travel());
    }

    pub fn give_position(&mut self, who: usize) -> Verdict {
        trace(&self.truth, format_args!("{}: position", NAMES[who]));
        self.oracle.judges[who].on_position(&self.truth);
        self.give(BOTH.map(|other| other == who), Input::Position(self.truth.spot.point()))
    }

    /// One tick has a wrong timestamp, or the host's clock is set back for good.
    pub fn wrong_timestamp(&mut self) -> Verdict {
        self.give([true; 2], Input::Tick)?;
        let right = self.timestamp();
        let lower = (right > 10 * SECOND).then(|| self.rng.u64(100..right - 5 * SECOND));
        let wrong = match self.rng.u8(..4) {
            0 => right + self.rng.u64(5 * SECOND..50 * HOUR),
            1 => lower.unwrap_or(i64::MAX as u64 - 1),
            _ => WALL + self.truth.now,
        };
        trace(&self.truth, format_args!("timestamp {wrong} for {right}"));
        self.totals.wrong_timestamps += 1;
        for judge in &mut self.oracle.judges {
            judge.on_wrong_timestamp(&self.truth, wrong.abs_diff(right));
        }
        self.give_at([true; 2], wrong, Input::Tick)?;
        if wrong < right && self.rng.bool() {
            self.ues.iter_mut().for_each(|ue| ue.offset -= (right - wrong) as i64);
        }
        self.give([true; 2], Input::Tick)
    }

    pub fn restart(&mut self, crash: bool) -> Verdict {
        trace(&self.truth, format_args!("restart, crash: {crash}"));
        self.totals.restarts += 1;
        let uptime = self.rng.u64(100..60 * SECOND);
        for who in BOTH {
            self.oracle.judges[who].on_restart(crash);
            for lost in self.ues[who].restart(self.truth.now, uptime) {
                self.oracle.judges[who].history.on_lost(&self.truth, lost);
            }
        }
        self.enter(self.truth.site, true)
    }

    /// The UE is suspended: time passes, and it hears nothing.
    pub fn sleep(&mut self, ms: u64) -> Verdict {
        trace(&self.truth, format_args!("sleep for {ms} ms"));
        self.truth.now += ms;
        self.slot = self.truth.now * self.sender.slots_per_ms();
        self.oracle.on_waking();
        self.give([true; 2], Input::Tick)
    }

    pub fn run_up_to(&mut self, longest: u64) -> Verdict {
        let ms = self.rng.u64(1..longest);
        self.run(ms)
    }

    /// Goes from each PDU or deadline to the next.
    pub fn run(&mut self, ms: u64) -> Verdict {
        let end = self.truth.now + ms;
        self.totals.awake_ms += ms;
        self.totals.on_air_ms += if self.truth.on_air.is_empty() { 0 } else { ms };
        self.oracle.check_withdrawals(&self.truth, self.ues[UE].wanted)?;
        while self.truth.now < end {
            let own_timers = self.ues.iter().flat_map(|ue| [ue.next_tick(), ue.position_at]);
            let timers = own_timers.chain([self.oracle.next_deadline()]).flatten();
            let timer = timers.fold(end, u64::min).max(self.truth.now);
            let sent = self.sender.next_bcch(self.slot, self.sibs_that_matter());
            match sent.filter(|sent| sent.at_ms < timer) {
                Some(sent) => self.transmit(&sent)?,
                None => {
                    self.truth.now = timer;
                    self.slot = self.slot.max(timer * self.sender.slots_per_ms());
                    BOTH.into_iter().try_for_each(|who| self.run_timers(who))?;
                }
            }
            self.oracle.check_deadlines(&self.truth)?;
        }
        self.oracle.check_withdrawals(&self.truth, self.ues[UE].wanted)
    }

    /// The name in a decoded SIB1: the first operator's, unless that has other codes.
    pub fn decoded_name(&self, site: usize) -> Cell {
        let Site { name, config, .. } = &self.truth.sites[site];
        if config.cells[0].cell_id == name.cell_id { config.cells[0] } else { *name }
    }

    fn begin_stay(&mut self) {
        trace(
            &self.truth,
            format_args!("cell {}: {:?}", self.truth.site, self.truth.here().config),
        );
        self.totals.cell_changes += 1;
        (self.has_sib1, self.sib1_is_news, self.listed) = (false, true, SibSet::default());
        self.oracle.on_entry(&self.truth);
    }

    fn a_while_ago(&mut self) -> u64 {
        let longest = 20 * SECOND + u64::from(self.truth.here().config.silence_ms);
        self.truth.now.saturating_sub(self.rng.u64(..longest))
    }

    fn sibs_that_matter(&self) -> SibSet {
        let is_wanted = self.ues.iter().any(|ue| ue.wanted.contains(Sib::Sib1));
        let sib1 = (self.sib1_is_news || is_wanted).then_some(Sib::Sib1);
        KINDS.into_iter().map(Kind::sib).chain(sib1).collect()
    }

    fn run_timers(&mut self, who: usize) -> Verdict {
        let now = self.truth.now;
        if self.ues[who].next_tick().is_some_and(|tick| tick <= now) {
            self.give_at(BOTH.map(|other| other == who), self.timestamp(), Input::Tick)?;
        }
        if self.ues[who].position_at.take_if(|at| *at <= now).is_some() {
            self.give_position(who)?;
        }
        match self.ues[who].next_tick() {
            Some(tick) if tick <= now => Err("stuck: a tick left a timer due".into()),
            _ => Ok(()),
        }
    }

    fn transmit(&mut self, sent: &Transmission) -> Verdict {
        self.truth.now = sent.at_ms;
        // SI messages whose periods differ may meet in one slot.
        let all = self.sender.on_air(sent.slot).filter(|other| other.channel == Channel::Bcch);
        let all: Vec<Transmission> = all.collect();
        self.slot = sent.slot + 1;
        let restarts = self.totals.restarts;
        let config = &self.truth.here().config;
        let listens = |sent| self.ues[UE].listens_for(sent, config.rat, config.scs_khz);
        let asked: Vec<bool> = all.iter().map(listens).collect();
        for (sent, is_asked_for) in all.iter().zip(asked) {
            for part in sent.parts() {
                let index = self.truth.broadcast_of(part);
                self.truth.broadcasts[index].segments_sent |= 1 << part.number;
            }
            if self.loss.loses(sent) {
                continue;
            }
            if sent.sibs.contains(Sib::Sib1) {
                let is_news = self.sib1_is_news || self.ues[YARDSTICK].wanted.contains(Sib::Sib1);
                self.hear_sib1([is_asked_for, is_news], sent)?;
                continue;
            }
            let is_listed = sent.parts().any(|part| self.listed.contains(part.kind.sib()));
            let heard = [is_asked_for, is_listed];
            for part in sent.parts() {
                let index = self.truth.broadcast_of(part);
                trace(
                    &self.truth,
                    format_args!("segment {} of broadcast {index}: heard {heard:?}", part.number),
                );
                self.oracle.before_part(&self.truth, index, heard);
            }
            self.hear(heard, sent)?;
            if self.totals.restarts > restarts {
                break;
            }
            for part in sent.parts() {
                self.oracle.on_part(&self.truth, self.truth.broadcast_of(part), part, heard);
            }
        }
        Ok(())
    }

    fn hear_sib1(&mut self, heard: [bool; 2], sent: &Transmission) -> Verdict {
        trace(&self.truth, format_args!("SIB1: heard {heard:?}"));
        self.has_sib1 |= heard[UE];
        if heard[YARDSTICK] {
            (self.listed, self.sib1_is_news) = (self.truth.listed(), false);
        }
        self.oracle.on_sib1(&self.truth, heard);
        let restarts = self.totals.restarts;
        if matches!(self.sib1_form, Sib1Form::Raw | Sib1Form::Both) {
            self.hear(heard, sent)?;
        }
        if self.sib1_form != Sib1Form::Raw && self.totals.restarts == restarts {
            self.give(heard, Input::Sib1(self.decoded_sib1()))?;
        }
        Ok(())
    }

    fn hear(&mut self, heard: [bool; 2], sent: &Transmission) -> Verdict {
        self.totals.pdus += u64::from(heard[UE]) + u64::from(heard[YARDSTICK]);
        let rat = self.truth.here().config.rat;
        self.give(heard, Input::Pdu(rat, sent.channel, sent.pdu().to_vec()))
    }

    fn decoded_sib1(&self) -> Sib1 {
        let (site, listed) = (self.truth.here(), self.truth.listed());
        let mut sib1 = Sib1::default();
        match self.sib1_form {
            Sib1Form::Unnamed => sib1.cell.rat = site.name.rat,
            Sib1Form::Both => sib1.cell = site.name,
            _ => sib1.cell = self.decoded_name(self.truth.site),
        }
        sib1.si_window_ms = site.config.si_window;
        [sib1.sib10, sib1.sib11, sib1.sib12] =
            KINDS.map(|kind| listed.contains(kind.sib()).then(|| site.scheduling(kind)));
        sib1
    }

    fn timestamp(&self) -> u64 {
        self.ues[UE].timestamp(self.truth.now)
    }

    /// Some timestamps are a little old, as when another thread took them.
    fn give(&mut self, to: [bool; 2], input: Input) -> Verdict {
        let lag = if self.rng.u8(..50) == 0 { self.rng.u64(..3) } else { 0 };
        self.give_at(to, self.timestamp() - lag, input)
    }

    fn give_at(&mut self, to: [bool; 2], timestamp: u64, input: Input) -> Verdict {
        let before = self.ues[UE].rx.stats().warnings;
        for who in BOTH.into_iter().filter(|&who| to[who]) {
            self.ues[who].give(timestamp, &input);
        }
        let may_crash = self.ues[UE].rx.stats().warnings > before
            && matches!(input, Input::Pdu(_, Channel::Bcch, _))
            && self.settings.config.profile != Profile::Passthrough;
        if may_crash && self.rng.u64(..self.crash_odds) == 0 {
            return self.restart(true);
        }
        BOTH.into_iter().try_for_each(|who| self.take_events(who))
    }

    fn take_events(&mut self, who: usize) -> Verdict {
        while let Some(event) = self.ues[who].poll() {
            trace(&self.truth, format_args!("{}: {event:?}", NAMES[who]));
            match event {
                Event::Warning(warning) => {
                    self.totals.warnings += 1;
                    self.oracle.on_warning(&self.truth, who, &warning)?;
                }
                Event::PositionRequest { .. } => {
                    self.oracle.judges[who].on_position_request(&self.truth)?;
                    let delay = pick(&mut self.rng, &[1, 300, 4000, 20_000, 60_000]);
                    self.ues[who].position_at.get_or_insert(self.truth.now + delay);
                }
                _ => {}
            }
        }
        Ok(())
    }
}
