//! The design rules as the searches apply them: what one curve meets in a layout.
//!
//! Where it is simpler, they are a little stricter than the checker, which has the last word.

use std::ops::Range;

use super::{Item, Layout, SLACK, Segment, Square};
use crate::chip::geometry::chord::point_to_chord;
use crate::chip::spacing::Object;
use crate::chip::{Curve, Point, Rect};

/// The cosine up to which two straights are at a right angle.
const RIGHT_ANGLE: f64 = 1e-6;
/// Parts of a net that turn less than this between them can't be too near each other, in degrees.
const HARMLESS_TURN: f64 = 120.0;

/// A broken rule that moving `net`, or the net that was scanned, could mend.
#[derive(Clone, Copy, Debug)]
pub(in crate::chip::solver) struct Conflict {
    pub net: usize,
    pub at: Point,
    /// Whether one passes through the other.
    pub through: bool,
}

#[derive(Debug, Default)]
pub(in crate::chip::solver) struct Findings {
    /// Whether the curve leaves the die or comes too near a device. The scan ends there.
    pub blocked: bool,
    pub conflicts: Vec<Conflict>,
    /// How far along the curve it crosses which net, in order.
    pub crossings: Vec<(f64, usize)>,
    /// The distance to the nearest thing that it does not cross, up to the scan's range.
    pub nearest: f64,
    nearby: Vec<u32>,
}

impl Findings {
    pub fn is_legal(&self) -> bool {
        !self.blocked && self.conflicts.is_empty()
    }
}

