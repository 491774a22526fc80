//! Warning Area Coordinates (ATIS-0700041): a run of fields, each with a tag of 4 bits and a
//! length of 10 that counts the two header octets.

use super::geometry::{self, Point};
use crate::value::error::{Error, require};

const HEADER: usize = 2;
const TAG_MAX_WAIT: u16 = 1;
const TAG_POLYGON: u16 = 2;
const TAG_CIRCLE: u16 = 3;
const RADIUS_BITS: usize = 20;
const COORDINATE_BITS: usize = 22;
const POINT_BITS: usize = 2 * COORDINATE_BITS;
/// The most that a network takes: the bound in S1AP.
pub(super) const MAX_OCTETS: usize = 1024;
/// A wait time that leaves the choice to the device.
const DEVICE_DEFAULT: u8 = 255;

/// One part of a warning area.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// All within `radius_m` of `centre`.
    Circle {
        /// The centre.
        centre: Point,
        /// The radius in metres.
        radius_m: f64,
    },
    /// The corners in order, as sent: the first may be repeated at the end.
    Polygon(Vec<Point>),
}

/// Whether `point` is inside the raw coordinates `area`, or within `margin_m` metres of them.
///
/// An area without shapes restricts nothing, so every point is inside it.
pub fn area_contains(area: &[u8], point: Point, margin_m: f64) -> Result<bool, Error> {
    point.validate()?;
    require(margin_m >= 0.0, "margin_m")?;
    let area = Area::parse(area)?;
    Ok(!area.has_shapes || area.contains(point, margin_m))
}

#[derive(Clone, Copy)]
enum Field<'a> {
    MaxWait(u8),
    Polygon(&'a [u8]),
    Circle(&'a [u8]),
}

/// Coordinates known to be readable. They stay raw, so that checking a point allocates nothing.
#[derive(Clone, Copy)]
pub(crate) struct Area<'a> {
    octets: &'a [u8],
    pub has_shapes: bool,
    pub max_wait_s: Option<u8>,
}

impl<'a> Area<'a> {
    /// One bad field spoils the whole, since the UE may be inside that one.
    pub fn parse(octets: &'a [u8]) -> Result<Self, Error> {
        let mut area = Self { octets, has_shapes: false, max_wait_s: None };
        let mut rest = octets;
        while !rest.is_empty() {
            match take_field(&mut rest).ok_or(Error::BadArea)? {
                Field::MaxWait(s) => area.max_wait_s = (s != DEVICE_DEFAULT).then_some(s),
                Field::Polygon(_) | Field::Circle(_) => area.has_shapes = true,
            }
        }
        Ok(area)
    }

    pub fn shapes(self) -> Vec<Shape> {
        let shapes = self.fields().filter_map(|field| match field {
            Field::MaxWait(_) => None,
            Field::Polygon(value) => Some(Shape::Polygon(points(value).collect())),
            Field::Circle(value) => {
                Some(Shape::Circle { centre: point(value, 0), radius_m: radius_m(value) })
            }
        });
        shapes.collect()
    }

    pub fn contains(self, at: Point, margin_m: f64) -> bool {
        self.fields().any(|field| match field {
            Field::MaxWait(_) => false,
            Field::Polygon(value) => geometry::polygon_contains(points(value), at, margin_m),
            Field::Circle(value) => {
                geometry::distance_m(point(value, 0), at) <= radius_m(value) + margin_m
            }
        })
    }

    fn fields(self) -> impl Iterator<Item = Field<'a>> {
        let mut rest = self.octets;
        std::iter::from_fn(move || take_field(&mut rest))
    }
}

