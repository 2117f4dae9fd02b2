//! The set of nets that would exceed a cell's budget the most, found by a maximum flow.
//!
//! A group with s of its nets in a set costs weight · max(0, s − 1): its weight for each net,
//! less its weight once. So let each net owe the weights of its groups, less its budget θ, and let
//! each group give its weight away among its nets. The debt that no sharing can clear is the
//! largest violation of any set, and the nets that can't be relieved are that set.

use super::prices::{PinPass, Prices};
use crate::waveguide::Cell;

/// More than all groups can give. A net with this much room is in no worst set.
const ENDLESS_ROOM: i64 = i64::MAX;

const UNREACHED: u32 = u32::MAX;

/// How far a set of nets exceeds its budget, in quarters of the prices' unit.
#[derive(Debug)]
pub(crate) struct Violation {
    pub amount: i64,
    /// In rising order.
    pub nets: Vec<usize>,
}

#[derive(Clone)]
struct Flow {
    /// What each net owes after gifts. Below 0 it has room to give a gift up.
    debt: Vec<i64>,
    /// What each group has given to each of its nets, with three places for each group.
    gifts: Vec<i64>,
}

pub(crate) struct Sets<'a> {
    prices: &'a Prices,
    /// For each net, a link to each other net of each of its groups.
    links: Vec<Vec<Link>>,
    /// The best sharing with a budget of θ for every net. Each question starts from it.
    shared: Flow,
}

/// A step along which debt can pass: a group takes its gift from `next` and gives it to the net before.
#[derive(Clone, Copy)]
struct Link {
    next: u32,
    /// Places in [`Flow::gifts`].
    taken: u32,
    given: u32,
}

/// The nets that debts can reach, and how many links that takes.
struct Layers {
    reached: Vec<usize>,
    depths: Vec<u32>,
    /// For each net, how many of its links are of no more use in these layers.
    spent: Vec<usize>,
}

impl<'a> Sets<'a> {
    pub fn new(prices: &'a Prices, net_count: usize) -> Self {
        let mut links = vec![Vec::new(); net_count];
        let mut flow = Flow {
            debt: vec![-4 * prices.crossing_share; net_count],
            gifts: vec![0; 3 * prices.groups.len()],
        };
        for (first, (group, weight)) in (0..).step_by(3).zip(&prices.groups) {
            let members = || (first..).zip(group.nets());
            for (given, &net) in members() {
                flow.debt[net] += 4 * weight;
                let others = members().filter(|&(taken, _)| taken != given);
                links[net].extend(others.map(|(taken, &next)| Link {
                    next: next as u32,
                    taken,
                    given,
                }));
            }
            flow.give(members(), 4 * weight);
        }
        let mut sets = Self {
            prices,
            links,
            shared: flow.clone(),
        };
        sets.settle(&mut flow);
        sets.shared = flow;
        sets
    }

    /// In a cell without a pin, one net visits for free. This finds the worst set when that is
    /// `first`, and no earlier net visits. No amount is above 0 exactly when all the set
    /// inequalities hold.
    pub fn in_open_cell(&self, first: usize) -> Violation {
        if self.links[first].is_empty() {
            return Violation {
                amount: 0,
                nets: Vec::new(),
            };
        }
        let mut flow = self.shared.clone();
        flow.debt[..first].fill(-ENDLESS_ROOM);
        flow.debt[first] += 4 * self.prices.crossing_share;
        self.settle(&mut flow)
    }

    /// The worst set of nets to pass `cell`, where the nets of `ending` have a pin. The amount
    /// includes the crossings of those nets among themselves.
    pub fn at_pin(&self, cell: Cell, ending: &[usize]) -> Violation {
        let pin_prices = self.prices.pin_prices_at(cell);
        let links = ending.iter().flat_map(|&net| &self.links[net]);
        let mut groups: Vec<u32> = links.map(|link| link.given / 3).collect();
        if groups.is_empty()
            && pin_prices.is_empty()
            && self.shared.debt.iter().all(|&debt| debt <= 0)
        {
            return Violation {
                amount: 0,
                nets: Vec::new(),
            };
        }
        groups.sort_unstable();
        groups.dedup();

        let mut flow = self.shared.clone();
        let mut base = 0;
        for &(PinPass { net, .. }, price) in pin_prices {
            flow.debt[net] += 4 * price;
        }
        for index in groups {
            let (group, weight) = &self.prices.groups[index as usize];
            let (limit, members) = (group.limit(ending), (3 * index..).zip(group.nets()));
            base += limit.base * weight;
            for (place, &net) in members.clone() {
                let gift = std::mem::take(&mut flow.gifts[place as usize]);
                flow.debt[net] += gift + (limit.each + limit.joint - 4) * weight;
            }
            let passers = members.filter(|(_, net)| ending.binary_search(net).is_err());
            flow.give(passers, limit.joint * weight);
        }
        // These hold no gift now, so without a debt no search reaches them.
        for &net in ending {
            flow.debt[net] = 0;
        }
        let mut violation = self.settle(&mut flow);
        violation.amount += base;
        violation
    }

