//! Where a meander can go: beside a straight of its net, in a rectangle that nothing else takes up.

use std::cmp::Reverse;
use std::ops::Range;

use super::canvas::Canvas;
use super::edges::{Edge, Frame, PLAY, hull};
use super::meander::{Bends, Pocket};
use crate::chip::solver::parameters::matching::{
    EDGE_WORK, HEIGHT_STEP, HEIGHT_STEPS, LEAST_COLUMN, MOST_COLUMNS, WINDOWS,
};
use crate::chip::solver::route::Route;
use crate::chip::{Curve, Piece, Point, Rect};

/// A straight, seen from one of its ends. It runs along the frame's x axis from the origin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub net: usize,
    /// The straight's place in the route.
    pub place: usize,
    pub frame: Frame,
    /// Whether the frame runs against the route.
    is_reversed: bool,
    pub length: f64,
    /// The part that is no lead.
    pub span: [f64; 2],
    /// Whether it starts at a quarter turn that comes up from below.
    has_corner: bool,
}

/// The free heights above and below a straight, in columns of one width.
pub(super) struct Skyline {
    start: f64,
    width: f64,
    heights: Vec<[f64; 2]>,
}

impl Site {
    /// The straight at `place`, from its start and with its left side up.
    pub fn new(canvas: &Canvas, net: usize, place: usize) -> Self {
        let (curves, ends) = (&canvas.route(net).curves, &canvas.task().chip.nets[net]);
        let length = curves[place].length();
        let head = f64::from(place == 0) * ends.source.lead_length();
        let tail = f64::from(place + 1 == curves.len()) * ends.target.lead_length();
        Self {
            net,
            place,
            frame: Frame::at(curves[place].start),
            is_reversed: false,
            length,
            span: [head, length - tail],
            has_corner: false,
        }
    }

    pub fn all(canvas: &Canvas, net: usize) -> impl Iterator<Item = Self> {
        let curves = canvas.route(net).curves.iter().enumerate();
        let straights = curves.filter(|(_, curve)| curve.piece.is_straight());
        straights.map(move |(place, _)| Self::new(canvas, net, place))
    }

    /// The same straight from either end, and with either side up.
    pub fn views(self, route: &Route, bends: &Bends) -> [Self; 4] {
        let view = |(is_reversed, is_mirrored): (bool, bool)| {
            let mut view = self;
            if is_mirrored {
                view.frame = view.frame.mirrored();
            }
            if is_reversed {
                view.frame.origin = route.curves[self.place].end.at;
                view.frame.x = view.frame.x * -1.0;
                view.span = [1, 0].map(|end| self.length - self.span[end]);
                view.is_reversed = true;
            }
            let corner = bends.turn(if is_mirrored { 90.0 } else { -90.0 });
            view.has_corner =
                (route.curves.get(view.corner_place())).is_some_and(|curve| curve.piece == corner);
            view
        };
        [(false, false), (false, true), (true, false), (true, true)].map(view)
    }

    fn corner_place(&self) -> usize {
        match self.is_reversed {
            true => self.place + 1,
            false => self.place.wrapping_sub(1),
        }
    }

    /// The room beside it, up to a `height`.
    pub fn skyline(&self, canvas: &Canvas, bends: &Bends, height: f64) -> Skyline {
        let task = canvas.task();
        let (start, extent) = (-bends.setback, self.length + 2.0 * bends.setback);
        let count = (extent / (LEAST_COLUMN * task.separation)).clamp(1.0, MOST_COLUMNS) as usize;
        let mut skyline = Skyline {
            start,
            width: extent / count as f64,
            heights: vec![[height; 2]; count],
        };
        canvas.count(count * HEIGHT_STEPS);
        let area = hull([
            Point::new(start, -height),
            Point::new(start + extent, height),
        ]);
        let area = self
            .frame
            .cover(area.grown(task.separation + task.crossing_side));
        let mut lower = |edge: Edge| {
            canvas.count(EDGE_WORK);
            skyline.lower(&edge, edge.margin + task.separation / 2.0);
        };
        self.frame.walls(task, area).for_each(&mut lower);
        for net in canvas.nets_in(area) {
            let curves = canvas.route(net).curves.iter().zip(canvas.edges(net));
            for (place, (curve, edges)) in curves.enumerate() {
                // A bend at either end stays behind the meander, unless it turns far.
                if net != self.net
                    || place.abs_diff(self.place) > 1
                    || curve.piece.angle().abs() > 90.0
                {
                    let near = edges.iter().filter(|edge| edge.bounds().meets(&area));
                    near.for_each(|edge| lower(self.frame.edge(edge)));
                }
            }
            for pass in canvas.layout.crossings(net) {
                if net < pass.other && area.contains(pass.centre) {
                    let square = self.frame.square(&canvas.layout, net, &pass);
                    square.into_iter().for_each(&mut lower);
                }
            }
        }
        skyline
    }

