//! The constraints that keep waveguides, crossings and devices apart.

use super::constraints::{Constraints, Kind};
use super::drawing::{Crossing, Drawing, Place};
use super::form::Form;
use super::span::{Span, Spot};
use crate::chip::spacing::Object;
use crate::chip::{Point, Port, Rect};

/// What a span belongs to.
#[derive(Clone, Copy, Hash)]
enum Owner<'a> {
    /// A net, with the number of the span.
    Wire(Place),
    Square(&'a Crossing),
    Device(usize),
    Die,
}

#[derive(Clone, Copy)]
struct Body<'a> {
    span: Span,
    owner: Owner<'a>,
    is_moving: bool,
    /// Its place in an outline.
    side: usize,
}

/// What two things must keep, and what they should not give up where they have it.
#[derive(Clone, Copy)]
struct Distances {
    least: f64,
    wanted: f64,
}

impl Constraints {
    pub(super) fn add_contacts(&mut self, drawing: &Drawing, range: f64) {
        let task = drawing.task;
        let reach = range + task.separation;
        let moving = (drawing.changed.iter()).flat_map(|&(net, _)| wires(drawing, net));
        let frames = moving
            .filter(|body| body.is_moving)
            .map(|body| body.span.frame);
        let Some(region) = frames.reduce(|a, b| a.including(b.low).including(b.high)) else {
            return;
        };
        let region = region.grown(reach + 2.0 * task.crossing_side);
        let nets =
            (0..drawing.polygons.len()).filter(|&net| drawing.polygons[net].frame.meets(&region));
        let nets: Vec<_> = nets.collect();
        let crossings_of = |&net: &usize| {
            let passages = drawing.polygons[net].passages.iter();
            (passages.filter(move |passage| net < passage.other))
                .map(move |passage| drawing.crossing(net, passage))
        };
        let crossings: Vec<_> = (nets.iter().flat_map(crossings_of))
            .filter(|crossing| region.contains(crossing.centre))
            .collect();
        let is_moving =
            |crossing: &Crossing| crossing.edges.iter().any(|&edge| drawing.is_moving(edge));

        let mut bodies: Vec<_> = nets.iter().flat_map(|&net| wires(drawing, net)).collect();
        for crossing in &crossings {
            bodies.extend(outline(
                crossing.corners(),
                Owner::Square(crossing),
                is_moving(crossing),
            ));
        }
        for (id, device) in task.chip.devices.iter().enumerate() {
            for rect in device
                .shape
                .boxes()
                .iter()
                .filter(|rect| rect.meets(&region))
            {
                bodies.extend(outline(rect.corners(), Owner::Device(id), false));
            }
        }
        bodies.extend(outline(task.chip.die.corners(), Owner::Die, false));
        bodies.retain(|body| body.span.frame.meets(&region));
        let frames: Vec<Rect> = bodies.iter().map(|body| body.span.frame).collect();
        for (place, body) in bodies.iter().enumerate().filter(|(_, body)| body.is_moving) {
            let frame = body.span.frame.grown(reach);
            for other in (0..bodies.len()).filter(|&other| frames[other].meets(&frame)) {
                let theirs = &bodies[other];
                if (other > place || !theirs.is_moving)
                    && !body.span.passes(&theirs.span, reach)
                    && !theirs.span.passes(&body.span, reach)
                {
                    self.add_pair(drawing, [body, theirs], range);
                }
            }
        }
        for (place, a) in crossings.iter().enumerate() {
            for b in crossings[..place]
                .iter()
                .filter(|b| is_moving(a) || is_moving(b))
            {
                self.add_squares(drawing, [a, b], range);
            }
        }
    }

