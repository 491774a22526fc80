//! What is on the air, and when.

use pwsrx::sender::{Channel, Config, Message, Sender, Transmission};
use pwsrx::{Error, Kind, Rat, Scheduling, Sib, SibSet};

use crate::cells::{RADIOS, cell, circle, config, sending, text};
use crate::support::{HOUR, unhex};

fn every_sib() -> SibSet {
    [Sib::Sib1, Sib::Sib10, Sib::Sib11, Sib::Sib12].into_iter().collect()
}

/// The serial and segment number in each of the next `count` windows of SIB12.
fn turns(sender: &Sender, mut slot: u64, count: usize) -> Vec<(u16, u8)> {
    let turns = (0..count).map(|_| {
        let sent = sender.next_bcch(slot, Sib::Sib12.into()).unwrap();
        slot = sent.slot + 1;
        sent.parts().map(|part| (part.serial, part.number)).last().unwrap()
    });
    turns.collect()
}

#[test]
fn pdus_are_those_that_pycrate_encodes() {
    let primary = Message::primary(4354, 0x3000, 0x0580);
    let [secondary, cmas] = [4354, 4370].map(|id| Message::raw(id, 0x3000, 1, &[0xAA, 0xBB]));
    let mut fenced = cmas.clone();
    fenced.area = vec![0xCC];
    let with_circle = |message: Message| message.with_area(&[circle(45.0, 90.0, 1000.0)], None);
    let [lte_19, nr_19] = [(4353, 0x0380), (4352, 0x0180)]
        .map(|(id, t)| with_circle(Message::primary(id, 0x4000, t)).unwrap());
    let cases = [
        (Rat::Lte, &primary, "10", "0020110230000580"),
        (Rat::Lte, &secondary, "10", "0025110230008005557602"),
        (Rat::Lte, &cmas, "0b00", "0040052111230008005557602000"),
        (Rat::Lte, &fenced, "0b00", "004007e111230008005557602020701cc00000"),
        (Rat::Lte, &lte_19, "10", "00221101400003800286428c0a300000c0000000100000"),
        (Rat::Nr, &primary, "40", "0010110230000580"),
        (Rat::Nr, &secondary, "40", "0015088118004002aabb01"),
        (Rat::Nr, &fenced, "40", "001984448c002001555d8080e600"),
        (Rat::Nr, &nr_19, "40", "0012110040000180010c851814600001800000002000"),
    ];
    for (rat, message, paging, pdu) in cases {
        let sender = sending(config(rat, |_| ()), &[message]);
        assert_eq!(hex::encode(sender.rotation()[1].pdu()), pdu);
        assert_eq!(sender.next_page(0).unwrap().pdu(), unhex(paging));
    }
}

#[test]
fn an_si_message_goes_in_the_first_free_slot_of_its_window() {
    // Radio, spacing, window, entry and periodicity; then the frame and slot, by TS 36.331 5.2.3
    // and TS 38.331 5.2.2.3.2.
    let cases = [
        (Rat::Lte, 15, 20, 3, 16, (4, 0)),
        (Rat::Lte, 15, 1, 8, 8, (0, 7)),
        (Rat::Lte, 15, 5, 2, 8, (0, 6)),
        (Rat::Nr, 15, 5, 4, 8, (1, 5)),
        (Rat::Nr, 30, 5, 2, 16, (0, 5)),
        (Rat::Nr, 30, 40, 3, 32, (4, 0)),
        (Rat::Nr, 960, 5120, 32, 512, (248, 0)),
    ];
    for (rat, scs_khz, window, entry, frames, (sfn, in_frame)) in cases {
        let config = config(rat, |c| {
            (c.scs_khz, c.si_window) = (scs_khz, window);
            [c.sib10, c.sib11, c.sib12] = [Scheduling::new(entry, frames); 3];
        });
        let sender = sending(config, &[&text(4370, 1, "Drill")]);
        let frame = u64::from(scs_khz) / 15 * 10;
        // A thousand hours on, to a whole number of SFN cycles.
        for base in [0, (1000 * HOUR).next_multiple_of(10_240) / 10 * frame] {
            let first = sender.next_bcch(base, Sib::Sib12.into()).unwrap();
            assert_eq!(first.slot, base + sfn * frame + in_frame);
            let second = sender.next_bcch(first.slot + 1, Sib::Sib12.into()).unwrap();
            assert_eq!(second.slot - first.slot, u64::from(frames) * frame);
        }
    }
}

