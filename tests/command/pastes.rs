//! `pwsrx decode` on hex that has no label: nothing is invented, and nothing is lost.

use crate::run::*;

/// What is printed of each warning.
#[track_caller]
fn shown(options: &[&str], text: &str) -> Value {
    let warnings = decode(&[&["--json"], options].concat(), text).json();
    warnings.iter().map(|w| json!([w["kind"], w["message_id"], w["text"]])).collect()
}

fn wrapped(text: &str, width: usize) -> String {
    let lines = text.lines().flat_map(|line| line.as_bytes().chunks(width));
    lines.map(|line| format!("{}\n", std::str::from_utf8(line).unwrap())).collect()
}

/// A page of GSM 7-bit (TS 23.041 9.4.1.2).
fn page(serial: u16, id: u16, parameter: u8, text: &str) -> String {
    let content = pack(format!("{text:\r<93}").as_bytes());
    format!("{serial:04x}{id:04x}01{parameter:02x}{}\n", hex::encode(content))
}

/// NR's SIB7 or SIB8 without the message around it (TS 38.331 6.3.1).
fn bare(sib: u32, id: u16, number: u8, last: bool, data: &[u8]) -> Vec<(u64, u32)> {
    let mut fields = vec![(0, 1), ((number == 0).into(), 1), (0, sib - 6), (id.into(), 16)];
    fields.extend([(0x4010, 16), (last.into(), 1), (number.into(), 6), (data.len() as u64, 8)]);
    fields.extend(data.iter().map(|&octet| (octet.into(), 8)));
    fields.extend((number == 0).then_some((1, 8)));
    fields
}

fn in_nr_si(sib8: Vec<(u64, u32)>) -> Vec<(u64, u32)> {
    [vec![(0, 11), (6, 3)], sib8].concat()
}

fn line(fields: &[(u64, u32)]) -> String {
    hex::encode(bits(fields)) + "\n"
}

#[test]
fn each_form_gives_its_text_however_it_is_wrapped() {
    for (name, id) in [
        ("cbm-pages.txt", 4371),
        ("cbm-pages-bare.txt", 4371),
        ("android-pdu.txt", 4371),
        ("bit-string.txt", 4371),
        ("national-id.txt", 919),
        ("bare-sib8.txt", 4370),
    ] {
        let text = case_text(name);
        for width in [2000, 80, 76, 60, 44, 33, 32, 16, 8] {
            let shown = shown(&[], &wrapped(&text, width));
            assert_eq!(shown, json!([["cmas", id, DRILL]]), "{name} at {width}");
        }
        let radio = if name == "bit-string.txt" { "--lte" } else { "--nr" };
        let ran = decode(&["--json", radio], text);
        assert_eq!(ran.did_not_say("bad PDU").column("text"), json!([DRILL]), "{name}");
    }
}

#[test]
fn page_is_no_primary_whatever_its_serial_number() {
    let mut pages = String::new();
    for serial in (0..=0xFFFF).step_by(0x1FF).chain([0x0010, 0x0020, 0x00A0, 0x4010]) {
        pages += &page(serial, 4354, 0x11, "Go to high ground");
    }
    let expected =
        vec![json!(["etws-secondary", 4354, "Go to high ground"]); pages.lines().count()];
    assert_eq!(shown(&[], &pages), json!(expected));
}

#[test]
fn pages_are_joined_in_any_order_and_never_across_texts() {
    let [a1, a2] = [(0x12, "Leave "), (0x22, "now")].map(|(n, text)| page(1, 919, n, text));
    let [b1, b2] = [(0x12, "Stay "), (0x22, "in")].map(|(n, text)| page(2, 919, n, text));
    let both = json!([["cmas", 919, "Leave now"], ["cmas", 919, "Stay in"]]);
    assert_eq!(shown(&[], &format!("{a2}{b1}{a1}{b2}{a1}")), both);
    assert!(decode(&["--json"], &a1).said("page 1 of 2 seen").json().is_empty());

    let [first, second, third] = [0x13, 0x23, 0x33].map(|n| page(1, 4371, n, "Leave "));
    assert_eq!(
        shown(&[], &format!("{first}{second}{}{third}", page(1, 4371, 0x13, "Stay "))),
        json!([])
    );
}

#[test]
fn page_that_may_be_cut_is_flagged_or_left_out() {
    let [first, last] = [0x12, 0x22].map(|n| page(1, 4371, n, "Leave now, by car"));
    let cut = |page: &str| format!("{}\n", &page[..40]);
    assert!(decode(&["--json"], cut(&first) + &last).said("cut short").json().is_empty());
    let faults = |text: String| decode(&["--json"], text).json()[0]["faults"].to_string();
    assert!(faults(first.clone() + &cut(&last)).contains("damaged-text"));
    assert!(faults(format!("{first}+CBM: 88\n{}", cut(&last))).contains("damaged-text"));
    assert!(!faults(format!("{first}+CBM: 20\n{}", cut(&last))).contains("damaged-text"));
}

