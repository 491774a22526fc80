//! Whether RRC would bring a message to the upper layers.

use pwsrx::{Category, Kind, Rat};

use super::finding::{Code, Finding, by_radio};
use super::message::{Message, Whole};
use crate::output::human;

/// How much the absence of paging from an input can mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Paging {
    /// Pasted hex is BCCH alone.
    Absent,
    /// NR's Short Message is in the DCI, which no capture or dump shows.
    LteOnly,
    Present,
}

pub fn findings(message: &Message, whole: Option<&Whole>, evidence: Paging) -> Vec<Finding> {
    let mut announcing: Vec<_> =
        [listing(message), paging(message, evidence)].into_iter().flatten().collect();
    // A phone's own capture shows that it listened, whatever else the capture lacks.
    if message.origin.is_phone() {
        announcing.iter_mut().for_each(|finding| finding.silences = false);
    }
    let others =
        [incomplete(message), cut(message), coding_scheme(message), undelivered(message, whole)];
    announcing.into_iter().chain(others.into_iter().flatten()).collect()
}

fn listing(message: &Message) -> Option<Finding> {
    let clause = by_radio(message.rat, "TS 36.331 5.2.2.4", "TS 38.331 5.2.2.2.2");
    let sib = human::sib(message.sib(), message.rat);
    match (message.has_sib1, message.is_listed) {
        (_, true) => None,
        (true, false) => Some(Code::NotListed.fault(
            format!("{sib} is not listed in SIB1, and a phone listens only for what is"),
            clause,
        )),
        (false, false) => {
            Some(Code::NoSib1.remark(
                format!("no SIB1 seen, so it is not known whether that lists {sib}"),
                clause,
            ))
        }
    }
}

fn paging(message: &Message, evidence: Paging) -> Option<Finding> {
    let (flag, clause) = match (message.rat, message.key.0) {
        _ if message.is_paged || evidence == Paging::Absent => return None,
        (Some(Rat::Nr), _) => ("etwsAndCmasIndication", "TS 38.331 5.2.2.2.2"),
        (_, Kind::Cmas) => ("cmas-Indication", "TS 36.331 5.2.1.5"),
        _ => ("etws-Indication", "TS 36.331 5.2.1.4"),
    };
    let needs = format!("a phone that is already in the cell needs {flag}");
    Some(if message.rat == Some(Rat::Nr) && evidence == Paging::LteOnly {
        Code::NoPage
            .remark(format!("no page can be seen here, since it is in the DCI; {needs}"), clause)
    } else if message.start_is_seen {
        Code::NoPage
            .fault(format!("no page seen, though the input holds its start; {needs}"), clause)
    } else {
        Code::NoPage.remark(
            format!("no page seen, though one may have come before the input starts; {needs}"),
            clause,
        )
    })
}

fn incomplete(message: &Message) -> Option<Finding> {
    if !message.wholes.is_empty() || message.segments == 0 {
        return None;
    }
    let is_seen = |number: &u8| message.segments >> number & 1 == 1;
    let highest = message.last_segment.unwrap_or(message.segments.ilog2() as u8);
    let missing: Vec<u8> = (0..=highest).filter(|number| !is_seen(number)).collect();
    let mut causes = Vec::new();
    if !missing.is_empty() {
        let hint = if missing == [0] { " (the numbers start at 0)" } else { "" };
        causes.push(format!("{} missing{hint}", human::segment_list(missing.into_iter())));
    }
    if message.last_segment.is_none() {
        let seen = human::segment_list((0..64).filter(is_seen));
        causes.push(format!("the last segment is missing, or not marked so ({seen} seen)"));
    }
    if causes.is_empty() {
        let why =
            message.dropped_for.map(|reason| format!(": {}", human::reason(reason, message.rat)));
        causes.push(format!(
            "every segment was seen, but never all together{}",
            why.unwrap_or_default()
        ));
    }
    Some(Code::Incomplete.fault(causes.join("; "), reassembly_clause(message)))
}

fn reassembly_clause(message: &Message) -> &'static str {
    match message.key.0 {
        Kind::Cmas => by_radio(message.rat, "TS 36.331 5.2.2.19", "TS 38.331 5.2.2.4.9"),
        _ => by_radio(message.rat, "TS 36.331 5.2.2.18", "TS 38.331 5.2.2.4.8"),
    }
}

fn cut(message: &Message) -> Option<Finding> {
    // Other content explains other cuts.
    let number = message.recut_segment.filter(|_| message.wholes.len() < 2)?;
    let clause = match (message.rat, message.key.0) {
        // NR has no such rule, but joins segments by their numbers alone.
        (Some(Rat::Nr), Kind::Cmas) => "TS 38.331 5.2.2.4.9",
        (Some(Rat::Nr), _) => "TS 38.331 5.2.2.4.8",
        (_, Kind::Cmas) => "TS 36.331 5.2.1.5",
        _ => "TS 36.331 5.2.1.4",
    };
    let words = format!(
        "segment {number} is cut differently from one time to the next in one cell, so a phone \
         may join pieces that do not fit"
    );
    Some(Code::CutDifferently.fault(words, clause))
}

fn coding_scheme(message: &Message) -> Option<Finding> {
    message.lacks_dcs.then(|| {
        let clause = by_radio(message.rat, "TS 36.331 6.3.1", "TS 38.331 6.3.1");
        Code::NoDcs
            .fault("no coding scheme in segment 0, where dataCodingScheme is mandatory", clause)
    })
}

/// Why the receiver of `pwsrx replay` does not deliver it. That receiver alone says whether it does.
fn undelivered(message: &Message, whole: Option<&Whole>) -> Option<Finding> {
    let reused = |before: &str| {
        let words = format!(
            "the serial number is reused: {before}, so a phone drops this as a duplicate; raise \
             the update number"
        );
        Code::SerialReused.fault(words, "TS 23.041 8.2 and 9.4.1.2.1")
    };
    let Some(whole) = whole else {
        let has_changed = message.has_changed_segment && message.recut_segment.is_none();
        return has_changed.then(|| reused("it had other content before"));
    };
    // A trigger is acted on, and never delivered.
    if whole.is_delivered || whole.warning.category == Category::GeofenceTrigger {
        return None;
    }
    Some(if message.wholes.iter().any(|other| other.is_delivered) {
        reused("it had other content before")
    } else if message.was_duplicate {
        reused("the saved history has it")
    } else {
        let words = "its segments may be of two texts, and were not repeated to confirm them";
        Code::Incomplete.fault(words, reassembly_clause(message))
    })
}
