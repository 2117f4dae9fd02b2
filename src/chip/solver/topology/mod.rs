//! Topological routing, with routes as thin lines through a triangulation. A topology fixes each
//! net's homotopy class among the devices and its order among the other nets, and so which of them
//! cross. That decides most of the loss, at a small part of the work of real geometry.

mod anneal;
mod drawing;
mod funnel;
mod search;

pub(super) use anneal::Annealer;

use super::connect::turn_between;
use super::mesh::next_side;
use super::parameters::objective::NO_CROSSING;
use super::parameters::topology::{CRAMPED, OVERFULL};
use super::task::Task;
use crate::chip::Point;
use crate::chip::geometry::chord::point_to_chord;

/// A net's passing of one side of a triangle: into it at the source, and later always out of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Step {
    side: usize,
    /// Its place among the passages of that edge.
    rank: usize,
}

/// A step as its edge sees it.
#[derive(Clone, Copy, Debug)]
struct Passage {
    net: u32,
    step: u32,
    /// Whether the net leaves the triangle of the edge's own side here.
    leaves: bool,
}

#[derive(Clone)]
pub(super) struct Topology<'a> {
    task: &'a Task,
    /// For each edge, what passes it, in order along it.
    passages: Vec<Vec<Passage>>,
    /// For each net, the sides of its steps.
    lines: Vec<Vec<usize>>,
    /// For each net, the nets that it crosses, once for each crossing.
    partners: Vec<Vec<usize>>,
    /// For each net, the length and the degrees turned when it is pulled taut.
    shapes: Vec<(f64, f64)>,
    /// For each edge, a charge for each net, learned where real routes did not fit.
    history_costs: Vec<f64>,
    /// What a net pays on an edge where the lines have no room to spare, in crossings.
    congestion_weight: f64,
    /// The sum of what the edges charge.
    charges: f64,
}

impl<'a> Topology<'a> {
    /// A topology without lines.
    pub fn new(task: &'a Task, congestion_weight: f64) -> Self {
        let (nets, sides) = (task.chip.nets.len(), task.mesh().sides.len());
        Self {
            task,
            passages: vec![Vec::new(); sides],
            lines: vec![Vec::new(); nets],
            partners: vec![Vec::new(); nets],
            shapes: vec![(0.0, 0.0); nets],
            history_costs: vec![0.0; sides],
            congestion_weight,
            charges: 0.0,
        }
    }

    /// A net that the devices cut off from its target has none.
    pub fn has_line(&self, net: usize) -> bool {
        !self.lines[net].is_empty()
    }

    pub fn has_crossing(&self) -> bool {
        self.partners.iter().any(|partners| !partners.is_empty())
    }

    pub fn congestion_weight(&self) -> f64 {
        self.congestion_weight
    }

    pub fn set_congestion_weight(&mut self, congestion_weight: f64) {
        self.congestion_weight = congestion_weight;
        let loads = self
            .passages
            .iter()
            .enumerate()
            .flat_map(|(edge, passages)| (0..passages.len()).map(move |others| (edge, others)));
        self.charges = loads
            .map(|(edge, others)| self.charge_beside(edge, others))
            .sum();
    }

    pub fn partners(&self, net: usize) -> &[usize] {
        &self.partners[net]
    }

    /// Whether `net` passes the same edges and crosses the same nets in both.
    pub fn agrees(&self, other: &Self, net: usize) -> bool {
        let sorted = |topology: &Self| {
            let mut partners = topology.partners[net].clone();
            partners.sort_unstable();
            partners
        };
        self.lines[net] == other.lines[net] && sorted(self) == sorted(other)
    }

    pub fn crossing_counts(&self) -> impl Iterator<Item = usize> {
        self.partners.iter().map(Vec::len)
    }

    /// About what each net would lose.
    pub fn losses(&self) -> Vec<f64> {
        let loss = |(&(length, turned), partners): (&(f64, f64), &Vec<usize>)| {
            // A net turns about this much to meet another at a right angle.
            let swerves = 60.0 * partners.len() as f64;
            self.task
                .chip
                .rules
                .loss(length, turned + swerves, partners.len())
        };
        self.shapes.iter().zip(&self.partners).map(loss).collect()
    }

