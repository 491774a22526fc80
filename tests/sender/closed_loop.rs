//! A receiver that hears only what it asks for.

use pwsrx::sender::{Config, Loss, Message};
use pwsrx::{Cell, Error, Event, Faults, Point, Rat, Receiver, Sib};

use crate::cells::{RADIOS, cell, circle, config, run, sending, snpn, text};
use crate::support::{HOUR, PLMN_WIDE};

#[test]
fn each_warning_comes_in_the_window_of_its_last_segment() {
    let area = [circle(45.0, 90.0, 1000.0)];
    let cmas = text(4371, PLMN_WIDE, "Flood").with_area(&area, None).unwrap();
    let messages =
        [&Message::primary(4353, PLMN_WIDE, 0x0380), &text(4353, PLMN_WIDE, "Run"), &cmas];
    let sender = sending(config(Rat::Lte, |c| c.segment_octets = 32), &messages);
    // This profile listens for no longer than RRC says.
    let mut plain = pwsrx::Config::default();
    plain.profile = pwsrx::Profile::Passthrough;
    let (warnings, listened) = run(&sender, &mut Receiver::new(plain), 0..1600, Loss::NONE);

    let seen: Vec<_> = warnings[..3].iter().map(|(at_ms, w)| (*at_ms, w.text.as_deref())).collect();
    assert_eq!(seen, [(20, None), (360, Some("Run")), (380, Some("Flood"))]);
    assert_eq!(warnings[2].1.shapes, area);
    assert!(warnings.iter().all(|(_, warning)| warning.faults == Faults::NONE));
    // SIB1, SIB10, three segments of SIB11, and all ten windows of SIB12.
    assert_eq!(listened, 1 + 1 + 3 + 10);
}

#[test]
fn with_no_paging_nothing_is_heard_until_the_cell_is_entered() {
    let sender = sending(config(Rat::Lte, |c| c.page_on_start = false), &[&text(4370, 1, "Drill")]);
    let receiver = &mut Receiver::default();
    assert_eq!(run(&sender, receiver, 0..HOUR, Loss::NONE), (Vec::new(), 0));
    receiver.on_cell_change(HOUR, Cell::default()).unwrap();
    assert_eq!(run(&sender, receiver, HOUR..HOUR + 200, Loss::NONE).0.len(), 1);
}

#[test]
fn an_empty_window_is_heard_to_its_end() {
    let sender = sending(config(Rat::Lte, |c| c.always_listed = Sib::Sib12.into()), &[]);
    let receiver = &mut Receiver::default();
    receiver.on_cell_change(0, Cell::default()).unwrap();
    assert_eq!(run(&sender, receiver, 0..1600, Loss::NONE), (Vec::new(), 1 + 10 * 20));
}

#[test]
fn loss_goes_by_its_seed_however_the_run_is_divided() {
    let sender = sending(config(Rat::Lte, |c| c.segment_octets = 10), &[&text(4370, 1, "Drill")]);
    let outcome = |seed, step: usize| {
        let receiver = &mut Receiver::default();
        receiver.on_cell_change(0, Cell::default()).unwrap();
        let loss = Loss { probability: 0.3, seed };
        let starts = (0..320_000).step_by(step);
        let runs = starts.map(|from| run(&sender, receiver, from..from + step as u64, loss).0);
        let times: Vec<u64> = runs.flatten().map(|(at_ms, _)| at_ms).collect();
        (times, receiver.stats().sib12)
    };
    let (times, heard) = outcome(1, 320_000);
    assert_eq!(times.len(), 1);
    // Of 2,000 windows, to within four standard deviations.
    assert!(heard.abs_diff(1400) < 82, "{heard}");
    assert_eq!(outcome(1, 125), (times.clone(), heard));
    assert_ne!(outcome(2, 320_000), (times, heard));
}

