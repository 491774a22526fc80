//! Device-based geofencing, and the trigger message.

use crate::ue::*;

const HERE: (f64, f64) = (38.9, -77.0);
const THERE: (f64, f64) = (40.7, -74.0);
const ELSEWHERE: (f64, f64) = (34.0, -118.2);

fn fencing() -> Ue {
    Ue::with(|config| config.geofence = true)
}

fn with_area(ue: &mut Ue, serial: u16, area: &[u8]) -> Out {
    ue.cmas(CMAS_ID, serial, 1, &gsm7_message("Flood"), area)
}

fn around(ue: &mut Ue, serial: u16, centre: (f64, f64)) -> Out {
    with_area(ue, serial, &circle(centre, 10.0))
}

fn send_trigger(ue: &mut Ue, trigger_type: u64, serials: &[u16]) -> Out {
    let pairs: Vec<_> = serials.iter().map(|&serial| (CMAS_ID, serial)).collect();
    ue.cmas(4400, A, 1, &trigger(trigger_type, &pairs), &[])
}

fn serials(out: &Out) -> Vec<u16> {
    out.warnings().iter().map(|warning| warning.serial.0).collect()
}

fn request(wait_ms: u32) -> Event {
    Event::PositionRequest { wait_ms }
}

#[test]
fn with_geofencing_off_the_warning_comes_at_once_with_its_shapes() {
    let mut ue = Ue::new();
    ue.position(ELSEWHERE, 0.0);
    // Fixed vectors: a wait of 30 s, a circle and a closed ring.
    let area =
        unhex("100c1e 3028c000030000000040 206080000200000c00002000008000030000080000200000");
    let warning = with_area(&mut ue, A, &area).warning();
    let point = |(lat, lon)| Point { lat, lon };
    let ring = [(0.0, 0.0), (45.0, 0.0), (0.0, 90.0), (0.0, 0.0)].map(point).to_vec();
    assert_eq!(
        warning.shapes,
        [Shape::Circle { centre: point((45.0, 90.0)), radius_m: 1000.0 }, Shape::Polygon(ring)]
    );
    assert_eq!((warning.area, warning.max_wait_s, warning.faults), (area, Some(30), Faults::NONE));
}

#[test]
fn warning_asks_once_for_a_position_and_is_delivered_inside() {
    let mut ue = fencing();
    assert_eq!(around(&mut ue, A, HERE).events, [request(30_000)]);
    assert_eq!(around(ue.at(SECOND), A, HERE).events, []);
    let warning = ue.position(HERE, 5.0).warning();
    assert_eq!((warning.text.as_deref(), warning.faults), (Some("Flood"), Faults::NONE));
    assert_eq!(
        (around(&mut ue, A, HERE).discards(), ue.rx.next_deadline()),
        (vec![Duplicate], None)
    );
}

#[test]
fn position_is_fresh_for_60_seconds() {
    let mut ue = fencing();
    ue.position(HERE, 5.0);
    assert!(around(ue.at(60 * SECOND - 1), A, HERE).delivered());
    assert_eq!(around(ue.at(60 * SECOND), B, HERE).events, [request(30_000)]);
}

#[test]
fn no_position_within_the_wait_delivers() {
    for (field, wait) in [(vec![], 30), (max_wait(255), 30), (max_wait(5), 5), (max_wait(254), 254)]
    {
        let area = [field, circle(HERE, 10.0)].concat();
        let mut ue = fencing();
        assert_eq!(with_area(&mut ue, A, &area).events, [request(wait * 1000)]);
        let deadline = u64::from(wait) * SECOND;
        assert!(!with_area(ue.at(deadline - 1), A, &area).delivered());
        assert_eq!(ue.rx.next_deadline(), Some(deadline));
        assert_eq!(ue.at(deadline).tick().warning().faults, Faults::NO_POSITION);
        assert!(!with_area(&mut ue, A, &area).delivered());
    }
}

#[test]
fn wait_of_zero_goes_by_the_position_held() {
    let area = [max_wait(0), circle(HERE, 10.0)].concat();
    let mut ue = fencing();
    assert!(matches!(with_area(&mut ue, A, &area).events[..], [Event::Warning(_)]));
    ue.position(THERE, 0.0);
    assert_eq!(with_area(&mut ue, B, &area).discards(), [OutsideArea]);
}

#[test]
fn too_close_to_tell_delivers() {
    // 0.1 degrees of latitude is 11.1 km, so 1.1 km outside the circle.
    for (accuracy_m, delivered) in [(1000.0, false), (1200.0, true), (f64::INFINITY, true)] {
        let mut ue = fencing();
        around(&mut ue, A, HERE);
        assert_eq!(ue.position((HERE.0 + 0.1, HERE.1), accuracy_m).delivered(), delivered);
    }
}

#[test]
fn rounding_in_the_encoding_excludes_nobody_in_the_senders_area() {
    let mut ue = fencing();
    ue.position((10.00004, 20.00008), 0.0);
    assert!(
        with_area(&mut ue, A, &polygon(&[(9.0, 19.0), (10.00004, 19.0), (10.00004, 20.00008)]))
            .delivered()
    );
}

