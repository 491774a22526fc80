//! The sender shares code with the receiver, so a mistake in both would cancel out. Here pycrate
//! and tshark read what it writes, and must find what was asked for.

use std::io::{Seek, Write};
use std::process::Command;

use pwsrx::sender::{Channel, Config, Message, Sender, Transmission};
use pwsrx::{Cell, Kind, Rat, Scheduling, Sib};
use serde_json::{Value, json};

use crate::cells::{RADIOS, cell, circle, config, polygon, sending, snpn};
use crate::support::{json_lines, skip};

#[derive(Clone, Copy, PartialEq)]
enum Decoder {
    Pycrate,
    Tshark,
}

/// The `[name, value]` pairs that a decoder found in some PDUs, in order.
struct Reading(Vec<Value>);

impl Reading {
    fn all(&self, name: &str) -> Vec<Value> {
        self.0.iter().filter(|field| field[0] == name).map(|field| field[1].clone()).collect()
    }

    fn strings(&self, name: &str) -> Vec<String> {
        self.all(name).iter().map(|value| value.as_str().unwrap().to_owned()).collect()
    }

    /// As `name=value`, with spaces between, and digits joined.
    fn only(&self, names: &[&str]) -> String {
        let kept = self.0.iter().filter(|field| names.iter().any(|name| field[0] == *name));
        let each = kept.map(|field| match field[0].as_str().unwrap() {
            "digit" => field[1].to_string(),
            name => format!(" {name}={} ", field[1].to_string().trim_matches('"')),
        });
        each.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

/// Some PDUs, and what must hold of their reading.
struct Case {
    rat: Rat,
    sent: Vec<Transmission>,
    check: Box<dyn Fn(&Reading)>,
}

fn case(sender: &Sender, sent: &[Transmission], check: impl Fn(&Reading) + 'static) -> Case {
    Case { rat: sender.config().rat, sent: sent.to_vec(), check: Box::new(check) }
}

fn sib1_case(config: Config, names: &'static [&str], expected: &str) -> Case {
    let (sender, expected) = (sending(config, &[]), expected.to_owned());
    case(&sender, &sender.rotation(), move |reading| assert_eq!(reading.only(names), expected))
}

fn identities() -> Vec<Case> {
    const NAMES: &[&str] = &["digit", "tac", "listed_tac", "cell_id", "nid", "other_use"];
    let of = |rat, cells: &[Cell], tracking_areas: &[u32], expected| {
        let config =
            config(rat, |c| (c.cells, c.tracking_areas) = (cells.into(), tracking_areas.into()));
        sib1_case(config, NAMES, expected)
    };
    let shared = [
        cell("001-01", 1, 11),
        cell("310-260", 1, 11),
        cell("001-02", 2, 22),
        cell("001-03", 3, 33),
        cell("001-004", 3, 33),
    ];
    let as_shared =
        "00101310260 tac=1 cell_id=11 00102 tac=2 cell_id=22 00103001004 tac=3 cell_id=33";
    let private = [
        snpn("999-70", 5, 55, 0xFED_CBA9_8765),
        snpn("999-70", 5, 55, 2),
        snpn("999-071", 6, 66, 3),
    ];
    let open = |rat, names, expected| sib1_case(config(rat, |_| ()), names, expected);
    vec![
        of(
            Rat::Lte,
            &[cell("440-10", 0xFFFE, 0xFFF_FFFD)],
            &[],
            "44010 tac=65534 cell_id=268435453",
        ),
        of(
            Rat::Nr,
            &[cell("440-10", 0xFF_FFFE, 0xF_FFFF_FFFD)],
            &[],
            "44010 tac=16777214 cell_id=68719476733",
        ),
        of(Rat::Lte, &shared, &[], as_shared),
        of(Rat::Nr, &shared, &[], as_shared),
        of(
            Rat::Nr,
            &shared[..1],
            &[7, 0xFF_FFFE],
            "00101 cell_id=11 listed_tac=7 listed_tac=16777214",
        ),
        of(
            Rat::Nr,
            &private,
            &[],
            "99999 tac=5 cell_id=55 other_use=true 99970 nid=17513998550885 99970 nid=2 tac=5 \
             cell_id=55 999071 nid=3 tac=6 cell_id=66",
        ),
        of(
            Rat::Nr,
            &[private[2], shared[0]],
            &[],
            "00101 tac=1 cell_id=11 999071 nid=3 tac=6 cell_id=66",
        ),
        open(Rat::Lte, &["barred", "reserved"], "reserved=notReserved barred=notBarred"),
        open(Rat::Nr, &["reserved", "window"], "reserved=notReserved"),
    ]
}

fn schedules() -> Vec<Case> {
    const NAMES: &[&str] = &["periodicity", "sib", "window"];
    let of = |rat, window, places: [(u16, u16); 3], expected: &str| {
        let config = config(rat, |c| {
            c.always_listed = [Sib::Sib10, Sib::Sib11, Sib::Sib12].into_iter().collect();
            c.si_window = window;
            [c.sib10, c.sib11, c.sib12] = places.map(|(n, frames)| Scheduling::new(n, frames));
        });
        sib1_case(config, NAMES, &expected.replace("T=", "periodicity=rf"))
    };
    let spread = [(4, 256), (2, 8), (4, 256)];
    let lte = [1, 2, 5, 10, 15, 20, 40].map(|ms| {
        let expected = "T=512 T=8 sib=sibType11 T=512 T=256 sib=sibType10 sib=sibType12";
        of(Rat::Lte, ms, spread, &format!("{expected} window=ms{ms}"))
    });
    let nr = (0..=10).map(|index| 5 << index).map(|slots| {
        let expected = format!("T=32 sib=sibType6 sib=sibType7 sib=sibType8 window=s{slots}");
        of(Rat::Nr, slots, [(1, 32); 3], &expected)
    });
    let expected = "T=512 sib=sibType2 T=8 sib=sibType7 T=512 sib=sibType3 T=256 sib=sibType6 \
                    sib=sibType8 window=s5";
    lte.into_iter().chain(nr).chain([of(Rat::Nr, 5, spread, expected)]).collect()
}

fn paging_messages() -> Vec<Case> {
    let flags = [
        (true, false, "etws=true"),
        (false, true, "cmas=true"),
        (true, true, "etws=true cmas=true"),
    ];
    let cases = flags.map(|(etws, cmas, expected)| {
        let mut sender = sending(Config::default(), &[]);
        sender.page(0, etws, cmas).unwrap();
        let check = move |reading: &Reading| assert_eq!(reading.only(&["etws", "cmas"]), expected);
        case(&sender, &[sender.next_page(0).unwrap()], check)
    });
    cases.into()
}

/// One rotation of `message`. Its pages, each less `prefix`, must read as `text`.
fn message_case(
    decoder: Decoder,
    config: Config,
    message: Message,
    text: Option<(&str, &str)>,
) -> Case {
    let sender = sending(config, &[&message]);
    let sent = &sender.rotation()[1..];
    let sib = message.kind.sib().number() - if sender.config().rat == Rat::Nr { 4 } else { 0 };
    let count = match message.kind {
        Kind::EtwsPrimary => 1,
        _ => (message.data.len() + message.area.len()).div_ceil(sender.config().segment_octets),
    };
    // tshark 4.0 takes UCS2 strictly, with no surrogate pairs.
    let text = text.filter(|(_, text)| decoder == Decoder::Pycrate || !text.contains('🌊'));
    let text = text.map(|(prefix, text)| (prefix.to_owned(), text.to_owned()));
    case(&sender, sent, move |reading| {
        assert_eq!(reading.strings("in"), vec![format!("sib{sib}"); count]);
        assert_eq!(reading.all("message_id"), vec![json!(message.message_id); count]);
        assert_eq!(reading.all("serial"), vec![json!(message.serial); count]);
        // tshark 4.0 steps over the areas of Release 19.
        if decoder == Decoder::Pycrate || message.kind == Kind::Cmas {
            assert_eq!(reading.strings("area").concat(), hex::encode(&message.area));
        }
        if message.kind == Kind::EtwsPrimary {
            return assert_eq!(
                reading.strings("warning_type"),
                [format!("{:04x}", message.warning_type)]
            );
        }
        assert_eq!(reading.all("number"), (0..count).map(|n| json!(n)).collect::<Vec<_>>());
        let types = [vec!["notLastSegment"; count - 1], vec!["lastSegment"]].concat();
        assert_eq!(reading.strings("type"), types);
        assert_eq!(reading.strings("dcs"), [format!("{:02x}", message.dcs)]);
        assert_eq!(reading.strings("data").concat(), hex::encode(&message.data));
        if let Some((prefix, text)) = &text {
            let pages = reading.strings("page");
            let unframed = pages
                .iter()
                .map(|page| page.strip_prefix(prefix).expect(page).trim_end_matches('\r'));
            assert_eq!(&unframed.collect::<String>(), text);
        }
    })
}

fn warnings(decoder: Decoder, rat: Rat) -> Vec<Case> {
    // Every printable character of TS 23.038 6.2.1 and 6.2.1.1.
    const GSM7: &str = "@£$¥èéùìòÇØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?\
        ¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà^{}\\[~]|€";
    // tshark 4.0 reads the two packed letters as one more character.
    let ja = if decoder == Decoder::Pycrate { "ja" } else { "\u{EA30}" };
    let texts = [
        (GSM7.to_owned(), None, None, ""),
        ("Seven c".to_owned(), Some("en"), None, ""),
        ("Mail me@".to_owned(), Some("de"), None, ""),
        ("a€".repeat(465), Some("cs"), None, ""),
        ("a".repeat(92) + "€", None, Some(0x50), ""),
        ("Class 1".to_owned(), None, Some(0xF1), ""),
        ("Latihan. ".repeat(25), Some("id"), None, "id\r"),
        ("Внимание, учения. ".repeat(34), None, None, ""),
        ("я".repeat(40) + "🌊", None, None, ""),
        ("地震です。".repeat(20), Some("ja"), None, ja),
    ];
    let area =
        [circle(35.68, 139.77, 5000.0), polygon(&[(35.0, 139.0), (36.0, 139.0), (36.0, 140.0)])];
    let mut serial = 0x4000;
    let mut cases = Vec::new();
    for (shapes, max_wait_s) in [(&area[..0], None), (&area[..], Some(30))] {
        let mut add = |segment_octets, mut message: Message, text: Option<(&str, &str)>| {
            // tshark joins segments by their pair.
            serial += 1;
            message.serial = serial;
            let message = message.with_area(shapes, max_wait_s).unwrap();
            cases.push(message_case(
                decoder,
                config(rat, |c| c.segment_octets = segment_octets),
                message,
                text,
            ));
        };
        add(1, Message::primary(4353, 0, 0x0380), None);
        add(50, Message::trigger(0, true, &[(4371, 0x4010)]).unwrap(), None);
        for (index, (text, language, dcs, prefix)) in texts.iter().enumerate() {
            for message_id in [4352, 4370] {
                let message = Message::text(message_id, 0, text, *language, *dcs).unwrap();
                add([250, 127, 128, 20][index % 4], message, Some((prefix, text)));
            }
        }
    }
    cases
}

fn shared_si_message(rat: Rat) -> Case {
    let config = config(rat, |c| [c.sib11, c.sib12] = [c.sib10; 2]);
    let fenced = |message: Message| message.with_area(&[circle(1.0, 2.0, 3.0)], None).unwrap();
    let [secondary, cmas] =
        [4352, 4370].map(|id| fenced(Message::text(id, 9, "Run", None, None).unwrap()));
    let sender = sending(config, &[&fenced(Message::primary(4354, 9, 0)), &secondary, &cmas]);
    case(&sender, &sender.rotation()[1..], |reading| {
        assert_eq!(reading.all("message_id"), [4354, 4352, 4370]);
        assert_eq!(reading.strings("page"), ["Run", "Run"]);
    })
}

fn check_with(decoder: Decoder, name: &str, probe: &[&str]) {
    let works = |command: &[&str]| {
        Command::new(command[0]).args(&command[1..]).output().is_ok_and(|run| run.status.success())
    };
    if !works(&["python3", "-c", "import sys; assert sys.version_info >= (3, 10)"]) || !works(probe)
    {
        return skip(&format!("{name} or Python 3.10 is not installed"));
    }
    let by_radio = |rat| warnings(decoder, rat).into_iter().chain([shared_si_message(rat)]);
    let mut cases: Vec<Case> =
        [identities(), schedules(), paging_messages()].into_iter().flatten().collect();
    cases.extend(RADIOS.into_iter().flat_map(by_radio));

    let mut input = tempfile::tempfile().unwrap();
    for (rat, sent) in cases.iter().flat_map(|case| case.sent.iter().map(|sent| (case.rat, sent))) {
        let radio = if rat == Rat::Lte { "lte" } else { "nr" };
        let channel = if sent.channel == Channel::Bcch { "bcch" } else { "pcch" };
        writeln!(input, "{radio}-{channel} {}", hex::encode(sent.pdu())).unwrap();
    }
    input.rewind().unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/sender/decode.py");
    let output = Command::new("python3").args([script, name]).stdin(input).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let mut lines = json_lines(std::str::from_utf8(&output.stdout).unwrap()).into_iter();
    for case in cases {
        println!("{:?}", case.sent[0]);
        let fields =
            case.sent.iter().flat_map(|_| lines.next().unwrap().as_array().unwrap().clone());
        (case.check)(&Reading(fields.collect()));
    }
}

#[test]
fn pycrate_reads_what_was_asked_for() {
    check_with(Decoder::Pycrate, "pycrate", &["python3", "-c", "import pycrate_core"]);
}

#[test]
fn tshark_reads_what_was_asked_for() {
    check_with(Decoder::Tshark, "tshark", &["tshark", "--version"]);
}
