//! The least that each net must measure for the matches to hold. It is a small LP.

use crate::chip::matches::Match;
use crate::ilp::{Model, Options, Sense, Status, TooLarge, Var};
use crate::run::Deadline;

/// Among equal totals, the longer nets get what is to be added, since they have more room beside them.
const TIE_WEIGHT: f64 = 1e-3;

/// A value for each net, within its `limits`, at which `matches` hold with `spare` of their tolerances
/// left. The sum is the least possible.
pub(super) fn targets(matches: &[Match], limits: &[[f64; 2]], spare: f64) -> Option<Vec<f64>> {
    let mut nets: Vec<_> = matches.iter().flat_map(Match::nets).collect();
    nets.sort_by(|&a, &b| limits[b][0].total_cmp(&limits[a][0]).then(a.cmp(&b)));
    nets.dedup();
    let build = || {
        let (mut model, mut added) = (Model::new(usize::MAX), vec![None; limits.len()]);
        for (rank, &net) in nets.iter().enumerate() {
            let ([least, most], share) = (limits[net], rank as f64 / nets.len() as f64);
            let range = 0.0..=(most - least).max(0.0);
            added[net] =
                Some(model.continuous(format_args!("added"), range, 1.0 + TIE_WEIGHT * share));
        }
        for rule in matches {
            let level = model.continuous(
                format_args!("level"),
                f64::NEG_INFINITY..=f64::INFINITY,
                0.0,
            );
            for path in rule.members() {
                let slack = 0.0..=(rule.tolerance - spare).max(0.0);
                let slack = model.continuous(format_args!("slack"), slack, 0.0);
                let own = path.nets.iter().filter_map(|&net| Some((added[net]?, 1.0)));
                let terms = own.chain([(level, -1.0), (slack, -1.0)]);
                model.row(
                    format_args!("path"),
                    terms,
                    Sense::Equal,
                    -path.level(|net| limits[net][0]),
                )?;
            }
        }
        Ok::<_, TooLarge>((model, added))
    };
    let (model, added) = build().ok()?;
    let answer = model.solve(Options::default(), &Deadline::never()).ok()?;
    let values = answer.values.filter(|_| answer.status == Status::Optimal)?;
    let target = |(&[least, _], added): (&[f64; 2], Option<Var>)| {
        least + added.map_or(0.0, |added| values[added.index()].max(0.0))
    };
    Some(limits.iter().zip(added).map(target).collect())
}
