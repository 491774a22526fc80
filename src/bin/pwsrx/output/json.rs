//! Events as JSON. Keys are kept for good; one with nothing to say is left out.

use pwsrx::{Cell, Discard, Event, Kind, Rat, Shape, Warning};
use serde_json::{Value, json};

use super::console::escape;
use crate::readers::input::Origin;

/// `None` for an event that this command does not know.
pub fn line(t: u64, by: Option<Origin>, event: &Event) -> Option<String> {
    let (name, fields) = match event {
        Event::Warning(w) => ("warning", warning(w)),
        Event::Acquire { sib, on } => ("acquire", json!({"sib": sib.number(), "on": on})),
        Event::Cell(c) => ("cell", cell(c)),
        Event::Discard(d) => ("discard", discard(d)),
        Event::RefreshSi => ("refresh-si", json!({})),
        Event::PositionRequest { wait_ms } => ("position-request", json!({"wait_ms": wait_ms})),
        _ => return None,
    };
    Some(to_line(&join(json!({"t": t, "ev": name, "receiver": receiver(by)}), fields)))
}

pub fn to_line(object: &Value) -> String {
    escape(&object.to_string())
}

pub fn receiver(by: Option<Origin>) -> Option<String> {
    by.map(|origin| origin.to_string())
}

/// The keys of two objects, less those that are null.
pub fn join(first: Value, second: Value) -> Value {
    let entries = [first, second].into_iter().flat_map(|object| match object {
        Value::Object(entries) => entries,
        _ => Default::default(),
    });
    entries.filter(|(_, value)| !value.is_null()).collect()
}

pub fn rat_name(rat: Rat) -> &'static str {
    if rat == Rat::Nr { "nr" } else { "lte" }
}

pub fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::EtwsPrimary => "etws-primary",
        Kind::EtwsSecondary => "etws-secondary",
        _ => "cmas",
    }
}

pub fn warning(w: &Warning) -> Value {
    let if_sent = |octets: &[u8]| (!octets.is_empty()).then(|| hex::encode(octets));
    let fields = json!({
        "kind": kind_name(w.kind),
        "message_id": w.message_id,
        "serial": w.serial.0,
        "warning_type": w.warning_type.map(|bits| format!("{bits:04x}")),
        "security": if_sent(&w.security),
        "dcs": w.dcs,
        "data": (w.kind != Kind::EtwsPrimary).then(|| hex::encode(&w.data)),
        "text": w.text,
        "language": w.language,
        "area": if_sent(&w.area),
        "shapes": (!w.shapes.is_empty()).then(|| w.shapes.iter().map(shape).collect::<Value>()),
        "max_wait_s": w.max_wait_s,
        "category": w.category.name(),
        "test": w.test,
        "additional_language": w.additional_language,
        "user_alert": w.user_alert,
        "popup": w.popup,
        "scope": w.serial.scope() as u8,
        "message_code": w.serial.message_code(),
        "update_number": w.serial.update_number(),
        "faults": w.faults.names().collect::<Value>(),
        "rat": w.cell.rat.map(rat_name),
    });
    join(fields, cell(&w.cell))
}

fn shape(shape: &Shape) -> Value {
    match shape {
        Shape::Circle { centre, radius_m } => {
            json!({"type": "circle", "lat": centre.lat, "lon": centre.lon, "radius_m": radius_m})
        }
        Shape::Polygon(corners) => {
            let points: Value = corners.iter().map(|point| json!([point.lat, point.lon])).collect();
            json!({"type": "polygon", "points": points})
        }
        _ => json!({"type": "unknown"}),
    }
}

pub fn cell(cell: &Cell) -> Value {
    json!({"plmn": cell.plmn.map(|plmn| plmn.to_string()), "tac": cell.tac, 
           "cell_id": cell.cell_id, "nid": cell.nid})
}

fn discard(d: &Discard) -> Value {
    json!({
        "reason": d.reason.name(),
        "kind": kind_name(d.kind),
        "message_id": d.message_id,
        "serial": d.serial.0,
        "segments": (d.segments_held != 0).then(|| segments(d).collect::<Value>()),
        "segment_count": d.segment_count,
    })
}

pub fn segments(discard: &Discard) -> impl Iterator<Item = u8> {
    (0..64).filter(|number| discard.segments_held >> number & 1 == 1)
}
