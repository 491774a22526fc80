//! Episodes in which a warning is hard to hear.

use pwsrx::{Kind, Scheduling};

use super::steps::{
    end_all, page_until_heard, run_rotations, run_until_nothing_is_owed, start_even_text, start_new,
};
use crate::broadcast::Broadcast;
use crate::network::{KINDS, pick};
use crate::oracle::{MINUTE, Verdict, WITHDRAWAL_NOTICED};
use crate::support::{CELL_WIDE, SECOND};
use crate::ue::{BOTH, YARDSTICK};
use crate::world::World;

/// A warning starts, perhaps beside one that the UE knows, and is sent until the UE has shown it.
pub fn nobody_pages_a_resting_ue(world: &mut World) -> Verdict {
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
pub fn ue_enters_and_waits(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS);
    start_new(world, kind);
    world.enter(world.truth.site, true)?;
    run_rotations(world, kind, 2)?;
    run_until_nothing_is_owed(world)
}

/// A host that ticks every 1,280 or 2,560 ms always does so at the same point of the cell's cycle.
pub fn bursts_keep_step_with_the_ticks(world: &mut World) -> Verdict {
    let cycle = pick(&mut world.rng, &[2560, 5120]);
    in_one_window_bursts(world, 160, cycle, |world| {
        world.run(11 * MINUTE)?;
        for kind in KINDS {
            world.run_up_to(5 * SECOND)?;
            start_new(world, kind);
        }
        world.run(MINUTE)?;
        run_until_nothing_is_owed(world)
    })
}

/// Nine segments, five minutes apart, with a period so short that about one recheck in five meets a
/// burst. They must all be heard within the three hours of a partial message.
pub fn long_text_comes_one_segment_to_a_burst(world: &mut World) -> Verdict {
    let recheck = world.settings.config.recheck_ms + world.settings.tick_ms as u32;
    let period = 10 * recheck.div_ceil(150).next_power_of_two().max(8);
    in_one_window_bursts(world, period, 5 * MINUTE as u32, |world| {
        let kind = pick(&mut world.rng, &KINDS[1..]);
        let identity = world.unused_pair(kind, CELL_WIDE);
        start_even_text(world, identity, None);
        run_rotations(world, kind, 2)?;
        run_until_nothing_is_owed(world)
    })
}

pub fn sib_is_withdrawn_with_no_paging(world: &mut World) -> Verdict {
    let kind = pick(&mut world.rng, &KINDS);
    let withdrawn = start_new(world, kind);
    world.page(kind)?;
    let longest = pick(&mut world.rng, &[200, 20 * SECOND]);
    world.run_up_to(longest)?;
    world.end(withdrawn);
    world.run(WITHDRAWAL_NOTICED)
}

pub fn crowd_takes_turns(world: &mut World) -> Verdict {
    crowd(world, &[17, 40, 40, 80])
}

/// More messages than the receiver has room for are all partial at once.
pub fn large_crowd_is_interleaved(world: &mut World) -> Verdict {
    let site = world.truth.site;
    world.truth.sites[site].config.interleave = true;
    world.enter(site, true)?;
    crowd(world, &[80])
}

/// Afterwards one more warning comes, which what is left of the crowd must not hold up.
fn crowd(world: &mut World, sizes: &[usize]) -> Verdict {
    if world.truth.here().config.silence_ms > 10_000 || world.truth.broadcasts.len() > 200 {
        return Ok(());
    }
    let size = pick(&mut world.rng, sizes);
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
    // Some crowds end early. The others go on until all are shown, or for longer than a plain text may take.
    for step in 0..pick(&mut world.rng, &[1, 8 * size, 8 * size]) {
        let has_shown_all = |who: usize| {
            (first..first + size).all(|index| world.oracle.judges[who].history.has_shown(index))
        };
        if BOTH.into_iter().all(has_shown_all) || !world.settings.is_capable_of(Kind::Cmas) {
            break;
        }
        let rotation = world.truth.rotation_ms(Kind::Cmas);
        let history = &world.oracle.judges[YARDSTICK].history;
        let has_shown_any = (first..first + size).any(|index| history.has_shown(index));
        if step == size && rotation <= 5 * MINUTE && !has_shown_any {
            return Err("no throughput: nothing of a crowd is shown, in the yardstick".into());
        }
        world.run(rotation * 2 / 3)?;
    }
    end_all(world);
    start_new(world, Kind::Cmas);
    world.page(Kind::Cmas)?;
    run_rotations(world, Kind::Cmas, 2)
}

/// For one episode, the cell sends a small segment of each SIB once in every `cycle_ms`.
fn in_one_window_bursts(
    world: &mut World,
    period_ms: u32,
    cycle_ms: u32,
    episode: fn(&mut World) -> Verdict,
) -> Verdict {
    let site = world.truth.site;
    let config = &mut world.truth.sites[site].config;
    let before = config.clone();
    config.si_window = 20;
    [config.sib10, config.sib11, config.sib12] =
        [2, 3, 4].map(|entry| Scheduling::new(entry, (period_ms / 10) as u16));
    config.segment_octets = 30;
    config.segment_repeats = 0;
    config.burst_windows = 1;
    config.silence_ms = cycle_ms - period_ms;
    world.enter(site, true)?;
    episode(world)?;
    end_all(world);
    world.truth.sites[site].config = before;
    world.enter(site, true)
}
