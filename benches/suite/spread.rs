//! The median and the range of a solve's figures over seeds.

use anyhow::Result;
use serde_json::Value;

pub const COLUMNS: &[&str] = &["Objective", "Bound", "Uncrowded bound"];

/// The cells under [`COLUMNS`], for one report a seed.
pub fn row(reports: impl Iterator<Item = Result<Value>>) -> Result<Vec<String>> {
    let reports = reports.collect::<Result<Vec<_>>>()?;
    let cell = |key: &str| {
        let mut values: Vec<u64> = reports
            .iter()
            .filter_map(|report| report[key].as_u64())
            .collect();
        values.sort_unstable();
        match values[..] {
            [] => String::new(),
            [low, .., high] if low < high => {
                let median = values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]);
                format!("{median} ({low}–{high})")
            }
            [only, ..] => only.to_string(),
        }
    };
    Ok(["objective", "lower_bound", "uncrowded_lower_bound"]
        .map(cell)
        .into())
}
