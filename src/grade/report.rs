//! The JSON of `grade --json`.

use picopt::{Bounds, Problem};
use serde::Serialize;
use serde_json::{Map, Value};

use super::class::{Class, Placing};
use super::submission::Submission;
use crate::wording::number;

const FORMAT_VERSION: u32 = 1;

#[derive(Debug, Serialize)]
pub struct ClassReport<'a> {
    format_version: u32,
    problem: Problem,
    reference: Option<u64>,
    lower_bound: u64,
    uncrowded_lower_bound: Option<u64>,
    submissions: Vec<SubmissionReport<'a>>,
}

#[derive(Debug, Serialize)]
struct SubmissionReport<'a> {
    file: &'a str,
    legal: bool,
    objective: Option<u64>,
    #[serde(flatten)]
    findings: Findings<'a>,
    #[serde(flatten)]
    placing: Option<Placing>,
    errors: Vec<String>,
    objective_if_mended: Option<u64>,
}

/// What the checker found, beyond the objective and the faults.
#[derive(Debug, Serialize)]
pub struct Findings<'a> {
    #[serde(flatten)]
    figures: Map<String, Value>,
    uncrowded: Option<bool>,
    unpaid_crossings: Option<Value>,
    routability: Option<f64>,
    warnings: &'a [String],
}

impl<'a> Findings<'a> {
    pub fn of(submission: &'a Submission, bounds: Bounds) -> Self {
        let verdict = &submission.verdict;
        let parts = verdict.parts.iter().map(|&(key, n)| (key.into(), n.into()));
        let measures = verdict
            .measures
            .iter()
            .map(|&(key, x)| (key.into(), x.into()));
        Self {
            figures: parts.chain(measures).collect(),
            uncrowded: bounds.is_uncrowded(verdict),
            unpaid_crossings: verdict.unpaid_crossings.map(number),
            routability: verdict.routability,
            warnings: &verdict.warnings,
        }
    }
}

impl<'a> ClassReport<'a> {
    pub fn of(class: &'a Class) -> Self {
        let report = |submission: &'a Submission| SubmissionReport {
            file: &submission.file,
            legal: submission.objective().is_some(),
            objective: submission.objective(),
            findings: Findings::of(submission, class.bounds),
            placing: class.placing(submission),
            errors: submission.errors().collect(),
            objective_if_mended: submission.verdict.objective_if_mended,
        };
        Self {
            format_version: FORMAT_VERSION,
            problem: class.instance.problem(),
            reference: class.reference_objective(),
            lower_bound: class.bounds.all,
            uncrowded_lower_bound: class.bounds.uncrowded,
            submissions: class.submissions.iter().map(report).collect(),
        }
    }
}
