//! Waveguides behind the facade.

use super::format::{Evidence, Format};
use super::{Bounds, CertificateError, Problem, SolveError, Verdict};
use crate::run::{Observer, Outcome, Settings};
use crate::text::{counted, printable};
use crate::waveguide::certificate::Certificate;
use crate::waveguide::check::check;
use crate::waveguide::{Instance, Routing, picture, solver};

impl Format for Instance {
    type Solution = Routing;

    fn problem(&self) -> Problem {
        Problem::Waveguide
    }

    fn describe(&self) -> String {
        let nets = counted(self.nets.len(), "net");
        format!("{nets} on a {}x{} grid", self.width, self.height)
    }

    fn solution_size(&self) -> u64 {
        let coordinate = u64::from(self.width.max(self.height).ilog10()) + 2;
        4 * coordinate * (self.total_length() + self.nets.len() as u64)
    }

    fn lower_bound(&self) -> u64 {
        self.plain_lower_bound()
    }

    fn check(&self, text: &str) -> (Verdict, Option<Routing>) {
        let checked = check(self, text);
        let score = checked.complete.then(|| checked.routing.score(self));
        let Some(score) = score.filter(|_| checked.faults.is_empty()) else {
            let mended = score.map(|score| score.loss(self.losses));
            let mut verdict = Verdict::illegal(&checked.faults, mended);
            verdict.warnings = checked.warnings;
            return (verdict, None);
        };
        let parts = vec![
            ("steps", score.steps),
            ("bends", score.bends),
            ("crossings", score.crossings),
        ];
        let verdict = Verdict {
            uncrowded: Some(checked.routing.is_uncrowded(self)),
            warnings: checked.warnings,
            ..Verdict::legal(score.loss(self.losses), parts)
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
        let solved = solver::solve(self, starts, settings, observer);
        let bounds = Bounds {
            all: solved.certified_lower_bound,
            uncrowded: solved.uncrowded_lower_bound,
            ..Bounds::default()
        };
        let certificate = solved.certificate;
        let evidence = Evidence::new(bounds, move || certificate.to_text());
        Ok((solved.outcome, Some(evidence)))
    }

    fn verify(&self, certificate: &str) -> Result<Bounds, CertificateError> {
        let bounds = Certificate::parse(certificate)
            .and_then(|certificate| certificate.verify(self))
            .map_err(|refusal| CertificateError::Refused(printable(&refusal.to_string())))?;
        Ok(Bounds {
            all: bounds.all,
            uncrowded: bounds.uncrowded,
            ..Bounds::default()
        })
    }
}
