//! Says which nets have no route, where, and what is in their way.

use super::detailed::Failure;
use super::layout::Layout;
use crate::chip::tolerance::{ANGLE, LENGTH};
use crate::chip::{Blockage, Curve, Instance, Piece, Port, Routing, Unroutable};

/// What the tolerance of lengths can add up to between a port and a device that blocks it.
const MARGIN: f64 = 5.0 * LENGTH;

/// The ports that provably no route can leave. models/chip.md has the proof.
pub(super) fn blocked_ports(layout: &Layout) -> Option<Unroutable> {
    let chip = &layout.task.chip;
    let mut blockages = Vec::new();
    for (net, ends) in chip
        .nets
        .iter()
        .enumerate()
        .filter(|(_, ends)| !ends.is_fixed())
    {
        for (port, other, verb) in [
            (&ends.source, &ends.target, "out of"),
            (&ends.target, &ends.source, "into"),
        ] {
            let reach = port.lead_length() + 2.0 * chip.rules_of(net).radius + chip.clearance(net);
            let near = layout.devices_near(port.pose.at, reach).into_iter();
            let devices: Vec<_> = near
                .filter(|&device| blocks(chip, device, net, [port, other]))
                .collect();
            if !devices.is_empty() {
                let cause = format!("can't turn {verb} its port '{}'", chip.port_name(port));
                blockages.push(Blockage {
                    net,
                    at: port.lead().end.at,
                    cause,
                    devices,
                    nets: Vec::new(),
                });
            }
        }
    }
    (!blockages.is_empty()).then(|| Unroutable {
        proved: true,
        cut_short: false,
        blockages,
        partial: Routing::default(),
    })
}

/// Whether a box of `device` is in the way of the port's lead, or of both its tightest quarter turns and so
/// of everything between them.
fn blocks(chip: &Instance, device: usize, net: usize, [port, other_end]: [&Port; 2]) -> bool {
    let (rules, exit) = (chip.rules_of(net), port.lead().end);
    let shape = &chip.devices[device].shape;
    let margin = MARGIN + (port.lead_length() + 2.0 * rules.radius) * ANGLE.to_radians();
    let hits =
        |rect, curve: Curve| curve.approach_rect(rect).distance < chip.clearance(net) - margin;
    let turn = |angle| {
        Curve::new(
            exit,
            Piece::Arc {
                radius: rules.radius,
                angle,
            },
        )
    };
    // Other bends are tighter than the radius.
    let must_go_on =
        rules.has_only_arcs() && other_end.pose.at.distance(exit.at) > 2.0 * rules.radius + margin;
    // Ports at one place are joined by no waveguide at all.
    port.pose.at.distance(other_end.pose.at) > MARGIN
        && ![port.device, other_end.device].contains(&device)
        && shape.boxes().iter().any(|rect| {
            hits(rect, port.lead())
                || (must_go_on && hits(rect, turn(90.0)) && hits(rect, turn(-90.0)))
        })
}

/// The nets that did not fit into `layout`, with the routes of the others.
pub(super) fn failures(layout: &Layout, failures: &[(usize, Failure)]) -> Unroutable {
    let task = layout.task;
    let mut partial = layout.routing();
    let mut blockages = Vec::new();
    for (net, failure) in failures {
        let ports = task.chip.nets[*net].ports();
        let [source, target] = ports.map(|port| task.chip.port_name(port));
        let (at, cause, mut nets) = match failure {
            Failure::NoWay(at) => (
                *at,
                format!("finds no way from '{source}' to '{target}'"),
                Vec::new(),
            ),
            Failure::NoTime => (
                ports[0].pose.at,
                "was not routed in the time given".into(),
                Vec::new(),
            ),
            Failure::TooLong => {
                let detour = layout.routes()[*net].length() - task.shortest[*net];
                let cause = format!(
                    "makes a detour of {detour:.1} µm, where {} are allowed",
                    task.chip.detour_limit(*net)
                );
                (ports[0].pose.at, cause, Vec::new())
            }
            Failure::Illegal(at, cause) => (*at, cause.clone(), Vec::new()),
            Failure::Conflicts(conflicts) => {
                let others = conflicts
                    .iter()
                    .map(|conflict| conflict.net)
                    .filter(|other| other != net);
                (conflicts[0].at, "finds no room".into(), others.collect())
            }
        };
        nets.sort_unstable();
        nets.dedup();
        let devices = match failure {
            Failure::NoTime | Failure::TooLong => Vec::new(),
            _ => layout.devices_near(at, task.turn_spacing),
        };
        blockages.push(Blockage {
            net: *net,
            at,
            cause,
            devices,
            nets,
        });
        partial.routes[*net].clear();
    }
    blockages.sort_by_key(|blockage| blockage.net);
    blockages.dedup_by_key(|blockage| blockage.net);
    Unroutable {
        proved: false,
        cut_short: false,
        blockages,
        partial,
    }
}
