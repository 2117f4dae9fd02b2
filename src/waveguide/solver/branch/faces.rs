//! Finds the faces that the LP's solution passes on both sides.

use crate::waveguide::certificate::split::Split;
use crate::waveguide::solver::geometry::corners;
use crate::waveguide::solver::lp::Relaxation;
use crate::waveguide::{Cell, Instance};

/// A height nearer than this to a whole number is that number, for an inexact LP.
const TOLERANCE: f32 = 0.02;

/// What is at stake at a face with neither a pin nor a contested cell, as a share of β.
const LEAST_STAKE: f64 = 0.05;

/// A split, and how much of the net is on its upper side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fractional {
    pub split: Split,
    pub upper_share: f64,
    /// How promising it looks, before any is tried.
    pub appeal: f64,
}

/// For each net that is split, its most appealing face.
pub(super) fn fractional_faces(relaxation: &Relaxation) -> Vec<Fractional> {
    let instance = relaxation.instance();
    let of_net = |net: usize| {
        let walks: Vec<_> = relaxation.walks(net).collect();
        if walks.len() < 2 {
            return None;
        }
        let stakes = relaxation.stakes(net);
        let fractional = |(face, height): (Cell, f32)| {
            let upper_share = height - height.floor();
            let split = Split {
                net,
                face,
                height: height.floor() as i32,
            };
            let balance = upper_share.min(1.0 - upper_share);
            if balance < TOLERANCE || relaxation.sides().iter().any(|side| side.split == split) {
                return None;
            }
            // Which side of a pin the net passes decides what it crosses.
            let around = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, y)| Cell {
                x: face.x + x,
                y: face.y + y,
            });
            let stake: f64 = around.into_iter().map(&stakes).sum();
            Some(Fractional {
                split,
                upper_share: upper_share.into(),
                appeal: f64::from(balance) * (LEAST_STAKE + stake),
            })
        };
        let faces = heights(instance, &walks).filter_map(fractional);
        faces.max_by(|a, b| a.appeal.total_cmp(&b.appeal))
    };
    (0..instance.nets.len()).filter_map(of_net).collect()
}

/// The mean height of weighted walks, at each face of the box around them.
fn heights(instance: &Instance, walks: &[(&[Cell], f64)]) -> impl Iterator<Item = (Cell, f32)> {
    let boxes = walks
        .iter()
        .flat_map(|(cells, _)| corners(cells, 0, instance));
    let [low, high] = corners(&boxes.collect::<Vec<_>>(), 0, instance);
    let (width, rows) = (usize::from(high.x - low.x), usize::from(high.y - low.y));
    let mut heights = vec![0.0_f32; width * (rows + 1)];
    for &(cells, weight) in walks {
        for step in cells.windows(2).filter(|step| step[0].x != step[1].x) {
            let (x, y) = (step[0].x.min(step[1].x) - low.x, step[0].y - low.y);
            let eastward = if step[0].x < step[1].x {
                weight
            } else {
                -weight
            };
            heights[usize::from(y) * width + usize::from(x)] += eastward as f32;
        }
    }
    for place in width..heights.len() {
        heights[place] += heights[place - width];
    }
    let face = move |place: usize| Cell {
        x: low.x + (place % width) as u16,
        y: low.y + (place / width) as u16,
    };
    let faces = heights.into_iter().take(width * rows).enumerate();
    faces.map(move |(place, height)| (face(place), height))
}