#[test]
fn unreadable_coordinates_deliver_at_once() {
    let good = circle(HERE, 10.0);
    let two_corners = polygon(&[HERE, THERE]);
    for bad in
        [&good[..9], &[0x30][..], &[0x30, 0x00], &[0x70, 0x0C, 0], &[0x10, 0x08], &two_corners]
    {
        let mut ue = fencing();
        ue.position(ELSEWHERE, 0.0);
        let warning = with_area(&mut ue, A, &[&good, bad].concat()).warning();
        assert_eq!((warning.faults, warning.shapes), (Faults::BAD_AREA, vec![]));
    }
}

#[test]
fn warning_without_shapes_is_not_fenced_and_ends_any_hold() {
    for area in [vec![], max_wait(9)] {
        let mut ue = fencing();
        around(&mut ue, A, HERE);
        assert_eq!(with_area(&mut ue, A, &area).warning().faults, Faults::NONE);
        assert_eq!(ue.at(HOUR).tick().events, []);
    }
}

#[test]
fn outside_is_held_out_of_the_history_and_checked_when_broadcast_again() {
    let mut ue = fencing();
    around(&mut ue, A, HERE);
    assert_eq!(ue.position(THERE, 5.0).discards(), [OutsideArea]);
    let requests = (1..=600).filter(|&second| {
        let out = around(ue.at(second * SECOND), A, HERE);
        assert!(!out.delivered());
        let asked = out.events.contains(&request(30_000));
        assert!(!asked || !ue.position(THERE, 5.0).delivered());
        asked
    });
    assert_eq!(requests.count(), 10);
    assert!(!ue.position(HERE, 5.0).delivered());
    assert!(around(&mut ue, A, HERE).delivered());
    assert!(!around(&mut ue, A, HERE).delivered());
}

#[test]
fn held_warning_takes_the_area_of_its_latest_broadcast() {
    let mut ue = fencing();
    ue.position(THERE, 0.0);
    around(&mut ue, A, HERE);
    assert!(around(&mut ue, A, THERE).delivered());
}

#[test]
fn wait_survives_a_cell_change_and_naming() {
    let mut ue = fencing();
    ue.enter(Cell::default());
    around(&mut ue, A, HERE);
    ue.sib1_naming(home());
    ue.enter(cell("001-01", 7, 101));
    assert_eq!(ue.position(HERE, 0.0).warning().cell, home());
    assert!(!around(&mut ue, A, HERE).delivered());
}

/// A is held for HERE, B for THERE and C for HERE; the position is stale.
fn holding_three() -> Ue {
    let mut ue = fencing();
    ue.position(ELSEWHERE, 0.0);
    around(&mut ue, A, HERE);
    with_area(&mut ue, B, &[max_wait(90), circle(THERE, 10.0)].concat());
    around(&mut ue, C, HERE);
    ue.at(HOUR);
    ue
}

#[test]
fn type_1_trigger_checks_each_named_warning_against_its_own_area() {
    let mut ue = holding_three();
    assert!(send_trigger(&mut ue, 1, &[A, B]).events.contains(&request(90_000)));
    assert_eq!(serials(&ue.position(HERE, 0.0)), [A]);
    // The same trigger again is no duplicate, and what was shown is not shown again.
    ue.at(2 * HOUR).position(THERE, 0.0);
    assert_eq!(serials(&send_trigger(&mut ue, 1, &[A, B])), [B]);
}

#[test]
fn type_2_trigger_checks_the_named_warnings_against_all_their_areas() {
    let mut ue = holding_three();
    send_trigger(&mut ue, 2, &[A, B]);
    assert!(!ue.position(ELSEWHERE, 0.0).delivered());
    assert_eq!(serials(&ue.position(HERE, 0.0)), [A, B]);
}

#[test]
fn trigger_without_a_position_delivers_after_the_longest_wait() {
    let mut ue = holding_three();
    send_trigger(&mut ue, 1, &[A, B]);
    assert_eq!(send_trigger(ue.at(HOUR + 90 * SECOND - 1), 1, &[A, B]).events.len(), 1);
    assert_eq!(serials(&ue.at(HOUR + 90 * SECOND).tick()), [A, B]);
}

rule!(trigger_is_never_shown: [standard, last_one, last_two, last_two_refresh] |ue| {
    for data in [trigger(1, &[(CMAS_ID, A)]), gsm7_message("text"), vec![1], vec![1, 0x1F, 0xE0, 9]] {
        let out = ue.cmas(4400, A, 1, &data, &[]);
        assert_eq!((out.delivered(), out.discards()), (false, vec![Trigger]));
    }
});

rule!(trigger_goes_up_raw: [passthrough] |ue| {
    let warning = send_trigger(ue, 1, &[A]).warning();
    assert_eq!((warning.category, warning.text), (Category::GeofenceTrigger, None));
    assert_eq!(warning.data[..7], unhex("01 10c0 1113 4010"));
});

