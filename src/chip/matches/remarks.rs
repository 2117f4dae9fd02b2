//! A routing's matches in words.

use super::{MatchScore, PathScore};
use crate::text::{counted, printable};

/// The summary lists this many matches, and each path of a match that has no more than this many.
const LISTED_MATCHES: usize = 12;
const LISTED_PATHS: usize = 4;

/// A line for each match, and for each path of a small one.
pub(crate) fn on_matches(scores: &[MatchScore]) -> Vec<String> {
    let mut lines = Vec::new();
    for (score, number) in scores.iter().zip(1..).take(LISTED_MATCHES) {
        let paths = counted(score.paths.len(), "path");
        let head = format!("Match {number}: {paths}, spread {:.3} µm", score.spread);
        if score.paths.len() > LISTED_PATHS {
            lines.push(format!("{head}; each {}.", figures(&score.paths)));
            continue;
        }
        lines.push(format!("{head}."));
        lines.extend(score.paths.iter().map(|path| {
            let figures = figures(std::slice::from_ref(path));
            format!("  {} {figures}", printable(&path.nets.join(" + ")))
        }));
    }
    if let Some(rest) = scores.get(LISTED_MATCHES..).filter(|rest| !rest.is_empty()) {
        let widest = rest.iter().map(|score| score.spread).fold(0.0, f64::max);
        let count = rest.len();
        lines.push(format!(
            "Matches not listed: {count}, with a spread of at most {widest:.3} µm."
        ));
    }
    lines
}

fn figures(paths: &[PathScore]) -> String {
    let range = |of: fn(&PathScore) -> f64, decimals: usize| {
        let values = || paths.iter().map(of);
        let ends = [
            values().fold(f64::INFINITY, f64::min),
            values().fold(0.0, f64::max),
        ];
        match ends.map(|end| format!("{end:.decimals$}")) {
            [low, high] if low == high => low,
            [low, high] => format!("{low} to {high}"),
        }
    };
    let count = |of, noun: &str| match range(of, 0) {
        one if one == "1" => format!("1 {noun}"),
        many => format!("{many} {noun}s"),
    };
    format!(
        "is {} µm long, turns by {}° in {}, and has {}",
        range(|path| path.length, 3),
        range(|path| path.turned, 0),
        count(|path| path.bends as f64, "bend"),
        count(|path| path.crossings as f64, "crossing"),
    )
}
