//! TS 36.331 5.2.2.18 and 5.2.2.19: from segments to messages.

use crate::ue::*;

const SIB11: Kind = Kind::EtwsSecondary;
const SIB12: Kind = Kind::Cmas;

rule!(segments_join_in_any_order: all |ue| {
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    for (kind, (order, serial)) in SEGMENTED.into_iter().flat_map(|k| orders.iter().zip(A..).map(move |o| (k, o))) {
        let parts = [&b"a"[..], b"bbb", b"cc"];
        let [first, second, third] = order.map(|n| ue.segment(kind, serial, n, n == 2, parts[usize::from(n)]));
        assert!(!first.delivered() && !second.delivered());
        assert_eq!(third.warning().data, b"abbbcc");
    }
});

rule!(another_pair_drops_the_buffered_sib11: all |ue| {
    ue.head(SIB11, A);
    assert_eq!(ue.tail(SIB11, B).discards(), [Superseded]);
    assert!(!ue.tail(SIB11, A).delivered());
    // Even one that is whole in itself.
    assert_eq!(ue.whole(SIB11, C).discards(), [Superseded]);
    assert!(!ue.head(SIB11, A).delivered());
});

rule!(completion_discards_the_current_pair_and_its_segments: [passthrough] |ue| {
    for kind in SEGMENTED {
        ue.head(kind, A);
        assert!(ue.tail(kind, A).delivered());
        assert!(!ue.tail(kind, A).delivered());
        assert!(ue.head(kind, A).delivered());
    }
});

rule!(cell_change_drops_all_partials: all |ue| {
    // Re-establishment may be in the same cell.
    for (next, serial) in [(home(), A), (cell("001-01", 7, 101), B), (Cell::default(), C)] {
        for kind in SEGMENTED {
            ue.head(kind, serial);
        }
        assert_eq!(ue.enter(next).discards(), [CellChange, CellChange]);
        assert_eq!(SEGMENTED.map(|kind| ue.tail(kind, serial).delivered()), [false; 2]);
        assert_eq!(SEGMENTED.map(|kind| ue.head(kind, serial).delivered()), [true; 2]);
    }
});

/// Whether a message whose three segments come at these times is delivered.
fn completes(ue: &Ue, kind: Kind, times: [u64; 3]) -> bool {
    let ue = &mut Ue::with(|config| *config = ue.config);
    (0..3).any(|n| ue.at(times[usize::from(n)]).segment(kind, A, n, n == 2, b"x").delivered())
}

rule!(partial_sib11_lasts_three_hours_from_its_first_segment: [standard, passthrough, last_two] |ue| {
    assert!(completes(ue, SIB11, [9, 2 * HOUR, 9 + 3 * HOUR - 1]));
    assert!(!completes(ue, SIB11, [9, 2 * HOUR, 9 + 3 * HOUR]));
});

rule!(partial_sib11_lasts_three_hours_from_its_latest_segment: [last_one, last_two_refresh] |ue| {
    assert!(completes(ue, SIB11, [0, 2 * HOUR, 5 * HOUR - 1]));
    assert!(!completes(ue, SIB11, [0, 2 * HOUR, 5 * HOUR]));
    ue.head(SIB11, A);
    ue.at(HOUR).head(SIB11, A);
    assert_eq!(ue.rx.next_deadline(), Some(4 * HOUR));
});

rule!(partial_sib12_lasts_three_hours_from_its_first_segment: all |ue| {
    assert!(completes(ue, SIB12, [9, 2 * HOUR, 9 + 3 * HOUR - 1]));
    assert!(!completes(ue, SIB12, [9, 2 * HOUR, 9 + 3 * HOUR]));
});

rule!(each_partial_times_out_at_its_own_deadline: all |ue| {
    assert_eq!(ue.rx.next_deadline(), None);
    ue.at(1).head(SIB12, A);
    ue.at(2).head(SIB11, A);
    ue.at(3).head(SIB12, B);
    for start in 1..=3 {
        assert_eq!(ue.rx.next_deadline(), Some(3 * HOUR + start));
        assert_eq!(ue.at(3 * HOUR + start - 1).tick().events, []);
        assert_eq!(ue.at(3 * HOUR + start).tick().discards(), [TimedOut]);
    }
    assert_eq!(ue.rx.next_deadline(), None);
});

rule!(partial_sib11_is_dropped_when_no_longer_scheduled: [last_two, last_two_refresh] |ue| {
    for kind in SEGMENTED {
        ue.head(kind, A);
    }
    assert_eq!(ue.sib1(&[11]).discards(), []);
    assert_eq!(ue.sib1(&[10]).discards(), [Unscheduled]);
    assert_eq!(SEGMENTED.map(|kind| ue.tail(kind, A).delivered()), [false, true]);
});

