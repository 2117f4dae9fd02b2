//! The room that one net's bends take.

use crate::chip::Rules;
use crate::chip::solver::task::Task;

#[derive(Clone, Copy, Debug)]
pub(super) struct Bends {
    /// Of a quarter turn, and of the two arcs of a jog.
    pub radius: f64,
    pub jog_radius: f64,
    /// The least that a jog takes of the runs on either side of it.
    least_setback: f64,
    /// The length that a port needs to turn out.
    pub stub: f64,
}

impl Bends {
    /// Lines are drawn with arcs. These leave room for whatever bends the original chip has in their place.
    pub fn of(task: &Task, net: usize) -> Self {
        let (rules, original) = (task.chip.rules_of(net), task.original().rules);
        let radius = rules.radius;
        // A Bézier S-bend has 0.72 of the radius of the arcs with its ends, and 0.65 where it is steepest.
        let for_s_bends = || {
            let quarter = Rules { radius, ..original }.turn(90.0);
            radius.max(0.3 * radius + 1.1 * quarter.least_radius())
        };
        Self {
            radius,
            jog_radius: if original.s_bends {
                for_s_bends()
            } else {
                radius
            },
            least_setback: f64::from(original.corners) * rules.width / 2.0,
            stub: radius.max(rules.clearance()),
        }
    }

    /// How far each of the two arcs of a jog of this `height` gets ahead.
    pub fn half_jog(&self, height: f64) -> f64 {
        (height * (self.jog_radius - height / 4.0)).sqrt()
    }

    /// What such a jog needs of the runs on either side of it.
    pub fn jog_setback(&self, height: f64) -> f64 {
        self.half_jog(height).max(self.least_setback)
    }
}
