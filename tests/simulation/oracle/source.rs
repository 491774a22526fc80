//! Whether a warning is one that was sent.

use pwsrx::Warning;

use crate::broadcast::Broadcast;
use crate::truth::Truth;

/// The cell that the warning says it came from.
pub fn site_of(truth: &Truth, warning: &Warning) -> Result<usize, String> {
    if truth.unnamed && warning.cell.cell_id.is_none() {
        return Ok(truth.site);
    }
    let site = truth.sites.iter().position(|site| {
        let mut cell = warning.cell;
        cell.tac = cell.tac.filter(|tac| site.tacs.contains(tac)).and(site.name.tac);
        cell == site.name
    });
    site.ok_or_else(|| format!("wrong cell: {:?}", warning.cell))
}

/// The broadcast of that cell that it is, in every octet.
pub fn broadcast_of(truth: &Truth, warning: &Warning, site: usize) -> Option<usize> {
    truth.broadcasts.iter().rposition(|broadcast| {
        let sent = &broadcast.message;
        has_pair_of(warning, broadcast, site)
            && (&warning.text, &warning.data, &warning.area)
                == (&broadcast.text, &sent.data, &sent.area)
            && warning.warning_type.unwrap_or(0) == sent.warning_type
            && warning.shapes.len() == usize::from(broadcast.town.is_some())
    })
}

/// The latest broadcast of that cell under its pair, if an earlier one had the pair too.
pub fn swap_behind(truth: &Truth, warning: &Warning, site: usize) -> Option<usize> {
    let all = 0..truth.broadcasts.len();
    all.filter(|&index| has_pair_of(warning, &truth.broadcasts[index], site)).skip(1).last()
}

/// A trigger names a pair, so it may join the areas of all the texts that have had it.
pub fn may_apply_in(truth: &Truth, index: usize, town: usize) -> bool {
    let identity = truth.broadcasts[index].identity();
    let mut named = truth.broadcasts.iter().filter_map(|trigger| trigger.names);
    truth.broadcasts[index].town == Some(town)
        || named.any(|named| truth.broadcasts[named].identity() == identity)
            && truth.under_pair_of(index).any(|other| other.town == Some(town))
}

fn has_pair_of(warning: &Warning, broadcast: &Broadcast, site: usize) -> bool {
    (warning.kind, warning.message_id, warning.serial.0) == broadcast.identity()
        && broadcast.sites.contains(&site)
}
