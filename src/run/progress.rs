//! What a solve tells its caller while it runs.

/// The state of a running solve, sent whenever the objective or the bound improves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The stage that made the improvement, such as `heuristic` or `ILP`.
    pub stage: &'static str,
    /// The objective of the best solution so far.
    pub objective: u64,
    /// No legal solution is below this.
    pub lower_bound: u64,
}

/// Listens to a solve that finds solutions of type `S`. Any of the solver's threads may call it.
pub(crate) trait Observer<S>: Sync {
    fn progress(&self, _progress: Progress) {}

    /// Offers a better solution for safekeeping. Solvers call this at most about once a second.
    fn checkpoint(&self, _solution: &S) {}
}

/// The observer that ignores everything.
pub(crate) struct Silent;

impl<S> Observer<S> for Silent {}
