//! A receiver with a clock, whose every input returns the events that it caused.

pub use pwsrx::DiscardReason::*;
pub use pwsrx::*;

pub use crate::support::*;

/// One test for each profile named, in a module named for the rule.
macro_rules! rule {
    ($rule:ident: all |$ue:ident| $body:block) => {
        rule!($rule: [standard, passthrough, last_one, last_two, last_two_refresh] |$ue| $body);
    };
    ($rule:ident: [$($profile:ident),+] |$ue:ident| $body:block) => {
        mod $rule {
            use super::*;
            fn check($ue: &mut Ue) $body
            $(#[test]
            fn $profile() {
                check(&mut Ue::with(|config| config.profile = profiles::$profile()));
            })+
        }
    };
}

pub mod profiles {
    use pwsrx::Profile;
    macro_rules! named {
        ($($name:ident $profile:ident),+) => { $(pub fn $name() -> Profile { Profile::$profile })+ };
    }
    named!(standard Standard, passthrough Passthrough, last_one LastOne, last_two LastTwo,
           last_two_refresh LastTwoRefresh);
}

pub const MINUTE: u64 = 60 * SECOND;

pub const ETWS_ID: u16 = 4354;
pub const CMAS_ID: u16 = 4371;
pub const KINDS: [Kind; 3] = [Kind::EtwsPrimary, Kind::EtwsSecondary, Kind::Cmas];
pub const SEGMENTED: [Kind; 2] = [Kind::EtwsSecondary, Kind::Cmas];
/// Three different PLMN-wide serial numbers.
pub const A: u16 = 0x4010;
pub const B: u16 = 0x4020;
pub const C: u16 = 0x4030;

pub fn cell(plmn: &str, tac: u32, cell_id: u64) -> Cell {
    Cell::new(plmn.parse().unwrap(), tac, cell_id)
}

pub fn home() -> Cell {
    cell("001-01", 7, 100)
}

pub fn sib1(scheduled: &[u8]) -> Sib1 {
    let mut sib1 = Sib1::default();
    [sib1.sib10, sib1.sib11, sib1.sib12] =
        [10, 11, 12].map(|sib| scheduled.contains(&sib).then(Scheduling::default));
    sib1
}

#[derive(Debug)]
pub struct Out {
    pub result: Result<(), Error>,
    pub events: Vec<Event>,
}

impl Out {
    pub fn warnings(&self) -> Vec<Warning> {
        let warnings = self.events.iter().filter_map(|event| match event {
            Event::Warning(warning) => Some((**warning).clone()),
            _ => None,
        });
        warnings.collect()
    }

    #[track_caller]
    pub fn warning(&self) -> Warning {
        let mut warnings = self.warnings();
        assert_eq!(warnings.len(), 1, "{self:?}");
        warnings.remove(0)
    }

    #[track_caller]
    pub fn delivered(&self) -> bool {
        assert!(self.result.is_ok() && self.warnings().len() <= 1, "{self:?}");
        self.warnings().len() == 1
    }

    pub fn discards(&self) -> Vec<DiscardReason> {
        let reasons = self.events.iter().filter_map(|event| match event {
            Event::Discard(discard) => Some(discard.reason),
            _ => None,
        });
        reasons.collect()
    }

    /// As in "-1 +10 +11".
    pub fn acquired(&self) -> String {
        let changes = self.events.iter().filter_map(|event| match event {
            Event::Acquire { sib, on } => {
                Some(format!("{}{}", if *on { '+' } else { '-' }, sib.number()))
            }
            _ => None,
        });
        changes.collect::<Vec<_>>().join(" ")
    }
}

pub struct Ue {
    pub rx: Receiver,
    pub config: Config,
    pub now: u64,
}

impl Ue {
    /// Camped on the home cell.
    pub fn new() -> Self {
        Self::with(|_| ())
    }

    pub fn with(configure: impl FnOnce(&mut Config)) -> Self {
        let mut config = Config::default();
        configure(&mut config);
        let mut ue = Self::switched_on(config);
        ue.enter(home());
        ue
    }

