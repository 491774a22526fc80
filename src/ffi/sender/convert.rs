//! From what a C host passes to the sender's values, and back.

use std::ffi::CStr;
use std::mem::offset_of;

use libc::c_char;

use super::types::*;
use crate::cbs::{dcs, trigger};
use crate::ffi::codes::*;
use crate::ffi::convert::{self, Growable, NULL, RANGE};
use crate::ffi::tables::{self, Code, Table};
use crate::ffi::types::{pwsrx_cell, pwsrx_shape};
use crate::sender::{Channel, Config, Message, Transmission};
use crate::{Kind, Point, Scheduling, Shape};

const CHANNELS: Table<Channel> = &[
    (PWSRX_CHANNEL_BCCH, Channel::Bcch),
    (PWSRX_CHANNEL_PCCH, Channel::Pcch),
    (PWSRX_CHANNEL_SHORT_MESSAGE, Channel::ShortMessage),
];

// SAFETY: it holds only integers and nullable pointers, and opens with its size.
unsafe impl Growable for pwsrx_sender_config {}
// SAFETY: as above.
unsafe impl Growable for pwsrx_message {
    const REQUIRED: usize = offset_of!(Self, language);
}
// SAFETY: as above.
unsafe impl Growable for pwsrx_transmission {
    const REQUIRED: usize = size_of::<Self>();
}

/// # Safety
/// `host` is NULL or as for [`convert::read`], and so is each pointer in it.
pub(super) unsafe fn config(host: *const pwsrx_sender_config) -> Result<Config, Code> {
    let default = Config::default();
    if host.is_null() {
        return Ok(default);
    }
    // SAFETY: the caller's promise.
    let (host, cells, tracking_areas) = unsafe {
        let host = convert::read(host)?;
        let cell = |&cell: &*const pwsrx_cell| {
            if cell.is_null() { Err(NULL) } else { convert::cell(cell) }
        };
        let cells: Result<Vec<_>, _> =
            array(host.cells, host.cell_count)?.iter().map(cell).collect();
        (host, cells?, array(host.tracking_areas, host.tracking_area_count)?.to_vec())
    };
    if host.options > PWSRX_SENDER_NO_PAGING {
        return Err(RANGE);
    }
    let or = |given: u16, default: u16| if given == 0 { default } else { given };
    let short = |given: u32| u16::try_from(given).or(Err(RANGE));
    let place = |entry, periodicity, default: Scheduling| {
        Scheduling::new(or(entry, default.entry), or(periodicity, default.periodicity))
    };
    let listed = tables::SIB_MASKS.iter().filter(|(mask, _)| host.always_listed & mask != 0);
    Ok(Config {
        rat: tables::value(tables::RATS, host.rat).ok_or(RANGE)?.unwrap_or(default.rat),
        scs_khz: or(short(host.scs_khz)?, default.scs_khz),
        cells: if cells.is_empty() { default.cells } else { cells },
        tracking_areas,
        si_window: or(short(host.si_window)?, default.si_window),
        sib10: place(host.sib10_entry, host.sib10_periodicity, default.sib10),
        sib11: place(host.sib11_entry, host.sib11_periodicity, default.sib11),
        sib12: place(host.sib12_entry, host.sib12_periodicity, default.sib12),
        segment_octets: match host.segment_octets {
            0 => default.segment_octets,
            octets => octets as usize,
        },
        page_on_start: host.options & PWSRX_SENDER_NO_PAGING == 0,
        always_listed: listed.map(|&(_, sib)| sib).collect(),
        segment_repeats: host.segment_repeats,
        interleave: host.interleave != 0,
        silence_ms: host.silence_ms,
        burst_windows: host.burst_windows,
    })
}

