//! Fixed nets, as boxes but for the straights that could be crossed.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Reducer, cover, cover_end, port_on};
use crate::chip::geometry::off_multiple;
use crate::chip::solver::route::Route;
use crate::chip::{Curve, Piece, Pose, Rect};

/// A heading that is this near an axis is along it, in degrees.
const ROUNDING: f64 = 1e-9;
/// What a stretch that can be crossed keeps from everything else beyond the rules, in µm.
const MARGIN: f64 = 1e-3;

/// Boxes, each with the place of the straight that it is, if it is one.
type Index = RTree<GeomWithData<Rectangle<[f64; 2]>, (Rect, Option<usize>)>>;

impl Reducer<'_> {
    pub(super) fn add_fixed_nets(&mut self) {
        let (chip, mut straights) = (self.original, Vec::new());
        for (net, ends) in chip.nets.iter().enumerate() {
            let Some(pieces) = &ends.fixed else { continue };
            let route = Route::of(ends.source.pose, pieces);
            let mut boxes = ends
                .ports()
                .map(|port| cover_end(port.pose.at, chip.rules_of(net).width))
                .to_vec();
            for curve in route.curves {
                let Pose { at, heading } = curve.start;
                if curve.piece.is_straight() && off_multiple(heading, 90.0) < ROUNDING {
                    let axis = ((heading / 90.0).round() * 90.0).rem_euclid(360.0);
                    straights.push((net, Curve::new(Pose::new(at, axis), curve.piece)));
                } else {
                    boxes.extend(cover(curve, chip.rules_of(net).width));
                }
            }
            self.add_device(net, &boxes);
        }
        if straights.is_empty() {
            return;
        }
        let strips = straights
            .iter()
            .enumerate()
            .map(|(place, &(net, curve))| (cover(curve, chip.rules_of(net).width)[0], Some(place)));
        let all = self
            .plain
            .boxes()
            .map(|(_, rect)| (rect, None))
            .chain(strips);
        let entry =
            |(rect, place)| GeomWithData::new(Rectangle::from_aabb(envelope(rect)), (rect, place));
        let (index, pitch) = (
            RTree::bulk_load(all.map(entry).collect()),
            chip.widest_rules().pitch(),
        );
        for (place, &(net, curve)) in straights.iter().enumerate() {
            let open = self.open_stretches(&index, place, net, curve, pitch);
            self.add_straight(net, curve, &open);
        }
    }

    /// The stretches of a straight of `net` that have room for a crossing, in order. They keep every rule,
    /// which the rest need not. `place` is its own in the index, and `pitch` the widest.
    fn open_stretches(
        &self,
        index: &Index,
        place: usize,
        net: usize,
        curve: Curve,
        pitch: f64,
    ) -> Vec<[f64; 2]> {
        let rules = self.original.rules_of(net);
        if !self.original.may_cross([net; 2]) {
            return Vec::new();
        }
        let reach = (rules.crossing / 2.0 + rules.gap - MARGIN).max(pitch + MARGIN);
        let near = index.locate_in_envelope_intersecting(envelope(curve.bounds().grown(reach)));
        let near = near
            .map(|entry| entry.data)
            .filter(|&(_, other)| other != Some(place));
        let beside = |(rect, _): (Rect, _)| {
            [
                -rect.reach(curve.start.reversed()) - pitch,
                rect.reach(curve.start) + pitch,
            ]
        };
        let mut closed: Vec<_> = near.map(beside).collect();
        closed.push([curve.length() - pitch, f64::INFINITY]);
        closed.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (mut open, mut from) = (Vec::new(), pitch);
        for [start, end] in closed {
            open.extend((start - from >= rules.crossing).then_some([from, start]));
            from = from.max(end);
        }
        open
    }

    /// Adds each `open` stretch of a straight as a fixed net, and what lies between them as devices.
    fn add_straight(&mut self, net: usize, curve: Curve, open: &[[f64; 2]]) {
        let width = self.original.rules_of(net).width;
        let stops = [&[0.0], open.as_flattened(), &[curve.length()]].concat();
        let closed = stops
            .chunks(2)
            .map(|ends| cover(curve.part(ends[0], ends[1]), width));
        let devices: Vec<_> = closed.map(|boxes| self.add_device(net, &boxes)).collect();
        for (devices, &[from, to]) in devices.windows(2).zip(open) {
            let source = port_on(devices[0], "from".into(), curve.pose_at(from));
            let target = port_on(devices[1], "to".into(), curve.pose_at(to).reversed());
            let route = vec![Piece::Straight(source.pose.at.distance(target.pose.at))];
            let added = self.add_net(net, source, target);
            self.plain.nets[added].fixed = Some(route);
        }
    }
}

fn envelope(Rect { low, high }: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([low.x, low.y], [high.x, high.y])
}
