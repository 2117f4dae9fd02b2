//! Leads and waypoints, as devices from which plain nets start.

use super::slants::Lead;
use super::{Leg, Reducer, cover, cover_end, port_on};

use crate::chip::{Curve, Piece, Port, Pose};

/// Whether a net must do more at `port` than to leave its device along an axis.
pub(super) fn needs_extension(port: &Port) -> bool {
    port.is_slanted() || port.straight > port.depth
}

impl Reducer<'_> {
    /// Adds a plain net for each leg of `net`, from one port or waypoint to the next.
    pub(super) fn add_legs(&mut self, net: usize, leads: [Lead; 2]) -> Vec<Leg> {
        let (ends, rules) = (&self.original.nets[net], self.original.rules_of(net));
        let (mut from, head) = self.extend(net, &ends.source, leads[0]);
        let (target, tail) = self.extend(net, &ends.target, leads[1]);
        let mut legs = vec![Leg::Given(head)];
        for (waypoint, number) in ends.waypoints.iter().zip(1..) {
            let across = cover(Curve::new(*waypoint, Piece::Straight(0.0)), rules.width);
            let device = self.add_device(net, &across);
            let port = |pose| port_on(device, format!("waypoint {number}"), pose);
            let source = std::mem::replace(&mut from, port(*waypoint));
            legs.push(Leg::Routed(self.add_net(
                net,
                source,
                port(waypoint.reversed()),
            )));
        }
        legs.push(Leg::Routed(self.add_net(net, from, target)));
        legs.push(Leg::Given(
            tail.into_iter().rev().map(Piece::reversed).collect(),
        ));
        legs
    }

    /// Adds a port's lead to its device. Returns the port that the plain net starts from, and the pieces
    /// up to that.
    fn extend(
        &mut self,
        net: usize,
        port: &Port,
        Lead { length, angle }: Lead,
    ) -> (Port, Vec<Piece>) {
        let (rules, mut pieces) = (self.original.rules_of(net), Vec::new());
        let mut plain = Port {
            straight: 0.0,
            ..port.clone()
        };
        if !needs_extension(port) {
            return (plain, pieces);
        }
        let lead = Curve::new(port.pose, Piece::Straight(length));
        let mut boxes = cover(lead, rules.width);
        boxes.push(cover_end(port.pose.at, rules.width));
        plain.depth = lead.length();
        if port.is_slanted() {
            let axis = ((port.pose.heading + angle) / 90.0).round() * 90.0;
            let bend = Curve::new(
                lead.end,
                Piece::Arc {
                    radius: rules.radius,
                    angle,
                },
            );
            boxes.extend(cover(Curve::new(lead.end, rules.turn(angle)), rules.width));
            pieces = vec![lead.piece, bend.piece];
            (plain.pose, plain.depth) = (Pose::new(bend.end.at, axis.rem_euclid(360.0)), 0.0);
        }
        let shape = &mut self.plain.devices[port.device].shape;
        boxes.into_iter().for_each(|rect| shape.add(rect));
        (plain, pieces)
    }
}