impl Layout<'_> {
    /// Finds what `segment` meets as a part of `net`, looking as far as `range`. The net has run
    /// straight for `room` before it, clear of other crossings.
    pub fn scan(&self, net: usize, segment: &Segment, room: f64, range: f64, found: &mut Findings) {
        let chip = &self.task.chip;
        let range = range.max(self.task.pitch);
        found.conflicts.clear();
        found.crossings.clear();
        found.nearest = range;
        found.blocked = self.leaves_die(segment) && !chip.nets[net].is_fixed();

        let mut nearby = std::mem::take(&mut found.nearby);
        (self.buckets).gather(segment.chord(), segment.bulge + range, &mut nearby);
        let frame = segment.frame().grown(range);
        let mut squares = Vec::new();
        let is_fixed = chip.nets[net].is_fixed();
        for &id in &nearby {
            if found.blocked {
                break;
            }
            match &self.items[id as usize] {
                Item::Box { device, rect } if frame.meets(rect) && !is_fixed => {
                    let distance = self.distance_to_box(net, segment, *device, rect);
                    found.blocked = distance < chip.clearance(net) - SLACK;
                    found.nearest = found.nearest.min(distance);
                }
                Item::Wire {
                    net: other,
                    segment: theirs,
                } if *other != net
                    && frame.meets(&theirs.frame())
                    && !chip.are_fixed([net, *other]) =>
                {
                    let pair = [net, *other];
                    let pitch = chip.pitch(pair);
                    let distance = match chip.rules.corners {
                        // This allows for a square corner at either end of both.
                        true => segment.frame().apart(&theirs.frame()).max(0.0),
                        false => segment.distance(theirs, pitch - SLACK),
                    };
                    if distance < pitch - SLACK {
                        if let Some((square, along)) = self.square_of(pair, segment, room, theirs) {
                            found.crossings.push((along, *other));
                            squares.push((square, *other));
                            continue;
                        } else if !self.fan_out_together(pair, [segment, theirs]) {
                            found.conflicts.push(Conflict {
                                net: *other,
                                at: rough_meeting(segment, theirs),
                                through: segment.cuts(theirs),
                            });
                        }
                    }
                    found.nearest = found.nearest.min(distance);
                }
                Item::Crossing { square, nets, .. } if self.crowds(square, *nets, net, segment) => {
                    found
                        .conflicts
                        .extend(nets.map(|net| Conflict::at(net, square.centre)));
                }
                _ => {}
            }
        }
        found.crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        for pair in found.crossings.windows(2) {
            let [early, late] = [0, 1].map(|place| chip.crossing_side([net, pair[place].1]));
            if pair[1].0 - pair[0].0 < early.midpoint(late) - SLACK {
                let at = segment.curve.pose_at(pair[1].0).at;
                found
                    .conflicts
                    .extend(pair.iter().map(|&(_, net)| Conflict::at(net, at)));
            }
        }
        for (square, other) in squares {
            self.scan_square(&square, [net, other], &mut nearby, &mut found.conflicts);
        }
        found.nearby = nearby;
    }

    /// Every rule that the laid route of `net` breaks, and how far along it. A conflict with a device
    /// names the net itself.
    pub fn conflicts(&self, net: usize) -> Vec<(f64, Conflict)> {
        let (mut found, mut conflicts) = (Findings::default(), Vec::new());
        let route = self.plain(net);
        for (before, &curve) in route.measured() {
            self.scan(net, &curve.into(), 0.0, 0.0, &mut found);
            found
                .conflicts
                .extend(found.blocked.then(|| Conflict::at(net, curve.start.at)));
            let along = |conflict: &Conflict| before + curve.along_nearest(conflict.at);
            conflicts.extend(
                found
                    .conflicts
                    .iter()
                    .map(|conflict| (along(conflict), *conflict)),
            );
        }
        if let Some(at) = self.meets_itself(net, &route.curves, 0..route.curves.len()) {
            let pitch = self.task.chip.pitch([net; 2]);
            let near = route
                .measured()
                .filter(|(_, curve)| curve.distance_to(at) <= pitch);
            conflicts.extend(
                near.map(|(before, curve)| {
                    (before + curve.along_nearest(at), Conflict::at(net, at))
                }),
            );
        }
        for at in [self.returns_to_own_device(net), self.strays(net)]
            .into_iter()
            .flatten()
        {
            conflicts.push((route.along_nearest(at), Conflict::at(net, at)));
        }
        conflicts
    }

    /// Whether some curves of the laid route of `net` break no rule. If they do, `found` may tell.
    pub fn is_legal(&self, net: usize, part: Range<usize>, found: &mut Findings) -> bool {
        let (whole, curves) = (&self.routes[net].curves, &self.plain(net).curves);
        let arcs_before = |end: usize| whole[..end].iter().flat_map(|curve| curve.arcs()).count();
        let part = match self.in_arcs[net] {
            Some(_) => arcs_before(part.start)..arcs_before(part.end),
            None => part,
        };
        self.strays(net).is_none()
            && curves[part.clone()].iter().all(|&curve| {
                self.scan(net, &curve.into(), 0.0, 0.0, found);
                found.is_legal()
            })
            && self.meets_itself(net, curves, part).is_none()
            && self.returns_to_own_device(net).is_none()
    }

    /// Where the laid route of `net` is too near one of its own devices. A scan sees one curve, and
    /// takes any that is near an exit to be on its way out, which a route that curls back is not.
    fn returns_to_own_device(&self, net: usize) -> Option<Point> {
        let (chip, route) = (&self.task.chip, self.plain(net));
        let (ports, limit) = (chip.nets[net].ports(), chip.clearance(net) - SLACK);
        let length = route.length();
        ports
            .iter()
            .filter(|_| !chip.nets[net].is_fixed())
            .find_map(|own| {
                let [head, tail] = ports.map(|port| match port.device == own.device {
                    true => port.depth + chip.escape(net),
                    false => 0.0,
                });
                let is_by_the_exit = |curve: &Curve| {
                    let ends = [curve.start.at, curve.end.at];
                    ends.iter()
                        .any(|end| end.distance(own.exit().at) < chip.escape(net))
                };
                let shape = &chip.devices[own.device].shape;
                let exit = own.exit().at;
                let may_be_near = |&(_, curve): &(f64, &Curve)| {
                    curve.start.at.distance(exit) < curve.length() + chip.escape(net)
                };
                let parts = route
                    .measured()
                    .filter(may_be_near)
                    .filter_map(|(before, curve)| {
                        let (from, to) = (
                            (head - before).max(0.0),
                            curve.length().min(length - tail - before),
                        );
                        (to > from + SLACK).then(|| curve.part(from, to))
                    });
                parts.filter(is_by_the_exit).find_map(|curve| {
                    let segment = Segment::from(curve);
                    let is_near = |rect: &&Rect| {
                        segment.frame().apart(rect) < limit
                            && segment.distance_to_rect(rect, limit) < limit
                    };
                    shape
                        .boxes()
                        .iter()
                        .find(is_near)
                        .map(|rect| curve.approach_rect(rect).at)
                })
            })
    }

    /// Where one of the curves in `part` comes too near another of `curves`.
    fn meets_itself(&self, net: usize, curves: &[Curve], part: Range<usize>) -> Option<Point> {
        let pitch = self.task.chip.pitch([net; 2]);
        // A line whose headings all lie within a right angle only gets further from where it was.
        let headings = curves.iter().scan(0.0, |heading, curve| {
            *heading += curve.piece.angle();
            Some(*heading)
        });
        let (least, most) = headings.fold((0.0_f64, 0.0_f64), |(least, most), heading| {
            (least.min(heading), most.max(heading))
        });
        if most - least <= 90.0 || self.task.chip.nets[net].is_fixed() {
            return None;
        }
        let turns_back_early = |three: &&[Curve]| {
            three[0].piece.is_corner()
                && three[0].piece == three[2].piece
                && three[1].length() < pitch - SLACK
        };
        if let Some(three) = curves.windows(3).find(turns_back_early) {
            return Some(three[1].start.at);
        }
        let segments: Vec<_> = curves.iter().map(|&curve| Segment::from(curve)).collect();
        // A route that winds far has hundreds of curves, so most pairs must cost next to nothing.
        let frames: Vec<_> = segments
            .iter()
            .map(|segment| segment.frame().grown(pitch / 2.0))
            .collect();
        for (first, early) in segments.iter().enumerate().take(part.end) {
            let lates = if part.contains(&first) {
                first..curves.len()
            } else {
                part.clone()
            };
            for second in lates.filter(|&second| frames[first].meets(&frames[second])) {
                let turns = curves[first..=second]
                    .iter()
                    .map(|curve| curve.piece.angle().abs());
                let run: f64 = curves[first..second].iter().map(Curve::length).sum();
                if turns.sum::<f64>() > HARMLESS_TURN
                    && let Some(at) =
                        too_near(early, &curves[second], run - early.curve.length(), pitch)
                {
                    return Some(at);
                }
            }
        }
        None
    }

    /// The square where two straights cross legally, and how far along the first it lies.
    pub(super) fn square_of(
        &self,
        nets: [usize; 2],
        own: &Segment,
        room: f64,
        theirs: &Segment,
    ) -> Option<(Square, f64)> {
        let ((axis, length), (across, their_length)) = (own.line()?, theirs.line()?);
        let chip = &self.task.chip;
        let half = chip.crossing_side(nets) / 2.0;
        let step = theirs.curve.start.at - own.curve.start.at;
        let sine = axis.cross(across);
        let (along, their_along) = (step.cross(across) / sine, step.cross(axis) / sine);
        let fits = |before: f64, after: f64| before.min(after) >= half - SLACK;
        let square = Square {
            centre: own.curve.start.at + axis * along,
            axis,
            half,
        };
        let legal = axis.dot(across).abs() < RIGHT_ANGLE
            && fits(along + room, length - along)
            && fits(their_along, their_length - their_along)
            && self.task.can_cross(nets);
        legal.then_some((square, along))
    }

    fn scan_square(
        &self,
        square: &Square,
        pair: [usize; 2],
        nearby: &mut Vec<u32>,
        conflicts: &mut Vec<Conflict>,
    ) {
        let chip = &self.task.chip;
        let range = square.reach() + self.task.pitch;
        let gap = chip
            .spacing(Object::Crossing(pair), Object::Device)
            .distance();
        (self.buckets).gather([square.centre; 2], range, nearby);
        let mut conflict = |net| conflicts.push(Conflict::at(net, square.centre));
        for &id in nearby.iter() {
            match &self.items[id as usize] {
                Item::Box { rect, .. } if square.is_near_rect(rect, gap) => {
                    conflict(pair[1]);
                }
                Item::Wire { net, segment } if self.crowds(square, pair, *net, segment) => {
                    conflict(*net);
                }
                Item::Crossing {
                    square: other,
                    nets,
                    ..
                } => {
                    let same = nets.iter().all(|net| pair.contains(net))
                        && other.centre.distance(square.centre) < 100.0 * SLACK;
                    if !same && square.overlaps(other) {
                        nets.iter().copied().for_each(&mut conflict);
                    }
                }
                _ => {}
            }
        }
    }

    /// Whether `segment` of `net` comes too near the `square` in which `pair` cross.
    fn crowds(&self, square: &Square, pair: [usize; 2], net: usize, segment: &Segment) -> bool {
        let chip = &self.task.chip;
        let aside = point_to_chord(square.centre, segment.chord());
        if aside >= square.reach() + self.task.pitch + segment.bulge {
            false
        } else if pair.contains(&net) {
            let passes = segment.line().is_some() && aside < 100.0 * SLACK;
            !passes && square.is_touched_again(segment, chip.rules_of(net))
        } else {
            let spacing = chip.spacing(Object::Crossing(pair), Object::Net(net));
            square.is_near(segment, spacing.distance())
        }
    }

    fn leaves_die(&self, segment: &Segment) -> bool {
        let die = self.task.chip.die.grown(SLACK);
        let holds = |frame: Rect| die.contains(frame.low) && die.contains(frame.high);
        !holds(segment.frame()) && !holds(segment.curve.bounds())
    }

    /// `rect` is a box of `device`.
    fn distance_to_box(&self, net: usize, segment: &Segment, device: usize, rect: &Rect) -> f64 {
        let chip = &self.task.chip;
        let distance = |segment: Segment| match chip.rules.corners {
            true => segment.frame().apart(rect).max(0.0),
            false => segment.distance_to_rect(rect, chip.clearance(net) - SLACK),
        };
        let ports = chip.nets[net].ports();
        if !ports.iter().any(|port| port.leaves(device, rect)) {
            return distance(*segment);
        }
        let beyond = |reach: f64| {
            let mut own_ports = ports.into_iter().filter(|port| port.leaves(device, rect));
            own_ports.try_fold(*segment, |rest, port| rest.beyond(port, reach))
        };
        let enters = |core: Rect| {
            segment.frame().meets(&core)
                && beyond(0.0).is_some_and(|rest| rest.distance_to_rect(&core, SLACK) < SLACK)
        };
        if rect.shrunk(100.0 * SLACK).is_some_and(enters) {
            return 0.0;
        }
        // Only the part that is surely within the escape, however it curves.
        beyond(0.8 * chip.escape(net)).map_or(f64::INFINITY, distance)
    }

    /// Whether two segments may be as near as they are, since their ports are no further apart.
    fn fan_out_together(&self, nets: [usize; 2], [own, theirs]: [&Segment; 2]) -> bool {
        let chip = &self.task.chip;
        let [ports, their_ports] = nets.map(|net| chip.nets[net].ports());
        let pitch = chip.pitch(nets) - SLACK;
        let (mut rests, mut nearest) = ([Some(*own), Some(*theirs)], pitch);
        for (port, their_port) in ports.into_iter().flat_map(|a| their_ports.map(|b| (a, b))) {
            let apart = port.pose.at.distance(their_port.pose.at);
            if port.device == their_port.device && apart < pitch {
                nearest = nearest.min(apart - SLACK);
                let pairs = [[port, their_port], [their_port, port]];
                for ((rest, net), [port, neighbour]) in rests.iter_mut().zip(nets).zip(pairs) {
                    *rest = rest.and_then(|rest| {
                        rest.beyond(
                            port,
                            port.lead_beside(neighbour) - port.depth + chip.fan_out(net),
                        )
                    });
                }
            }
        }
        nearest < pitch
            && own.distance(theirs, nearest) >= nearest
            && rests[0]
                .zip(rests[1])
                .is_none_or(|(a, b)| a.distance(&b, pitch) >= pitch)
    }
}

