//! A chip's files: the instance in YAML, in the layout of LiDAR's benchmarks, and routes in JSON.

mod document;
mod lexer;
mod library;
mod matches;
mod net;
mod node;
mod read;
pub(crate) mod routes;
pub(crate) mod write;

pub(crate) use library::Orientation;

/// Whether `text` is meant as a chip: it has one of a chip's keys, in YAML or in JSON.
pub(crate) fn is_chip(text: &str) -> bool {
    const KEYS: [&str; 3] = ["instances", "library", "die_area"];
    let is_key = |words: &str| {
        let words = words.trim_start().trim_start_matches(['"', '\'']);
        let after = KEYS.iter().find_map(|key| words.strip_prefix(key));
        after.is_some_and(|rest| rest.trim_start_matches(['"', '\'', ' ']).starts_with(':'))
    };
    if !text.contains(':') {
        return false;
    }
    let lines = text.split(['\n', '\r']);
    let mut lines = lines.filter(|line| !line.trim_start().starts_with('#'));
    lines.any(|line| line.split(['{', ',']).any(is_key))
}

#[cfg(test)]
mod tests;
