//! A chip with what every stage of the solver derives from it.

use std::borrow::Cow;
use std::f64::consts::SQRT_2;
use std::sync::{Arc, OnceLock};

use super::mesh::Mesh;
use super::parameters::objective::{
    BEND, DIAGONAL_BEND, LEAST_CLOSENESS, LEAST_PER_MICRON, LEAST_UNIT, NEAR, NO_CROSSING,
    TIE_BEND, TIE_WEIGHT,
};
use super::reduction::Reduction;
use super::route::Route;
use crate::chip::check::{Violation, check};
use crate::chip::loss::{LossGraph, millionths_up};
use crate::chip::tolerance::LENGTH;
use crate::chip::way::allowed_ways;
use crate::chip::{Instance, Piece, Routing, Rules};
use crate::run::{Merit, Rescore};
use crate::text::quoted;

pub(super) struct Task {
    pub chip: Instance,
    /// How `chip` stands for the chip that was asked for, unless it is that one.
    pub reduction: Option<Arc<Reduction>>,
    mesh: OnceLock<Mesh>,
    pub graph: LossGraph,
    /// Each net's shortest way round the devices, as the rules allow it.
    pub shortest: Vec<f64>,
    /// Whether each net lies in a slot between two devices, where it can neither turn nor be crossed.
    pub confined: Vec<bool>,
    /// The most that any two nets need between their centre lines, any net from a device, and any
    /// crossing along its side. The heuristics plan with these.
    pub pitch: f64,
    pub clearance: f64,
    pub crossing_side: f64,
    /// What nets keep between their centre lines where there is room. It is at least the pitch.
    pub separation: f64,
    /// Between waveguides this far apart, another can turn and cross one of them. It is the
    /// searches' unit of length.
    pub turn_spacing: f64,
    /// How far a net runs straight from the centre of a crossing.
    pub arm: f64,
    /// The scale of the searches' costs, in dB: about the loss of a crossing.
    pub unit: f64,
    /// What the searches charge each net of a crossing, and for each µm, in dB.
    pub crossing_price: f64,
    pub per_micron: f64,
    /// What they charge beyond the loss: for each bend, and for each µm at the pitch from something.
    pub bend_price: f64,
    pub near_price: f64,
}

impl Task {
    /// The task of a `plain` chip that stands for another.
    pub fn reduced(plain: &Instance, reduction: Arc<Reduction>) -> Self {
        Self {
            reduction: Some(reduction),
            ..Self::new(plain)
        }
    }

    pub fn new(chip: &Instance) -> Self {
        let rules = chip.widest_rules();
        let separation = rules.pitch().max(rules.separation.unwrap_or(0.0));
        let turn_spacing =
            (rules.radius + rules.crossing / 2.0 + 2.5 * rules.pitch()).max(2.0 * separation);
        let crossing_price = rules.loss(turn_spacing, 60.0, 1).max(LEAST_UNIT);
        let can_cross = (0..chip.nets.len()).any(|net| can_cross(chip, [net; 2]));
        let per_micron = rules
            .loss(1.0, 0.0, 0)
            .max(LEAST_PER_MICRON * crossing_price);
        let bend_price = BEND * turn_spacing * per_micron;
        Self {
            chip: chip.clone(),
            reduction: None,
            mesh: OnceLock::new(),
            graph: LossGraph::of(chip),
            shortest: allowed_ways(chip, 0..chip.nets.len()),
            confined: (0..chip.nets.len())
                .map(|net| is_confined(chip, net))
                .collect(),
            pitch: rules.pitch(),
            clearance: rules.clearance(),
            crossing_side: rules.crossing,
            separation,
            turn_spacing,
            arm: rules.crossing / 2.0 + f64::from(bends_sharply(&rules)) * rules.width / 2.0,
            unit: crossing_price,
            crossing_price: crossing_price * if can_cross { 1.0 } else { NO_CROSSING },
            per_micron,
            bend_price: bend_price
                * if rules.angles == 45 {
                    DIAGONAL_BEND
                } else {
                    1.0
                },
            near_price: NEAR * (bend_price + rules.bend_db) / turn_spacing,
        }
    }

    /// It is made when it is first needed, since only topological routing needs it.
    pub fn mesh(&self) -> &Mesh {
        (self.mesh).get_or_init(|| Mesh::new(&self.chip, 3.0 * self.turn_spacing))
    }

    pub fn is_manhattan(&self) -> bool {
        self.chip.rules.angles == 90
    }

    /// The chip that was asked for.
    pub fn original(&self) -> &Instance {
        self.reduction
            .as_ref()
            .map_or(&self.chip, |reduction| &reduction.original)
    }

