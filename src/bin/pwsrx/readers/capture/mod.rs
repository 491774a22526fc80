//! Captures: the files, and the framings around a broadcast or paging PDU in their packets.

mod exported;
mod file;
mod framing;
mod gsmtap;
mod ip;
mod link;
mod mac;
mod qualcomm;
pub mod write;

use std::io::Read;

pub use file::has_magic;
use file::{Capture, Fault};
use framing::Broadcast;
pub use link::link_type_of;
pub use mac::is_bare_context;

use crate::error::Stop;
use crate::readers::feed::{Feed, Place};
use crate::readers::input::Input;
use crate::readers::tally::Cause;

pub fn read(name: &str, source: impl Read, feed: &mut Feed<'_>) -> Result<(), Stop> {
    let mut capture = Capture::new(source);
    feed.tally.unit = Some("packet");
    for number in 1_u64.. {
        let place = || format!("{name}: packet {number}");
        match capture.next_packet() {
            Ok(Some(packet)) => {
                feed.tally.units += 1;
                feed.tally.link_types.insert(packet.link_type);
                read_frame(packet.time_ms, packet.link_type, packet.data, feed, &place)?;
                feed.sink.pass_time(packet.time_ms)?;
            }
            Ok(None) => break,
            Err(cut @ Fault::Cut) => {
                return feed.sink.note(&format!("{}: {cut}; all before it was read", place()));
            }
            Err(fault) => return Err(Stop::Failed(format!("{}: {fault}", place()))),
        }
    }
    Ok(())
}

pub fn read_frame(
    t: u64,
    link_type: u16,
    frame: &[u8],
    feed: &mut Feed<'_>,
    place: Place<'_>,
) -> Result<(), Stop> {
    match link::unwrap(link_type, frame) {
        Ok(None) => {}
        Ok(Some(found)) if found.crc_failed && !feed.ignore_crc => {
            feed.tally.skip(Cause::CrcFailed)
        }
        Ok(Some(Broadcast { channel, pdu, origin, tuning, .. })) => {
            feed.give(t, origin, tuning, Input::Pdu(channel, &pdu), place)?
        }
        Err(cause) => feed.tally.skip(cause),
    }
    Ok(())
}
