//! A chip as a graph: chains of nets, between sites that no net can pass through.

use std::collections::{BTreeMap, BTreeSet};

use super::Omission;
use crate::chip::bound::plain::least_losses;
use crate::chip::check::inspect;
use crate::chip::loss::{Chains, LossGraph};
use crate::chip::tolerance::LENGTH;
use crate::chip::{Curve, Instance, Point, Port, Rect, Routing, Shape};
use crate::text::quoted;

/// The site of all devices that no net can go round, since they lie at the die's edge.
pub(super) const RIM: usize = 0;
/// The proof holds a number for every two chains.
pub(super) const MOST_CHAINS: usize = 1500;
/// What a lead's corridor adds to its drift on every side, in µm.
const CORRIDOR_MARGIN: f64 = 4.0 * LENGTH;

pub(in crate::chip::bound) struct Network {
    /// Each with the least that it adds to the objective without crossings.
    pub(super) chains: Chains,
    /// The sites where each chain starts and ends.
    pub(super) ends: Vec<[usize; 2]>,
    pub(super) site_count: usize,
    /// Each site but the roots of a spanning forest, after its parent, with the chain to that.
    pub(super) forest: Vec<(usize, usize)>,
    /// For two chains, the lower first: how much more often the second crosses it leftwards than
    /// rightwards, in the known routing.
    pub(super) signed: BTreeMap<[usize; 2], i64>,
    pub(super) crossing_db: f64,
}

/// What a bound is made of.
pub(in crate::chip::bound) struct Multipliers {
    /// For each chain, about how much its loss counts.
    pub weights: Vec<f64>,
    /// Two chains, and about how much their signed crossings count.
    pub prices: Vec<([usize; 2], f64)>,
}

impl Network {
    /// None if the legal `routing` has no crossing, so that there is nothing to prove.
    pub fn of(chip: &Instance, routing: &Routing) -> Result<Option<Self>, Omission> {
        let (crossings, violations) = inspect(chip, routing, |_| true);
        if crossings.is_empty() || !violations.is_empty() {
            return Ok(None);
        } else if let Some(feature) = uncovered(chip) {
            return Err(Omission::Uncovered(feature));
        } else if !(0..chip.nets.len()).all(|net| leaves_own_box(chip, net)) {
            return Err(Omission::SmallRadius);
        }
        let (sites, site_count) = sites(chip)?;
        let may_join =
            |before: usize, net: usize| sites[before][1] == sites[net][0] && sites[net][0] != RIM;
        let chains = LossGraph::of(chip).chains(&least_losses(chip), may_join);
        if chains.list.len() > MOST_CHAINS {
            return Err(Omission::ManyChains);
        }
        let mut signed = BTreeMap::new();
        for crossing in crossings {
            let second = Curve::chain(
                chip.nets[crossing.nets[1]].source.pose,
                routing.route(crossing.nets[1]),
            );
            let away = |curve: &Curve| curve.distance_to(crossing.centre.at);
            let second = second.min_by(|a, b| away(a).total_cmp(&away(b)));
            let second = second.expect("a net that crosses another has a piece");
            let sign = crossing.centre.direction().cross(second.direction).signum() as i64;
            let [a, b] = crossing.nets.map(|net| chains.of_net[net]);
            if a != b {
                *signed.entry([a.min(b), a.max(b)]).or_default() +=
                    if a < b { sign } else { -sign };
            }
        }
        let ends = chains
            .list
            .iter()
            .map(|chain| [0, 1].map(|end| sites[chain.nets[end]][end]));
        let mut network = Self {
            ends: ends.collect(),
            chains,
            site_count,
            forest: Vec::new(),
            signed,
            crossing_db: chip.rules.crossing_db,
        };
        network.forest = network.spanning_forest();
        Ok(Some(network))
    }

    pub fn chain_count(&self) -> usize {
        self.ends.len()
    }

    /// About `budget` pairs of chains that are few sites apart and lie on cycles, the lower first.
    pub fn near_pairs(&self, budget: usize) -> Vec<[usize; 2]> {
        let mut touching = self.touching();
        while let Some(leaf) = touching.iter().position(|chains| chains.len() == 1) {
            let chain = touching[leaf][0];
            for site in self.ends[chain] {
                touching[site].retain(|&other| other != chain);
            }
        }
        let cyclic: BTreeSet<usize> = touching.iter().flatten().copied().collect();
        let most = 2 * budget / cyclic.len().max(1);
        let mut pairs = BTreeSet::new();
        for &chain in &cyclic {
            let (mut reached, mut seen, mut next) = (vec![chain], vec![false; self.ends.len()], 0);
            seen[chain] = true;
            while next < reached.len() && reached.len() <= most {
                let beside = self.ends[reached[next]]
                    .into_iter()
                    .flat_map(|site| &touching[site]);
                reached.extend(beside.filter(|&&other| !std::mem::replace(&mut seen[other], true)));
                next += 1;
            }
            pairs.extend(
                reached[1..]
                    .iter()
                    .take(most)
                    .map(|&other| [chain.min(other), chain.max(other)]),
            );
        }
        pairs.into_iter().collect()
    }

