//! Whether a point is inside an area. `tests/data/make_geometry.py` asks Shapely and pyproj.

use serde_json::Value;

use crate::ue::*;

fn inside(area: &[u8], (lat, lon): (f64, f64), margin_m: f64) -> bool {
    area_contains(area, Point { lat, lon }, margin_m).unwrap()
}

fn place(value: &Value) -> (f64, f64) {
    (value[0].as_f64().unwrap(), value[1].as_f64().unwrap())
}

#[test]
fn circles_and_concave_polygons_agree_with_shapely_and_pyproj() {
    let (mut insiders, mut outsiders) = (0, 0);
    for record in json_lines(&std::fs::read_to_string(data_file("geometry.jsonl")).unwrap()) {
        let area = match record["corners"].as_array() {
            Some(corners) => polygon(&corners.iter().map(place).collect::<Vec<_>>()),
            None => circle(place(&record["centre"]), record["radius_m"].as_f64().unwrap() / 1000.0),
        };
        for point in record["points"].as_array().unwrap() {
            let (at, outside_m) = (place(point), point[2].as_f64().unwrap());
            assert_eq!(inside(&area, at, 0.0), outside_m == 0.0, "{point} in {record}");
            if outside_m == 0.0 {
                insiders += 1;
                continue;
            }
            outsiders += 1;
            // A margin may reach a little too far, and never more than a hair too short.
            let hair = 0.1 + record["radius_m"].as_f64().unwrap_or(0.0) * 2e-5;
            assert!(inside(&area, at, outside_m * 1.005 + hair), "{point} near {record}");
            assert!(!inside(&area, at, outside_m * 0.9), "{point} far from {record}");
        }
    }
    assert!(insiders > 150 && outsiders > 150);
}

#[test]
fn polygon_across_the_antimeridian_does_not_cover_the_far_side() {
    let fiji = polygon(&[(-15.0, 176.0), (-15.0, -178.0), (-20.0, -178.0), (-20.0, 176.0)]);
    let covered = [177.0, 180.0, -180.0, -179.0, 175.0, -177.0, 0.0, -1.0, 2.0, -4.0]
        .map(|lon| inside(&fiji, (-17.0, lon), 0.0));
    assert_eq!(covered, [true, true, true, true, false, false, false, false, false, false]);
}

#[test]
fn ring_round_the_earth_encloses_the_nearer_pole() {
    for sign in [1.0, -1.0] {
        let ring = polygon(&[-135.0, -45.0, 45.0, 135.0].map(|lon| (80.0 * sign, lon)));
        let covered = [90.0, 85.0, 75.0, -85.0].map(|lat| inside(&ring, (lat * sign, 10.0), 0.0));
        assert_eq!(covered, [true, true, false, false]);
    }
}

#[test]
fn area_is_the_union_of_its_shapes() {
    let area =
        [circle((0.0, 0.0), 5.0), polygon(&[(9.0, 9.0), (11.0, 9.0), (10.0, 12.0)])].concat();
    let places = [(0.0, 0.0), (10.0, 10.0), (5.0, 5.0), (0.0, 180.0)];
    assert_eq!(places.map(|at| inside(&area, at, 0.0)), [true, true, false, false]);
    assert!(inside(&[], (5.0, 5.0), 0.0));
    assert_eq!(area_contains(&area[1..], Point { lat: 0.0, lon: 0.0 }, 0.0), Err(Error::BadArea));
}

/// Each value is on the grid, so the octets can be worked out from ATIS-0700041 with a pencil.
#[test]
fn coordinates_read_as_their_shapes_and_wait_time() {
    let area = unhex("100c1e 3028c000030000000040 204c80000200000c0000200000800003000000");
    let warning = Ue::new().cmas(4371, A, 1, &gsm7_message("x"), &area).warning();
    let at = |lat, lon| Point { lat, lon };
    let circle = Shape::Circle { centre: at(45.0, 90.0), radius_m: 1000.0 };
    let triangle = Shape::Polygon(vec![at(0.0, 0.0), at(45.0, 0.0), at(0.0, 90.0)]);
    assert_eq!((warning.shapes, warning.max_wait_s), (vec![circle, triangle], Some(30)));
    // 255 leaves the wait to the device.
    let warning = Ue::new().cmas(4371, A, 1, &gsm7_message("x"), &unhex("100cff")).warning();
    assert_eq!((warning.max_wait_s, warning.faults), (None, Faults::NONE));
}
