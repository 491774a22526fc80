//! From what a C host passes to the sender's values, and back.

use std::ffi::CStr;
use std::mem::offset_of;

use libc::{c_char, c_int};

use super::explain;
use super::types::*;
use crate::cbs::{dcs, trigger};
use crate::ffi::codes::*;
use crate::ffi::convert::{self, given, saturated};
use crate::ffi::failure::Failure;
use crate::ffi::memory::{self, Names, growable};
use crate::ffi::tables::{self, Table};
use crate::ffi::types::pwsrx_shape;
use crate::sender::{Channel, Config, Message, Transmission};
use crate::{Cell, Error, Kind, Point, Scheduling, Shape, SibSet};

const CHANNELS: Table<Channel> = &[
    (PWSRX_CHANNEL_BCCH, Channel::Bcch),
    (PWSRX_CHANNEL_PCCH, Channel::Pcch),
    (PWSRX_CHANNEL_SHORT_MESSAGE, Channel::ShortMessage),
];

growable!(pwsrx_sender_config, offset_of!(Self, rat));
growable!(pwsrx_message, offset_of!(Self, language));
growable!(pwsrx_transmission, size_of::<Self>());

/// # Safety
/// Each pointer in `host` is NULL or valid, as the header asks.
pub(super) unsafe fn config(host: &pwsrx_sender_config) -> Result<Config, Failure> {
    let default = Config::default();
    // SAFETY: the caller's promise.
    let (cells, tracking_areas) = unsafe {
        let names = ("pwsrx_sender_config.tracking_areas", "tracking_area_count");
        (cells(host)?, counted(host.tracking_areas, host.tracking_area_count, names)?)
    };
    if host.options & !PWSRX_SENDER_NO_PAGING != 0 {
        let must = "have only the PWSRX_SENDER_* bits of this release";
        return Err(Failure::range("pwsrx_sender_config.options", host.options, must));
    }
    let or = |given: u16, default: u16| if given == 0 { default } else { given };
    let place = |sib: &str, entry, periodicity, default: Scheduling| {
        let place = Scheduling::new(or(entry, default.entry), or(periodicity, default.periodicity));
        convert::checked_place(&format!("pwsrx_sender_config.{sib}"), place)
    };
    Ok(Config {
        rat: convert::rat(host.rat, "pwsrx_sender_config.rat")?.unwrap_or(default.rat),
        scs_khz: or(saturated(host.scs_khz), default.scs_khz),
        cells: if cells.is_empty() { default.cells } else { cells },
        tracking_areas: tracking_areas.to_vec(),
        si_window: or(saturated(host.si_window), default.si_window),
        sib10: place("sib10", host.sib10_entry, host.sib10_periodicity, default.sib10)?,
        sib11: place("sib11", host.sib11_entry, host.sib11_periodicity, default.sib11)?,
        sib12: place("sib12", host.sib12_entry, host.sib12_periodicity, default.sib12)?,
        segment_octets: match host.segment_octets {
            0 => default.segment_octets,
            octets => octets as usize,
        },
        page_on_start: host.options & PWSRX_SENDER_NO_PAGING == 0,
        always_listed: always_listed(host.always_listed)?,
        segment_repeats: host.segment_repeats,
        interleave: host.interleave != 0,
        silence_ms: host.silence_ms,
        burst_windows: host.burst_windows,
    })
}

/// # Safety
/// As for [`config`].
unsafe fn cells(host: &pwsrx_sender_config) -> Result<Vec<Cell>, Failure> {
    let names = ("pwsrx_sender_config.cells", "cell_count");
    let mut cells = Vec::new();
    // SAFETY: the caller's promise.
    for (index, &cell) in unsafe { counted(host.cells, host.cell_count, names) }?.iter().enumerate()
    {
        let name = format!("pwsrx_sender_config.cells[{index}]");
        memory::non_null(cell, &name)?;
        // SAFETY: the caller's promise.
        let cell = unsafe { convert::cell(cell) };
        cells.push(cell.map_err(|failure| failure.because(format!("it is {name}")))?);
    }
    Ok(cells)
}