    /// Pockets above the straight, and some that reach below it too: the longest of several heights,
    /// and of the one that is `needed`. `skyline` is that of the straight's `first` view.
    pub fn pockets(
        &self,
        skyline: &Skyline,
        first: &Self,
        bends: &Bends,
        needed: f64,
    ) -> Vec<Pocket> {
        let mut heights = skyline.heights.clone();
        if self.is_reversed {
            heights.reverse();
        }
        if self.frame.y != first.frame.y {
            heights.iter_mut().for_each(|pair| pair.reverse());
        }
        let above: Vec<_> = heights.iter().map(|&[up, _]| [up, 0.0]).collect();
        let through = |&[up, down]: &[f64; 2]| match down >= bends.least_leg() {
            true => [up, down],
            false => [0.0; 2],
        };
        let through: Vec<_> = heights.iter().map(through).collect();
        let (mut pockets, levels) = (Vec::new(), [needed, bends.least_leg(), 2.0 * bends.width()]);
        for (columns, [up, down]) in [windows(&above, levels), windows(&through, levels)].concat() {
            let [from, to] = columns.map(|column| skyline.start + skyline.width * column as f64);
            let pocket = Pocket {
                from: from.max(self.span[0] + bends.setback),
                to: to.min(self.span[1] - bends.setback),
                up,
                down,
                at_corner: false,
            };
            pockets.push(pocket);
            if self.has_corner && columns[0] == 0 {
                pockets.push(Pocket {
                    from,
                    at_corner: true,
                    ..pocket
                });
            }
        }
        pockets.retain(|pocket| pocket.to - pocket.from >= bends.width());
        pockets
    }

    /// The `route` with a meander through `corners`, which are in this frame.
    pub fn with_corners(&self, route: &Route, bends: &Bends, corners: &[Point]) -> Route {
        let at_corner = corners[0].x < 0.0 || (bends.setback == 0.0 && corners[0].x == 0.0);
        let start = Point::new(-bends.setback, -bends.setback) * f64::from(at_corner);
        let line = [
            &[start],
            &corners[usize::from(at_corner)..],
            &[Point::new(self.length, 0.0)],
        ];
        let mut line: Vec<_> = line
            .concat()
            .iter()
            .map(|&at| self.frame.on_chip(at))
            .collect();
        if self.is_reversed {
            line.reverse();
        }
        let other = if at_corner {
            self.corner_place()
        } else {
            self.place
        };
        let places = other.min(self.place)..other.max(self.place) + 1;
        spliced(route, places, &bends.along(&line))
    }

    /// The `route` with a ripple of this `height`, from one x to another.
    pub fn with_ripple(
        &self,
        route: &Route,
        bends: &Bends,
        [from, to]: [f64; 2],
        height: f64,
    ) -> Route {
        let left = self.frame.y.dot(route.curves[self.place].direction.left());
        let mut rests = [from, self.length - to];
        if self.is_reversed {
            rests.reverse();
        }
        let [head, tail] = rests.map(|rest| vec![Piece::Straight(rest)]);
        let pieces = [head, bends.ripple(height * left.signum(), to - from), tail].concat();
        spliced(route, self.place..self.place + 1, &pieces)
    }

    /// The area above the straight between two x.
    pub fn area(from: f64, to: f64, height: f64) -> Rect {
        hull([Point::new(from, 0.0), Point::new(to, height)])
    }
}

fn spliced(route: &Route, places: Range<usize>, pieces: &[Piece]) -> Route {
    let (head, tail) = (&route.curves[..places.start], &route.curves[places.end..]);
    let middle = Curve::chain(route.curves[places.start].start, pieces);
    (head
        .iter()
        .copied()
        .chain(middle)
        .chain(tail.iter().copied()))
    .collect()
}

impl Skyline {
    fn lower(&mut self, edge: &Edge, distance: f64) {
        let (distance, bounds) = (distance - PLAY, hull(edge.ends));
        let column = |x: f64| (x - self.start) / self.width;
        let columns = column(bounds.low.x - distance) as usize
            ..(column(bounds.high.x + distance).ceil() as usize).min(self.heights.len());
        for column in columns {
            let from = self.start + self.width * column as f64;
            let Some([low, high]) =
                edge.heights_over(from - distance, from + self.width + distance)
            else {
                continue;
            };
            let [up, down] = &mut self.heights[column];
            if high > 0.0 {
                *up = up.min(low - distance - 2.0 * PLAY).max(0.0);
            }
            if low < 0.0 {
                *down = down.min(-high - distance - 2.0 * PLAY).max(0.0);
            }
        }
    }
}

/// The first and the longest runs of columns that reach each of `levels`, and of some below the
/// highest. Each comes with its least heights.
fn windows(heights: &[[f64; 2]], levels: [f64; 3]) -> Vec<([usize; 2], [f64; 2])> {
    let total = |&[up, down]: &[f64; 2]| if up > 0.0 { up + down } else { 0.0 };
    let highest = heights.iter().map(total).fold(0.0, f64::max);
    let steps = std::iter::successors(Some(highest), |level| Some(level * HEIGHT_STEP));
    let mut found = Vec::new();
    for level in steps
        .take(HEIGHT_STEPS)
        .chain(levels)
        .filter(|&level| level > 0.0)
    {
        let (mut runs, mut first) = (Vec::new(), 0);
        for run in heights.chunk_by(|a, b| (total(a) >= level) == (total(b) >= level)) {
            if total(&run[0]) >= level {
                let least = [0, 1].map(|side| {
                    run.iter()
                        .map(|pair| pair[side])
                        .fold(f64::INFINITY, f64::min)
                });
                runs.push(([first, first + run.len()], least));
            }
            first += run.len();
        }
        runs.sort_by_key(|&([first, end], _)| (first > 0, Reverse(end - first)));
        found.extend(runs.into_iter().take(WINDOWS));
    }
    found.sort_by_key(|&(columns, _)| columns);
    found.dedup();
    found
}
