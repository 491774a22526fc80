//! A warning as the host gets it.

use super::area::{self, Shape};
use super::category::{self, Category};
use super::{dcs, pages, pdu, text};
use crate::value::cell::Cell;
use crate::value::error::Error;
use crate::value::message::{Faults, Identity, Kind, Message, Serial};

/// A whole warning. Whatever could not be read is named in `faults`, and is still there raw.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// Which SIB carried it.
    pub kind: Kind,
    /// The message identifier (TS 23.041 9.4.1.2.2).
    pub message_id: u16,
    /// The serial number.
    pub serial: Serial,
    /// What it warns of, by the identifier or else by the warning type.
    pub category: Category,
    /// It is a test or an exercise. Whether to show those is the host's choice.
    pub test: bool,
    /// Its identifier is that of a CMAS translation, which a host may filter by language.
    pub additional_language: bool,
    /// ETWS asks for a sound or vibration.
    pub user_alert: bool,
    /// ETWS asks for a pop-up.
    pub popup: bool,
    /// The 16 bits of a primary notification's Warning-Type (TS 23.041 9.3.24).
    pub warning_type: Option<u16>,
    /// A primary notification's security information, unchecked. Empty if not sent.
    pub security: Vec<u8>,
    /// The data coding scheme (TS 23.038 5).
    pub dcs: Option<u8>,
    /// The raw message: CB Data (TS 23.041 9.4.2.2.5).
    pub data: Vec<u8>,
    /// The text. It comes off the air, so it may hold any character, NUL and escapes included.
    pub text: Option<String>,
    /// Its ISO 639-1 code in lower case, if the message names one.
    pub language: Option<String>,
    /// The raw warning area coordinates. Empty if not sent.
    pub area: Vec<u8>,
    /// The area is the union of these.
    pub shapes: Vec<Shape>,
    /// How long the sender allows for finding a position, if it says.
    pub max_wait_s: Option<u8>,
    /// Where it was received.
    pub cell: Cell,
    /// What was wrong with it.
    pub faults: Faults,
}

impl Warning {
    /// The pages of TS 23.041 9.4.1.2, as a modem reports them with `+CBM`.
    ///
    /// They are made from `data`, padded with CR, and carry no language prefix and no area. A
    /// primary notification and what is not text give [`Error::NoPages`].
    pub fn pages(&self) -> Result<Vec<[u8; 88]>, Error> {
        pages::pages(&self.message())
    }

    /// The form that Android's radio interface takes: the 56 octets of TS 23.041 9.4.1.3 for a
    /// primary notification, and otherwise the message of 9.4.2.2 with whole pages, then `area`.
    ///
    /// A text that Android would misread is encoded again, and an area that cannot be read is left
    /// off. What is neither CB Data nor text gives [`Error::NoPages`].
    pub fn pdu(&self) -> Result<Vec<u8>, Error> {
        pdu::pdu(&Message { security: &self.security, ..self.message() })
    }

    /// Without text or shapes. They are several times the size, so they wait for [`Self::decode`].
    pub(crate) fn raw(message: &Message<'_>, cell: Cell) -> Box<Self> {
        let Identity { kind, message_id, serial } = message.identity;
        let by_id = Category::of_message_id(message_id);
        let by_type = message.warning_type.and_then(Category::of_warning_type);
        let (user_alert, popup) = match message.warning_type {
            // TS 23.041 9.3.24
            Some(warning_type) => (warning_type & 0x0100 != 0, warning_type & 0x0080 != 0),
            // 9.4.1.2.1: these bits of the message code are flags for ETWS only.
            None if kind != Kind::Cmas || category::is_etws(message_id) => {
                (serial & 0x2000 != 0, serial & 0x1000 != 0)
            }
            None => (false, false),
        };
        Box::new(Self {
            kind,
            message_id,
            serial: Serial(serial),
            category: by_id.or(by_type).unwrap_or(Category::Unknown),
            test: category::is_test(message_id) || by_type == Some(Category::EtwsTest),
            additional_language: category::is_additional_language(message_id),
            user_alert,
            popup,
            warning_type: message.warning_type,
            security: message.security.to_vec(),
            dcs: message.dcs,
            data: message.data.to_vec(),
            text: None,
            language: None,
            area: message.area.to_vec(),
            shapes: Vec::new(),
            max_wait_s: None,
            cell,
            faults: message.faults | Faults::UNKNOWN_ID.when(by_id.is_none()),
        })
    }

    pub(crate) fn decode(&mut self) {
        if self.kind != Kind::EtwsPrimary && self.category != Category::GeofenceTrigger {
            let decoded = text::decode(self.dcs.unwrap_or(dcs::DEFAULT), &self.data);
            (self.text, self.language) = (decoded.text, decoded.language);
            self.faults |= decoded.faults | Faults::NO_DCS.when(self.dcs.is_none());
        }
        match area::Area::parse(&self.area) {
            Ok(area) => (self.shapes, self.max_wait_s) = (area.shapes(), area.max_wait_s),
            Err(_) => self.faults |= Faults::BAD_AREA,
        }
    }

    pub(crate) fn identity(&self) -> Identity {
        Identity { kind: self.kind, message_id: self.message_id, serial: self.serial.0 }
    }

    pub(crate) fn message(&self) -> Message<'_> {
        let message = Message::new(self.identity(), self.dcs, &self.data, &self.area);
        Message { warning_type: self.warning_type, ..message }
    }

    /// The memory that it takes before it is decoded.
    pub(crate) fn octets(&self) -> usize {
        size_of::<Self>() + self.security.len() + self.data.len() + self.area.len()
    }
}