    /// What is charged for lines that real routes could hardly follow, in dB.
    pub fn penalty(&self) -> f64 {
        let excess = |net: usize| {
            let too_long = (self.shapes[net].0 - self.task.longest_line(net)).max(0.0);
            let too_many = self.partners[net]
                .len()
                .saturating_sub(self.crossing_room(net));
            let is_banned = |&&other: &&usize| !self.task.chip.may_cross([net, other]);
            let banned = self.partners[net].iter().filter(is_banned).count();
            self.cramped(net) * too_many as f64
                + NO_CROSSING / 2.0 * banned as f64
                + too_long / self.task.turn_spacing
                + OVERFULL * f64::from(too_long > 0.0)
        };
        self.charges + self.task.unit * (0..self.lines.len()).map(excess).sum::<f64>()
    }

    /// How many crossings fit on `net` without a detour.
    fn crossing_room(&self, net: usize) -> usize {
        let fitting = self.shapes[net].0 / self.task.crossing_side;
        if self.task.confined[net] {
            0
        } else {
            fitting as usize
        }
    }

    /// What each further crossing costs, in crossings.
    fn cramped(&self, net: usize) -> f64 {
        if self.task.confined[net] {
            OVERFULL
        } else {
            CRAMPED
        }
    }

    /// What `edge` charges for one more net.
    fn charge(&self, edge: usize) -> f64 {
        self.charge_beside(edge, self.passages[edge].len())
    }

    fn charge_beside(&self, edge: usize, others: usize) -> f64 {
        let side = &self.task.mesh().sides[edge];
        let (others, width) = (others as f64, side.from.distance(side.to));
        let load = if side.twin.is_none() {
            0.0
        } else if others * self.task.pitch + 0.6 * self.task.clearance > width {
            OVERFULL
        } else {
            let squeeze = (1.0 - width / ((others + 1.0) * self.task.turn_spacing)).max(0.0);
            self.congestion_weight * squeeze * squeeze
        };
        load * self.task.unit + self.history_costs[edge]
    }

    /// Makes the edge of the line of `net` that is nearest to `place` dearer by `history_cost`, in dB.
    pub fn avoid(&mut self, net: usize, place: Point, history_cost: f64) {
        let mesh = self.task.mesh();
        let away =
            |side: usize| point_to_chord(place, [mesh.sides[side].from, mesh.sides[side].to]);
        let open = self.lines[net]
            .iter()
            .filter(|&&side| mesh.sides[side].twin.is_some());
        if let Some(&side) = open.min_by(|&&a, &&b| away(a).total_cmp(&away(b))) {
            self.history_costs[mesh.edge(side)] += history_cost;
            self.charges += history_cost * self.passages[mesh.edge(side)].len() as f64;
        }
    }

    /// The gates that `narrow` makes of the sides that `net` passes, from terminal to terminal.
    fn gates(
        &self,
        net: usize,
        narrow: impl Fn(usize, usize, [Point; 2]) -> [Point; 2],
    ) -> Vec<[Point; 2]> {
        let (mesh, line) = (self.task.mesh(), &self.lines[net]);
        let [source, target] =
            mesh.terminals[net].map(|terminal| terminal.map(|terminal| [terminal.at; 2]));
        let inner = line.iter().enumerate().take(line.len() - 1).skip(1);
        let gate = |(step, &side): (usize, &usize)| {
            narrow(step, side, [mesh.sides[side].from, mesh.sides[side].to])
        };
        source
            .into_iter()
            .chain(inner.map(gate))
            .chain(target)
            .collect()
    }

    /// A step's place along `side`, and how many pass there.
    fn place(&self, net: usize, step: usize, side: usize) -> (usize, usize) {
        let edge = self.task.mesh().edge(side);
        let (rank, count) = (self.rank(net, step, edge), self.passages[edge].len());
        (if edge == side { rank } else { count - 1 - rank }, count)
    }

    fn rank(&self, net: usize, step: usize, edge: usize) -> usize {
        let is_it =
            |passage: &Passage| (passage.net as usize, passage.step as usize) == (net, step);
        self.passages[edge].iter().position(is_it).unwrap_or(0)
    }

