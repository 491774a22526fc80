//! TS 23.041 8.2 and 9.4.1.2.1: duplicate detection above RRC.

use crate::ue::*;

rule!(cmas_window_is_24_hours_and_duplicates_do_not_extend_it:
      [standard, last_one, last_two, last_two_refresh] |ue| {
    ue.at(5).whole(Kind::Cmas, A);
    assert!(!ue.at(5 + 24 * HOUR - 1).whole(Kind::Cmas, A).delivered());
    assert!(ue.at(5 + 24 * HOUR).whole(Kind::Cmas, A).delivered());
    assert!(!ue.at(5 + 48 * HOUR - 1).whole(Kind::Cmas, A).delivered());
});

fn assert_detection_time(ue: &mut Ue, time: u64) {
    let mut delivered_at = |now| KINDS.map(|kind| ue.at(now).whole(kind, A).delivered());
    assert_eq!(delivered_at(0), [true; 3]);
    assert_eq!(delivered_at(time - 1), [false; 3]);
    assert_eq!(delivered_at(time), [true; 3]);
}

#[test]
fn detection_time_is_one_hour_for_mcc_440_and_441_and_24_elsewhere() {
    for (plmn, hours) in [("439-10", 24), ("440-10", 1), ("441-00", 1), ("442-10", 24)] {
        let mut ue = Ue::new();
        ue.enter(cell(plmn, 7, 100));
        assert_detection_time(&mut ue, hours * HOUR);
    }
}

#[test]
fn configured_detection_time_holds_in_every_country() {
    for plmn in ["001-01", "440-10"] {
        let mut ue = Ue::with(|config| config.duplicate_window_ms = Some(2 * HOUR as u32));
        ue.enter(cell(plmn, 7, 100));
        assert_detection_time(&mut ue, 2 * HOUR);
    }
}

/// Whether the warning is new in: the same cell, another cell, another area, another PLMN.
fn is_new_after_moving(config: Config, kind: Kind, serial: u16) -> [bool; 4] {
    [home(), cell("001-01", 7, 101), cell("001-01", 8, 102), cell("001-001", 7, 100)].map(|next| {
        let mut ue = Ue::with(|c| *c = config);
        ue.whole(kind, serial);
        ue.enter(next);
        let is_new = ue.whole(kind, serial).delivered();
        ue.enter(home());
        assert!(!ue.whole(kind, serial).delivered(), "back in the first cell");
        is_new
    })
}

#[test]
fn scope_says_where_a_repetition_is_a_duplicate() {
    for kind in KINDS {
        let moving = |serial| is_new_after_moving(Config::default(), kind, serial);
        assert_eq!(moving(CELL_IMMEDIATE), [false, true, true, true]);
        assert_eq!(moving(CELL_WIDE), [false, true, true, true]);
        assert_eq!(moving(AREA_WIDE), [false, false, true, true]);
        assert_eq!(moving(PLMN_WIDE), [false, false, false, true]);
    }
}

#[test]
fn ignoring_the_scope_makes_every_warning_plmn_wide() {
    let mut config = Config::default();
    config.ignore_scope = true;
    for serial in [CELL_IMMEDIATE, CELL_WIDE, AREA_WIDE] {
        assert_eq!(is_new_after_moving(config, Kind::Cmas, serial), [false, false, false, true]);
    }
}

#[test]
fn changed_content_is_new_only_by_option() {
    for compare in [false, true] {
        let mut ue = Ue::with(|config| config.compare_content = compare);
        let texts = [b"one", b"two", b"two", b"one"]
            .map(|text| ue.cmas(CMAS_ID, A, 1, text, &[]).delivered());
        assert_eq!(texts, [true, compare, false, false]);
        let types = [0x0580, 0x0380, 0x0380].map(|warning_type| {
            ue.input(|rx, now| rx.on_sib10(now, &Sib10::new(ETWS_ID, A, warning_type))).delivered()
        });
        assert_eq!(types, [true, compare, false]);
    }
}

#[test]
fn kinds_are_tracked_apart() {
    let mut ue = Ue::new();
    assert!(ue.sib10(A).delivered());
    for kind in SEGMENTED {
        assert!(ue.send(kind, Segment::new(ETWS_ID, A, 0, true, b"x")).delivered());
    }
}

#[test]
fn history_holds_512_and_then_forgets_the_oldest_with_a_flag() {
    let mut ue = Ue::new();
    for n in 0..512 {
        assert!(!ue.whole(Kind::Cmas, A + n).warning().faults.contains(Faults::HISTORY_FULL));
    }
    assert!((0..512).all(|n| !ue.whole(Kind::Cmas, A + n).delivered()));
    assert!(ue.whole(Kind::Cmas, A + 512).warning().faults.contains(Faults::HISTORY_FULL));
    assert!(!ue.whole(Kind::Cmas, A + 1).delivered());
    assert!(ue.whole(Kind::Cmas, A).delivered());
    // Forgetting one that has run out anyway is no fault.
    assert!(!ue.at(24 * HOUR).whole(Kind::Cmas, A).warning().faults.contains(Faults::HISTORY_FULL));
}

#[test]
fn warning_before_the_cell_is_known_is_delivered_once() {
    for (kind, serial) in KINDS.into_iter().zip([CELL_IMMEDIATE, AREA_WIDE, PLMN_WIDE]) {
        let mut ue = Ue::switched_on(Config::default());
        assert!(ue.whole(kind, serial).warning().faults.contains(Faults::UNKNOWN_CELL));
        assert!(!ue.whole(kind, serial).delivered());
        ue.sib1_naming(home());
        assert!(!ue.whole(kind, serial).delivered());
        ue.enter(cell("002-02", 1, 1));
        ue.enter(home());
        assert!(!ue.whole(kind, serial).delivered());
    }
}

#[test]
fn unknown_cell_never_hides_a_warning() {
    let mut ue = Ue::new();
    ue.sib10(A);
    for _ in 0..2 {
        ue.enter(Cell::default());
        assert!(ue.sib10(A).delivered());
    }
}

#[test]
fn plmn_alone_is_enough_for_a_plmn_wide_warning() {
    let mut only_plmn = Cell::default();
    only_plmn.plmn = home().plmn;
    let mut ue = Ue::new();
    for first_time in [true, false] {
        ue.enter(only_plmn);
        assert_eq!(ue.sib10(PLMN_WIDE).delivered(), first_time);
        assert!(ue.sib10(AREA_WIDE).warning().faults.contains(Faults::UNKNOWN_CELL));
    }
}

#[test]
fn one_history_serves_both_radios() {
    let on = |rat| {
        let mut cell = home();
        cell.rat = Some(rat);
        cell
    };
    let mut ue = Ue::new();
    ue.enter(on(Rat::Lte));
    assert!(ue.lte(&unhex("0020 1102 4010 0580")).delivered());
    assert!(ue.sib10(CELL_WIDE).delivered());
    ue.enter(on(Rat::Nr));
    assert_eq!(ue.nr(&unhex("0010 1102 4010 0580")).discards(), [Duplicate]);
    // The same numbers on another radio are another cell.
    assert!(ue.sib10(CELL_WIDE).delivered());
}
