//! What a route pays for running nearer to other things than the separation.

use super::{Item, Layout, Segment};
use crate::chip::Curve;
use crate::chip::tolerance::LENGTH;

impl Layout<'_> {
    /// The price in dB of `curves` as parts of `net`. A device counts as a waveguide along its edge.
    pub fn near_cost(&self, net: usize, curves: impl Iterator<Item = Curve>) -> f64 {
        let (task, mut nearby, mut cost) = (self.task, Vec::new(), 0.0);
        if task.separation <= task.pitch {
            return 0.0;
        }
        let (chip, limit) = (&task.chip, task.separation - LENGTH / 2.0);
        for segment in curves.flat_map(Curve::arcs).map(Segment::from) {
            let curve = &segment.curve;
            let mut charge = |other: &Curve, inset: f64| {
                for [from, to] in curve.stretches_near(other, limit - inset) {
                    let distance = other.distance_to(curve.pose_at(from.midpoint(to)).at);
                    cost += (to - from) * task.closeness(distance + inset);
                }
            };
            (self.buckets).gather(segment.chord(), segment.bulge + limit, &mut nearby);
            for &id in &nearby {
                match &self.items[id as usize] {
                    Item::Wire {
                        net: other,
                        segment: theirs,
                    } if *other != net
                        && segment.distance(theirs, limit) < limit
                        && !segment.cuts(theirs) =>
                    {
                        charge(&theirs.curve, 0.0);
                    }
                    Item::Box { rect, .. } if segment.distance_to_rect(rect, limit) < limit => {
                        (rect.sides().iter())
                            .for_each(|side| charge(side, chip.rules_of(net).width / 2.0));
                    }
                    _ => {}
                }
            }
        }
        cost * task.near_price
    }
}
