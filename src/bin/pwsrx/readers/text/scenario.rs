//! Scenarios: one input to the receiver on each line, as JSON.

use std::collections::BTreeSet;
use std::io;

use pwsrx::{Cell, Point, Rat, Scheduling, Segment, Sib1, Sib10};
use serde_json::{Map, Value};

use super::lines::{Lines, is_fence};
use crate::error::Stop;
use crate::readers::feed::Feed;
use crate::readers::input::{Channel, Input, Origin};

const MAX_KEYS_NOTED: usize = 10;
const CHANNELS: [(&str, Channel); 5] = [
    ("lte-bcch", Channel::LteBcch),
    ("lte-pcch", Channel::LtePcch),
    ("nr-bcch", Channel::NrBcch),
    ("nr-dedicated-si", Channel::NrDedicatedSi),
    ("nr-short-message", Channel::NrShortMessage),
];

/// Holds the octets that a line's input borrows.
#[derive(Default)]
struct Octets {
    data: Vec<u8>,
    area: Vec<u8>,
}

struct Line<'a> {
    t: u64,
    input: Input<'a>,
    /// Keys that mean nothing to this event: comments, or typing mistakes.
    unknown_keys: Vec<String>,
}

/// The keys not yet read.
struct Keys(Map<String, Value>);

pub fn read(name: &str, mut lines: Lines<'_>, feed: &mut Feed<'_>) -> Result<(), Stop> {
    let mut octets = Octets::default();
    let mut keys_noted = BTreeSet::new();
    loop {
        let number = lines.number + 1;
        let place = || format!("{name}:{number}");
        let failed = |cause: String| Stop::Failed(format!("{}: {cause}", place()));
        let line = match lines.next().map_err(|error| failed(error.to_string()))? {
            None => return Ok(()),
            Some(text) if is_aside(text) => continue,
            Some(text) => parse(text, &mut octets).map_err(failed)?,
        };
        for key in line.unknown_keys {
            if keys_noted.len() < MAX_KEYS_NOTED && keys_noted.insert(key.clone()) {
                feed.sink.note(&format!("{}: unknown key {key} ignored", place()))?;
            }
        }
        feed.give(line.t, Origin::ONLY, None, line.input, &place)?;
    }
}

/// Whether the text is meant as one. It is still to be read from its start.
pub fn is_scenario(lines: &mut Lines<'_>) -> io::Result<bool> {
    let first = lines.first(is_aside)?;
    Ok(first.starts_with('{') || is_array(&first))
}

fn is_aside(line: &str) -> bool {
    line.is_empty() || line.starts_with('#') || line.starts_with("//") || is_fence(line)
}

fn is_array(line: &str) -> bool {
    line.strip_prefix('[').is_some_and(|rest| rest.is_empty() || rest.trim_start().starts_with('{'))
}

/// The `ev` of a PDU on this channel.
pub fn event_of(channel: Channel) -> Option<&'static str> {
    CHANNELS.iter().find(|(_, named)| *named == channel).map(|(name, _)| *name)
}

fn parse<'a>(text: &str, octets: &'a mut Octets) -> Result<Line<'a>, String> {
    let keys = &mut match serde_json::from_str(text) {
        Ok(Value::Object(map)) => Keys(map),
        Err(error) if text.starts_with('{') => {
            let cause = error.to_string().replace(" line 1 column", " column");
            return Err(format!("invalid JSON: {cause}"));
        }
        _ if is_array(text) => {
            return Err("this is an array, and a scenario has one JSON object on each line, \
                 as jq -c '.[]' writes them"
                .into());
        }
        _ => {
            return Err("expected a capture, or a scenario with one JSON object on each line; \
                 pwsrx decode reads hex and logs"
                .into());
        }
    };
    let t = keys.required("t", milliseconds)?;
    let event = keys.required("ev", string)?;
    let input = match event.as_str() {
        "cell" => Input::Cell(cell(keys)?),
        "paging" => Input::Paging {
            etws: keys.optional("etws", boolean)?.unwrap_or(false),
            cmas: keys.optional("cmas", boolean)?.unwrap_or(false),
        },
        "sib1" => Input::Sib1(sib1(keys)?),
        "sib10" => Input::Sib10(sib10(keys, octets)?),
        "sib11" => {
            let mut segment = segment(keys, octets)?;
            segment.etws_area = std::mem::take(&mut segment.area);
            Input::Sib11(segment)
        }
        "sib12" => Input::Sib12(segment(keys, octets)?),
        "position" => Input::Position {
            point: Point { lat: keys.required("lat", real)?, lon: keys.required("lon", real)? },
            accuracy_m: keys.optional("accuracy_m", real)?.unwrap_or(0.0),
        },
        "restore" => {
            octets.data = keys.required("hex", hex)?;
            Input::Restore { wall_ms: keys.required("wall_ms", milliseconds)?, saved: &octets.data }
        }
        "tick" => Input::Tick,
        other => match CHANNELS.iter().find(|(name, _)| *name == other) {
            Some(&(_, channel)) => pdu(channel, keys, octets)?,
            None => return Err(format!("unknown event {}", excerpt(&other.into()))),
        },
    };
    Ok(Line {
        t,
        input,
        unknown_keys: keys.0.keys().map(|key| excerpt(&key.as_str().into())).collect(),
    })
}