#[test]
fn asking_slot_by_slot_agrees_with_jumping_and_allocates_nothing() {
    for rat in RADIOS {
        let config = config(rat, |c| (c.segment_octets, c.sib11) = (30, c.sib10));
        let messages = [&Message::primary(4352, 1, 0), &text(4352, 1, "Run"), &text(4370, 1, "Go")];
        let sender = sending(config, &messages);
        let stepped: Vec<Transmission> = (0..1000).flat_map(|slot| sender.on_air(slot)).collect();
        let next = |sent: &Transmission| sender.next_bcch(sent.slot + 1, every_sib());
        let jumped = std::iter::successors(sender.next_page(0), next);
        assert_eq!(jumped.take_while(|sent| sent.slot < 1000).collect::<Vec<_>>(), stepped);
        // A paging message, 50 SIB1s, and two SI messages every 160 ms.
        assert_eq!(stepped.len(), 1 + 50 + 7 + 6);

        let used = crate::allocations::measure(|| {
            assert_eq!((0..1000).flat_map(|slot| sender.on_air(slot)).count(), stepped.len());
            assert!(sender.next_bcch(HOUR, every_sib()).is_some());
        });
        assert_eq!(used.allocations, 0);
        assert_eq!(sender.on_air(u64::MAX).count(), 0);
        assert_eq!(sender.next_bcch(u64::MAX, every_sib()), None);
    }
}

#[test]
fn messages_take_turns_and_a_change_leaves_the_others_in_step() {
    let [a, b, c] = [1, 2, 3].map(|serial| text(4370, serial, "Drill"));
    let mut sender = sending(config(Rat::Lte, |c| c.segment_octets = 42), &[&a]);
    assert_eq!(turns(&sender, 0, 3), [(1, 0), (1, 1), (1, 0)]);
    sender.start(160, &b).unwrap();
    assert_eq!(turns(&sender, 160, 4), [(1, 1), (2, 0), (2, 1), (1, 0)]);
    sender.replace(480, &a, &c).unwrap();
    assert_eq!(turns(&sender, 480, 4), [(2, 1), (3, 0), (3, 1), (2, 0)]);
    sender.start(800, &text(4370, 3, &"Longer ".repeat(20))).unwrap();
    assert_eq!(turns(&sender, 800, 5), [(3, 0), (3, 1), (3, 2), (3, 3), (2, 0)]);
    sender.replace(960, &c, &b).unwrap();
    assert_eq!(turns(&sender, 960, 3), [(2, 0), (2, 1), (2, 0)]);
    sender.end(1120, &b).unwrap();
    assert_eq!(sender.next_bcch(1120, Sib::Sib12.into()), None);
    assert_eq!(sender.end(1120, &b), Err(Error::NotOnAir));
}

#[test]
fn a_rotation_has_sib1_and_then_each_segment_once() {
    let messages =
        [&Message::primary(4352, 1, 0), &text(4352, 1, "Run"), &text(4370, 1, &"a".repeat(94))];
    let rotation = sending(config(Rat::Nr, |c| c.segment_octets = 60), &messages).rotation();
    let seen: Vec<_> =
        rotation.iter().map(|t| (t.at_ms, t.parts().next().map(|p| (p.kind, p.number)))).collect();
    let expected = [
        (5, None),
        (20, Some((Kind::EtwsPrimary, 0))),
        (40, Some((Kind::EtwsSecondary, 0))),
        (60, Some((Kind::Cmas, 0))),
        (200, Some((Kind::EtwsSecondary, 1))),
        (220, Some((Kind::Cmas, 1))),
        (380, Some((Kind::Cmas, 2))),
    ];
    assert_eq!(seen, expected);
}

