//! A pcap file of Wireshark's exported PDUs. Each names its dissector, so it opens with no setting.

use super::exported::{DISSECTOR_TAG, LINK_TYPE};
use crate::readers::input::Channel;

/// The PDUs with their times in milliseconds. Those that no dissector takes are left out.
pub fn pcap<'a>(pdus: impl Iterator<Item = (u64, Channel, &'a [u8])>) -> Vec<u8> {
    let header = [0xA1B2_C3D4, 0x0004_0002, 0, 0, 65535, LINK_TYPE.into()];
    let mut file = header.map(u32::to_le_bytes).concat();
    for (t, channel, pdu) in pdus {
        let mut name = match channel {
            Channel::LteBcch => b"lte-rrc.bcch.dl.sch".to_vec(),
            Channel::LtePcch => b"lte-rrc.pcch".to_vec(),
            Channel::NrBcch => b"nr-rrc.bcch.dl.sch".to_vec(),
            Channel::NrDedicatedSi | Channel::NrShortMessage => continue,
        };
        name.resize(name.len().next_multiple_of(4), 0);
        let option = [DISSECTOR_TAG, name.len() as u16].map(u16::to_be_bytes).concat();
        let packet = [&option, &name, &[0; 4][..], pdu].concat();
        let length = packet.len() as u32;
        let record = [(t / 1000) as u32, (t % 1000 * 1000) as u32, length, length];
        file.extend(record.map(u32::to_le_bytes).concat());
        file.extend(packet);
    }
    file
}
