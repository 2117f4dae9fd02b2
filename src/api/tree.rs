//! Spanning trees behind the facade.

use std::num::NonZeroUsize;

use super::format::{Evidence, Format};
use super::{Problem, SolveError, Verdict};
use crate::run::{Observer, Outcome, Settings, StopReason};
use crate::text::counted;
use crate::tree::check::check;
use crate::tree::{Instance, Segment, picture, solver};

impl Format for Instance {
    type Solution = Vec<Segment>;

    fn problem(&self) -> Problem {
        Problem::Tree
    }

    fn describe(&self) -> String {
        let existing = counted(self.existing.len(), "existing segment");
        format!("{} and {existing}", counted(self.pins.len(), "pin"))
    }

    fn solution_size(&self) -> u64 {
        16 * self.pins.len() as u64
    }

    fn lower_bound(&self) -> u64 {
        self.cost(&solver::solve(self, NonZeroUsize::MIN))
    }

    fn check(&self, text: &str) -> (Verdict, Option<Vec<Segment>>) {
        let checked = check(self, text);
        let cost = checked.cost;
        if !checked.faults.is_empty() {
            let mended = checked.complete.then_some(cost);
            return (Verdict::illegal(&checked.faults, mended), None);
        }
        let parts = vec![("added_segments", checked.added.len() as u64)];
        (Verdict::legal(cost, parts), Some(checked.added))
    }

    fn write(&self, added: &Vec<Segment>) -> String {
        self.tree_to_text(added)
    }

    fn draw(&self, solution: Option<&str>) -> String {
        picture::draw(self, solution.map(|text| check(self, text)).as_ref())
    }

    fn solve(
        &self,
        _: &[Vec<Segment>],
        settings: &Settings,
        _: &dyn Observer<Vec<Segment>>,
    ) -> Result<(Outcome<Vec<Segment>>, Option<Evidence>), SolveError> {
        let solution = solver::solve(self, settings.threads);
        let cost = self.cost(&solution);
        let outcome = Outcome {
            solution,
            lower_bound: cost,
            bound_rests_on_highs: false,
            heuristic_objective: cost,
            stop_reason: StopReason::Proved,
            gains: Vec::new(),
            notes: Vec::new(),
            model: None,
        };
        Ok((outcome, None))
    }
}