    /// Clears as much debt as any sharing can, by Dinic's method, and returns what is left.
    fn settle(&self, flow: &mut Flow) -> Violation {
        loop {
            let mut layers = self.layers(flow);
            if layers.reached.iter().all(|&net| flow.debt[net] >= 0) {
                let (amount, mut nets) = (flow.total_debt(), layers.reached);
                nets.sort_unstable();
                return Violation { amount, nets };
            }
            for debtor in 0..flow.debt.len() {
                self.relieve(debtor, flow, &mut layers);
            }
        }
    }

    fn layers(&self, flow: &Flow) -> Layers {
        let count = flow.debt.len();
        let mut reached: Vec<usize> = (0..count).filter(|&net| flow.debt[net] > 0).collect();
        let mut depths = vec![UNREACHED; count];
        reached.iter().for_each(|&net| depths[net] = 0);
        let mut next = 0;
        while let Some(&net) = reached.get(next).filter(|_| reached.len() < count) {
            next += 1;
            let depth = depths[net] + 1;
            for link in &self.links[net] {
                let other = link.next as usize;
                if (depths[other] == UNREACHED) & (flow.gifts[link.taken as usize] > 0) {
                    depths[other] = depth;
                    reached.push(other);
                }
            }
        }
        Layers {
            reached,
            depths,
            spent: vec![0; count],
        }
    }

    /// Passes debt down the layers to nets with room, until every chain is blocked.
    fn relieve(&self, debtor: usize, flow: &mut Flow, layers: &mut Layers) {
        let mut chain: Vec<Link> = Vec::new();
        while flow.debt[debtor] > 0 {
            let net = chain.last().map_or(debtor, |link| link.next as usize);
            if flow.debt[net] < 0 {
                flow.debt[net] += flow.pass(debtor, &mut chain, -flow.debt[net]);
                continue;
            }
            let (left, depth) = (
                &self.links[net][layers.spent[net]..],
                layers.depths[net] + 1,
            );
            let leads_on = |link: &Link| {
                (layers.depths[link.next as usize] == depth) & (flow.gifts[link.taken as usize] > 0)
            };
            if let Some(place) = left.iter().position(leads_on) {
                layers.spent[net] += place;
                chain.push(left[place]);
            } else {
                layers.depths[net] = UNREACHED;
                if chain.pop().is_none() {
                    return;
                }
            }
        }
    }
}

impl Flow {
    fn total_debt(&self) -> i64 {
        self.debt.iter().filter(|&&debt| debt > 0).sum()
    }

    /// Gives a group's `amount` to the one of these places and nets that owes the most.
    fn give<'a>(&mut self, members: impl Iterator<Item = (u32, &'a usize)>, amount: i64) {
        if let Some((place, &net)) = members.max_by_key(|&(_, &net)| self.debt[net]) {
            self.gifts[place as usize] += amount;
            self.debt[net] -= amount;
        }
    }

    /// Takes up to `most` of the debt of `debtor` along the chain, and returns how much arrives at
    /// its end. The chain is cut back to the links that can carry more.
    fn pass(&mut self, debtor: usize, chain: &mut Vec<Link>, most: i64) -> i64 {
        let gifts = chain.iter().map(|link| self.gifts[link.taken as usize]);
        let amount = gifts.fold(most.min(self.debt[debtor]), i64::min);
        for link in chain.iter() {
            self.gifts[link.taken as usize] -= amount;
            self.gifts[link.given as usize] += amount;
        }
        self.debt[debtor] -= amount;
        let is_open = |link: &&Link| self.gifts[link.taken as usize] > 0;
        chain.truncate(chain.iter().take_while(is_open).count());
        amount
    }
}
