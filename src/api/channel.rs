//! Channels behind the facade.

use super::format::{Evidence, Format};
use super::{Problem, SolveError, Verdict};
use crate::channel::check::check;
use crate::channel::{Instance, Routing, picture, solver};
use crate::run::{Observer, Outcome, Settings};
use crate::text::counted;

impl Format for Instance {
    type Solution = Routing;

    fn problem(&self) -> Problem {
        Problem::Channel
    }

    fn describe(&self) -> String {
        let nets = counted(self.nets.len(), "net");
        format!(
            "{nets} in a channel of {}",
            counted(self.columns.len(), "column")
        )
    }

    fn solution_size(&self) -> u64 {
        200 * self.columns.len() as u64
    }

    fn lower_bound(&self) -> u64 {
        solver::lower_bound(self) as u64
    }

    fn check(&self, text: &str) -> (Verdict, Option<Routing>) {
        let checked = check(self, text);
        let tracks = checked.routing.tracks as u64;
        let failed_nets = ("failed_nets", checked.failed_nets as u64);
        let routability = Some(1.0 - checked.failed_nets as f64 / self.nets.len().max(1) as f64);
        if !checked.faults.is_empty() {
            let verdict = Verdict {
                parts: vec![failed_nets],
                routability,
                ..Verdict::illegal(&checked.faults, checked.sound.then_some(tracks))
            };
            return (verdict, None);
        }
        let parts = vec![
            ("wirelength", checked.routing.wirelength()),
            ("vias", checked.routing.via_count()),
            failed_nets,
        ];
        let verdict = Verdict {
            routability,
            ..Verdict::legal(tracks, parts)
        };
        (verdict, Some(checked.routing))
    }

    fn write(&self, routing: &Routing) -> String {
        routing.to_text(self)
    }

    fn draw(&self, solution: Option<&str>) -> String {
        picture::draw(self, solution.map(|text| check(self, text)).as_ref())
    }

    fn solve(
        &self,
        starts: &[Routing],
        settings: &Settings,
        observer: &dyn Observer<Routing>,
    ) -> Result<(Outcome<Routing>, Option<Evidence>), SolveError> {
        match solver::solve(self, starts, settings, observer) {
            Ok(outcome) => Ok((outcome, None)),
            Err(unroutable) => Err(SolveError::Unroutable(unroutable.to_string())),
        }
    }
}
