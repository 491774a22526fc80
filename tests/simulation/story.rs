//! What happens in a world: spells of warnings and movement, with quiet stretches between.

use pwsrx::sender::Message;
use pwsrx::{Kind, Scope, Serial};

use crate::broadcast::{Broadcast, Identity, updated};
use crate::episodes;
use crate::geography::{Spot, TOWNS};
use crate::network::{KINDS, pick};
use crate::oracle::{MINUTE, Verdict};
use crate::support::{HOUR, PLMN_WIDE, SECOND};
use crate::trace::trace;
use crate::ue::UE;
use crate::world::{Sib1Form, World};

pub fn tell(world: &mut World) -> Verdict {
    let days = if world.rng.u8(..30) == 0 { 30 } else { 0 };
    let mut spells = world.rng.u8(2..12);
    trace(&world.truth, format_args!("{:?}", world.settings));
    world.enter(0, true)?;
    while spells > 0 || world.truth.now < days * 24 * HOUR {
        spells = spells.saturating_sub(1);
        for _ in 0..world.rng.u8(3..14) {
            act(world)?;
            let longest = match world.rng.u8(..30) {
                0 => 20 * MINUTE,
                _ => pick(&mut world.rng, &[300, 3000, 3000, 20_000, 20_000, 90_000]),
            };
            world.run_up_to(longest)?;
        }
        if world.rng.bool() {
            episodes::any_in_a_quiet_cell(world)?;
        }
        fall_quiet(world)?;
    }
    episodes::last(world)
}

/// The broadcasts that have not ended, in whichever cell.
pub fn running(world: &World) -> Vec<usize> {
    let broadcasts = &world.truth.broadcasts;
    (0..broadcasts.len()).filter(|&index| broadcasts[index].ended.is_none()).collect()
}

fn act(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS);
    let running = running(world);
    let any = world.rng.choice(&running).copied();
    let of_its_kind =
        running.iter().filter(|&&index| world.truth.broadcasts[index].kind() == kind).count();
    match world.rng.u8(..22) {
        // Up to four of a kind take turns: the documented limit for SIB11.
        0..=4 if running.len() < 6 && of_its_kind < 4 => start(world, kind, None)?,
        0..=7 => match any {
            Some(old) => start(world, world.truth.broadcasts[old].kind(), any)?,
            None => start(world, kind, None)?,
        },
        8 | 9 => world.change(any, None),
        10..=13 => change_cell(world)?,
        14 => _ = world.page(kind)?,
        15 => world.wrong_timestamp()?,
        16 => world.restart(false)?,
        17 => {
            let spot =
                Spot { town: world.rng.usize(..TOWNS.len()), outside: world.rng.u8(..4) == 0 };
            world.travel(spot);
        }
        18..=20 if running.len() < 3 => episodes::any_in_passing(world)?,
        _ => trigger(world)?,
    }
    Ok(())
}

/// Most broadcasts end. The UE sleeps, often until just before a duplicate detection time ends.
fn fall_quiet(world: &mut World) -> Verdict {
    for broadcast in running(world) {
        if world.rng.u8(..3) > 0 {
            world.end(broadcast);
        }
    }
    let now = world.truth.now;
    let shown = world.oracle.judges[UE].history.shown.iter();
    let on_air = shown.filter(|shown| world.truth.on_air.contains(&shown.broadcast));
    let ms = match on_air.map(|shown| shown.until).max() {
        Some(until) if until > now + 10 * SECOND && world.rng.bool() => {
            until - now - world.rng.u64(..4 * SECOND)
        }
        _ => {
            let longest = pick(&mut world.rng, &[HOUR / 6, 2 * HOUR, 30 * HOUR, 30 * HOUR]);
            world.rng.u64(10 * SECOND..longest)
        }
    };
    world.sleep(ms)?;
    world.run_up_to(5 * SECOND)
}

fn change_cell(world: &mut World) -> Verdict {
    let sites = &world.truth.sites;
    let (from, to) = (world.truth.site, world.rng.usize(..sites.len()));
    // SIB1 alone shows the change only if it leaves no doubt of the UE's network.
    let same_first = world.decoded_name(from).plmn == world.decoded_name(to).plmn;
    let sib1_tells = from != to
        && world.has_sib1
        && sites[from].is_in_network_of(&sites[to])
        && (world.sib1_form != Sib1Form::Decoded || same_first);
    let reported = !sib1_tells || world.rng.bool();
    world.enter(to, reported)
}

