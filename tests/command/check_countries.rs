//! `pwsrx check` by country. The expected values are read from `res/values-mccNNN/config.xml` of
//! Android's CellBroadcastReceiver.

use crate::check::*;
use crate::run::*;

fn in_mcc(mcc: &str, message: Value) -> String {
    let sib1 = with(sib1(1, &[10, 11, 12]), "plmn", format!("{mcc}-01"));
    scenario(&[paging("cmas"), paging("etws"), sib1, message])
}

/// Its coding scheme says that it is in English.
fn cmas(id: u16) -> Value {
    with(whole("Flood"), "message_id", id)
}

#[test]
fn identifier_is_judged_by_the_cells_mcc() {
    for (mcc, id, expected) in [
        ("730", 919, ""),
        ("466", 911, ""),
        ("716", 4382, ""),
        ("716", 4371, "hidden-by-default!"),
        ("262", 4371, "hidden-by-default!"),
        ("262", 4372, ""),
        ("262", 4396, ""),
        ("262", 919, "unknown-id!"),
        ("262", 4380, "hidden-by-default!"),
        // France shows exercises, and so does Réunion, whose settings are a link to France's.
        ("208", 4381, ""),
        ("647", 4381, ""),
        // Spain and Russia list it, and have its switch off.
        ("214", 4371, "hidden-by-default!"),
        ("250", 4371, "hidden-by-default!"),
        ("250", 4370, ""),
        // Brazil has no presidential alerts.
        ("724", 4370, "hidden-by-default!"),
        // Sweden has no settings of its own.
        ("240", 4371, ""),
        ("240", 4396, "hidden-by-default!"),
        ("311", 4396, ""),
        ("440", 0xA001, "unknown-id"),
        ("450", 0xA001, "hidden-by-default!"),
    ] {
        assert_eq!(findings(in_mcc(mcc, cmas(id))), expected, "{id} under MCC {mcc}");
    }
}

#[test]
fn additional_language_is_hidden_as_each_country_hides_it() {
    let unnamed = |id| with(cmas(id), "dcs", 0x0F);
    for (mcc, id, if_named, if_unnamed) in [
        // Behind a setting that is off, whatever the phone's language.
        ("310", 4383, "hidden-by-default!", "hidden-by-default!"),
        // By the phone's language.
        ("262", 4383, "hidden-by-default", ""),
        // Norway filters the first language, and not the additional one.
        ("242", 4370, "hidden-by-default", ""),
        ("242", 4383, "", ""),
        ("234", 4383, "", ""),
        ("240", 4383, "", ""),
        ("530", 4383, "hidden-by-default!", "hidden-by-default!"),
    ] {
        let found = [cmas(id), unnamed(id)].map(|message| findings(in_mcc(mcc, message)));
        assert_eq!(found, [if_named, if_unnamed], "{id} under MCC {mcc}");
    }
    let words = |mcc| check(&[], in_mcc(mcc, cmas(4383))).stdout;
    assert!(words("262").contains("unless the phone's language is en"));
    assert!(words("310").contains("turns on alerts in Spanish"));
    assert!(words("001").starts_with("SHOWN") && words("001").contains("alerts in Spanish"));
}

#[test]
fn primary_is_judged_by_its_identifier_and_its_type() {
    let primary: Value = serde_json::from_str(SIB10).unwrap();
    let test = with(primary.clone(), "warning_type", "0780");
    for (mcc, message, expected) in [
        ("440", &primary, ""),
        ("262", &primary, "hidden-by-default!"),
        ("440", &test, "hidden-by-default!"),
        ("740", &test, ""),
    ] {
        assert_eq!(findings(in_mcc(mcc, message.clone())), expected, "MCC {mcc}");
    }
}

#[test]
fn option_takes_the_place_of_the_mcc() {
    let status = |country, mcc, id| check(&["--country", country], in_mcc(mcc, cmas(id))).code;
    assert_eq!(["730", "CL", "cl"].map(|chile| status(chile, "262", 919)), [0; 3]);
    assert_eq!(["262", "DE"].map(|germany| status(germany, "001", 4371)), [3; 2]);
    assert_eq!(["234", "GB", "uk"].map(|britain| status(britain, "001", 4379)), [3; 3]);
    assert_eq!(["240", "SE"].map(|sweden| status(sweden, "262", 4396)), [3; 2]);
    assert_eq!(status("001", "262", 4371), 0);
    for wrong in ["ZZ", "26", "+26", "2620", "Germany", ""] {
        assert_eq!(check(&["--country", wrong], "").said("an MCC of three digits").code, 2);
    }
}

#[test]
fn without_a_country_it_says_where_a_message_would_be_shown() {
    for (id, status, place) in [
        (919, 3, "Chile (MCC 730)"),
        (911, 3, "Taiwan (MCC 466)"),
        (4382, 3, "Peru (MCC 716)"),
        (4396, 0, "Germany (MCC 262)"),
        (0xA001, 0, "Japan (MCC 440) by some operators"),
    ] {
        for input in [in_mcc("001", cmas(id)), scenario(&[cmas(id)])] {
            let ran = check(&[], input);
            assert_eq!(ran.code, status);
            let (_, places) = ran.stdout.split_once("would be shown in").unwrap();
            assert!(places.contains(place), "{ran:?}");
        }
    }
}

#[test]
fn country_counts_though_sib1_comes_after_the_message() {
    let sib1 = with(sib1(1, &[12]), "plmn", "730-01");
    assert_eq!(findings(scenario(&[paging("cmas"), cmas(919), sib1])), "");
}