rule!(partials_outlive_their_scheduling: [standard, passthrough, last_one] |ue| {
    ue.sib1(&[11, 12]);
    for kind in SEGMENTED {
        ue.head(kind, A);
    }
    ue.sib1(&[]);
    assert_eq!(SEGMENTED.map(|kind| ue.tail(kind, A).delivered()), [true; 2]);
});

rule!(sixteen_cmas_messages_are_assembled_at_once: all |ue| {
    for n in 0..16 {
        assert_eq!(ue.segment(SIB12, A + n, 0, false, &[n as u8]).discards(), []);
    }
    // A message of one segment needs no room.
    assert_eq!(ue.whole(SIB12, C).discards(), []);
    for n in 0..16 {
        assert_eq!(ue.segment(SIB12, A + n, 1, true, b"!").warning().data, [n as u8, b'!']);
    }
});

rule!(cmas_partial_longest_without_a_segment_gives_way: all |ue| {
    (0..64).for_each(|n| assert_eq!(ue.head(SIB12, A + n).discards(), []));
    ue.head(SIB12, A);
    assert_eq!(ue.head(SIB12, A + 64).discards(), [Evicted]);
    assert_eq!([0, 2, 64, 1].map(|n| ue.tail(SIB12, A + n).delivered()), [true, true, true, false]);
});

