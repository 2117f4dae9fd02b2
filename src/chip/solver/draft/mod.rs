//! A drawing of a sketch that leaves room for real routes. The lines are strings of beads that pull
//! themselves short, resist bending and push each other away, but never pass over anything. So
//! bundles fan out, and crossings move apart and open towards right angles.

mod forces;
mod neighbours;
mod strings;

use self::neighbours::Neighbours;
use self::strings::{BeadKind, Strings};
use super::sketch::Sketch;
use super::task::Task;
use crate::chip::Point;
use crate::run::Deadline;

/// How often the beads are spaced anew and find their neighbours.
const EPOCHS: usize = 30;

/// Lines push each other up to this many roomy spacings away.
const RANGE: f64 = 2.0;

/// A point of a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub at: Point,
    /// The distance to the nearest other line or device, up to the range of the push.
    pub room: f64,
}

/// Where two lines cross: each net, with the place of the crossing among its marks.
pub(super) type Knot = [(usize, usize); 2];

pub(super) struct Draft {
    /// For each net, from where it leaves its source's box to where it enters its target's.
    pub lines: Vec<Vec<Mark>>,
    pub knots: Vec<Knot>,
}

impl Draft {
    pub fn of(task: &Task, sketch: &Sketch, deadline: &Deadline) -> Self {
        let range = RANGE * task.roomy;
        let mut strings = Strings::new(&task.chip, sketch.drawing(), range);
        let mut neighbours = Neighbours::new(&task.chip.die, range);
        for epoch in (0..EPOCHS).take_while(|_| !deadline.passed()) {
            if epoch > 0 {
                strings.respace();
            }
            neighbours.find(&mut strings);
            for _ in 0..forces::MOVES {
                forces::move_beads(&mut strings, &neighbours);
            }
        }

        let mut first_visits = vec![None; strings.beads.len()];
        let (mut lines, mut knots) = (Vec::new(), Vec::new());
        for (net, string) in strings.nets().iter().enumerate() {
            let between_exits = &string[1..string.len() - 1];
            let marks = between_exits.iter().enumerate().map(|(place, &id)| {
                let bead = &strings.beads[id];
                if bead.kind == BeadKind::Knot {
                    let first = first_visits[id].replace((net, place));
                    knots.extend(first.map(|first| [first, (net, place)]));
                }
                Mark {
                    at: bead.at,
                    room: bead.room.min(bead.link_room),
                }
            });
            lines.push(marks.collect());
        }
        Self { lines, knots }
    }
}