fn cell(keys: &mut Keys) -> Result<Cell, String> {
    let mut cell = Cell::default();
    cell.plmn = keys.optional("plmn", |value| {
        value.as_str().and_then(|text| text.parse().ok()).ok_or("MCC-MNC, as in \"001-01\"".into())
    })?;
    cell.tac = keys.optional("tac", bits::<24, _>)?;
    cell.cell_id = keys.optional("cell_id", bits::<36, _>)?;
    cell.nid = keys.optional("nid", bits::<44, _>)?;
    cell.rat = keys.optional("rat", |value| match value.as_str() {
        Some("lte") => Ok(Rat::Lte),
        Some("nr") => Ok(Rat::Nr),
        _ => Err("\"lte\" or \"nr\"".into()),
    })?;
    Ok(cell)
}

fn sib1(keys: &mut Keys) -> Result<Sib1, String> {
    let scheduled: Vec<u64> = keys.required("scheduled", |value| {
        let numbers = value.as_array().and_then(|list| list.iter().map(whole).collect());
        numbers.ok_or("a list of SIB numbers".into())
    })?;
    let mut sib1 = Sib1::default();
    sib1.cell = cell(keys)?;
    [sib1.sib10, sib1.sib11, sib1.sib12] =
        [10, 11, 12].map(|sib| scheduled.contains(&sib).then(Scheduling::default));
    Ok(sib1)
}

fn sib10<'a>(keys: &mut Keys, octets: &'a mut Octets) -> Result<Sib10<'a>, String> {
    let mut sib10 = Sib10::new(
        keys.required("message_id", bits::<16, _>)?,
        keys.required("serial", bits::<16, _>)?,
        keys.required("warning_type", |value| {
            let pair = hex(value)?.try_into().or(Err("two octets of hex"))?;
            Ok(u16::from_be_bytes(pair))
        })?,
    );
    octets.data = keys.optional("security", hex)?.unwrap_or_default();
    octets.area = keys.optional("area", hex)?.unwrap_or_default();
    (sib10.security, sib10.area) = (&octets.data, &octets.area);
    Ok(sib10)
}

fn segment<'a>(keys: &mut Keys, octets: &'a mut Octets) -> Result<Segment<'a>, String> {
    octets.data = keys.required("data", hex)?;
    octets.area = keys.optional("area", hex)?.unwrap_or_default();
    let mut segment = Segment::new(
        keys.required("message_id", bits::<16, _>)?,
        keys.required("serial", bits::<16, _>)?,
        keys.required("segment", bits::<6, _>)?,
        keys.required("last", boolean)?,
        &octets.data,
    );
    segment.dcs = keys.optional("dcs", |value| match hex(value).as_deref() {
        Ok(&[dcs]) => Ok(dcs),
        _ => bits::<8, _>(value),
    })?;
    segment.area = &octets.area;
    Ok(segment)
}

fn pdu<'a>(channel: Channel, keys: &mut Keys, octets: &'a mut Octets) -> Result<Input<'a>, String> {
    octets.data = keys.required("hex", hex)?;
    Ok(Input::Pdu(channel, &octets.data))
}

/// A value, or what it should have been.
type Read<T> = Result<T, String>;

impl Keys {
    /// `null` is the same as no key.
    fn optional<T>(
        &mut self,
        key: &str,
        read: impl Fn(&Value) -> Read<T>,
    ) -> Result<Option<T>, String> {
        let value = self.0.remove(key).filter(|value| !value.is_null());
        let wrong =
            |value, expected| format!("\"{key}\" is {}, but must be {expected}", excerpt(value));
        value
            .as_ref()
            .map(|value| read(value).map_err(|expected| wrong(value, expected)))
            .transpose()
    }

    fn required<T>(&mut self, key: &str, read: impl Fn(&Value) -> Read<T>) -> Result<T, String> {
        self.optional(key, read)?.ok_or_else(|| format!("\"{key}\" is missing"))
    }
}

fn bits<const WIDTH: u32, T: TryFrom<u64>>(value: &Value) -> Read<T> {
    let max = (1 << WIDTH) - 1;
    let number = whole(value).filter(|&number| number <= max).and_then(|n| n.try_into().ok());
    number.ok_or_else(|| format!("a whole number from 0 to {max}"))
}

/// A table with gaps in a column is exported with 7.0 for 7.
fn whole(value: &Value) -> Option<u64> {
    let exact = value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0);
    value.as_u64().or(exact.map(|number| number as u64))
}

fn milliseconds(value: &Value) -> Read<u64> {
    let rounded = value.as_f64().filter(|ms| *ms >= 0.0).map(|ms| ms as u64);
    value.as_u64().or(rounded).ok_or("a time in milliseconds, from 0".into())
}

fn real(value: &Value) -> Read<f64> {
    value.as_f64().ok_or_else(|| "a number".into())
}

fn boolean(value: &Value) -> Read<bool> {
    value.as_bool().ok_or_else(|| "true or false".into())
}

fn string(value: &Value) -> Read<String> {
    value.as_str().map(String::from).ok_or_else(|| "a string".into())
}

fn hex(value: &Value) -> Read<Vec<u8>> {
    let text = value.as_str().ok_or("a string of hex")?;
    super::hex::octets(text).map_err(|cause| format!("hex ({cause})"))
}

fn excerpt(value: &Value) -> String {
    let text = value.to_string();
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
