//! The listening of one SIB, by state and stimulus: the table in `docs/listening.md`.

use crate::ue::*;

const SIB11: Kind = Kind::EtwsSecondary;
const SIB12: Kind = Kind::Cmas;
const PERIOD: u64 = 160;
const REST_AFTER: u64 = 10 * MINUTE;
/// Three windows, and the millisecond in which the sample began.
const EMPTY_SAMPLE: u64 = 3 * PERIOD + 1;
/// So that no recheck falls into a test that does not want one.
const RECHECK: u64 = 10 * HOUR;

fn list(ue: &mut Ue, sibs: &[u8], entry: u16) -> Out {
    let mut sib1 = Sib1::default();
    sib1.si_window_ms = 20;
    [sib1.sib10, sib1.sib11, sib1.sib12] =
        [10, 11, 12].map(|sib| sibs.contains(&sib).then(|| Scheduling::new(entry, 16)));
    ue.input(|rx, now| rx.on_sib1(now, &sib1))
}

/// At time 0, in a cell that lists `sibs`.
fn listening(sibs: &[u8], recheck_ms: u64, rest_after_ms: u64) -> Ue {
    let mut ue = Ue::with(|config| {
        config.recheck_ms = recheck_ms as u32;
        config.rest_after_ms = rest_after_ms as u32;
    });
    list(&mut ue, sibs, 1);
    ue
}

fn awake() -> Ue {
    listening(&[12], RECHECK, REST_AFTER)
}

fn sampling() -> Ue {
    listening(&[12], RECHECK, 0)
}

/// An hour after it entered the cell.
fn resting(rest_after_ms: u64) -> Ue {
    let mut ue = listening(&[12], RECHECK, rest_after_ms);
    assert_eq!(ue.at(HOUR).tick().acquired(), "-12");
    ue
}

/// Ticks at each deadline, and returns when SIB12 stopped.
fn time_of_rest(ue: &mut Ue) -> u64 {
    loop {
        let deadline = ue.rx.next_deadline().unwrap();
        if ue.at(deadline).tick().acquired().contains("-12") {
            return deadline;
        }
    }
}

/// SIB10 after paging, with no rechecks.
fn paged() -> Ue {
    let mut ue = listening(&[], 0, 0);
    ue.page(true, false);
    assert_eq!(list(&mut ue, &[10, 11], 1).acquired(), "-1 +10 +11");
    ue
}

#[test]
fn resting_listed_is_awake_for_the_span() {
    let mut ue = listening(&[], RECHECK, REST_AFTER);
    assert_eq!(list(ue.at(HOUR), &[12], 1).acquired(), "+12");
    assert_eq!(time_of_rest(&mut ue), HOUR + REST_AFTER);
}

#[test]
fn resting_paging_of_either_system_is_awake_for_the_span() {
    for etws in [false, true] {
        let mut ue = resting(REST_AFTER);
        assert_eq!(ue.page(etws, !etws).acquired(), "+1 +12");
        assert_eq!(time_of_rest(&mut ue), HOUR + REST_AFTER);
    }
}

#[test]
fn resting_paging_with_no_span_wakes_its_own_system_for_5120_ms() {
    let mut ue = resting(0);
    assert_eq!(ue.page(true, false).acquired(), "+1");
    assert_eq!(ue.page(false, true).acquired(), "+12");
    assert_eq!(time_of_rest(&mut ue), HOUR + 5120);
}

#[test]
fn resting_recheck_samples() {
    let mut ue = resting(REST_AFTER);
    assert_eq!(ue.at(RECHECK).tick().acquired(), "+1 +12");
    assert_eq!(time_of_rest(&mut ue), RECHECK + EMPTY_SAMPLE);
}

#[test]
fn resting_late_recheck_lasts_as_long_as_it_was_late() {
    for (late, lasts) in [(2000, 2000), (HOUR, 2560)] {
        let mut ue = resting(REST_AFTER);
        ue.at(RECHECK + late).tick();
        assert_eq!(time_of_rest(&mut ue), RECHECK + late + lasts);
    }
}

#[test]
fn resting_segment_of_a_new_message_is_awake_for_the_span() {
    for is_whole in [false, true] {
        let mut ue = resting(REST_AFTER);
        assert_eq!(ue.segment(SIB12, A, 0, is_whole, b"new").acquired(), "+12");
        assert_eq!(time_of_rest(&mut ue), HOUR + REST_AFTER);
    }
}

#[test]
fn resting_whole_message_in_a_sib_that_is_not_listed_stays_resting() {
    assert_eq!(listening(&[], RECHECK, REST_AFTER).whole(SIB12, A).acquired(), "");
}

#[test]
fn resting_known_message_stays_resting() {
    let mut ue = awake();
    ue.whole(SIB12, A);
    time_of_rest(&mut ue);
    assert_eq!(ue.whole(SIB12, A).acquired(), "");
}

#[test]
fn awake_known_rotation_stays_awake_and_no_longer() {
    let mut ue = awake();
    ue.whole(SIB12, A);
    for window in 1..100 {
        assert_eq!(ue.at(window * PERIOD).whole(SIB12, A).acquired(), "");
    }
    assert_eq!(time_of_rest(&mut ue), REST_AFTER);
}

#[test]
fn awake_any_segment_of_an_unfinished_message_restarts_the_span() {
    let mut ue = awake();
    ue.at(MINUTE).head(SIB12, A);
    ue.at(9 * MINUTE).head(SIB12, A);
    assert_eq!(time_of_rest(&mut ue), 9 * MINUTE + REST_AFTER);
}

