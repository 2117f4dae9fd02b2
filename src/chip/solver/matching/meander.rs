//! The shapes that add length to a straight: serpentines, spirals and ripples.

use crate::chip::solver::parameters::matching::LARGEST_MEANDER;
use crate::chip::solver::reduction::redraw;
use crate::chip::solver::task::Task;
use crate::chip::{Piece, Point, Pose, Rules};

/// An S-bend is nowhere tighter than this share of the radius of two arcs with its ends.
const BEZIER_RADIUS: f64 = 0.65;
const ORIGIN: Pose = Pose {
    at: Point::new(0.0, 0.0),
    heading: 0.0,
};

/// What a net's meanders are made of.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bends {
    rules: Rules,
    /// What a quarter turn takes off each of its legs.
    pub setback: f64,
    /// Between two strands.
    pub spacing: f64,
    /// What a quarter turn is shorter than a square corner.
    saving: f64,
    /// Of the arcs whose ends a sidestep has.
    ripple_radius: f64,
}

/// The room for a meander's legs, beside a straight that runs along the x axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pocket {
    pub from: f64,
    pub to: f64,
    pub up: f64,
    pub down: f64,
    /// Whether the first leg goes straight on from the run before, which spares two bends.
    pub at_corner: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// U-turns in a row. A pocket that reaches below the straight has them on both sides.
    Serpentine,
    /// One bump, as wide as its pocket, so that a neighbour's can nest inside.
    Arch,
    /// A hairpin that is wound inwards. It takes half the turning of a serpentine, and less room.
    Spiral,
}

/// A line with square corners that leaves the x axis and comes back.
#[derive(Clone, Debug)]
pub(super) struct Meander {
    pub corners: Vec<Point>,
    /// What it adds to its net.
    pub length: f64,
    pub turning: f64,
}

impl Pocket {
    pub fn area(&self) -> f64 {
        (self.to - self.from) * (self.up + self.down)
    }
}

impl Bends {
    pub fn of(task: &Task, net: usize) -> Self {
        let rules = *task.chip.rules_of(net);
        let quarter = rules.turn(90.0);
        let bezier =
            f64::from(rules.s_bends && !rules.corners) * quarter.least_radius() / BEZIER_RADIUS;
        Self {
            rules,
            setback: rules.setback(),
            spacing: task.separation,
            saving: 2.0 * rules.setback() - quarter.length(),
            ripple_radius: rules.turning_radius().max(bezier),
        }
    }

    pub fn turn(&self, angle: f64) -> Piece {
        self.rules.turn(angle)
    }

    /// Between two quarter turns.
    pub fn least_leg(&self) -> f64 {
        (2.0 * self.setback).max(self.rules.width)
    }

    /// Of a U-turn.
    pub fn width(&self) -> f64 {
        self.least_leg().max(self.spacing)
    }

    /// What the lowest bump adds.
    pub fn least_bump(&self) -> f64 {
        2.0 * self.least_leg() - 4.0 * self.saving
    }

    /// The pieces along a line with square corners.
    pub fn along(&self, line: &[Point]) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (place, leg) in line.windows(2).enumerate() {
            let (step, next) = (leg[1] - leg[0], line.get(place + 2));
            let corners = f64::from(place > 0) + f64::from(next.is_some());
            pieces.push(Piece::Straight(
                (step.length() - corners * self.setback).max(0.0),
            ));
            pieces.extend(next.map(|&next| self.turn(90_f64.copysign(step.cross(next - leg[1])))));
        }
        pieces
    }

    /// A step to the left that is too low for two quarter turns.
    fn sidestep(&self, height: f64) -> Vec<Piece> {
        let sine = (height.abs() / (4.0 * self.ripple_radius)).sqrt();
        let angle = (2.0 * libm::asin(sine)).to_degrees().copysign(height);
        let radius = self.ripple_radius;
        redraw(
            &self.rules,
            ORIGIN,
            &[angle, -angle].map(|angle| Piece::Arc { radius, angle }),
        )
    }

    /// A sidestep out and one back, over a `span` or else as short as they can be.
    pub fn ripple(&self, height: f64, span: f64) -> Vec<Piece> {
        let top = Piece::Straight((span - self.ripple_span(height)).max(0.0));
        [self.sidestep(height), vec![top], self.sidestep(-height)].concat()
    }

    /// The square steps of a wire's ripple must keep apart.
    pub fn least_ripple_span(&self, height: f64) -> f64 {
        self.ripple_span(height) + f64::from(self.rules.corners) * self.spacing
    }

    fn ripple_span(&self, height: f64) -> f64 {
        2.0 * self
            .sidestep(height)
            .into_iter()
            .fold(ORIGIN, Pose::after)
            .at
            .x
    }

    /// The length that a ripple adds.
    pub fn ripple_length(&self, height: f64) -> f64 {
        let length: f64 = self.sidestep(height).into_iter().map(Piece::length).sum();
        2.0 * length - self.ripple_span(height)
    }

    /// The degrees that a ripple turns.
    pub fn ripple_turning(&self, height: f64) -> f64 {
        2.0 * turning(self.sidestep(height))
    }

    /// The height at which a ripple has the `wanted` `measure`, or the greatest if none has.
    pub fn ripple_height(&self, measure: fn(&Self, f64) -> f64, wanted: f64) -> f64 {
        let [mut low, mut high] = [0.0, self.least_leg()];
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = f64::midpoint(low, high);
            *(if measure(self, middle) < wanted {
                &mut low
            } else {
                &mut high
            }) = middle;
        }
        low
    }
}

