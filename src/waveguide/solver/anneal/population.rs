//! Good routings that get better through their children.

use fastrand::Rng;

use super::fusion::{Scored, fuse};
use crate::waveguide::Instance;

/// A member as it was when a child began, and its place in the population.
#[derive(Clone)]
pub(super) struct Parent {
    place: usize,
    pub member: Scored,
}

#[derive(Default)]
pub(super) struct Population {
    members: Vec<Scored>,
}

impl Population {
    pub fn size(&self) -> usize {
        self.members.len()
    }

    pub fn add(&mut self, member: Scored) {
        self.members.push(member);
    }

    /// Adds a routing that is better than every member, and no other.
    pub fn add_if_best(&mut self, routing: Scored) {
        if self.members.iter().all(|member| routing.loss < member.loss) {
            self.add(routing);
        }
    }

    /// Two of the best members, of which there are `contenders`, and the better first. They are
    /// the same only if there is no other.
    pub fn parents(&self, contenders: usize, rng: &mut Rng) -> [Parent; 2] {
        let mut ranking: Vec<usize> = (0..self.size()).collect();
        ranking.sort_by_key(|&place| self.members[place].loss);
        ranking.truncate(contenders);
        let one = rng.usize(..ranking.len());
        let other = (one + rng.usize(1..ranking.len().max(2))) % ranking.len();
        [one.min(other), one.max(other)].map(|rank| Parent {
            place: ranking[rank],
            member: self.members[ranking[rank]].clone(),
        })
    }

    /// Lets an heir take its parent's place, unless another thread has put as good a one there.
    pub fn succeed(&mut self, heir: Parent) {
        if heir.member.loss < self.members[heir.place].loss {
            self.members[heir.place] = heir.member;
        }
    }
}

/// What takes the parents' places. The better of a parent and the child gains what fusion with the
/// other gives. Then the child may replace its worse parent, and nobody else, so that the members
/// stay different for long.
pub(super) fn heirs(
    instance: &Instance,
    mut parents: [Parent; 2],
    mut child: Scored,
) -> [Parent; 2] {
    for Parent { member, .. } in &mut parents {
        match fuse(instance, member, &child) {
            Some(mix) if member.loss <= child.loss => *member = mix,
            Some(mix) => child = mix,
            None => {}
        }
    }
    if child.loss < parents[1].member.loss {
        parents[1].member = child;
    }
    parents
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::waveguide::testing::{poor_routing, random_instance};

    #[test]
    fn no_member_gets_worse_and_no_good_child_is_lost() {
        for seed in 0..100 {
            let mut rng = Rng::with_seed(seed);
            let instance = random_instance(&mut rng, (9, 7), 6);
            let poor = |rng: &mut Rng| Scored::new(&instance, poor_routing(rng, &instance));
            let mut population = Population::default();
            (0..=seed % 5).for_each(|_| population.add(poor(&mut rng)));
            // As with several threads, all children begin before any has ended.
            let couples: Vec<_> = (0..4).map(|_| population.parents(3, &mut rng)).collect();
            for parents in couples {
                assert_eq!(parents[0].place == parents[1].place, seed % 5 == 0);
                let (before, child) = (population.members.clone(), poor(&mut rng));
                for heir in heirs(&instance, parents, child.clone()) {
                    population.succeed(heir);
                }
                let members = &population.members;
                assert!((members.iter().zip(&before)).all(|(now, then)| now.loss <= then.loss));
                assert!(members.iter().any(|member| member.loss <= child.loss));
            }
        }
    }
}
