//! The file behind `--geojson`: a FeatureCollection (RFC 7946), with a feature for each shape.

use std::f64::consts::TAU;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};

use pwsrx::{Point, Shape, Warning};
use serde_json::{Value, json};

use super::json;
use crate::error::Stop;
use crate::readers::input::Origin;

const OPENING: &str = r#"{"type":"FeatureCollection","features":["#;
const CLOSING: &str = "\n]}\n";
/// Far longer than the line of any feature.
const MAX_LINE: u64 = 1 << 20;
/// GeoJSON has no circle. With this many corners, a polygon is within 0.13% of one.
const CORNERS: u32 = 64;
const EARTH_RADIUS_M: f64 = 6_371_008.8;

/// Longitude and latitude, in GeoJSON's order.
type Position = [f64; 2];

pub struct GeoJson {
    path: PathBuf,
    file: File,
    /// Then it is kept whole after every warning, for a replay that ends with a kill.
    is_regular: bool,
    pub features: u64,
}

impl GeoJson {
    /// `others` are the files that the command reads or keeps its history in.
    pub fn create(path: &Path, others: &[&Path]) -> Result<Self, Stop> {
        let failed = |error| failed(path, &error);
        let refused =
            |why| Stop::Failed(format!("{}: --geojson would overwrite {why}", path.display()));
        let existed = path.exists();
        let file =
            File::options().write(true).create(true).truncate(false).open(path).map_err(failed)?;
        let metadata = file.metadata().map_err(failed)?;
        let is_regular = metadata.is_file();
        if is_regular {
            if others.iter().any(|other| is_same_file(path, other)) {
                if !existed {
                    fs::remove_file(fs::canonicalize(path).map_err(failed)?).map_err(failed)?;
                }
                return Err(refused("an input"));
            }
            if metadata.len() > 0 && !is_own(path).map_err(failed)? {
                return Err(refused(
                    "a file that pwsrx did not write: name a new file, or remove it",
                ));
            }
            file.set_len(0).map_err(failed)?;
        }
        let mut new = Self { path: path.into(), file, is_regular, features: 0 };
        new.append(OPENING)?;
        Ok(new)
    }

