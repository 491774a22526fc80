//! The history across a restart.

use crate::ue::*;

const WALL: u64 = 1_800_000_000_000;

/// Written from docs/saved-history.md by other code. It must open in every later release.
fn version_1() -> Vec<u8> {
    std::fs::read(data_file("history-v1.bin")).unwrap()
}

fn restore(ue: &mut Ue, wall_ms: u64, saved: &[u8]) -> Result<(), Error> {
    ue.input(|rx, now| rx.restore(now, wall_ms, saved)).result
}

fn restarted(ue: &Ue, off_ms: u64) -> Ue {
    let saved = ue.rx.save(ue.now, WALL).unwrap();
    let mut next = Ue::with(|config| *config = ue.config);
    restore(&mut next, WALL + off_ms, &saved).unwrap();
    next
}

rule!(restart_repeats_nothing: [standard, last_one, last_two, last_two_refresh] |ue| {
    for kind in KINDS {
        ue.at(50 * HOUR).whole(kind, A);
    }
    let mut ue = restarted(&restarted(ue, 1), 1);
    assert_eq!(KINDS.map(|kind| ue.whole(kind, A).delivered()), [false; 3]);
    assert_eq!(KINDS.map(|kind| ue.whole(kind, B).delivered()), [true; 3]);
});

rule!(empty_history_saves_and_restores: all |ue| {
    assert!(restarted(ue, 0).sib10(A).delivered());
});

rule!(time_before_during_and_after_counts_against_the_window: [standard, last_one, last_two, last_two_refresh] |ue| {
    for kind in KINDS {
        ue.whole(kind, A);
    }
    ue.at(HOUR);
    for kind in KINDS {
        let filtered = kind == Kind::Cmas || ue.config.profile == Profile::Standard;
        let left = if filtered { 24 * HOUR } else { 3 * HOUR } - HOUR;
        for (off, on) in [(left, 0), (HOUR, left - HOUR), (1, left - 1)] {
            assert!(!restarted(ue, off - 1).at(on).whole(kind, A).delivered());
            assert!(restarted(ue, off).at(on).whole(kind, A).delivered());
        }
    }
});

rule!(order_of_the_pairs_survives: [last_two, last_two_refresh] |ue| {
    for serial in [A, B] {
        ue.sib10(serial);
    }
    let mut ue = restarted(ue, 0);
    assert_eq!([C, B, A].map(|serial| ue.sib10(serial).delivered()), [true, false, true]);
});

rule!(restore_adds_to_what_is_held_and_displaces_nothing_newer: [standard, last_one, last_two] |ue| {
    for kind in KINDS {
        ue.whole(kind, A);
    }
    let saved = ue.rx.save(0, WALL).unwrap();
    let mut ue = Ue::with(|config| *config = ue.config);
    for kind in KINDS {
        ue.whole(kind, B);
    }
    restore(&mut ue, WALL + 1, &saved).unwrap();
    let once = ue.rx.save(0, WALL).unwrap();
    restore(&mut ue, WALL + 1, &saved).unwrap();
    assert_eq!(ue.rx.save(0, WALL).unwrap(), once);
    assert_eq!(KINDS.map(|kind| ue.whole(kind, B).delivered()), [false; 3]);
    assert!(!ue.whole(Kind::Cmas, A).delivered());
});

#[test]
fn scope_survives_and_an_unnamed_cell_matches_nothing() {
    let mut ue = Ue::new();
    ue.sib10(CELL_WIDE);
    ue.enter(Cell::default());
    ue.sib10(A);
    let mut ue = restarted(&ue, 0);
    assert!(!ue.sib10(CELL_WIDE).delivered());
    ue.enter(cell("001-01", 7, 101));
    assert!(ue.sib10(CELL_WIDE).delivered());
    ue.enter(Cell::default());
    assert!(ue.sib10(A).delivered());
}

#[test]
fn warning_that_the_host_has_not_taken_is_not_saved() {
    let mut ue = Ue::new();
    for serial in [A, B] {
        ue.rx.on_sib10(0, &Sib10::new(ETWS_ID, serial, 0)).unwrap();
    }
    ue.rx.poll_event();
    let mut ue = restarted(&ue, 0);
    assert_eq!([A, B].map(|serial| ue.sib10(serial).delivered()), [false, true]);
}

#[test]
fn fullest_history_fits_in_32_kib() {
    let mut ue = Ue::with(|config| config.profile = Profile::LastTwo);
    for n in 0..600 {
        ue.enter(cell(&format!("{n:03}-01"), 1, 1));
        for kind in KINDS {
            ue.whole(kind, A);
            ue.whole(kind, B);
        }
    }
    assert_eq!(ue.rx.save(0, WALL).unwrap().len(), 30 + 31 * (512 + 256));
}

