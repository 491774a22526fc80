//! Rewords a refusal of the Rust interface for a C programmer.
//!
//! The Rust interface decides what is in range, and its error holds only a name. Each function here
//! adds the C name, the value and the rule to the refusals that it knows, and passes on the others.

use super::failure::Failure;
use super::types::*;
use crate::{Error, Point, Scheduling};

pub(super) fn time(failure: Failure, now_ms: u64) -> Failure {
    match failure.refused() {
        Some("now_ms") => Failure::range("now_ms", now_ms, "be below INT64_MAX"),
        _ => failure,
    }
}

pub(super) fn cell(failure: Failure, host: &pwsrx_cell) -> Failure {
    match failure.refused() {
        Some("tac") => Failure::range("pwsrx_cell.tac", host.tac, "fit in 24 bits"),
        Some("cell_id") => Failure::range("pwsrx_cell.cell_id", host.cell_id, "fit in 36 bits"),
        Some("nid") => Failure::range("pwsrx_cell.nid", host.nid, "fit in 44 bits"),
        _ => failure,
    }
}

pub(super) fn si_window(failure: Failure, si_window_ms: u32) -> Failure {
    let must = "be 1, 2, 5, 10, 15, 20 or 40, or in a cell with PWSRX_RAT_NR 80, 160, ... 5120";
    match failure.refused() {
        Some("si_window_ms") => Failure::range("pwsrx_sib1.si_window_ms", si_window_ms, must),
        _ => failure,
    }
}

/// `prefix` is how the two fields' names begin, such as "pwsrx_sib1.sib12".
pub(super) fn scheduling(failure: Failure, prefix: &str, place: Scheduling) -> Failure {
    match failure.refused() {
        Some("entry") => Failure::range(format!("{prefix}_entry"), place.entry, "be 1 to 32"),
        Some("periodicity") => {
            let must = "be 8, 16, 32, ... 512 radio frames";
            Failure::range(format!("{prefix}_periodicity"), place.periodicity, must)
        }
        _ => failure,
    }
}

/// `field` is the C name of the security information's length.
pub(super) fn security(failure: Failure, field: &str, len: usize) -> Failure {
    match failure.refused() {
        Some("security") => Failure::range(field, len, "be at most 50"),
        _ => failure,
    }
}

pub(super) fn segment(failure: Failure, number: u8) -> Failure {
    match failure.refused() {
        Some("the segment number") => Failure::range("pwsrx_segment.number", number, "be 0 to 63"),
        _ => failure,
    }
}

/// `prefix` stands before "lat" and "lon" in their C names.
pub(super) fn point(failure: Failure, prefix: &str, point: Point) -> Failure {
    match failure.refused() {
        Some("lat") => Failure::range(format!("{prefix}lat"), point.lat, "be -90 to 90"),
        Some("lon") => Failure::range(format!("{prefix}lon"), point.lon, "be -180 to 180"),
        _ => failure,
    }
}

/// A place, and a distance from it.
pub(super) fn position(failure: Failure, place: Point, metres: f64) -> Failure {
    match failure.refused() {
        Some(name @ ("accuracy_m" | "margin_m")) => Failure::range(name, metres, "be 0 or more"),
        _ => point(failure, "", place),
    }
}

/// A moment on the air. In LTE, `slot` is the subframe and `scs_khz` is 15.
pub(super) fn frame(failure: Failure, sfn: u32, slot: u32, scs_khz: u32) -> Failure {
    match failure.refused() {
        Some("sfn") => Failure::range("sfn", sfn, "be 0 to 1023"),
        Some(name @ ("subframe" | "slot")) => {
            Failure::range(name, slot, format!("be 0 to {}", 10 * (scs_khz / 15) - 1))
        }
        Some("scs_khz") => Failure::range("scs_khz", scs_khz, "be 15, 30, 60, ... 960"),
        _ => failure,
    }
}

pub(super) fn pdu(failure: Failure, len: usize) -> Failure {
    match failure {
        Failure::Rust(Error::PduTooLong) => failure.because(format!("len is {len}")),
        _ => failure,
    }
}

pub(super) fn saved(failure: Failure, wall_ms: u64, len: usize) -> Failure {
    match failure {
        Failure::Rust(Error::ClockWentBack) => failure.because(format!("wall_ms is {wall_ms}")),
        Failure::Rust(Error::SavedTruncated) => failure.because(format!("len is {len}")),
        _ => failure,
    }
}
