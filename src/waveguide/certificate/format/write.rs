//! Writing a certificate.

use std::fmt::{self, Display};

use super::VERSION;
use crate::waveguide::certificate::Certificate;
use crate::waveguide::certificate::leaf::Leaf;
use crate::waveguide::certificate::prices::{Group, Scope, Toll};
use crate::waveguide::certificate::proof::Node;
use crate::waveguide::certificate::split::Split;

const CELLS_A_LINE: usize = 20;

impl Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "picopt certificate {VERSION}")?;
        writeln!(f, "instance {:016x}", self.fingerprint)?;
        for proof in &self.proofs {
            let kind = match proof.scope {
                Scope::All => "all",
                Scope::Uncrowded | Scope::UncrowdedVersion1 => "uncrowded",
            };
            writeln!(f, "bound {kind} {}", proof.bound)?;
            for node in &proof.nodes {
                match node {
                    Node::Split(Split { net, face, height }) => {
                        writeln!(f, "split {net} {} {} {height}", face.x, face.y)?;
                    }
                    Node::Leaf(leaf) => leaf.fmt(f)?,
                }
            }
        }
        writeln!(f, "end")
    }
}

impl Display for Leaf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prices = &self.prices;
        writeln!(
            f,
            "leaf scale {} share {}",
            prices.scale, prices.crossing_share
        )?;
        if !prices.sides.is_empty() {
            write_line(f, format_args!("sides"), &prices.sides)?;
        }
        let runs = prices.cells.chunk_by(|a, b| a.0 + 1 == b.0);
        for run in runs.flat_map(|run| run.chunks(CELLS_A_LINE)) {
            let values = run.iter().map(|(_, price)| price);
            write_line(f, format_args!("from {}", run[0].0), values)?;
        }
        for (group, weight) in &prices.groups {
            f.write_str(match group {
                Group::Pair(..) => "pair",
                Group::Triangle(..) => "triangle",
            })?;
            for net in group.nets() {
                write!(f, " {net}")?;
            }
            for (.., sign) in group.pairs() {
                f.write_str(if sign > 0 { " +" } else { " -" })?;
            }
            writeln!(f, " {weight}")?;
        }
        for (Toll { cell, net }, price) in &prices.tolls {
            writeln!(f, "toll {} {} {net} {price}", cell.x, cell.y)?;
        }
        self.searched
            .map_or(Ok(()), |searched| writeln!(f, "search {searched}"))
    }
}

fn write_line<'a>(
    f: &mut fmt::Formatter<'_>,
    head: fmt::Arguments,
    prices: impl IntoIterator<Item = &'a i64>,
) -> fmt::Result {
    f.write_fmt(head)?;
    for price in prices {
        write!(f, " {price}")?;
    }
    writeln!(f)
}

impl Leaf {
    /// About how many bytes this leaf's text takes.
    pub fn text_size(&self) -> usize {
        let prices = &self.prices;
        let lines = prices.groups.len() + prices.tolls.len();
        60 + 5 * prices.sides.len() + 12 * prices.cells.len() + 24 * lines
    }
}
