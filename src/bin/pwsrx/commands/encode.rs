//! `pwsrx encode`

use std::io::{self, IsTerminal};

use clap::ValueEnum;
use pwsrx::sender::{self, Message, Sender, Transmission};
use pwsrx::{Error, Plmn, Point, Rat, Shape};
use serde_json::json;

use crate::error::Stop;
use crate::output::console;
use crate::readers::capture;
use crate::readers::input::Channel;
use crate::readers::text::scenario;

/// The required monthly test and the ETWS test (TS 23.041 9.4.1.2.2).
const CMAS_TEST: u16 = 4380;
const ETWS_TEST: u16 = 4355;

#[derive(clap::Args)]
pub struct Encode {
    /// The text. It goes as GSM 7-bit if that can hold it, and otherwise as UCS2
    #[arg(long, required_unless_present_any = ["warning_type", "trigger"], allow_hyphen_values = true)]
    text: Option<String>,
    /// The message identifier, which also chooses the SIB [default: the test 4380, or with
    /// --warning-type the test 4355]
    #[arg(long, value_parser = number::<u16>)]
    id: Option<u16>,
    /// The serial number
    #[arg(long, value_parser = number::<u16>, default_value = "0x4010")]
    serial: u16,
    /// The text's language, as in en
    #[arg(long, value_name = "CODE", requires = "text")]
    language: Option<String>,
    /// The data coding scheme [default: by the text and its language]
    #[arg(long, value_parser = number::<u8>, requires = "text")]
    dcs: Option<u8>,
    /// Send an ETWS primary notification with this Warning-Type, as in 0780 (test, alert, pop-up)
    #[arg(long, value_name = "HEX", value_parser = warning_type)]
    warning_type: Option<u16>,
    /// Add a circle to the warning area
    #[arg(long, value_name = "LAT,LON,METRES", value_parser = circle, allow_hyphen_values = true)]
    circle: Vec<Shape>,
    /// Add a polygon to the warning area
    #[arg(long, value_name = "LAT,LON,LAT,LON,...", value_parser = polygon, allow_hyphen_values = true)]
    polygon: Vec<Shape>,
    /// How long a phone may take to find its position
    #[arg(long, value_name = "SECONDS")]
    max_wait_s: Option<u8>,
    /// Send a geofencing trigger that names this warning, and no text
    #[arg(long, value_name = "ID,SERIAL", value_parser = pair)]
    #[arg(conflicts_with_all = ["text", "id", "warning_type", "circle", "polygon", "max_wait_s"])]
    trigger: Vec<(u16, u16)>,
    /// The warnings that the trigger names share their areas (type 2)
    #[arg(long, requires = "trigger", conflicts_with_all = ["text", "warning_type"])]
    shared_area: bool,
    /// The cell is LTE, which is the default
    #[arg(long, conflicts_with = "nr")]
    lte: bool,
    /// The cell is NR
    #[arg(long)]
    nr: bool,
    /// The cell's network
    #[arg(long, value_name = "MCC-MNC", value_parser = plmn, default_value = "001-01")]
    plmn: Plmn,
    /// How many octets fill a segment [default: 180]
    #[arg(long, value_name = "OCTETS", value_parser = clap::value_parser!(u16).range(1..))]
    segment_octets: Option<u16>,
    /// What to write to standard output
    #[arg(long, default_value = "hex")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// SIB1 and one rotation of SI messages, one on a line, for pwsrx decode
    Hex,
    /// The paging message and the same PDUs, for pwsrx replay
    Scenario,
    /// A capture of them that Wireshark opens
    Pcap,
}

