//! The sender's C functions.
//!
//! Every `unsafe` block here rests on the rules for pointers at the top of `pwsrx.h`: each is NULL,
//! or valid for the call.
#![allow(clippy::undocumented_unsafe_blocks)]

use libc::c_int;

use super::handle::{CHost, pwsrx_sender};
use super::types::*;
use super::{convert, explain};
use crate::ffi::codes::PWSRX_ERR_NOT_ON_AIR;
use crate::ffi::failure::{Failure, boundary};
use crate::ffi::handle::pwsrx_receiver;
use crate::ffi::memory::{self, non_null};
use crate::sender::{Loss, Message, Sender};
use crate::{Error, Kind, closed_loop};

/// Makes a cell that sends only SIB1. A NULL `config` means the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_sender_new(
    config: *const pwsrx_sender_config,
    tx: *mut *mut pwsrx_sender,
) -> c_int {
    boundary(|| unsafe {
        let tx = non_null(tx, "tx")?;
        let host =
            if config.is_null() { std::mem::zeroed() } else { memory::read(config, "config")? };
        let config = convert::config(&host)?;
        let sender =
            Sender::new(config.clone()).map_err(|error| explain::config(error, &host, &config))?;
        tx.write(Box::into_raw(Box::new(pwsrx_sender::new(sender))));
        Ok(())
    })
}

/// Frees a sender, unless `tx` is NULL. No other thread may be in a call on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_sender_free(tx: *mut pwsrx_sender) {
    if !tx.is_null() {
        drop(unsafe { Box::from_raw(tx) });
    }
}

/// Adds a warning, which takes turns with any others in its SIB, and sends a paging message. If one
/// there has the same identifier and serial number, this takes its place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_sender_start(
    tx: *mut pwsrx_sender,
    now_ms: u64,
    message: *const pwsrx_message,
) -> c_int {
    boundary(|| unsafe {
        let messages = convert::messages(message)?;
        let start = |sender: &mut Sender| messages.iter().try_for_each(|m| sender.start(now_ms, m));
        non_null(tx, "tx")?.as_ref().change(now_ms, start)
    })
}

/// Ends the warning with this identifier and serial number, starts `message` in its turn, and
/// sends a paging message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_sender_replace(
    tx: *mut pwsrx_sender,
    now_ms: u64,
    message_id: u16,
    serial: u16,
    message: *const pwsrx_message,
) -> c_int {
    boundary(|| unsafe {
        let messages = convert::messages(message)?;
        let replace =
            |sender: &mut Sender| replace(sender, now_ms, (message_id, serial), &messages);
        let replaced = non_null(tx, "tx")?.as_ref().change(now_ms, replace);
        replaced.map_err(|failure| explain::pair(failure, message_id, serial))
    })
}

/// Ends the warning with this identifier and serial number, in every SIB. Nothing is paged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_sender_end(
    tx: *mut pwsrx_sender,
    now_ms: u64,
    message_id: u16,
    serial: u16,
) -> c_int {
    boundary(|| unsafe {
        let end = |sender: &mut Sender| replace(sender, now_ms, (message_id, serial), &[]);
        let ended = non_null(tx, "tx")?.as_ref().change(now_ms, end);
        ended.map_err(|failure| explain::pair(failure, message_id, serial))
    })
}

/// In each SIB, puts what `new` has for it in the place of what has the old pair.
fn replace(
    sender: &mut Sender,
    now_ms: u64,
    (message_id, serial): (u16, u16),
    new: &[Message],
) -> Result<(), Error> {
    let mut result = Err(Error::NotOnAir);
    for kind in [Kind::EtwsPrimary, Kind::EtwsSecondary, Kind::Cmas] {
        let old = Message { kind, ..Message::primary(message_id, serial, 0) };
        let new = new.iter().find(|message| message.kind == kind);
        let replaced = match new {
            Some(new) => sender.replace(now_ms, &old, new),
            None => sender.end(now_ms, &old),
        };
        match replaced {
            Ok(()) => result = Ok(()),
            Err(Error::NotOnAir) => new.map_or(Ok(()), |new| sender.start(now_ms, new))?,
            Err(error) => return Err(error),
        }
    }
    result
}

/// Sends one paging message, in the first slot of `now_ms`, unless both flags are 0. NR's Short
/// Message has one bit for both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_sender_page(
    tx: *mut pwsrx_sender,
    now_ms: u64,
    etws: c_int,
    cmas: c_int,
) -> c_int {
    boundary(|| unsafe {
        let page = |sender: &mut Sender| sender.page(now_ms, etws != 0, cmas != 0);
        non_null(tx, "tx")?.as_ref().change(now_ms, page)
    })
}

/// Gives PDU number `index`, from 0, of those sent in `slot`, or PWSRX_ERR_NOT_ON_AIR if there are
/// no more.
///
/// A paging message comes first. SIB1 is sent in the first slot of subframe 5 of every even frame.
/// An SI message is sent once in each of its windows that is not silent, in the first slot that is
/// not SIB1's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_sender_on_air(
    tx: *const pwsrx_sender,
    slot: u64,
    index: u32,
    transmission: *mut pwsrx_transmission,
) -> c_int {
    boundary(|| unsafe {
        memory::shared_size(transmission, "transmission")?;
        let sender = non_null(tx, "tx")?.as_ref().current();
        let sent = sender.on_air(slot).nth(index as usize);
        let sent = sent.ok_or(Failure::Code(PWSRX_ERR_NOT_ON_AIR))?;
        memory::write(transmission, "transmission", &convert::c_transmission(&sent))
    })
}

/// Runs a receiver in this cell from `from_ms` until just before `until_ms`.
///
/// It ticks the receiver at each deadline, gives it every paging message, and gives it what is sent
/// in the windows that it asks for. Each PDU is lost with probability `loss`, from 0 to 1, as
/// `seed` and its slot decide. `listened`, unless NULL, is set to the number of slots in which the
/// receiver listened for system information.
///
/// A receiver that has not entered the cell listens only once it is paged, and a start is paged
/// once. So call `pwsrx_on_cell_change` before its first run, unless that run is sure to hear the
/// paging. If the receiver last ran against another sender, and has had no cell change since, the
/// run begins with one to an unknown cell.
///
/// The receiver's callbacks run inside this call. One that changes or frees the sender does not
/// affect this run. One that frees the receiver ends it, with PWSRX_ERR_FREED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_sender_run(
    tx: *const pwsrx_sender,
    rx: *mut pwsrx_receiver,
    from_ms: u64,
    until_ms: u64,
    loss: f64,
    seed: u64,
    listened: *mut u64,
) -> c_int {
    boundary(|| unsafe {
        let sender = non_null(tx, "tx")?.as_ref().current();
        let host = &mut CHost::new(non_null(rx, "rx")?.as_ptr());
        let slots =
            closed_loop::run(&sender, host, from_ms..until_ms, Loss { probability: loss, seed })
                .map_err(|failure| explain::run(failure, from_ms, until_ms, loss))?;
        if !listened.is_null() {
            listened.write(slots);
        }
        Ok(())
    })
}