#[test]
fn awake_timer_samples_if_the_windows_are_busy() {
    let mut ue = awake();
    ue.whole(SIB12, A);
    ue.at(REST_AFTER - 1).whole(SIB12, A);
    assert_eq!(ue.at(REST_AFTER).tick().acquired(), "");
    assert_eq!(ue.at(REST_AFTER - 1 + PERIOD).whole(SIB12, A).acquired(), "-12");
}

#[test]
fn awake_unlisted_rests() {
    assert_eq!(list(&mut awake(), &[], 1).acquired(), "-12");
}

#[test]
fn awake_timer_never_comes_with_the_longest_span() {
    let mut ue = listening(&[12], RECHECK, u32::MAX.into());
    assert_eq!(ue.at(100 * 24 * HOUR).tick().acquired(), "+1");
}

#[test]
fn sampling_empty_windows_rest_after_three_or_eight_in_a_message() {
    assert_eq!(time_of_rest(&mut sampling()), EMPTY_SAMPLE);
    let mut ue = sampling();
    ue.head(SIB12, A);
    assert_eq!(time_of_rest(&mut ue), 8 * PERIOD + PERIOD / 2);
}

#[test]
fn sampling_known_rotation_rests() {
    let mut ue = sampling();
    let changes = [A, B, A].map(|serial| {
        ue.now += PERIOD;
        ue.whole(SIB12, serial).acquired()
    });
    assert_eq!(changes, ["", "", "-12"]);
}

#[test]
fn sampling_fourth_fruitless_rotation_rests() {
    let mut ue = sampling();
    let rests_in = (0..).find(|window| ue.at(window * PERIOD).head(SIB12, A).acquired() == "-12");
    // The first brings the segment, and the second begins a rotation.
    assert_eq!(rests_in, Some(1 + 4));
}

#[test]
fn sampling_moved_begins_again() {
    let mut ue = sampling();
    list(ue.at(400), &[12], 2);
    assert_eq!(time_of_rest(&mut ue), 400 + EMPTY_SAMPLE);
}

#[test]
fn sampling_segment_of_a_slow_message_is_awake_as_long_again() {
    let mut ue = sampling();
    ue.segment(SIB12, A, 0, false, b"slow");
    ue.at(5 * MINUTE).segment(SIB12, A, 1, false, b"slow");
    assert!((10 * MINUTE..10 * MINUTE + 2 * SECOND).contains(&time_of_rest(&mut ue)));
}

#[test]
fn any_state_listens_while_a_message_is_unconfirmed() {
    let mut ue = Ue::with(|config| (config.recheck_ms, config.compare_content) = (10_240, true));
    list(&mut ue, &[12], 1);
    ue.head(SIB12, A);
    ue.tail(SIB12, A);
    assert!(time_of_rest(&mut ue) >= 45 * SECOND);
    assert_eq!(ue.rx.stats().warnings, 1);
}

#[test]
fn until_new_known_message_rests_only_after_a_rotation() {
    let mut ue = Ue::new();
    ue.sib10(A);
    list(&mut ue, &[10], 1);
    assert_eq!(ue.at(PERIOD).sib10(A).acquired(), "");
    assert_eq!(ue.at(2 * PERIOD).sib10(A).acquired(), "-10");
}

#[test]
fn until_new_new_message_rests() {
    assert_eq!(listening(&[10], 0, 0).sib10(A).acquired(), "-10");
}

#[test]
fn paged_new_message_pauses_and_the_timer_resumes() {
    let mut ue = paged();
    assert_eq!(ue.sib10(A).acquired(), "-10");
    assert_eq!(ue.rx.next_deadline(), Some(640));
    assert_eq!(ue.at(640).tick().acquired(), "+10");
}

#[test]
fn paused_segment_of_an_unfinished_sib11_resumes() {
    let mut ue = paged();
    assert_eq!(ue.whole(SIB11, A).acquired(), "-11");
    assert_eq!(ue.head(SIB11, B).acquired(), "+11");
}

#[test]
fn paused_unlisted_never_resumes() {
    let mut ue = paged();
    ue.sib10(A);
    list(&mut ue, &[11], 1);
    assert_eq!(ue.at(640).tick().acquired(), "");
}

#[test]
fn until_unlisted_three_silent_minutes_ask_for_sib1() {
    let mut ue = listening(&[12], 0, 0);
    ue.at(MINUTE).whole(SIB12, A);
    for (minutes, lists, change) in [(4, &[12][..], "-1"), (7, &[], "-1 -12")] {
        assert_eq!(ue.rx.next_deadline(), Some(minutes * MINUTE));
        assert_eq!(ue.at(minutes * MINUTE).tick().acquired(), "+1");
        assert_eq!(list(&mut ue, lists, 1).acquired(), change);
    }
    assert_eq!(ue.rx.next_deadline(), None);
}

rule!(until_unlisted_silence_changes_nothing_in_the_other_profiles: [passthrough, last_one, last_two, last_two_refresh] |ue| {
    list(ue, &[12], 1);
    assert_eq!(ue.rx.next_deadline(), None);
});

#[test]
fn sib1_that_lacks_what_was_paged_stays_wanted_with_a_span() {
    let mut ue = listening(&[], RECHECK, REST_AFTER);
    ue.page(false, true);
    assert_eq!(list(ue.at(5119), &[], 1).acquired(), "");
    assert_eq!(list(ue.at(5120), &[], 1).acquired(), "-1");
}

#[test]
fn sib1_that_lacks_what_was_paged_is_read_again_without_one() {
    let mut ue = listening(&[], RECHECK, 0);
    ue.page(false, true);
    assert_eq!(list(&mut ue, &[], 1).acquired(), "-1");
    assert_eq!(ue.at(1280).tick().acquired(), "+1");
}