#[test]
fn version_1_opens_whole() {
    let opened = |profile, at| {
        let mut ue = Ue::with(|config| (config.profile, config.compare_content) = (profile, true));
        restore(&mut ue, WALL, &version_1()).unwrap();
        ue.now = at;
        ue
    };
    for (late, delivered) in [(0, false), (1, true)] {
        assert_eq!(
            opened(Profile::Standard, 23 * HOUR - 1 + late).sib10(CELL_WIDE).delivered(),
            delivered
        );
        assert_eq!(
            opened(Profile::LastTwo, HOUR - 1 + late).whole(Kind::EtwsSecondary, B).delivered(),
            delivered
        );
        let mut ue = opened(Profile::Standard, 24 * HOUR - SECOND - 1 + late);
        ue.enter(cell("310-260", 1, 1));
        assert_eq!(ue.whole(Kind::Cmas, A).delivered(), delivered);
    }
}

#[test]
fn version_1_is_what_is_written() {
    let mut ue = Ue::with(|config| config.profile = Profile::Standard);
    let mut lte = home();
    lte.rat = Some(Rat::Lte);
    ue.enter(lte);
    ue.sib10(CELL_WIDE);
    let (written, fixture) = (ue.rx.save(HOUR, WALL).unwrap(), version_1());
    // Magic and version, the wall clock, and the first entry.
    for field in [0..6, 14..22, 24..55] {
        assert_eq!(written[field.clone()], fixture[field]);
    }
}

#[test]
fn bad_data_is_refused_with_its_cause_and_the_receiver_goes_on() {
    let mut ue = Ue::new();
    ue.sib10(A);
    let good = version_1();
    for length in 0..good.len() {
        assert_eq!(restore(&mut ue, WALL, &good[..length]), Err(Error::SavedTruncated));
    }
    for bit in 0..good.len() * 8 {
        let mut damaged = good.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert_eq!(restore(&mut ue, WALL, &damaged), Err(Error::SavedDamaged));
    }
    let with_checksum = |data: &[u8]| [data, &crc32fast::hash(data).to_be_bytes()].concat();
    let newer = with_checksum(&with_checksum(b"PWSH\0\x02\0\0\0\x12"));
    assert_eq!(restore(&mut ue, WALL, &newer), Err(Error::SavedNewer));
    assert_eq!(restore(&mut ue, WALL - 1, &good), Err(Error::ClockWentBack));
    assert_eq!([A, CELL_WIDE].map(|serial| ue.sib10(serial).delivered()), [false, true]);
}

#[test]
fn padding_after_the_data_and_any_later_wall_clock_are_fine() {
    let padded = [version_1(), vec![0xFF; 100]].concat();
    for (wall_ms, delivered) in [(WALL, false), (u64::MAX, true)] {
        let mut ue = Ue::new();
        assert_eq!(restore(&mut ue, wall_ms, &padded), Ok(()));
        assert_eq!(ue.sib10(CELL_WIDE).delivered(), delivered);
    }
}

#[test]
fn queued_warning_leaves_the_same_pair_of_another_cell_in_the_save() {
    let mut ue = Ue::new();
    ue.sib10(CELL_WIDE);
    ue.enter(cell("001-01", 7, 101));
    ue.rx.on_sib10(0, &Sib10::new(ETWS_ID, CELL_WIDE, 0x0580)).unwrap();
    let mut ue = restarted(&ue, 0);
    assert!(!ue.sib10(CELL_WIDE).delivered());
    ue.enter(cell("001-01", 7, 101));
    assert!(ue.sib10(CELL_WIDE).delivered());
}

fn private(nid: u64) -> Cell {
    let mut cell = cell("999-70", 1, 1);
    cell.nid = Some(nid);
    cell
}

rule!(private_networks_are_still_apart_after_a_restart: [standard, last_two] |ue| {
    for cell in [home(), private(1)] {
        ue.enter(cell);
        ue.sib10(A);
    }
    let mut ue = restarted(ue, 0);
    for (cell, is_new) in [(home(), false), (private(1), false), (private(2), true)] {
        ue.enter(cell);
        assert_eq!(ue.sib10(A).delivered(), is_new);
    }
});

#[test]
fn private_networks_follow_a_version_1_history_that_is_whole_without_them() {
    let mut ue = Ue::new();
    ue.sib10(A);
    let public = ue.rx.save(0, WALL).unwrap();
    ue.enter(private(1));
    ue.sib10(A);
    let both = ue.rx.save(0, WALL).unwrap();
    assert!(both.starts_with(&public) && both[public.len()..].starts_with(b"PWSN"));
    assert_eq!(restore(&mut ue, WALL, &both[..both.len() - 1]), Err(Error::SavedTruncated));
}

#[test]
fn detection_time_of_a_warning_that_was_shown_twice_counts_from_the_second_time() {
    let mut ue = Ue::new();
    ue.sib10(A);
    ue.at(HOUR).enter(Cell::default());
    assert!(ue.sib10(A).delivered());
    ue.sib1_naming(home());
    assert!(!restarted(&ue, 24 * HOUR - 1).sib10(A).delivered());
}
