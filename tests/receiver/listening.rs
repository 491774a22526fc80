//! What a host hears and pays that listens only where it is asked to. Windows are 20 ms every 160 ms.

use std::ops::Range;

use pwsrx::sender::{self, Loss, Message, Sender};

use crate::ue::*;

const RECHECK: u64 = 10_240;

fn cell_of(rat: Rat, change: impl FnOnce(&mut sender::Config)) -> Sender {
    let mut config = sender::Config::default();
    (config.rat, config.segment_octets) = (rat, 30);
    change(&mut config);
    Sender::new(config).unwrap()
}

fn all_three() -> SibSet {
    [Sib::Sib10, Sib::Sib11, Sib::Sib12].into_iter().collect()
}

fn camped(recheck_ms: u64) -> Receiver {
    Ue::with(|config| config.recheck_ms = recheck_ms as u32).rx
}

/// One message of each kind. One page makes three segments.
fn messages(serial: u16) -> [Message; 3] {
    let text = |id| Message::text(id, serial, &format!("Warning {serial}"), None, None).unwrap();
    [Message::primary(ETWS_ID, serial, 0x0580), text(ETWS_ID), text(CMAS_ID)]
}

/// The serial numbers shown, and the share of subframes or slots that it listened in.
fn run(cell: &Sender, rx: &mut Receiver, span: Range<u64>, loss: Loss) -> (Vec<u16>, f64) {
    let (mut shown, length) = (Vec::new(), span.end - span.start);
    let listened = cell.run(rx, span, loss, |_, _, event| {
        if let Event::Warning(warning) = event {
            shown.push(warning.serial.0);
        }
    });
    (shown, listened.unwrap() as f64 / length as f64)
}

fn each_radio(check: impl Fn(Rat)) {
    [Rat::Lte, Rat::Nr].into_iter().for_each(check);
}

#[test]
fn second_etws_is_shown_if_it_comes_up_to_four_seconds_after_its_paging() {
    each_radio(|rat| {
        for (first, second) in messages(A).iter().zip(&messages(B)).take(2) {
            for (delay, replaces) in [(0, false), (800, false), (800, true), (4000, true)] {
                let (mut cell, rx) = (cell_of(rat, |c| c.page_on_start = false), &mut camped(0));
                cell.start(0, first).unwrap();
                assert_eq!(run(&cell, rx, 0..HOUR, Loss::NONE).0, [A]);
                cell.page(HOUR, true, false).unwrap();
                run(&cell, rx, HOUR..HOUR + delay, Loss::NONE);
                match replaces {
                    true => cell.replace(HOUR + delay, first, second).unwrap(),
                    false => cell.start(HOUR + delay, second).unwrap(),
                }
                assert_eq!(run(&cell, rx, HOUR + delay..2 * HOUR, Loss::NONE).0, [B], "{delay} ms");
                assert_eq!(run(&cell, rx, 2 * HOUR..3 * HOUR, Loss::NONE).1, 0.0);
            }
        }
    });
}

#[test]
fn recheck_delivers_every_warning_with_no_paging_and_a_fifth_lost() {
    each_radio(|rat| {
        for seed in 0..200 {
            let listed = [SibSet::default(), all_three()][seed as usize % 2];
            let mut cell = cell_of(rat, |c| (c.page_on_start, c.always_listed) = (false, listed));
            let (rx, loss) = (&mut camped(RECHECK), Loss { probability: 0.2, seed });
            for (round, serial) in (0..).zip([A, B, C]) {
                let start = round * (6 * RECHECK + seed * 37);
                for message in messages(serial) {
                    cell.start(start, &message).unwrap();
                }
                assert_eq!(
                    run(&cell, rx, start..start + 6 * RECHECK, loss).0,
                    [serial; 3],
                    "seed {seed}"
                );
                messages(serial).iter().for_each(|m| cell.end(start + 6 * RECHECK, m).unwrap());
            }
        }
    });
}

/// Over an hour, once whatever is on the air is known.
fn share(cell: &Sender, recheck_ms: u64, what: &str) -> f64 {
    let rx = &mut camped(recheck_ms);
    run(cell, rx, 0..HOUR, Loss::NONE);
    let share = run(cell, rx, HOUR..2 * HOUR, Loss::NONE).1;
    println!("{:?}, {what}, recheck {recheck_ms} ms: {:.3}%", cell.config().rat, 100.0 * share);
    share
}

#[test]
fn recheck_alone_rests_beside_a_known_message() {
    each_radio(|rat| {
        let mut cell = cell_of(rat, |_| ());
        cell.start(0, &messages(A)[2]).unwrap();
        assert_eq!(cell.rotation().len(), 1 + 3);
        assert_eq!(share(&cell, 0, "a known message"), 1.0 / 160.0);
        assert!(share(&cell, RECHECK, "a known message") <= 0.001);
    });
}

