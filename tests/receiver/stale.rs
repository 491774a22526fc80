//! Two texts under one pair, which a network may send once the duplicate detection time has passed.

use crate::ue::*;

pub type Text = [&'static [u8]; 3];

pub const DRILL: Text = [b"Drill. ", b"Do nothing. ", b"Stay."];
pub const TSUNAMI: Text = [b"Tsunami! ", b"Go uphill. ", b"Now."];
/// Japan's.
pub const DETECTION_TIME: u64 = HOUR;

pub fn in_japan(compare_content: bool) -> Ue {
    let mut ue = Ue::with(|config| config.compare_content = compare_content);
    ue.enter(cell("440-10", 1, 1));
    ue
}

/// Sends these segments 160 ms apart, and returns the messages that they complete.
pub fn send(ue: &mut Ue, kind: Kind, text: Text, numbers: &[u8]) -> Vec<Vec<u8>> {
    let warnings = numbers.iter().flat_map(|&number| {
        ue.now += 160;
        ue.segment(kind, A, number, number == 2, text[usize::from(number)]).warnings()
    });
    warnings.map(|warning| warning.data).collect()
}

/// Three rotations, from segment `first` on.
pub fn rotate(ue: &mut Ue, kind: Kind, text: Text, first: u8) -> Vec<Vec<u8>> {
    send(ue, kind, text, &(first..first + 9).map(|n| n % 3).collect::<Vec<_>>())
}

fn each_kind_and_start(check: impl Fn(Kind, u8)) {
    SEGMENTED.into_iter().for_each(|kind| (0..3).for_each(|first| check(kind, first)));
}

#[test]
fn leftovers_of_a_repetition_are_not_part_of_the_next_text() {
    each_kind_and_start(|kind, first| {
        let ue = &mut in_japan(false);
        assert_eq!(send(ue, kind, DRILL, &[0, 1, 2, 1, 2]), [DRILL.concat()]);
        assert_eq!(
            rotate(ue.at(DETECTION_TIME + 600 * SECOND), kind, TSUNAMI, first),
            [TSUNAMI.concat()]
        );
    });
}

#[test]
fn message_that_never_completed_is_not_part_of_the_next_text() {
    each_kind_and_start(|kind, first| {
        let ue = &mut in_japan(false);
        send(ue, kind, DRILL, &[1, 2]);
        assert_eq!(
            rotate(ue.at(DETECTION_TIME + SECOND), kind, TSUNAMI, first),
            [TSUNAMI.concat()]
        );
    });
}

#[test]
fn text_that_outlives_its_detection_time_is_not_joined_to_the_one_that_replaces_it() {
    each_kind_and_start(|kind, first| {
        let ue = &mut in_japan(false);
        rotate(ue, kind, DRILL, 0);
        // The host reports a cell again, as after a re-establishment, so only the filter knows the drill.
        ue.at(DETECTION_TIME + 10 * SECOND).enter(cell("440-10", 1, 1));
        send(ue, kind, DRILL, &[1, 2]);
        assert_eq!(rotate(ue, kind, TSUNAMI, first), [TSUNAMI.concat()]);
    });
}

#[test]
fn content_swapped_in_mid_rotation_is_not_joined_under_compare_content() {
    each_kind_and_start(|kind, first| {
        let ue = &mut in_japan(true);
        send(ue, kind, DRILL, &[0, 1]);
        assert_eq!(rotate(ue, kind, TSUNAMI, first), [TSUNAMI.concat()]);
        send(ue, kind, TSUNAMI, &[0]);
        assert_eq!(rotate(ue, kind, DRILL, first), [DRILL.concat()]);
    });
}

#[test]
fn slow_message_inside_the_detection_time_completes_with_its_last_segment() {
    for kind in SEGMENTED {
        let ue = &mut in_japan(false);
        send(ue, kind, TSUNAMI, &[0]);
        send(ue.at(DETECTION_TIME / 2), kind, TSUNAMI, &[1]);
        assert_eq!(send(ue.at(DETECTION_TIME - SECOND), kind, TSUNAMI, &[2]), [TSUNAMI.concat()]);
    }
}

#[test]
fn four_etws_texts_that_take_turns_are_all_confirmed() {
    let ue = &mut in_japan(true);
    let turns = [A, B, C, C + 0x10].repeat(2).into_iter().filter(|&serial| {
        ue.head(Kind::EtwsSecondary, serial).delivered()
            | ue.tail(Kind::EtwsSecondary, serial).delivered()
    });
    assert_eq!(turns.count(), 4);
}

/// What may tell a UE that a message has left the air.
const SIGNS: [fn(&mut Ue) -> Out; 3] =
    [|ue| ue.page(true, false), |ue| ue.page(false, true), |ue| ue.sib1(&[])];

#[test]
fn leftover_of_a_withdrawn_text_is_not_joined_after_fifteen_minutes() {
    for sign in SIGNS {
        each_kind_and_start(|kind, first| {
            let ue = &mut Ue::new();
            send(ue, kind, DRILL, &[0]);
            sign(ue.at(MINUTE));
            assert_eq!(rotate(ue.at(15 * MINUTE), kind, TSUNAMI, first), [TSUNAMI.concat()]);
        });
    }
}

#[test]
fn one_segment_to_a_burst_completes_though_each_is_paged() {
    for (kind, sign) in SEGMENTED.into_iter().flat_map(|kind| SIGNS.map(|sign| (kind, sign))) {
        let ue = &mut Ue::new();
        let bursts = [(0, 0), (5, 1), (19, 2)].into_iter().flat_map(|(minute, number)| {
            sign(ue.at(minute * MINUTE));
            send(ue, kind, TSUNAMI, &[number])
        });
        assert_eq!(bursts.collect::<Vec<_>>(), [TSUNAMI.concat()]);
    }
}

#[test]
fn paging_before_the_latest_segment_does_not_count_against_a_later_gap() {
    let ue = &mut Ue::new();
    send(ue, Kind::Cmas, TSUNAMI, &[0]);
    ue.page(false, true);
    send(ue, Kind::Cmas, TSUNAMI, &[1]);
    assert_eq!(send(ue.at(HOUR), Kind::Cmas, TSUNAMI, &[2]), [TSUNAMI.concat()]);
}

rule!(etws_leftovers_last_three_hours_where_no_filter_applies: [passthrough, last_one, last_two, last_two_refresh] |ue| {
    ue.head(Kind::EtwsSecondary, A);
    ue.at(HOUR).page(true, true);
    assert!(ue.at(2 * HOUR).tail(Kind::EtwsSecondary, A).delivered());
});
