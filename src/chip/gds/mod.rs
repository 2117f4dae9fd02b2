//! A legal routing as a GDSII layout.

mod stream;

use self::stream::{MAX_VERTICES, Stream};
use super::check::survey;
use super::geometry::{Curve, Piece, Point, Pose};
use super::instance::Instance;
use super::routing::{Junction, Routing};

/// The layers of silicon and of device outlines in gdsfactory's generic PDK and in SiEPIC's.
const WAVEGUIDES: i16 = 1;
const DEVICES: i16 = 68;

/// How far a chord may stray from the arc that it stands for.
const STRAY: f64 = 0.0005;
/// Vertices nearer than this could swap places on the grid.
const LEAST_STEP: f64 = 0.005;
/// How far a waveguide reaches into a crossing, whose corners are off the grid when it is turned.
const OVERLAP: f64 = 0.02;

pub(crate) fn write(instance: &Instance, routing: &Routing) -> Vec<u8> {
    let junctions = &survey(instance, routing).junctions;
    let rules = &instance.rules;
    let mut crossings = vec![Vec::new(); instance.nets.len()];
    for Junction { nets, along, .. } in junctions {
        crossings[nets[0]].push(along[0]);
        crossings[nets[1]].push(along[1]);
    }
    let mut stream = Stream::new("picopt");
    // A cell that is never placed would be a second top cell.
    if !junctions.is_empty() {
        let cross = cross(rules.crossing / 2.0, rules.width / 2.0);
        stream.cell("crossing", |cell| cell.polygon(WAVEGUIDES, cross));
    }
    stream.cell("chip", |cell| {
        for device in &instance.devices {
            cell.polygon(DEVICES, device.outline.corners());
            cell.label(DEVICES, device.outline.centre(), &device.name);
        }
        for (index, (net, crossings)) in instance.nets.iter().zip(crossings).enumerate() {
            for stretch in stretches(instance, index, routing.route(index), crossings) {
                draw(cell, &stretch, rules.width / 2.0);
            }
            cell.label(WAVEGUIDES, net.source.pose.at, &net.name);
        }
        for Junction { centre, .. } in junctions {
            let angle = (centre.heading.rem_euclid(90.0) * 1e6).round() / 1e6 % 90.0;
            cell.reference("crossing", centre.at, angle);
        }
    });
    stream.finish()
}

/// Two waveguides through the origin.
fn cross(arm: f64, half_width: f64) -> Vec<Point> {
    let quarter = [
        (arm, -half_width),
        (arm, half_width),
        (half_width, half_width),
    ];
    let turned = |quarter: &[Point; 3]| Some(quarter.map(Point::left));
    let quarters = std::iter::successors(Some(quarter.map(|(x, y)| Point::new(x, y))), turned);
    quarters.take(4).flatten().collect()
}

/// A net's centre line between its ports and its crossings, as poses near enough to join by chords.
fn stretches(
    instance: &Instance,
    net: usize,
    pieces: &[Piece],
    mut crossings: Vec<f64>,
) -> Vec<Vec<Pose>> {
    let (net, rules) = (&instance.nets[net], &instance.rules);
    let reach = rules.crossing / 2.0 - OVERLAP;
    crossings.sort_by(f64::total_cmp);
    let cuts = crossings
        .iter()
        .flat_map(|centre| [centre - reach, centre + reach]);
    let mut cuts = cuts.peekable();
    // Every second stretch lies in a crossing.
    let (mut done, mut current, mut before) = (Vec::new(), vec![net.source.pose], 0.0);
    for curve in Curve::chain(net.source.pose, pieces).filter(|curve| curve.length() > 0.0) {
        while let Some(cut) = cuts.next_if(|&cut| cut <= before + curve.length()) {
            let pose = curve.pose_at(cut - before);
            end_at(&mut current, pose);
            done.push(std::mem::replace(&mut current, vec![pose]));
        }
        let chords = match curve.piece {
            Piece::Straight(_) => 1.0,
            Piece::Arc { radius, angle } => {
                let widest_turn = (8.0 * STRAY / (radius + rules.width / 2.0)).sqrt();
                (angle.abs().to_radians() / widest_turn).ceil()
            }
        };
        for chord in 1..=chords as usize {
            let pose = curve.pose_at(curve.length() * chord as f64 / chords);
            if current
                .last()
                .is_none_or(|last| last.at.distance(pose.at) >= LEAST_STEP)
            {
                current.push(pose);
            }
        }
        before += curve.length();
    }
    // The route may miss its port by the tolerance, which would be a crack.
    end_at(&mut current, net.target.pose.reversed());
    done.push(current);
    done.into_iter().step_by(2).collect()
}

fn end_at(stretch: &mut Vec<Pose>, end: Pose) {
    while stretch.len() > 1 && stretch[stretch.len() - 1].at.distance(end.at) < LEAST_STEP {
        stretch.pop();
    }
    stretch.push(end);
}

/// A long stretch takes several polygons, each of which shares two vertices with the next.
fn draw(cell: &mut Stream, stretch: &[Pose], half_width: f64) {
    let most = MAX_VERTICES / 2;
    for first in (0..stretch.len() - 1).step_by(most - 1) {
        let poses = &stretch[first..stretch.len().min(first + most)];
        let edge = |left: f64| {
            poses
                .iter()
                .map(move |pose| pose.at + pose.direction().left() * left)
        };
        cell.polygon(WAVEGUIDES, edge(-half_width).chain(edge(half_width).rev()));
    }
}
