//! Whether Android's settings let a message's identifier be shown. Android calls it a channel.

use std::ops::RangeInclusive;

use pwsrx::{Category, Faults, Kind, Warning};

use super::country::{Country, Showing};
use super::finding::{ANDROID_SETTINGS, Code, Finding};

const IDENTIFIERS: &str = "TS 23.041 9.4.1.2.2";
/// Each operator gives these a meaning, and has its phones set up for them.
const OPERATORS_OWN: RangeInclusive<u16> = 0xA000..=0xAFFF;
const ETWS_TEST_TYPE: u16 = 3;

pub fn finding(w: &Warning, country: Option<Country>) -> Option<Finding> {
    if w.category == Category::Epws {
        let id = w.message_id;
        let words = format!("{id} is for devices without a user interface, and Android hides it");
        return Some(Code::HiddenByDefault.fault(words, IDENTIFIERS));
    }
    match country {
        Some(country) => in_country(w, country),
        None => in_no_country(w),
    }
}

fn in_country(w: &Warning, country: Country) -> Option<Finding> {
    let (id, place) = (w.message_id, country.words());
    let hidden = |words: String| Code::HiddenByDefault.fault(words, ANDROID_SETTINGS);
    let mut finding = match country.showing(id) {
        Showing::Unlisted => unlisted(w, &place),
        Showing::Off => hidden(format!("in {place}, Android does not show {id} by default")),
        Showing::InSecondLanguage => hidden(format!("in {place}, {}", second_language(id))),
        _ if is_test_primary(w) && !country.shows_tests => hidden(format!(
            "its warning type is that of a test, which Android hides by default in {place}"
        )),
        Showing::InOwnLanguage => {
            let language = w.language.as_ref()?;
            let words =
                format!("in {place}, Android hides {id} unless the phone's language is {language}");
            Code::HiddenByDefault.remark(words, ANDROID_SETTINGS)
        }
        Showing::Shown => return None,
    };
    if country.is_shown_by_some_operators(id) {
        finding.words += "; the settings of some operators there show it";
    }
    Some(finding)
}

fn unlisted(w: &Warning, place: &str) -> Finding {
    let id = w.message_id;
    let words = format!("in {place}, Android has no channel {id}");
    if w.category == Category::GeofenceTrigger {
        // Android acts on any trigger that reaches it.
        let words = format!("{words}, so it does not ask the modem for triggers");
        Code::HiddenByDefault.remark(words, ANDROID_SETTINGS)
    } else if OPERATORS_OWN.contains(&id) {
        Code::UnknownId.remark(format!("{words} unless an operator adds it"), ANDROID_SETTINGS)
    } else if w.faults.contains(Faults::UNKNOWN_ID) {
        Code::UnknownId.fault(words + &where_shown(id), ANDROID_SETTINGS)
    } else {
        Code::HiddenByDefault.fault(words, ANDROID_SETTINGS)
    }
}

/// On a test network, or where the input names none, the identifier's meaning in TS 23.041 decides.
fn in_no_country(w: &Warning) -> Option<Finding> {
    let id = w.message_id;
    let hidden = |words: &str| Code::HiddenByDefault.fault(words, ANDROID_SETTINGS);
    let only_if_listed =
        format!("Android shows {id} only where the country's or operator's settings list it");
    let mut finding = match w.category {
        Category::OperatorDefined => {
            hidden(&format!("Android hides {id} by default, as it does the test alerts"))
        }
        _ if w.test => hidden("it is a test, which Android hides by default: turn test alerts on"),
        Category::PublicSafety | Category::EuInfo => {
            Code::HiddenByDefault.remark(only_if_listed, ANDROID_SETTINGS)
        }
        _ if w.additional_language => {
            return Some(Code::HiddenByDefault.remark(additional_language(w), ANDROID_SETTINGS));
        }
        _ if !w.faults.contains(Faults::UNKNOWN_ID) => return None,
        _ if OPERATORS_OWN.contains(&id) => {
            Code::UnknownId.remark(only_if_listed, ANDROID_SETTINGS)
        }
        _ => Code::UnknownId
            .fault(format!("no warning has this identifier; {only_if_listed}"), IDENTIFIERS),
    };
    if !is_test_primary(w) {
        finding.words += &where_shown(id);
    }
    Some(finding)
}

fn additional_language(w: &Warning) -> String {
    let id = w.message_id;
    let mut words = format!("under MCC 001 and in the United States, {}", second_language(id));
    if let Some(language) = &w.language {
        words += &format!("; some countries hide it unless the phone's language is {language}");
    }
    words + "; --country judges by one country"
}

fn second_language(id: u16) -> String {
    format!(
        "Android hides {id} until its user turns on alerts in Spanish, and even then if it names \
         another language"
    )
}

fn is_test_primary(w: &Warning) -> bool {
    w.kind == Kind::EtwsPrimary && w.warning_type.is_some_and(|bits| bits >> 9 == ETWS_TEST_TYPE)
}

/// A clause that names the countries in which Android shows `id`. Empty if there are none.
fn where_shown(id: u16) -> String {
    let place = |country: Country| match country.showing(id) {
        Showing::Shown | Showing::InOwnLanguage => Some(country.words()),
        _ if country.is_shown_by_some_operators(id) => {
            Some(format!("{} by some operators", country.words()))
        }
        _ => None,
    };
    let places: Vec<String> = Country::with_settings().filter_map(place).collect();
    if places.is_empty() {
        return String::new();
    }
    format!("; it would be shown in {}; --country judges by one country", places.join(", "))
}