fn always_listed(mask: u32) -> Result<SibSet, Failure> {
    const WARNING_SIBS: u32 = PWSRX_MASK_SIB10 | PWSRX_MASK_SIB11 | PWSRX_MASK_SIB12;
    // Stray bits beside a warning SIB's do no harm. Alone, they are a SIB's number, such as 12.
    if mask & WARNING_SIBS == 0 && mask & !PWSRX_MASK_SIB1 != 0 {
        let must = "be PWSRX_MASK_* bits, such as PWSRX_MASK_SIB12";
        return Err(Failure::range("pwsrx_sender_config.always_listed", mask, must));
    }
    Ok(tables::SIB_MASKS.iter().filter(|(bit, _)| mask & bit != 0).map(|&(_, sib)| sib).collect())
}

/// The primary notification, the message with the content, or both.
///
/// # Safety
/// `host` is as for [`memory::read`], and each pointer in it is NULL or valid.
pub(super) unsafe fn messages(host: *const pwsrx_message) -> Result<Vec<Message>, Failure> {
    // SAFETY: the caller's promise.
    let (host, content, shapes, raw_area) = unsafe {
        let host = memory::read(host, "message")?;
        let shapes = shapes(&host)?;
        let content = content(&host)?;
        let raw_area = counted(host.area, host.area_len, ("pwsrx_message.area", "area_len"))?;
        (host, content, shapes, raw_area)
    };
    let primary = given(host.warning_type, host.has_warning_type)
        .map(|warning_type| Message::primary(host.message_id, host.serial, warning_type));
    if primary.is_none() && content.is_none() {
        let cause = "so is data, and there is no warning_type or trigger_type";
        return Err(Failure::null("pwsrx_message.text").because(cause));
    }
    let max_wait_s = given(host.max_wait_s, host.has_max_wait);
    let with_area = |message: Message| {
        if raw_area.is_empty() {
            let with_shapes = message.with_area(&shapes, max_wait_s);
            with_shapes.map_err(|error| explain::shapes(error, &shapes))
        } else if shapes.is_empty() && max_wait_s.is_none() {
            Ok(Message { area: raw_area.to_vec(), ..message })
        } else {
            let must = "be 0 beside shapes or max_wait_s";
            Err(Failure::range("pwsrx_message.area_len", host.area_len, must))
        }
    };
    primary.into_iter().chain(content).map(with_area).collect()
}

/// The text, the raw data or the trigger, if `host` has one.
///
/// # Safety
/// As for [`config`].
unsafe fn content(host: &pwsrx_message) -> Result<Option<Message>, Failure> {
    let &pwsrx_message { message_id, serial, .. } = host;
    // SAFETY: the caller's promise.
    let (text, language, data, named) = unsafe {
        let text = string(host.text, "pwsrx_message.text", PWSRX_ERR_BAD_CHARACTER)?;
        // With a length of 0 this is an empty message, which a test may well want.
        let data = memory::array(host.data, host.data_len, ("pwsrx_message.data", "data_len"))?;
        let language = string(host.language, "pwsrx_message.language", PWSRX_ERR_RANGE)?;
        let named = counted(host.named, host.named_count, ("pwsrx_message.named", "named_count"))?;
        (text, language, (!host.data.is_null()).then_some(data), named)
    };
    let language = language.filter(|code| !code.is_empty());
    let dcs = given(host.dcs, host.has_dcs);
    let is_trigger = host.trigger_type != 0 || !named.is_empty();
    let mut message = match (text, data, is_trigger) {
        (None, None, false) => return Ok(None),
        (Some(text), None, false) => Message::text(message_id, serial, text, language, dcs)
            .map_err(|error| explain::text(error, text, language, dcs))?,
        (None, Some(data), false) => match (language, dcs) {
            (Some(language), None) => {
                let must = "be named by dcs, since data is sent as it is";
                return Err(Failure::range("pwsrx_message.language", language, must));
            }
            _ => Message::raw(message_id, serial, dcs::DEFAULT, data),
        },
        (None, None, true) => trigger(host, named)?,
        _ => {
            let words = "pwsrx_message has more than one of text, data and a trigger";
            return Err(Failure::Worded(PWSRX_ERR_RANGE, words.to_string()));
        }
    };
    message.dcs = dcs.unwrap_or(message.dcs);
    message.kind = match host.kind {
        0 => message.kind,
        PWSRX_KIND_ETWS_SECONDARY => Kind::EtwsSecondary,
        PWSRX_KIND_CMAS => Kind::Cmas,
        kind => {
            let must = "be 0, PWSRX_KIND_ETWS_SECONDARY or PWSRX_KIND_CMAS";
            return Err(Failure::range("pwsrx_message.kind", kind, must));
        }
    };
    Ok(Some(message))
}