    pub fn add(&mut self, t: u64, by: Option<Origin>, warning: &Warning) -> Result<(), Stop> {
        let mut properties =
            json::join(json!({"t": t, "receiver": json::receiver(by)}), json::warning(warning));
        if let Some(properties) = properties.as_object_mut() {
            properties.retain(|key, _| !["data", "area", "shapes"].contains(&key.as_str()));
        }
        for shape in &warning.shapes {
            let (corners, radius_m) = match shape {
                Shape::Circle { centre, radius_m } => (circle(*centre, *radius_m), Some(radius_m)),
                Shape::Polygon(corners) => (corners.iter().map(|p| [p.lon, p.lat]).collect(), None),
                _ => continue,
            };
            let properties = json::join(properties.clone(), json!({"radius_m": radius_m}));
            let feature = json!({"type": "Feature", "geometry": geometry(&corners), "properties": properties});
            let separator = if self.features == 0 { "" } else { "," };
            self.append(&format!("{separator}\n{}", json::to_line(&feature)))?;
            self.features += 1;
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<(), Stop> {
        self.file.write_all(CLOSING.as_bytes()).map_err(|error| failed(&self.path, &error))
    }

    fn append(&mut self, text: &str) -> Result<(), Stop> {
        let written = match self.is_regular {
            true => (self.file.write_all([text, CLOSING].concat().as_bytes()))
                .and_then(|()| self.file.seek_relative(-(CLOSING.len() as i64))),
            false => self.file.write_all(text.as_bytes()),
        };
        written.map_err(|error| failed(&self.path, &error))
    }
}

/// Whether `other`, which may be `-`, is the existing file at `path` under any name.
#[cfg(unix)]
fn is_same_file(path: &Path, other: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    let other = if other == Path::new("-") { Path::new("/dev/stdin") } else { other };
    identity(path) == identity(other)
}

#[cfg(not(unix))]
fn is_same_file(path: &Path, other: &Path) -> bool {
    fs::canonicalize(path).ok() == fs::canonicalize(other).ok()
}

/// Whether the file holds nothing but lines as they are written here.
fn is_own(path: &Path) -> io::Result<bool> {
    let mut file = BufReader::new(File::open(path)?);
    let mut next_line = || {
        let mut line = Vec::new();
        let length = file.by_ref().take(MAX_LINE).read_until(b'\n', &mut line)?;
        io::Result::Ok((length > 0).then(|| String::from_utf8_lossy(&line).trim().to_owned()))
    };
    if next_line()?.as_deref() != Some(OPENING) {
        return Ok(false);
    }
    while let Some(line) = next_line()? {
        let feature: Value = serde_json::from_str(line.trim_end_matches(',')).unwrap_or_default();
        let is_of_warning =
            ["t", "message_id", "serial"].iter().all(|&key| feature["properties"][key].is_u64());
        if !is_of_warning && line != CLOSING.trim() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn failed(path: &Path, error: &io::Error) -> Stop {
    Stop::Failed(format!("{}: {error}", path.display()))
}

fn circle(centre: Point, radius_m: f64) -> Vec<Position> {
    let (sin_lat, cos_lat) = centre.lat.to_radians().sin_cos();
    let (sin_arc, cos_arc) = (radius_m / EARTH_RADIUS_M).sin_cos();
    let corner = |number| {
        let (sin, cos) = (TAU * f64::from(number) / f64::from(CORNERS)).sin_cos();
        let lat = (sin_lat * cos_arc + cos_lat * sin_arc * cos).clamp(-1.0, 1.0).asin();
        let east = (sin * sin_arc).atan2(cos_lat * cos_arc - sin_lat * sin_arc * cos);
        [centre.lon + east.to_degrees(), lat.to_degrees()]
    };
    (0..CORNERS).map(corner).collect()
}

/// Closed and anticlockwise (3.1.6), and cut at the antimeridian (3.1.9).
fn geometry(corners: &[Position]) -> Value {
    let ring = unwrapped(corners);
    let parts = [-360.0, 0.0, 360.0].into_iter().filter_map(|shift| {
        let shifted: Vec<_> = ring.iter().map(|&[lon, lat]| [lon + shift, lat]).collect();
        let mut part = clipped(&clipped(&shifted, 180.0), -180.0);
        part.dedup();
        if part.first() != part.last() {
            part.push(part[0]);
        }
        let twice_area: f64 =
            part.windows(2).map(|e| (e[0][0] - e[1][0]) * (e[0][1] + e[1][1])).sum();
        if twice_area < 0.0 {
            part.reverse();
        }
        let rounded =
            part.iter().map(|position| position.map(|degrees| (degrees * 1e6).round() / 1e6));
        (part.len() > 3).then(|| [rounded.collect::<Vec<_>>()])
    });
    match &parts.collect::<Vec<_>>()[..] {
        // It has no extent.
        [] => json!({"type": "MultiPoint", "coordinates": corners.get(..1).unwrap_or_default()}),
        [whole] => json!({"type": "Polygon", "coordinates": whole}),
        parts => json!({"type": "MultiPolygon", "coordinates": parts}),
    }
}

/// A closed ring whose every edge goes the short way, though its longitudes then pass 180.
fn unwrapped(corners: &[Position]) -> Vec<Position> {
    let mut ring: Vec<Position> = Vec::new();
    for &[lon, lat] in corners.iter().chain(corners.first()) {
        let turns = ring.last().map_or(0.0, |before| ((before[0] - lon) / 360.0).round());
        ring.push([lon + 360.0 * turns, lat]);
    }
    // One that ends a whole turn from its start goes round a pole.
    if let [first, .., last] = ring[..] {
        if first != last {
            let pole = 90_f64.copysign(ring.iter().map(|position| position[1]).sum());
            ring.extend([[last[0], pole], [first[0], pole], first]);
        }
    }
    ring
}

/// The part of a ring on the near side of `meridian` (Sutherland and Hodgman).
fn clipped(ring: &[Position], meridian: f64) -> Vec<Position> {
    let is_inside = |position: &Position| position[0] / meridian <= 1.0;
    let mut inside = Vec::new();
    for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        if is_inside(from) {
            inside.push(*from);
        }
        if is_inside(from) != is_inside(to) {
            let share = (meridian - from[0]) / (to[0] - from[0]);
            inside.push([meridian, from[1] + share * (to[1] - from[1])]);
        }
    }
    inside
}