#[test]
fn recheck_alone_rests_beside_three_silent_sibs() {
    each_radio(|rat| {
        let cell = cell_of(rat, |c| c.always_listed = all_three());
        assert_eq!(share(&cell, 0, "three silent SIBs"), 0.375);
        assert!(share(&cell, RECHECK, "three silent SIBs") <= 0.02);
    });
}

#[test]
fn recheck_reads_only_sib1_where_nothing_is_listed() {
    each_radio(|rat| {
        let cell = cell_of(rat, |_| ());
        assert_eq!(share(&cell, 0, "nothing listed"), 0.0);
        assert_eq!((share(&cell, RECHECK, "nothing listed") * RECHECK as f64).round(), 1.0);
    });
}

#[test]
fn paging_or_cell_change_ends_a_rest_at_once() {
    each_radio(|rat| {
        for (message, paged) in messages(A).iter().flat_map(|m| [(m, true), (m, false)]) {
            let mut cell =
                cell_of(rat, |c| (c.page_on_start, c.always_listed) = (paged, all_three()));
            let rx = &mut camped(RECHECK);
            run(&cell, rx, 0..2000, Loss::NONE);
            cell.start(2000, message).unwrap();
            if !paged {
                rx.on_cell_change(2000, Cell::default()).unwrap();
            }
            assert_eq!(run(&cell, rx, 2000..2000 + 4 * 160, Loss::NONE).0, [A]);
        }
    });
}

/// From its start to its delivery, for starts all over the cycle of rechecks. Sorted.
fn delays(rat: Rat, message: &Message, paged: bool, probability: f64) -> Vec<u64> {
    let delay = |seed| {
        let mut cell = cell_of(rat, |c| c.page_on_start = paged);
        let (rx, loss) = (&mut camped(RECHECK), Loss { probability, seed });
        let (start, mut shown_at) = (RECHECK + 41 * seed, None);
        run(&cell, rx, 0..start, loss);
        cell.start(start, message).unwrap();
        let listened = cell.run(rx, start..start + 6 * RECHECK, loss, |_, now, event| {
            if let Event::Warning(_) = event {
                shown_at = Some(now);
            }
        });
        listened.unwrap();
        shown_at.unwrap() - start
    };
    let mut delays: Vec<u64> = (0..500).map(delay).collect();
    delays.sort_unstable();
    let (median, worst) = (delays[250], delays[499]);
    println!("{rat:?}, paged {paged}, loss {probability}: median {median} ms, worst {worst} ms");
    delays
}

#[test]
fn delay_is_sib1_then_a_window_for_each_segment_after_paging_or_the_recheck() {
    each_radio(|rat| {
        let [primary, secondary, _] = messages(A);
        for (message, segments) in [(primary, 1), (secondary, 3)] {
            println!("{segments} segments");
            for (paged, wait) in [(true, 0), (false, RECHECK)] {
                assert!(delays(rat, &message, paged, 0.0)[499] <= wait + 20 + segments * 160);
                delays(rat, &message, paged, 0.2);
            }
        }
    });
}

fn recommended() -> Receiver {
    Ue::with(|config| *config = Config::recommended()).rx
}

#[test]
fn recommended_settings_rest_once_the_cell_has_nothing_new() {
    each_radio(|rat| {
        for (listed, most) in [(SibSet::default(), 0.001), (all_three(), 0.1)] {
            let (cell, rx) = (cell_of(rat, |c| c.always_listed = listed), &mut recommended());
            run(&cell, rx, 0..10 * MINUTE, Loss::NONE);
            assert!(run(&cell, rx, 10 * MINUTE..HOUR, Loss::NONE).1 <= most);
        }
    });
}

/// TS 22.268 5.2
#[test]
fn recommended_settings_show_a_primary_that_is_never_paged_within_four_seconds() {
    each_radio(|rat| {
        for listed in [SibSet::default(), all_three()] {
            let mut cell = cell_of(rat, |c| {
                (c.page_on_start, c.always_listed) = (false, listed);
                c.sib10.periodicity = 32;
            });
            let (rx, mut now) = (&mut recommended(), 0);
            for round in 0..20 {
                let start = now + 11 * MINUTE + 131 * u64::from(round);
                run(&cell, rx, now..start, Loss::NONE);
                let primary = Message::primary(ETWS_ID, A + (round << 4), 0x0580);
                now = start + 4 * SECOND;
                cell.start(start, &primary).unwrap();
                assert_eq!(run(&cell, rx, start..now, Loss::NONE).0, [A + (round << 4)]);
                cell.end(now, &primary).unwrap();
            }
        }
    });
}

#[test]
fn recommended_settings_hear_the_first_burst_after_entering_a_cell() {
    each_radio(|rat| {
        let mut cell = cell_of(rat, |c| c.silence_ms = 300_000);
        cell.start(0, &messages(A)[2]).unwrap();
        let rx = &mut Receiver::new(Config::recommended());
        rx.on_cell_change(SECOND, Cell::default()).unwrap();
        assert_eq!(run(&cell, rx, SECOND..302 * SECOND, Loss::NONE).0, [A]);
    });
}
