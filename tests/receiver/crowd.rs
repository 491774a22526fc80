//! More messages take turns than can be buffered. Throughput may fall, but all are shown.

use std::collections::BTreeSet;

use crate::ue::*;

struct Crowd {
    kind: Kind,
    messages: u16,
    segments: u8,
    segment_octets: usize,
}

impl Crowd {
    fn cmas(messages: u16, segments: u8, segment_octets: usize) -> Self {
        Self { kind: Kind::Cmas, messages, segments, segment_octets }
    }

    /// CMAS takes turns segment by segment. SIB11 has one current pair, so it cannot.
    fn rotation(&self) -> Vec<(u16, u8)> {
        let of = |message| (0..self.segments).map(move |number| (message, number));
        let mut rotation: Vec<_> = (0..self.messages).flat_map(of).collect();
        if self.kind == Kind::Cmas {
            rotation.sort_by_key(|&(_, number)| number);
        }
        rotation
    }

    /// How many rotations it takes until each has been shown, if no more than `most`.
    fn rotations(&self, ue: &mut Ue, most: u16) -> Option<u16> {
        let mut shown = BTreeSet::new();
        (1..=most).find(|_| {
            for (message, number) in self.rotation() {
                ue.now += 160;
                let data = vec![message as u8; self.segment_octets];
                let (serial, last) = (0x4000 | message << 4, number + 1 == self.segments);
                for warning in ue.segment(self.kind, serial, number, last, &data).warnings() {
                    let code = warning.serial.message_code();
                    let length = self.segment_octets * usize::from(self.segments);
                    assert_eq!(warning.data, vec![code as u8; length]);
                    assert!(shown.insert(code) || ue.config.profile == Profile::Passthrough);
                }
            }
            shown.len() == usize::from(self.messages)
        })
    }
}

rule!(sixty_four_of_fifteen_pages_are_shown_in_one_rotation: all |ue| {
    assert_eq!(Crowd::cmas(64, 14, 89).rotations(ue, 1), Some(1));
});

rule!(more_messages_than_places_are_all_shown: all |ue| {
    assert!(Crowd::cmas(150, 3, 10).rotations(ue, 150).is_some());
});

rule!(forty_of_the_largest_size_are_all_shown: all |ue| {
    assert!(Crowd::cmas(40, 4, 2400).rotations(ue, 40).is_some());
});

#[test]
fn crowd_that_must_be_confirmed_is_shown() {
    let etws = Crowd { kind: Kind::EtwsSecondary, ..Crowd::cmas(20, 2, 10) };
    for crowd in [etws, Crowd::cmas(100, 2, 10)] {
        let ue = &mut Ue::with(|config| config.compare_content = true);
        assert!(crowd.rotations(ue, 2 * crowd.messages).is_some(), "{:?}", crowd.kind);
    }
}

#[test]
fn leftovers_of_one_crowd_do_not_keep_their_shelter_from_the_next() {
    let ue = &mut Ue::new();
    (0..200).for_each(|serial| drop(ue.head(Kind::Cmas, 0xC000 + serial)));
    assert!(Crowd::cmas(150, 3, 10).rotations(ue.at(15 * MINUTE), 100).is_some());
}
