//! Sequences modelled on TS 36.523-1. They are not the conformance tests themselves.

use crate::ue::*;

const SERIAL: u16 = 0x3000;
const TEXT: &str = "This is a test of the public warning system, long enough to need a second page, and so more than one segment.";

/// Pages, then broadcasts SIB1 and whatever the UE asks for, three segments to a message. Returns
/// the warnings.
fn broadcast(ue: &mut Ue, paging: &str, scheduled: &[u8], serial: u16) -> Vec<Warning> {
    let mut events = ue.pcch(&unhex(paging)).events;
    events.extend(ue.sib1(scheduled).events);
    let data = gsm7_message(TEXT);
    for (number, part) in data.chunks(60).enumerate().cycle().take(9) {
        for kind in KINDS.into_iter().filter(|kind| scheduled.contains(&kind.sib().number())) {
            let latest = events.iter().rev().find_map(|event| match event {
                Event::Acquire { sib, on } if *sib == kind.sib() => Some(*on),
                _ => None,
            });
            // SIB12 stays on from one broadcast to the next, without a new event.
            if !latest.unwrap_or(kind == Kind::Cmas) {
                continue;
            }
            ue.now += 100;
            let id = if kind == Kind::Cmas { 0x1112 } else { 0x1102 };
            let mut segment = Segment::new(id, serial, number as u8, number == 2, part);
            segment.dcs = (number == 0).then_some(1);
            events.extend(
                if kind == Kind::EtwsPrimary { ue.sib10(serial) } else { ue.send(kind, segment) }
                    .events,
            );
        }
    }
    Out { result: Ok(()), events }.warnings()
}

fn assert_etws_is_shown(warnings: &[Warning]) {
    let kinds: Vec<_> = warnings.iter().map(|warning| warning.kind).collect();
    assert_eq!(kinds, [Kind::EtwsPrimary, Kind::EtwsSecondary]);
    assert!(warnings.iter().all(|w| w.user_alert && w.popup));
    assert_eq!(warnings[1].text.as_deref(), Some(TEXT));
}

rule!(tc_14_1_etws_in_idle_with_duplicate_detection: [standard, last_one, last_two, last_two_refresh] |ue| {
    ue.sib1(&[]);
    assert_etws_is_shown(&broadcast(ue, "10", &[10, 11], SERIAL));
    ue.now += 10 * SECOND;
    assert_eq!(broadcast(ue, "10", &[10, 11], SERIAL), []);
});

rule!(tc_14_2_etws_in_connected_after_a_handover: all |ue| {
    ue.sib1(&[]);
    ue.head(Kind::EtwsSecondary, SERIAL);
    ue.enter(cell("001-01", 7, 101));
    assert_etws_is_shown(&broadcast(ue, "10", &[10, 11], SERIAL));
    ue.now += 10 * SECOND;
    assert_etws_is_shown(&broadcast(ue, "10", &[10, 11], SERIAL + 1));
});

rule!(tc_18_1_cmas_with_duplicate_detection: [standard, last_one, last_two, last_two_refresh] |ue| {
    ue.sib1(&[]);
    let shown = broadcast(ue, "0b00", &[12], SERIAL);
    assert_eq!(shown.len(), 1);
    assert_eq!((shown[0].category, shown[0].text.as_deref()), (Category::Presidential, Some(TEXT)));
    ue.now += 10 * SECOND;
    assert_eq!(broadcast(ue, "0b00", &[12], SERIAL), []);
});

rule!(tc_18_1_cmas_at_power_on_without_paging: [standard, last_one, last_two, last_two_refresh] |ue| {
    assert_eq!(broadcast(ue, "00", &[12], SERIAL).len(), 1);
});

rule!(tc_18_1_cmas_without_upper_layers_repeats: [passthrough] |ue| {
    assert_eq!(broadcast(ue, "0b00", &[12], SERIAL).len(), 3);
});
