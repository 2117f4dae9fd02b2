//! The submissions for one instance, and where each is placed.

use picopt::{Bounds, Instance, Problem, printable, relative_gap};
use serde::Serialize;

use super::submission::Submission;
use crate::wording::{figure, uncrowded_scope};

/// The submissions for one instance, in the order given, and what they are measured against.
pub struct Class<'a> {
    pub instance: &'a Instance,
    pub name: String,
    /// A legal solution. `None` if none was given and none could be found.
    pub reference: Option<Submission>,
    pub bounds: Bounds,
    pub submissions: Vec<Submission>,
    /// The names under which the reference's own file is among the submissions.
    pub reference_rows: Vec<String>,
}

/// How a legal submission compares with the others, the reference and the bounds.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Placing {
    /// From 1. Ties share a rank, and the ranks that they use up are skipped. The reference itself
    /// has none.
    pub rank: Option<usize>,
    /// Its objective less the reference's.
    pub above_reference: Option<i64>,
    /// The same as a share of the reference's, unless that is 0.
    pub share_above_reference: Option<f64>,
    /// The gap to the bound for all solutions.
    pub gap: f64,
    /// The gap to the uncrowded bound, less the loss of the routing's unpaid crossings.
    pub uncrowded_gap: Option<f64>,
    pub beats_reference: bool,
}

impl Class<'_> {
    pub fn reference_objective(&self) -> Option<u64> {
        self.reference.as_ref()?.objective()
    }

    pub(super) fn is_reference(&self, submission: &Submission) -> bool {
        self.reference_rows.contains(&submission.file)
    }

    pub(super) fn placing(&self, submission: &Submission) -> Option<Placing> {
        let objective = submission.objective()?;
        let reference = self.reference_objective();
        let above_reference = reference.map(|reference| objective as i64 - reference as i64);
        let share = above_reference.zip(reference.filter(|&reference| reference > 0));
        let uncrowded_bound = self.bounds.uncrowded_for(&submission.verdict);
        let gap = |bound: u64| relative_gap(objective, bound);
        Some(Placing {
            rank: (!self.is_reference(submission)).then(|| 1 + self.count_below(objective)),
            above_reference,
            beats_reference: reference.is_some_and(|reference| objective < reference),
            share_above_reference: share.map(|(above, reference)| above as f64 / reference as f64),
            gap: gap(self.bounds.all),
            uncrowded_gap: uncrowded_bound.map(gap),
        })
    }

    /// The uncrowded bound, where it says more than the bound for all routings.
    pub(super) fn uncrowded_bound(&self) -> Option<u64> {
        self.bounds
            .uncrowded
            .filter(|&bound| bound > self.bounds.all)
    }

    fn students(&self) -> impl Iterator<Item = &Submission> {
        self.submissions.iter().filter(|s| !self.is_reference(s))
    }

    fn objectives(&self) -> impl Iterator<Item = u64> {
        self.students().filter_map(Submission::objective)
    }

    fn count_below(&self, limit: u64) -> usize {
        self.objectives().filter(|&other| other < limit).count()
    }

    /// The best first, the illegal last, and otherwise in the order given.
    pub(super) fn ranked(&self) -> Vec<&Submission> {
        let mut ranked: Vec<_> = self.submissions.iter().collect();
        ranked.sort_by_key(|submission| submission.objective().unwrap_or(u64::MAX));
        ranked
    }

    /// The lines that go above the table.
    pub fn summary(&self) -> Vec<String> {
        let problem = self.instance.problem();
        let (legal, all) = (self.objectives().count(), self.students().count());
        let mut lines = vec![format!(
            "{}: {}; legal submissions: {legal} of {all}",
            self.name, self.instance
        )];
        let against = against(problem, self.reference_objective(), self.bounds.all);
        lines.push(match &self.reference {
            Some(reference) => format!("reference ({}): {against}", printable(&reference.file)),
            None => against,
        });
        lines.extend(
            self.uncrowded_bound()
                .map(|bound| format!("no {} is below {bound}", uncrowded_scope(self.bounds))),
        );
        let beating = self.reference_objective().map(|it| self.count_below(it));
        lines.extend(match beating {
            None | Some(0) => None,
            Some(1) => Some("1 submission beats the reference".to_owned()),
            Some(count) => Some(format!("{count} submissions beat the reference")),
        });
        lines
    }
}

/// What submissions are measured against: "loss 27, optimal; lower bound 27".
pub fn against(problem: Problem, reference: Option<u64>, lower_bound: u64) -> String {
    let bound = format!("lower bound {}", figure(problem, lower_bound));
    let Some(reference) = reference else {
        return format!("no reference; {bound}");
    };
    let optimal = if reference == lower_bound {
        ", optimal"
    } else {
        ""
    };
    let (name, reference) = (problem.objective_name(), figure(problem, reference));
    format!("{name} {reference}{optimal}; {bound}")
}
