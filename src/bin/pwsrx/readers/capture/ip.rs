//! The UDP datagram in an Ethernet frame or an IP packet.
//!
//! A length field that does not fit is ignored, since a capture may keep only the start of a packet,
//! and a network card may fill the field in later.

use std::net::IpAddr;

use crate::readers::tally::Cause;

pub(super) const UDP_HEADER: usize = 8;

const IPV4: u16 = 0x0800;
const IPV6: u16 = 0x86DD;
const VLAN_TAGS: [u16; 3] = [0x8100, 0x88A8, 0x9100];

const HOP_BY_HOP: u8 = 0;
const UDP: u8 = 17;
const ROUTING: u8 = 43;
const FRAGMENT: u8 = 44;
const AUTHENTICATION: u8 = 51;
const DESTINATION_OPTIONS: u8 = 60;

pub(super) struct Datagram<'a> {
    pub destination: IpAddr,
    pub source_port: u16,
    pub destination_port: u16,
    pub payload: &'a [u8],
}

/// `None` for a packet that is not UDP.
pub(super) type Carried<'a> = Result<Option<Datagram<'a>>, Cause>;

/// What follows an IP header.
struct Payload<'a> {
    destination: IpAddr,
    protocol: u8,
    is_fragment: bool,
    octets: &'a [u8],
}

/// For a link header of `length` octets that has its EtherType at `type_at`.
pub(super) fn behind_link_header(frame: &[u8], type_at: usize, length: usize) -> Carried<'_> {
    let mut ether_type = u16_at(frame, type_at);
    let mut rest = frame.get(length..).unwrap_or_default();
    while ether_type.is_some_and(|tag| VLAN_TAGS.contains(&tag)) {
        ether_type = u16_at(rest, 2);
        rest = rest.get(4..).unwrap_or_default();
    }
    match ether_type {
        Some(IPV4 | IPV6) => in_packet(rest),
        _ => Ok(None),
    }
}

pub(super) fn in_packet(packet: &[u8]) -> Carried<'_> {
    let payload = match packet.first().map(|first| first >> 4) {
        Some(4) => ipv4(packet),
        Some(6) => ipv6(packet),
        _ => None,
    };
    match payload.and_then(without_extension_headers) {
        Some(Payload { protocol: UDP, is_fragment: true, .. }) => Err(Cause::Fragment),
        Some(payload @ Payload { protocol: UDP, .. }) => {
            udp(payload).map(Some).ok_or(Cause::Header)
        }
        _ => Ok(None),
    }
}

/// RFC 791 3.1
fn ipv4(packet: &[u8]) -> Option<Payload<'_>> {
    let header_length = usize::from(packet[0] & 0x0F) * 4;
    let header = packet.get(..header_length)?;
    let destination: [u8; 4] = *header.get(16..)?.first_chunk()?;
    Some(Payload {
        destination: destination.into(),
        protocol: header[9],
        // The flag for more fragments, and the offset.
        is_fragment: u16_at(header, 6)? & 0x3FFF != 0,
        octets: body(packet, header_length, u16_at(header, 2)?.into()),
    })
}

/// RFC 8200 3
fn ipv6(packet: &[u8]) -> Option<Payload<'_>> {
    const HEADER: usize = 40;
    let destination: [u8; 16] = *packet.get(24..)?.first_chunk()?;
    let total_length = match u16_at(packet, 4)? {
        0 => packet.len(),
        payload_length => HEADER + usize::from(payload_length),
    };
    Some(Payload {
        destination: destination.into(),
        protocol: packet[6],
        is_fragment: false,
        octets: body(packet, HEADER, total_length),
    })
}

/// RFC 8200 4 and RFC 4302 2. Behind a fragment header there may be no headers to read.
fn without_extension_headers(mut payload: Payload<'_>) -> Option<Payload<'_>> {
    while !payload.is_fragment {
        let length = match (payload.protocol, payload.octets) {
            (HOP_BY_HOP | ROUTING | DESTINATION_OPTIONS, &[_, units, ..]) => {
                (usize::from(units) + 1) * 8
            }
            (AUTHENTICATION, &[_, words, ..]) => (usize::from(words) + 2) * 4,
            (FRAGMENT, header) => {
                // The offset, and the flag for more fragments.
                payload.is_fragment = u16_at(header, 2)? & 0xFFF9 != 0;
                8
            }
            _ => break,
        };
        payload.protocol = payload.octets[0];
        payload.octets = payload.octets.get(length..)?;
    }
    Some(payload)
}

/// RFC 768
fn udp(Payload { destination, octets, .. }: Payload<'_>) -> Option<Datagram<'_>> {
    let header = octets.get(..UDP_HEADER)?;
    Some(Datagram {
        destination,
        source_port: u16_at(header, 0)?,
        destination_port: u16_at(header, 2)?,
        payload: body(octets, UDP_HEADER, u16_at(header, 4)?.into()),
    })
}

/// What follows the header, up to the total length if that fits.
fn body(packet: &[u8], header_length: usize, total_length: usize) -> &[u8] {
    packet.get(header_length..total_length).unwrap_or(&packet[header_length..])
}

fn u16_at(octets: &[u8], at: usize) -> Option<u16> {
    octets.get(at..)?.first_chunk().map(|&pair| u16::from_be_bytes(pair))
}
