//! The bound for all routings, proved apart for the congested ones and for the others.
//!
//! Prices for all routings are weak, because they must hold in a cell that any number of nets pass.
//! Uncongested routings take far stronger prices, and congested ones pay a surcharge.

use super::BranchAndPrice;
use crate::run::Deadline;
use crate::run::stage::CONGESTION;
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::solver::parameters;
use crate::waveguide::solver::schedule::{Stage, Turn};
use crate::waveguide::solver::shared::Shared;

pub(in crate::waveguide::solver) struct BoundForAll<'a> {
    /// The tree for all routings, or for the congested ones where there is the other.
    main: BranchAndPrice<'a>,
    uncongested: Option<BranchAndPrice<'a>>,
}

impl<'a> BoundForAll<'a> {
    pub fn new(shared: &'a Shared) -> Self {
        let tree = |scope| BranchAndPrice::new(shared, scope);
        if parameters::splits_on_congestion(shared.instance()) && shared.incumbent.runs(CONGESTION)
        {
            Self {
                main: tree(Scope::Congested),
                uncongested: Some(tree(Scope::Uncongested)),
            }
        } else {
            Self {
                main: tree(Scope::All),
                uncongested: None,
            }
        }
    }

    /// Whether the weaker tree is still rising.
    pub fn is_rising(&self) -> bool {
        self.weaker().is_rising()
    }

    /// Time for the other tree would not raise the bound. The main tree's root comes first, as its
    /// prices bound all routings by themselves, until its surcharge has put it ahead of them.
    fn weaker(&self) -> &BranchAndPrice<'a> {
        let is_main_ahead = self.main.bound() > self.main.shared.certified_bound();
        (self.uncongested.as_ref().filter(|_| is_main_ahead)).unwrap_or(&self.main)
    }
}

impl Stage for BoundForAll<'_> {
    fn weight(&self) -> f64 {
        self.weaker().weight()
    }

    fn step(&self, thread: usize, deadline: &Deadline) -> Turn {
        self.weaker().step(thread, deadline)
    }
}
