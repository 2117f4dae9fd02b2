//! How a routing's loss is weighed against the number of its bends.

use crate::chip::solver::layout::Layout;
use crate::chip::solver::parameters::search::{BENDS_FOR_LOSS, CLEAR_GAIN, LEAST_GAIN};
use crate::chip::solver::route::bends;

#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// The [layout's](Layout::value), which hardly counts the bends of nets with slack.
    value: f64,
    /// One more than there are, so that ratios are defined.
    bends: f64,
}

impl Standing {
    pub fn of(layout: &Layout) -> Self {
        let routes = layout.routes().iter();
        let counts = routes.map(|route| bends(route.curves.iter().map(|curve| curve.piece)));
        Self {
            value: layout.value(),
            bends: 1.0 + counts.sum::<f64>(),
        }
    }

    /// A small gain must pay for its bends. A clear one need not, since those can be removed later.
    pub fn may_replace(self, best: Self) -> bool {
        self.with_bends() <= best.with_bends() || self.value < best.value * (1.0 - CLEAR_GAIN)
    }

    /// Whether it is enough better than `best` to go on searching.
    pub fn gains_on(self, best: Self) -> bool {
        self.value < best.value * (1.0 - LEAST_GAIN)
            || self.with_bends() < best.with_bends() * (1.0 - LEAST_GAIN)
    }

    /// What one more bend must save, in dB.
    pub fn bend_price(self) -> f64 {
        BENDS_FOR_LOSS * self.value / self.bends
    }

    fn with_bends(self) -> f64 {
        self.value * libm::pow(self.bends, BENDS_FOR_LOSS)
    }
}
