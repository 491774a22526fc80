//! Whether the upper layers would show a message that reached them.
//!
//! What is said of Android is from the source of its CellBroadcastService.

use pwsrx::unstable::android_text;
use pwsrx::{Category, Faults, Kind, Rat, Scope, Sib, Warning};

use super::channel;
use super::country::Country;
use super::finding::{ANDROID_SETTINGS, Code, Finding, by_radio};
use crate::output::human;

const CONTENT: usize = 82;
const PAGE: usize = CONTENT + 1;
const MAX_PAGES: usize = 15;
const CB_DATA: &str = "TS 23.041 9.4.2.2.5";
const OFONO: &str = "oFono 1.31";
const ANDROID_PARSER: &str = "Android's CellBroadcastService";
/// How many characters are quoted before a difference between two texts, and in all.
const QUOTED_BEFORE: usize = 10;
const QUOTED: usize = 24;

pub fn findings(w: &Warning, rat: Option<Rat>, country: Option<Country>) -> Vec<Finding> {
    let mut findings = Vec::new();
    match (w.kind, w.category) {
        (Kind::EtwsPrimary, _) => findings.extend(reserved_type(w)),
        // Android tells the format by its length, and reads no length octet of a trigger.
        (_, Category::GeofenceTrigger) => {
            findings.extend(framing(w).filter(|_| w.data.len() < PAGE));
        }
        _ => match framing(w).or_else(|| no_text(w)) {
            Some(unreadable) => findings.push(unreadable),
            None => findings.extend(changed_text(w).into_iter().chain(padding(w))),
        },
    }
    findings.extend(area(w));
    findings.extend(wrong_sib(w, rat).or_else(|| primary_outside_etws(w)));
    findings.extend(channel::finding(w, country));
    findings.extend(scope(w));
    findings
}

/// Android makes up a primary's text from its type, and shows no message that has none.
fn reserved_type(w: &Warning) -> Option<Finding> {
    let value = w.warning_type? >> 9;
    let words = format!(
        "warning type {value} is reserved, so Android has no text for it and drops it: the type \
         is the top 7 bits, from 0 to 4"
    );
    (value > 4).then(|| Code::NoText.fault(words, "TS 23.041 9.3.24"))
}

fn framing(w: &Warning) -> Option<Finding> {
    let count = usize::from(w.data.first().copied().unwrap_or(0));
    if count > MAX_PAGES && w.data.len() == 1 + count * PAGE {
        let words = format!("it has {count} pages, and CB Data holds {MAX_PAGES} at most");
        return Some(Code::NotCbData.fault(words, CB_DATA));
    }
    let is_uncounted = w.text.is_some() && w.data.len() % PAGE == 0;
    let cause = if w.faults.contains(Faults::NOT_CB_DATA) && is_uncounted {
        "it lacks the octet that counts its pages".into()
    } else if w.faults.contains(Faults::NOT_CB_DATA) || count == 0 {
        "it lacks the page count, and pages of 82 octets that each end in a length".into()
    } else if w.data.len() < 1 + count * PAGE {
        format!(
            "a page count of {count} takes {} octets, and it has {}",
            1 + count * PAGE,
            w.data.len()
        )
    } else {
        let length =
            pages(w).map(|page| page[CONTENT]).find(|&length| usize::from(length) > CONTENT)?;
        format!("a page's length is {length}, which is over 82")
    };
    Some(Code::NotCbData.fault(format!("not CB Data, so Android cannot read it: {cause}"), CB_DATA))
}

fn no_text(w: &Warning) -> Option<Finding> {
    let words = match w.dcs {
        Some(dcs @ (0x60..=0x7F | 0x90..=0x9F | 0xE0..=0xEF)) => {
            format!("Android rejects coding scheme {dcs:#04x}")
        }
        _ if w.text.as_deref() == Some("") => {
            return Some(Code::NoText.fault("the text is empty", ANDROID_SETTINGS));
        }
        Some(0x11) if pages(w).any(|page| page[CONTENT] < 2) => {
            "Android rejects a page under scheme 0x11 that has no room for its language".into()
        }
        _ if w.faults.contains(Faults::BINARY) => {
            return Some(Code::NoText.remark("it is 8-bit data and no text", "TS 23.038 5"));
        }
        _ => return None,
    };
    Some(Code::NoText.fault(words, ANDROID_PARSER))
}