fn trigger(host: &pwsrx_message, named: &[pwsrx_pair]) -> Result<Message, Failure> {
    if !matches!(host.trigger_type, 1 | 2) {
        let must = "be 1 or 2 in a trigger";
        return Err(Failure::range("pwsrx_message.trigger_type", host.trigger_type, must));
    }
    if !matches!(host.message_id, 0 | trigger::MESSAGE_ID) {
        let must = "be 0 or 4400 in a trigger";
        return Err(Failure::range("pwsrx_message.message_id", host.message_id, must));
    }
    let named: Vec<_> = named.iter().map(|pair| (pair.message_id, pair.serial)).collect();
    Message::trigger(host.serial, host.trigger_type == 2, &named).map_err(|error| match error {
        Error::OutOfRange(_) => {
            Failure::range("pwsrx_message.named_count", named.len(), "be at most 20")
        }
        _ => error.into(),
    })
}

/// # Safety
/// As for [`config`].
unsafe fn shapes(host: &pwsrx_message) -> Result<Vec<Shape>, Failure> {
    // SAFETY: the caller's promise, which covers the points of each shape.
    unsafe {
        let names = ("pwsrx_message.shapes", "shape_count");
        let shapes = counted(host.shapes, host.shape_count, names)?.iter().enumerate();
        shapes.map(|(index, host)| shape(host, &format!("pwsrx_message.shapes[{index}]"))).collect()
    }
}

/// # Safety
/// As for [`memory::array`], for the points.
unsafe fn shape(host: &pwsrx_shape, name: &str) -> Result<Shape, Failure> {
    let (points_name, count_name) = (format!("{name}.points"), format!("{name}.point_count"));
    // SAFETY: the caller's promise.
    let points = unsafe {
        memory::array(host.points, host.point_count as usize, (&points_name, &count_name))
    }?;
    let points: Vec<Point> = points.iter().map(|at| Point { lat: at.lat, lon: at.lon }).collect();
    match (host.shape_type, &points[..]) {
        (PWSRX_SHAPE_CIRCLE, &[centre]) => Ok(Shape::Circle { centre, radius_m: host.radius_m }),
        (PWSRX_SHAPE_CIRCLE, _) => {
            Err(Failure::range(count_name, points.len(), "be 1 in a circle"))
        }
        (PWSRX_SHAPE_POLYGON, _) => Ok(Shape::Polygon(points)),
        (other, _) => {
            Err(Failure::range(format!("{name}.shape_type"), other, "be a PWSRX_SHAPE_*"))
        }
    }
}

pub(super) fn c_transmission(sent: &Transmission) -> pwsrx_transmission {
    pwsrx_transmission {
        size: 0,
        channel: tables::number(CHANNELS, sent.channel),
        sibs: tables::mask(tables::SIB_MASKS, |sib| sent.sibs.contains(sib)),
        len: sent.pdu().len() as u32,
        pdu: std::array::from_fn(|index| sent.pdu().get(index).copied().unwrap_or(0)),
    }
}

/// An array whose count must not have been left at 0 beside a pointer, or a test would pass without
/// it. The empty arrays of a `pwsrx_warning` are the exception, so that one can be sent on as it
/// is.
///
/// # Safety
/// As for [`memory::array`].
unsafe fn counted<'a, T>(
    start: *const T,
    count: usize,
    names: Names<'_>,
) -> Result<&'a [T], Failure> {
    if count == 0 && !start.is_null() && start != memory::empty_array() {
        let words = format!("{} is set, but {} is 0", names.0, names.1);
        return Err(Failure::Worded(PWSRX_ERR_RANGE, words));
    }
    // SAFETY: the caller's promise.
    unsafe { memory::array(start, count, names) }
}

/// A string that is not UTF-8 fails with `code`.
///
/// # Safety
/// `start` is NULL, or points to a NUL-terminated string that lasts for `'a`.
unsafe fn string<'a>(
    start: *const c_char,
    name: &str,
    code: c_int,
) -> Result<Option<&'a str>, Failure> {
    if start.is_null() {
        return Ok(None);
    }
    // SAFETY: the caller's promise.
    let string = unsafe { CStr::from_ptr(start) };
    string.to_str().map(Some).map_err(|error| {
        let at = error.valid_up_to();
        let octet = string.to_bytes()[at];
        Failure::Worded(code, format!("{name}[{at}] is {octet:#04x}, which is not UTF-8"))
    })
}
