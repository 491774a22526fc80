//! Finds the broadcast or paging PDU in a captured packet.

use etherparse::{EtherType, LaxSlicedPacket, TransportSlice};

use crate::input::Channel;

const UDP_HEADER: usize = 8;
const GSMTAP_PORT: u16 = 4729;

/// The values of Wireshark's MAC-LTE and MAC-NR context.
const DOWNLINK: u8 = 1;
const P_RNTI: u8 = 1;
const SI_RNTI: u8 = 4;
const PAYLOAD_TAG: u8 = 1;

#[derive(Debug, PartialEq, Eq)]
pub struct Broadcast<'a> {
    pub channel: Channel,
    pub pdu: &'a [u8],
    pub carrier: Carrier,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carrier {
    /// Which of several simultaneous carriers a MAC capture saw it on.
    Index(u8),
    /// The frequency that a phone was tuned to, or 0 if the writer does not say.
    Earfcn(u16),
}

/// Why a packet has no PDU for the receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skipped {
    Unrelated,
    UnknownLinkType,
    BadCrc,
    BadContext,
    GsmtapV3,
    OtherCarrier,
}

type Found<'a> = Result<Broadcast<'a>, Skipped>;

pub fn unwrap(link_type: u16, packet: &[u8]) -> Found<'_> {
    let after = |header: usize| packet.get(header..).ok_or(Skipped::Unrelated);
    let cooked = |protocol: usize, header: usize| {
        let payload = after(header)?;
        let ether_type = EtherType(u16::from_be_bytes([packet[protocol], packet[protocol + 1]]));
        over_udp(Some(LaxSlicedPacket::from_ether_type(ether_type, payload)))
    };
    match link_type {
        // BSD loopback
        0 | 108 => over_udp(LaxSlicedPacket::from_ip(after(4)?).ok()),
        1 => over_udp(LaxSlicedPacket::from_ethernet(packet).ok()),
        // Raw IP, IPv4 and IPv6
        12 | 14 | 101 | 228 | 229 => over_udp(LaxSlicedPacket::from_ip(packet).ok()),
        // Linux cooked, versions 1 and 2
        113 => cooked(14, 16),
        276 => cooked(0, 20),
        // srsRAN: at first the bare LTE context, later a UDP header in front of either radio's.
        147 => mac_lte(packet.strip_prefix(b"mac-lte").unwrap_or(packet)),
        149 => udp_payload(after(UDP_HEADER)?, false),
        _ => Err(Skipped::UnknownLinkType),
    }
}

fn over_udp(packet: Option<LaxSlicedPacket<'_>>) -> Found<'_> {
    let Some(TransportSlice::Udp(udp)) = packet.and_then(|packet| packet.transport) else {
        return Err(Skipped::Unrelated);
    };
    udp_payload(udp.payload(), [udp.source_port(), udp.destination_port()].contains(&GSMTAP_PORT))
}

fn udp_payload(payload: &[u8], on_gsmtap_port: bool) -> Found<'_> {
    if let Some(context) = payload.strip_prefix(b"mac-lte") {
        return mac_lte(context);
    }
    if let Some(context) = payload.strip_prefix(b"mac-nr") {
        return mac_nr(context);
    }
    match payload {
        // Version 2, type LTE RRC. SCAT can be told to use any port.
        [2, words @ 4..=255, 0x0D, ..] if on_gsmtap_port || *words == 4 => gsmtap(payload, *words),
        [3, ..] if on_gsmtap_port => Err(Skipped::GsmtapV3),
        _ => Err(Skipped::Unrelated),
    }
}

fn gsmtap(payload: &[u8], header_words: u8) -> Found<'_> {
    let (header, pdu) =
        payload.split_at_checked(usize::from(header_words) * 4).ok_or(Skipped::BadContext)?;
    let channel = match header[12] {
        5 => Channel::LteBcch,
        6 => Channel::LtePcch,
        _ => return Err(Skipped::Unrelated),
    };
    // The top two bits are flags.
    let earfcn = u16::from_be_bytes([header[4], header[5]]) & 0x3FFF;
    Ok(Broadcast { channel, pdu, carrier: Carrier::Earfcn(earfcn) })
}

fn mac_lte(context: &[u8]) -> Found<'_> {
    let (channel, mut tags) = match context {
        [_duplex, DOWNLINK, SI_RNTI, tags @ ..] => (Channel::LteBcch, tags),
        [_duplex, DOWNLINK, P_RNTI, tags @ ..] => (Channel::LtePcch, tags),
        _ => return Err(Skipped::Unrelated),
    };
    let mut carrier = Carrier::Index(0);
    loop {
        let length = match *tags {
            [PAYLOAD_TAG, ..] => return Ok(Broadcast { channel, pdu: &tags[1..], carrier }),
            [0x07, crc_status, ..] if crc_status != 1 => return Err(Skipped::BadCrc),
            // NB-IoT has an RRC of its own.
            [0x0F, 1, ..] => return Err(Skipped::Unrelated),
            [0x0A, index, ..] => {
                carrier = Carrier::Index(index);
                1
            }
            [0x08 | 0x0C | 0x0D, ..] => 0,
            [0x05..=0x07 | 0x0E..=0x10, ..] => 1,
            [0x02..=0x04 | 0x09, ..] => 2,
            [0x0B, length, ..] => 1 + usize::from(length),
            [0x11, high, low, ..] => 2 + 4 * usize::from(u16::from_be_bytes([high, low])),
            _ => return Err(Skipped::BadContext),
        };
        tags = tags.get(1 + length..).ok_or(Skipped::BadContext)?;
    }
}

/// NR pages carry no warning flag, and its Short Message is in the DCI, which MAC never sees.
fn mac_nr(context: &[u8]) -> Found<'_> {
    let [_duplex, DOWNLINK, SI_RNTI, tags @ ..] = context else { return Err(Skipped::Unrelated) };
    let mut tags = tags;
    loop {
        let length = match tags {
            [PAYLOAD_TAG, pdu @ ..] => {
                return Ok(Broadcast { channel: Channel::NrBcch, pdu, carrier: Carrier::Index(0) });
            }
            [0x05 | 0x06, ..] => 1,
            [0x02..=0x04, ..] => 2,
            [0x07, ..] => 4,
            _ => return Err(Skipped::BadContext),
        };
        tags = tags.get(1 + length..).ok_or(Skipped::BadContext)?;
    }
}
