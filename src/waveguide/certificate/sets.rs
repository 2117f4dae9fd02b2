//! The set of nets that would overdraw a cell's budget the most, found by a maximum flow.
//!
//! A group with s of its nets in a set costs weight · max(0, s − 1): its weight for each net,
//! less its weight once. So let each net owe the weights of its groups, less its budget θ, and let
//! each group give its weight away among its nets. The debt that no sharing can clear is the
//! largest overdraft of any set, and the nets that can't be relieved are that set.

use super::prices::{Group, Prices, Toll};
use crate::waveguide::Cell;

/// How far a set of nets exceeds its budget, in quarters of the prices' unit.
#[derive(Debug)]
pub(crate) struct Overdraft {
    pub amount: i64,
    /// In rising order.
    pub nets: Vec<usize>,
}

#[derive(Clone)]
struct Flow {
    /// What each net owes after gifts. Below 0 it has room to give a gift up.
    debt: Vec<i64>,
    /// What each group has yet to give.
    spare: Vec<i64>,
    /// What each group has given to each of its nets.
    gifts: Vec<[i64; 3]>,
}

pub(crate) struct Sets<'a> {
    prices: &'a Prices,
    /// For each net, its groups and its place in each.
    memberships: Vec<Vec<(usize, usize)>>,
    /// The best sharing with a budget of θ for every net. Each question starts from it.
    shared: Flow,
}

/// How a search reached a net: the net before, and the group's gift that could pass between them.
#[derive(Clone, Copy)]
struct Link {
    previous: usize,
    group: usize,
    to_place: usize,
    from_place: usize,
}

impl<'a> Sets<'a> {
    pub fn new(prices: &'a Prices, net_count: usize) -> Self {
        let mut memberships = vec![Vec::new(); net_count];
        let mut debt = vec![-4 * prices.crossing_share; net_count];
        for (index, (group, weight)) in prices.groups.iter().enumerate() {
            for (place, &net) in group.nets().iter().enumerate() {
                memberships[net].push((index, place));
                debt[net] += 4 * weight;
            }
        }
        let spare = prices.groups.iter().map(|(_, weight)| 4 * weight).collect();
        let mut flow = Flow {
            debt,
            spare,
            gifts: vec![[0; 3]; prices.groups.len()],
        };
        let mut sets = Self {
            prices,
            memberships,
            shared: flow.clone(),
        };
        sets.settle(&mut flow);
        sets.shared = flow;
        sets
    }

    /// In a cell without a pin, one net visits for free. This finds the worst set when that is
    /// `first`. No amount is above 0 exactly when all the set inequalities hold.
    pub fn in_open_cell(&self, first: usize) -> Overdraft {
        if self.memberships[first].is_empty() {
            return Overdraft {
                amount: 0,
                nets: Vec::new(),
            };
        }
        let mut flow = self.shared.clone();
        flow.debt[first] += 4 * self.prices.crossing_share;
        self.settle(&mut flow)
    }

    /// The worst set of nets to pass `cell`, where the nets of `ending` have a pin. The amount
    /// includes the crossings of those nets among themselves.
    pub fn at_pin(&self, cell: Cell, ending: &[usize]) -> Overdraft {
        let tolls = &self.prices.tolls[self
            .prices
            .tolls
            .partition_point(|(toll, _)| toll.cell < cell)..];
        let mut tolls = tolls
            .iter()
            .take_while(|(toll, _)| toll.cell == cell)
            .peekable();
        let mut groups: Vec<usize> = ending
            .iter()
            .flat_map(|&net| &self.memberships[net])
            .map(|m| m.0)
            .collect();
        if groups.is_empty()
            && tolls.peek().is_none()
            && self.shared.debt.iter().all(|&debt| debt <= 0)
        {
            return Overdraft {
                amount: 0,
                nets: Vec::new(),
            };
        }
        groups.sort_unstable();
        groups.dedup();

        let mut flow = self.shared.clone();
        let mut base = 0;
        for index in groups {
            let (group, weight) = self.prices.groups[index];
            let limit = group.limit(ending);
            base += limit.base * weight;
            flow.spare[index] = limit.joint * weight;
            for (&net, gift) in group.nets().iter().zip(&mut flow.gifts[index]) {
                flow.debt[net] += std::mem::take(gift) + (limit.each + limit.joint - 4) * weight;
            }
        }
        for &(Toll { net, .. }, toll) in tolls {
            flow.debt[net] += 4 * toll;
        }
        // These hold no gift now, so without a debt no search reaches them.
        for &net in ending {
            flow.debt[net] = 0;
        }
        let mut overdraft = self.settle(&mut flow);
        overdraft.amount += base;
        overdraft
    }

