//! The stages of a solve. Any of them may fail, or be left out, and the others go on.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Incumbent, Rescore};

pub(crate) const ANNEALING: &str = "annealing";
pub(crate) const FUSION: &str = "fusion";
pub(crate) const REHEATING: &str = "reheating";
pub(crate) const ILP: &str = "ILP";
pub(crate) const BRANCH_AND_PRICE: &str = "branch and price";
pub(crate) const UNCROWDED_BOUND: &str = "uncrowded bound";
pub(crate) const CONGESTION: &str = "congestion";
pub(crate) const DIVING: &str = "diving";
pub(crate) const EXACT_SEARCH: &str = "exact search";
pub(crate) const HIGHS_PROOF: &str = "HiGHS proof";
pub(crate) const REROUTING: &str = "rerouting";
pub(crate) const SHOVING: &str = "shoving";
pub(crate) const TIGHTENING: &str = "tightening";
pub(crate) const CROSSING_BOUND: &str = "crossing bound";
pub(crate) const MATCHING: &str = "matching";
pub(crate) const PEELING: &str = "peeling";
pub(crate) const NEGOTIATION: &str = "negotiation";
pub(crate) const SWEEP: &str = "sweep";
pub(crate) const TIDYING: &str = "tidying";

/// What stands around the stages, and can fail like them but not be left out.
pub(super) const SCHEDULING: &str = "scheduling";
pub(crate) const EXPORT: &str = "export";

/// The stages that a benchmark may leave out.
pub(super) const OPTIONAL: &[&str] = &[
    ANNEALING,
    FUSION,
    REHEATING,
    ILP,
    BRANCH_AND_PRICE,
    UNCROWDED_BOUND,
    CONGESTION,
    DIVING,
    EXACT_SEARCH,
    HIGHS_PROOF,
    REROUTING,
    SHOVING,
    TIGHTENING,
    CROSSING_BOUND,
    MATCHING,
    PEELING,
    NEGOTIATION,
    SWEEP,
    TIDYING,
];

impl<P: Rescore> Incumbent<P> {
    /// Whether `stage` has neither failed nor been left out.
    pub fn runs(&self, stage: &'static str) -> bool {
        !self.settings.without.contains(&stage) && !self.has_failed(stage)
    }

    /// Does some of a stage's work, if it [runs](Self::runs). A panic ends the stage with a note,
    /// and costs the user neither the best solution nor the other stages.
    pub fn attempt<T>(&self, stage: &'static str, work: impl FnOnce() -> T) -> Option<T> {
        if !self.runs(stage) {
            return None;
        }
        // Whatever a broken stage leaves behind is rescored or verified before it counts.
        let done = catch_unwind(AssertUnwindSafe(work));
        done.map_err(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let cause = text.or_else(|| panic.downcast_ref::<&str>().copied());
            self.fail(stage, cause.unwrap_or("no message"));
        })
        .ok()
    }
}
