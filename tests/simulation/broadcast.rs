//! What the cells are given to send.

use fastrand::Rng;
use pwsrx::sender::Message;
use pwsrx::{Kind, Scope, Serial};

use crate::geography::{TOWNS, area_around};
use crate::network::{Site, pick};

/// One message, in some cells, for some time.
#[derive(Clone)]
pub struct Broadcast {
    pub message: Message,
    pub text: Option<String>,
    /// The town that its area holds, if it has one.
    pub town: Option<usize>,
    /// The broadcast that it names, if it is a trigger.
    pub names: Option<usize>,
    pub sites: Vec<usize>,
    pub started: u64,
    pub ended: Option<u64>,
    /// Bit `n` is set once segment `n` has been sent in the UE's cell.
    pub segments_sent: u64,
}

/// A kind, and a pair of message identifier and serial number.
pub type Identity = (Kind, u16, u16);

impl Broadcast {
    pub fn of(message: Message) -> Self {
        Self {
            message,
            text: None,
            town: None,
            names: None,
            sites: Vec::new(),
            started: 0,
            ended: None,
            segments_sent: 0,
        }
    }

    pub fn of_text((kind, id, serial): Identity, text: String) -> Self {
        let mut message = Message::text(id, serial, &text, None, None).unwrap();
        message.kind = kind;
        Self { text: Some(text), ..Self::of(message) }
    }

    /// `number` makes its content unlike any other's. Texts have much in common, as real ones do,
    /// so that some of their segments are equal.
    pub fn random(rng: &mut Rng, number: usize, identity: Identity) -> Self {
        if let (Kind::EtwsPrimary, id, serial) = identity {
            return Self::of(Message::primary(id, serial, number as u16));
        }
        let word = pick(
            rng,
            &["Stay where you are. ", "Stay where you are. ", "Go {up} €. ", "避難せよ。"],
        );
        let mut words = vec![word.to_string(); pick(rng, &[1, 4, 4, 4, 9, 9, 20])];
        for _ in 0..rng.u8(1..=3) {
            let place = rng.usize(..words.len());
            words[place] = format!("No. {number:04} of the day.");
        }
        Self::of_text(identity, words.concat())
    }

    pub fn maybe_with_area(self, rng: &mut Rng) -> Self {
        let town = rng.usize(..TOWNS.len());
        let odds = if self.kind() == Kind::Cmas { 2 } else { 6 };
        if rng.u8(..odds) == 0 { self.around(rng, town) } else { self }
    }

    pub fn around(self, rng: &mut Rng, town: usize) -> Self {
        let shape = area_around(town, rng.bool());
        let wait_s = pick(rng, &[None, None, Some(0), Some(5)]);
        let message = self.message.with_area(&[shape], wait_s).unwrap();
        Self { message, town: Some(town), ..self }
    }

    pub fn identity(&self) -> Identity {
        (self.message.kind, self.message.message_id, self.message.serial)
    }

    /// What all versions of a warning share: all but the update number (TS 23.041 9.4.1.2.1).
    pub fn series(&self) -> Identity {
        (self.message.kind, self.message.message_id, self.message.serial & !0xF)
    }

    pub fn update_number(&self) -> u16 {
        self.message.serial & 0xF
    }

    /// What the user would see.
    pub fn content(&self) -> (u16, u8, &[u8]) {
        (self.message.warning_type, self.message.dcs, &self.message.data)
    }

    pub fn kind(&self) -> Kind {
        self.message.kind
    }

    pub fn scope(&self) -> Scope {
        Serial(self.message.serial).scope()
    }

    pub fn segments_in(&self, site: &Site) -> u64 {
        let octets = self.message.data.len() + self.message.area.len();
        match self.kind() {
            Kind::EtwsPrimary => 1,
            _ => octets.div_ceil(site.config.segment_octets) as u64,
        }
    }

    pub fn is_on_air_in(&self, site: usize) -> bool {
        self.ended.is_none() && self.sites.contains(&site)
    }
}

/// The serial number of the version that is `steps` later.
pub fn updated((kind, id, serial): Identity, steps: u16) -> Identity {
    (kind, id, serial & !0xF | serial.wrapping_add(steps) & 0xF)
}
