//! Episodes in which one pair stands for more than one text.

use pwsrx::Kind;

use super::steps::{
    detection_time, end_all, end_once_sent, page_until_heard, run_rotations, send_once,
    start_around_ue, start_even_text, start_new, start_version,
};
use crate::broadcast::{Broadcast, updated};
use crate::network::{KINDS, pick};
use crate::oracle::{MINUTE, MUST_BE_STALE, Verdict};
use crate::support::{CELL_WIDE, HOUR, PLMN_WIDE, SECOND};
use crate::world::World;

/// Each cell has a text of its own under one pair, and the UE goes there and back.
pub fn one_pair_in_two_cells(world: &mut World) -> Verdict {
    let (here, sites) = (world.truth.site, &world.truth.sites);
    let others: Vec<_> = (0..sites.len()).filter(|&site| site != here).collect();
    let Some(there) = world.rng.choice(others) else { return Ok(()) };
    let geofence = world.settings.config.geofence;
    let kind = if geofence { Kind::Cmas } else { pick(&mut world.rng, &KINDS) };
    let one_network = sites[here].is_in_network_of(&sites[there]);
    let identity = world.unused_pair(kind, if one_network { CELL_WIDE } else { PLMN_WIDE });
    start_around_ue(world, identity, vec![here]);
    start_around_ue(world, identity, vec![there]);
    for site in [here, there, here] {
        world.crash_odds = if site == there { 3 } else { World::CRASH_ODDS };
        world.enter(site, true)?;
        world.run_up_to(8 * SECOND)?;
    }
    Ok(())
}

/// A broadcast ends before it is whole, and its pair is used again after the detection time.
pub fn pair_returns_after_a_fragment(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS[1..]);
    let Some(detection_time) = detection_time(world, kind) else { return Ok(()) };
    let identity = world.unused_pair(kind, CELL_WIDE);
    let fragment = start_around_ue(world, identity, vec![world.truth.site]);
    world.page(kind)?;
    world.run_up_to(4 * world.truth.here().period(kind))?;
    world.end(fragment);
    world.sleep(detection_time + 20 * SECOND)?;
    start_around_ue(world, identity, vec![world.truth.site]);
    if world.rng.bool() {
        world.page(kind)?;
    }
    Ok(())
}

/// The same well within the detection time, with paging or a de-listing as the only sign.
pub fn pair_returns_after_a_withdrawal(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS[1..]);
    if detection_time(world, kind).is_none() {
        return Ok(());
    }
    let identity = world.unused_pair(kind, CELL_WIDE);
    let fragment = start_even_text(world, identity, None);
    page_until_heard(world, kind)?;
    world.run_up_to(3 * world.truth.here().period(kind))?;
    world.end(fragment);
    world.run_up_to(MINUTE)?;
    let is_unlisted = !world.truth.listed().contains(kind.sib());
    if is_unlisted {
        world.read_sib1()?;
    }
    let longer = world.rng.u64(10 * SECOND..2 * HOUR);
    world.sleep(MUST_BE_STALE + longer)?;
    if !is_unlisted {
        page_until_heard(world, kind)?;
    }
    start_even_text(world, identity, None);
    world.read_sib1()?;
    run_rotations(world, kind, 3)
}

pub fn text_is_swapped_in_mid_rotation(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS[1..]);
    if !world.settings.config.compare_content || detection_time(world, kind).is_none() {
        return Ok(());
    }
    let identity = world.unused_pair(kind, CELL_WIDE);
    let old = start_even_text(world, identity, None);
    world.page(kind)?;
    world.run_up_to(4 * world.truth.here().period(kind))?;
    start_even_text(world, identity, Some(old));
    world.page(kind)?;
    Ok(())
}