/// The primary notification, the message with the content, or both.
///
/// # Safety
/// As for [`config`].
pub(super) unsafe fn messages(host: *const pwsrx_message) -> Result<Vec<Message>, Code> {
    // SAFETY: the caller's promise.
    let (host, content, shapes, raw_area) = unsafe {
        let host = convert::read(host)?;
        let shapes = array(host.shapes, host.shape_count)?.iter().map(|host| shape(host));
        let shapes: Vec<Shape> = shapes.collect::<Result<_, _>>()?;
        (host, content(&host)?, shapes, convert::octets(host.area, host.area_len)?)
    };
    let primary = given(host.warning_type, host.has_warning_type)
        .map(|warning_type| Message::primary(host.message_id, host.serial, warning_type));
    if primary.is_none() && content.is_none() {
        return Err(NULL);
    }
    let max_wait_s = given(host.max_wait_s, host.has_max_wait);
    let with_area = |message: Message| match raw_area {
        [] => Ok(message.with_area(&shapes, max_wait_s)?),
        _ if shapes.is_empty() && max_wait_s.is_none() => {
            Ok(Message { area: raw_area.to_vec(), ..message })
        }
        _ => Err(RANGE),
    };
    primary.into_iter().chain(content).map(with_area).collect()
}

/// # Safety
/// As for [`config`].
unsafe fn content(host: &pwsrx_message) -> Result<Option<Message>, Code> {
    let &pwsrx_message { message_id, serial, trigger_type, .. } = host;
    // SAFETY: the caller's promise.
    let (text, language, data, named) = unsafe {
        let text = string(host.text).or(Err(Code(PWSRX_ERR_BAD_CHARACTER)))?;
        let data = convert::octets(host.data, host.data_len)?;
        let data = (!host.data.is_null()).then_some(data);
        (text, string(host.language).or(Err(RANGE))?, data, array(host.named, host.named_count)?)
    };
    let dcs = given(host.dcs, host.has_dcs);
    let mut message = match (text, data, trigger_type, named) {
        (None, None, 0, []) => return Ok(None),
        (Some(text), None, 0, []) => {
            Message::text(message_id, serial, text, language.filter(|code| !code.is_empty()), dcs)?
        }
        (None, Some(data), 0, []) => {
            Message::raw(message_id, serial, dcs.unwrap_or(dcs::DEFAULT), data)
        }
        (None, None, 1 | 2, _) if matches!(message_id, 0 | trigger::MESSAGE_ID) => {
            let named: Vec<_> = named.iter().map(|pair| (pair.message_id, pair.serial)).collect();
            Message::trigger(serial, trigger_type == 2, &named)?
        }
        _ => return Err(RANGE),
    };
    message.dcs = dcs.unwrap_or(message.dcs);
    if host.kind != 0 {
        let kind = tables::value(tables::KINDS, host.kind);
        message.kind = kind.filter(|&kind| kind != Kind::EtwsPrimary).ok_or(RANGE)?;
    }
    Ok(Some(message))
}

/// # Safety
/// As for [`array`], for the points.
unsafe fn shape(host: &pwsrx_shape) -> Result<Shape, Code> {
    // SAFETY: the caller's promise.
    let points = unsafe { array(host.points, host.point_count as usize) }?;
    let points: Vec<Point> = points.iter().map(|at| Point { lat: at.lat, lon: at.lon }).collect();
    match (host.shape_type, &points[..]) {
        (PWSRX_SHAPE_CIRCLE, &[centre]) => Ok(Shape::Circle { centre, radius_m: host.radius_m }),
        (PWSRX_SHAPE_POLYGON, _) => Ok(Shape::Polygon(points)),
        _ => Err(RANGE),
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

/// A field that is present if it is not zero, or if its flag says so.
fn given<T: Default + PartialEq>(value: T, flag: u8) -> Option<T> {
    (flag != 0 || value != T::default()).then_some(value)
}

/// # Safety
/// `start` is NULL, or points to `count` elements that last for `'a`.
unsafe fn array<'a, T>(start: *const T, count: usize) -> Result<&'a [T], Code> {
    // SAFETY: the caller's promise. The checks are those for the array's octets.
    unsafe {
        let octets = convert::octets(start.cast(), count.saturating_mul(size_of::<T>()))?;
        Ok(if octets.is_empty() { &[] } else { std::slice::from_raw_parts(start, count) })
    }
}

/// # Safety
/// `start` is NULL, or points to a NUL-terminated string that lasts for `'a`.
unsafe fn string<'a>(start: *const c_char) -> Result<Option<&'a str>, std::str::Utf8Error> {
    // SAFETY: the caller's promise.
    (!start.is_null()).then(|| unsafe { CStr::from_ptr(start) }.to_str()).transpose()
}