#[test]
fn at_line_is_found_in_a_dialogue_or_a_log() {
    let hex = page(1, 50, 0x00, "@@ $$ %%");
    let hex = hex.trim();
    for text in [
        format!("AT+CSCB=0\r\r\nOK\r\n\r\n+CBM: 88\r\n{hex}\r\n+CREG: 1\r\n"),
        format!("ModemManager[1]: <dbg> [ttyUSB2/at] <-- '<CR><LF>+CBM: 88<CR><LF>{hex}<CR><LF>'"),
        format!("ofonod[1]: Aux: < \\r\\n+CBM: 88\\r\\n{hex}\\r\\n"),
        format!("12:00:00.000 D AT : AT< +CBM: 88\n12:00:00.001 D AT : AT< {hex}\n"),
    ] {
        assert_eq!(decode(&["--json"], &text).column("message_id"), json!([50]), "{text}");
    }
    assert_eq!(decode(&[], "+CBM: 16,4371,1,1,1\nLeave now").said("AT+CMGF=0").code, 1);
}

#[test]
fn androids_primary_and_area_are_read() {
    for serial in [0x0010, 0x3000] {
        let ran = decode(&["--json"], format!("{serial:04x} 1102 0580 {:0100}", 0));
        let [warning] = &ran.json()[..] else { panic!("{ran:?}") };
        assert_eq!(
            (&warning["serial"], &warning["warning_type"]),
            (&json!(serial), &json!("0580"))
        );
    }
    let area = circle((45.0, 90.0), 1.0);
    let length = (area.len() as u16).to_le_bytes();
    let pdu = [&unhex("01 1113 4010 01"), &gsm7_message("Flood"), &length[..], &area].concat();
    for width in [2000, 60] {
        let ran = decode(&["--json"], wrapped(&hex::encode(&pdu), width));
        assert_eq!(ran.json()[0]["shapes"][0]["radius_m"], 1000.0);
    }
}

#[test]
fn bare_sibs_are_read_but_not_one_that_lost_its_end() {
    let sib6 = line(&[(0, 2), (4354, 16), (1, 16), (0x0580, 16)]);
    let sib7 = line(&bare(7, 4354, 0, true, &gsm7_message("Tsunami")));
    let sib8 = line(&bare(8, 911, 0, true, &gsm7_message("Flood")));
    let all = json!([
        ["etws-primary", 4354, null],
        ["etws-secondary", 4354, "Tsunami"],
        ["cmas", 911, "Flood"]
    ]);
    assert_eq!(shown(&[], &format!("{sib6}{sib7}{sib8}")), all);
    for sib in [sib6, sib7, sib8] {
        assert_eq!(shown(&["--nr"], &sib[..sib.len() - 3]), json!([]));
    }
    let ran = decode(&["--json", "--nr", &case("bare-sib8-last-segment.txt")], "");
    assert!(ran.said("segment 1 of 2 seen").json().is_empty());
}

#[test]
fn text_counts_with_any_identifier() {
    let data = gsm7_message("Leave the valley by the north road and keep away from the river");
    for id in [911, 919, 0xA000, 0xFFFE] {
        let first = bare(8, id, 0, false, &data[..40]);
        let last = bare(8, id, 1, true, &data[40..]);
        let [first_si, last_si] = [&first, &last].map(|sib| line(&in_nr_si(sib.clone())));
        for text in [
            line(&in_nr_si(bare(8, id, 0, true, &data))),
            format!("{first_si}{last_si}"),
            format!("{last_si}{first_si}"),
            line(&first) + &line(&last),
        ] {
            assert_eq!(decode(&["--json"], &text).column("message_id"), json!([id]), "{text}");
        }
        decode(&[], last_si).said("may hold a warning SIB of NR").said("--nr");
    }
}

#[test]
fn bits_need_not_fill_an_octet_and_hex_of_zeros_and_ones_stays_hex() {
    let sib6 = |serial: u16| format!("00{:016b}{serial:016b}{:016b}", 4354, 0x0580);
    for text in [format!("{}\n{}", sib6(1), sib6(2)), format!("'{}'B\n0b{}", sib6(1), sib6(2))] {
        assert_eq!(decode(&["--json"], text).column("serial"), json!([1, 2]));
    }
    let hex = "00\n0010110000000100\n0010110000010100\n0010110000100100\n0010110000110100";
    assert_eq!(decode(&["--json"], hex).column("serial"), json!([0, 1, 16, 17]));
}

