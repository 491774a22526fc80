//! TS 36.331 5.2.2.17 and 5.2.2.18 in each of their versions: what RRC remembers of ETWS.

use crate::ue::*;

const ETWS: [Kind; 2] = [Kind::EtwsPrimary, Kind::EtwsSecondary];
const SIB11: Kind = Kind::EtwsSecondary;

/// Runs `check` on a new receiver for SIB10, and on another for SIB11.
fn for_both_sibs(ue: &Ue, check: impl Fn(&mut Ue, Kind)) {
    for kind in ETWS {
        check(&mut Ue::with(|config| *config = ue.config), kind);
    }
}

rule!(sib10_forwards_warning_type_and_security_information: all |ue| {
    let security: Vec<u8> = (1..=50).collect();
    let mut sib10 = Sib10::new(4352, A, 0x0180);
    sib10.security = &security;
    let warning = ue.input(|rx, now| rx.on_sib10(now, &sib10)).warning();
    assert_eq!((warning.warning_type, warning.security), (Some(0x0180), security));
    assert_eq!((warning.message_id, warning.serial, warning.text), (4352, Serial(A), None));
    assert!(ue.sib10(B).warning().security.is_empty());
});

rule!(sib11_forwards_message_identifier_serial_and_coding_scheme: all |ue| {
    let mut first = Segment::new(4353, A, 0, false, b"he");
    first.dcs = Some(0x48);
    assert!(!ue.send(SIB11, first).delivered());
    let warning = ue.send(SIB11, Segment::new(4353, A, 1, true, b"llo")).warning();
    assert_eq!((warning.message_id, warning.serial, warning.dcs), (4353, Serial(A), Some(0x48)));
    assert_eq!(warning.data, b"hello");
});

rule!(every_reception_is_forwarded: [passthrough] |ue| {
    for kind in KINDS.repeat(3) {
        assert!(ue.whole(kind, A).delivered());
    }
});

rule!(repetition_is_discarded: [standard, last_one, last_two, last_two_refresh] |ue| {
    for kind in KINDS {
        assert!(ue.whole(kind, A).delivered());
        let again = ue.whole(kind, A);
        assert_eq!((again.delivered(), again.discards()), (false, vec![Duplicate]));
    }
});

rule!(other_identifier_or_serial_is_new: all |ue| {
    for (id, serial) in [(4352, A), (4353, A), (4353, A + 1)] {
        assert!(ue.input(|rx, now| rx.on_sib10(now, &Sib10::new(id, serial, 0))).delivered());
        assert!(ue.send(SIB11, Segment::new(id, serial, 0, true, b"x")).delivered());
    }
});

rule!(one_pair_is_stored: [last_one] |ue| {
    for kind in ETWS {
        assert_eq!([A, B, B, A].map(|s| ue.whole(kind, s).delivered()), [true, true, false, true]);
    }
});

rule!(new_pair_replaces_the_stored_one_at_its_first_segment: [last_one] |ue| {
    ue.whole(SIB11, A);
    ue.head(SIB11, B);
    assert!(ue.whole(SIB11, A).delivered());
});

rule!(pair_is_stored_whatever_the_plmn: [last_one] |ue| {
    for_both_sibs(ue, |ue, kind| {
        ue.whole(kind, A);
        for elsewhere in [cell("001-02", 8, 200), Cell::default()] {
            ue.enter(elsewhere);
            assert!(!ue.whole(kind, A).delivered());
        }
    });
});

rule!(two_pairs_are_stored_and_the_oldest_is_replaced: [last_two, last_two_refresh] |ue| {
    for kind in ETWS {
        let delivered = [A, B, A, B, C, B, A].map(|serial| ue.whole(kind, serial).delivered());
        assert_eq!(delivered, [true, true, false, false, true, false, true]);
    }
});

rule!(duplicate_does_not_make_its_pair_the_newest: [last_two] |ue| {
    for kind in ETWS {
        let delivered = [A, B, A, C, B, A].map(|serial| ue.whole(kind, serial).delivered());
        assert_eq!(delivered, [true, true, false, true, false, true]);
    }
});

rule!(duplicate_makes_its_pair_the_newest: [last_two_refresh] |ue| {
    for kind in ETWS {
        let delivered = [A, B, A, C, A, B].map(|serial| ue.whole(kind, serial).delivered());
        assert_eq!(delivered, [true, true, false, true, false, true]);
    }
});

