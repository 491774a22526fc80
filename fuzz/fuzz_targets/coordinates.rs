#![no_main]

use pwsrx::{Faults, Shape, area_contains};

libfuzzer_sys::fuzz_target!(|area: &[u8]| {
    let warning = pwsrx_fuzz::delivered(1, &[], area);
    assert!(!warning.faults.contains(Faults::BAD_AREA) || warning.shapes.is_empty());
    for shape in warning.shapes.iter().take(4) {
        let (&point, &other) = match shape {
            Shape::Circle { centre, .. } => (centre, centre),
            Shape::Polygon(corners) => (&corners[0], &corners[1]),
            _ => unreachable!(),
        };
        assert_eq!(area_contains(area, point, 1.0), Ok(true));
        // Nowhere is further from a shape than half way round the Earth, and then some.
        let opposite =
            pwsrx::Point { lat: -other.lat, lon: other.lon - 180_f64.copysign(other.lon) };
        assert_eq!(area_contains(area, opposite, 21e6), Ok(true));
    }
});
