//! Whether the upper layers would show a message that reached them.
//!
//! What is said of Android is from its CellBroadcastService and CellBroadcastReceiver, with their
//! default configuration.

use pwsrx::{Category, Faults, Kind, Rat, Scope, Sib, Warning};

use super::finding::{Code, Finding, by_radio};
use crate::output::human;

const CONTENT: usize = 82;
const PAGE: usize = CONTENT + 1;
const MAX_PAGES: usize = 15;
const CB_DATA: &str = "TS 23.041 9.4.2.2.5";
const ANDROID_SETTINGS: &str = "Android's CellBroadcastReceiver";
const OFONO: &str = "oFono 1.31";
const ANDROID_PARSER: &str = "Android's CellBroadcastService";

pub fn findings(w: &Warning, rat: Option<Rat>) -> Vec<Finding> {
    let body = match (w.kind, w.category) {
        (Kind::EtwsPrimary, _) => reserved_type(w),
        // Android tells the format by its length, and reads no length octet of a trigger.
        (_, Category::GeofenceTrigger) => framing(w).filter(|_| w.data.len() < PAGE),
        _ => framing(w).or_else(|| no_text(w)).or_else(|| padding(w)),
    };
    [body, area(w), wrong_sib(w, rat), identifier(w), scope(w)].into_iter().flatten().collect()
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
    let cause = if w.faults.contains(Faults::NOT_CB_DATA) || count == 0 {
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
        _ if w.faults.contains(Faults::BINARY) => {
            return Some(Code::NoText.remark("it is 8-bit data and no text", "TS 23.038 5"));
        }
        _ => return None,
    };
    Some(Code::NoText.fault(words, ANDROID_PARSER))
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

fn identifier(w: &Warning) -> Option<Finding> {
    let id = w.message_id;
    let hidden = |words: String| Some(Code::HiddenByDefault.fault(words, ANDROID_SETTINGS));
    let only_if_listed =
        format!("Android shows {id} only where the country's or operator's settings list it");
    match w.category {
        Category::Epws => Some(Code::HiddenByDefault.fault(
            format!("{id} is for devices without a user interface, and Android hides it"),
            "TS 23.041 9.4.1.2.2",
        )),
        Category::OperatorDefined => {
            hidden(format!("Android hides {id} by default, as it does the test alerts"))
        }
        _ if w.test => {
            hidden("it is a test, which Android hides by default: turn test alerts on".into())
        }
        Category::PublicSafety | Category::EuInfo => {
            Some(Code::HiddenByDefault.remark(only_if_listed, ANDROID_SETTINGS))
        }
        _ if w.additional_language => w.language.as_ref().map(|language| {
            let words = format!(
                "under MCC 001, in the US and elsewhere, Android hides {id} unless the phone's \
                 language is {language}"
            );
            Code::HiddenByDefault.remark(words, ANDROID_SETTINGS)
        }),
        _ if !w.faults.contains(Faults::UNKNOWN_ID) => None,
        // An operator's own, which its phones are set up for.
        _ if (0xA000..=0xAFFF).contains(&id) => {
            Some(Code::UnknownId.remark(only_if_listed, ANDROID_SETTINGS))
        }
        _ => Some(Code::UnknownId.fault(
            format!("no warning has this identifier; {only_if_listed}"),
            "TS 23.041 9.4.1.2.2",
        )),
    }
}

fn scope(w: &Warning) -> Option<Finding> {
    let words = "oFono takes a message with geographical scope 0 for the name of the cell";
    let is_cmas = (4370..=4399).contains(&w.message_id);
    (is_cmas && w.serial.scope() == Scope::CellImmediate)
        .then(|| Code::CellImmediate.remark(words, OFONO))
}
