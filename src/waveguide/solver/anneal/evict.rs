//! A move in which one net takes the tracks that suit it best, and their nets must find others.
//!
//! Running along another net costs β a step, so a plain search never enters a full bundle, however
//! many crossings that would save. Here it pays only a small rent.

use fastrand::Rng;

use super::layout::{Layout, Stretch};
use super::reroute::{Rerouter, Style};
use crate::waveguide::Cell;

/// With more tenants than this, the chance is slight that all find room.
const MOST_TENANTS: usize = 4;
/// After a near miss, a tenant bids in turn with this chance, up to so many bids in all.
const COUNTERBID_SHARE: f64 = 0.6;
const MOST_BIDS: usize = 3;

/// A net that a stretch runs along.
#[derive(Debug, PartialEq, Eq)]
struct Tenant {
    net: usize,
    /// The first and the last cell that they share so.
    ends: [Cell; 2],
    shared_cells: usize,
}

pub(super) struct Eviction {
    /// How a bidder is rerouted, with a rent.
    pub bidding: Style,
    /// How its tenants are.
    pub plain: Style,
    /// Tenants are rerouted from up to this many steps before the shared part to as many after it.
    pub room: usize,
    /// The most that the loss may be in the end.
    pub limit: i64,
    /// A move that misses the limit by no more than this goes on.
    pub near_miss: i64,
}

impl Eviction {
    /// May leave a loss above the limit, for the caller to undo.
    pub fn make(
        &self,
        layout: &mut Layout,
        mut bidder: Stretch,
        rerouter: &mut Rerouter,
        rng: &mut Rng,
    ) {
        for bids in 1..=MOST_BIDS {
            layout.lift(bidder);
            let Some(bid) = rerouter.reroute(layout, bidder, self.bidding) else {
                return;
            };
            let Some(evicted) = self.clear(layout, bid, rerouter, rng) else {
                return;
            };
            if !(1..=self.near_miss).contains(&(layout.loss - self.limit)) {
                return;
            }
            if bids == MOST_BIDS || rng.f64() >= COUNTERBID_SHARE {
                // The bid paid β to join each track, and took bends to be dearer than they are.
                layout.lift(bid);
                rerouter.reroute(layout, bid, self.plain);
                return;
            }
            bidder = evicted;
        }
    }

    /// Reroutes a bid's tenants, and returns the last that has moved. Gives up once the loss would
    /// exceed the limit even if the remaining ones left for free.
    fn clear(
        &self,
        layout: &mut Layout,
        bid: Stretch,
        rerouter: &mut Rerouter,
        rng: &mut Rng,
    ) -> Option<Stretch> {
        let tenants = tenants(layout, bid);
        if tenants.len() > MOST_TENANTS {
            return None;
        }
        let beta = i64::from(layout.instance.losses.crossing);
        let saving = |tenant: &Tenant| beta * tenant.shared_cells as i64;
        let mut to_save: i64 = tenants.iter().map(saving).sum();
        let mut evicted = None;
        for tenant in &tenants {
            if layout.loss - to_save > self.limit {
                return None;
            }
            to_save -= saving(tenant);
            let [one, other] = tenant.ends.map(|end| layout.place_of(tenant.net, end));
            let (one, other) = (one?, other?);
            let mut room = || rng.usize(self.room / 2..=self.room) + 1;
            let stretch = Stretch {
                net: tenant.net,
                first: one.min(other).saturating_sub(room()),
                last: (one.max(other) + room()).min(layout.paths[tenant.net].len() - 1),
            };
            layout.lift(stretch);
            evicted = rerouter.reroute(layout, stretch, self.plain).or(evicted);
        }
        evicted
    }
}

/// The nets that a laid stretch runs along, in the order in which it meets them.
fn tenants(layout: &Layout, stretch: Stretch) -> Vec<Tenant> {
    let (cells, occupancy) = (layout.cells(stretch), &layout.occupancy);
    let mut tenants: Vec<Tenant> = Vec::new();
    for shared in cells.split(|&cell| occupancy.sole_visitor(cell).is_some()) {
        // Where a third net crosses both, there is no one companion, but the run goes on.
        let with_companion =
            |(place, &cell)| Some((occupancy.companion(stretch.net, cell)?, place));
        let met: Vec<(usize, usize)> = shared
            .iter()
            .enumerate()
            .filter_map(with_companion)
            .collect();
        for run in met.chunk_by(|one, other| one.0 == other.0) {
            let &[(net, first), .., (_, last)] = run else {
                continue;
            };
            match tenants.iter_mut().find(|tenant| tenant.net == net) {
                Some(tenant) => {
                    tenant.ends[1] = shared[last];
                    tenant.shared_cells += last + 1 - first;
                }
                None => tenants.push(Tenant {
                    net,
                    ends: [shared[first], shared[last]],
                    shared_cells: last + 1 - first,
                }),
            }
        }
    }
    tenants
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::waveguide::Routing;
    use crate::waveguide::solver::simd::Simd;
    use crate::waveguide::testing::{instance, through};

    #[test]
    fn a_tenant_shares_the_cells_where_others_cross_too_and_a_crossing_net_is_none() {
        let instance = instance(
            (12, 5),
            [1, 10, 3],
            &[[1, 0, 9, 0], [0, 2, 11, 2], [5, 0, 5, 4], [0, 1, 2, 1]],
        );
        let paths = vec![
            through(&[[1, 0], [1, 2], [9, 2], [9, 0]]),
            through(&[[0, 2], [11, 2]]),
            through(&[[5, 0], [5, 4]]),
            through(&[[0, 1], [2, 1]]),
        ];
        let layout = Layout::new(&instance, Routing { paths });
        let tenant = Tenant {
            net: 1,
            ends: [Cell { x: 1, y: 2 }, Cell { x: 9, y: 2 }],
            shared_cells: 9,
        };
        assert_eq!(tenants(&layout, layout.whole(0)), [tenant]);
    }

    #[test]
    fn a_rent_wins_a_track_that_no_plain_search_does() {
        // Net 1 has the only way past the ends of nets 2 and 3, which is of less use to it than to net 0.
        let instance = instance(
            (30, 6),
            [1, 10, 5],
            &[[0, 0, 29, 0], [3, 1, 26, 1], [14, 1, 14, 5], [15, 1, 15, 5]],
        );
        let paths = vec![
            through(&[[0, 0], [0, 3], [29, 3], [29, 0]]),
            through(&[[3, 1], [3, 0], [26, 0], [26, 1]]),
            through(&[[14, 1], [14, 5]]),
            through(&[[15, 1], [15, 5]]),
        ];
        let loss_after = |rent| {
            let mut layout = Layout::new(
                &instance,
                Routing {
                    paths: paths.clone(),
                },
            );
            let mut rng = Rng::with_seed(0);
            let mut rerouter = Rerouter::new(Simd::widest(), rng.fork());
            let plain = Style::plain(9, 0.01);
            let eviction = Eviction {
                bidding: Style { rent, ..plain },
                plain,
                room: 9,
                limit: layout.loss,
                near_miss: 0,
            };
            let bidder = layout.whole(0);
            eviction.make(&mut layout, bidder, &mut rerouter, &mut rng);
            layout.routing().loss(&instance)
        };
        // At best net 0 passes between the others for 29 + 4 steps, 2 bends and 2 crossings.
        assert_eq!(loss_after(None), 63 + 35 + 8);
        assert_eq!(loss_after(Some(0.1)), 29 + 43 + 8);
    }
}
