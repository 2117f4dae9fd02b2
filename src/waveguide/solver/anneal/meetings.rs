//! Which nets meet in a routing. Two routings differ in these when they are more than reshaped.

use crate::waveguide::{Instance, Routing};

/// Pairs of nets that share a cell, in order. In a cell with more nets, each is paired with the next.
pub(super) struct Meetings(Vec<[u32; 2]>);

impl Meetings {
    pub fn of(instance: &Instance, routing: &Routing) -> Self {
        const NOBODY: u32 = u32::MAX;
        let mut visitors = vec![NOBODY; instance.cell_count()];
        let (mut pairs, mut met) = (Vec::new(), Vec::new());
        for (net, path) in (0..).zip(&routing.paths) {
            let visit = |&cell| std::mem::replace(&mut visitors[instance.index(cell)], net);
            met.extend(path.iter().map(visit).filter(|&other| other < net));
            met.sort_unstable();
            met.dedup();
            pairs.extend(met.drain(..).map(|other| [net, other]));
        }
        Self(pairs)
    }

    /// The number of pairs that meet in just one of the two.
    pub fn distance(&self, other: &Self) -> usize {
        let (mut here, mut there, mut common) = (0, 0, 0);
        while let (Some(own), Some(theirs)) = (self.0.get(here), other.0.get(there)) {
            common += usize::from(own == theirs);
            here += usize::from(own <= theirs);
            there += usize::from(theirs <= own);
        }
        self.0.len() + other.0.len() - 2 * common
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::waveguide::testing::{instance, through};

    #[test]
    fn a_distance_counts_changed_crossings_and_not_changed_shapes() {
        let nets = [[0, 2, 6, 2], [2, 1, 2, 3], [4, 1, 4, 4]];
        let instance = instance((7, 6), [1, 10, 3], &nets);
        let meetings = |corners: &[[u16; 2]]| {
            let mut routing = Routing::l_shapes(&instance);
            routing.paths[0] = through(corners);
            Meetings::of(&instance, &routing)
        };
        let straight = meetings(&[[0, 2], [6, 2]]);
        for (corners, distance) in [
            (&[[0, 2], [3, 2], [3, 3], [6, 3], [6, 2]][..], 0),
            (&[[0, 2], [0, 0], [3, 0], [3, 2], [6, 2]], 1),
            (&[[0, 2], [0, 0], [6, 0], [6, 2]], 2),
        ] {
            assert_eq!(straight.distance(&meetings(corners)), distance);
            assert_eq!(meetings(corners).distance(&straight), distance);
        }
    }
}
