//! Thirty days with loss, handovers and restarts, against a naive model of the rules.

use std::collections::{BTreeSet, HashMap};

use crate::ue::*;

struct Broadcast {
    kind: Kind,
    serial: u16,
    text: String,
    until: u64,
}

/// Cell `n` is in tracking area `n / 2`. Cells 8 to 11 are in Japan.
fn cell_number(n: u64) -> Cell {
    cell(["001-01", "001-02", "440-10"][n as usize / 4], n as u32 / 2, n)
}

/// The rules of the standard profile, on the wall clock and with nothing ever forgotten.
#[derive(Default)]
struct Model {
    /// The segments held, and since when.
    partials: HashMap<(Kind, u16), (BTreeSet<usize>, u64)>,
    delivered: HashMap<(Kind, u16, u64), u64>,
}

impl Model {
    fn delivers(
        &mut self,
        now: u64,
        cell: u64,
        key: (Kind, u16),
        number: usize,
        count: usize,
    ) -> bool {
        let (kind, serial) = key;
        self.partials.retain(|other, (_, since)| {
            let superseded = kind == Kind::EtwsSecondary && other.0 == kind && *other != key;
            now - *since < 3 * HOUR && !superseded
        });
        let (held, _) = self.partials.entry(key).or_insert((BTreeSet::new(), now));
        held.insert(number);
        if held.len() < count {
            return false;
        }
        self.partials.remove(&key);
        let place = cell / [1, 4, 2, 1][usize::from(serial >> 14)];
        let window = if cell >= 8 { HOUR } else { 24 * HOUR };
        let is_new = self.delivered.get(&(kind, serial, place)).is_none_or(|at| now - at >= window);
        if is_new {
            self.delivered.insert((kind, serial, place), now);
        }
        is_new
    }
}

#[test]
fn thirty_days_miss_and_repeat_nothing_that_the_rules_do_not_call_for() {
    let mut rng = fastrand::Rng::with_seed(30);
    let (mut ue, mut model) = (Ue::switched_on(Config::default()), Model::default());
    let (mut wall, mut cell) = (0, 0);
    let mut on_air: Vec<Broadcast> = Vec::new();
    let (mut shown, mut restarts, mut handovers) = (0, 0, 0);
    ue.enter(cell_number(cell));

    while wall < 30 * 24 * HOUR {
        let step = rng.u64(1..10 * SECOND);
        (wall, ue.now) = (wall + step, ue.now + step);
        on_air.retain(|broadcast| wall < broadcast.until);
        let (kind, serial) = (KINDS[rng.usize(..3)], rng.u16(..4) << 14 | rng.u16(..8));
        // Few serial numbers, so that they come again both inside and outside the window.
        if rng.u32(..500) == 0 {
            let text = format!("{kind:?} {serial}.").repeat(1 + usize::from(serial % 8) * 4);
            let hours = if rng.u32(..20) == 0 { 30 } else { 2 };
            on_air.push(Broadcast { kind, serial, text, until: wall + rng.u64(..hours * HOUR) });
        }
        if rng.u32(..5000) == 0 {
            let (saved, off) = (ue.rx.save(ue.now, wall).unwrap(), rng.u64(..2 * HOUR));
            (ue, wall, restarts) = (Ue::switched_on(ue.config), wall + off, restarts + 1);
            ue.input(|rx, now| rx.restore(now, wall, &saved)).result.unwrap();
            ue.sib1_naming(cell_number(cell));
            model.partials.clear();
        }
        if rng.u32(..200) == 0 {
            (cell, handovers) = (rng.u64(..12), handovers + 1);
            ue.enter(cell_number(cell));
            model.partials.clear();
        }
        let Some(sent) = rng.choice(&on_air).filter(|_| rng.u32(..10) >= 3) else { continue };

        // Each cell cuts messages its own way.
        let data = gsm7_message(&sent.text);
        let parts: Vec<_> = data.chunks(60 + 15 * cell as usize).collect();
        let count = if sent.kind == Kind::EtwsPrimary { 1 } else { parts.len() };
        let number = rng.usize(..count);
        let out = match sent.kind {
            Kind::EtwsPrimary => ue.sib10(sent.serial),
            kind => ue.segment(kind, sent.serial, number as u8, number + 1 == count, parts[number]),
        };
        assert_eq!(
            out.delivered(),
            model.delivers(wall, cell, (sent.kind, sent.serial), number, count),
            "at {wall}"
        );
        if let [warning] = &out.warnings()[..] {
            assert!(sent.kind == Kind::EtwsPrimary || warning.text.as_ref() == Some(&sent.text));
            shown += 1;
        }
    }
    assert!(shown > 2000 && restarts > 50 && handovers > 1000, "{shown} {restarts} {handovers}");
}
