//! Many choices between yes and no, whose costs depend on pairs of them, made by a minimum cut.

use petgraph::algo::dinics;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, EdgeRef, Walker};
use rustc_hash::FxHashMap;

/// The number of a choice, and an answer to it.
pub(super) type Answer = (usize, bool);

/// A cost, apart from a constant.
pub(super) struct Choices {
    /// What a yes adds.
    alone: Vec<i64>,
    /// What a yes to both adds to that.
    together: FxHashMap<(usize, usize), i64>,
}

impl Choices {
    pub fn new(count: usize) -> Self {
        Self {
            alone: vec![0; count],
            together: FxHashMap::default(),
        }
    }

    pub fn charge(&mut self, (choice, yes): Answer, cost: i64) {
        self.alone[choice] += if yes { cost } else { -cost };
    }

    /// Charges for giving both answers, which must be to different choices.
    pub fn charge_both(&mut self, one: Answer, other: Answer, cost: i64) {
        let pair = (one.0.min(other.0), one.0.max(other.0));
        *self.together.entry(pair).or_default() += if one.1 == other.1 { cost } else { -cost };
        for (answer, (_, yes)) in [(one, other), (other, one)] {
            if !yes {
                self.charge(answer, cost);
            }
        }
    }

    /// Answers that cost no more than all no, nor than all yes. They are the cheapest, unless two
    /// choices cost more when they agree.
    pub fn cheap_answers(mut self) -> Vec<bool> {
        let count = self.alone.len();
        let (yes, no) = (count, count + 1);
        let mut arcs = Vec::new();
        for ((one, other), cost) in self.together {
            // A cut can't charge for agreeing. Without its arc, such a pair is overcharged when
            // it differs, and only then.
            self.alone[one] += cost;
            if cost < 0 {
                arcs.push((one, other, cost.unsigned_abs()));
            }
        }
        for (choice, &cost) in self.alone.iter().enumerate() {
            let (from, to) = if cost < 0 {
                (yes, choice)
            } else {
                (choice, no)
            };
            arcs.push((from, to, cost.unsigned_abs()));
        }
        let mut answers = source_side(count + 2, &arcs, yes, no);
        answers.truncate(count);
        answers
    }
}

/// Which nodes a minimum cut leaves with the source.
fn source_side(
    nodes: usize,
    arcs: &[(usize, usize, u64)],
    source: usize,
    sink: usize,
) -> Vec<bool> {
    let mut network = DiGraph::<(), u64, usize>::with_capacity(nodes, arcs.len());
    (0..nodes).for_each(|_| _ = network.add_node(()));
    let mut residual = network.clone();
    network.extend_with_edges(arcs);
    let (_, flows) = dinics(&network, NodeIndex::new(source), NodeIndex::new(sink));
    for (arc, flow) in network.edge_references().zip(flows) {
        if flow < *arc.weight() {
            residual.add_edge(arc.source(), arc.target(), 0);
        }
        if flow > 0 {
            residual.add_edge(arc.target(), arc.source(), 0);
        }
    }
    let mut reached = vec![false; nodes];
    for node in Dfs::new(&residual, NodeIndex::new(source)).iter(&residual) {
        reached[node.index()] = true;
    }
    reached
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_answers_are_as_cheap_as_promised() {
        const COUNT: usize = 7;
        for seed in 0..1000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let may_charge_for_agreeing = seed % 2 == 0;
            let mut choices = Choices::new(COUNT);
            let mut charges = Vec::new();
            for _ in 0..15 {
                let [one, other] = [(); 2].map(|()| (rng.usize(..COUNT), rng.bool()));
                let cost = rng.i64(0..20);
                if one.0 == other.0 || (one.1 == other.1 && !may_charge_for_agreeing) {
                    choices.charge(one, cost);
                    charges.push((one, one, cost));
                } else {
                    choices.charge_both(one, other, cost);
                    charges.push((one, other, cost));
                }
            }
            let cost = |answers: usize| -> i64 {
                let is_given = |(choice, yes): Answer| (answers >> choice & 1 == 1) == yes;
                let due = charges.iter().filter(|c| is_given(c.0) && is_given(c.1));
                due.map(|charge| charge.2).sum()
            };
            let answers = choices.cheap_answers().into_iter().enumerate();
            let found = cost(answers.map(|(bit, yes)| usize::from(yes) << bit).sum());
            let promised = match may_charge_for_agreeing {
                true => cost(0).min(cost((1 << COUNT) - 1)),
                false => (0..1 << COUNT).map(cost).min().unwrap(),
            };
            assert!(found <= promised, "seed {seed}");
        }
    }
}
