//! What episodes are made of. Unless told otherwise, a broadcast is in the UE's cell alone.

use pwsrx::Kind;

use crate::broadcast::{Broadcast, Identity};
use crate::oracle::Verdict;
use crate::story;
use crate::support::{CELL_WIDE, HOUR, SECOND};
use crate::world::World;

pub fn detection_time(world: &World, kind: Kind) -> Option<u64> {
    world.settings.detection_time(kind, world.truth.here())
}

pub fn start_new(world: &mut World, kind: Kind) -> usize {
    let identity = world.unused_pair(kind, CELL_WIDE);
    let broadcast = random(world, identity, vec![world.truth.site]);
    world.start(broadcast)
}

pub fn start_around_ue(world: &mut World, identity: Identity, sites: Vec<usize>) -> usize {
    let broadcast = random(world, identity, sites).around(&mut world.rng, world.truth.spot.town);
    world.start(broadcast)
}

/// All such texts are equally long, so no segment gives a change away by its number.
pub fn start_even_text(world: &mut World, identity: Identity, old: Option<usize>) -> usize {
    let number = world.truth.broadcasts.len();
    let broadcast = Broadcast::of_text(identity, format!("Flee {number:04}. ").repeat(24));
    world.change(old, Some(Broadcast { sites: vec![world.truth.site], ..broadcast }));
    number
}

/// The versions of a primary notification all have one warning type.
pub fn start_version(
    world: &mut World,
    identity: Identity,
    old: Option<usize>,
    site: usize,
) -> usize {
    let mut broadcast = random(world, identity, vec![site]);
    broadcast.message.warning_type = 0;
    world.change(old, Some(broadcast));
    world.truth.broadcasts.len() - 1
}

pub fn send_once(world: &mut World, identity: Identity, around_ue: bool) -> Verdict {
    let (kind, site) = (identity.0, world.truth.site);
    let index = if around_ue {
        start_around_ue(world, identity, vec![site])
    } else {
        let broadcast = random(world, identity, vec![site]);
        world.start(broadcast)
    };
    world.page(kind)?;
    world.read_sib1()?;
    end_once_sent(world, index)
}

/// Ends a broadcast as soon as each of its segments has been on the air.
pub fn end_once_sent(world: &mut World, index: usize) -> Verdict {
    let kind = world.truth.broadcasts[index].kind();
    let segments = world.truth.broadcasts[index].segments_in(world.truth.here());
    while u64::from(world.truth.broadcasts[index].segments_sent.count_ones()) < segments {
        world.run(world.truth.here().period(kind))?;
    }
    world.end(index);
    Ok(())
}

pub fn end_all(world: &mut World) {
    story::running(world).into_iter().for_each(|index| world.end(index));
}

pub fn page_until_heard(world: &mut World, kind: Kind) -> Verdict {
    while !world.page(kind)? {
        world.run(1)?;
    }
    Ok(())
}

pub fn run_rotations(world: &mut World, kind: Kind, count: u64) -> Verdict {
    world.run(count * world.truth.rotation_ms(kind) + SECOND)
}

/// Or for a day, since a rare burst and a rare recheck may take weeks to meet.
pub fn run_until_nothing_is_owed(world: &mut World) -> Verdict {
    let end = world.truth.now + 24 * HOUR;
    while world.oracle.owes_anything() && world.truth.now < end {
        world.run(10 * SECOND)?;
    }
    world.totals.undecided += u64::from(world.oracle.owes_anything());
    Ok(())
}

fn random(world: &mut World, identity: Identity, sites: Vec<usize>) -> Broadcast {
    Broadcast { sites, ..Broadcast::random(&mut world.rng, world.truth.broadcasts.len(), identity) }
}