#[test]
fn timers_run_on_time_and_the_host_can_answer() {
    let cmas = text(4371, PLMN_WIDE, "Flood").with_area(&[circle(45.0, 90.0, 1000.0)], Some(7));
    let sender = sending(Config::default(), &[&cmas.unwrap()]);
    let mut geofencing = pwsrx::Config::default();
    geofencing.geofence = true;

    let (warnings, _) = run(&sender, &mut Receiver::new(geofencing), 0..9000, Loss::NONE);
    assert_eq!((warnings[0].0, warnings[0].1.faults), (7060, Faults::NO_POSITION));

    let mut shown = Vec::new();
    let answer = |receiver: &mut Receiver, now_ms, event| match event {
        Event::PositionRequest { .. } => {
            receiver.on_position(now_ms, Point { lat: 45.0, lon: 90.0 }, 5.0).unwrap();
        }
        Event::Warning(warning) => shown.push((now_ms, warning.faults)),
        _ => {}
    };
    sender.run(&mut Receiver::new(geofencing), 0..9000, Loss::NONE, answer).unwrap();
    assert_eq!(shown, [(60, Faults::NONE)]);
}

#[test]
fn an_impossible_run_is_refused() {
    let mut sender = sending(Config::default(), &[]);
    sender.page(10, true, true).unwrap();
    let cases =
        [(9, 20, 0.0), (20, 19, 0.0), (10, u64::MAX, 0.0), (10, 20, 1.1), (10, 20, f64::NAN)];
    for (from, to, probability) in cases {
        let loss = Loss { probability, seed: 0 };
        let result = sender.run(&mut Receiver::default(), from..to, loss, |_, _, _| ());
        assert!(matches!(result, Err(Error::OutOfRange(_))), "{from} {to} {probability}");
    }
}

#[test]
fn nr_windows_are_met_in_every_numerology_and_across_the_sfn_wrap() {
    let area = [circle(45.0, 90.0, 1000.0)];
    let messages =
        [Message::primary(4353, 1, 0x0380), text(4353, 1, "Run"), text(4371, 1, "Flood")];
    for scs_khz in [15, 30, 60, 120, 240, 480, 960] {
        let slots_per_ms = scs_khz / 15;
        let config = config(Rat::Nr, |c| {
            (c.scs_khz, c.si_window, c.segment_octets) = (scs_khz, 20 * slots_per_ms, 32);
        });
        let mut sender = sending(config, &[]);
        for message in &messages {
            sender.start(10_080, &message.clone().with_area(&area, None).unwrap()).unwrap();
        }
        let (warnings, listened) =
            run(&sender, &mut Receiver::default(), 10_080..10_560, Loss::NONE);
        let times: Vec<u64> = warnings.iter().map(|(at_ms, _)| *at_ms).collect();
        assert_eq!(times, [10_100, 10_440, 10_460], "{scs_khz} kHz");
        assert!(warnings.iter().all(|(_, warning)| warning.shapes == area));
        assert_eq!(listened, 1 + 1 + 3 + 3, "{scs_khz} kHz");
    }
}

#[test]
fn a_recheck_finds_a_warning_that_was_not_paged() {
    let mut rechecking = pwsrx::Config::default();
    rechecking.recheck_ms = 5000;
    for rat in RADIOS {
        let mut sender = sending(config(rat, |c| c.page_on_start = false), &[]);
        let receiver = &mut Receiver::new(rechecking);
        receiver.on_cell_change(0, Cell::default()).unwrap();
        run(&sender, receiver, 0..HOUR, Loss::NONE);
        sender.start(HOUR, &text(4370, 1, "Drill")).unwrap();
        assert_eq!(run(&sender, receiver, HOUR..HOUR + 5200, Loss::NONE).0.len(), 1);
    }
}

#[test]
fn the_receiver_finds_its_own_network_in_each_kind_of_cell() {
    let shared = [cell("001-01", 1, 11), cell("001-02", 2, 22)];
    let private = [snpn("999-70", 5, 55, 1), snpn("999-70", 6, 66, 2)];
    for (rat, cells) in [(Rat::Lte, shared), (Rat::Nr, shared), (Rat::Nr, private)] {
        let sender = sending(config(rat, |c| c.cells = cells.into()), &[&text(4370, 1, "Drill")]);
        for mut expected in cells {
            let (receiver, mut chosen) = (&mut Receiver::default(), Cell::default());
            (chosen.plmn, chosen.nid, expected.rat) = (expected.plmn, expected.nid, Some(rat));
            receiver.on_cell_change(0, chosen).unwrap();
            assert_eq!(run(&sender, receiver, 0..160, Loss::NONE).0[0].1.cell, expected);
        }
    }
}
