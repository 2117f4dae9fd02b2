//! A net's shortest way: its leads, and the shortest line between them that enters no box. The plain
//! bound rests on the line at any heading. Detours are measured from the one that the rules allow.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::chip::tolerance::LENGTH;
use crate::chip::{Instance, Net, Point, Port, Rect};

/// A way goes round at most this many boxes. Leaving out the others only shortens it.
const MOST_BOXES: usize = 24;

/// For each of `nets`, the length of its shortest way from port to port, with sharp corners and at
/// any heading.
pub(crate) fn shortest_ways<'a>(
    chip: &Instance,
    nets: impl IntoIterator<Item = &'a Net>,
) -> Vec<f64> {
    let obstacles = Obstacles::of(chip);
    let way = |net: &Net| {
        let line =
            obstacles.shortest_line(net, net.ports().map(|port| port.exit().at), Point::length);
        net.source.depth + length(&line, Point::length) + net.target.depth
    };
    nets.into_iter().map(way).collect()
}

/// The same at the headings that the rules allow, and with what it takes to turn out of the ports.
/// It is no bound, since a route's bends cut its corners.
pub(crate) fn allowed_ways(chip: &Instance, nets: impl IntoIterator<Item = usize>) -> Vec<f64> {
    let obstacles = Obstacles::of(chip);
    let way = |net: usize| {
        let (rules, net) = (chip.rules_of(net), &chip.nets[net]);
        let metric = |step| rules.length_of(step);
        let line = obstacles.shortest_line(net, net.ports().map(|port| port.lead().end.at), metric);
        let legs = [
            line[1] - line[0],
            line[line.len() - 2] - line[line.len() - 1],
        ];
        let lead = |(port, leg): (&Port, Point)| {
            let outwards = port.pose.direction();
            // An arc of this angle gains only its sine towards a point far off. Between ports that
            // touch, the leg is rounding.
            let turn = match leg.length() > LENGTH {
                true => libm::atan2(outwards.cross(leg).abs(), outwards.dot(leg)),
                false => 0.0,
            };
            port.lead_length() + rules.setback() * (turn - libm::sin(turn))
        };
        length(&line, metric) + net.ports().into_iter().zip(legs).map(lead).sum::<f64>()
    };
    nets.into_iter().map(way).collect()
}

fn length(line: &[Point], metric: impl Fn(Point) -> f64) -> f64 {
    line.windows(2).map(|leg| metric(leg[1] - leg[0])).sum()
}

/// The nets whose `lengths` exceed their allowed ways by more than `allowed`, with their detours.
pub(crate) fn detours_over(
    chip: &Instance,
    lengths: impl IntoIterator<Item = (usize, f64)>,
    allowed: impl Fn(usize) -> f64,
) -> Vec<(usize, f64)> {
    // No way is shorter than the straight line, which spares most nets the search.
    let is_suspect = |&(net, length): &(usize, f64)| {
        let [source, target] = chip.nets[net].ports().map(|port| port.pose.at);
        length - source.distance(target) > allowed(net)
    };
    let suspects: Vec<_> = lengths.into_iter().filter(is_suspect).collect();
    if suspects.is_empty() {
        return suspects;
    }
    let ways = allowed_ways(chip, suspects.iter().map(|&(net, _)| net));
    let detours = (suspects.into_iter().zip(ways)).map(|((net, length), way)| (net, length - way));
    detours
        .filter(|&(net, detour)| detour > allowed(net))
        .collect()
}

/// The devices' boxes.
struct Obstacles(RTree<GeomWithData<Rectangle<[f64; 2]>, Rect>>);

impl Obstacles {
    fn of(chip: &Instance) -> Self {
        let boxes = chip.devices.iter().flat_map(|device| device.shape.boxes());
        let entry = |&rect: &Rect| {
            let frame = Rectangle::from_corners(plain(rect.low), plain(rect.high));
            GeomWithData::new(frame, rect)
        };
        Self(RTree::bulk_load(boxes.map(entry).collect()))
    }

    /// The line between two `ends` on the leads of `net`. It starts straight, and takes in the boxes that it runs into.
    fn shortest_line(
        &self,
        net: &Net,
        ends: [Point; 2],
        metric: impl Fn(Point) -> f64,
    ) -> Vec<Point> {
        // A route may be a little inside its own box, and leave its leads beside their exits.
        let margin = 2.0 * LENGTH + net.source.drift().max(net.target.drift());
        let (mut line, mut boxes) = (ends.to_vec(), Vec::new());
        while boxes.len() < MOST_BOXES {
            let known = boxes.len();
            for leg in line.windows(2) {
                let frame = AABB::from_corners(plain(leg[0]), plain(leg[1]));
                let near = self.0.locate_in_envelope_intersecting(frame);
                for core in near.filter_map(|found| found.data.shrunk(margin)) {
                    if boxes.len() < MOST_BOXES
                        && enters(leg[0], leg[1], &core)
                        && !boxes.contains(&core)
                    {
                        boxes.push(core);
                    }
                }
            }
            match (boxes.len() > known)
                .then(|| round_boxes(ends, &boxes, &metric))
                .flatten()
            {
                Some(longer) => line = longer,
                None => break,
            }
        }
        line
    }
}

fn plain(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

/// Whether the straight from `a` to `b` passes through the inside of `rect`, beyond doubt.
fn enters(a: Point, b: Point, rect: &Rect) -> bool {
    let inside = rect.grown(-1e-6);
    let sides = inside
        .corners()
        .map(|corner| (b - a).cross(corner - a) > 0.0);
    Rect::spanning(a, b).meets(&inside) && sides.contains(&true) && sides.contains(&false)
}

/// A* over the corners of `boxes`, where a shortest line has all of its own.
fn round_boxes(
    [from, to]: [Point; 2],
    boxes: &[Rect],
    metric: impl Fn(Point) -> f64,
) -> Option<Vec<Point>> {
    let points: Vec<Point> = [from, to]
        .into_iter()
        .chain(boxes.iter().flat_map(Rect::corners))
        .collect();
    let mut reached = vec![(f64::INFINITY, 0); points.len()];
    reached[0].0 = 0.0;
    let mut open: Vec<usize> = (0..points.len()).collect();
    loop {
        let estimate = |place: usize| reached[open[place]].0 + metric(to - points[open[place]]);
        let nearest = (0..open.len()).min_by(|&a, &b| estimate(a).total_cmp(&estimate(b)))?;
        let here = open.swap_remove(nearest);
        if reached[here].0.is_infinite() {
            return None;
        } else if here == 1 {
            let back =
                std::iter::successors(Some(1), |&point| (point > 0).then(|| reached[point].1));
            return Some(back.map(|point| points[point]).collect());
        }
        for &next in &open {
            let length = reached[here].0 + metric(points[next] - points[here]);
            if length < reached[next].0
                && !boxes
                    .iter()
                    .any(|rect| enters(points[here], points[next], rect))
            {
                reached[next] = (length, here);
            }
        }
    }
}