/// Each new text goes on at the segment where the old one stopped. Some end before a segment has
/// revealed the swap, and other messages may stretch the rotation.
pub fn texts_are_swapped_again_and_again(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS[1..]);
    if !world.settings.config.compare_content || detection_time(world, kind).is_none() {
        return Ok(());
    }
    for _ in 0..pick(&mut world.rng, &[0, 0, 1, 3]) {
        let identity = world.unused_pair(kind, CELL_WIDE);
        start_even_text(world, identity, None);
    }
    for _ in 0..6 {
        let identity = world.unused_pair(kind, CELL_WIDE);
        let since = world.truth.now;
        let mut text = None;
        for _ in 0..2 {
            text = Some(start_even_text(world, identity, text));
            world.send_as_if_since(since);
            world.page(kind)?;
            world.run_up_to(world.truth.rotation_ms(kind))?;
        }
        if world.rng.bool() {
            run_rotations(world, kind, 2)?;
        }
        world.change(text, None);
        world.run_up_to(2 * MINUTE)?;
    }
    Ok(())
}

/// Two texts under one pair, just over the detection time apart, and neither is repeated.
/// Another message may keep the SIB busy.
pub fn texts_are_sent_once(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS[1..]);
    let identity = world.unused_pair(kind, CELL_WIDE);
    let is_busy = world.rng.u8(..4) == 0;
    if is_busy {
        start_new(world, kind);
    }
    let wait = if is_busy { 12 * MINUTE } else { MINUTE + 5 * SECOND };
    send_once(world, identity, false)?;
    world.run(wait)?;
    world.sleep(detection_time(world, kind).unwrap_or(3 * HOUR) + MINUTE)?;
    if world.rng.bool() {
        world.enter(world.truth.site, true)?;
    }
    send_once(world, identity, false)?;
    world.run(wait)
}

/// Two texts under one pair differ only at their ends. Each is sent once, from its first segment.
pub fn new_text_begins_as_the_known_one(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS[1..]);
    let Some(detection_time) = detection_time(world, kind) else { return Ok(()) };
    let identity = world.unused_pair(kind, CELL_WIDE);
    for ending in ["Stay.", "Flee."] {
        let text = "The river is rising. ".repeat(12) + ending;
        let sites = vec![world.truth.site];
        let index = world.start(Broadcast { sites, ..Broadcast::of_text(identity, text) });
        world.send_as_if_since(world.truth.now);
        world.page(kind)?;
        world.read_sib1()?;
        end_once_sent(world, index)?;
        world.run(MINUTE + 5 * SECOND)?;
        world.sleep(detection_time + MINUTE)?;
    }
    Ok(())
}

/// A warning is updated about 20 times. Then a neighbouring cell is ahead, and later behind, and
/// the UE goes there and back.
pub fn update_number_wraps(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS);
    if detection_time(world, kind).is_none() {
        return Ok(());
    }
    let (here, sites) = (world.truth.site, &world.truth.sites);
    let is_neighbour = |&site: &usize| site != here && sites[site].is_in_network_of(&sites[here]);
    let neighbour = (0..sites.len()).find(is_neighbour);
    let mut identity = world.unused_pair(kind, PLMN_WIDE);
    let mut on_air = None;
    for _ in 0..world.rng.u8(17..24) {
        identity = updated(identity, 1);
        on_air = Some(start_version(world, identity, on_air, here));
        page_until_heard(world, kind)?;
        world.run(3 * world.truth.rotation_ms(kind).min(10 * SECOND))?;
        if world.rng.u8(..20) == 0 {
            world.restart(false)?;
        }
        // Sixteen versions take long enough for the leftovers of the first to be stale.
        world.sleep(MUST_BE_STALE / 14)?;
    }
    let Some(there) = neighbour else { return Ok(()) };
    let steps = pick(&mut world.rng, &[1, 1, 7, 8]);
    start_version(world, updated(identity, steps), None, there);
    go_back_and_forth(world, there, here)?;

    // The neighbour lags behind, so the older version is shown after the newer.
    let older = world.unused_pair(kind, PLMN_WIDE);
    start_version(world, updated(older, 1), None, here);
    start_version(world, older, None, there);
    go_back_and_forth(world, here, there)
}

fn go_back_and_forth(world: &mut World, first: usize, second: usize) -> Verdict {
    for site in [first, second, first, second] {
        world.enter(site, true)?;
        world.run_up_to(20 * SECOND)?;
    }
    end_all(world);
    Ok(())
}