rule!(contradiction_starts_a_new_partial_with_that_segment: all |ue| {
    type Part = (u8, bool, &'static [u8]);
    type Case = (&'static [Part], Part, &'static [Part], &'static [u8]);
    let cases: [Case; 7] = [
        // The same number with other content, or of another length.
        (&[(0, false, b"a"), (1, false, b"b")], (0, false, b"X"), &[(2, true, b"Z"), (1, false, b"Y")], b"XYZ"),
        (&[(0, false, b"a"), (1, false, b"b")], (0, false, b"aX"), &[(1, true, b"Y")], b"aXY"),
        // Another last segment.
        (&[(1, true, b"b")], (2, true, b"Z"), &[(0, false, b"X"), (1, false, b"Y")], b"XYZ"),
        // A number past the last.
        (&[(1, true, b"b")], (2, false, b"Z"), &[(0, false, b"X"), (1, false, b"Y"), (3, true, b"!")], b"XYZ!"),
        // A last segment below one buffered.
        (&[(0, false, b"a"), (3, false, b"d")], (1, true, b"Y"), &[(0, false, b"X")], b"XY"),
        // The same octets, but last in only one of the two.
        (&[(0, false, b"a"), (1, false, b"b")], (1, true, b"b"), &[(0, false, b"X")], b"Xb"),
        (&[(1, true, b"b")], (1, false, b"b"), &[(0, false, b"X"), (2, true, b"Z")], b"XbZ"),
    ];
    for ((buffered, (number, last, data), rest, whole), serial) in cases.into_iter().zip(A..) {
        for kind in SEGMENTED {
            buffered.iter().for_each(|&(n, last, data)| drop(ue.segment(kind, serial, n, last, data)));
            let out = ue.segment(kind, serial, number, last, data);
            assert_eq!((out.discards(), out.delivered()), (vec![Contradicted], false), "{whole:?}");
            let got = rest.iter().flat_map(|&(n, l, d)| ue.segment(kind, serial, n, l, d).warnings());
            assert_eq!(got.map(|warning| warning.data).collect::<Vec<_>>(), [whole]);
        }
    }
});

#[test]
fn other_coding_scheme_or_coordinates_contradict() {
    let mut buffered = Segment::new(CMAS_ID, A, 0, false, b"same");
    (buffered.dcs, buffered.area) = (Some(1), b"here");
    let (mut other_dcs, mut other_area) = (buffered, buffered);
    (other_dcs.dcs, other_area.area) = (Some(0x48), b"away");
    for other in [other_dcs, other_area] {
        let mut ue = Ue::new();
        ue.send(SIB12, buffered);
        assert_eq!(ue.send(SIB12, buffered).discards(), []);
        assert_eq!(ue.send(SIB12, other).discards(), [Contradicted]);
    }
}

#[test]
fn whole_message_contradicts_a_partial_of_its_own_pair() {
    let mut ue = Ue::new();
    ue.tail(SIB12, A);
    let out = ue.whole(SIB12, A);
    assert_eq!((out.discards(), out.warning().data), (vec![Contradicted], b"whole".to_vec()));
}

#[test]
fn discard_says_which_segments_were_buffered() {
    let mut ue = Ue::new();
    ue.segment(SIB12, A, 0, false, b"a");
    ue.segment(SIB12, A, 2, true, b"c");
    let Event::Discard(discard) = ue.enter(home()).events[0] else { panic!() };
    assert_eq!((discard.segments_held, discard.segment_count), (0b101, Some(3)));
    assert_eq!((discard.kind, discard.message_id, discard.serial), (SIB12, CMAS_ID, Serial(A)));
}

#[test]
fn coding_scheme_is_segment_0s_else_any_else_gsm7() {
    let data = gsm7_message("text");
    for (schemes, expected) in
        [([Some(2), Some(1)], Some(2)), ([None, Some(1)], Some(1)), ([None; 2], None)]
    {
        for order in [[0, 1], [1, 0]] {
            let mut ue = Ue::new();
            let [_, out] = order.map(|n: usize| {
                let mut segment = Segment::new(CMAS_ID, A, n as u8, n == 1, &data[n * 42..][..42]);
                segment.dcs = schemes[n];
                ue.send(SIB12, segment)
            });
            let warning = out.warning();
            assert_eq!((warning.dcs, warning.text.as_deref()), (expected, Some("text")));
            assert_eq!(warning.faults.contains(Faults::NO_DCS), expected.is_none());
        }
    }
}

#[test]
fn sixty_four_segments_of_9600_octets_fit_and_one_more_octet_does_not() {
    for kind in SEGMENTED {
        let mut ue = Ue::new();
        let outs: Vec<_> =
            (0..64).rev().map(|n| ue.segment(kind, A, n, n == 63, &[n; 150])).collect();
        let expected: Vec<u8> = (0..64).flat_map(|n| [n; 150]).collect();
        assert_eq!(outs[63].warning().data, expected);

        ue.segment(kind, B, 0, false, &[0; 9600]);
        let out = ue.segment(kind, B, 1, true, &[0]);
        assert_eq!((out.discards(), out.delivered()), (vec![TooLong], false));
        assert_eq!(ue.segment(kind, C, 0, true, &[0; 9601]).discards(), [TooLong]);
        assert!(ue.segment(kind, C, 0, true, &[0; 9600]).delivered());
    }
}

#[test]
fn coordinates_join_in_segment_order_and_may_skip_a_segment() {
    let area = circle((45.0, 90.0), 1.0);
    let mut ue = Ue::new();
    let [_, _, out] = [(2, &area[3..]), (1, &[][..]), (0, &area[..3])].map(|(number, part)| {
        let mut segment = Segment::new(CMAS_ID, A, number, number == 2, b"x");
        segment.area = part;
        ue.send(SIB12, segment)
    });
    let expected = Shape::Circle { centre: Point { lat: 45.0, lon: 90.0 }, radius_m: 1000.0 };
    assert_eq!((out.warning().area, out.warning().shapes), (area, vec![expected]));
}

#[test]
fn coordinates_past_1024_octets_are_dropped_and_the_text_is_not() {
    for (lengths, fits) in
        [(&[1000, 24][..], true), (&[1000, 25], false), (&[1024], true), (&[1025], false)]
    {
        let mut ue = Ue::new();
        let mut events = Vec::new();
        for (number, &length) in lengths.iter().enumerate() {
            let mut segment =
                Segment::new(CMAS_ID, A, number as u8, number + 1 == lengths.len(), b"x");
            segment.area = &[7; 1025][..length];
            events.extend(ue.send(SIB12, segment).events);
        }
        let out = Out { result: Ok(()), events };
        assert_eq!(out.discards(), if fits { vec![] } else { vec![AreaTooLong] });
        assert_eq!(out.warning().area.len(), if fits { 1024 } else { 0 });
        assert!(out.warning().faults.contains(Faults::BAD_AREA));
    }
}

#[test]
fn etws_area_is_joined_from_its_own_field_and_not_from_that_of_sib12() {
    let area = circle((45.0, 90.0), 1.0);
    for in_own_field in [true, false] {
        let mut ue = Ue::new();
        let warnings = [1, 0].map(|number| {
            let mut segment = Segment::new(ETWS_ID, A, number, number == 1, b"x");
            let field = if in_own_field { &mut segment.etws_area } else { &mut segment.area };
            *field = &area[5 * usize::from(number)..][..5];
            ue.send(Kind::EtwsSecondary, segment).warnings()
        });
        assert_eq!(warnings[1][0].area, if in_own_field { &area[..] } else { &[] });
    }
}
