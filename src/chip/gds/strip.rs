//! A net's waveguide as polygons, from its ports to its crossings.

use super::crossing::CrossingCell;
use super::stream::MAX_VERTICES;
use crate::chip::geometry::{Curve, Piece, Point, Pose, Square};
use crate::chip::instance::Net;

/// How far a chord may stray from the arc that it stands for.
const STRAY: f64 = 0.0005;
/// Between vertices nearer than this, the grid would put a sharp corner.
const LEAST_STEP: f64 = 0.015;
/// How far a waveguide's tip reaches into a crossing, for readers that leave a turned cell off the
/// grid.
const TIP: f64 = 0.02;

/// `passes` are the net's crossings, each with how far along the net it lies.
pub(super) fn polygons(
    net: &Net,
    pieces: &[Piece],
    passes: Vec<(f64, CrossingCell)>,
    width: f64,
) -> Vec<Vec<Point>> {
    // As the crossing's cell has it.
    let half_width = (width * 500.0).round() / 1000.0;
    let stretches = stretches(net, pieces, passes, half_width);
    let corners = Curve::chain(net.source.pose, pieces).filter(|curve| curve.piece.is_corner());
    let square = |corner: Curve| {
        Square::new(corner.start, 2.0 * half_width)
            .corners()
            .to_vec()
    };
    let mut polygons: Vec<_> = corners.map(square).collect();
    for (place, stretch) in stretches.iter().enumerate() {
        // A long stretch takes several polygons, each of which shares two vertices with the next.
        let most = MAX_VERTICES / 2 - 1;
        for first in (0..stretch.len() - 1).step_by(most - 1) {
            let poses = &stretch[first..stretch.len().min(first + most)];
            let edge = |left: f64| {
                poses
                    .iter()
                    .map(move |pose| pose.at + pose.direction().left() * left)
            };
            let leaves = place > 0 && first == 0;
            let enters = place + 1 < stretches.len() && first + poses.len() == stretch.len();
            let outline = edge(-half_width)
                .chain(enters.then(|| poses[poses.len() - 1].ahead(TIP).at))
                .chain(edge(half_width).rev())
                .chain(leaves.then(|| poses[0].ahead(-TIP).at));
            polygons.push(outline.collect());
        }
    }
    polygons
}

/// The centre line between the ports, crossings and corners, as poses near enough to join by chords.
fn stretches(
    net: &Net,
    pieces: &[Piece],
    mut passes: Vec<(f64, CrossingCell)>,
    half_width: f64,
) -> Vec<Vec<Pose>> {
    passes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut passes = passes.into_iter().peekable();
    let (mut done, mut current) = (Vec::new(), vec![net.source.pose]);
    // The length of the pieces so far, and where the last crossing ends.
    let (mut before, mut resumed) = (0.0, 0.0);
    for curve in Curve::chain(net.source.pose, pieces).flat_map(Curve::arcs) {
        if curve.piece.is_corner() {
            end_at(&mut current, curve.start);
            done.push(std::mem::replace(&mut current, vec![curve.end]));
        }
        if curve.length() == 0.0 {
            continue;
        }
        let chords = curve.piece.chord_count(half_width, STRAY);
        for along in (1..=chords).map(|chord| curve.length() * chord as f64 / chords as f64) {
            let pose = curve.pose_at(along);
            while let Some((centre, crossing)) =
                passes.next_if(|pass| pass.0 - pass.1.arm <= before + along)
            {
                end_at(&mut current, crossing.arm_end(pose.heading, true));
                done.push(std::mem::replace(
                    &mut current,
                    vec![crossing.arm_end(pose.heading, false)],
                ));
                resumed = centre + crossing.arm;
            }
            if before + along > resumed
                && current[current.len() - 1].at.distance(pose.at) >= LEAST_STEP
            {
                current.push(pose);
            }
        }
        before += curve.length();
    }
    // The route may miss its port by the tolerance, which would be a crack.
    end_at(&mut current, net.target.pose.reversed());
    done.push(current);
    done
}

fn end_at(stretch: &mut Vec<Pose>, end: Pose) {
    while stretch.len() > 1 && stretch[stretch.len() - 1].at.distance(end.at) < LEAST_STEP {
        stretch.pop();
    }
    stretch.push(end);
}