    /// The net of the passage at `place` along `side`, and a bit for its chord in that triangle.
    fn chord(&self, side: usize, edge: usize, place: usize) -> (usize, u64) {
        let passages = &self.passages[edge];
        let passage = passages[if edge == side {
            place
        } else {
            passages.len() - 1 - place
        }];
        let chord = passage.step - u32::from(passage.leaves == (edge == side));
        (passage.net as usize, 1 << (chord % u64::BITS))
    }

    /// Takes out the line of `net`, and returns the steps that put it back.
    fn erase(&mut self, net: usize) -> Vec<Step> {
        let mesh = self.task.mesh();
        let sides = std::mem::take(&mut self.lines[net]).into_iter().enumerate();
        let step = |(step, side)| Step {
            side,
            rank: self.rank(net, step, mesh.edge(side)),
        };
        let steps: Vec<Step> = sides.map(step).collect();
        for edge in steps.iter().map(|step| mesh.edge(step.side)) {
            if let Some(rank) = self.passages[edge]
                .iter()
                .position(|passage| passage.net as usize == net)
            {
                self.passages[edge].remove(rank);
                self.charges -= self.charge(edge);
            }
        }
        for other in std::mem::take(&mut self.partners[net]) {
            self.partners[other].retain(|&partner| partner != net);
        }
        steps
    }

    /// Gives a line to `net`, which has none.
    fn draw(&mut self, net: usize, steps: &[Step]) {
        let mesh = self.task.mesh();
        let mut by_rank: Vec<_> = steps.iter().zip(0..).collect();
        by_rank.sort_unstable_by_key(|(step, _)| step.rank);
        for (&Step { side, rank }, step) in by_rank {
            let edge = mesh.edge(side);
            self.charges += self.charge(edge);
            let leaves = step > 0 && edge == side;
            self.passages[edge].insert(
                rank,
                Passage {
                    net: net as u32,
                    step,
                    leaves,
                },
            );
        }
        self.lines[net] = steps.iter().map(|step| step.side).collect();
        if steps.is_empty() {
            return;
        }
        for step in 1..steps.len() {
            for other in self.crossed_before(net, step) {
                self.partners[net].push(other);
                self.partners[other].push(net);
            }
        }

        let ports = self.task.chip.nets[net].ports();
        let (mut length, mut turned, mut heading) = (0.0, 0.0, ports[0].pose.heading);
        let mut corners = funnel::pull(&self.gates(net, |_, _, posts| posts));
        corners.dedup_by_key(|&mut (at, _)| at);
        for step in corners.windows(2).map(|leg| leg[1].0 - leg[0].0) {
            let next = step.heading();
            length += self.task.chip.rules_of(net).length_of(step);
            turned += turn_between(std::mem::replace(&mut heading, next), next).abs();
        }
        self.shapes[net] = (
            length,
            turned + turn_between(heading, ports[1].pose.heading + 180.0).abs(),
        );
    }

    /// The nets that `net` crosses in the triangle before `step`: those with one end of a chord on
    /// either side of its own.
    fn crossed_before(&self, net: usize, step: usize) -> Vec<usize> {
        let mesh = self.task.mesh();
        let own = (net, 1 << ((step as u32 - 1) % u64::BITS));
        let first = self.lines[net][step];
        let round = [first, next_side(first), next_side(next_side(first))]
            .into_iter()
            .flat_map(|side| {
                let edge = mesh.edge(side);
                (0..self.passages[edge].len()).map(move |place| self.chord(side, edge, place))
            });
        let mut open = Vec::new();
        for chord in round
            .skip_while(|&chord| chord != own)
            .skip(1)
            .take_while(|&chord| chord != own)
        {
            match open.iter().rposition(|&other| other == chord) {
                Some(index) => drop(open.swap_remove(index)),
                None => open.push(chord),
            }
        }
        open.into_iter()
            .map(|(other, _)| other)
            .filter(|&other| other != net)
            .collect()
    }
}

#[cfg(test)]
mod tests;