#[test]
fn a_start_is_paged_once_unless_told_not_to() {
    let (etws, cmas) = (Message::primary(4352, 1, 0), text(4370, 1, "Drill"));
    let mut sender = sending(Config::default(), &[&etws, &cmas]);
    let paging = sender.on_air(0).next().unwrap();
    assert_eq!((paging.channel, paging.pdu()), (Channel::Pcch, [0x1B, 0x00].as_slice()));
    assert_eq!(sender.next_page(1), None);
    sender.end(100, &etws).unwrap();
    assert_eq!(sender.next_page(0), None);

    let mut sender =
        sending(config(Rat::Nr, |c| (c.page_on_start, c.scs_khz) = (false, 60)), &[&cmas]);
    assert_eq!(sender.next_page(0), None);
    sender.page(70, false, true).unwrap();
    let paging = sender.next_page(0).unwrap();
    assert_eq!((paging.channel, paging.slot, paging.at_ms), (Channel::ShortMessage, 280, 70));
}

#[test]
fn the_largest_segments_fill_a_transport_block() {
    // Measured with pycrate: the most that fits in 277 and 372 octets.
    for (rat, message_id, most) in
        [(Rat::Lte, 4352, 267), (Rat::Lte, 4370, 263), (Rat::Nr, 4370, 361)]
    {
        let mut sender = Sender::new(config(rat, |c| c.segment_octets = usize::MAX)).unwrap();
        let mut start = |len| sender.start(0, &Message::raw(message_id, 1, 1, &vec![0xFF; len]));
        assert_eq!(start(most), Ok(()));
        for len in [most + 1, 400, 20_000] {
            assert_eq!(start(len), Err(Error::SiTooLong));
        }
    }
}

#[test]
fn a_refused_change_changes_nothing() {
    let config = config(Rat::Lte, |c| (c.segment_octets, c.sib12) = (150, c.sib11));
    let (short, long) = (text(4370, 1, "Drill"), text(4370, 2, &"a".repeat(200)));
    let mut sender = sending(config, &[&text(4352, 1, &"a".repeat(200))]);
    sender.start(100, &short).unwrap();
    let before = sender.rotation();
    assert_eq!(sender.replace(200, &short, &long), Err(Error::SiTooLong));
    assert_eq!(sender.replace(200, &long, &short), Err(Error::NotOnAir));
    let endless = Message::raw(4370, 3, 1, &[0; 64 * 150 + 1]);
    assert_eq!(sender.start(200, &endless), Err(Error::TooManySegments));
    for now_ms in [99, u64::MAX] {
        assert!(matches!(sender.end(now_ms, &short), Err(Error::OutOfRange(_))));
    }
    assert_eq!(sender.rotation(), before);
    assert_eq!(sender.on_air(85).count(), 0, "the past is not kept");
}

#[test]
fn an_impossible_cell_is_refused_by_name() {
    type Change = fn(&mut Config);
    let cases: [(Rat, &str, Change); 15] = [
        (Rat::Lte, "scs_khz", |c| c.scs_khz = 30),
        (Rat::Nr, "scs_khz", |c| c.scs_khz = 45),
        (Rat::Nr, "scs_khz", |c| c.scs_khz = 0),
        (Rat::Nr, "si_window", |c| c.si_window = 15),
        (Rat::Lte, "segment_octets", |c| c.segment_octets = 0),
        (Rat::Lte, "entry", |c| c.sib10 = Scheduling::default()),
        (Rat::Lte, "periodicity", |c| c.sib10 = Scheduling::new(2, 12)),
        (Rat::Lte, "share an entry", |c| c.sib10 = Scheduling::new(3, 8)),
        (Rat::Lte, "after its period", |c| c.sib10 = Scheduling::new(5, 8)),
        (Rat::Lte, "SIB1's subframe", |c| (c.si_window, c.sib10) = (1, Scheduling::new(6, 8))),
        (Rat::Lte, "networks", |c| c.cells.clear()),
        (Rat::Lte, "plmn", |c| c.cells.push(cell("001-01", 2, 2))),
        (Rat::Lte, "tac", |c| c.cells[0].tac = Some(1 << 16)),
        (Rat::Lte, "cell_id", |c| c.cells[0].cell_id = Some(1 << 28)),
        (Rat::Lte, "tracking_areas", |c| c.tracking_areas = vec![1]),
    ];
    for (rat, name, change) in cases {
        let error = Sender::new(config(rat, change)).unwrap_err().to_string();
        assert!(error.contains(name), "{name}: {error}");
    }
}