pub fn encode(args: &Encode) -> Result<(), Stop> {
    if args.format == Format::Pcap && io::stdout().is_terminal() {
        return Err(Stop::Failed(
            "a capture is not for the terminal: redirect it to a file".into(),
        ));
    }
    let sender = args.sender().map_err(|error| Stop::Failed(error.to_string()))?;
    let rotation = sender.rotation();
    let paging = sender.next_page(0);
    let pdus = paging
        .iter()
        .chain(&rotation)
        .map(|sent| (sent.at_ms, channel(sent, args.rat()), sent.pdu()));
    let line = |(t, channel, pdu)| {
        format!("{}\n", json!({"t": t, "ev": scenario::event_of(channel), "hex": hex::encode(pdu)}))
    };
    console::write(&match args.format {
        Format::Hex => {
            rotation.iter().flat_map(|sent| (hex::encode(sent.pdu()) + "\n").into_bytes()).collect()
        }
        Format::Scenario => pdus.map(line).collect::<String>().into_bytes(),
        Format::Pcap => capture::write::pcap(pdus),
    })
}

impl Encode {
    fn rat(&self) -> Rat {
        if self.nr { Rat::Nr } else { Rat::Lte }
    }

    fn sender(&self) -> Result<Sender, Error> {
        let mut config = sender::Config::default();
        config.rat = self.rat();
        config.cells[0].plmn = Some(self.plmn);
        config.segment_octets = self.segment_octets.map_or(config.segment_octets, usize::from);
        let mut sender = Sender::new(config)?;

        let id = self.id.unwrap_or(if self.warning_type.is_some() { ETWS_TEST } else { CMAS_TEST });
        let primary = self.warning_type.map(|bits| Message::primary(id, self.serial, bits));
        let text = |text| Message::text(id, self.serial, text, self.language.as_deref(), self.dcs);
        let shapes = [&self.circle[..], &self.polygon].concat();
        for message in primary.into_iter().chain(self.text.as_deref().map(text).transpose()?) {
            let has_area = !shapes.is_empty() || self.max_wait_s.is_some();
            let message =
                if has_area { message.with_area(&shapes, self.max_wait_s)? } else { message };
            sender.start(0, &message)?;
        }
        if !self.trigger.is_empty() {
            sender.start(0, &Message::trigger(self.serial, self.shared_area, &self.trigger)?)?;
        }
        Ok(sender)
    }
}

fn channel(sent: &Transmission, rat: Rat) -> Channel {
    match sent.channel {
        sender::Channel::Pcch => Channel::LtePcch,
        sender::Channel::ShortMessage => Channel::NrShortMessage,
        _ => Channel::bcch(rat),
    }
}

fn number<T: TryFrom<u32>>(text: &str) -> Result<T, String> {
    let parsed = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    let max = (1_u32 << (8 * size_of::<T>())) - 1;
    let number = parsed.ok().and_then(|number| number.try_into().ok());
    number.ok_or(format!("it must be a number from 0 to {max}, in decimal or after 0x in hex"))
}

fn plmn(text: &str) -> Result<Plmn, &'static str> {
    text.parse().or(Err("it must be three digits, a hyphen, and two or three more, as in 001-01"))
}

fn pair(text: &str) -> Result<(u16, u16), String> {
    let (id, serial) = text.split_once(',').ok_or("it must be two numbers, as in 4371,0x4010")?;
    Ok((number(id.trim())?, number(serial.trim())?))
}

fn warning_type(text: &str) -> Result<u16, String> {
    let pair = crate::readers::text::hex::octets(text)?
        .try_into()
        .or(Err("it must be two octets of hex"))?;
    Ok(u16::from_be_bytes(pair))
}

fn circle(text: &str) -> Result<Shape, String> {
    match reals(text)?[..] {
        [lat, lon, radius_m] => Ok(Shape::Circle { centre: Point { lat, lon }, radius_m }),
        _ => Err("it must be three numbers, as in 48.85,2.35,1000".into()),
    }
}

fn polygon(text: &str) -> Result<Shape, String> {
    let numbers = reals(text)?;
    if numbers.len() < 6 || numbers.len() % 2 != 0 {
        return Err("it must be three or more pairs of latitude and longitude".into());
    }
    Ok(Shape::Polygon(numbers.chunks(2).map(|pair| Point { lat: pair[0], lon: pair[1] }).collect()))
}

fn reals(text: &str) -> Result<Vec<f64>, String> {
    let parts = text.split([',', ' ']).filter(|part| !part.is_empty());
    parts.map(|part| part.parse().or(Err(format!("{part:?} is not a number")))).collect()
}
