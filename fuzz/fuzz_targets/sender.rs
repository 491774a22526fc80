//! Whatever cell and message the sender accepts, a receiver in that cell gets the message.

#![no_main]

use arbitrary::Arbitrary;
use pwsrx::sender::{Channel, Config, Message, Sender};
use pwsrx::{Error, Faults, Point, Rat, Receiver, Scheduling, Shape};

/// With a coding scheme of their own, without one, and wrong. Letters that are no language's code
/// may be read as text.
const LANGUAGES: [&str; 9] = ["en", "ja", "KO", "cs", "ru", "id", "zh", "e", "é1"];

#[derive(Arbitrary, Debug)]
struct Input<'a> {
    numerology: Option<u8>,
    si_window: u8,
    entry: u8,
    periodicity: u8,
    segment_octets: u16,
    segment_repeats: u8,
    interleave: bool,
    is_etws: bool,
    dcs: Option<u8>,
    language: Option<u8>,
    circle: Option<(f64, f64, f64)>,
    max_wait_s: Option<u8>,
    text: &'a str,
}

fn sending(input: &Input<'_>) -> Result<(Sender, Message), Error> {
    let mut config = Config::default();
    if let Some(numerology) = input.numerology {
        (config.rat, config.scs_khz) = (Rat::Nr, 15 << (numerology % 8));
    }
    let place = Scheduling::new(input.entry.into(), 8 << (input.periodicity % 8));
    (config.sib11, config.sib12) = (place, place);
    (config.si_window, config.segment_octets) =
        (input.si_window.into(), input.segment_octets.into());
    (config.segment_repeats, config.interleave) = (input.segment_repeats % 4, input.interleave);
    let mut sender = Sender::new(config)?;

    let message_id = if input.is_etws { 4352 } else { 4370 };
    let language = input.language.map(|index| LANGUAGES[usize::from(index) % LANGUAGES.len()]);
    let circle = |(lat, lon, radius_m)| Shape::Circle { centre: Point { lat, lon }, radius_m };
    let message = Message::text(message_id, 0x4000, input.text, language, input.dcs)?
        .with_area(input.circle.map(circle).as_slice(), input.max_wait_s)?;
    sender.start(0, &message)?;
    Ok((sender, message))
}

libfuzzer_sys::fuzz_target!(|input: Input<'_>| {
    let Ok((sender, message)) = sending(&input) else { return };
    let mut receiver = Receiver::default();
    let read =
        if input.numerology.is_some() { Receiver::on_nr_bcch } else { Receiver::on_lte_bcch };
    let mut warnings = Vec::new();
    // Twice, since a message that is slow to come may wait for a repetition to confirm it.
    let (rotation, mut start_ms) = (sender.rotation(), 0);
    for _ in 0..2 {
        for sent in &rotation {
            assert_eq!(sent.channel, Channel::Bcch);
            read(&mut receiver, start_ms + sent.at_ms, sent.pdu()).unwrap();
            warnings.extend(pwsrx_fuzz::warnings(&mut receiver));
        }
        start_ms += rotation[rotation.len() - 1].at_ms;
    }
    let [warning] = &warnings[..] else { panic!("{warnings:?}") };
    assert_eq!((&warning.data, &warning.area), (&message.data, &message.area));
    assert_eq!((warning.faults, warning.shapes.len()), (Faults::NONE, input.circle.iter().len()));
    // A CR that ends a page cannot be told from padding.
    let without_cr = |text: &str| text.replace('\r', "");
    assert_eq!(warning.text.as_deref().map(without_cr), Some(without_cr(input.text)));
});