    /// Spans come nearest at an end of one, or on a normal to both. Each end is the next span's start.
    fn add_pair(&mut self, drawing: &Drawing, mut pair: [&Body; 2], range: f64) {
        if pair[0].span.curvature.abs() < pair[1].span.curvature.abs() {
            pair.reverse();
        }
        let [a, b] = pair;
        let Some(distances) =
            distances(drawing, a.owner, b.owner).or_else(|| distances(drawing, b.owner, a.owner))
        else {
            return;
        };
        self.is_tangled |= distances.least > 0.0
            && a.span.cuts(&b.span)
            && !may_meet(drawing, a.owner, b.owner)
            && !may_meet(drawing, b.owner, a.owner);
        let starts = [(a, a.span.start(), b), (b, b.span.start(), a)];
        let facing = a.span.facing(&b.span).map(|spot| (a, spot, b));
        for (place, (own, spot, other)) in starts.into_iter().chain(facing).enumerate() {
            let Some((foot, aside)) = other.span.project(spot.at) else {
                continue;
            };
            let (distance, away) = (aside.abs(), foot.left * aside.signum());
            // A waveguide is nearest where it runs across the line between the two.
            let is_slanted = matches!(own.owner, Owner::Wire(_)) && spot.left.dot(away).abs() < 0.7;
            if distance > distances.wanted + range || is_slanted {
                continue;
            }
            let is_excused = distance < distances.least
                && (is_excused(drawing, own.owner, spot.at, other.owner)
                    || is_excused(drawing, other.owner, foot.at, own.owner));
            if !is_excused {
                let bound =
                    (distances.least - distance).max((distances.wanted - distance).min(0.0));
                self.add(
                    drawing,
                    Kind::Contact,
                    (own.owner, own.side, other.owner, other.side, place / 2),
                    bound,
                    |form| {
                        own.owner.write(form, spot, away);
                        other.owner.write(form, foot, away * -1.0);
                    },
                );
            }
        }
    }

    /// Squares may touch, so they are kept on either side of the line that parts them best.
    fn add_squares(&mut self, drawing: &Drawing, [a, b]: [&Crossing; 2], range: f64) {
        if a.centre.distance(b.centre) > 1.5 * (a.half + b.half) + range {
            return;
        }
        let (step, axes) = (
            b.centre - a.centre,
            [a, b].map(|square| square.directions[0]),
        );
        let sides = [(a, b, step, axes[0]), (b, a, step * -1.0, axes[1])];
        let sides = sides.into_iter().flat_map(|(own, other, step, axis)| {
            [axis, axis.left()].map(|axis| (own, other, axis * axis.dot(step).signum()))
        });
        let gap =
            |own: &Crossing, corner: Point, away: Point| (corner - own.centre).dot(away) - own.half;
        let least_gap = |&(own, other, away): &(&Crossing, &Crossing, Point)| {
            let gaps = other.corners().map(|corner| gap(own, corner, away));
            gaps.into_iter().fold(f64::INFINITY, f64::min)
        };
        let best = sides.max_by(|a, b| least_gap(a).total_cmp(&least_gap(b)));
        let Some((own, other, away)) = best else {
            return;
        };
        for (place, corner) in other.corners().into_iter().enumerate() {
            if (corner - other.centre).dot(away) < 0.0 {
                self.add(
                    drawing,
                    Kind::AtLeast,
                    (own, other, place),
                    -gap(own, corner, away),
                    |form| {
                        form.square(other, corner, away);
                        form.square(own, corner, away * -1.0);
                    },
                );
            }
        }
    }
}

impl Owner<'_> {
    fn write(self, form: &mut Form, spot: Spot, towards: Point) {
        match self {
            Self::Wire(span) => form.span(span, spot, towards),
            Self::Square(crossing) => form.square(crossing, spot.at, towards),
            Self::Device(_) | Self::Die => {}
        }
    }
}

fn wires<'a>(drawing: &'a Drawing, net: usize) -> impl Iterator<Item = Body<'a>> {
    let spans = drawing.polygons[net].spans.iter().enumerate();
    spans.map(move |(place, &span)| Body {
        span,
        owner: Owner::Wire((net, place)),
        is_moving: drawing.is_moving((net, place / 2))
            || drawing.is_moving((net, place.div_ceil(2))),
        side: 0,
    })
}

fn outline(corners: [Point; 4], owner: Owner, is_moving: bool) -> impl Iterator<Item = Body> {
    Span::sides(corners)
        .enumerate()
        .map(move |(side, span)| Body {
            side,
            span,
            owner,
            is_moving,
        })
}

