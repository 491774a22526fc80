//! A whole message that may be two texts waits for a repetition, which may never come.

use crate::stale::{DETECTION_TIME, DRILL, TSUNAMI, Text, in_japan, rotate, send};
use crate::ue::*;

const LULL: u64 = 45 * SECOND;
/// It begins as the drill does.
const LONGER_DRILL: Text = [DRILL[0], DRILL[1], b"Stay until noon."];

/// Ticks at the next deadline, which must show one unconfirmed message.
#[track_caller]
fn unconfirmed(ue: &mut Ue) -> Vec<u8> {
    let deadline = ue.rx.next_deadline().unwrap();
    let warning = ue.at(deadline).tick().warning();
    assert!(warning.faults.contains(Faults::UNCONFIRMED));
    warning.data
}

fn sent_once(kind: Kind) -> Ue {
    let mut ue = in_japan(true);
    assert!(send(&mut ue, kind, TSUNAMI, &[0, 1, 2]).is_empty());
    ue
}

/// It has every segment, but the first is of another text.
fn swapped(kind: Kind) -> Ue {
    let mut ue = in_japan(true);
    send(&mut ue, kind, DRILL, &[0]);
    send(&mut ue, kind, TSUNAMI, &[1, 2]);
    ue
}

#[test]
fn sent_once_goes_up_flagged_after_45_silent_seconds_and_only_once() {
    for kind in SEGMENTED {
        let ue = &mut sent_once(kind);
        assert_eq!(ue.rx.next_deadline(), Some(ue.now + LULL));
        assert_eq!(unconfirmed(ue), TSUNAMI.concat());
        assert!(rotate(ue, kind, TSUNAMI, 0).is_empty());
    }
}

#[test]
fn repetition_confirms_with_no_flag() {
    let ue = &mut sent_once(Kind::Cmas);
    send(ue, Kind::Cmas, TSUNAMI, &[0]);
    let warning = ue.segment(Kind::Cmas, A, 1, false, TSUNAMI[1]).warning();
    assert!(!warning.faults.contains(Faults::UNCONFIRMED));
}

#[test]
fn sent_once_under_a_pair_from_before_the_detection_time_goes_up() {
    for kind in SEGMENTED {
        let ue = &mut in_japan(false);
        rotate(ue, kind, DRILL, 0);
        ue.at(DETECTION_TIME + 10 * MINUTE).enter(cell("440-10", 1, 2));
        assert!(send(ue, kind, TSUNAMI, &[0, 1, 2]).is_empty());
        assert_eq!(unconfirmed(ue), TSUNAMI.concat());
    }
}

#[test]
fn sent_once_goes_up_though_its_sib_is_no_longer_listed() {
    let ue = &mut sent_once(Kind::Cmas);
    ue.sib1(&[]);
    assert_eq!(unconfirmed(ue), TSUNAMI.concat());
}

#[test]
fn sent_once_goes_up_beside_a_message_that_keeps_the_windows_busy() {
    let ue = &mut sent_once(Kind::Cmas);
    let start = ue.now;
    let shown_after = (1..1000).map(|window| window * 160).find(|after| {
        let serial = [B, C][*after as usize / 160 % 2];
        let warnings = ue.at(start + after).whole(Kind::Cmas, serial).warnings();
        warnings.iter().any(|warning| warning.data == TSUNAMI.concat())
    });
    assert!((LULL..MINUTE).contains(&shown_after.unwrap()));
}

#[test]
fn sent_once_goes_up_within_ten_minutes_whatever_else_comes() {
    let ue = &mut sent_once(Kind::Cmas);
    let start = ue.now;
    for turn in 1..20 {
        let serial = 0xC000 | (turn as u16) << 4;
        assert_eq!(ue.at(start + turn * 30 * SECOND).whole(Kind::Cmas, serial).warnings().len(), 1);
    }
    assert_eq!((unconfirmed(ue), ue.now), (TSUNAMI.concat(), start + 10 * MINUTE));
}

#[test]
fn swap_is_not_spliced_though_other_messages_take_minutes_before_its_turn() {
    let ue = &mut swapped(Kind::Cmas);
    for other in 0..30 {
        ue.now += 5120;
        assert_eq!(ue.whole(Kind::Cmas, 0xC000 | other << 4).warning().data, b"whole");
    }
    assert_eq!(rotate(ue, Kind::Cmas, TSUNAMI, 0), [TSUNAMI.concat()]);
}

#[test]
fn swap_is_not_spliced_if_the_first_input_after_the_silence_reveals_it() {
    for kind in SEGMENTED {
        let ue = &mut swapped(kind);
        assert_eq!(rotate(ue.at(5 * MINUTE), kind, TSUNAMI, 0), [TSUNAMI.concat()]);
    }
}

