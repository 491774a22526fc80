//! From a link type down to the framing that names the channel.

use std::net::{IpAddr, Ipv4Addr};

use super::framing::Found;
use super::ip::{self, Carried, UDP_HEADER};
use super::{exported, gsmtap, mac, qualcomm};
use crate::readers::input::{Link, Origin};
use crate::readers::tally::Cause;

const GSMTAP_PORT: u16 = 4729;
const QCSUPER_NR_PORT: u16 = 47928;
/// For framings without an IP header.
const FIRST_SIM: Origin = Origin::new(Link::Phone(IpAddr::V4(Ipv4Addr::LOCALHOST)));

pub(super) fn unwrap(link_type: u16, packet: &[u8]) -> Found<'_> {
    let after = |header: usize| packet.get(header..).unwrap_or_default();
    match link_type {
        // BSD loopback
        0 | 108 => over_udp(ip::in_packet(after(4))),
        // Ethernet
        1 => over_udp(ip::behind_link_header(packet, 12, 14)),
        // Raw IP, IPv4 and IPv6
        12 | 14 | 101 | 228 | 229 => over_udp(ip::in_packet(packet)),
        // Linux cooked, versions 1 and 2
        113 => over_udp(ip::behind_link_header(packet, 14, 16)),
        276 => over_udp(ip::behind_link_header(packet, 0, 20)),
        // srsRAN: a bare context, or a UDP header in front of either radio's.
        147 => mac::lte(packet.strip_prefix(b"mac-lte").unwrap_or(packet)),
        149 => udp_payload(after(UDP_HEADER), [0, 0], FIRST_SIM),
        157 => mac::nr(packet.strip_prefix(b"mac-nr").unwrap_or(packet)),
        exported::LINK_TYPE => exported_pdu(packet),
        _ => Err(Cause::LinkType),
    }
}

/// The link type of a frame that was dumped without it, if its headers leave no doubt.
pub fn link_type_of(frame: &[u8]) -> Option<u16> {
    let after = |header: usize| frame.get(header..).unwrap_or_default();
    let is_named = |name: &[u8]| name.len() > 1 && name.iter().all(|c| matches!(c, b'-'..=b'z'));
    if exported::dissector(frame).is_some_and(|(name, _)| is_named(name)) {
        return Some(exported::LINK_TYPE);
    }
    if [&b"mac-"[..], b"rlc-", b"pdcp-"].iter().any(|name| after(UDP_HEADER).starts_with(name)) {
        return Some(149);
    }
    let headers = [(101, 0), (0, 4), (1, 14), (113, 16), (1, 18), (276, 20)];
    headers.into_iter().find(|&(_, header)| is_ip(after(header))).map(|(link_type, _)| link_type)
}

/// ICMP, TCP, UDP or SCTP, with a length that is the packet's own or that Ethernet pads.
fn is_ip(packet: &[u8]) -> bool {
    let (length, protocol) = match *packet {
        [0x45, _, high, low, _, _, _, _, _, protocol, ..] => {
            (usize::from(u16::from_be_bytes([high, low])), protocol)
        }
        [0x60..=0x6F, _, _, _, high, low, protocol, ..] => {
            (usize::from(u16::from_be_bytes([high, low])) + 40, protocol)
        }
        _ => return false,
    };
    let fits = packet.len() == length || packet.len() == 46 && (28..46).contains(&length);
    fits && matches!(protocol, 1 | 6 | 17 | 58 | 132)
}

fn over_udp(carried: Carried<'_>) -> Found<'_> {
    let Some(datagram) = carried? else { return Ok(None) };
    let ports = [datagram.source_port, datagram.destination_port];
    udp_payload(datagram.payload, ports, Origin::new(Link::Phone(datagram.destination)))
}

fn udp_payload(payload: &[u8], ports: [u16; 2], phone: Origin) -> Found<'_> {
    if let Some(context) = payload.strip_prefix(b"mac-lte") {
        mac::lte(context)
    } else if let Some(context) = payload.strip_prefix(b"mac-nr") {
        mac::nr(context)
    } else if ports[1] == QCSUPER_NR_PORT {
        qualcomm::nr_rrc(payload, phone)
    } else if ports.contains(&GSMTAP_PORT) || gsmtap::is_evident(payload) {
        gsmtap::unwrap(payload, phone)
    } else {
        Ok(None)
    }
}

fn exported_pdu(packet: &[u8]) -> Found<'_> {
    let (name, payload) = exported::dissector(packet).ok_or(Cause::Dissector)?;
    match exported::one_spelling(name).as_str() {
        "udp" => udp_payload(payload.get(UDP_HEADER..).unwrap_or_default(), [0, 0], FIRST_SIM),
        "ip" | "ipv6" => over_udp(ip::in_packet(payload)),
        "mac.lte.framed" => mac::lte(payload),
        "mac.nr.framed" => mac::nr(payload),
        "mac.lte.udp" | "mac.nr.udp" => udp_payload(payload, [0, 0], FIRST_SIM),
        "gsmtap" => gsmtap::unwrap(payload, FIRST_SIM),
        name => exported::unwrap(name, payload),
    }
}
