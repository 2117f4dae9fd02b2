//! Straights that run side by side, and wall each other in.

use super::canvas::{Canvas, Changes};
use super::edges::Frame;
use super::meander::Bends;
use super::plow::{stretched, u_turns};
use super::site::Site;
use crate::chip::Point;

/// A straight, in the frame of another that it runs beside.
#[derive(Clone, Copy, Debug)]
struct Strand {
    site: Site,
    level: f64,
    span: [f64; 2],
}

/// Straights in a row, from right to left.
pub(super) struct Bundle {
    frame: Frame,
    strands: Vec<Strand>,
}

/// Gives each net in the bundle of `net` a lane of so many U-turns, if there is room.
pub(super) fn fan_out(canvas: &mut Canvas, net: usize, lanes: f64) {
    let bends = Bends::of(canvas.task(), net);
    let lane = lanes * (bends.width() + bends.spacing);
    if let Some(bundle) = Bundle::of(canvas, net, lane) {
        bundle.fan_out(canvas, lane);
    }
}

/// Draws out the U-turns of `nets` together, until their legs hold so many nests of arches.
pub(super) fn draw_out(canvas: &mut Canvas, mut nets: Vec<usize>, nests: f64) {
    let bends = Bends::of(canvas.task(), nets[0]);
    let distance = nests * (nets.len() + 1) as f64 * (bends.width() + bends.spacing);
    loop {
        let waiting = nets.len();
        // The outer nets go first, since the others would cross them.
        nets.retain(|&net| {
            let route = canvas.route(net).clone();
            let draw = |places| {
                canvas
                    .change(vec![(net, stretched(&route, places, distance))])
                    .is_some()
            };
            !u_turns(&route).into_iter().any(draw)
        });
        if nets.len() == waiting {
            break;
        }
    }
}

impl Bundle {
    /// The longest straight of `net`, and those that follow it on either side in steps of less than `lane`.
    pub fn of(canvas: &Canvas, net: usize, lane: f64) -> Option<Self> {
        let own = Site::all(canvas, net).max_by(|a, b| a.length.total_cmp(&b.length))?;
        let (frame, middle) = (own.frame, own.span[0].midpoint(own.span[1]));
        let strand = |site: Site| {
            let [a, b] = site
                .span
                .map(|x| frame.local(site.frame.on_chip(Point::new(x, 0.0))));
            let span = [a.x.min(b.x), a.x.max(b.x)];
            let is_beside = (a.y - b.y).abs() < 1e-6 && (span[0]..span[1]).contains(&middle);
            is_beside.then_some(Strand {
                site,
                level: a.y,
                span,
            })
        };
        let nets = 0..canvas.task().chip.nets.len();
        let mut strands: Vec<_> = nets
            .flat_map(|net| Site::all(canvas, net))
            .filter_map(strand)
            .collect();
        strands.sort_by(|a, b| a.level.total_cmp(&b.level));
        let mut rows = strands.chunk_by(|a, b| b.level - a.level < lane);
        let row = rows.find(|row| {
            row.iter()
                .any(|it| (it.site.net, it.site.place) == (net, own.place))
        })?;
        let strands = row.to_vec();
        Some(Self { frame, strands })
    }

    /// That of its longest strand.
    pub fn length(&self) -> f64 {
        self.strands
            .iter()
            .map(|strand| strand.site.length)
            .fold(0.0, f64::max)
    }

    pub fn nets(&self) -> impl Iterator<Item = usize> {
        self.strands.iter().map(|strand| strand.site.net)
    }

    /// Parts the strands by nested arches, until each has a `lane` beside it. One stays where it is: in
    /// the middle if there is room, or else at either edge. Tells whether that could be done.
    fn fan_out(&self, canvas: &mut Canvas, lane: f64) -> bool {
        let (strands, last) = (&self.strands, self.strands.len() - 1);
        let mut nets: Vec<_> = self.nets().collect();
        nets.sort_unstable();
        nets.dedup();
        let attempt = |pivot: usize| {
            let (left, right) = (
                strands[pivot + 1..].to_vec(),
                strands[..pivot].iter().rev().copied().collect(),
            );
            let level = strands[pivot].level;
            let arches = [(left, 1.0), (right, -1.0)]
                .map(|(row, side)| self.arches(canvas, &row, level, side * lane));
            let arches: Option<Vec<_>> = arches.into_iter().collect();
            arches.is_some_and(|arches| canvas.change(arches.concat()).is_some())
        };
        last > 0 && nets.len() == strands.len() && [last / 2, 0, last].into_iter().any(attempt)
    }

    /// The routes of a `row` of strands, from the inside out, in steps of `lane` from `level`.
    fn arches(&self, canvas: &Canvas, row: &[Strand], level: f64, lane: f64) -> Option<Changes> {
        let (mut from, mut to, mut changes) = (f64::NEG_INFINITY, f64::INFINITY, Vec::new());
        for (place, strand) in row.iter().enumerate().rev() {
            let (site, bends) = (strand.site, Bends::of(canvas.task(), strand.site.net));
            let foot = bends.setback + bends.spacing;
            from = (from + bends.spacing).max(strand.span[0] + foot);
            to = (to - bends.spacing).min(strand.span[1] - foot);
            let top = level + lane * (place + 1) as f64;
            let top = strand.level
                + (top - strand.level)
                    .abs()
                    .max(bends.least_leg())
                    .copysign(lane);
            let corners = [
                (from, strand.level),
                (from, top),
                (to, top),
                (to, strand.level),
            ];
            let mut corners =
                corners.map(|corner| site.frame.local(self.frame.on_chip(corner.into())));
            if to - from < bends.width() {
                return None;
            } else if corners[0].x > corners[3].x {
                corners.reverse();
            }
            changes.push((
                site.net,
                site.with_corners(canvas.route(site.net), &bends, &corners),
            ));
        }
        Some(changes)
    }
}