#[test]
fn held_warning_lasts_24_hours_from_its_latest_broadcast() {
    for (age, delivered) in [(24 * HOUR - 1, true), (24 * HOUR, false)] {
        let mut ue = fencing();
        ue.position(THERE, 0.0);
        around(&mut ue, A, HERE);
        around(ue.at(SECOND), A, HERE);
        let discards = ue.at(SECOND + age).position(HERE, 0.0).discards();
        assert_eq!(
            (send_trigger(&mut ue, 1, &[A]).delivered(), discards.is_empty()),
            (delivered, delivered)
        );
    }
}

#[test]
fn hold_that_ran_out_during_a_wait_leaves_no_deadline_in_the_past() {
    let mut ue = fencing();
    ue.position(THERE, 0.0);
    around(&mut ue, A, HERE);
    send_trigger(ue.at(24 * HOUR - SECOND), 1, &[A]);
    let discards = ue.at(24 * HOUR + SECOND).position(THERE, 0.0).discards();
    assert_eq!((discards, ue.rx.next_deadline()), (vec![OutsideArea, HoldEnded], None));
}

#[test]
fn thirty_two_are_held_and_then_the_oldest_gives_way() {
    let mut ue = fencing();
    ue.position(THERE, 0.0);
    for n in 0..32 {
        assert_eq!(around(ue.at(n.into()), A + n, HERE).discards(), [OutsideArea]);
    }
    assert_eq!(around(&mut ue, A + 32, HERE).discards(), [OutsideArea, HoldEnded]);
    ue.position(HERE, 0.0);
    assert_eq!(serials(&send_trigger(&mut ue, 1, &[A, A + 1, A + 32])), [A + 1, A + 32]);
}

#[test]
fn waiting_warning_that_must_give_way_is_delivered() {
    let mut ue = fencing();
    assert!((0..32).all(|n| !around(ue.at(n.into()), A + n, HERE).delivered()));
    assert_eq!(serials(&around(&mut ue, A + 32, HERE)), [A]);
    assert_eq!(serials(&ue.position(HERE, 0.0)), Vec::from_iter(A + 1..=A + 32));
}

#[test]
fn under_passthrough_no_text_takes_the_place_of_one_that_waits() {
    let mut ue =
        Ue::with(|config| (config.profile, config.geofence) = (Profile::Passthrough, true));
    for text in ["Flood", "Fire"] {
        ue.cmas(CMAS_ID, A, 1, &gsm7_message(text), &circle(HERE, 10.0));
    }
    assert_eq!(serials(&ue.position(HERE, 5.0)), [A, A]);
}

/// 300 m north of a circle of 10 km around `HERE`.
const NEARBY: (f64, f64) = (HERE.0 + 10.3 / 111.0, HERE.1);

fn requests(out: &Out) -> usize {
    out.events.iter().filter(|event| matches!(event, Event::PositionRequest { .. })).count()
}

#[test]
fn old_position_asks_for_a_new_one_only_if_the_area_is_within_reach() {
    // At 150 m/s, 300 m take 2 s, and 100 km take 11 minutes.
    let far = (HERE.0 + 110.0 / 111.0, HERE.1);
    for (place, age, asks) in [(NEARBY, 56, 1), (NEARBY, 3, 1), (NEARBY, 1, 0), (far, 59, 0)] {
        let mut ue = fencing();
        ue.position(place, 10.0);
        let out = around(ue.at(age * SECOND), A, HERE);
        assert_eq!((out.discards(), requests(&out)), (vec![OutsideArea], asks), "{age} s");
        assert_eq!(ue.position(HERE, 10.0).delivered(), asks == 1);
    }
}

#[test]
fn repetitions_ask_for_a_newer_position_once_in_fifteen_seconds() {
    let mut ue = fencing();
    ue.position(NEARBY, 10.0);
    let asked = (5..60).filter(|second| {
        let asks = requests(&around(ue.at(second * SECOND), A, HERE)) == 1;
        asks && !ue.position(NEARBY, 10.0).delivered()
    });
    assert_eq!(asked.collect::<Vec<_>>(), [5, 20, 35, 50]);
}

#[test]
fn unanswered_request_holds_while_the_old_position_is_fresh_and_for_the_wait() {
    for (asked_at, ends_at) in [(5 * SECOND, 60 * SECOND), (56 * SECOND, 86 * SECOND)] {
        let mut ue = fencing();
        ue.position(NEARBY, 10.0);
        let out = around(ue.at(asked_at), A, HERE);
        assert!(out.events.contains(&request((ends_at - asked_at) as u32)));
        assert_eq!(around(ue.at(ends_at - 1), A, HERE).events, []);
        assert_eq!(ue.at(ends_at).tick().warning().faults, Faults::NO_POSITION);
    }
}

#[test]
fn waiting_warning_whose_area_moves_onto_the_old_position_is_delivered() {
    let mut ue = fencing();
    ue.position(NEARBY, 10.0);
    around(ue.at(5 * SECOND), A, HERE);
    assert!(around(&mut ue, A, NEARBY).delivered());
}
