//! A chip while it is generated.

use super::library;
use crate::chip::format::write::{Netlist, Placement};
use crate::chip::geometry::{Point, Rect};
use crate::chip::parts::ChipMatch;
use crate::chip::rules::Rules;

/// A device's place among the placements, and a pin's among those of its kind.
pub(super) type PinId = (usize, usize);

/// A chip being laid out, in units of about a bend's radius.
pub(super) struct Floorplan {
    pub netlist: Netlist,
    pub unit: f64,
}

impl Floorplan {
    pub fn new(rules: Rules) -> Self {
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
            matches: Vec::new(),
        };
        Self { netlist, unit }
    }

    pub fn set_die(&mut self, width: f64, height: f64) {
        self.netlist.die.high = (Point::new(width, height) * self.unit).on_grid();
    }

    /// Returns the device's place.
    pub fn place(&mut self, kind: usize, corner: Point, orientation: &'static str) -> usize {
        let device = self.netlist.placements.len();
        self.netlist.placements.push(Placement {
            name: format!("{}_{device}", self.netlist.library[kind].name),
            kind,
            corner: (corner * self.unit).on_grid(),
            orientation,
        });
        device
    }

    /// Makes the nets from the `first` on equally long.
    pub fn match_from(&mut self, first: usize) {
        let nets = &self.netlist.nets[first..];
        let rule = ChipMatch::new(nets.iter().map(|(name, ..)| [name]));
        self.netlist
            .matches
            .extend((nets.len() > 1).then_some(rule));
    }

    pub fn join(&mut self, source: PinId, target: PinId) {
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
        nets.push((format!("n_{}", nets.len()), ports, String::new()));
    }
}
