//! Ranks a class's submissions, and presents them as a table, as CSV and as a web page.

mod chart;
mod page;
mod sheet;

use picopt::{Bounds, Instance, Verdict, printable, relative_gap};
use serde::Serialize;

pub use self::page::to_html;
pub use self::sheet::Sheet;
use crate::wording::UNCROWDED;

/// One checked file.
pub struct Submission {
    pub file: String,
    pub verdict: Verdict,
    /// Why the file could not be read, if it couldn't.
    unreadable: Option<String>,
    /// Its picture, packed for the page.
    picture: Option<String>,
}

impl Submission {
    pub fn new(instance: &Instance, file: String, contents: &[u8], with_picture: bool) -> Self {
        Self {
            file,
            verdict: instance.check(contents),
            unreadable: None,
            picture: with_picture.then(|| page::pack(&instance.plot(Some(contents)))),
        }
    }

    pub fn unreadable(file: String, reason: impl std::fmt::Display) -> Self {
        Self {
            file,
            verdict: Verdict::default(),
            unreadable: Some(printable(&format!("can't be read: {reason}"))),
            picture: None,
        }
    }

    pub fn objective(&self) -> Option<u64> {
        self.verdict.objective
    }

    /// Why it is illegal. Empty if it is legal.
    pub fn errors(&self) -> impl Iterator<Item = String> {
        let faults = self.verdict.faults.iter().map(ToString::to_string);
        self.unreadable.clone().into_iter().chain(faults)
    }
}

/// The submissions for one instance, in the order given, and what they are measured against.
pub struct Class<'a> {
    pub instance: &'a Instance,
    pub name: String,
    /// A legal solution. `None` if none was given and none could be found.
    pub reference: Option<Submission>,
    pub bounds: Bounds,
    pub submissions: Vec<Submission>,
}

/// Where a legal submission stands.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Standing {
    /// From 1. Ties share a rank, and the ranks that they use up are skipped.
    pub rank: usize,
    /// Its objective less the reference's.
    pub above_reference: Option<i64>,
    /// The same as a share of the reference's, unless that is 0.
    pub share_above_reference: Option<f64>,
    /// The gap to the bound for all solutions.
    pub gap: f64,
    /// The gap to the uncrowded bound, which only an uncrowded routing has.
    pub uncrowded_gap: Option<f64>,
    pub beats_reference: bool,
}

impl Class<'_> {
    pub fn reference_objective(&self) -> Option<u64> {
        self.reference.as_ref()?.objective()
    }

    pub fn standing(&self, submission: &Submission) -> Option<Standing> {
        let objective = submission.objective()?;
        let reference = self.reference_objective();
        let above_reference = reference.map(|reference| objective as i64 - reference as i64);
        let share = above_reference.zip(reference.filter(|&reference| reference > 0));
        let uncrowded = submission.verdict.uncrowded == Some(true);
        let uncrowded_bound = self.uncrowded_bound().filter(|_| uncrowded);
        Some(Standing {
            rank: 1 + self.count_below(objective),
            above_reference,
            beats_reference: reference.is_some_and(|reference| objective < reference),
            share_above_reference: share.map(|(above, reference)| above as f64 / reference as f64),
            gap: relative_gap(objective, self.bounds.all),
            uncrowded_gap: uncrowded_bound.map(|bound| relative_gap(objective, bound)),
        })
    }

    /// The uncrowded bound, where it says more than the bound for all routings.
    fn uncrowded_bound(&self) -> Option<u64> {
        self.bounds
            .uncrowded
            .filter(|&bound| bound > self.bounds.all)
    }

    fn objectives(&self) -> impl Iterator<Item = u64> {
        self.submissions.iter().filter_map(Submission::objective)
    }

    fn count_below(&self, limit: u64) -> usize {
        self.objectives().filter(|&other| other < limit).count()
    }

    /// The best first, the illegal last, and otherwise in the order given.
    fn ranked(&self) -> Vec<&Submission> {
        let mut ranked: Vec<_> = self.submissions.iter().collect();
        ranked.sort_by_key(|submission| submission.objective().unwrap_or(u64::MAX));
        ranked
    }

    /// The lines that go above the table.
    pub fn summary(&self) -> Vec<String> {
        let (legal, all) = (self.objectives().count(), self.submissions.len());
        let mut lines = vec![format!(
            "{}: {}; legal submissions: {legal} of {all}",
            self.name, self.instance
        )];
        let bound = self.bounds.all;
        lines.push(
            match self.reference.as_ref().zip(self.reference_objective()) {
                Some((reference, objective)) => {
                    let name = self.instance.problem().objective_name();
                    let optimal = if objective == bound { ", optimal" } else { "" };
                    let file = printable(&reference.file);
                    format!("reference ({file}): {name} {objective}{optimal}; lower bound {bound}")
                }
                None => format!("no reference; lower bound {bound}"),
            },
        );
        lines.extend(
            self.uncrowded_bound()
                .map(|bound| format!("no {UNCROWDED} is below {bound}")),
        );
        lines.extend(
            match self
                .reference_objective()
                .map(|objective| self.count_below(objective))
            {
                None | Some(0) => None,
                Some(1) => Some("1 submission beats the reference".to_owned()),
                Some(count) => Some(format!("{count} submissions beat the reference")),
            },
        );
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_uncrowded_bound_is_applied_to_uncrowded_routings_only() {
        let instance = Instance::parse(include_str!("../../testdata/waveguide.in")).unwrap();
        let mut bounds = Bounds::default();
        (bounds.all, bounds.uncrowded) = (20, Some(30));
        let submissions = [true, false].map(|uncrowded| {
            let mut submission = Submission::new(&instance, String::new(), b"", false);
            submission.verdict.objective = Some(40);
            submission.verdict.uncrowded = Some(uncrowded);
            submission
        });
        let class = Class {
            instance: &instance,
            name: String::new(),
            reference: None,
            bounds,
            submissions: submissions.into(),
        };
        let standings = class.submissions.iter().filter_map(|s| class.standing(s));
        let gaps: Vec<_> = standings.map(|s| (s.gap, s.uncrowded_gap)).collect();
        assert_eq!(gaps, [(0.5, Some(0.25)), (0.5, None)]);
    }
}
