//! Hands one event to the host's callback, in C's terms.

use libc::c_char;

use super::codes::*;
use super::memory;
use super::tables::{self, number};
use super::types::*;
use crate::receiver::queue::Takes;
use crate::{Cell, Discard, Event, Point, Shape, Warning};

/// The events that have a callback. A C host learns the cell from each warning.
pub(super) fn takes(host: &pwsrx_config) -> Takes {
    Takes {
        warning: host.on_warning.is_some(),
        acquire: host.on_acquire.is_some(),
        refresh_si: host.on_refresh_si.is_some(),
        position_request: host.on_position_request.is_some(),
        cell: false,
        discard: host.on_discard.is_some(),
    }
}

/// # Safety
/// The callbacks in `host` are NULL or can be called with its `user`.
pub(super) unsafe fn call(host: &pwsrx_config, event: &Event) {
    let user = host.user;
    // SAFETY: the caller's promise. Each struct outlives the call that it is passed to.
    unsafe {
        match event {
            Event::Warning(warning) => {
                if let Some(on_warning) = host.on_warning {
                    with_c_warning(warning, |warning| on_warning(user, warning));
                }
            }
            Event::Acquire { sib, on } => {
                if let Some(on_acquire) = host.on_acquire {
                    on_acquire(user, sib.number().into(), (*on).into());
                }
            }
            Event::Discard(discard) => {
                if let Some(on_discard) = host.on_discard {
                    on_discard(user, &c_discard(discard));
                }
            }
            Event::RefreshSi => {
                if let Some(on_refresh_si) = host.on_refresh_si {
                    on_refresh_si(user);
                }
            }
            Event::PositionRequest { wait_ms } => {
                if let Some(on_position_request) = host.on_position_request {
                    on_position_request(user, *wait_ms);
                }
            }
            Event::Cell(_) => (),
        }
    }
}

fn c_discard(discard: &Discard) -> pwsrx_discard {
    pwsrx_discard {
        size: size_of::<pwsrx_discard>() as u32,
        reason: number(tables::DISCARD_REASONS, discard.reason),
        segments_held: discard.segments_held,
        segment_count: discard.segment_count.unwrap_or(0).into(),
        kind: number(tables::KINDS, discard.kind) as u16,
        message_id: discard.message_id,
        serial: discard.serial.0,
    }
}

fn with_c_warning(warning: &Warning, call: impl FnOnce(&pwsrx_warning)) {
    let text = format!("{}\0", warning.text.as_deref().unwrap_or_default());
    let points: Vec<Vec<pwsrx_point>> = warning.shapes.iter().map(c_points).collect();
    let shapes: Vec<pwsrx_shape> = warning.shapes.iter().zip(&points).map(c_shape).collect();
    call(&pwsrx_warning {
        size: size_of::<pwsrx_warning>() as u32,
        kind: number(tables::KINDS, warning.kind),
        category: number(tables::CATEGORIES, warning.category),
        faults: tables::mask(tables::FAULTS, |fault| warning.faults.contains(fault)),
        message_id: warning.message_id,
        serial: warning.serial.0,
        message_code: warning.serial.message_code(),
        scope: number(tables::SCOPES, warning.serial.scope()) as u8,
        update_number: warning.serial.update_number(),
        warning_type: warning.warning_type.unwrap_or(0),
        test: warning.test.into(),
        additional_language: warning.additional_language.into(),
        user_alert: warning.user_alert.into(),
        popup: warning.popup.into(),
        dcs: warning.dcs.unwrap_or(0),
        has_dcs: warning.dcs.is_some().into(),
        max_wait_s: warning.max_wait_s.map_or(-1, i32::from),
        language: c_array(warning.language.as_deref().unwrap_or_default()),
        text: text.as_ptr().cast(),
        text_len: text.len() - 1,
        data: start(&warning.data),
        data_len: warning.data.len(),
        security: start(&warning.security),
        security_len: warning.security.len(),
        area: start(&warning.area),
        area_len: warning.area.len(),
        shapes: start(&shapes),
        shape_count: shapes.len(),
        cell: &c_cell(&warning.cell),
    });
}

fn start<T>(elements: &[T]) -> *const T {
    if elements.is_empty() { memory::empty_array() } else { elements.as_ptr() }
}

fn c_points(shape: &Shape) -> Vec<pwsrx_point> {
    let points = match shape {
        Shape::Circle { centre, .. } => std::slice::from_ref(centre),
        Shape::Polygon(corners) => corners,
    };
    points.iter().map(|&Point { lat, lon }| pwsrx_point { lat, lon }).collect()
}

fn c_shape((shape, points): (&Shape, &Vec<pwsrx_point>)) -> pwsrx_shape {
    let (shape_type, radius_m) = match *shape {
        Shape::Circle { radius_m, .. } => (PWSRX_SHAPE_CIRCLE, radius_m),
        Shape::Polygon(_) => (PWSRX_SHAPE_POLYGON, 0.0),
    };
    pwsrx_shape { radius_m, points: points.as_ptr(), point_count: points.len() as u32, shape_type }
}

fn c_cell(cell: &Cell) -> pwsrx_cell {
    pwsrx_cell {
        size: size_of::<pwsrx_cell>() as u32,
        tac: cell.tac.unwrap_or(0),
        cell_id: cell.cell_id.unwrap_or(0),
        plmn: c_array(&cell.plmn.map(|plmn| plmn.to_string()).unwrap_or_default()),
        rat: number(tables::RATS, cell.rat),
        has_tac: cell.tac.is_some().into(),
        has_cell_id: cell.cell_id.is_some().into(),
        nid: cell.nid.unwrap_or(0),
        has_nid: cell.nid.is_some().into(),
    }
}

/// `text`, which is shorter than `N`, padded with NUL.
fn c_array<const N: usize>(text: &str) -> [c_char; N] {
    std::array::from_fn(|i| c_char::from_ne_bytes([text.as_bytes().get(i).copied().unwrap_or(0)]))
}
