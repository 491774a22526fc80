//! TS 36.331 5.2.1.4, 5.2.1.5 and 5.2.2.4: what to listen for.

use crate::ue::*;

const ALL: &[u8] = &[10, 11, 12];
const SIB11: Kind = Kind::EtwsSecondary;

/// SIB10 and SIB11 have come and stopped; SIB12 is still on.
fn receive_all(ue: &mut Ue) {
    ue.sib1(ALL);
    for kind in KINDS {
        ue.whole(kind, A);
    }
}

rule!(sib1_after_entering_a_cell_starts_what_it_lists_without_paging: all |ue| {
    assert_eq!(ue.sib1(&[10, 12]).acquired(), "-1 +10 +12");
    assert_eq!(ue.sib1(&[10, 12]).acquired(), "");
});

rule!(cell_change_stops_warning_sibs_and_asks_for_sib1: all |ue| {
    ue.sib1(ALL);
    assert_eq!(ue.enter(home()).acquired(), "-10 -11 -12 +1");
    assert_eq!(ue.enter(home()).acquired(), "");
    assert_eq!(ue.sib1(ALL).acquired(), "-1 +10 +11 +12");
});

rule!(paging_asks_for_sib1_and_leaves_the_rest_running: all |ue| {
    ue.sib1(ALL);
    ue.head(SIB11, A);
    assert_eq!(ue.page(false, false).events, []);
    assert_eq!(ue.page(true, true).acquired(), "+1");
    assert!(ue.tail(SIB11, A).delivered());
});

rule!(etws_paging_refreshes_system_information_at_once: all |ue| {
    for _ in 0..2 {
        assert!(ue.page(true, false).events.contains(&Event::RefreshSi));
        assert!(!ue.page(false, true).events.contains(&Event::RefreshSi));
    }
});

rule!(sib1_restarts_a_sib_only_after_its_own_paging_flag: all |ue| {
    receive_all(ue);
    assert_eq!(ue.sib1(ALL).acquired(), "");
    ue.page(false, true);
    assert_eq!(ue.sib1(ALL).acquired(), "-1");
    ue.page(true, false);
    assert_eq!(ue.sib1(ALL).acquired(), "-1 +10 +11");
    ue.sib10(A);
    assert_eq!(ue.sib1(ALL).acquired(), "");
});

rule!(newly_listed_sib_starts_and_unlisted_sib_stops: all |ue| {
    ue.sib1(&[10]);
    assert_eq!(ue.sib1(&[11, 12]).acquired(), "-10 +11 +12");
    assert_eq!(ue.sib1(&[]).acquired(), "-11 -12");
    ue.page(true, true);
    assert_eq!(ue.sib1(&[]).acquired(), "-1");
});

rule!(sib10_stops_once_received: [passthrough, last_one, last_two, last_two_refresh] |ue| {
    for _new_then_duplicate in 0..2 {
        ue.page(true, false);
        ue.sib1(ALL);
        assert_eq!(ue.sib10(A).acquired(), "-10");
    }
});

rule!(sib11_continues_until_its_message_is_complete: all |ue| {
    ue.sib1(ALL);
    assert_eq!(ue.head(SIB11, A).acquired(), "");
    assert_eq!(ue.tail(SIB11, A).acquired(), "-11");
    assert_eq!(ue.head(SIB11, B).acquired(), "+11");
});

rule!(sib11_stops_at_the_first_segment_of_a_duplicate: [last_one, last_two, last_two_refresh] |ue| {
    receive_all(ue);
    ue.page(true, false);
    ue.sib1(ALL);
    assert_eq!(ue.head(SIB11, A).acquired(), "-11");
});

rule!(sib11_is_assembled_again_when_rrc_has_no_history: [standard, passthrough] |ue| {
    receive_all(ue);
    assert_eq!(ue.head(SIB11, A).acquired(), "+11");
    assert_eq!(ue.tail(SIB11, A).acquired(), "-11");
});

rule!(sib12_goes_on_while_it_is_listed: all |ue| {
    ue.sib1(ALL);
    for serial in [A, A, B] {
        assert_eq!(ue.whole(Kind::Cmas, serial).acquired(), "");
    }
    assert_eq!(ue.sib1(&[10, 11]).acquired(), "-12");
});

rule!(sib_that_nobody_asked_for_is_processed: all |ue| {
    ue.sib1(&[]);
    assert_eq!(KINDS.map(|kind| ue.whole(kind, A).delivered()), [true; 3]);
});

#[test]
fn ue_of_one_capability_ignores_the_other_system() {
    for (capability, etws, started) in
        [(Capability::EtwsOnly, true, "-1 +10 +11"), (Capability::CmasOnly, false, "-1 +12")]
    {
        let mut ue = Ue::with(|config| config.capability = capability);
        assert_eq!(ue.sib1(ALL).acquired(), started);
        assert_eq!(ue.page(!etws, etws).events, []);
        assert_eq!(ue.page(etws, !etws).acquired(), "+1");
        assert_eq!(KINDS.map(|kind| ue.whole(kind, A).delivered()), [etws, etws, !etws]);
        assert_eq!(ue.whole(if etws { Kind::Cmas } else { SIB11 }, B).discards(), [NotCapable]);
    }
}

#[test]
fn nr_short_message_has_one_bit_for_both_systems() {
    for bits in 0..=255 {
        let mut ue = Ue::new();
        receive_all(&mut ue);
        ue.input(|rx, now| rx.on_nr_short_message(now, bits));
        let expected = if bits & 0x40 != 0 { "-1 +10 +11" } else { "" };
        assert_eq!(ue.sib1(ALL).acquired(), expected);
    }
}

#[test]
fn duplicate_does_not_end_the_listening_for_5120_ms_after_paging() {
    let mut ue = Ue::new();
    receive_all(&mut ue);
    ue.at(HOUR).page(true, false);
    ue.sib1(ALL);
    // SIB1 gave no period, so a rotation is taken to last 5,120 ms.
    for (after_ms, sib10, sib11) in [(160, "", ""), (5119, "", ""), (10_239, "-10", "-11")] {
        assert_eq!(ue.at(HOUR + after_ms).sib10(A).acquired(), sib10);
        assert_eq!(ue.whole(SIB11, A).acquired(), sib11);
    }
}

#[test]
fn sib11_that_lacks_a_segment_is_never_given_up_without_a_recheck() {
    let mut ue = Ue::new();
    ue.page(true, false);
    ue.sib1(&[11]);
    for second in 0..100 {
        assert!(!ue.at(second * 6 * SECOND).head(SIB11, A).acquired().contains("-11"));
    }
}
