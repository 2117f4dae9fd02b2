//! The violations found so far, and the work spent on finding them.

use rustc_hash::FxHashSet;

use super::tolerance::{MAX_COMPARISONS, MAX_PIECES};
use crate::chip::geometry::Point;
use crate::chip::instance::Instance;
use crate::chip::spacing::Spacing;
use crate::text::quoted;

/// A broken rule.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Violation {
    /// The net at fault, and then any others that take part.
    pub nets: Vec<usize>,
    pub at: Point,
    /// What follows the first net's name. It names the place.
    pub message: String,
}

/// A rule, with what tells two violations of it by the same nets apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Breach {
    Piece,
    Radius,
    Heading,
    End,
    Die,
    Detour,
    Waypoint,
    Fixed,
    Lead { device: usize },
    Device { device: usize },
    Itself,
    Spacing,
    CrossingNearDevice,
    CrossingNearNet,
    CrossingTouchedAgain,
    CrossingsOverlap,
    Lengths { number: usize },
    Turning { number: usize },
    Size,
}

pub(super) struct Findings<'a> {
    pub instance: &'a Instance,
    violations: Vec<Violation>,
    reported: FxHashSet<(Breach, Vec<usize>)>,
    comparisons: usize,
}

impl<'a> Findings<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            violations: Vec::new(),
            reported: FxHashSet::default(),
            comparisons: 0,
        }
    }

    /// Notes a violation, unless these nets are known to break this rule.
    pub fn report(&mut self, breach: Breach, nets: &[usize], at: Point, message: String) {
        if self.reported.insert((breach, nets.to_vec())) {
            let nets = nets.to_vec();
            self.violations.push(Violation { nets, at, message });
        }
        self.comparisons += MAX_COMPARISONS / MAX_PIECES;
    }

    /// Counts work on `net` near `at`. Once there has been too much, the routing is illegal, and
    /// the caller must stop.
    pub fn exhausted_by(&mut self, comparisons: usize, net: usize, at: Point) -> bool {
        self.comparisons += comparisons;
        let exhausted = self.comparisons > MAX_COMPARISONS;
        if exhausted && self.reported.insert((Breach::Size, Vec::new())) {
            let message = format!("the routing is too tangled to check, at {at} and elsewhere");
            self.report(Breach::Size, &[net], at, message);
        }
        exhausted
    }

    pub fn net(&self, net: usize) -> String {
        format!("net {}", quoted(&self.instance.nets[net].name))
    }

    pub fn device(&self, device: usize) -> String {
        format!("device {}", quoted(&self.instance.devices[device].name))
    }

    /// In the order of the nets.
    pub fn into_violations(mut self) -> Vec<Violation> {
        self.violations.sort_by_key(|violation| violation.nets[0]);
        self.violations
    }
}

/// The words for coming within `distance` of `what`, which is less than `spacing` asks. `hit` is
/// the verb for when their edges overlap.
pub(super) fn too_near(spacing: Spacing, distance: f64, hit: &str, what: &str) -> String {
    match distance - spacing.half_widths {
        ..0.0 => format!("{hit} {what}"),
        gap => format!(
            "comes within {} of {what}, and the gap is {}",
            shown(gap),
            spacing.gap
        ),
    }
}

/// A length or an angle as a message shows it.
pub(super) fn shown(value: f64) -> String {
    match value.abs() {
        1e9.. => format!("{value:e}"),
        _ => ((value * 1e4).round() / 1e4 + 0.0).to_string(),
    }
}
