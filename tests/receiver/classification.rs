//! TS 23.041 9.3.24 and 9.4.1.2: what the identifier, serial number and warning type say.

use crate::ue::*;

fn cmas(id: u16, serial: u16) -> Warning {
    let mut ue = Ue::with(|config| config.profile = Profile::Passthrough);
    ue.cmas(id, serial, 1, &gsm7_message("x"), &[]).warning()
}

fn primary(id: u16, warning_type: u16) -> Warning {
    Ue::new().input(|rx, now| rx.on_sib10(now, &Sib10::new(id, 0x3000, warning_type))).warning()
}

#[test]
fn identifiers_name_their_category() {
    let cmas_classes = "presidential extreme extreme severe severe severe severe severe severe \
                        child-abduction monthly-test exercise operator-defined";
    let runs = [
        (
            4351,
            "unknown earthquake tsunami earthquake-and-tsunami etws-test other-emergency unknown",
        ),
        (4370, cmas_classes),
        (4383, cmas_classes),
        (
            4396,
            "public-safety public-safety state-local-test state-local-test geofence-trigger epws",
        ),
        (4422, "epws unknown"),
        (6399, "unknown eu-info unknown"),
    ];
    for (first, names) in runs {
        for (name, id) in names.split_whitespace().zip(first..) {
            let warning = cmas(id, A);
            assert_eq!(warning.category.name(), name, "{id}");
            assert_eq!(warning.faults.contains(Faults::UNKNOWN_ID), name == "unknown");
        }
    }
}

#[test]
fn tests_and_translations_are_flagged() {
    let flagged = |flag: fn(Warning) -> bool| {
        (4340..4440).filter(|&id| flag(cmas(id, A))).collect::<Vec<_>>()
    };
    assert_eq!(flagged(|w| w.test), [4355, 4380, 4381, 4393, 4394, 4398, 4399, 4411, 4422]);
    assert_eq!(
        flagged(|w| w.additional_language),
        (4383..=4395).chain([4397, 4399]).collect::<Vec<_>>()
    );
    assert!(primary(4352, 3 << 9).test && !primary(4352, 2 << 9).test);
}

#[test]
fn serial_number_splits_into_scope_code_and_update() {
    let parts = |serial| {
        (Serial(serial).scope(), Serial(serial).message_code(), Serial(serial).update_number())
    };
    assert_eq!(parts(0x3FF0), (Scope::CellImmediate, 1023, 0));
    assert_eq!(parts(0x400F), (Scope::Plmn, 0, 15));
    assert_eq!(parts(0x8123), (Scope::TrackingArea, 0x12, 3));
    assert_eq!(parts(0xC000), (Scope::Cell, 0, 0));
}

#[test]
fn primary_takes_alert_and_popup_from_its_warning_type() {
    let flags =
        [0x0000, 0x0100, 0x0080].map(|bits| primary(4352, bits)).map(|w| (w.user_alert, w.popup));
    assert_eq!(flags, [(false, false), (true, false), (false, true)]);
}

#[test]
fn secondary_takes_them_from_its_serial_and_cmas_has_none() {
    let flags = [0x0000, 0x2000, 0x1000]
        .map(|serial| Ue::new().whole(Kind::EtwsSecondary, serial).warning());
    assert_eq!(
        flags.map(|w| (w.user_alert, w.popup)),
        [(false, false), (true, false), (false, true)]
    );
    assert!(!cmas(4370, 0x3000).user_alert && !cmas(4370, 0x3000).popup);
}

#[test]
fn warning_type_gives_the_category_of_an_unknown_identifier() {
    let categories = [0, 1, 2, 3, 4, 5].map(|value| primary(0xA001, value << 9).category.name());
    let names = [
        "earthquake",
        "tsunami",
        "earthquake-and-tsunami",
        "etws-test",
        "other-emergency",
        "unknown",
    ];
    assert_eq!(categories, names);
}

#[test]
fn primary_keeps_its_warning_type_and_security_information() {
    let security: Vec<u8> = (1..=50).collect();
    let mut sib10 = Sib10::new(4353, 0x3000, 0x0380);
    sib10.security = &security;
    let warning = Ue::new().input(|rx, now| rx.on_sib10(now, &sib10)).warning();
    assert_eq!((warning.category.name(), warning.warning_type), ("tsunami", Some(0x0380)));
    assert_eq!((warning.security, warning.text), (security, None));
}
