//! Good routings that take over groups of paths from each other.

use fastrand::Rng;

use crate::waveguide::Routing;
use crate::waveguide::solver::geometry::keep_neighbouring_nets;

/// A child takes from the donor at least this many nets, and at most this share of them.
const LEAST_DONATED: f64 = 3.0;
const MOST_DONATED: f64 = 0.6;
/// At the very end, a parent is the best of this many members and one more.
const LATE_RIVALS: f64 = 4.0;
/// A population is spent after this many children a member have all failed.
const CHILDREN_IN_VAIN: usize = 60;

#[derive(Default)]
pub(super) struct Population {
    members: Vec<(u64, Routing)>,
    children_in_vain: usize,
}

impl Population {
    pub fn size(&self) -> usize {
        self.members.len()
    }

    pub fn is_spent(&self) -> bool {
        self.children_in_vain >= CHILDREN_IN_VAIN * self.size()
    }

    pub fn add(&mut self, loss: u64, routing: Routing) {
        self.members.push((loss, routing));
    }

    /// A member's place, its routing with another member's paths for the nets near a random place,
    /// and those nets. As `lateness` goes from 0 to 1, good members are more and more preferred.
    pub fn child(&self, lateness: f64, rng: &mut Rng) -> (usize, Routing, Vec<usize>) {
        let rivals = (LATE_RIVALS * lateness * lateness + rng.f64()) as usize;
        let drawn = (0..=rivals).map(|_| rng.usize(..self.size()));
        let parent = drawn
            .min_by_key(|&member| self.members[member].0)
            .unwrap_or(0);
        let donor = &self.members[(parent + rng.usize(1..self.size())) % self.size()].1;
        let mut child = self.members[parent].1.clone();
        let mut nets: Vec<usize> = (0..child.paths.len()).collect();
        let count = (LEAST_DONATED
            * (MOST_DONATED * nets.len() as f64 / LEAST_DONATED).powf(rng.f64()))
        .ceil() as usize;
        keep_neighbouring_nets(&mut nets, count, &[&child, donor], rng);
        for &net in &nets {
            child.paths[net].clone_from(&donor.paths[net]);
        }
        (parent, child, nets)
    }

    /// A child replaces only its own parent, which keeps the members different.
    pub fn judge(&mut self, parent: usize, loss: u64, child: Routing) {
        self.children_in_vain += 1;
        let Some(member) = self
            .members
            .get_mut(parent)
            .filter(|member| loss <= member.0)
        else {
            return;
        };
        let improved = loss < member.0;
        *member = (loss, child);
        if improved {
            self.children_in_vain = 0;
        }
    }
}
