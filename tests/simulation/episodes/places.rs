//! Episodes in which the receiver is unsure where it is.

use pwsrx::{Kind, Profile, Scope};

use super::steps::{end_all, send_once, start_around_ue};
use crate::geography::Spot;
use crate::oracle::{MINUTE, Verdict};
use crate::support::{CELL_WIDE, PLMN_WIDE, SECOND};
use crate::ue::BOTH;
use crate::world::World;

/// The UE has shown a warning, and meets it again before its host has said which cell it is in.
pub fn cell_is_named_late(world: &mut World) -> Verdict {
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

/// Its latest position is still fresh, but from outside the area. It may have waited there, beside an
/// earlier warning.
pub fn car_drives_into_the_area(world: &mut World) -> Verdict {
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