#[test]
fn cell_change_drops_it_inside_the_silence_and_not_after() {
    for (after, is_shown) in [(LULL - 1, false), (LULL, true)] {
        let ue = &mut sent_once(Kind::Cmas);
        ue.now += after;
        assert_eq!(ue.enter(home()).delivered(), is_shown);
    }
}

#[test]
fn unconfirmed_splice_does_not_hide_the_true_text() {
    let ue = &mut in_japan(false);
    rotate(ue, Kind::Cmas, DRILL, 0);
    ue.at(DETECTION_TIME + MINUTE).enter(cell("440-10", 1, 2));
    send(ue, Kind::Cmas, DRILL, &[0]);
    send(ue, Kind::Cmas, TSUNAMI, &[1, 2]);
    unconfirmed(ue);
    assert_eq!(rotate(ue, Kind::Cmas, TSUNAMI, 0), [TSUNAMI.concat()]);
}

#[test]
fn sent_once_goes_up_though_it_begins_as_the_known_text_did() {
    for kind in SEGMENTED {
        for (compare_content, later) in [(true, 2 * MINUTE), (false, DETECTION_TIME + MINUTE)] {
            let ue = &mut in_japan(compare_content);
            rotate(ue, kind, DRILL, 0);
            ue.at(later).page(true, true);
            assert!(send(ue, kind, LONGER_DRILL, &[0, 1, 2]).is_empty());
            assert_eq!(unconfirmed(ue), LONGER_DRILL.concat());
        }
    }
}

#[test]
fn segments_of_a_known_text_are_not_taken_over_by_a_swap() {
    // The old text never left the air, or it came back and the swap was paged.
    for came_back in [false, true] {
        let ue = &mut in_japan(true);
        rotate(ue, Kind::Cmas, DRILL, 0);
        send(ue, Kind::Cmas, DRILL, &[0, 1]);
        if came_back {
            ue.at(2 * MINUTE).page(false, true);
        }
        send(ue, Kind::Cmas, DRILL, &[0]);
        ue.page(false, came_back);
        send(ue, Kind::Cmas, TSUNAMI, &[1, 2]);
        assert!(!ue.at(30 * MINUTE).tick().delivered());
    }
}

#[test]
fn short_detection_time_does_not_end_the_wait_for_a_slow_repetition() {
    let ue = &mut Ue::with(|config| {
        config.compare_content = true;
        config.duplicate_window_ms = Some(2 * MINUTE as u32);
    });
    assert!(send(ue, Kind::Cmas, TSUNAMI, &[0, 1, 2]).is_empty());
    // Other messages have their turns for three minutes, and then only a part of it comes again.
    for other in 0..6 {
        ue.now += 30 * SECOND;
        assert_eq!(ue.whole(Kind::Cmas, 0xC000 | other << 4).warning().data, b"whole");
    }
    assert!(send(ue, Kind::Cmas, TSUNAMI, &[0]).is_empty());
    assert_eq!(unconfirmed(ue), TSUNAMI.concat());
}

/// RRC alone would forward it (TS 36.331 5.2.2.18, 5.2.2.19), so rechecks must not lose it.
#[test]
fn passthrough_forwards_a_text_sent_once_that_begins_as_the_last_one_did() {
    for kind in SEGMENTED {
        for (later, is_paged) in [(2 * MINUTE, true), (4 * HOUR, false)] {
            let ue = &mut Ue::with(|config| {
                config.profile = Profile::Passthrough;
                config.recheck_ms = 2560;
            });
            assert_eq!(send(ue, kind, DRILL, &[0, 1, 2]), [DRILL.concat()]);
            ue.at(later).page(is_paged, is_paged);
            assert!(send(ue, kind, LONGER_DRILL, &[0, 1, 2]).is_empty());
            ue.now += LULL;
            let warning = ue.tick().warning();
            assert_eq!(warning.data, LONGER_DRILL.concat());
            assert!(warning.faults.contains(Faults::UNCONFIRMED));
        }
    }
}

#[test]
fn timestamp_from_the_wrong_clock_does_not_set_a_swap_free() {
    for kind in SEGMENTED {
        let ue = &mut swapped(kind);
        let (right, unix_time) = (ue.now, 1_800_000_000_000);
        assert!(!ue.at(unix_time).tick().delivered());
        assert_eq!(rotate(ue.at(right), kind, TSUNAMI, 0), [TSUNAMI.concat()]);
    }
}

#[test]
fn sent_once_goes_up_after_a_step_of_any_length() {
    for (step, further_wait) in [(3 * HOUR, 0), (3 * HOUR + 1, LULL)] {
        let ue = &mut sent_once(Kind::Cmas);
        ue.now += step;
        if further_wait > 0 {
            assert!(!ue.tick().delivered());
        }
        ue.now += further_wait;
        assert_eq!(ue.tick().warning().data, TSUNAMI.concat());
    }
}