impl Conflict {
    fn at(net: usize, at: Point) -> Self {
        Self {
            net,
            at,
            through: false,
        }
    }
}

/// A point of `own` near where it comes nearest to `theirs`.
fn rough_meeting(own: &Segment, theirs: &Segment) -> Point {
    let [from, to] = own.chord();
    if own.line().is_none() {
        return from.midway(to);
    }
    let [a, b] = theirs.chord();
    if own.cuts(theirs) {
        return from + (to - from) * ((a - from).cross(b - a) / (to - from).cross(b - a));
    }
    let places = [from, to, own.curve.nearest(a), own.curve.nearest(b)];
    let aside = |place: &Point| point_to_chord(*place, [a, b]);
    (places
        .into_iter()
        .min_by(|p, q| aside(p).total_cmp(&aside(q))))
    .unwrap_or(from)
}

/// Where `late`, which starts a length `between` after `early` ends, has a point that is over two
/// pitches further along than one of `early`, and less than a pitch from it.
fn too_near(early: &Segment, late: &Curve, between: f64, pitch: f64) -> Option<Point> {
    if early.distance(&Segment::from(*late), pitch) >= pitch {
        return None;
    }
    // Stretches of `early` from its end backwards, the last of them all that is left.
    let length = early.curve.length();
    let step = pitch / 2.0;
    let mut skipped = 0.0;
    while skipped < length {
        let needed = 1.5 * pitch - between - skipped;
        let stretch = if needed > 0.0 {
            step.max(needed - late.length())
        } else {
            length
        };
        if needed < late.length() {
            let part = early
                .curve
                .part((length - skipped - stretch).max(0.0), length - skipped);
            let approach = part.approach(&late.part(needed.max(0.0), late.length()));
            if approach.distance < pitch - SLACK {
                return Some(approach.at);
            }
        }
        skipped += stretch;
    }
    None
}
