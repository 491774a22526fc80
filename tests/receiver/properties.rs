//! Properties over random inputs, with a fixed seed.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config as Runs, TestCaseResult, TestRng, TestRunner};

use crate::ue::*;

/// Tries `property` on the same 1,000 inputs each time.
#[track_caller]
fn for_any<S: Strategy>(inputs: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let runs = Runs { cases: 1000, failure_persistence: None, ..Runs::default() };
    let random = TestRng::deterministic_rng(runs.rng_algorithm);
    TestRunner::new_with_rng(runs, random).run(&inputs, property).unwrap();
}

/// A message as the segments that it is cut into: text, and coordinates.
fn cut() -> impl Strategy<Value = Vec<(Vec<u8>, Vec<u8>)>> {
    let segment = || (vec(any::<u8>(), 0..20), vec(any::<u8>(), 0..4));
    prop_oneof![9 => vec(segment(), 1..7), 1 => vec(segment(), 60..=64)]
}

fn profile() -> impl Strategy<Value = Profile> {
    select(&[Profile::Standard, Profile::LastOne, Profile::LastTwo, Profile::LastTwoRefresh][..])
}

/// Sends segment `number`, and returns the text and coordinates of any warning.
fn send(
    ue: &mut Ue,
    kind: Kind,
    serial: u16,
    cut: &[(Vec<u8>, Vec<u8>)],
    number: usize,
) -> Vec<(Vec<u8>, Vec<u8>)> {
    let mut segment =
        Segment::new(CMAS_ID, serial, number as u8, number + 1 == cut.len(), &cut[number].0);
    segment.area = &cut[number].1;
    ue.send(kind, segment).warnings().into_iter().map(|w| (w.data, w.area)).collect()
}

fn joined(kind: Kind, cut: &[(Vec<u8>, Vec<u8>)]) -> (Vec<u8>, Vec<u8>) {
    let (data, area): (Vec<_>, Vec<_>) = cut.iter().cloned().unzip();
    (data.concat(), if kind == Kind::Cmas { area.concat() } else { Vec::new() })
}

#[test]
fn any_cut_order_loss_and_repetition_gives_the_message_exactly_when_all_has_arrived() {
    let heard = vec(any::<Index>(), 0..400);
    for_any((profile(), select(&SEGMENTED[..]), cut(), heard), |(profile, kind, cut, heard)| {
        let mut ue = Ue::with(|config| config.profile = profile);
        let mut missing: std::collections::BTreeSet<usize> = (0..cut.len()).collect();
        for number in heard.iter().map(|index| index.index(cut.len())) {
            let completes = missing.remove(&number) && missing.is_empty();
            let expected = Vec::from_iter(completes.then(|| joined(kind, &cut)));
            prop_assert_eq!(send(&mut ue, kind, A, &cut, number), expected);
        }
        Ok(())
    });
}

#[test]
fn interleaved_cmas_messages_each_arrive_once() {
    let heard = vec(any::<(Index, Index)>(), 0..300);
    for_any((vec(cut(), 1..=16), heard), |(cuts, heard)| {
        let mut ue = Ue::new();
        let random = heard.iter().map(|(m, s)| (m.index(cuts.len()), s.index(m.get(&cuts).len())));
        let all = cuts.iter().enumerate().flat_map(|(m, cut)| (0..cut.len()).map(move |s| (m, s)));
        let mut received = vec![Vec::new(); cuts.len()];
        for (m, number) in random.chain(all) {
            received[m].extend(send(&mut ue, Kind::Cmas, A + m as u16, &cuts[m], number));
        }
        for (received, cut) in received.into_iter().zip(&cuts) {
            prop_assert_eq!(received, [joined(Kind::Cmas, cut)]);
        }
        Ok(())
    });
}

#[test]
fn two_cells_or_two_messages_are_never_spliced() {
    let heard = vec((any::<bool>(), vec(any::<Index>(), 0..12)), 0..20);
    for_any(
        (select(&SEGMENTED[..]), [cut(), cut()], any::<bool>(), heard),
        |(kind, cuts, by_cell, heard)| {
            let mut ue = Ue::with(|config| config.profile = Profile::Passthrough);
            for (which, numbers) in heard {
                let (cut, which) = (&cuts[usize::from(which)], u16::from(which));
                let serial = if by_cell { A } else { A + which };
                ue.sib1_naming(cell("001-01", 7, if by_cell { which.into() } else { 0 }));
                for number in numbers {
                    for warning in send(&mut ue, kind, serial, cut, number.index(cut.len())) {
                        prop_assert_eq!(warning, joined(kind, cut));
                    }
                }
            }
            Ok(())
        },
    );
}

#[test]
fn any_text_survives_ucs2_pages() {
    for_any("[^\r\u{0}\u{FEFF}\u{FFFE}]{1,200}", |text| {
        prop_assert_eq!(text_of(0x48, &ucs2(&text).chunks(82).collect::<Vec<_>>()), text);
        Ok(())
    });
}

#[test]
fn any_octets_go_up_raw() {
    let octets = |most| vec(any::<u8>(), 0..most);
    for_any((any::<u8>(), 0..4_u8, octets(300), octets(40)), |(dcs, pages, rest, area)| {
        let data = [vec![pages], rest].concat();
        let warning =
            Ue::with(|config| config.geofence = true).cmas(CMAS_ID, A, dcs, &data, &area).warning();
        prop_assert_eq!((warning.data, warning.area), (data, area));
        Ok(())
    });
}