    /// Knowing no cell.
    pub fn switched_on(config: Config) -> Self {
        Self { rx: Receiver::new(config), config, now: 0 }
    }

    pub fn at(&mut self, now: u64) -> &mut Self {
        self.now = now;
        self
    }

    pub fn input(&mut self, input: impl FnOnce(&mut Receiver, u64) -> Result<(), Error>) -> Out {
        let result = input(&mut self.rx, self.now);
        Out { result, events: std::iter::from_fn(|| self.rx.poll_event()).collect() }
    }

    pub fn tick(&mut self) -> Out {
        self.input(Receiver::tick)
    }

    pub fn enter(&mut self, cell: Cell) -> Out {
        self.input(|rx, now| rx.on_cell_change(now, cell))
    }

    pub fn page(&mut self, etws: bool, cmas: bool) -> Out {
        self.input(|rx, now| rx.on_paging(now, etws, cmas))
    }

    pub fn sib1(&mut self, scheduled: &[u8]) -> Out {
        self.input(|rx, now| rx.on_sib1(now, &sib1(scheduled)))
    }

    pub fn sib1_naming(&mut self, cell: Cell) -> Out {
        let mut sib1 = sib1(&[10, 11, 12]);
        sib1.cell = cell;
        self.input(|rx, now| rx.on_sib1(now, &sib1))
    }

    pub fn sib10(&mut self, serial: u16) -> Out {
        self.input(|rx, now| rx.on_sib10(now, &Sib10::new(ETWS_ID, serial, 0x0580)))
    }

    pub fn send(&mut self, kind: Kind, segment: Segment<'_>) -> Out {
        let input = if kind == Kind::Cmas { Receiver::on_sib12 } else { Receiver::on_sib11 };
        self.input(|rx, now| input(rx, now, &segment))
    }

    pub fn segment(&mut self, kind: Kind, serial: u16, number: u8, last: bool, data: &[u8]) -> Out {
        let id = if kind == Kind::Cmas { CMAS_ID } else { ETWS_ID };
        self.send(kind, Segment::new(id, serial, number, last, data))
    }

    /// The first of two segments.
    pub fn head(&mut self, kind: Kind, serial: u16) -> Out {
        self.segment(kind, serial, 0, false, b"head")
    }

    pub fn tail(&mut self, kind: Kind, serial: u16) -> Out {
        self.segment(kind, serial, 1, true, b"tail")
    }

    /// A message that is whole in one SIB.
    pub fn whole(&mut self, kind: Kind, serial: u16) -> Out {
        match kind {
            Kind::EtwsPrimary => self.sib10(serial),
            _ => self.segment(kind, serial, 0, true, b"whole"),
        }
    }

    pub fn cmas(&mut self, id: u16, serial: u16, dcs: u8, data: &[u8], area: &[u8]) -> Out {
        let mut segment = Segment::new(id, serial, 0, true, data);
        (segment.dcs, segment.area) = (Some(dcs), area);
        self.send(Kind::Cmas, segment)
    }

    pub fn lte(&mut self, pdu: &[u8]) -> Out {
        self.input(|rx, now| rx.on_lte_bcch(now, pdu))
    }

    pub fn nr(&mut self, pdu: &[u8]) -> Out {
        self.input(|rx, now| rx.on_nr_bcch(now, pdu))
    }

    pub fn pcch(&mut self, pdu: &[u8]) -> Out {
        self.input(|rx, now| rx.on_lte_pcch(now, pdu))
    }

    pub fn position(&mut self, (lat, lon): (f64, f64), accuracy_m: f64) -> Out {
        self.input(|rx, now| rx.on_position(now, Point { lat, lon }, accuracy_m))
    }
}

/// What a new receiver makes of one CMAS message.
pub fn decoded(dcs: u8, data: &[u8]) -> Warning {
    Ue::new().cmas(CMAS_ID, A, dcs, data, &[]).warning()
}

#[track_caller]
pub fn text_of(dcs: u8, pages: &[impl AsRef<[u8]>]) -> String {
    decoded(dcs, &cb_data(pages)).text.unwrap()
}
