//! `--geojson`

use crate::run::*;

fn features(area: &[u8]) -> Vec<Value> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("areas.geojson");
    let mut warning = sib12(0, 0, true, 1, &gsm7_message("Flood"));
    warning["area"] = hex::encode(area).into();
    assert_eq!(replay(&["--geojson", path.to_str().unwrap()], warning.to_string()).code, 0);
    let file: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert_eq!(file["type"], "FeatureCollection");
    file["features"].as_array().unwrap().clone()
}

fn ring(coordinates: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(coordinates[0].clone()).unwrap()
}

#[test]
fn polygon_is_closed_anticlockwise_and_longitude_first() {
    let [feature] = &features(&polygon(&[(0.0, 0.0), (45.0, 0.0), (0.0, 90.0)]))[..] else {
        panic!()
    };
    assert_eq!(
        ring(&feature["geometry"]["coordinates"]),
        [[0.0, 0.0], [90.0, 0.0], [0.0, 45.0], [0.0, 0.0]]
    );
    assert_eq!(
        (&feature["properties"]["text"], &feature["properties"]["message_id"]),
        (&json!("Flood"), &json!(4371))
    );
}

#[test]
fn circle_has_its_radius_on_the_ground() {
    let all = features(&[circle((45.0, 90.0), 1.0), circle((0.0, 0.0), 2.0)].concat());
    assert_eq!((all.len(), &all[0]["properties"]["radius_m"]), (2, &json!(1000.0)));
    let ring = ring(&all[0]["geometry"]["coordinates"]);
    assert!(ring.len() > 32 && ring.first() == ring.last());
    for [lon, lat] in ring {
        // A degree of latitude is 111.2 km.
        let metres = 111_195.0 * (lat - 45.0).hypot((lon - 90.0) * 45_f64.to_radians().cos());
        assert!((metres - 1000.0).abs() < 1.0, "{metres}");
    }
}

#[test]
fn shape_is_cut_at_the_antimeridian_and_closed_over_a_pole() {
    for (centre, nearest_meridian, reaches_pole) in
        [((-17.0, 179.9), 179.0, false), ((89.9, 10.0), 0.0, true)]
    {
        let geometry = &features(&circle(centre, 50.0))[0]["geometry"];
        let parts = geometry["coordinates"].as_array().unwrap();
        assert_eq!((&geometry["type"], parts.len()), (&json!("MultiPolygon"), 2));
        let all: Vec<_> = parts.iter().flat_map(ring).collect();
        assert!(all.iter().all(|[lon, _]| (nearest_meridian..=180.0).contains(&lon.abs())));
        assert_eq!(all.iter().any(|[_, lat]| *lat == 90.0), reaches_pole);
    }
}

#[test]
fn warning_without_an_area_leaves_an_empty_collection() {
    assert!(features(&[]).is_empty());
}

#[test]
fn input_is_never_overwritten_and_a_bad_path_is_named() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, SIB10).unwrap();
    let path = file.path().to_str().unwrap();
    assert_eq!(pwsrx(&["replay", path, "--geojson", path], "").said("would overwrite").code, 1);
    assert_eq!(std::fs::read_to_string(path).unwrap(), SIB10);
    assert_eq!(
        replay(&["--geojson", &format!("{path}/x")], SIB10).said("/x: Not a directory").code,
        1
    );
}

#[test]
fn only_what_the_command_wrote_is_replaced() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a.log");
    let path = path.to_str().unwrap();
    let mut warning = sib12(0, 0, true, 1, &gsm7_message("Flood"));
    warning["area"] =
        hex::encode([circle((1.0, 1.0), 1.0), circle((2.0, 2.0), 1.0)].concat()).into();
    let write = |scenario: &str| {
        assert_eq!(replay(&["--geojson", path], scenario).code, 0);
        std::fs::read_to_string(path).unwrap()
    };
    let own = write(&warning.to_string());
    assert!(!write(SIB10).contains("Flood"));
    assert_eq!(write(&warning.to_string()), own);

    let drawn = r#"{"type":"Feature","geometry":null,"properties":{"name":"Valley"}}"#;
    for content in [
        "12:00:00.000 [RRC] a log\n".into(),
        format!(r#"{{"type":"FeatureCollection","features":[{drawn}]}}"#),
        own.replace("\n]}", &format!(",\n{drawn}\n]}}")),
    ] {
        std::fs::write(path, &content).unwrap();
        let ran = decode(&["--geojson", path, &case("log-old-enb.txt")], "");
        assert_eq!(ran.said("a file that pwsrx did not write").code, 1);
        assert_eq!(std::fs::read_to_string(path).unwrap(), content);
    }
}

#[test]
fn input_or_history_is_known_under_another_name() {
    let directory = tempfile::tempdir().unwrap();
    let named = |name| format!("{}/{name}", directory.path().display());
    std::fs::write(named("input"), "").unwrap();
    std::fs::hard_link(named("input"), named("link")).unwrap();
    let ran = pwsrx(&["replay", &named("input"), "--geojson", &named("link")], "");
    assert_eq!(ran.said("would overwrite an input").code, 1);
    let ran = replay(&["--state", &named("new"), "--geojson", &named("./new")], SIB10);
    assert_eq!(ran.said("would overwrite").code, 1);
    assert_eq!(std::fs::read_dir(&directory).unwrap().count(), 2);
}
