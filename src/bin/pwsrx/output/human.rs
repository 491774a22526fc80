//! Events in words.

use jiff::Timestamp;
use pwsrx::{
    Category, Cell, Discard, DiscardReason, Event, Faults, Kind, Rat, Serial, Shape, Sib, Warning,
};

use super::console::escape;
use super::json::segments;
use crate::readers::input::Origin;

/// What an input's `t` counts.
#[derive(Clone, Copy)]
pub enum Clock {
    Utc,
    Elapsed,
    None,
}

/// One line, or for a warning several. `None` for an event that this command does not know.
pub fn event(event: &Event, rat: Option<Rat>) -> Option<String> {
    Some(match event {
        Event::Warning(w) => warning(w),
        Event::Acquire { sib: s, on: true } => format!("listen for {}", sib(*s, rat)),
        Event::Acquire { sib: s, on: false } => format!("stop listening for {}", sib(*s, rat)),
        Event::Cell(c) => format!("SIB1 names {}", cell(c)),
        Event::Discard(d) => discard(d, rat),
        Event::RefreshSi => "paged for ETWS: refresh system information now".into(),
        Event::PositionRequest { wait_ms } => {
            format!("position wanted within {} s", f64::from(*wait_ms) / 1000.0)
        }
        _ => return None,
    })
}

/// Names who heard something, where there are several.
pub fn heard_by(by: Option<Origin>) -> String {
    by.map(|origin| format!("[{origin}] ")).unwrap_or_default()
}

/// By the radio's own number.
pub fn sib(sib: Sib, rat: Option<Rat>) -> String {
    let is_renumbered = rat == Some(Rat::Nr) && sib != Sib::Sib1;
    format!("SIB{}", sib.number() - if is_renumbered { 4 } else { 0 })
}

pub fn time(clock: Clock, t: u64) -> Option<String> {
    match (clock, Timestamp::from_millisecond(t as i64)) {
        (Clock::None, _) => None,
        (Clock::Utc, Ok(timestamp)) => Some(format!("{timestamp:.3}")),
        _ => {
            let (hours, minutes, seconds) = (t / 3_600_000, t / 60_000 % 60, t / 1000 % 60);
            Some(format!("{hours:02}:{minutes:02}:{seconds:02}.{:03}", t % 1000))
        }
    }
}

fn warning(w: &Warning) -> String {
    let mut details = vec![message(w.kind, w.message_id, w.serial), cell(&w.cell)];
    details.extend(w.language.iter().map(|language| format!("language {language}")));
    details.extend(w.user_alert.then(|| "alert".into()));
    details.extend(w.popup.then(|| "popup".into()));
    let test = if w.test { " (test)" } else { "" };
    let mut lines = vec![format!("WARNING {}{test}: {}", category(w.category), details.join("; "))];

    let text = w.text.as_deref().unwrap_or_default();
    lines.extend(quoted(text));
    if text.is_empty() && !w.data.is_empty() {
        lines.push(format!("  raw: {}", hex::encode(&w.data)));
    }
    lines.extend(w.shapes.iter().map(|s| format!("  area: {}", shape(s))));
    // The first line says so already if the cell is unknown.
    let faults: Vec<_> =
        w.faults.names().filter(|n| !Faults::UNKNOWN_CELL.names().any(|u| u == *n)).collect();
    if !faults.is_empty() {
        lines.push(format!("  faults: {}", faults.join(", ")));
    }
    lines.join("\n")
}

/// Every line of text has a margin, so that none can pass for this command's own output.
pub fn quoted(text: &str) -> Vec<String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    text.lines().map(|line| format!("  | {}", escape(line))).collect()
}

fn category(category: Category) -> String {
    match category {
        Category::Unknown => "Unknown category".into(),
        Category::EtwsTest => "ETWS test".into(),
        Category::StateLocalTest => "State or local test".into(),
        Category::Epws => "ePWS".into(),
        Category::EuInfo => "EU-Info".into(),
        _ => {
            let mut words = category.name().replace('-', " ");
            words[..1].make_ascii_uppercase();
            let is_class =
                matches!(category, Category::Presidential | Category::Extreme | Category::Severe);
            words + if is_class { " alert" } else { "" }
        }
    }
}

