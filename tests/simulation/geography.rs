//! Where the UE can be, and the warning areas around those places.

use pwsrx::{Point, Shape};

/// Thousands of kilometres apart.
pub const TOWNS: [Point; 3] = [
    Point { lat: 35.7, lon: 139.7 },
    Point { lat: 38.9, lon: -77.0 },
    Point { lat: -17.7, lon: 179.99 },
];

/// A place near the northern edge of a town's warning areas.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spot {
    pub town: usize,
    /// It is about 320 m outside the areas. Otherwise it is about 170 m inside.
    pub outside: bool,
}

impl Spot {
    pub fn inside(town: usize) -> Self {
        Self { town, outside: false }
    }

    pub fn just_outside(town: usize) -> Self {
        Self { town, outside: true }
    }

    pub fn point(self) -> Point {
        let north = if self.outside { 0.048 } else { 0.0435 };
        Point { lat: TOWNS[self.town].lat + north, lon: TOWNS[self.town].lon }
    }
}

/// A circle or a triangle. Both reach 5 km to the north of the town's centre.
pub fn area_around(town: usize, round: bool) -> Shape {
    let centre = TOWNS[town];
    let corner = |(north, east): (f64, f64)| Point {
        lat: centre.lat + north,
        lon: (centre.lon + east + 540.0) % 360.0 - 180.0,
    };
    match round {
        true => Shape::Circle { centre, radius_m: 5000.0 },
        false => Shape::Polygon([(0.045, 0.0), (-0.1, 0.1), (-0.1, -0.1)].map(corner).to_vec()),
    }
}
