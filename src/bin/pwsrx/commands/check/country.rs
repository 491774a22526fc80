//! Which identifiers Android shows in which country. The facts are in `countries.txt`.

const TABLE: &str = include_str!("countries.txt");
/// The MCC of test networks, which is no country's (ITU-T E.212).
const TEST_MCC: u16 = 1;

/// ISO 3166-1, which tells a country without settings of its own from a mistake.
const CODES: &str = "\
    AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR \
    BS BT BV BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ \
    EC EE EG EH ER ES ET FI FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW \
    GY HK HM HN HR HT HU ID IE IL IM IN IO IQ IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY \
    KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM MN MO MP MQ MR MS MT MU MV \
    MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM PN PR PS PT PW PY \
    QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC TD TF TG \
    TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS YE YT ZA ZM \
    ZW";

/// What Android does with an identifier, as long as its user changes no setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Showing {
    Shown,
    /// Shown unless the message names another language than the phone's.
    InOwnLanguage,
    /// Hidden until the user asks for a second language.
    InSecondLanguage,
    /// Listed, but not shown.
    Off,
    Unlisted,
}

/// A row of the table. Each list is of words, numbers, or ranges such as `4370-4379`.
#[derive(Clone, Copy, Debug)]
pub struct Country {
    mccs: &'static str,
    codes: &'static str,
    name: &'static str,
    pub shows_tests: bool,
    shown: &'static str,
    in_own_language: &'static str,
    in_second_language: &'static str,
    off: &'static str,
    by_some_operators: &'static str,
}

/// The value of `--country`. The test MCC chooses no country.
#[derive(Clone, Copy, Debug)]
pub struct Choice(pub Option<Country>);

impl std::str::FromStr for Choice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_mcc = text.len() == 3 && text.bytes().all(|digit| digit.is_ascii_digit());
        if let Some(mcc) = text.parse().ok().filter(|_| is_mcc) {
            return Ok(Self(Country::of_mcc(mcc)));
        }
        let is_among = |codes: &str| codes.split(' ').any(|code| code.eq_ignore_ascii_case(text));
        match Country::with_settings().find(|country| is_among(country.codes)) {
            Some(country) => Ok(Self(Some(country))),
            None if is_among(CODES) => Ok(Self(Country::others())),
            None => {
                Err("give an MCC of three digits, such as 262, or an ISO 3166 code, such as DE")
            }
        }
    }
}

impl Country {
    /// `None` for a test network.
    pub fn of_mcc(mcc: u16) -> Option<Self> {
        if mcc == TEST_MCC {
            return None;
        }
        Self::with_settings().find(|country| contains(country.mccs, mcc)).or_else(Self::others)
    }

    /// Those that Android has settings for.
    pub fn with_settings() -> impl Iterator<Item = Self> {
        Self::rows().skip(1)
    }

    /// Stands for all the others, where Android's default settings hold.
    fn others() -> Option<Self> {
        Self::rows().next()
    }

    fn rows() -> impl Iterator<Item = Self> {
        TABLE.lines().filter(|line| !line.starts_with('#')).map(|line| {
            let mut columns = line.split('|').map(str::trim);
            let mut next = || columns.next().unwrap_or_default();
            Self {
                mccs: next(),
                codes: next(),
                name: next(),
                shows_tests: next() == "on",
                shown: next(),
                in_own_language: next(),
                in_second_language: next(),
                off: next(),
                by_some_operators: next(),
            }
        })
    }

    pub fn showing(&self, message_id: u16) -> Showing {
        let lists = [
            (self.shown, Showing::Shown),
            (self.in_own_language, Showing::InOwnLanguage),
            (self.in_second_language, Showing::InSecondLanguage),
            (self.off, Showing::Off),
        ];
        let listed = lists.into_iter().find(|(list, _)| contains(list, message_id));
        listed.map_or(Showing::Unlisted, |(_, showing)| showing)
    }

    /// Whether the country's settings do not show it, but those of one of its operators do.
    pub fn is_shown_by_some_operators(&self, message_id: u16) -> bool {
        contains(self.by_some_operators, message_id)
    }

    /// Its name and its first MCC, to follow "in".
    pub fn words(&self) -> String {
        match self.mccs.split_whitespace().next() {
            Some(mcc) => format!("{} (MCC {mcc})", self.name),
            None => "a country that has no settings of its own".into(),
        }
    }
}

fn contains(list: &str, number: u16) -> bool {
    list.split_whitespace().any(|range| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        matches!((first.parse(), last.parse()), (Ok(a), Ok(b)) if (a..=b).contains(&number))
    })
}