/// The degrees that `pieces` turn, left and right.
pub(super) fn turning(pieces: impl IntoIterator<Item = Piece>) -> f64 {
    pieces.into_iter().map(Piece::turned).sum()
}

impl Form {
    pub const ALL: [Self; 3] = [Self::Serpentine, Self::Arch, Self::Spiral];

    /// The meander with the fewest bends that adds `wanted`, or else the longest that adds less.
    pub fn fitted(self, bends: &Bends, pocket: &Pocket, wanted: f64) -> Option<Meander> {
        let drawn = |size, slack| self.drawn(bends, pocket, size, slack);
        let is_short = |size| drawn(size, 0.0).is_some_and(|full| full.length < wanted);
        let mut beyond = 1;
        while is_short(beyond - 1) {
            beyond *= 2;
        }
        let sizes: Vec<usize> = (beyond / 2..beyond).collect();
        let size = sizes[sizes.partition_point(|&size| is_short(size))];
        let exact = || {
            let (full, least) = (drawn(size, 0.0)?, drawn(size, 1.0)?);
            let slack = (full.length - wanted) / (full.length - least.length).max(f64::EPSILON);
            drawn(size, Some(slack).filter(|&slack| slack <= 1.0)?)
        };
        exact().or_else(|| drawn(size.checked_sub(1)?, 0.0))
    }

    /// The meander of a `size` from 0 up, if the pocket holds it. Its length falls linearly as `slack`
    /// goes from 0 to 1.
    pub fn drawn(self, bends: &Bends, pocket: &Pocket, size: usize, slack: f64) -> Option<Meander> {
        let is_above = pocket.down == 0.0;
        let runs = match self {
            _ if pocket.up < bends.least_leg() || size > LARGEST_MEANDER => None,
            Self::Serpentine => {
                let turns = if is_above { 2 * size + 1 } else { size + 2 };
                serpentine(bends, pocket, turns, bends.width(), slack)
            }
            Self::Arch if is_above && size == 0 => {
                serpentine(bends, pocket, 1, pocket.to - pocket.from, slack)
            }
            Self::Arch => None,
            Self::Spiral => spiral(bends, pocket, size + 2, slack),
        }?;
        let corner =
            |(place, pair): (usize, &[f64])| Point::new(pair[1 - place % 2], pair[place % 2]);
        let corners: Vec<_> = runs.windows(2).enumerate().map(corner).collect();
        let turns = (corners.len() - 2 * usize::from(pocket.at_corner)) as f64;
        let legs: f64 = corners.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        Some(Meander {
            length: legs - (corners[corners.len() - 1].x - pocket.from) - turns * bends.saving,
            turning: 90.0 * turns,
            corners,
        })
    }
}

/// The coordinates of its runs: a y and an x in turn, from y = 0 to y = 0.
fn serpentine(
    bends: &Bends,
    pocket: &Pocket,
    turns: usize,
    width: f64,
    slack: f64,
) -> Option<Vec<f64>> {
    let lowered = |height: f64| height - slack * (height - bends.least_leg()).max(0.0);
    let levels = [lowered(pocket.up), -lowered(pocket.down)];
    let mut runs = vec![0.0, pocket.from];
    for turn in 0..turns {
        runs.extend([levels[turn % 2], pocket.from + width * (turn + 1) as f64]);
    }
    runs.push(0.0);
    (width * turns as f64 <= pocket.to - pocket.from).then_some(runs)
}

/// Likewise. Two strands wind clockwise along so many `sides` of the pocket, and meet in a U-turn.
fn spiral(bends: &Bends, pocket: &Pocket, sides: usize, slack: f64) -> Option<Vec<f64>> {
    let (spacing, width, floor) = (bends.spacing, bends.width(), -pocket.down);
    // From below the axis, the way out climbs along the pocket's end.
    let way_out = if floor < 0.0 {
        vec![floor, pocket.to, 0.0]
    } else {
        vec![0.0]
    };
    let right = pocket.to - if floor < 0.0 { spacing } else { 0.0 };
    let inwards = |side: usize| [1.0, -1.0, -1.0, 1.0][side % 4];
    let outer = |side: usize| {
        let wall = [pocket.from, pocket.up, right, floor + spacing][side % 4];
        wall + inwards(side) * 2.0 * spacing * (side / 4) as f64
    };
    let inner =
        |side: usize| outer(side) + inwards(side) * if side + 1 == sides { width } else { spacing };
    // The innermost legs are the shortest.
    let opposite = sides.checked_sub(3).map_or(floor, inner);
    let across = (opposite - inner(sides - 1)) * inwards(sides - 1);
    let spare = (inner(sides - 2) - outer(sides)) * inwards(sides) - width;
    let tip = outer(sides) + inwards(sides) * slack * spare;
    let runs = ([0.0].into_iter().chain((0..sides).map(outer)))
        .chain([tip])
        .chain((0..sides).rev().map(inner))
        .chain(way_out);
    (across >= width && spare >= 0.0).then(|| runs.collect())
}
