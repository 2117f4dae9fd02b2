//! The length that matches force on nets. models/chip.md has the proof.

use crate::chip::Instance;
use crate::chip::loss::LossGraph;
use crate::chip::matches::{Match, Path};

/// What a legal routing may pass a match's tolerance by, with room for the rounding here, in µm.
const FORGIVEN: f64 = 1e-6;
/// Matches that share nets raise each other. Any number of passes gives a bound.
const MOST_PASSES: usize = 32;

/// Raises `lengths`, which no legal route of each net is below. The results give a bound on the
/// objective, but no longer on each net: what a path lacks is all booked on its first net.
pub(super) fn raise(chip: &Instance, lengths: &mut [f64]) {
    if chip.matches.is_empty() {
        return;
    }
    for _ in 0..MOST_PASSES {
        let mut has_risen = false;
        for rule in &chip.matches {
            for (path, least) in least_lengths(rule, lengths) {
                if let [net] = path.nets[..] {
                    has_risen |= least > lengths[net];
                    lengths[net] = lengths[net].max(least);
                }
            }
        }
        if !has_risen {
            break;
        }
    }

    let chains = LossGraph::of(chip).chains(lengths, |_, _| true);
    let counts_whole = |path: &Path| {
        let chain = chains.of_net[path.nets[0]];
        chains.is_total || path.nets.iter().all(|&net| chains.of_net[net] == chain)
    };
    let wanted = chip
        .matches
        .iter()
        .flat_map(|rule| least_lengths(rule, lengths));
    let mut lacking: Vec<_> = wanted
        .map(|(path, least)| (least - path.sum(|net| lengths[net]), path))
        .filter(|&(lack, path)| lack > 0.0 && counts_whole(path))
        .collect();
    lacking.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut is_booked = vec![false; lengths.len()];
    for (lack, path) in lacking {
        // This also passes over a path that lists a net twice.
        if (path.nets.iter()).all(|&net| !std::mem::replace(&mut is_booked[net], true)) {
            lengths[path.nets[0]] += lack;
        }
    }
}

/// Each path of a match, and how long it must be if no net is below `lengths`.
fn least_lengths<'a>(rule: &'a Match, lengths: &[f64]) -> Vec<(&'a Path, f64)> {
    let ([_, highest], _) = rule.extremes(|net| lengths[net]);
    let level = highest.level(|net| lengths[net]) - rule.tolerance - FORGIVEN;
    let least = |path: &'a Path| (path, level + path.offset);
    rule.paths.iter().map(least).collect()
}
