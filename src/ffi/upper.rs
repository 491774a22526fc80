//! The C functions that hand a warning to the upper layers.
//!
//! Every `unsafe` block here rests on the rules for pointers at the top of `pwsrx.h`: each is NULL,
//! or valid for the call.
#![allow(clippy::undocumented_unsafe_blocks)]

use libc::{c_char, c_int};

use super::convert::given;
use super::failure::{Failure, boundary};
use super::memory::{self, Names, array};
use super::types::pwsrx_warning;
use super::{explain, tables};
use crate::Category;
use crate::cbs::{pages, pdu};
use crate::describe::Description;
use crate::value::message::{Identity, Message};

const DATA: Names<'_> = ("pwsrx_warning.data", "pwsrx_warning.data_len");

/// Writes a warning's pages (TS 23.041 9.4.1.2) to `buffer`, one after another, and their length to
/// `len`. Each has PWSRX_PAGE_LEN octets, and is what a modem reports in one `+CBM`.
///
/// They are made from `data`, padded with CR, and carry no language prefix and no area. A primary
/// notification and what is not text give PWSRX_ERR_NO_PAGES. On PWSRX_ERR_NO_ROOM, `len` is the
/// capacity needed; to ask only that, pass NULL and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_warning_pages(
    warning: *const pwsrx_warning,
    buffer: *mut u8,
    capacity: usize,
    len: *mut usize,
) -> c_int {
    boundary(|| unsafe {
        let make = || Ok(pages::pages(&message(warning)?)?.into_flattened());
        memory::fill(buffer, capacity, len, make)
    })
}

/// Writes a warning as Android's radio interface takes it: the 56 octets of TS 23.041 9.4.1.3 for a
/// primary notification, and otherwise the message of 9.4.2.2 with whole pages, then `area`.
///
/// A text that Android would misread is encoded again, perhaps in another coding scheme, and an
/// area that cannot be read is left off.
///
/// To leave the area off, pass a copy of the struct with `area_len` 0. What is neither CB Data nor
/// text gives PWSRX_ERR_NO_PAGES. The buffer is as for `pwsrx_warning_pages`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_warning_pdu(
    warning: *const pwsrx_warning,
    buffer: *mut u8,
    capacity: usize,
    len: *mut usize,
) -> c_int {
    boundary(|| unsafe {
        memory::fill(buffer, capacity, len, || {
            let message = message(warning)?;
            pdu::pdu(&message).map_err(|error| {
                explain::security(
                    error.into(),
                    "pwsrx_warning.security_len",
                    message.security.len(),
                )
            })
        })
    })
}

/// Writes a warning to `buffer` as NUL-terminated UTF-8 that is safe for a terminal or a log, and
/// its length without the NUL to `len`. It has no newline at the end.
///
/// A heading gives the category, kind, identifier and serial number. The lines of the text follow,
/// indented so that none can pass for your own, with U+FFFD for every other control character. Data
/// that is not text is given in hex. On PWSRX_ERR_NO_ROOM, `len` is the capacity needed, with the
/// NUL; to ask only that, pass NULL and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pwsrx_warning_describe(
    warning: *const pwsrx_warning,
    buffer: *mut c_char,
    capacity: usize,
    len: *mut usize,
) -> c_int {
    boundary(|| unsafe {
        memory::fill(buffer.cast(), capacity, len, || {
            let host = memory::read(warning, "warning")?;
            let names = ("pwsrx_warning.text", "pwsrx_warning.text_len");
            let text = array(host.text.cast(), host.text_len, names)?;
            let description = Description {
                identity: identity(&host)?,
                category: tables::value(tables::CATEGORIES, host.category)
                    .unwrap_or(Category::Unknown),
                test: host.test != 0,
                text: &String::from_utf8_lossy(text),
                data: array(host.data, host.data_len, DATA)?,
            };
            Ok(format!("{description}\0").into_bytes())
        })?;
        *len -= 1;
        Ok(())
    })
}

fn identity(host: &pwsrx_warning) -> Result<Identity, Failure> {
    let kind = tables::value(tables::KINDS, host.kind)
        .ok_or_else(|| Failure::range("pwsrx_warning.kind", host.kind, "be a PWSRX_KIND_*"))?;
    Ok(Identity { kind, message_id: host.message_id, serial: host.serial })
}

/// Only the raw fields are read, so a host may keep a warning as those and convert it later.
unsafe fn message<'a>(warning: *const pwsrx_warning) -> Result<Message<'a>, Failure> {
    unsafe {
        let host = memory::read(warning, "warning")?;
        let identity = identity(&host)?;
        let data = array(host.data, host.data_len, DATA)?;
        let names = ("pwsrx_warning.security", "pwsrx_warning.security_len");
        let security = array(host.security, host.security_len, names)?;
        let names = ("pwsrx_warning.area", "pwsrx_warning.area_len");
        let area = array(host.area, host.area_len, names)?;
        Ok(Message {
            warning_type: Some(host.warning_type),
            security,
            ..Message::new(identity, given(host.dcs, host.has_dcs), data, area)
        })
    }
}
