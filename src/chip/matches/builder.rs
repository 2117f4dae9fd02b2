//! The one way to make valid matches, for files and programs alike.

use rustc_hash::FxHashMap;

use super::{Match, Path};
use crate::chip::builder::require;
use crate::chip::instance::Net;
use crate::chip::parts::ChipMatch;
use crate::text::{counted, quoted};

/// How many times all matches together may name a net.
const MAX_MENTIONS: usize = 1_000_000;
/// Ten metres of waveguide.
const MAX_LENGTH: f64 = 1e7;

/// An error is the cause alone, to which a reader adds the line.
pub(crate) struct MatchBuilder<'a> {
    nets: FxHashMap<&'a str, usize>,
    matches: Vec<Match>,
    mentions: usize,
}

impl<'a> MatchBuilder<'a> {
    pub fn among(nets: &'a [Net]) -> Self {
        Self {
            nets: nets.iter().map(|net| &*net.name).zip(0..).collect(),
            matches: Vec::new(),
            mentions: 0,
        }
    }

    /// The place of a net that the next match names.
    pub fn net(&self, name: &str) -> Result<usize, String> {
        let unknown = || self.numbered(format!("there is no net {}", quoted(name)));
        self.nets.get(name).copied().ok_or_else(unknown)
    }

    pub fn add(&mut self, part: &ChipMatch) -> Result<(), String> {
        self.mentions += part.paths.iter().map(Vec::len).sum::<usize>();
        if self.mentions > MAX_MENTIONS {
            return Err(format!(
                "the matches name nets more than {MAX_MENTIONS} times, the limit"
            ));
        }
        admit(part).map_err(|cause| self.numbered(cause))?;
        let offsets = part.offsets.iter().chain(std::iter::repeat(&0.0));
        let path = |(names, &offset): (&Vec<String>, &f64)| {
            let nets: Result<_, _> = names.iter().map(|name| self.net(name)).collect();
            nets.map(|nets| Path { nets, offset })
        };
        let paths: Result<_, _> = part.paths.iter().zip(offsets).map(path).collect();
        self.matches.push(Match {
            paths: paths?,
            length: part.length,
            tolerance: part.tolerance,
            equal_turning: part.equal_turning,
        });
        Ok(())
    }

    pub fn finish(self) -> Vec<Match> {
        self.matches
    }

    fn numbered(&self, cause: String) -> String {
        format!("match {}: {cause}", self.matches.len() + 1)
    }
}

fn admit(part: &ChipMatch) -> Result<(), String> {
    let ChipMatch { paths, offsets, .. } = part;
    if paths.is_empty() || paths.iter().any(Vec::is_empty) {
        return Err("found an empty list, expected at least one net".into());
    } else if ![0, paths.len()].contains(&offsets.len()) {
        return Err(format!(
            "found {} for {}, expected one for each",
            counted(offsets.len(), "offset"),
            counted(paths.len(), "path")
        ));
    }
    for &offset in offsets {
        require("an offset", offset, -MAX_LENGTH..=MAX_LENGTH)?;
    }
    require("a length", part.length.unwrap_or(0.0), 0.0..=MAX_LENGTH)?;
    require("a tolerance", part.tolerance, 0.0..=MAX_LENGTH)
}
