//! One instance of the course, its reference, and the score against it.

use std::ffi::OsString;
use std::path::Path;

use picopt::{Bounds, Instance, Problem};
use sha2::{Digest, Sha256};

use super::handin::spelled;
use crate::grade::Submission;

const FULL_SCORE: f64 = 100.0;

pub struct Case {
    /// The stem of its file's name.
    pub name: String,
    pub file_name: OsString,
    /// The file as it was read, so that nothing a program does to it later has any effect.
    pub contents: Vec<u8>,
    pub instance: Instance,
    /// A legal solution. `None` if none could be found.
    pub reference: Option<Submission>,
    /// Only what can be verified, so that every run has the same.
    pub bounds: Bounds,
}

impl Case {
    /// The case of the file `path`, as yet without a reference.
    pub fn new(path: &Path, contents: Vec<u8>, instance: Instance) -> Self {
        let mut bounds = Bounds::default();
        bounds.all = instance.lower_bound();
        Self {
            name: spelled(path.file_stem().unwrap_or_default()),
            file_name: path.file_name().unwrap_or_default().to_owned(),
            contents,
            instance,
            reference: None,
            bounds,
        }
    }

    pub fn problem(&self) -> Problem {
        self.instance.problem()
    }

    pub fn reference_objective(&self) -> Option<u64> {
        self.reference.as_ref()?.objective()
    }

    /// The name that a solution of this case usually has.
    pub fn solution_name(&self) -> String {
        format!("{}.{}", self.name, self.solution_ending())
    }

    pub fn solution_ending(&self) -> &'static str {
        match self.problem() {
            Problem::Chip => "json",
            _ => "out",
        }
    }

    /// Whether a legal solution is a spanning tree that is not minimal.
    fn is_excessive_tree(&self, objective: u64) -> bool {
        self.problem() == Problem::Tree && objective > self.bounds.all
    }

    pub fn is_beaten_by(&self, objective: u64) -> bool {
        self.reference_objective().is_none_or(|it| objective < it)
    }

    /// What a legal solution earns. Past 100 if it beats the reference.
    pub fn score(&self, objective: u64) -> f64 {
        match self.reference_objective() {
            _ if self.is_excessive_tree(objective) => 0.0,
            Some(reference) if reference != objective => {
                FULL_SCORE * reference as f64 / objective.max(1) as f64
            }
            _ => FULL_SCORE,
        }
    }
}

/// A name for a file that belongs to exactly these contents: 64 bits of their SHA-256, in hex.
pub fn digest(pieces: &[&[u8]]) -> String {
    let mut hasher = Sha256::new();
    for piece in pieces {
        hasher.update((piece.len() as u64).to_le_bytes());
        hasher.update(piece);
    }
    let hex = |byte| format!("{byte:02x}");
    hasher.finalize().iter().take(8).map(hex).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn case(file: &str, reference: Option<u64>) -> Case {
        let instance = Instance::parse(file).unwrap();
        let reference = reference.map(|objective| {
            let mut reference = Submission::default();
            reference.verdict.objective = Some(objective);
            reference
        });
        Case {
            reference,
            ..Case::new(Path::new("case.in"), file.into(), instance)
        }
    }

    #[test]
    fn a_score_is_finite_whatever_is_zero_or_absent() {
        let channel = include_str!("../../testdata/channel-irregular.in");
        let pairs = [(4, 5), (4, 4), (5, 4), (0, 0), (0, 3), (2, 0)];
        let scores = pairs.map(|(best, own)| case(channel, Some(best)).score(own));
        assert_eq!(scores, [80.0, 100.0, 125.0, 100.0, 0.0, 200.0]);
        assert_eq!(case(channel, None).score(9), 100.0);
    }

    #[test]
    fn a_tree_earns_all_or_nothing() {
        let tree = case(include_str!("../../testdata/tree.in"), Some(156));
        assert_eq!([tree.score(156), tree.score(157)], [100.0, 0.0]);
    }

    /// Stored references are found by it, so it must never change.
    #[test]
    fn the_digest_is_sha_256_of_each_length_and_piece() {
        assert_eq!(digest(&[b"ab", b"c"]), "43ee655579de01ca");
    }
}