/// Starts a warning, in the place of `old` if given. Its paging may be early, repeated or missing.
fn start(world: &mut World, kind: Kind, old: Option<usize>) -> Verdict {
    let paging = world.rng.u8(..6);
    if paging < 2 {
        world.page(kind)?;
        world.run_up_to(2 * SECOND)?;
    }
    let (identity, sites) = choose_pair(world, kind, old);
    let broadcast = Broadcast::random(&mut world.rng, world.truth.broadcasts.len(), identity);
    let broadcast = broadcast.maybe_with_area(&mut world.rng);
    world.change(old, Some(Broadcast { sites, ..broadcast }));
    for _ in 2..paging {
        world.page(kind)?;
        world.run_up_to(1280)?;
    }
    Ok(())
}

/// A pair that has been used before or its next update, where the network is free to.
fn choose_pair(world: &mut World, kind: Kind, old: Option<usize>) -> (Identity, Vec<usize>) {
    let broadcasts = &world.truth.broadcasts;
    let recent = broadcasts.len().saturating_sub(12)..broadcasts.len();
    let recent: Vec<_> = recent.filter(|&index| broadcasts[index].kind() == kind).collect();
    let earlier = old.filter(|_| world.rng.u8(..4) > 0).or(world.rng.choice(recent));
    if let Some(earlier) = earlier.filter(|&index| broadcasts[index].names.is_none()) {
        let identity = updated(broadcasts[earlier].identity(), pick(&mut world.rng, &[0, 0, 0, 1]));
        let sites = world.audience(Serial(identity.2).scope());
        if may_reuse(world, identity, &sites, old) {
            return (identity, sites);
        }
    }
    let scope_of = world.rng.u16(..);
    (world.unused_pair(kind, scope_of), world.audience(Serial(scope_of).scope()))
}

/// Whether the documented rules promise a UE no splice if `sites` send another text under this pair.
fn may_reuse(world: &World, identity: Identity, sites: &[usize], replaced: Option<usize>) -> bool {
    let truth = &world.truth;
    let detection_time = world.settings.detection_time(identity.0, &truth.sites[sites[0]]);
    let mut overlapping = truth.broadcasts.iter().enumerate().filter(|(_, b)| {
        b.identity() == identity && b.sites.iter().any(|site| sites.contains(site))
    });
    overlapping.all(|(index, broadcast)| {
        let silence = broadcast.ended.map_or(0, |ended| truth.now - ended);
        let is_over = broadcast.ended.is_some() || replaced == Some(index);
        let Some(time) = detection_time else { return silence > 3 * HOUR + 10 * SECOND };
        // Both receivers can tell that its detection time is over, although it is still on the air.
        let has_outlived = world.oracle.judges.iter().all(|judge| {
            judge.history.shown.iter().any(|shown| {
                (shown.broadcast, shown.site) == (index, truth.site)
                    && shown.age_is_known
                    && shown.in_this_life
                    && (time..2 * time - 10 * SECOND).contains(&(truth.now - shown.at))
            })
        });
        let compares = world.settings.config.compare_content;
        is_over && (compares || has_outlived || silence > time + 10 * SECOND)
    })
}

fn trigger(world: &mut World) -> Verdict {
    let broadcasts = &world.truth.broadcasts;
    let fenced =
        |&index: &usize| broadcasts[index].kind() == Kind::Cmas && broadcasts[index].town.is_some();
    let recent = broadcasts.len().saturating_sub(8)..broadcasts.len();
    let Some(named) = recent.rev().find(fenced) else { return Ok(()) };
    let Broadcast { town, ended, .. } = broadcasts[named];
    let (_, id, serial) = broadcasts[named].identity();
    if world.rng.bool() {
        world.travel(Spot::inside(town.unwrap()));
        world.change(ended.is_none().then_some(named), None);
        world.run(u64::from(world.settings.config.position_max_age_ms) + SECOND)?;
    }
    let (.., own_serial) = world.unused_pair(Kind::Cmas, PLMN_WIDE);
    let message = Message::trigger(own_serial, world.rng.bool(), &[(id, serial)]).unwrap();
    let sites = world.audience(Scope::Plmn);
    world.start(Broadcast { names: Some(named), sites, ..Broadcast::of(message) });
    world.page(Kind::Cmas)?;
    Ok(())
}
