//! Where each slanted port turns to an axis.

use std::collections::BTreeMap;

use crate::chip::solver::connect::turn_between;
use crate::chip::{Instance, Port};

/// Within so many degrees of a diagonal, a port is as near to one axis as to the other.
const TIE: f64 = 15.0;
/// Leads that end more radii apart than this are not in each other's way.
const NEAR: f64 = 4.0;

/// A straight from a port, and then a turn.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub length: f64,
    pub angle: f64,
}

/// For each net's source and target. A port along an axis does not turn.
pub(super) fn leads(chip: &Instance) -> Vec<[Lead; 2]> {
    let port = |(net, end): (usize, usize)| chip.nets[net].ports()[end];
    let straight = |port: &Port| Lead {
        length: port.lead_length(),
        angle: 0.0,
    };
    let mut leads: Vec<_> = chip
        .nets
        .iter()
        .map(|net| net.ports().map(straight))
        .collect();
    let mut ends: Vec<_> = (0..chip.nets.len())
        .flat_map(|net| [(net, 0), (net, 1)])
        .collect();
    ends.retain(|&(net, end)| port((net, end)).is_slanted() && !chip.nets[net].is_fixed());

    // The ports in a row of one device turn the same way, towards where most of their nets go.
    let row = |end| (port(end).device, port(end).pose.heading.to_bits());
    let mut pulls = BTreeMap::<_, f64>::new();
    for &(net, end) in &ends {
        let (own, waypoints) = (port((net, end)).pose, &chip.nets[net].waypoints);
        let next = [waypoints.first(), waypoints.last()][end].unwrap_or(&port((net, 1 - end)).pose);
        *pulls.entry(row((net, end))).or_default() += own.direction().cross(next.at - own.at);
    }
    for &(net, end) in &ends {
        let (heading, side) = (
            port((net, end)).pose.heading,
            pulls[&row((net, end))].signum(),
        );
        leads[net][end].angle =
            turn_between(heading, ((heading + side * TIE) / 90.0).round() * 90.0);
    }

    // Bends that start abreast would bring their nets nearer, so each starts after the one inside it.
    let turn = |(net, end): (usize, usize)| (port((net, end)).pose.heading, leads[net][end].angle);
    let outwards =
        |end| -turn(end).1.signum() * port(end).pose.direction().cross(port(end).pose.at);
    let mut ends: Vec<_> = ends
        .into_iter()
        .map(|end| (turn(end), outwards(end), end))
        .collect();
    ends.sort_by(|(a, inner, _), (b, outer, _)| {
        (a.0.total_cmp(&b.0))
            .then(a.1.total_cmp(&b.1))
            .then(inner.total_cmp(outer))
    });
    for (place, &(turn, offset, (net, end))) in ends.iter().enumerate() {
        let (own, reach) = (port((net, end)), NEAR * chip.rules_of(net).radius);
        let (sine, cosine) = libm::sincos(turn.1.abs().to_radians());
        let inside = ends[..place]
            .iter()
            .rev()
            .take_while(|inner| inner.0 == turn && offset - inner.1 < reach);
        for &(_, their_offset, (other, their_end)) in inside {
            let (theirs, apart) = (port((other, their_end)), offset - their_offset);
            let pair = [net, other];
            let wanted = apart.min(chip.pitch(pair).max(chip.separation(pair).unwrap_or(0.0)));
            let bend = theirs.pose.ahead(leads[other][their_end].length).at;
            let abreast = own.pose.direction().dot(bend - own.pose.at);
            // A wider bend gets further aside.
            let cut = (chip.rules_of(net).radius - chip.rules_of(other).radius) * (1.0 - cosine);
            if theirs.lead().end.at.distance(own.lead().end.at) < reach {
                let length = &mut leads[net][end].length;
                *length = length.max(abreast + (wanted - apart * cosine + cut) / sine);
            }
        }
    }
    leads
}