/// None for two that need not keep apart, or that come in the other order.
fn distances(drawing: &Drawing, a: Owner, b: Owner) -> Option<Distances> {
    let (task, chip) = (drawing.task, &drawing.task.chip);
    let distances = |least: f64, wanted: f64| {
        let wanted = wanted.max(least);
        Some(Distances { least, wanted })
    };
    // With a little to spare, since a step is only right to first order.
    let separation = 1.02 * task.separation * f64::from(task.separation > task.pitch);
    match (a, b) {
        (Owner::Wire((net, span)), Owner::Wire((other, theirs))) if net == other => {
            let turns = &drawing.polygons[net].turns;
            let between = &turns[span.min(theirs) / 2 + 1..span.max(theirs).div_ceil(2) + 1];
            let has_turned_back = between.iter().sum::<f64>().abs() > 2.0;
            distances(0.0, 1.1 * chip.pitch([net; 2]))
                .filter(|_| has_turned_back && span.abs_diff(theirs) > 2)
        }
        (Owner::Wire((net, _)), Owner::Wire((other, _))) => {
            distances(chip.pitch([net, other]), separation)
        }
        (Owner::Wire((net, span)), Owner::Square(crossing)) => {
            match crossing.edges.iter().find(|&&(own, _)| own == net) {
                Some(&(_, edge)) => {
                    distances(0.0, chip.rules_of(net).width).filter(|_| span.abs_diff(2 * edge) > 2)
                }
                None => distances(
                    chip.spacing(Object::Crossing(crossing.nets()), Object::Net(net))
                        .distance(),
                    0.0,
                ),
            }
        }
        (Owner::Wire((net, span)), Owner::Device(device)) => {
            let leads = [0, drawing.polygons[net].spans.len() - 1];
            let mut ports = chip.nets[net].ports().into_iter().zip(leads);
            let is_lead = ports.any(|(port, lead)| port.device == device && lead == span);
            distances(
                chip.clearance(net),
                separation - chip.rules_of(net).width / 2.0,
            )
            .filter(|_| !is_lead)
        }
        (Owner::Wire(_), Owner::Die) => distances(0.0, task.clearance),
        (Owner::Square(crossing), Owner::Device(_)) => distances(
            chip.spacing(Object::Crossing(crossing.nets()), Object::Device)
                .distance(),
            0.0,
        ),
        _ => None,
    }
}

/// Whether a span passes through a crossing, or out of its device. A step may take either a little way
/// onto an arc, and the next takes it back.
fn may_meet(drawing: &Drawing, a: Owner, b: Owner) -> bool {
    let Owner::Wire((net, span)) = a else {
        return false;
    };
    let polygon = &drawing.polygons[net];
    match b {
        Owner::Wire((other, theirs)) => polygon.passages.iter().any(|passage| {
            passage.other == other
                && span.abs_diff(2 * passage.edge) <= 1
                && theirs.abs_diff(2 * drawing.polygons[other].passages[passage.twin].edge) <= 1
        }),
        Owner::Device(device) => {
            let [source, target] = drawing.task.chip.nets[net].ports();
            (source.device == device && span <= 2)
                || (target.device == device && span + 3 >= polygon.spans.len())
        }
        Owner::Square(_) | Owner::Die => false,
    }
}

/// Whether the rules let a waveguide be near `other` at `point`, since it has just left its port.
fn is_excused(drawing: &Drawing, own: Owner, point: Point, other: Owner) -> bool {
    let (chip, Owner::Wire((net, _))) = (&drawing.task.chip, own) else {
        return false;
    };
    chip.nets[net].ports().into_iter().any(|port| {
        let past = point.distance(port.exit().at);
        match other {
            Owner::Device(device) => device == port.device && past < 0.75 * chip.escape(net),
            Owner::Wire((other, _)) => {
                let is_beside = |theirs: &Port| {
                    theirs.device == port.device
                        && theirs.pose.at.distance(port.pose.at) < chip.pitch([net, other])
                };
                past < chip.fan_out(net) && chip.nets[other].ports().into_iter().any(is_beside)
            }
            Owner::Square(_) | Owner::Die => false,
        }
    })
}