pub fn message(kind: Kind, message_id: u16, Serial(serial): Serial) -> String {
    let kind = match kind {
        Kind::EtwsPrimary => "ETWS primary",
        Kind::EtwsSecondary => "ETWS secondary",
        _ => "CMAS",
    };
    format!("{kind}, id {message_id}, serial {serial} (0x{serial:04x})")
}

pub fn cell(cell: &Cell) -> String {
    let parts = [
        cell.rat.map(|rat| if rat == Rat::Nr { "NR" } else { "LTE" }.into()),
        Some(cell.cell_id.map_or("unknown cell".into(), |id| format!("cell {id}"))),
        cell.tac.map(|tac| format!("TAC {tac}")),
        cell.plmn.map(|plmn| format!("PLMN {plmn}")),
        cell.nid.map(|nid| format!("NID {nid:011x}")),
    ];
    parts.into_iter().flatten().collect::<Vec<String>>().join(" ")
}

fn shape(shape: &Shape) -> String {
    match shape {
        Shape::Circle { centre, radius_m } => {
            format!("within {radius_m:.0} m of {:.5},{:.5}", centre.lat, centre.lon)
        }
        Shape::Polygon(corners) => {
            let points: Vec<_> =
                corners.iter().map(|p| format!("{:.5},{:.5}", p.lat, p.lon)).collect();
            format!("polygon {}", points.join(" "))
        }
        _ => "unknown shape".into(),
    }
}

fn discard(d: &Discard, rat: Option<Rat>) -> String {
    let verb = if d.reason == DiscardReason::OutsideArea { "held" } else { "dropped" };
    let seen =
        if d.segments_held == 0 { String::new() } else { format!("; {} seen", segments_held(d)) };
    format!("{verb} {}: {}{seen}", message(d.kind, d.message_id, d.serial), reason(d.reason, rat))
}

pub fn reason(reason: DiscardReason, rat: Option<Rat>) -> String {
    let words = match reason {
        DiscardReason::Superseded => {
            return format!("another {} message took its place", sib(Sib::Sib11, rat));
        }
        DiscardReason::Unscheduled => {
            return format!("incomplete when SIB1 stopped listing {}", sib(Sib::Sib11, rat));
        }
        DiscardReason::Duplicate => "duplicate of one delivered before",
        DiscardReason::Contradicted => "a segment contradicted those buffered",
        DiscardReason::TimedOut => {
            "still incomplete when its segments had been buffered for too long"
        }
        DiscardReason::CellChange => "incomplete when the cell changed",
        DiscardReason::Evicted => "too many messages were incomplete at once",
        DiscardReason::TooLong => "longer than 9600 octets",
        DiscardReason::AreaTooLong => "only its coordinates, which are longer than 1024 octets",
        DiscardReason::NotCapable => "this UE does not support that system",
        DiscardReason::OutsideArea => "the position is outside its area",
        DiscardReason::HoldEnded => "held too long, or too many were held",
        DiscardReason::Trigger => "a geofencing trigger, which is not shown",
        other => other.name(),
    };
    words.into()
}

/// As in "segments 0 and 2 of 3".
pub fn segments_held(discard: &Discard) -> String {
    let count = discard.segment_count.map_or("an unknown number".into(), |count| count.to_string());
    format!("{} of {count}", segment_list(segments(discard)))
}

/// As in "segments 0 and 2".
pub fn segment_list(numbers: impl Iterator<Item = u8>) -> String {
    let mut numbers: Vec<_> = numbers.map(|number| number.to_string()).collect();
    let last = numbers.pop().unwrap_or_default();
    match numbers.join(", ").as_str() {
        "" => format!("segment {last}"),
        others => format!("segments {others} and {last}"),
    }
}
