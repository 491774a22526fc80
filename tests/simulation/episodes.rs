//! Chains of events that chance alone would seldom put together.

use pwsrx::{Kind, Profile, Scope};

use crate::broadcast::{Broadcast, Identity, updated};
use crate::geography::Spot;
use crate::network::{KINDS, pick};
use crate::oracle::{MINUTE, MUST_BE_STALE, Verdict, WITHDRAWAL_NOTICED};
use crate::story;
use crate::support::{CELL_WIDE, HOUR, PLMN_WIDE, SECOND};
use crate::ue::BOTH;
use crate::world::World;

/// While other things go on.
pub fn any_in_passing(world: &mut World) -> Verdict {
    let episodes = [
        one_pair_in_two_cells,
        pair_returns_after_a_fragment,
        cell_is_named_late,
        text_is_swapped_in_mid_rotation,
    ];
    pick(&mut world.rng, &episodes)(world)
}

/// Once all else has ended.
pub fn any_in_a_quiet_cell(world: &mut World) -> Verdict {
    end_all(world);
    let episodes = [
        nobody_pages_a_resting_ue,
        nobody_pages_a_resting_ue,
        ue_enters_and_waits,
        sib_is_withdrawn_with_no_paging,
        pair_returns_after_a_withdrawal,
        texts_are_sent_once,
        texts_are_swapped_again_and_again,
        update_number_wraps,
        crowd_takes_turns,
        car_drives_into_the_area,
    ];
    pick(&mut world.rng, &episodes)(world)
}

