//! Tries every way to pick one of the listed paths for each net, by branch and bound in integers.
//!
//! Once a net is placed, its cells cost the others β exactly, which an LP never sees. On small
//! grids that closes gaps in milliseconds that take HiGHS minutes.

use super::budget::{Budget, Unfinished};
use super::enumerate::{Lists, Priced};
use crate::waveguide::path::{inside, own_loss};
use crate::waveguide::pins::Pins;
use crate::waveguide::{Instance, Routing};

/// The search recurses once for each net, and each level lists the paths that are left.
const MAX_NETS: usize = 1000;
const MAX_NETS_TIMES_PATHS: usize = 10_000_000;
/// What looking at a net that is not placed yet counts as, beside its paths.
const STEPS_A_NET: usize = 30;

/// A listed path that is still possible.
#[derive(Clone, Copy)]
struct Prospect {
    path: u32,
    /// What it would add to the loss, given the pins and the nets placed so far.
    loss: u64,
    /// Its cost above its net's cheapest walk.
    excess: i64,
}

/// A net that is not placed yet.
struct Open {
    net: usize,
    prospects: Vec<Prospect>,
    least_loss: u64,
    least_excess: i64,
}

impl Open {
    fn new(net: usize, prospects: Vec<Prospect>) -> Option<Self> {
        let least_loss = prospects.iter().map(|prospect| prospect.loss).min()?;
        let least_excess = prospects.iter().map(|prospect| prospect.excess).min()?;
        Some(Self {
            net,
            prospects,
            least_loss,
            least_excess,
        })
    }
}

struct Placer<'a> {
    /// For each net and path, the cells between its pins, by index.
    insides: Vec<Vec<Vec<u32>>>,
    beta: u64,
    /// For each cell, the depth at which it came into use: 1 for a pin, 0 if it is free.
    used_since: Vec<u32>,
    picked: Vec<u32>,
    budget: &'a mut Budget,
}

/// Looks for a routing of listed paths with a loss of at most `limit`.
pub(super) fn place_all(
    instance: &Instance,
    pins: &Pins,
    &Lists {
        paths: ref lists,
        slack,
    }: &Lists,
    limit: u64,
    budget: &mut Budget,
) -> Result<Option<Routing>, Unfinished> {
    let paths: usize = lists.iter().map(Vec::len).sum();
    if lists.len() > MAX_NETS || lists.len() * paths > MAX_NETS_TIMES_PATHS {
        return Err(Unfinished);
    }
    let beta = u64::from(instance.losses.crossing);
    let mut used_since = vec![0; instance.cell_count()];
    let mut at_pins = 0;
    for (cell, ending) in pins.iter() {
        used_since[instance.index(cell)] = 1;
        at_pins += beta * (ending.len() as u64 - 1);
    }
    let indices = |(path, _): &Priced| {
        inside(path)
            .iter()
            .map(|&cell| instance.index(cell) as u32)
            .collect()
    };
    let insides = lists
        .iter()
        .map(|list| list.iter().map(indices).collect())
        .collect();
    let mut placer = Placer {
        insides,
        beta,
        used_since,
        picked: vec![0; lists.len()],
        budget,
    };

    let open = |(net, list): (usize, &Vec<Priced>)| {
        let prospect = |(path, (cells, excess)): (u32, &Priced)| {
            let loss = own_loss(cells, instance.losses) + placer.loss_in_cells_of(1, net, path);
            Prospect {
                path,
                loss,
                excess: *excess,
            }
        };
        Open::new(net, (0..).zip(list).map(prospect).collect())
    };
    let open: Option<Vec<Open>> = lists.iter().enumerate().map(open).collect();
    let Some((open, limit)) = open.zip(limit.checked_sub(at_pins)) else {
        return Ok(None);
    };
    if !placer.place(open, limit, slack, 2)? {
        return Ok(None);
    }
    let picked = lists.iter().zip(placer.picked);
    let paths = picked.map(|(list, path)| list[path as usize].0.clone());
    Ok(Some(Routing {
        paths: paths.collect(),
    }))
}