    fn group(&self, index: usize) -> &Group {
        &self.prices.groups[index].0
    }

    /// Clears as much debt as any sharing can, and returns what is left.
    fn settle(&self, flow: &mut Flow) -> Overdraft {
        let mut links = vec![None; flow.debt.len()];
        let mut seen = vec![false; flow.debt.len()];
        let mut stuck = Vec::new();
        let mut reached = Vec::new();
        for debtor in 0..flow.debt.len() {
            while flow.debt[debtor] > 0 && !seen[debtor] {
                if self.relieve(debtor, flow, &mut seen, &mut links, &mut reached) {
                    reached.drain(..).for_each(|net| seen[net] = false);
                } else {
                    // Nothing can be had through these nets, now or later, so they stay marked.
                    stuck.append(&mut reached);
                }
            }
        }
        stuck.sort_unstable();
        Overdraft {
            amount: stuck.iter().map(|&net| flow.debt[net]).sum(),
            nets: stuck,
        }
    }

    /// Passes a debt along chains of gifts to groups and nets with room. Returns whether any passed.
    fn relieve(
        &self,
        debtor: usize,
        flow: &mut Flow,
        seen: &mut [bool],
        links: &mut [Option<Link>],
        reached: &mut Vec<usize>,
    ) -> bool {
        (seen[debtor], links[debtor]) = (true, None);
        reached.push(debtor);
        let (before, mut next) = (flow.debt[debtor], 0);
        while let Some(&net) = reached.get(next).filter(|_| flow.debt[debtor] > 0) {
            next += 1;
            if flow.debt[net] < 0 {
                flow.pass(debtor, net, -flow.debt[net], links);
            }
            for &(group, to_place) in &self.memberships[net] {
                if flow.spare[group] > 0 {
                    let amount = flow.pass(debtor, net, flow.spare[group], links);
                    flow.spare[group] -= amount;
                    flow.gifts[group][to_place] += amount;
                    flow.debt[net] -= amount;
                }
                for (from_place, &other) in self.group(group).nets().iter().enumerate() {
                    if flow.gifts[group][from_place] > 0 && !seen[other] {
                        seen[other] = true;
                        links[other] = Some(Link {
                            previous: net,
                            group,
                            to_place,
                            from_place,
                        });
                        reached.push(other);
                    }
                }
            }
        }
        flow.debt[debtor] < before
    }
}

impl Flow {
    /// Moves up to `most` of the debt of `debtor` to `end` along the links, and returns how much.
    fn pass(&mut self, debtor: usize, end: usize, most: i64, links: &[Option<Link>]) -> i64 {
        let chain = || std::iter::successors(links[end], |link| links[link.previous]);
        let gifts = chain().map(|link| self.gifts[link.group][link.from_place]);
        let amount = gifts.fold(most.min(self.debt[debtor]), i64::min);
        for link in chain() {
            self.gifts[link.group][link.from_place] -= amount;
            self.gifts[link.group][link.to_place] += amount;
        }
        self.debt[debtor] -= amount;
        self.debt[end] += amount;
        amount
    }
}
