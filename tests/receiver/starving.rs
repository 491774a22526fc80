//! Cells and hosts whose rhythms would keep step with regular samples, and hide a warning for ever.

use crate::ue::*;

const PERIOD: u64 = 160;

/// A host that hears only what the receiver asks for, in a cell with one SIB12 window each period.
struct Host {
    ue: Ue,
    tick_every: u64,
    wants_sib1: bool,
    wants_sib12: bool,
    shown: Vec<u16>,
}

impl Host {
    fn new(recheck_ms: u32, tick_every: u64) -> Self {
        let ue = Ue::with(|config| config.recheck_ms = recheck_ms);
        Self { ue, tick_every, wants_sib1: true, wants_sib12: false, shown: Vec::new() }
    }

    fn take(&mut self, input: impl FnOnce(&mut Ue) -> Out) {
        for event in input(&mut self.ue).events {
            match event {
                Event::Acquire { sib: Sib::Sib1, on } => self.wants_sib1 = on,
                Event::Acquire { on, .. } => self.wants_sib12 = on,
                Event::Warning(warning) => self.shown.push(warning.serial.0),
                _ => {}
            }
        }
    }

    /// One window, in which the cell may send segment `number` of `count`.
    fn window(&mut self, sent: Option<(u16, u8, u8)>) {
        self.ue.now += PERIOD;
        if self.ue.now % self.tick_every == 0 {
            self.take(Ue::tick);
        }
        if self.wants_sib1 {
            let mut sib1 = Sib1::default();
            sib1.sib12 = Some(Scheduling::new(1, 16));
            self.take(|ue| ue.input(|rx, now| rx.on_sib1(now, &sib1)));
        }
        if let Some((serial, number, count)) = sent.filter(|_| self.wants_sib12) {
            self.take(|ue| ue.segment(Kind::Cmas, serial, number, number + 1 == count, b"text"));
        }
    }

    /// Whether B is shown within `span`. `cell` says what each window holds.
    fn shows_b(&mut self, span: u64, cell: impl Fn(u64) -> Option<(u16, u8, u8)>) -> bool {
        (0..span / PERIOD).any(|window| {
            self.window(cell(window));
            self.shown.contains(&B)
        })
    }
}

#[test]
fn one_window_of_a_cycle_as_long_as_the_recheck_is_found() {
    // The other windows are empty, or repeat a known message, which ends a sample sooner.
    for others in [None, Some((A, 0, 1))] {
        for (tick_every, place) in
            [160, 1280, 2560].into_iter().flat_map(|t| [15, 31, 46].map(|p| (t, p)))
        {
            let cell = |window| if window % 64 == place { Some((B, 0, 1)) } else { others };
            let is_shown = Host::new(10_240, tick_every).shows_b(2 * HOUR, cell);
            assert!(is_shown, "{others:?}, a tick each {tick_every} ms, window {place}");
        }
    }
}

#[test]
fn segments_that_each_take_eight_windows_are_all_found() {
    for tick_every in [160, 1280, 2560] {
        let cell = |window| Some((B, (window / 8 % 4) as u8, 4));
        assert!(Host::new(10_240, tick_every).shows_b(10 * MINUTE, cell), "{tick_every} ms");
    }
}

#[test]
fn twelve_segments_five_minutes_apart_are_collected_from_samples() {
    let burst = 5 * MINUTE / PERIOD;
    let cell = |window| (window % burst == 100).then_some((B, (window / burst % 12) as u8, 12));
    assert!(Host::new(10_240, 160).shows_b(24 * HOUR, cell));
}

#[test]
fn regular_cell_changes_do_not_put_off_the_rechecks() {
    let mut host = Host::new(10_240, 160);
    let is_shown = (0..1000).any(|_| {
        host.take(|ue| ue.enter(home()));
        host.shows_b(50 * PERIOD, |window| (window == 25).then_some((B, 0, 1)))
    });
    assert!(is_shown);
}

#[test]
fn rechecks_vary_in_start_and_length_and_are_never_further_apart_than_set() {
    let mut ue = Ue::with(|config| config.recheck_ms = 10_240);
    let mut sib1 = Sib1::default();
    sib1.sib12 = Some(Scheduling::new(1, 16));
    let (mut began, mut gaps, mut lengths) = (0, Vec::new(), Vec::new());
    while ue.now < 3 * HOUR {
        ue.input(|rx, now| rx.on_sib1(now, &sib1));
        let deadline = ue.rx.next_deadline().unwrap();
        match ue.at(deadline).tick().acquired().as_str() {
            "-12" => lengths.push(deadline - began),
            _ => gaps.push(deadline - std::mem::replace(&mut began, deadline)),
        }
    }
    assert!(gaps.iter().all(|gap| (8960..=10_240).contains(gap)));
    assert!(gaps.iter().any(|&gap| gap < 9100) && gaps.iter().any(|&gap| gap > 10_000));
    assert!(lengths.iter().any(|&length| length >= 2560));
}