impl Placer<'_> {
    /// What a path loses in the cells that came into use at `depth`.
    fn loss_in_cells_of(&self, depth: u32, net: usize, path: u32) -> u64 {
        let cells = self.insides[net][path as usize].iter();
        self.beta
            * cells
                .filter(|&&cell| self.used_since[cell as usize] == depth)
                .count() as u64
    }

    fn mark(&mut self, net: usize, path: u32, from: u32, to: u32) {
        for &cell in &self.insides[net][path as usize] {
            let since = &mut self.used_since[cell as usize];
            *since = if *since == from { to } else { *since };
        }
    }

    /// Whether the open nets can be placed for at most `limit` and `slack`.
    fn place(
        &mut self,
        mut open: Vec<Open>,
        limit: u64,
        slack: i64,
        depth: u32,
    ) -> Result<bool, Unfinished> {
        let spare_slack = slack - open.iter().map(|net| net.least_excess).sum::<i64>();
        let least_loss = open.iter().map(|net| net.least_loss).sum();
        let Some(spare_loss) = limit.checked_sub(least_loss).filter(|_| spare_slack >= 0) else {
            return Ok(false);
        };
        for net in &mut open {
            let (most_loss, most_excess) =
                (net.least_loss + spare_loss, net.least_excess + spare_slack);
            net.prospects
                .retain(|prospect| prospect.loss <= most_loss && prospect.excess <= most_excess);
        }
        // Few prospects keep the tree narrow, and a long path tells the most about the other nets.
        let breadth = |net: &Open| {
            net.prospects.len() as f64 / (1.0 + self.insides[net.net][0].len() as f64).powi(2)
        };
        let narrowest =
            (0..open.len()).min_by(|&a, &b| breadth(&open[a]).total_cmp(&breadth(&open[b])));
        let Some(next) = narrowest.map(|place| open.swap_remove(place)) else {
            return Ok(true);
        };

        for prospect in &next.prospects {
            self.picked[next.net] = prospect.path;
            self.mark(next.net, prospect.path, 0, depth);
            let spare = (
                spare_loss - (prospect.loss - next.least_loss),
                spare_slack - (prospect.excess - next.least_excess),
            );
            let mut steps = 2 * self.insides[next.net][prospect.path as usize].len();
            let narrowed = self.narrowed(&open, spare, depth, &mut steps);
            self.budget.spend(steps + STEPS_A_NET)?;
            if let Some(rest) = narrowed
                && self.place(
                    rest,
                    limit - prospect.loss,
                    slack - prospect.excess,
                    depth + 1,
                )?
            {
                return Ok(true);
            }
            self.mark(next.net, prospect.path, depth, 0);
        }
        Ok(false)
    }

    /// The open nets after the placement at `depth`, without the prospects that exceed what is
    /// spare. `None` if a net has none left.
    fn narrowed(
        &self,
        open: &[Open],
        (mut spare_loss, mut spare_slack): (u64, i64),
        depth: u32,
        steps: &mut usize,
    ) -> Option<Vec<Open>> {
        let narrow = |net: &Open| {
            *steps += STEPS_A_NET + net.prospects.len();
            let (most_loss, most_excess) =
                (net.least_loss + spare_loss, net.least_excess + spare_slack);
            let prospects = net
                .prospects
                .iter()
                .filter(|prospect| prospect.excess <= most_excess && prospect.loss <= most_loss);
            let prospects = prospects.map(|prospect| {
                *steps += self.insides[net.net][prospect.path as usize].len();
                Prospect {
                    loss: prospect.loss + self.loss_in_cells_of(depth, net.net, prospect.path),
                    ..*prospect
                }
            });
            let narrowed = Open::new(
                net.net,
                prospects
                    .filter(|prospect| prospect.loss <= most_loss)
                    .collect(),
            )?;
            (spare_loss, spare_slack) = (
                most_loss - narrowed.least_loss,
                most_excess - narrowed.least_excess,
            );
            Some(narrowed)
        };
        open.iter().map(narrow).collect()
    }
}
