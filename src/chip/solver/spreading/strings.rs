//! Lines and walls as strings of beads. Two lines that cross share a bead there.

use crate::chip::geometry::chord::point_to_chord;
use crate::chip::solver::buckets::Buckets;
use crate::chip::solver::parameters::spreading::{BEADS_A_NET, LONGEST_LINK, MOST_BEADS};
use crate::chip::{Instance, Point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BeadKind {
    /// On a wall or a port's lead.
    Fixed,
    Plain,
    /// Shared by two lines.
    Crossing,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bead {
    pub at: Point,
    pub kind: BeadKind,
    /// The last move, which the next one mostly keeps up.
    pub speed: Point,
    /// The distance to the nearest link of something else.
    pub room: f64,
    /// The same for the links on either side of it, to beads of something else.
    pub link_room: f64,
    /// Whatever is nearer than this to it or its links is among the neighbours.
    pub horizon: f64,
}

pub(super) struct Strings {
    pub beads: Vec<Bead>,
    /// The nets, each with a bead behind either port to give it its heading, and then the walls.
    pub strings: Vec<Vec<usize>>,
    net_count: usize,
    /// The least radius of a bend.
    pub radius: f64,
    pub pitch: f64,
    pub is_manhattan: bool,
    /// Between crossings this far apart, a net can turn to meet each.
    pub crossing_spacing: f64,
    /// How far beads push.
    pub range: f64,
    /// No shorter link is cut in two.
    finest: f64,
}

impl Strings {
    /// `lines` holds each net's corners between its ports.
    pub fn new(chip: &Instance, lines: Vec<Vec<Point>>, range: f64) -> Self {
        let rules = chip.widest_rules();
        let links = lines.iter().flat_map(|line| line.windows(2));
        let length: f64 = links.map(|link| link[0].distance(link[1])).sum();
        let most_beads = MOST_BEADS + BEADS_A_NET * lines.len() as f64;
        let mut all = Self {
            finest: (1.5 * rules.radius).max(length / most_beads),
            beads: Vec::new(),
            strings: Vec::new(),
            net_count: lines.len(),
            radius: rules.radius,
            pitch: rules.pitch(),
            is_manhattan: rules.angles == 90,
            crossing_spacing: rules.crossing
                + rules.radius * (2.0 + f64::from(rules.angles) / 90.0),
            range,
        };
        for (net, line) in chip.nets.iter().zip(lines) {
            let [source, target] = net.ports().map(|port| {
                [-all.radius, 0.0]
                    .map(|ahead| all.add(port.exit().ahead(ahead).at, BeadKind::Fixed))
            });
            let inner = line.into_iter().map(|at| all.add(at, BeadKind::Plain));
            let string = source
                .into_iter()
                .chain(inner)
                .chain(target.into_iter().rev())
                .collect();
            all.strings.push(string);
        }
        all.tie_crossings(chip);
        let edge = chip.die.grown(rules.clearance());
        for wall in chip.boxes().map(|(_, rect)| rect).chain([edge]) {
            let mut ring = wall
                .corners()
                .map(|at| all.add(at, BeadKind::Fixed))
                .to_vec();
            ring.push(ring[0]);
            all.strings.push(ring);
        }
        all
    }

    pub fn nets(&self) -> &[Vec<usize>] {
        &self.strings[..self.net_count]
    }

    /// The beads of a string that take up room, which leaves out those behind the ports.
    pub fn solid(&self, string: usize) -> &[usize] {
        let (beads, hidden) = (&self.strings[string], usize::from(string < self.net_count));
        &beads[hidden..beads.len() - hidden]
    }

    fn add(&mut self, at: Point, kind: BeadKind) -> usize {
        let (room, speed) = (self.range, Point::default());
        self.beads.push(Bead {
            at,
            kind,
            speed,
            room,
            link_room: room,
            horizon: room,
        });
        self.beads.len() - 1
    }

    /// Puts a shared bead wherever two lines cross.
    fn tie_crossings(&mut self, chip: &Instance) {
        let mut buckets = Buckets::new(&chip.die, self.range);
        let (mut links, mut nearby) = (Vec::<(usize, usize, [Point; 2])>::new(), Vec::new());
        // For each net: the link, the share of it before the crossing, and the crossing.
        let mut crossings = vec![Vec::new(); self.net_count];
        for net in 0..self.net_count {
            for link in 1..self.strings[net].len() - 2 {
                let [from, to] =
                    [link, link + 1].map(|place| self.beads[self.strings[net][place]].at);
                buckets.gather([from, to], 0.0, &mut nearby);
                for &(other, their_link, [a, b]) in nearby.iter().map(|&id| &links[id as usize]) {
                    let shares = [b - a, to - from]
                        .map(|side| (a - from).cross(side) / (to - from).cross(b - a));
                    if other != net && shares.iter().all(|share| (0.0..1.0).contains(share)) {
                        let crossing = self.add(from + (to - from) * shares[0], BeadKind::Crossing);
                        crossings[net].push((link, shares[0], crossing));
                        crossings[other].push((their_link, shares[1], crossing));
                    }
                }
                buckets.insert(links.len() as u32, [from, to], 0.0);
                links.push((net, link, [from, to]));
            }
        }
        for (string, mut crossings) in self.strings.iter_mut().zip(crossings) {
            crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            for (link, _, crossing) in crossings.into_iter().rev() {
                string.insert(link + 1, crossing);
            }
        }
    }

    /// Adds beads where a line has little room, and drops those that it doesn't need.
    pub fn respace(&mut self) {
        for net in 0..self.net_count {
            let old = std::mem::take(&mut self.strings[net]);
            let mut new = old[..2].to_vec();
            let mut just_dropped = false;
            for pair in old[2..].windows(2) {
                let [before, bead, after] =
                    [new[new.len() - 1], pair[0], pair[1]].map(|id| self.beads[id]);
                just_dropped = !just_dropped && self.is_spare(&before, &bead, &after);
                if just_dropped {
                    continue;
                }
                let (length, longest) = (
                    before.at.distance(bead.at),
                    self.longest_link(&before, &bead),
                );
                if length > longest {
                    // A long link gets its bead near the end that needs it.
                    let share = (0.8 * longest / length).min(0.5);
                    let is_first = before.kind == BeadKind::Fixed
                        || (bead.kind != BeadKind::Fixed && self.need(&before) < self.need(&bead));
                    let share = if is_first { share } else { 1.0 - share };
                    let added =
                        self.add(before.at + (bead.at - before.at) * share, BeadKind::Plain);
                    self.beads[added].speed = before.speed.midway(bead.speed);
                    new.push(added);
                }
                new.push(pair[0]);
            }
            new.extend(old.last());
            self.strings[net] = new;
        }
    }

    /// The room that decides how long the links of `bead` may be.
    fn need(&self, bead: &Bead) -> f64 {
        match bead.kind {
            BeadKind::Plain => bead.room.min(bead.link_room),
            BeadKind::Fixed | BeadKind::Crossing => bead.room.min(self.radius),
        }
    }

    fn longest_link(&self, a: &Bead, b: &Bead) -> f64 {
        if a.kind == BeadKind::Fixed || b.kind == BeadKind::Fixed {
            return self.radius;
        }
        let [a, b] = [a, b].map(|bead| self.need(bead));
        match a.min(b) > 0.6 * self.range {
            true => f64::INFINITY,
            false => (LONGEST_LINK * a.min(b)).max(self.finest),
        }
    }

    fn is_spare(&self, before: &Bead, bead: &Bead, after: &Bead) -> bool {
        let longest = self
            .longest_link(before, bead)
            .min(self.longest_link(bead, after));
        let aside = point_to_chord(bead.at, [before.at, after.at]);
        let shorter_link = bead.at.distance(before.at).min(bead.at.distance(after.at));
        let tolerance = if shorter_link < 0.3 * self.radius {
            0.3
        } else {
            0.1
        };
        bead.kind == BeadKind::Plain
            && (before.at.distance(after.at) < 0.9 * longest || shorter_link < 0.3 * self.radius)
            && aside < tolerance * bead.room.min(bead.link_room)
    }
}
