//! Channels behind the facade.

use super::format::{Evidence, Format};
use super::{Bounds, CertificateError, NetScore, Problem, SolveError, Verdict};
use crate::channel::certificate::sweep::StateLimits;
use crate::channel::certificate::{self, counting};
use crate::channel::check::{Checked, check};
use crate::channel::routing::vias;
use crate::channel::solver::{self, NoRouting};
use crate::channel::{Instance, Routing, picture};
use crate::run::{Observer, Outcome, Settings};
use crate::text::{Fault, counted, printable};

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
        counting::lower_bound(self) as u64
    }

    fn check(&self, text: &str) -> (Verdict, Option<Routing>) {
        judge(self, check(self, text))
    }

    fn write(&self, routing: &Routing) -> String {
        routing.to_text(self)
    }

    fn net_scores(&self, routing: &Routing) -> Vec<NetScore> {
        let nets = self.nets.iter().zip(&routing.wires);
        nets.map(|(net, wires)| NetScore {
            net: net.name.clone(),
            loss: wires.iter().map(|wire| wire.length() as f64).sum(),
            parts: vec![("vias", vias(wires).len() as f64)],
        })
        .collect()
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
        let (outcome, certificate) =
            solver::solve(self, starts, settings, observer).map_err(|reason| match reason {
                NoRouting::Unroutable(proof) => SolveError::Unroutable(proof.to_string()),
                NoRouting::Illegal(fault) => SolveError::Rejected(Fault::new(fault)),
            })?;
        let evidence = Evidence::new(bounds(certificate.bound), move || certificate.to_string());
        Ok((outcome, Some(evidence)))
    }

    fn verify(&self, certificate: &str) -> Result<Bounds, CertificateError> {
        certificate::verify(self, certificate, StateLimits::VERIFIER)
            .map(bounds)
            .map_err(|reason| CertificateError::Refused(printable(&reason.to_string())))
    }
}

fn bounds(tracks: i32) -> Bounds {
    Bounds {
        all: tracks as u64,
        ..Bounds::default()
    }
}

/// The verdict on what the checker found, and the routing too if it is legal.
pub(super) fn judge(instance: &Instance, checked: Checked) -> (Verdict, Option<Routing>) {
    let tracks = checked.routing.tracks as u64;
    let failed_nets = ("failed_nets", checked.failed_nets as u64);
    let routability = Some(1.0 - checked.failed_nets as f64 / instance.nets.len().max(1) as f64);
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