fn take_field<'a>(rest: &mut &'a [u8]) -> Option<Field<'a>> {
    let header = u16::from_be_bytes(*rest.first_chunk()?);
    let (field, after) = rest.split_at_checked(usize::from(header >> 2 & 0x3FF))?;
    *rest = after;
    match (header >> 12, field.get(HEADER..)?) {
        (TAG_MAX_WAIT, &[seconds]) => Some(Field::MaxWait(seconds)),
        (TAG_POLYGON, value) if value.len() * 8 >= 3 * POINT_BITS => Some(Field::Polygon(value)),
        (TAG_CIRCLE, value) if value.len() == 8 => Some(Field::Circle(value)),
        _ => None,
    }
}

fn points(value: &[u8]) -> impl Iterator<Item = Point> + Clone {
    (0..value.len() * 8 / POINT_BITS).map(|index| point(value, index * POINT_BITS))
}

fn point(value: &[u8], offset: usize) -> Point {
    let fraction = |offset| bits(value, offset, COORDINATE_BITS) / f64::from(1 << COORDINATE_BITS);
    Point {
        lat: fraction(offset) * 180.0 - 90.0,
        lon: fraction(offset + COORDINATE_BITS) * 360.0 - 180.0,
    }
}

/// It is sent in units of 1/64 km.
fn radius_m(value: &[u8]) -> f64 {
    bits(value, POINT_BITS, RADIUS_BITS) * 1000.0 / 64.0
}

/// The number in `count` bits of `value`, from bit `offset` on, most significant first.
fn bits(value: &[u8], offset: usize, count: usize) -> f64 {
    let mut number = 0;
    for at in offset..offset + count {
        number = number << 1 | u32::from(value[at / 8] >> (7 - at % 8) & 1);
    }
    number.into()
}

/// The wait time, then the shapes. A coordinate is rounded down to its grid, and a radius up.
pub(crate) fn encode(shapes: &[Shape], max_wait_s: Option<u8>) -> Result<Vec<u8>, Error> {
    let mut area = Vec::new();
    if let Some(seconds) = max_wait_s {
        push_field(&mut area, TAG_MAX_WAIT, &[(seconds.into(), 8)])?;
    }
    for shape in shapes {
        match shape {
            Shape::Polygon(corners) => {
                require(corners.len() >= 3, "the number of corners")?;
                let corners: Result<Vec<_>, _> = corners.iter().map(encode_point).collect();
                push_field(&mut area, TAG_POLYGON, &corners?)?;
            }
            Shape::Circle { centre, radius_m } => {
                let radius = (radius_m * 64.0 / 1000.0).ceil();
                require(*radius_m >= 0.0 && radius < f64::from(1 << RADIUS_BITS), "radius_m")?;
                push_field(
                    &mut area,
                    TAG_CIRCLE,
                    &[encode_point(centre)?, (radius as u64, RADIUS_BITS)],
                )?;
            }
        }
    }
    Ok(area)
}

/// A value and its width.
type Bits = (u64, usize);

fn encode_point(point: &Point) -> Result<Bits, Error> {
    const STEPS: u64 = 1 << COORDINATE_BITS;
    point.validate()?;
    let step = |fraction: f64| ((fraction * STEPS as f64) as u64).min(STEPS - 1);
    let (lat, lon) = (step((point.lat + 90.0) / 180.0), step((point.lon + 180.0) / 360.0));
    Ok((lat << COORDINATE_BITS | lon, POINT_BITS))
}

fn push_field(area: &mut Vec<u8>, tag: u16, values: &[Bits]) -> Result<(), Error> {
    let mut bits = Vec::new();
    for &(value, width) in values {
        bits.extend((0..width).rev().map(|at| (value >> at & 1) as u8));
    }
    let length = HEADER + bits.len().div_ceil(8);
    if length > 0x3FF || area.len() + length > MAX_OCTETS {
        return Err(Error::AreaTooLong);
    }
    area.extend((tag << 12 | (length as u16) << 2).to_be_bytes());
    let octet = |bits: &[u8]| bits.iter().fold(0, |all, bit| all << 1 | bit) << (8 - bits.len());
    area.extend(bits.chunks(8).map(octet));
    Ok(())
}
