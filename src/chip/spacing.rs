//! How far any two things on a chip must keep apart. The checker, the solver and the bounds all ask
//! here, and name the nets that they ask about.

use std::f64::consts::SQRT_2;

use super::instance::Instance;
use super::rules::Rules;

/// Something that takes up room.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Object {
    /// A net's centre line.
    Net(usize),
    /// The square in which two nets cross.
    Crossing([usize; 2]),
    /// Any device's shape.
    Device,
}

/// What one object asks of others, or two of each other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Spacing {
    /// From edge to edge.
    pub gap: f64,
    /// From the centre lines to the edges.
    pub half_widths: f64,
}

impl Spacing {
    fn of_net(rules: &Rules) -> Self {
        Self {
            gap: rules.gap,
            half_widths: rules.width / 2.0,
        }
    }

    /// The wider gap counts.
    fn with(self, other: Self) -> Self {
        Self {
            gap: self.gap.max(other.gap),
            half_widths: self.half_widths + other.half_widths,
        }
    }

    /// The least distance between the two objects.
    pub fn distance(self) -> f64 {
        self.gap + self.half_widths
    }
}

impl Instance {
    /// The design rules of a net.
    pub fn rules_of(&self, net: usize) -> &Rules {
        (self.nets[net].cross_section)
            .map_or(&self.rules, |place| &self.cross_sections[place].rules)
    }

    /// Rules that take at least the room of any net's. They tell how far to look for neighbours,
    /// and give heuristics their scale, but decide no legality.
    pub fn widest_rules(&self) -> Rules {
        let wider = |a: Rules, b: Rules| Rules {
            width: a.width.max(b.width),
            radius: a.radius.max(b.radius),
            gap: a.gap.max(b.gap),
            crossing: a.crossing.max(b.crossing),
            separation: a
                .separation
                .into_iter()
                .chain(b.separation)
                .reduce(f64::max),
            ..a
        };
        let all = (0..self.nets.len()).map(|net| *self.rules_of(net));
        all.reduce(wider).unwrap_or(self.rules)
    }

    /// What is the same for nets whose cross-sections have one name.
    pub fn kind_of(&self, net: usize) -> Option<usize> {
        Some(self.cross_sections[self.nets[net].cross_section?].kind)
    }

    /// Whether the rules let two nets cross.
    pub fn may_cross(&self, [a, b]: [usize; 2]) -> bool {
        let rules = self.rules_of(a);
        self.kind_of(a) == self.kind_of(b) && rules.crossing > 0.0 && !rules.corners
    }

    /// Whether two nets, or two parts of one, need not keep apart, since neither can be moved.
    pub fn are_fixed(&self, nets: [usize; 2]) -> bool {
        nets.iter().all(|&net| self.nets[net].is_fixed())
    }

    /// What two nets keep between their centre lines wherever there is room.
    pub fn separation(&self, nets: [usize; 2]) -> Option<f64> {
        let asked = nets
            .into_iter()
            .filter_map(|net| self.rules_of(net).separation);
        asked.reduce(f64::max)
    }

    pub fn spacing(&self, a: Object, b: Object) -> Spacing {
        let demand = |object| match object {
            Object::Net(net) => Spacing::of_net(self.rules_of(net)),
            Object::Crossing([a, b]) => Spacing {
                gap: self.rules_of(a).gap.max(self.rules_of(b).gap),
                half_widths: 0.0,
            },
            Object::Device => Spacing::default(),
        };
        demand(a).with(demand(b))
    }

    /// The least distance between the centre lines of two nets, or of two parts of one.
    pub fn pitch(&self, [a, b]: [usize; 2]) -> f64 {
        self.spacing(Object::Net(a), Object::Net(b)).distance()
    }

    /// The least distance from a net's centre line to a device.
    pub fn clearance(&self, net: usize) -> f64 {
        self.spacing(Object::Net(net), Object::Device).distance()
    }

    /// How far a net runs beyond its own device's edge before it must keep clear of that device.
    pub fn escape(&self, net: usize) -> f64 {
        2.0 * self.clearance(net)
    }

    /// How far from its device a net may stay as near to another as their ports are.
    pub fn fan_out(&self, net: usize) -> f64 {
        2.0 * self.rules_of(net).turning_radius()
    }

    /// The side of the square in which two nets cross.
    pub fn crossing_side(&self, [a, b]: [usize; 2]) -> f64 {
        self.rules_of(a).crossing.max(self.rules_of(b).crossing)
    }
}

/// The same distances among nets that all have these rules.
impl Rules {
    pub(crate) fn pitch(&self) -> f64 {
        Spacing::of_net(self).with(Spacing::of_net(self)).distance()
    }

    pub(crate) fn clearance(&self) -> f64 {
        Spacing::of_net(self).distance()
    }

    /// The least side of a crossing. Outside a smaller square, its two nets are too near each other.
    pub(crate) fn least_crossing(&self) -> f64 {
        SQRT_2 * self.pitch()
    }
}

#[cfg(test)]
mod tests {
    use super::Object::{Crossing, Device, Net};
    use super::*;
    use crate::chip::solver::testing::reversal;

    #[test]
    fn two_objects_keep_the_gap_and_half_of_each_waveguide() {
        let rules = Rules {
            width: 1.0,
            gap: 2.0,
            ..Rules::default()
        };
        let chip = reversal(3, rules);
        for (a, b, distance) in [
            (Net(0), Net(1), 3.0),
            (Net(0), Device, 2.5),
            (Net(0), Crossing([1, 2]), 2.5),
            (Crossing([1, 2]), Device, 2.0),
        ] {
            assert_eq!(chip.spacing(a, b), chip.spacing(b, a));
            assert_eq!(chip.spacing(a, b).distance(), distance, "{a:?} {b:?}");
        }
    }
}
