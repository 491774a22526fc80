//! How much of the radio's time a UE takes once it has settled in a cell.

use pwsrx::sender::{self, Loss, Message, Sender};
use pwsrx::{Config, Rat, Receiver, Sib};

use crate::oracle::MINUTE;
use crate::support::{HOUR, PLMN_WIDE};

/// Long enough for the recommended settings to rest.
pub const SETTLING: u64 = 15 * MINUTE;

/// A cell with windows of 20 ms every 160 ms.
#[derive(Clone, Copy, Debug)]
pub enum Air {
    NothingListed,
    ThreeListedAndSilent,
    /// One CMAS message of two segments, which the UE has shown.
    KnownWarning,
}

/// The percentage of subframes or slots in which the UE listens, over an hour.
pub fn radio_time(config: Config, rat: Rat, air: Air) -> f64 {
    let mut cell = sender::Config::default();
    cell.rat = rat;
    if let Air::ThreeListedAndSilent = air {
        cell.always_listed = [Sib::Sib10, Sib::Sib11, Sib::Sib12].into_iter().collect();
    }
    let mut receiver = Receiver::new(config);
    receiver.on_cell_change(0, cell.cells[0]).unwrap();
    let mut sender = Sender::new(cell).unwrap();
    // Paging with nothing behind it must not keep the UE awake either.
    sender.page(0, true, true).unwrap();
    if let Air::KnownWarning = air {
        let text = "Stay where you are. ".repeat(15);
        sender.start(0, &Message::text(4370, PLMN_WIDE, &text, None, None).unwrap()).unwrap();
    }
    let mut run = |span| sender.run(&mut receiver, span, Loss::NONE, |_, _, _| ()).unwrap();
    run(0..SETTLING);
    100.0 * run(SETTLING..SETTLING + HOUR) as f64 / HOUR as f64
}

#[test]
fn the_recommended_settings_rest() {
    for rat in [Rat::Lte, Rat::Nr] {
        for (air, most) in [(Air::NothingListed, 0.1), (Air::ThreeListedAndSilent, 10.0)] {
            let percent = radio_time(Config::recommended(), rat, air);
            assert!(percent <= most, "never rests: {percent:.2}% in {rat:?} with {air:?}");
            assert!(percent > 0.0, "never rechecks in {rat:?} with {air:?}");
        }
        let mut restless = Config::recommended();
        restless.rest_after_ms = u32::MAX;
        let [percent, always] = [Config::recommended(), restless]
            .map(|config| radio_time(config, rat, Air::KnownWarning));
        assert!(
            percent < always / 2.0,
            "never rests: {percent:.2}% in {rat:?} with a known warning"
        );
    }
}
