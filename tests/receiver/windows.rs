//! TS 36.331 5.2.1.2 and 5.2.3: when to listen.

use crate::ue::*;

fn scheduled(window_ms: u16, places: [Option<(u16, u16)>; 3]) -> Ue {
    let mut sib1 = Sib1::default();
    sib1.si_window_ms = window_ms;
    [sib1.sib10, sib1.sib11, sib1.sib12] = places.map(|p| p.map(|(n, t)| Scheduling::new(n, t)));
    let mut ue = Ue::new();
    ue.input(|rx, now| rx.on_sib1(now, &sib1)).result.unwrap();
    ue
}

/// (sfn, subframe, length, subframes to go, SIB numbers), with the clock at one tick a subframe.
fn next(ue: &Ue, tti: u64) -> Option<(u16, u8, u16, i32, Vec<u8>)> {
    let w = ue.rx.next_si_window(tti, (tti / 10 % 1024) as u16, (tti % 10) as u8).unwrap()?;
    Some((w.sfn, w.subframe, w.length_ms, w.starts_in_ms, w.sibs.iter().map(Sib::number).collect()))
}

#[test]
fn window_starts_where_5_2_3_says_from_every_subframe() {
    for w in [1, 2, 5, 10, 15, 20, 40] {
        for (n, t) in [(1, 8), (2, 8), (4, 16), (7, 64), (32, 512)] {
            let ue = scheduled(w, [None, None, Some((n, t))]);
            let x = u64::from((n - 1) * w);
            let starts_at =
                |tti: &u64| tti % 10 == x % 10 && tti / 10 % 1024 % u64::from(t) == x / 10;
            let starts: Vec<u64> = (0..3 * 10240).filter(starts_at).collect();
            for tti in 10240..2 * 10240 {
                let start = starts[starts.partition_point(|start| start + u64::from(w) <= tti)];
                let (sfn, subframe) = ((start / 10 % 1024) as u16, (start % 10) as u8);
                assert_eq!(
                    next(&ue, tti),
                    Some((sfn, subframe, w, start as i32 - tti as i32, vec![12]))
                );
            }
        }
    }
}

#[test]
fn window_that_straddles_the_sfn_wrap_is_still_open_after_it() {
    // x = 75, so the window of frame 1016 + 7 runs five subframes into frame 0 and beyond.
    let ue = scheduled(15, [Some((6, 8)), None, None]);
    assert_eq!(next(&ue, 10240 + 2), Some((1023, 5, 15, -7, vec![10])));
    assert_eq!(next(&ue, 10240 + 10), Some((7, 5, 15, 65, vec![10])));
}

#[test]
fn earliest_wanted_window_comes_first_and_a_served_one_is_over() {
    let mut ue = scheduled(20, [Some((2, 16)), Some((3, 16)), Some((3, 16))]);
    assert_eq!(next(&ue, 0), Some((2, 0, 20, 20, vec![10])));
    ue.at(29).sib10(A);
    assert_eq!(next(&ue, 29), Some((4, 0, 20, 11, vec![11, 12])));
    ue.at(49).head(Kind::EtwsSecondary, A);
    ue.head(Kind::Cmas, A);
    assert_eq!(next(&ue, 50), Some((20, 0, 20, 150, vec![11, 12])));
    assert_eq!(next(&ue, 219), Some((20, 0, 20, -19, vec![11, 12])));
}

#[test]
fn sib1_is_subframe_5_of_even_frames_and_paging_keeps_the_old_schedule() {
    let mut ue = scheduled(10, [None, None, Some((2, 8))]);
    ue.page(false, true);
    assert_eq!(next(&ue, 5), Some((0, 5, 1, 0, vec![1])));
    assert_eq!(next(&ue, 6), Some((1, 0, 10, 4, vec![12])));
    assert_eq!(next(&ue, 10236), Some((0, 5, 1, 9, vec![1])));
}

#[test]
fn cell_change_forgets_the_schedule() {
    let mut ue = scheduled(10, [None, Some((2, 8)), None]);
    ue.enter(home());
    ue.head(Kind::EtwsSecondary, A);
    assert_eq!(next(&ue, 6), Some((2, 5, 1, 19, vec![1])));
}

#[test]
fn there_is_no_window_without_a_wish_or_timing_or_on_nr() {
    assert_eq!(next(&scheduled(20, [None; 3]), 0), None);
    assert_eq!(next(&scheduled(0, [Some((2, 8)), None, None]), 0), None);
    let mut nr = home();
    nr.rat = Some(Rat::Nr);
    let mut ue = Ue::new();
    ue.enter(nr);
    assert_eq!(next(&ue, 0), None);
}

#[test]
fn offset_past_the_period_wraps_into_it() {
    // No frame has SFN mod 8 = 12. The nearest reading listens in frame 4 rather than never.
    assert_eq!(next(&scheduled(40, [Some((4, 8)), None, None]), 0), Some((4, 0, 40, 40, vec![10])));
}
