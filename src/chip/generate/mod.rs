//! Seeded random chips. Devices and the room between them grow with the rules, so that there is
//! always space to turn and to cross.

mod columns;
mod library;
mod scatter;

use fastrand::Rng;

use super::format::write::{Netlist, Placement};
use super::geometry::{Point, Rect};
use super::rules::Rules;

/// So many keep the devices, the die and the file within a chip's limits.
pub(crate) const MAX_NETS: u32 = 50_000;

/// How a generated chip's devices lie, and how they are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChipLayout {
    /// Devices that face every way among obstacles, each joined to some near it.
    Scatter,
    /// The same, with nets that form cycles or return to their own device.
    Loops,
    /// Columns of switches, with the nets between them shuffled so that many must cross.
    Shuffle,
    /// Staggered columns of switches, as in an interferometer mesh. No nets need cross.
    Mesh,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub layout: ChipLayout,
    pub nets: usize,
    pub rules: Rules,
}

/// The YAML of a chip.
pub(crate) fn generate(plan: Plan, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut draft = Draft::new(plan.rules);
    match plan.layout {
        ChipLayout::Scatter => scatter::fill(&mut draft, plan.nets, false, &mut rng),
        ChipLayout::Loops => scatter::fill(&mut draft, plan.nets, true, &mut rng),
        ChipLayout::Shuffle => columns::fill(&mut draft, plan.nets, true, &mut rng),
        ChipLayout::Mesh => columns::fill(&mut draft, plan.nets, false, &mut rng),
    }
    draft.netlist.to_string()
}

/// A device's place among the placements, and a pin's among those of its kind.
type PinId = (usize, usize);

/// A chip being laid out, in units of about a bend's radius.
struct Draft {
    netlist: Netlist,
    unit: f64,
}

impl Draft {
    fn new(rules: Rules) -> Self {
        let unit = rules
            .radius
            .max(0.625 * rules.crossing)
            .max(4.0 * rules.pitch());
        let netlist = Netlist {
            die: Rect::spanning(Point::default(), Point::default()),
            rules,
            library: library::kinds(&rules, unit),
            placements: Vec::new(),
            nets: Vec::new(),
        };
        Self { netlist, unit }
    }

    fn set_die(&mut self, width: f64, height: f64) {
        self.netlist.die.high = (Point::new(width, height) * self.unit).on_grid();
    }

    /// Returns the device's place.
    fn place(&mut self, kind: usize, corner: Point, orientation: &'static str) -> usize {
        let device = self.netlist.placements.len();
        self.netlist.placements.push(Placement {
            name: format!("{}_{device}", self.netlist.library[kind].name),
            kind,
            corner: (corner * self.unit).on_grid(),
            orientation,
        });
        device
    }

    fn join(&mut self, source: PinId, target: PinId) {
        let Netlist {
            placements,
            library,
            nets,
            ..
        } = &mut self.netlist;
        let ports = [source, target].map(|(device, pin)| {
            let Placement { name, kind, .. } = &placements[device];
            format!("{name},{}", library[*kind].pins[pin].0)
        });
        nets.push((format!("n_{}", nets.len()), ports));
    }
}

#[cfg(test)]
mod tests;
