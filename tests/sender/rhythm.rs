//! Repeats, interleaving, and bursts with silence between them.

use std::ops::Range;

use pwsrx::sender::{Config, Message, Sender};
use pwsrx::{Rat, Sib};

use crate::cells::{RADIOS, config, sending};
use crate::support::HOUR;

const PERIOD: u64 = 160;

/// A CMAS message whose serial number is `letter`.
fn message(letter: char, segments: usize) -> Message {
    Message::raw(4370, letter as u16, 1, &vec![0; 180 * segments])
}

fn lte(change: impl FnOnce(&mut Config), messages: &[&Message]) -> Sender {
    sending(config(Rat::Lte, change), messages)
}

/// What is sent in each of some periods: "a0" is segment 0 of message 'a', and "--" is nothing.
fn air(sender: &Sender, periods: Range<u64>) -> String {
    let slots = PERIOD * sender.slots_per_ms();
    let words = periods.map(|period| {
        let sent = (period * slots..(period + 1) * slots).flat_map(|slot| sender.on_air(slot));
        let parts = sent.flat_map(|sent| sent.parts());
        let word: String =
            parts.map(|part| format!("{}{}", part.serial as u8 as char, part.number)).collect();
        if word.is_empty() { "--".to_string() } else { word }
    });
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_segment_is_repeated_before_the_next() {
    for rat in RADIOS {
        let sender = sending(config(rat, |c| c.segment_repeats = 2), &[&message('a', 2)]);
        assert_eq!(air(&sender, 0..7), "a0 a0 a0 a1 a1 a1 a0");
    }
}

#[test]
fn cmas_messages_are_interleaved_and_etws_messages_are_not() {
    let messages = [message('a', 3), message('b', 1), message('c', 2)];
    let sender = lte(|c| c.interleave = true, &messages.each_ref());
    assert_eq!(air(&sender, 0..7), "a0 b0 c0 a1 c1 a2 a0");

    let etws = ['a', 'b'].map(|letter| Message::raw(4352, letter as u16, 1, &[0; 360]));
    assert_eq!(air(&lte(|c| c.interleave = true, &etws.each_ref()), 0..4), "a0 a1 b0 b1");
}

#[test]
fn interleaving_goes_on_after_a_change() {
    let [a, b, c] = ['a', 'b', 'c'].map(|letter| message(letter, 2));
    let mut sender = lte(|c| c.interleave = true, &[&a, &b]);
    sender.start(2 * PERIOD, &c).unwrap();
    assert_eq!(air(&sender, 2..8), "a1 b1 c1 a0 b0 c0");
    sender.end(4 * PERIOD, &a).unwrap();
    assert_eq!(air(&sender, 4..8), "c1 b0 c0 b1");
}

#[test]
fn a_burst_is_one_rotation_unless_its_length_is_given() {
    let a = message('a', 3);
    // 200 ms are rounded up to two periods.
    assert_eq!(air(&lte(|c| c.silence_ms = 200, &[&a]), 0..9), "a0 a1 a2 -- -- a0 a1 a2 --");
    let sender = lte(|c| (c.silence_ms, c.burst_windows) = (160, 2), &[&a]);
    assert_eq!(air(&sender, 0..9), "a0 a1 -- a2 a0 -- a1 a2 --");
    assert_eq!(air(&lte(|c| c.burst_windows = 2, &[&a]), 0..4), "a0 a1 a2 a0");
}

#[test]
fn a_change_begins_a_burst_and_silence_leaves_sib1_alone() {
    let mut sender = lte(|c| c.silence_ms = 60_000, &[&message('a', 1)]);
    let sib1 = |ms| sender.next_bcch(ms, Sib::Sib1.into()).unwrap().pdu().to_vec();
    assert_eq!(sib1(0), sib1(30_000));
    sender.start(10 * PERIOD, &message('b', 2)).unwrap();
    assert_eq!(air(&sender, 10..14), "a0 b0 b1 --");
}

#[test]
fn sibs_that_share_an_si_message_keep_their_own_bursts() {
    let etws = Message::raw(4352, 'e' as u16, 1, &[0; 50]);
    let cmas = Message::raw(4370, 'a' as u16, 1, &[0; 100]);
    let shared = |c: &mut Config| (c.silence_ms, c.segment_octets, c.sib11) = (320, 50, c.sib12);
    assert_eq!(air(&lte(shared, &[&etws, &cmas]), 0..6), "e0a0 a1 -- e0 a0 a1");
}

#[test]
fn jumping_over_silence_agrees_with_asking_slot_by_slot() {
    for rat in RADIOS {
        let config = config(rat, |c| {
            (c.segment_repeats, c.interleave) = (1, true);
            (c.burst_windows, c.silence_ms) = (3, 1000);
        });
        let sender = sending(config, &[&message('a', 3), &message('b', 2)]);
        let span = 1000 * HOUR..1000 * HOUR + 16_000;
        let stepped = span.clone().flat_map(|slot| sender.on_air(slot));
        let stepped: Vec<_> = stepped.filter(|sent| sent.sibs == Sib::Sib12.into()).collect();
        let first = sender.next_bcch(span.start, Sib::Sib12.into());
        let jumped =
            std::iter::successors(first, |sent| sender.next_bcch(sent.slot + 1, Sib::Sib12.into()));
        assert_eq!(jumped.take_while(|sent| sent.slot < span.end).collect::<Vec<_>>(), stepped);
        // Three windows in every ten.
        assert_eq!(stepped.len(), 30);
    }
}

#[test]
fn a_rotation_spans_repeats_and_silences() {
    let rhythm = |c: &mut Config| (c.segment_repeats, c.burst_windows, c.silence_ms) = (1, 3, 1600);
    let rotation = lte(rhythm, &[&message('a', 2)]).rotation();
    let seen: Vec<_> = rotation[1..]
        .iter()
        .map(|t| (t.at_ms / PERIOD, t.parts().next().unwrap().number))
        .collect();
    assert_eq!(seen, [(0, 0), (1, 0), (2, 1), (13, 1)]);
}

#[test]
fn a_crowd_of_forty_takes_turns() {
    let crowd: Vec<_> = (0..40).map(|serial| Message::raw(4370, serial, 1, &[0; 360])).collect();
    let sender = lte(|c| c.interleave = true, &crowd.iter().collect::<Vec<_>>());
    let parts = sender.rotation().into_iter().flat_map(|sent| sent.parts());
    let seen: Vec<_> = parts.map(|part| (part.number, part.serial)).collect();
    let expected = (0..2).flat_map(|number| (0..40).map(move |serial| (number, serial)));
    assert_eq!(seen, expected.collect::<Vec<_>>());
}
