//! Picking one path for each net from a list, with HiGHS: from the candidates to improve the
//! routing, or from every path that could matter to prove it optimal.

mod export;
mod improve;
mod model;
mod proof;

pub(super) use export::export;
pub(super) use improve::CandidateIlp;
pub(super) use proof::HighsProof;

#[cfg(test)]
mod tests;
