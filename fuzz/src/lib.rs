//! What the fuzz targets share.

use pwsrx::{Config, Error, Event, Profile, Receiver, Segment, Warning};

pub type ReadPdu = fn(&mut Receiver, u64, &[u8]) -> Result<(), Error>;

pub fn warnings(receiver: &mut Receiver) -> Vec<Warning> {
    let events = std::iter::from_fn(|| receiver.poll_event());
    events.filter_map(|event| if let Event::Warning(w) = event { Some(*w) } else { None }).collect()
}

/// Cutting a PDU may lose its later warnings, and padding a good one changes nothing.
pub fn check_pdu(read: ReadPdu, pdu: &[u8]) {
    let outcome = |pdu: &[u8]| {
        let mut config = Config::default();
        config.profile = Profile::Passthrough;
        let mut receiver = Receiver::new(config);
        let result = read(&mut receiver, 0, pdu);
        receiver.next_si_window(0, 1023, 9).unwrap();
        (result, warnings(&mut receiver))
    };
    let (result, whole) = outcome(pdu);
    assert!(whole.starts_with(&outcome(&pdu[..pdu.len() * 2 / 3]).1));
    if result.is_ok() {
        assert_eq!(outcome(&[pdu, &[0xFF; 9]].concat()), (result, whole));
    }
}

/// Whatever a message holds, it is delivered.
pub fn delivered(dcs: u8, data: &[u8], area: &[u8]) -> Warning {
    let mut segment = Segment::new(4370, 0, 0, true, data);
    (segment.dcs, segment.area) = (Some(dcs), area);
    let mut receiver = Receiver::default();
    receiver.on_sib12(0, &segment).unwrap();
    warnings(&mut receiver).pop().unwrap()
}
