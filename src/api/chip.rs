//! Chips behind the facade.

use std::convert::Infallible;

use super::format::{Evidence, Format};
use super::{NetScore, Problem, SolveError, Verdict};
use crate::chip::check::{Checked, check_text, longest_near_run, survey};
use crate::chip::format::routes;
use crate::chip::loss::Score;
use crate::chip::matches::{MatchScore, on_matches};
use crate::chip::{Instance, Routing, Unroutable, bound, gds, picture, remarks, solver};
use crate::run::{Observer, Outcome, Settings};
use crate::text::counted;

impl Format for Instance {
    type Solution = Routing;
    type Certificate = Infallible;

    fn problem(&self) -> Problem {
        Problem::Chip
    }

    fn describe(&self) -> String {
        let [width, height] = [self.die.width(), self.die.height()].map(f64::round);
        format!(
            "{} and {} on a die of {width} x {height} µm",
            counted(self.nets.len(), "net"),
            counted(self.devices.len(), "device")
        )
    }

    fn solution_size(&self) -> u64 {
        1000 * self.nets.len() as u64
    }

    fn lower_bound(&self) -> u64 {
        bound::lower_bound(self)
    }

    fn check(&self, text: &str) -> (Verdict, Option<Routing>) {
        judge(self, check_text(self, text))
    }

    fn write(&self, routing: &Routing) -> String {
        routes::write(self, &routing.routes)
    }

    fn net_scores(&self, routing: &Routing) -> Vec<NetScore> {
        let nets = self.nets.iter().zip(survey(self, routing).score.nets);
        nets.map(|(net, loss)| NetScore {
            net: net.name.clone(),
            loss: loss.db,
            parts: vec![
                ("length", loss.length),
                ("bends", loss.bends as f64),
                ("crossings", loss.crossings as f64),
            ],
        })
        .collect()
    }

    fn layout(&self, routing: &Routing) -> Option<Vec<u8>> {
        Some(gds::write(self, routing))
    }

    fn draw(&self, solution: Option<&str>) -> String {
        picture::draw(self, solution.map(|text| check_text(self, text)).as_ref())
    }

    fn adapted_to(&self, settings: &Settings) -> Option<Self> {
        let mut chip = self.clone();
        chip.objective = settings.objective.unwrap_or(self.objective);
        if let Some(limit) = settings.max_detour {
            chip.rules.limit_detours(limit);
        }
        Some(chip)
    }

    fn solve(
        &self,
        starts: &[Routing],
        _: Option<&Infallible>,
        settings: &Settings,
        observer: &dyn Observer<Routing>,
    ) -> Result<(Outcome<Routing>, Option<Evidence>), SolveError> {
        match solver::solve(self, starts, settings, observer) {
            Ok(mut outcome) => {
                let ignored = |limit| self.rules.ignores_detour_limit(limit);
                outcome.notes.extend(settings.max_detour.and_then(ignored));
                Ok((outcome, None))
            }
            Err(unroutable) => Err(blocked(self, &unroutable)),
        }
    }
}

/// The verdict on what the checker found, and the routing too if it is legal.
pub(super) fn judge(chip: &Instance, checked: Checked) -> (Verdict, Option<Routing>) {
    if !checked.faults.is_empty() {
        return (Verdict::illegal(&checked.faults, None), None);
    }
    let score = &checked.score;
    let parts = vec![
        ("bends", score.nets.iter().map(|net| net.bends as u64).sum()),
        ("crossings", score.crossings() as u64),
    ];
    let worst_path = score.worst_path.as_ref();
    let names = |nets: &[usize]| {
        nets.iter()
            .map(|&net| chip.nets[net].name.clone())
            .collect()
    };
    let matches = chip.match_scores(&score.nets);
    let mut verdict = Verdict {
        measures: vec![
            ("worst_path_db", worst_path.map(|path| path.db)),
            ("total_db", Some(score.total_db)),
            ("length", Some(score.length())),
        ],
        worst_path: worst_path.map(|path| names(&path.nets)),
        remarks: all_remarks(chip, score, &matches),
        matches,
        ..Verdict::legal(score.objective(chip), parts)
    };
    add_near_run(chip, &checked.routing, &mut verdict);
    (verdict, Some(checked.routing))
}

/// Without a separation nothing is near, and the figure is left out.
fn add_near_run(chip: &Instance, routing: &Routing, verdict: &mut Verdict) {
    if chip.widest_rules().separation.is_none() {
        return;
    }
    let run = longest_near_run(chip, routing);
    let length = run.map_or(0.0, |run| run.length);
    verdict.measures.push(("longest_near_run", Some(length)));
    let Some(run) = run else { return };
    let words = run.describe(chip);
    match run.may_couple() {
        true => (verdict.warnings).push(format!("{words}, which may couple their light")),
        false => verdict.remarks.push(format!("Longest near run: {words}.")),
    }
}

fn all_remarks(chip: &Instance, score: &Score, matches: &[MatchScore]) -> Vec<String> {
    let mut lines = remarks::on_loss(chip, score);
    lines.extend(on_matches(matches));
    lines.extend(remarks::on_detour(chip, score));
    lines.extend((!chip.nets.is_empty()).then(|| bound::LEAVES_OUT.to_owned()));
    lines
}

fn blocked(chip: &Instance, unroutable: &Unroutable) -> SolveError {
    let nets = unroutable.nets();
    SolveError::Blocked {
        reason: unroutable.describe(chip),
        nets: nets.map(|net| chip.nets[net].name.clone()).collect(),
        proved: unroutable.proved,
        picture: picture::draw_unroutable(chip, unroutable),
    }
}
