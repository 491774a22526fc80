//! TS 23.041 9.4.1.2.1: the update number has four bits, so a running alert uses each again.

use crate::ue::*;

/// Whether version `version` of one alert is shown. Each has its own text.
fn shows(ue: &mut Ue, kind: Kind, version: u16) -> bool {
    ue.now += SECOND;
    let serial = A | (version % 16);
    match kind {
        Kind::EtwsPrimary => ue.sib10(serial).delivered(),
        _ => ue.segment(kind, serial, 0, true, &version.to_be_bytes()).delivered(),
    }
}

fn after(kind: Kind, versions: impl IntoIterator<Item = u16>) -> Ue {
    let mut ue = Ue::new();
    for version in versions {
        assert!(shows(&mut ue, kind, version), "{kind:?} {version}");
    }
    ue
}

#[test]
fn forty_versions_are_each_shown_once() {
    for kind in KINDS {
        let ue = &mut Ue::new();
        for version in 0..40 {
            assert_eq!(
                [0; 2].map(|_| shows(ue, kind, version)),
                [true, false],
                "{kind:?} {version}"
            );
        }
    }
}

#[test]
fn known_serial_is_new_up_to_eight_ahead_and_a_primary_up_to_seven() {
    for (kind, most) in KINDS.into_iter().zip([7, 8, 8]) {
        for ahead in 1..=16 {
            let ue = &mut after(kind, 0..16);
            assert_eq!(shows(ue, kind, 15 + ahead), ahead <= most, "{kind:?} {ahead}");
        }
    }
}

#[test]
fn known_serial_with_its_known_text_is_a_duplicate_though_ahead() {
    for kind in SEGMENTED {
        let ue = &mut after(kind, 0..16);
        assert!(!shows(ue, kind, 0));
    }
}

#[test]
fn two_versions_that_alternate_between_cells_are_shown_once_each() {
    for (kind, other) in KINDS.into_iter().flat_map(|kind| (1..16).map(move |other| (kind, other)))
    {
        let ue = &mut after(kind, [0, other]);
        for version in [0, other, 0, other] {
            ue.enter(cell("001-01", 7, version.into()));
            assert!(!shows(ue, kind, version), "{kind:?} {other}");
        }
    }
}

#[test]
fn older_version_from_a_neighbour_does_not_move_the_newest_back() {
    for kind in KINDS {
        // Version 9 comes late. Version 16 is 2 ahead of 14, but 7 ahead of 9, and 14 is 5.
        let ue = &mut after(kind, [0, 7, 14, 9]);
        assert_eq!([14, 16].map(|version| shows(ue, kind, version)), [false, true], "{kind:?}");
    }
}

#[test]
fn another_message_code_or_identifier_has_its_own_newest() {
    let ue = &mut after(Kind::EtwsPrimary, [0]);
    ue.sib10(B | 12);
    ue.input(|rx, now| rx.on_sib10(now, &Sib10::new(ETWS_ID + 1, A | 12, 0x0580)));
    assert!(!shows(ue, Kind::EtwsPrimary, 0));
}

#[test]
fn newest_survives_a_restart() {
    for kind in KINDS {
        let before = after(kind, 0..20);
        let saved = before.rx.save(before.now, HOUR).unwrap();
        let ue = &mut Ue::new();
        ue.input(|rx, now| rx.restore(now, HOUR, &saved));
        assert_eq!([19, 18, 20].map(|version| shows(ue, kind, version)), [false, false, true]);
    }
}

#[test]
fn seventeenth_version_of_several_segments_is_shown_whole() {
    for kind in SEGMENTED {
        let ue = &mut Ue::new();
        for version in 0..18 {
            let text = [version as u8];
            let rotations = [0, 1, 0, 1, 0].into_iter().flat_map(|number| {
                ue.now += 160;
                ue.segment(kind, A | (version % 16), number, number == 1, &text).warnings()
            });
            let shown: Vec<_> = rotations.map(|warning| warning.data).collect();
            assert_eq!(shown, [[text, text].concat()], "{kind:?} {version}");
        }
    }
}

rule!(stored_pairs_know_no_update_numbers: [last_two, last_two_refresh] |ue| {
    let shown = [0, 12, 0].map(|version| shows(ue, Kind::EtwsPrimary, version));
    assert_eq!(shown, [true, true, false]);
});