#[test]
fn primary_needs_an_etws_identifier_and_nothing_after_it_but_padding() {
    for padding in ["", "0000", "ffff", &"00".repeat(48), &"00".repeat(80)] {
        let ran = decode(&["--json"], format!("0020110230000580{padding}"));
        assert_eq!(ran.column("serial"), json!([0x3000]));
    }
    for doubtful in ["0020111230000580", "0020a00130000580", "00201102300005801234"] {
        assert!(decode(&["--json"], doubtful).said("no warning is shown").json().is_empty());
        // A label vouches for it, and so does the user who names its radio.
        assert_eq!(decode(&["--json", "--lte"], doubtful).json().len(), 1);
        let octets: Vec<_> = unhex(doubtful).iter().map(|octet| format!("{octet:02x}")).collect();
        assert_eq!(
            decode(&["--json"], format!("BCCH\n0000: {}", octets.join(" "))).json().len(),
            1
        );
    }
    // The second SIB of this one is missing.
    assert!(decode(&["--json", "--lte"], "00a0a00130000580").json().is_empty());
    assert_eq!(decode(&["--json", "--lte"], "00a0110230000580").json().len(), 1);
}

#[test]
fn other_messages_are_named_and_give_no_warning() {
    for options in [&["--json"][..], &["--json", "--lte"], &["--json", "--nr"]] {
        assert!(decode(options, case_text("nb-iot.txt")).said("NB-IoT").json().is_empty());
    }
    // SystemInformationBlockType1-MBMS of 001-01, with one SI message (TS 36.331 6.2.2).
    let plmn = [(0b01, 2), (0, 8), (1, 1), (0x001, 12), (0, 1), (0x01, 8)];
    let mbms = line(&[&plmn[..], &[(7, 16), (9, 28), (19, 8), (0, 32), (0, 32)]].concat());
    let ran = decode(&["--json", "--events"], mbms);
    assert!(ran.said("MBMS-dedicated").did_not_say("SIB1 names").json().is_empty());
}

#[test]
fn chance_octets_give_no_warning() {
    let mut random = fastrand::Rng::with_seed(22);
    let mut text = String::new();
    for _ in 0..3000 {
        let any = random.usize(7..120);
        let length = random.choice([any, 56, 88, 90]).unwrap();
        let mut octets: Vec<_> = (0..length).map(|_| random.u8(..)).collect();
        // As often as not it starts as an SI message with a primary does.
        if random.bool() {
            (octets[0], octets[1]) = (0, random.choice([0x10, 0x20]).unwrap());
        }
        let columns: Vec<_> = octets.iter().map(|octet| format!("{octet:02x}")).collect();
        text += &format!("0000: {}\n", columns.join(" "));
    }
    assert_eq!(shown(&[], &text), json!([]));
}

#[test]
fn public_pages_and_pdus_are_read_for_what_they_are() {
    let Some(vectors) = public_vectors(&["cb-gsm-page", "cb-umts-pdu"]) else { return };
    let mut read = 0;
    for vector in vectors {
        let pdus = vector["hex"].as_array().cloned().unwrap_or(vec![vector["hex"].clone()]);
        let announced = |pdu: &str| format!("+CBM: {}\n{pdu}\n", pdu.len() / 2);
        let text: String = pdus.iter().map(|pdu| announced(pdu.as_str().unwrap())).collect();
        let ran = decode(&["--json"], text);
        ran.did_not_say("skipped").did_not_say("bad PDU");
        assert!(!ran.stdout.is_empty() || ran.stderr.contains(" seen"), "{}", vector["id"]);
        assert!(!ran.stdout.contains("etws-primary"));
        read += 1;
    }
    assert!(read > 30);
}

#[test]
fn primary_with_octets_after_it_is_no_page() {
    let mut random = fastrand::Rng::with_seed(23);
    let mut text = String::new();
    for length in (1..=80).cycle().take(800) {
        let after: String =
            (0..length).map(|_| format!(" {:02x}", random.u8(1..0x2B) * 5)).collect();
        text += &format!("0000: 00 20 11 02 30 11 05 80{after}\n");
    }
    assert_eq!(shown(&[], &text), json!([]));
}

#[test]
fn warning_of_the_other_radio_is_not_passed_over_in_silence() {
    let text = format!("{}\n{}", hex::encode(sib10_pdu(1)), case_text("national-id.txt"));
    decode(&[], text).said("standard input:2: this message may hold a warning SIB of NR");
}

#[test]
fn line_of_wrapped_bits_that_reads_as_a_message_stays_in_its_text() {
    let sib6 = format!("00{:016b}{:016b}{:016b}", 4354, 1, 0x0580);
    let octets = bits(&in_nr_si(bare(8, 4371, 0, true, &gsm7_message("Flood"))));
    let mut digits: String = octets.iter().map(|octet| format!("{octet:08b}")).collect();
    digits.replace_range(150..200, &sib6);
    let unwrapped = decode(&["--json"], &digits).json();
    assert_eq!(unwrapped.len(), 1);
    assert_eq!(decode(&["--json"], wrapped(&digits, 50)).json(), unwrapped);
}
