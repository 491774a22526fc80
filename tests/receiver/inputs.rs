//! What holds for every input: timers, range checks, the bounded queue and the counters.

use crate::ue::*;

#[test]
fn due_timers_run_before_the_input() {
    let mut ue = Ue::new();
    ue.head(Kind::Cmas, A);
    let events = ue.at(3 * HOUR).sib10(A).events;
    assert!(matches!(events[..], [Event::Discard(_), Event::Warning(_)]), "{events:?}");
}

#[test]
fn out_of_range_input_is_named_and_changes_nothing() {
    let mut ue = Ue::new();
    ue.head(Kind::Cmas, A);
    let before = ue.rx.stats();
    let with_schedule = |ue: &mut Ue, window_ms, entry, periodicity| {
        let mut sib1 = Sib1::default();
        (sib1.si_window_ms, sib1.sib11) = (window_ms, Some(Scheduling::new(entry, periodicity)));
        ue.input(|rx, now| rx.on_sib1(now, &sib1))
    };
    let mut sib10 = Sib10::new(ETWS_ID, A, 0);
    sib10.security = &[0; 51];
    ue.at(9 * HOUR);
    for (out, name) in [
        (ue.enter(cell("001-01", 1 << 24, 1)), "tac"),
        (ue.enter(cell("001-01", 1, 1 << 36)), "cell_id"),
        (ue.segment(Kind::Cmas, A, 64, true, b"x"), "the segment number"),
        (ue.input(|rx, now| rx.on_sib10(now, &sib10)), "security"),
        (with_schedule(&mut ue, 3, 1, 8), "si_window_ms"),
        (with_schedule(&mut ue, 20, 33, 8), "entry"),
        (with_schedule(&mut ue, 20, 1, 24), "periodicity"),
        (ue.position((90.1, 0.0), 0.0), "lat"),
        (ue.position((0.0, f64::NAN), 0.0), "lon"),
        (ue.position((0.0, 0.0), -1.0), "accuracy_m"),
        (ue.at(u64::MAX).tick(), "now_ms"),
    ] {
        assert_eq!((out.result, out.events), (Err(Error::OutOfRange(name)), vec![]));
    }
    assert_eq!(ue.rx.next_si_window(0, 1024, 0), Err(Error::OutOfRange("sfn")));
    assert_eq!(ue.rx.next_si_window(0, 0, 10), Err(Error::OutOfRange("subframe")));
    assert_eq!(ue.rx.stats(), before);
    assert!(ue.at(0).tail(Kind::Cmas, A).delivered());
    assert!(ue.enter(cell("001-01", (1 << 24) - 1, (1 << 36) - 1)).result.is_ok());
}

#[test]
fn full_queue_refuses_an_input_and_changes_nothing() {
    for (data, accepted) in [(&[0; 1][..], 64), (&[0; 9600], 2)] {
        let mut rx = Receiver::default();
        let mut send =
            |now, serial| rx.on_sib12(now, &Segment::new(CMAS_ID, serial << 4, 0, true, data));
        assert_eq!((0..100).take_while(|&serial| send(0, serial).is_ok()).count(), accepted);
        assert_eq!(send(48 * HOUR, C), Err(Error::Busy));
        assert_eq!(std::iter::from_fn(|| rx.poll_event()).count(), accepted);

        let mut ue = Ue { rx, config: Config::default(), now: 0 };
        assert_eq!([C, 0].map(|serial| ue.whole(Kind::Cmas, serial).delivered()), [true, false]);
        assert_eq!(ue.rx.stats().busy, 2);
    }
}

#[test]
fn counters_count_even_what_is_not_reported() {
    let mut ue = Ue::with(|config| config.report_discards = false);
    ue.sib1(&[]);
    ue.page(true, false);
    ue.page(false, false);
    ue.sib10(A);
    assert_eq!(ue.sib10(A).events, []);
    ue.head(Kind::EtwsSecondary, A);
    for serial in [A, B, C] {
        ue.head(Kind::Cmas, serial);
    }
    ue.enter(home());
    let s = ue.rx.stats();
    assert_eq!(
        [s.sib1, s.sib10, s.sib11, s.sib12, s.paging_flags, s.cell_changes],
        [1, 2, 1, 3, 1, 2]
    );
    assert_eq!([s.warnings, s.duplicates, s.other_discards], [1, 1, 4]);
}