    /// A routing of this task's chip as one of the original.
    pub fn lift<'a>(&self, routing: &'a Routing) -> Cow<'a, Routing> {
        match &self.reduction {
            Some(reduction) => Cow::Owned(reduction.lift(routing)),
            None => Cow::Borrowed(routing),
        }
    }

    /// The rules that a legal routing breaks once it is lifted, each with a net of this task at fault.
    pub fn lifting_faults(&self, routing: &Routing) -> Vec<Violation> {
        (self.reduction.as_ref()).map_or(Vec::new(), |reduction| {
            reduction.faults(&self.chip, routing)
        })
    }

    pub fn can_cross(&self, nets: [usize; 2]) -> bool {
        can_cross(&self.chip, nets)
    }

    /// How much longer than its shortest way a net may get.
    fn detour_limit(&self, net: usize) -> f64 {
        match self.chip.nets[net].fixed.as_deref() {
            Some([Piece::Straight(_)]) => 0.0,
            _ => self.chip.detour_limit(net),
        }
    }

    /// The share of the near price that two centre lines pay at this `distance`.
    pub fn closeness(&self, distance: f64) -> f64 {
        let room = self.separation - self.pitch;
        match room > 0.0 && distance < self.separation - LENGTH / 2.0 {
            true => ((self.separation - distance) / room).clamp(LEAST_CLOSENESS, 1.0),
            false => 0.0,
        }
    }

    /// Half the straight that is laid through a crossing. Its ends keep the pitch from the other net.
    pub fn half_passage(&self) -> f64 {
        self.arm.max(self.pitch)
    }

    pub fn routes_of(&self, routing: &Routing) -> Vec<Route> {
        let nets = self.chip.nets.iter().zip(&routing.routes);
        nets.map(|(net, pieces)| Route::of(net.source.pose, pieces))
            .collect()
    }

    /// The longest that a route of `net` may be.
    pub fn longest(&self, net: usize) -> f64 {
        // Sums of pieces differ from a straight way by rounding.
        self.shortest[net] + self.detour_limit(net) + 1e-6
    }

    /// The longest that its thin line should be, which leaves some length for bends and spacing.
    pub fn longest_line(&self, net: usize) -> f64 {
        let leads: f64 = self.chip.nets[net]
            .ports()
            .iter()
            .map(|port| port.depth)
            .sum();
        let detour = if self.confined[net] {
            0.0
        } else {
            self.detour_limit(net)
        };
        self.shortest[net] - leads
            + self.turn_spacing
            + 0.7 * (detour - 4.0 * self.turn_spacing).max(0.0)
    }

    /// What the searches minimize: the objective of this softness, with a little of the total.
    pub fn value(&self, losses: &[f64], softness: f64) -> f64 {
        self.graph.objective(losses, softness) + self.tie_weight() * losses.iter().sum::<f64>()
    }

    /// How much each net's loss counts in that value.
    pub fn weights(&self, losses: &[f64], softness: f64) -> Vec<f64> {
        let shares = self.graph.criticalities(losses, softness).into_iter();
        shares.map(|share| share + self.tie_weight()).collect()
    }

    pub fn tie_weight(&self) -> f64 {
        match self.graph.is_total() {
            true => 0.0,
            false => TIE_WEIGHT / self.chip.nets.len() as f64,
        }
    }
}

/// Whether a bend's inner edge is nearly a corner, which should not start at a crossing's edge.
pub(super) fn bends_sharply(rules: &Rules) -> bool {
    rules.radius < rules.width
}

/// Whether two nets may cross, and their square is large enough for it.
fn can_cross(chip: &Instance, nets: [usize; 2]) -> bool {
    chip.may_cross(nets) && chip.crossing_side(nets) >= SQRT_2 * chip.pitch(nets)
}

fn is_confined(chip: &Instance, net: usize) -> bool {
    let rules = chip.rules_of(net);
    let [from, to] = chip.nets[net].ports().map(|port| port.exit());
    let (ahead, aside) = (
        (to.at - from.at).dot(from.direction()),
        (to.at - from.at).cross(from.direction()),
    );
    let slot = (rules.radius + rules.clearance()).min(rules.crossing + 2.0 * rules.gap);
    from.direction().dot(to.direction()) < -0.5
        && (0.0..slot).contains(&ahead)
        && aside.abs() <= ahead.max(rules.width)
}

impl Rescore for Task {
    type Solution = Routing;

    fn rescore(&self, routing: &Routing) -> Result<Merit, String> {
        let chip = self.original();
        let name = |net: usize| quoted(&chip.nets[net].name);
        let score = check(chip, &self.lift(routing)).map_err(|violations| {
            format!(
                "net {} {}",
                name(violations[0].nets[0]),
                violations[0].message
            )
        })?;
        let bends: usize = score.nets.iter().map(|net| net.bends).sum();
        Ok(Merit {
            objective: score.objective(chip),
            tie_break: millionths_up(score.total_db + TIE_BEND * self.bend_price * bends as f64),
        })
    }
}