/// Each cell has a text of its own under one pair, and the UE goes there and back.
fn one_pair_in_two_cells(world: &mut World) -> Verdict {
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
fn pair_returns_after_a_fragment(world: &mut World) -> Verdict {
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
fn pair_returns_after_a_withdrawal(world: &mut World) -> Verdict {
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

fn text_is_swapped_in_mid_rotation(world: &mut World) -> Verdict {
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

/// Some of the new texts end before a segment has revealed the swap.
fn texts_are_swapped_again_and_again(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS[1..]);
    if !world.settings.config.compare_content || detection_time(world, kind).is_none() {
        return Ok(());
    }
    if world.rng.bool() {
        start_new(world, kind);
    }
    for _ in 0..6 {
        let identity = world.unused_pair(kind, CELL_WIDE);
        let mut text = None;
        for _ in 0..2 {
            text = Some(start_even_text(world, identity, text));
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

/// The UE has shown a warning, and meets it again before its host has said which cell it is in.
fn cell_is_named_late(world: &mut World) -> Verdict {
    let config = world.settings.config;
    if config.profile != Profile::Standard {
        return Ok(());
    }
    let identity = world.unused_pair(Kind::Cmas, PLMN_WIDE);
    let sites = world.audience(Scope::Plmn);
    start_around_ue(world, identity, sites);
    world.page(Kind::Cmas)?;
    world.run(u64::from(config.position_wait_ms + config.position_max_age_ms))?;
    world.stay_unnamed()
}

/// A warning starts, perhaps beside one that the UE knows, and is sent until the UE has shown it.
fn nobody_pages_a_resting_ue(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS);
    if world.rng.bool() {
        start_new(world, kind);
        world.page(kind)?;
    }
    world.run(11 * MINUTE)?;
    world.run_up_to(MINUTE)?;
    start_new(world, kind);
    run_rotations(world, kind, 2)?;
    run_until_nothing_is_owed(world)
}

/// In a cell with bursts, it mostly enters during a silence.
fn ue_enters_and_waits(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS);
    start_new(world, kind);
    world.enter(world.truth.site, true)?;
    run_rotations(world, kind, 2)?;
    run_until_nothing_is_owed(world)
}

fn sib_is_withdrawn_with_no_paging(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS);
    let withdrawn = start_new(world, kind);
    world.page(kind)?;
    let longest = pick(&mut world.rng, &[200, 20 * SECOND]);
    world.run_up_to(longest)?;
    world.end(withdrawn);
    world.run(WITHDRAWAL_NOTICED)
}

/// Two texts under one pair, just over the detection time apart, and neither is repeated.
/// Another message may keep the SIB busy.
fn texts_are_sent_once(world: &mut World) -> Verdict {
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

/// A warning is updated about 20 times. Then a neighbouring cell lags behind, and the UE goes there
/// and back.
fn update_number_wraps(world: &mut World) -> Verdict {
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
    for site in [there, here, there, here] {
        world.enter(site, true)?;
        world.run_up_to(20 * SECOND)?;
    }
    end_all(world);
    Ok(())
}

/// Afterwards one more warning comes, which what is left of the crowd must not hold up.
fn crowd_takes_turns(world: &mut World) -> Verdict {
    if world.truth.here().config.silence_ms > 10_000 || world.truth.broadcasts.len() > 200 {
        return Ok(());
    }
    let size = pick(&mut world.rng, &[17, 40, 40, 80]);
    let first = world.truth.broadcasts.len();
    for number in first..first + size {
        let identity = world.unused_pair(Kind::Cmas, CELL_WIDE);
        let text = format!("No. {number:04} of a crowd. ").repeat(10);
        world.start(Broadcast {
            sites: vec![world.truth.site],
            ..Broadcast::of_text(identity, text)
        });
    }
    page_until_heard(world, Kind::Cmas)?;
    // Some crowds end early. The others go on for longer than the slowest receiver may take.
    for _ in 0..pick(&mut world.rng, &[1, 4 * size, 4 * size]) {
        let has_shown_all = |who: usize| {
            (first..first + size).all(|index| world.oracle.judges[who].history.has_shown(index))
        };
        if BOTH.into_iter().all(has_shown_all) || !world.settings.is_capable_of(Kind::Cmas) {
            break;
        }
        world.run(world.truth.rotation_ms(Kind::Cmas) * 2 / 3)?;
    }
    end_all(world);
    start_new(world, Kind::Cmas);
    world.page(Kind::Cmas)?;
    run_rotations(world, Kind::Cmas, 2)
}

/// Its latest position is still fresh, but from outside the area. It may have waited there, beside an
/// earlier warning.
fn car_drives_into_the_area(world: &mut World) -> Verdict {
    if !world.settings.config.geofence {
        return Ok(());
    }
    let town = world.truth.spot.town;
    world.travel(Spot::just_outside(town));
    if world.rng.bool() {
        let identity = world.unused_pair(Kind::Cmas, CELL_WIDE);
        start_around_ue(world, identity, vec![world.truth.site]);
        world.page(Kind::Cmas)?;
    }
    world.run(15 * MINUTE)?;
    end_all(world);
    world.run(MINUTE)?;
    BOTH.into_iter().try_for_each(|who| world.give_position(who))?;
    let drive = world.rng.u64(30 * SECOND..58 * SECOND);
    world.run(drive)?;
    world.travel(Spot::inside(town));
    let identity = world.unused_pair(Kind::Cmas, CELL_WIDE);
    send_once(world, identity, true)?;
    world.run(2 * MINUTE)
}

fn detection_time(world: &World, kind: Kind) -> Option<u64> {
    world.settings.detection_time(kind, world.truth.here())
}

fn random(world: &mut World, identity: Identity, sites: Vec<usize>) -> Broadcast {
    Broadcast { sites, ..Broadcast::random(&mut world.rng, world.truth.broadcasts.len(), identity) }
}

fn start_new(world: &mut World, kind: Kind) -> usize {
    let identity = world.unused_pair(kind, CELL_WIDE);
    let broadcast = random(world, identity, vec![world.truth.site]);
    world.start(broadcast)
}

fn start_around_ue(world: &mut World, identity: Identity, sites: Vec<usize>) -> usize {
    let broadcast = random(world, identity, sites).around(&mut world.rng, world.truth.spot.town);
    world.start(broadcast)
}

/// All such texts are equally long, so no segment gives a change away by its number.
fn start_even_text(world: &mut World, identity: Identity, old: Option<usize>) -> usize {
    let number = world.truth.broadcasts.len();
    let broadcast = Broadcast::of_text(identity, format!("Flee {number:04}. ").repeat(24));
    world.change(old, Some(Broadcast { sites: vec![world.truth.site], ..broadcast }));
    number
}

/// The versions of a primary notification all have one warning type.
fn start_version(world: &mut World, identity: Identity, old: Option<usize>, site: usize) -> usize {
    let mut broadcast = random(world, identity, vec![site]);
    broadcast.message.warning_type = 0;
    world.change(old, Some(broadcast));
    world.truth.broadcasts.len() - 1
}

fn send_once(world: &mut World, identity: Identity, around_ue: bool) -> Verdict {
    let (kind, site) = (identity.0, world.truth.site);
    let index = if around_ue {
        start_around_ue(world, identity, vec![site])
    } else {
        let broadcast = random(world, identity, vec![site]);
        world.start(broadcast)
    };
    world.page(kind)?;
    world.read_sib1()?;
    let segments = world.truth.broadcasts[index].segments_in(world.truth.here());
    while u64::from(world.truth.broadcasts[index].segments_sent.count_ones()) < segments {
        world.run(world.truth.here().period(kind))?;
    }
    world.end(index);
    Ok(())
}

fn end_all(world: &mut World) {
    story::running(world).into_iter().for_each(|index| world.end(index));
}

fn page_until_heard(world: &mut World, kind: Kind) -> Verdict {
    while !world.page(kind)? {
        world.run(1)?;
    }
    Ok(())
}

fn run_rotations(world: &mut World, kind: Kind, count: u64) -> Verdict {
    world.run(count * world.truth.rotation_ms(kind) + SECOND)
}

/// Or for a day, since a rare burst and a rare recheck may take weeks to meet.
fn run_until_nothing_is_owed(world: &mut World) -> Verdict {
    let end = world.truth.now + 24 * HOUR;
    while world.oracle.owes_anything() && world.truth.now < end {
        world.run(10 * SECOND)?;
    }
    world.totals.undecided += u64::from(world.oracle.owes_anything());
    Ok(())
}
