//! From longitude and latitude to metres.
//!
//! The projection is equirectangular: each axis is shifted and scaled, exactly. So edges stay
//! straight, as GeoJSON defines them, and whatever touched still does. A curved projection would
//! have to round, and so open gaps where one wall ends on another.

use super::drawing::{Drawing, extent};
use crate::formats::import::options::Centre;
use crate::input::{Fault, Parsed};
use crate::number::{Rational, Sign};

/// The WGS 84 ellipsoid.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// EPSG codes.
const LONGITUDE_LATITUDE: [u32; 4] = [4326, 4979, 4258, 4269];
const WEB_MERCATOR: [u32; 2] = [3857, 900_913];
/// The share by which a length may be wrong with no warning.
const NOTABLE_DISTORTION: f64 = 0.001;

/// Projects a drawing that is not empty, and gives a note that says how.
pub(super) fn project(drawing: &mut Drawing, centre: &Centre, doubts: &mut Vec<Fault>) -> Parsed<String> {
    let mut positions = drawing
        .figures
        .iter()
        .flat_map(|figure| figure.chains.iter().flatten().zip(figure.places.iter().flatten()));
    if let Some((_, &place)) = positions.find(|(point, _)| !is_on_earth(point)) {
        return Err(Fault::new("this is no longitude and latitude", place)
            .help("--project needs degrees, with the longitude first; leave it out for metres"));
    }
    if let Some((code, place)) =
        drawing.system.filter(|(code, _)| *code != 0 && !LONGITUDE_LATITUDE.contains(code))
    {
        doubts.push(Fault::new(
            format!("the coordinate system {code} is taken to be degrees of WGS 84"),
            place,
        ));
    }
    let span = |drawing: &Drawing| extent(drawing.figures.iter()).expect("the drawing is not empty");
    let [low, high] = span(drawing);
    // Geometry on both sides of the 180th meridian is joined up there.
    if &high[0] - &low[0] > 180.into() {
        points(drawing)
            .filter(|point| point[0].sign() == Sign::Negative)
            .for_each(|point| point[0] = &point[0] + Rational::from(360));
    }
    let [low, high] = span(drawing);
    if &high[0] - &low[0] > 180.into() {
        return Err(
            Fault::of_whole("the geometry spans more than half the globe").help("crop it to one site")
        );
    }
    let middle = [0, 1].map(|axis| low[axis].midpoint(&high[axis]).round_to_places(7));
    let [longitude, latitude] = if let Centre::At(given) = centre { given.clone() } else { middle.clone() };
    if !is_on_earth(&[longitude.clone(), latitude.clone()]) || latitude.abs() > Rational::new(899, 10) {
        return Err(Fault::of_whole("the centre of the projection is off the globe, or at a pole")
            .help("give --project a longitude and then a latitude, in degrees"));
    }
    let turn = Rational::from(360);
    let centre = [&longitude + ((&middle[0] - &longitude) / &turn).round_to_places(0) * turn, latitude];

    let scale = metres_per_degree(centre[1].to_f64());
    let distortion = distortion(&centre, [&low, &high]);
    if distortion > NOTABLE_DISTORTION {
        let message = format!(
            "so far from the centre of the projection, lengths are wrong by up to {:.1}%",
            100.0 * distortion
        );
        doubts.push(
            Fault::of_whole(message)
                .help("check that --project has LON,LAT in that order, or crop the geometry"),
        );
    }
    let scale = scale.map(|metres| Rational::from_finite(metres).round_to_places(2));
    for point in points(drawing) {
        *point = (0..2).map(|axis| (&point[axis] - &centre[axis]) * &scale[axis]).collect();
    }
    let ([east, north], latitude) = (scale, &centre[1]);
    Ok(format!(
        "In metres from longitude {longitude}, latitude {latitude}: a degree is {east} m to the east and {north} m to the north."
    ))
}

/// The doubt about a drawing that is taken to be in a plane, if it seems not to be in metres.
pub(super) fn doubt_about_units(drawing: &Drawing) -> Option<Fault> {
    let [low, high] = extent(drawing.figures.iter())?;
    let size = (&high[0] - &low[0]).max(&high[1] - &low[1]).to_f64();
    let offset = low[0].abs().max(low[1].abs()).to_f64();
    let in_degrees = match drawing.system {
        Some((code, place)) if WEB_MERCATOR.contains(&code) => {
            let doubt =
                Fault::new("Web Mercator stretches lengths, by half at a latitude of 48 degrees", place);
            return Some(doubt.help("export longitude and latitude, and give --project"));
        }
        Some((code, _)) if code != 0 => LONGITUDE_LATITUDE.contains(&code),
        // A site is a small part of a degree, and far from the origin for its size.
        _ => 0.0 < size && size < 1.0 && offset > 10.0 * size,
    };
    (in_degrees && is_on_earth(&low) && is_on_earth(&high)).then(|| {
        Fault::new(
            "the coordinates look like longitude and latitude, but are taken as lengths",
            drawing.figures[0].places[0][0],
        )
        .help("give --project to turn them into metres")
    })
}

fn points(drawing: &mut Drawing) -> impl Iterator<Item = &mut Vec<Rational>> {
    drawing.figures.iter_mut().flat_map(|figure| figure.chains.iter_mut().flatten())
}

/// Longitudes may run from -180 to 180, or from 0 to 360.
fn is_on_earth(point: &[Rational]) -> bool {
    (Rational::from(-180)..=360.into()).contains(&point[0]) && point[1].abs() <= 90.into()
}

/// To the east and to the north, from the ellipsoid's radii of curvature at this latitude.
fn metres_per_degree(latitude: f64) -> [f64; 2] {
    let (sin, cos) = libm::sincos(latitude.to_radians());
    let eccentricity_squared = FLATTENING * (2.0 - FLATTENING);
    let shrink = 1.0 - eccentricity_squared * sin * sin;
    let prime_vertical = EQUATORIAL_RADIUS / shrink.sqrt();
    [prime_vertical * cos, prime_vertical * (1.0 - eccentricity_squared) / shrink].map(f64::to_radians)
}

/// The greatest share by which a short length within a box is wrong.
fn distortion(centre: &[Rational; 2], corners: [&[Rational; 2]; 2]) -> f64 {
    let used = metres_per_degree(centre[1].to_f64());
    let at = |corner: &[Rational; 2]| {
        let true_scale = metres_per_degree(corner[1].to_f64());
        (0..2).map(|axis| (used[axis] / true_scale[axis] - 1.0).abs()).fold(0.0, f64::max)
    };
    corners.map(at).into_iter().fold(0.0, f64::max)
}