    /// For each site, the chains that start or end there.
    fn touching(&self) -> Vec<Vec<usize>> {
        let mut touching = vec![Vec::new(); self.site_count];
        for (index, ends) in self.ends.iter().enumerate() {
            ends.iter().for_each(|&site| touching[site].push(index));
        }
        touching
    }

    fn spanning_forest(&self) -> Vec<(usize, usize)> {
        let (touching, mut seen, mut forest) =
            (self.touching(), vec![false; self.site_count], Vec::new());
        for root in 0..self.site_count {
            let mut pending =
                Vec::from_iter((!std::mem::replace(&mut seen[root], true)).then_some(root));
            while let Some(site) = pending.pop() {
                for &chain in &touching[site] {
                    for other in self.ends[chain] {
                        if !std::mem::replace(&mut seen[other], true) {
                            forest.push((other, chain));
                            pending.push(other);
                        }
                    }
                }
            }
        }
        forest
    }
}

/// What the chip has that the proof does not allow for.
fn uncovered(chip: &Instance) -> Option<&'static str> {
    let ports = || chip.nets.iter().flat_map(|net| net.ports());
    [
        (!chip.rules.has_only_arcs(), "bends other than arcs"),
        (chip.nets.iter().any(|net| net.is_fixed()), "fixed nets"),
        (ports().any(Port::is_slanted), "slanted ports"),
        (
            ports().any(|port| chip.devices[port.device].shape.boxes().len() > 1),
            "ports on devices of several boxes",
        ),
    ]
    .into_iter()
    .find_map(|(has, feature)| has.then_some(feature))
}

/// Whether a net must keep clear of its own device before it could have turned back to it.
fn leaves_own_box(chip: &Instance, net: usize) -> bool {
    1.5 * chip.rules_of(net).radius >= chip.escape(net) + 4.0 * LENGTH
}

/// A rectangle that holds every legal route from `port` until it is clear of the box's edge.
fn corridor(port: &Port) -> Rect {
    Rect::spanning(port.pose.at, port.exit().at).grown(port.drift() + CORRIDOR_MARGIN)
}

/// The site of each net's two ports, and how many sites there are.
fn sites(chip: &Instance) -> Result<(Vec<[usize; 2]>, usize), Omission> {
    let mut ports = vec![Vec::new(); chip.devices.len()];
    for (net, ends) in chip.nets.iter().enumerate() {
        for port in ends.ports() {
            ports[port.device].push((net, port));
        }
    }
    for (device, ports) in ports.iter().enumerate() {
        if ports.len() > 2 * MOST_CHAINS {
            return Err(Omission::ManyChains);
        }
        let corridors: Vec<_> = ports.iter().map(|(_, port)| corridor(port)).collect();
        let meets_earlier =
            |(index, own): (usize, &Rect)| corridors[..index].iter().any(|other| other.meets(own));
        if corridors.iter().enumerate().any(meets_earlier) {
            return Err(Omission::NearLeads(quoted(&chip.devices[device].name)));
        }
    }
    let clearances = (0..chip.nets.len()).map(|net| chip.clearance(net));
    let narrowest = clearances.fold(f64::INFINITY, f64::min);
    let at_rim = chip
        .devices
        .iter()
        .zip(&ports)
        .map(|(device, ports)| is_at_rim(chip, &device.shape, ports, narrowest));
    let at_rim: Vec<_> = at_rim.collect();
    let mut count = 1 + chip.devices.len();
    let mut site = |port: &Port| {
        // A net could pass between a device and a port that lies off it.
        if chip.devices[port.device].shape.distance_to(port.pose.at) > 1e-6 {
            count += 1;
            return count - 1;
        }
        if at_rim[port.device] {
            RIM
        } else {
            1 + port.device
        }
    };
    let sites = chip
        .nets
        .iter()
        .map(|net| net.ports().map(&mut site))
        .collect();
    Ok((sites, count))
}

/// Whether a line from `shape` to the die's edge is too near it for any net to meet it. `ports`
/// are its device's, with their nets, and `clearance` is the least of any net.
fn is_at_rim(chip: &Instance, shape: &Shape, ports: &[(usize, &Port)], clearance: f64) -> bool {
    let die = chip.die;
    let starts = (shape.boxes().iter())
        .flat_map(Rect::sides)
        .flat_map(|side| [side.start.at, side.start.at.midway(side.end.at)]);
    let to_edges = |at: Point| {
        let ends = [die.low, die.high]
            .map(|corner| [Point::new(corner.x, at.y), Point::new(at.x, corner.y)]);
        ends.into_iter()
            .flatten()
            .map(move |end| Curve::between(at, end))
    };
    starts.flat_map(to_edges).any(|line| {
        let is_far = |&(net, port): &(usize, &Port)| {
            line.distance_to(port.exit().at) > chip.escape(net) + port.drift() + CORRIDOR_MARGIN
        };
        line.length() < clearance - 4.0 * LENGTH && ports.iter().all(is_far)
    })
}
