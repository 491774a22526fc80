//! Chains of events that chance alone would seldom put together.

mod pairs;
mod places;
mod rhythms;
mod steps;

use crate::network::pick;
use crate::oracle::Verdict;
use crate::world::World;

/// While other things go on.
pub fn any_in_passing(world: &mut World) -> Verdict {
    let episodes = [
        pairs::one_pair_in_two_cells,
        pairs::pair_returns_after_a_fragment,
        places::cell_is_named_late,
        pairs::text_is_swapped_in_mid_rotation,
    ];
    pick(&mut world.rng, &episodes)(world)
}

/// Once all else has ended.
pub fn any_in_a_quiet_cell(world: &mut World) -> Verdict {
    steps::end_all(world);
    let episodes = [
        rhythms::nobody_pages_a_resting_ue,
        rhythms::nobody_pages_a_resting_ue,
        rhythms::ue_enters_and_waits,
        rhythms::bursts_keep_step_with_the_ticks,
        rhythms::long_text_comes_one_segment_to_a_burst,
        rhythms::sib_is_withdrawn_with_no_paging,
        pairs::pair_returns_after_a_withdrawal,
        pairs::texts_are_sent_once,
        pairs::texts_are_swapped_again_and_again,
        pairs::update_number_wraps,
        rhythms::crowd_takes_turns,
        places::car_drives_into_the_area,
    ];
    pick(&mut world.rng, &episodes)(world)
}

/// Every world ends with these, which chance makes hard in too few.
pub fn last(world: &mut World) -> Verdict {
    steps::end_all(world);
    pairs::new_text_begins_as_the_known_one(world)?;
    if world.rng.u8(..10) == 0 {
        rhythms::large_crowd_is_interleaved(world)?;
    }
    Ok(())
}
