//! Good routings that get better through their children.

use fastrand::Rng;

use super::fusion::{Scored, fuse};
use crate::waveguide::Instance;

/// A larger population takes too long to agree, so longer solves have more generations instead.
pub(super) const MOST_MEMBERS: usize = 16;

/// A member as it was at some time, and its place in the population.
#[derive(Clone)]
pub(super) struct Member {
    place: usize,
    pub scored: Scored,
}

#[derive(Clone, Default)]
pub(super) struct Population {
    members: Vec<Scored>,
}

impl Population {
    pub fn best(&self) -> Option<&Scored> {
        self.members.iter().min_by_key(|member| member.loss)
    }

    pub fn add(&mut self, member: Scored) {
        self.members.push(member);
    }

    /// Adds a routing that is better than every member, and no other.
    pub fn add_if_best(&mut self, routing: Scored) {
        if self.best().is_none_or(|best| routing.loss < best.loss) {
            self.add(routing);
        }
    }

    /// The best members, the best first. Those with the same loss are taken for copies.
    fn ranking(&self, count: usize) -> Vec<Member> {
        let members = self.members.iter().cloned().enumerate();
        let mut ranking: Vec<_> = members
            .map(|(place, scored)| Member { place, scored })
            .collect();
        ranking.sort_by_key(|member| member.scored.loss);
        ranking.dedup_by_key(|member| member.scored.loss);
        ranking.truncate(count);
        ranking
    }

    /// Two of the best members, of which there are `contenders`, and the better first. They are
    /// the same only if there is no other.
    pub fn parents(&self, contenders: usize, rng: &mut Rng) -> [Member; 2] {
        let ranking = self.ranking(contenders);
        let one = rng.usize(..ranking.len());
        let other = (one + rng.usize(1..ranking.len().max(2))) % ranking.len();
        [one.min(other), one.max(other)].map(|rank| ranking[rank].clone())
    }

    /// What a child changes. It is fused with each of the best members, and the better of the two
    /// keeps the gain. Then it may replace its worse parent.
    pub fn heirs(
        &self,
        instance: &Instance,
        worse_parent: &Member,
        mut child: Scored,
    ) -> Vec<Member> {
        let mut heirs = Vec::new();
        for Member { place, scored } in self.ranking(MOST_MEMBERS) {
            match fuse(instance, &scored, &child) {
                Some(mix) if scored.loss <= child.loss => heirs.push(Member { place, scored: mix }),
                Some(mix) => child = mix,
                None => {}
            }
        }
        if child.loss < worse_parent.scored.loss {
            heirs.push(Member {
                place: worse_parent.place,
                scored: child,
            });
        }
        heirs
    }

    /// Lets an heir take its place, unless another thread has put as good a one there.
    pub fn succeed(&mut self, heir: Member) {
        if heir.scored.loss < self.members[heir.place].loss {
            self.members[heir.place] = heir.scored;
        }
    }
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
                assert!(parents[0].scored.loss <= parents[1].scored.loss);
                let (before, child) = (population.members.clone(), poor(&mut rng));
                for heir in population.heirs(&instance, &parents[1], child.clone()) {
                    population.succeed(heir);
                }
                let members = &population.members;
                assert!((members.iter().zip(&before)).all(|(now, then)| now.loss <= then.loss));
                assert!(members.iter().any(|member| member.loss <= child.loss));
            }
        }
    }
}
