//! The JSON of `--report` and `check --json`.

use std::time::{Duration, Instant};

use picopt::{
    Bounds, Fault, Instance, NetScore, Problem, Settings, Solved, StopReason, Verdict, relative_gap,
};
use serde::Serialize;
use serde_json::{Map, Value};

use super::comparison::Comparison;
use crate::wording::number;

const FORMAT_VERSION: u32 = 1;

#[derive(Debug, Serialize)]
pub struct Report<'a> {
    format_version: u32,
    version: &'static str,
    problem: Problem,
    status: &'static str,
    objective: Option<u64>,
    lower_bound: u64,
    gap: Option<f64>,
    uncrowded_lower_bound: Option<u64>,
    uncrowded_gap: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    uncrowded: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unpaid_crossings: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tracks: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    routability: Option<f64>,
    #[serde(flatten)]
    parts: Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    worst_path: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    matches: Vec<picopt::MatchScore>,
    #[serde(flatten)]
    details: Details<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reference: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nets: Option<Vec<Map<String, Value>>>,
    warnings: Vec<String>,
    seconds: f64,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
enum Details<'a> {
    Solve {
        settings: Given,
        certified_lower_bound: Option<u64>,
        bound_rests_on_highs: bool,
        heuristic_objective: u64,
        gains: Map<String, Value>,
        stop_reason: StopReason,
        notes: &'a [String],
        peak_memory_bytes: Option<u64>,
    },
    Check {
        errors: Vec<String>,
        faults: &'a [Fault],
        fault_count: usize,
        objective_if_mended: Option<u64>,
    },
}

/// The settings that someone needs to repeat a solve.
#[derive(Debug, Serialize)]
struct Given {
    seed: u64,
    threads: usize,
    /// Null for no limit.
    time_limit: Value,
    gap: f64,
    heuristic_only: bool,
    effort: Option<u32>,
    max_model_size: usize,
    max_detour: Option<f64>,
}

impl From<&Settings> for Given {
    fn from(settings: &Settings) -> Self {
        Self {
            seed: settings.seed,
            threads: settings.threads.get(),
            time_limit: match settings.time_limit {
                Duration::MAX => Value::Null,
                // One division gives back the decimal that was typed, as a sum of parts may not.
                limit => number(limit.as_nanos() as f64 / 1e9),
            },
            gap: settings.gap,
            heuristic_only: settings.heuristic_only,
            effort: settings.effort,
            max_model_size: settings.max_model_size,
            max_detour: settings.max_detour,
        }
    }
}

impl<'a> Report<'a> {
    pub fn of_solve(instance: &'a Instance, solved: &'a Solved, settings: &Settings) -> Self {
        let certified = solved.certified_bounds();
        let details = Details::Solve {
            settings: settings.into(),
            certified_lower_bound: certified.map(|bounds| bounds.all),
            bound_rests_on_highs: solved.bound_rests_on_highs,
            heuristic_objective: solved.heuristic_objective,
            gains: object(&solved.gains),
            stop_reason: solved.stop_reason,
            notes: &solved.notes,
            peak_memory_bytes: peak_memory(),
        };
        let bounds = solved.bounds();
        Self::new(instance, &solved.verdict, bounds, details, settings.started)
            .with_chip_nets(instance, solved.solution.as_bytes())
    }

    /// `refusal` is the reason why the certificate was refused, if it was.
    pub fn of_check(
        instance: &'a Instance,
        verdict: &'a Verdict,
        bounds: Bounds,
        refusal: Option<&str>,
        started: Instant,
    ) -> Self {
        let faults = verdict.faults.iter().map(Fault::to_string);
        let details = Details::Check {
            errors: faults.chain(refusal.map(str::to_owned)).collect(),
            faults: &verdict.faults,
            fault_count: verdict.fault_count,
            objective_if_mended: verdict.objective_if_mended,
        };
        Self::new(instance, verdict, bounds, details, started)
    }

    pub fn with_warning(mut self, warning: Option<String>) -> Self {
        self.warnings.extend(warning);
        self
    }

    /// Adds each net's figures, if the instance is a chip.
    pub fn with_chip_nets(mut self, instance: &Instance, solution: &[u8]) -> Self {
        if instance.problem() == Problem::Chip {
            self.nets = Some(instance.net_scores(solution).iter().map(net_row).collect());
        }
        self
    }

    /// Adds the reference's objective, and each net's loss beside the reference's.
    pub fn compared(mut self, comparison: &Comparison) -> Self {
        let row = |(score, theirs): &(NetScore, f64)| {
            let mut row = net_row(score);
            row.insert("reference_loss".to_owned(), number(*theirs));
            row
        };
        self.reference = Some(comparison.reference);
        self.nets = Some(comparison.nets.iter().map(row).collect());
        self
    }

    fn new(
        instance: &'a Instance,
        verdict: &Verdict,
        bounds: Bounds,
        details: Details<'a>,
        started: Instant,
    ) -> Self {
        let (objective, lower_bound) = (verdict.objective, bounds.all);
        let own_bound = objective.zip(bounds.uncrowded_for(verdict));
        let mut parts = object(&verdict.parts);
        let measures = verdict.measures.iter();
        parts.extend(measures.map(|&(name, value)| (name.to_owned(), value.into())));
        Self {
            format_version: FORMAT_VERSION,
            version: env!("CARGO_PKG_VERSION"),
            problem: instance.problem(),
            status: match objective {
                None => "illegal",
                Some(objective) if objective == lower_bound => "optimal",
                Some(_) => "feasible",
            },
            objective,
            lower_bound,
            gap: objective.map(|objective| relative_gap(objective, lower_bound)),
            uncrowded_lower_bound: bounds.uncrowded,
            uncrowded_gap: own_bound.map(|(objective, bound)| relative_gap(objective, bound)),
            uncrowded: bounds.is_uncrowded(verdict),
            unpaid_crossings: verdict.unpaid_crossings.map(number),
            tracks: objective.filter(|_| instance.problem() == Problem::Channel),
            routability: verdict.routability,
            parts,
            worst_path: verdict.worst_path.clone(),
            matches: verdict.matches.clone(),
            details,
            reference: None,
            nets: None,
            warnings: [instance.warnings(), &verdict.warnings].concat(),
            seconds: started.elapsed().as_secs_f64(),
        }
    }
}

pub fn to_json(value: &impl Serialize) -> anyhow::Result<String> {
    Ok(serde_json::to_string_pretty(value)? + "\n")
}

fn object(counts: &[(&str, u64)]) -> Map<String, Value> {
    let entries = counts.iter().map(|&(name, n)| (name.to_owned(), n.into()));
    entries.collect()
}

fn net_row(score: &NetScore) -> Map<String, Value> {
    let figures = [("loss", score.loss)]
        .into_iter()
        .chain(score.parts.iter().copied());
    let figures = figures.map(|(name, value)| (name.to_owned(), number(value)));
    figures
        .chain([("net".to_owned(), score.net.clone().into())])
        .collect()
}

/// The most memory that this process has held, in bytes, where the system tells.
pub fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|l| l.strip_prefix("VmHWM:"))?;
    let kibibytes: u64 = line.trim().strip_suffix(" kB")?.parse().ok()?;
    Some(kibibytes << 10)
}
