//! Rewords the Rust sender's refusals for a C programmer, as `ffi::explain` does the receiver's.

use std::slice;

use super::types::*;
use crate::cbs::area;
use crate::ffi::failure::Failure;
use crate::ffi::{explain, tables};
use crate::sender::{Config, Sender};
use crate::{Cell, Error, Scheduling, Shape};

/// Why `Sender::new` refused `config`, which was made from `host`.
pub(super) fn config(error: Error, host: &pwsrx_sender_config, config: &Config) -> Failure {
    let Error::OutOfRange(name) = error else {
        return Failure::from(error).because("SIB1 has too many networks, areas or entries");
    };
    let range = |field: &str, value: u32, must| {
        Failure::range(format!("pwsrx_sender_config.{field}"), value, must)
    };
    match name {
        "scs_khz" => range(name, host.scs_khz, "be 15, or with PWSRX_RAT_NR 30, 60, ... 960"),
        "si_window" => {
            let must = "be 1, 2, 5, 10, 15, 20 or 40 in LTE, and 5, 10, 20, ... 5120 in NR";
            range(name, host.si_window, must)
        }
        "the number of networks" => {
            range("cell_count", host.cell_count as u32, "be at most 6 in LTE, and 12 in NR")
        }
        "tracking_areas" => {
            let must = "be at most 12 codes of 24 bits, in an NR cell that has a PLMN";
            Failure::range("pwsrx_sender_config.tracking_areas", &config.tracking_areas, must)
        }
        "plmn" | "rat" | "nid" | "tac" | "cell_id" => cells(name, config),
        _ => places(error, config),
    }
}

/// Blames the first cell with which the list is refused.
fn cells(name: &'static str, config: &Config) -> Failure {
    let is_refused_up_to = |last: &usize| {
        let shorter = Config { cells: config.cells[..=*last].to_vec(), ..config.clone() };
        Sender::new(shorter).err() == Some(Error::OutOfRange(name))
    };
    let index = (0..config.cells.len()).find(is_refused_up_to).unwrap_or(0);
    let field = format!("pwsrx_sender_config.cells[{index}]->{name}");
    let Cell { plmn, tac, cell_id, nid, rat } = config.cells[index];
    match name {
        "plmn" => {
            let plmn = plmn.map(|plmn| plmn.to_string()).unwrap_or_default();
            Failure::range(field, plmn, "name a network that no earlier cell names")
        }
        "rat" => {
            let rat = tables::number(tables::RATS, rat);
            Failure::range(field, rat, "be 0 or the sender's own")
        }
        "nid" => Failure::range(field, nid.unwrap_or(0), "not be given in LTE"),
        "tac" => Failure::range(field, tac.unwrap_or(0), "be given, and in LTE fit in 16 bits"),
        _ => Failure::range(field, cell_id.unwrap_or(0), "be given, and in LTE fit in 28 bits"),
    }
}

/// The three places and the window are refused together, so this gives them all, with the defaults.
fn places(error: Error, config: &Config) -> Failure {
    let place = |sib: u8, Scheduling { entry, periodicity }| {
        format!("sib{sib}_entry is {entry}, sib{sib}_periodicity {periodicity}")
    };
    Failure::from(error).because(format!(
        "{}, {}, {}, si_window {}",
        place(10, config.sib10),
        place(11, config.sib11),
        place(12, config.sib12),
        config.si_window
    ))
}

/// Why a text could not be put into pages.
pub(super) fn text(error: Error, text: &str, language: Option<&str>, dcs: Option<u8>) -> Failure {
    let dcs = dcs.map_or("the default".to_string(), |dcs| format!("{dcs:#04x}"));
    let language = language.unwrap_or_default();
    Failure::from(error).because(match error {
        Error::TextTooLong => format!("pwsrx_message.text has {} characters", text.chars().count()),
        Error::BadCharacter(_) => format!("it is in pwsrx_message.text, and dcs is {dcs}"),
        _ => format!("pwsrx_message.language is {language:?}, and dcs is {dcs}"),
    })
}

/// Why shapes could not be put into an area.
pub(super) fn shapes(error: Error, shapes: &[Shape]) -> Failure {
    let is_refused_alone = |shape| area::encode(slice::from_ref(shape), None) == Err(error);
    let (Error::OutOfRange(refused), Some(index)) =
        (error, shapes.iter().position(is_refused_alone))
    else {
        let cause = format!("pwsrx_message.shape_count is {}", shapes.len());
        return Failure::from(error).because(cause);
    };
    let name = format!("pwsrx_message.shapes[{index}]");
    let points = match (refused, &shapes[index]) {
        ("radius_m", Shape::Circle { radius_m, .. }) => {
            return Failure::range(format!("{name}.radius_m"), radius_m, "be 0 to 16383984");
        }
        ("the number of corners", Shape::Polygon(corners)) => {
            let must = "be at least 3 in a polygon";
            return Failure::range(format!("{name}.point_count"), corners.len(), must);
        }
        (_, Shape::Circle { centre, .. }) => slice::from_ref(centre),
        (_, Shape::Polygon(corners)) => corners,
    };
    match points.iter().position(|point| point.validate().is_err()) {
        Some(at) => explain::point(error.into(), &format!("{name}.points[{at}]."), points[at]),
        None => error.into(),
    }
}

/// `field` is the C name of the time.
pub(super) fn time(failure: Failure, field: &str, ms: u64) -> Failure {
    match failure.refused() {
        Some("now_ms") => Failure::range(field, ms, "be below 2^56"),
        Some("a time before the sender's latest change") => {
            Failure::range(field, ms, "not be before the sender's latest change")
        }
        _ => failure,
    }
}

/// Why a message does not fit the cell.
pub(super) fn fit(failure: Failure, sender: &Sender) -> Failure {
    match failure {
        Failure::Rust(Error::TooManySegments | Error::SiTooLong) => {
            let octets = sender.config().segment_octets;
            failure.because(format!("pwsrx_sender_config.segment_octets is {octets}"))
        }
        _ => failure,
    }
}

pub(super) fn pair(failure: Failure, message_id: u16, serial: u16) -> Failure {
    match failure {
        Failure::Rust(Error::NotOnAir) => {
            failure.because(format!("message_id is {message_id}, and serial is {serial:#06x}"))
        }
        _ => failure,
    }
}

pub(super) fn run(failure: Failure, from_ms: u64, until_ms: u64, loss: f64) -> Failure {
    match failure.refused() {
        Some("the probability of loss") => Failure::range("loss", loss, "be 0 to 1"),
        Some("the end of the run") => {
            Failure::range("until_ms", until_ms, format!("not be before from_ms, {from_ms}"))
        }
        // The run's end is no earlier than its start, so it is too late whenever either is.
        Some("now_ms") => time(failure, "until_ms", until_ms),
        _ => time(failure, "from_ms", from_ms),
    }
}