rule!(incomplete_message_stores_no_pair: [standard, last_two, last_two_refresh] |ue| {
    ue.whole(SIB11, A);
    ue.whole(SIB11, B);
    ue.head(SIB11, C);
    assert!(!ue.whole(SIB11, A).delivered());
});

rule!(pairs_are_stored_for_each_plmn: [last_two, last_two_refresh] |ue| {
    for_both_sibs(ue, |ue, kind| {
        ue.whole(kind, A);
        for mnc in 2..40 {
            ue.enter(cell(&format!("001-{mnc:02}"), 7, 100));
            assert_eq!([A, B, C].map(|serial| ue.whole(kind, serial).delivered()), [true; 3]);
        }
        ue.enter(home());
        assert_eq!([A, B].map(|serial| ue.whole(kind, serial).delivered()), [false, true]);
    });
});

rule!(forgetting_a_plmn_is_flagged: [last_two, last_two_refresh] |ue| {
    let flagged: Vec<u16> = (0..66).filter(|mnc| {
        ue.enter(cell(&format!("002-{mnc:02}"), 7, 100));
        ue.sib10(A).warning().faults.contains(Faults::HISTORY_FULL)
    }).collect();
    assert_eq!(flagged, [64, 65]);
});

rule!(cell_change_keeps_the_history: [standard, last_one, last_two, last_two_refresh] |ue| {
    for kind in KINDS {
        ue.whole(kind, A);
    }
    ue.enter(cell("001-01", 8, 200));
    assert_eq!(KINDS.map(|kind| ue.whole(kind, A).delivered()), [false; 3]);
});

rule!(pair_is_forgotten_three_hours_after_delivery: [last_two] |ue| {
    for_both_sibs(ue, |ue, kind| {
        ue.at(5).whole(kind, A);
        assert!(!ue.at(5 + 3 * HOUR - 1).whole(kind, A).delivered());
        assert!(ue.at(5 + 3 * HOUR).whole(kind, A).delivered());
    });
});

rule!(pair_is_forgotten_three_hours_after_it_was_last_received: [last_one, last_two_refresh] |ue| {
    for_both_sibs(ue, |ue, kind| {
        ue.whole(kind, A);
        assert!(!ue.at(3 * HOUR - 1).whole(kind, A).delivered());
        assert!(!ue.at(6 * HOUR - 2).whole(kind, A).delivered());
        assert!(ue.at(9 * HOUR - 2).whole(kind, A).delivered());
    });
});

rule!(any_segment_of_a_duplicate_refreshes_its_pair: [last_one, last_two_refresh] |ue| {
    ue.head(SIB11, A);
    ue.tail(SIB11, A);
    ue.at(2 * HOUR).head(SIB11, A);
    assert_eq!(ue.at(4 * HOUR).tail(SIB11, A).discards(), [Duplicate]);
});

rule!(each_pair_has_its_own_timer: [last_two, last_two_refresh] |ue| {
    for_both_sibs(ue, |ue, kind| {
        ue.whole(kind, A);
        ue.at(HOUR).whole(kind, B);
        assert_eq!([B, A].map(|s| ue.at(3 * HOUR).whole(kind, s).delivered()), [false, true]);
    });
});

rule!(duplicate_sib11_leaves_another_partial_alone: [last_two, last_two_refresh] |ue| {
    ue.whole(SIB11, A);
    ue.head(SIB11, B);
    assert_eq!(ue.whole(SIB11, A).discards(), [Duplicate]);
    assert_eq!(ue.tail(SIB11, B).warning().data, b"headtail");
});

rule!(pair_from_before_sib1_belongs_to_the_plmn_that_it_names: [last_two, last_two_refresh] |ue| {
    for_both_sibs(ue, |ue, kind| {
        ue.enter(Cell::default());
        assert!(ue.whole(kind, A).warning().faults.contains(Faults::UNKNOWN_CELL));
        assert!(!ue.whole(kind, A).delivered());
        ue.sib1_naming(home());
        assert!(!ue.whole(kind, A).delivered());
    });
});

rule!(pair_from_a_cell_never_named_hides_nothing_elsewhere: [last_two, last_two_refresh] |ue| {
    for_both_sibs(ue, |ue, kind| {
        ue.enter(Cell::default());
        ue.whole(kind, A);
        ue.enter(Cell::default());
        ue.sib1_naming(home());
        assert!(ue.whole(kind, A).delivered());
    });
});
