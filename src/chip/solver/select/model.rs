//! The ILP that picks one candidate route for each net. models/chip.md explains it.

use std::collections::BTreeMap;

use super::candidates::{Candidates, Choice, Meeting};
use crate::chip::loss::Link;
use crate::chip::solver::route::bends;
use crate::chip::solver::task::Task;
use crate::ilp::{Model, Sense, TooLarge, Var};

pub(super) struct Selection<'a> {
    pub task: &'a Task,
    pub candidates: &'a Candidates,
    pub meetings: Vec<([Choice; 2], Meeting)>,
    /// Sets of routes that fit two by two, but not all together.
    pub exclusions: Vec<Vec<Choice>>,
    /// The most that the worst path may be, and what each bend adds to the objective.
    pub ceiling: f64,
    pub bend_price: f64,
}

impl Selection<'_> {
    /// Writes the ILP into `model`, and returns the variable of each route. Beside the worst path,
    /// the total counts with `tie_weight`.
    pub fn build(&self, model: &mut Model, tie_weight: f64) -> Result<Vec<Vec<Var>>, TooLarge> {
        let (rules, routes) = (&self.task.chip.rules, &self.candidates.routes);
        let weight = if self.task.graph.is_total() {
            1.0
        } else {
            tie_weight
        };
        let (mut picks, mut losses) = (Vec::new(), Vec::new());
        for (net, routes) in routes.iter().enumerate() {
            let terms = routes.iter().enumerate().map(|(place, route)| {
                let loss = route.loss(rules);
                let cost = weight * loss + self.bend_price * bends(route.pieces().into_iter());
                (
                    model.binary(format_args!("route_{net}_{place}"), cost),
                    loss,
                )
            });
            let terms: Vec<_> = terms.collect();
            model.row(
                format_args!("one_route_{net}"),
                terms.iter().map(|&(pick, _)| (pick, 1.0)),
                Sense::Equal,
                1.0,
            )?;
            picks.push(terms.iter().map(|&(pick, _)| pick).collect::<Vec<_>>());
            losses.push(terms);
        }

        let pick = |(net, place): Choice| (picks[net][place], 1.0);
        // For two nets and a count, whether they cross at least that often.
        let mut indicators = BTreeMap::new();
        for group in self
            .meetings
            .chunk_by(|a, b| (a.0[0], a.0[1].0) == (b.0[0], b.0[1].0))
        {
            let [own @ (net, place), (other, _)] = group[0].0;
            let those = |holds: &dyn Fn(Meeting) -> bool| -> Vec<_> {
                let theirs = group
                    .iter()
                    .filter(|(_, meeting)| holds(*meeting))
                    .map(|(choices, _)| choices[1]);
                theirs.chain([own]).map(pick).collect()
            };
            let colliding = those(&|meeting| meeting == Meeting::Collide);
            if colliding.len() > 1 {
                model.row(
                    format_args!("collide_{net}_{place}_{other}"),
                    colliding,
                    Sense::AtMost,
                    1.0,
                )?;
            }
            for count in 1.. {
                let mut terms =
                    those(&|meeting| matches!(meeting, Meeting::Cross(times) if times >= count));
                if terms.len() == 1 {
                    break;
                }
                let indicator = *indicators.entry((net, other, count)).or_insert_with(|| {
                    let name = format_args!("cross_{net}_{other}_{count}");
                    let indicator = model.binary(name, 2.0 * weight * rules.crossing_db);
                    [net, other]
                        .iter()
                        .for_each(|&net| losses[net].push((indicator, rules.crossing_db)));
                    indicator
                });
                terms.push((indicator, -1.0));
                model.row(
                    format_args!("crossing_{net}_{place}_{other}_{count}"),
                    terms,
                    Sense::AtMost,
                    1.0,
                )?;
            }
        }
        for (index, set) in self.exclusions.iter().enumerate() {
            let terms = set.iter().copied().map(pick);
            model.row(
                format_args!("no_room_{index}"),
                terms,
                Sense::AtMost,
                set.len() as f64 - 1.0,
            )?;
        }
        if !self.task.graph.is_total() {
            self.add_worst_path(model, &losses)?;
        }
        Ok(picks)
    }

    /// Adds the loss behind each device, which is at least that along each net that feeds it.
    fn add_worst_path(
        &self,
        model: &mut Model,
        losses: &[Vec<(Var, f64)>],
    ) -> Result<(), TooLarge> {
        let graph = &self.task.graph;
        let mut links = graph.links().to_vec();
        links.sort_unstable_by_key(|link| link.net);
        let worst = model.continuous(format_args!("worst_path"), 0.0..=self.ceiling, 1.0);
        let mut behind = BTreeMap::new();
        for Link { net, from, to } in links {
            let [before, after] = [from, to].map(|device| {
                *behind.entry(device).or_insert_with(|| {
                    let range = graph.device_loss(device)..=f64::INFINITY;
                    model.continuous(format_args!("behind_{device}"), range, 0.0)
                })
            });
            let terms = losses[net]
                .iter()
                .map(|&(var, loss)| (var, -loss))
                .chain([(after, 1.0), (before, -1.0)]);
            model.row(
                format_args!("along_{net}"),
                terms,
                Sense::AtLeast,
                graph.device_loss(to),
            )?;
        }
        for (device, loss) in behind {
            model.row(
                format_args!("worst_{device}"),
                [(worst, 1.0), (loss, -1.0)],
                Sense::AtLeast,
                0.0,
            )?;
        }
        Ok(())
    }
}
