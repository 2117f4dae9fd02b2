//! Matches that no lengths can keep. models/chip.md has the proof.

use std::collections::BTreeMap;

use crate::chip::matches::Path;
use crate::chip::{Blockage, Instance, Routing, Unroutable};
use crate::ilp::{Model, Options, Sense, TooLarge};
use crate::run::Deadline;
use crate::text::quoted;

/// The least multiplier is this, so that halves, thirds and so on up to sixteenths are whole numbers.
const UNIT: f64 = 720_720.0;
/// What the checker forgives each path, with room for the rounding here, in µm.
const FORGIVEN: f64 = 1e-6;
/// A message lists this many figures.
const LISTED: usize = 8;

/// Multipliers of paths, by which the matches add up to something false.
pub(super) struct Contradiction {
    /// Each with the place of its match. Those of one match add up to 0.
    terms: Vec<(usize, Path, i64)>,
    /// What the multipliers add up to on each net.
    of_net: BTreeMap<usize, i64>,
    /// By how many µm the sum is false.
    miss: f64,
}

impl Contradiction {
    /// A proof that no lengths within `limits` keep the matches. HiGHS suggests the multipliers, and
    /// is not trusted.
    pub fn find(chip: &Instance, limits: &[[f64; 2]]) -> Option<Self> {
        let members = chip.matches.iter().enumerate();
        let members = members
            .flat_map(|(place, rule)| rule.members().into_iter().map(move |path| (place, path)));
        let members: Vec<_> = members.collect();
        let values = suggest(chip, &members, limits).ok()??;
        let multipliers: Vec<_> = values
            .chunks(2)
            .take(members.len())
            .map(|pair| pair[0] - pair[1])
            .collect();
        let sizes = multipliers.iter().map(|value| value.abs());
        let least = sizes.filter(|&size| size > 1e-8).reduce(f64::min)?;
        let term = |((place, path), value): ((usize, Path), f64)| {
            (place, path, (value / least * UNIT).round() as i64)
        };
        let terms = members.into_iter().zip(multipliers).map(term);
        Self::verified(chip, terms.filter(|term| term.2 != 0).collect(), limits)
    }

    fn verified(
        chip: &Instance,
        terms: Vec<(usize, Path, i64)>,
        limits: &[[f64; 2]],
    ) -> Option<Self> {
        let (mut of_match, mut of_net) = (vec![0; chip.matches.len()], BTreeMap::new());
        let (mut miss, mut forgiven) = (0.0, 0.0);
        for (place, path, multiplier) in &terms {
            of_match[*place] += multiplier;
            for &net in &path.nets {
                *of_net.entry(net).or_default() += multiplier;
            }
            let weight = *multiplier as f64 / UNIT;
            miss += weight * path.offset - weight.max(0.0) * chip.matches[*place].tolerance;
            forgiven += weight.abs() * FORGIVEN;
        }
        for (&net, &sum) in of_net.iter().filter(|&(_, &sum)| sum != 0) {
            miss -= sum as f64 / UNIT * limits[net][usize::from(sum > 0)];
        }
        (of_match.iter().all(|&sum| sum == 0) && miss > forgiven).then_some(Self {
            terms,
            of_net,
            miss,
        })
    }

    /// `proved` tells whether no legal route is outside the `limits`.
    pub fn refusal(&self, chip: &Instance, limits: &[[f64; 2]], proved: bool) -> Unroutable {
        let by_match = self.terms.chunk_by(|a, b| a.0 == b.0);
        let mut figures: Vec<_> = by_match
            .clone()
            .map(|terms| {
                let sides: Vec<_> = terms.iter().map(|(_, path, _)| side(chip, path)).collect();
                format!("match {} asks for {}", terms[0].0 + 1, sides.join(" = "))
            })
            .collect();
        for (&net, &sum) in self.of_net.iter().filter(|&(_, &sum)| sum != 0) {
            let (name, [least, most]) = (quoted(&chip.nets[net].name), limits[net]);
            figures.push(match (sum > 0, proved) {
                (true, _) => format!("{name} may be at most {} long", microns(most)),
                (false, true) => format!("no route of {name} is shorter than {}", microns(least)),
                (false, false) => {
                    format!("the shortest route found for {name} is {}", microns(least))
                }
            });
        }
        if figures.len() > LISTED {
            figures.splice(LISTED.., ["and so on".to_owned()]);
        }
        let (own, same) = match by_match.count() {
            1 => ("its match", "is in the same match"),
            _ => (
                "matches that contradict each other",
                "is in the same matches",
            ),
        };
        let miss = microns(self.miss);
        let first = format!("misses {own} by {miss}: {}", figures.join("; "));
        let causes = [first]
            .into_iter()
            .chain(std::iter::repeat(same.to_owned()));
        let blockage = |(&net, cause): (&usize, String)| Blockage {
            net,
            at: chip.nets[net].source.pose.at,
            cause,
            devices: Vec::new(),
            nets: Vec::new(),
        };
        Unroutable {
            proved,
            cut_short: false,
            blockages: self.of_net.keys().zip(causes).map(blockage).collect(),
            partial: Routing::default(),
        }
    }
}

/// The multipliers that miss most for their sum. A vertex of this LP holds no more paths than it needs.
/// Its first values are the positive and the negative part of each member's.
fn suggest(
    chip: &Instance,
    members: &[(usize, Path)],
    limits: &[[f64; 2]],
) -> Result<Option<Vec<f64>>, TooLarge> {
    let mut model = Model::new(usize::MAX);
    let (mut of_match, mut of_net) = (
        vec![Vec::new(); chip.matches.len()],
        BTreeMap::<_, Vec<_>>::new(),
    );
    let mut all = Vec::new();
    for (place, path) in members {
        for (sign, tolerance) in [(1.0, chip.matches[*place].tolerance), (-1.0, 0.0)] {
            let part = model.continuous(
                format_args!("part"),
                0.0..=1.0,
                tolerance - sign * path.offset,
            );
            all.push((part, 1.0));
            of_match[*place].push((part, sign));
            for &net in &path.nets {
                of_net.entry(net).or_default().push((part, sign));
            }
        }
    }
    for (net, mut terms) in of_net {
        for (limit, sign) in limits[net]
            .into_iter()
            .zip([1.0, -1.0])
            .filter(|(limit, _)| limit.is_finite())
        {
            terms.push((
                model.continuous(format_args!("limit"), 0.0..=1e6, -sign * limit),
                sign,
            ));
        }
        model.row(format_args!("net"), terms, Sense::Equal, 0.0)?;
    }
    for terms in of_match {
        model.row(format_args!("match"), terms, Sense::Equal, 0.0)?;
    }
    model.row(format_args!("size"), all, Sense::AtMost, 1.0)?;
    let answer = model.solve(Options::default(), &Deadline::never());
    Ok(answer.ok().and_then(|answer| answer.values))
}

/// A path's level, as one side of an equation.
fn side(chip: &Instance, path: &Path) -> String {
    match (path.describe(chip), path.offset) {
        (_, offset) if path.nets.is_empty() => (0.0 - offset).to_string(),
        (nets, 0.0) => nets,
        (nets, offset @ 0.0..) => format!("{nets} - {offset}"),
        (nets, offset) => format!("{nets} + {}", -offset),
    }
}

pub(super) fn microns(length: f64) -> String {
    format!("{} µm", (length * 1e3).round() / 1e3)
}