/// Android reads each page alone, and cuts a language off it whether or not there is one.
fn changed_text(w: &Warning) -> Option<Finding> {
    let dcs = w.dcs?;
    if matches!(dcs, 0x21..=0x23) {
        let words = format!(
            "before release 15, Android reads scheme {dcs:#04x} as GSM 7-bit and garbles the text: \
             use 0x11 or 0x48"
        );
        return Some(Code::TextChanged.remark(words, ANDROID_PARSER));
    }
    // Padding that shows changes no word.
    let unpadded = |text: &str| -> Vec<char> {
        text.chars().filter(|character| !matches!(character, '@' | '\0' | '\r')).collect()
    };
    let (sent, shown) = (unpadded(w.text.as_ref()?), unpadded(&android_text(dcs, &w.data)?));
    if sent == shown {
        return None;
    }
    let alike = sent.iter().zip(&shown).take_while(|(a, b)| a == b).count();
    let quote = |text: &[char]| -> String {
        text.iter().skip(alike.saturating_sub(QUOTED_BEFORE)).take(QUOTED).collect()
    };
    let remedy = match dcs {
        0x10 | 0x11 => "open every page with the language, and split no character across two",
        0x12..=0x1F => "it expects a language in this reserved scheme, so use 0x0f",
        _ => "each page must be readable alone",
    };
    let words = format!(
        "a phone may drop or change characters: Android shows {:?} for {:?}; {remedy}",
        quote(&shown),
        quote(&sent)
    );
    Some(Code::TextChanged.remark(words, ANDROID_PARSER))
}

/// oFono gets pages without their length octets, so it sees the padding.
fn padding(w: &Warning) -> Option<Finding> {
    let is_padded = |page: &[u8]| page[..CONTENT].ends_with(&[0, 0]);
    let (words, is_affected) = match w.dcs? {
        0x11 | 0x48..=0x4B | 0x58..=0x5B => (
            "zero padding before the last page, where oFono cuts the text off: pad with CR",
            pages(w).rev().skip(1).any(is_padded),
        ),
        0x00..=0x10 | 0x20 | 0x24 | 0x40..=0x43 | 0x50..=0x53 | 0xF0..=0xF3 => {
            ("zero padding, which oFono shows as a run of @: pad with CR", pages(w).any(is_padded))
        }
        _ => return None,
    };
    is_affected.then(|| Code::ZeroPadding.remark(words, OFONO))
}

fn pages(w: &Warning) -> impl DoubleEndedIterator<Item = &[u8]> {
    let (count, pages) = w.data.split_first().unwrap_or((&0, &[]));
    pages.chunks_exact(PAGE).take((*count).into())
}

fn area(w: &Warning) -> Option<Finding> {
    let words = "the area is malformed; if Android cannot read one, it shows the warning anywhere";
    w.faults.contains(Faults::BAD_AREA).then(|| Code::BadArea.remark(words, ANDROID_PARSER))
}

/// Android goes by the identifier alone, so a phone that supports both systems may yet show it.
fn wrong_sib(w: &Warning, rat: Option<Rat>) -> Option<Finding> {
    let (id, name) = (w.message_id, |sib| human::sib(sib, rat));
    let (system, home) = match (w.kind, id) {
        (Kind::Cmas, 4352..=4359) => {
            ("ETWS", format!("{} or {}", name(Sib::Sib10), name(Sib::Sib11)))
        }
        (Kind::EtwsPrimary | Kind::EtwsSecondary, 4370..=4400) => ("CMAS", name(Sib::Sib12)),
        _ => return None,
    };
    let words = format!(
        "{id} is an identifier of {system}, which belongs in {home}: a phone that supports only \
         {system} never reads {}",
        name(w.kind.sib())
    );
    Some(Code::WrongSib.fault(words, by_radio(rat, "TS 36.331 5.2.2.4", "TS 38.331 5.2.2.2.2")))
}

fn primary_outside_etws(w: &Warning) -> Option<Finding> {
    let id = w.message_id;
    let words = format!(
        "Android knows a primary notification only by an identifier from 4352 to 4359, and \
         misreads one with {id} as a page of text"
    );
    // ePWS has identifiers of its own for ETWS, and a finding of its own.
    let is_outside = !matches!(id, 4352..=4359) && w.category != Category::Epws;
    (w.kind == Kind::EtwsPrimary && is_outside).then(|| Code::WrongSib.fault(words, ANDROID_PARSER))
}

fn scope(w: &Warning) -> Option<Finding> {
    let words = "oFono takes a message with geographical scope 0 for the name of the cell";
    let is_cmas = (4370..=4399).contains(&w.message_id);
    (is_cmas && w.serial.scope() == Scope::CellImmediate)
        .then(|| Code::CellImmediate.remark(words, OFONO))
}
