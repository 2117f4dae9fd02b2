//! Writing a certificate.

use std::fmt::{self, Display};

use super::{KINDS, version_for};
use crate::waveguide::certificate::Certificate;
use crate::waveguide::certificate::branching::Branch;
use crate::waveguide::certificate::forest::{Forest, RootedCell};
use crate::waveguide::certificate::leaf::Leaf;
use crate::waveguide::certificate::prices::{Group, PinPass};
use crate::waveguide::certificate::proof::Node;

const CELLS_A_LINE: usize = 20;

impl Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "picopt certificate {}", version_for(&self.proofs))?;
        writeln!(f, "instance {:016x}", self.fingerprint)?;
        for proof in &self.proofs {
            let kind = KINDS.iter().find(|kind| kind.1 == proof.scope);
            let kind = kind.map_or("uncrowded", |kind| kind.0);
            writeln!(f, "bound {kind} {}", proof.bound)?;
            for node in &proof.nodes {
                match node {
                    Node::Branch(Branch { net, face, height }) => {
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
        if !prices.constraints.is_empty() {
            write_line(f, format_args!("sides"), &prices.constraints)?;
        }
        let runs = prices.cells.chunk_by(|a, b| a.0 + 1 == b.0);
        for run in runs.flat_map(|run| run.chunks(CELLS_A_LINE)) {
            let values = run.iter().map(|(_, price)| price);
            write_line(f, format_args!("from {}", run[0].0), values)?;
        }
        let (pairs, groups) = prices.groups.split_at(self.pairs_by_net());
        for same in pairs.chunk_by(|a, b| a.0.nets()[0] == b.0.nets()[0]) {
            write!(f, "pairs {}", same[0].0.nets()[0])?;
            for (group, weight) in same {
                for (_, other, sign) in group.pairs() {
                    write!(f, " {other} {}", i64::from(sign) * weight)?;
                }
            }
            writeln!(f)?;
        }
        for (group, weight) in groups {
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
        for (PinPass { cell, net }, price) in &prices.pin_prices {
            writeln!(f, "toll {} {} {net} {price}", cell.x, cell.y)?;
        }
        prices.forest.fmt(f)?;
        if let Some(surcharged) = self.surcharged {
            writeln!(f, "surcharged {surcharged}")?;
        }
        self.searched
            .map_or(Ok(()), |searched| writeln!(f, "search {searched}"))
    }
}

impl Display for Forest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.share > 0 {
            writeln!(f, "forest {}", self.share)?;
        }
        for link in self.links.iter() {
            write_line(f, format_args!("link"), link)?;
        }
        for (RootedCell { index, roots }, price) in &self.prices {
            write_line(f, format_args!("rooted {index} {price}"), roots.iter())?;
        }
        Ok(())
    }
}

fn write_line(
    f: &mut fmt::Formatter<'_>,
    head: fmt::Arguments,
    numbers: impl IntoIterator<Item = impl Display>,
) -> fmt::Result {
    f.write_fmt(head)?;
    for number in numbers {
        write!(f, " {number}")?;
    }
    writeln!(f)
}

impl Leaf {
    /// How many of the first groups go on `pairs` lines. These halve their text, but need the version
    /// that only a forest calls for.
    fn pairs_by_net(&self) -> usize {
        let is_short = |group: &&(Group, i64)| {
            !self.prices.forest.is_empty() && matches!(group, (Group::Pair(..), 1..))
        };
        self.prices.groups.iter().take_while(is_short).count()
    }

    /// About how many bytes this leaf's text takes.
    pub fn text_size(&self) -> usize {
        let (prices, forest) = (&self.prices, &self.prices.forest);
        let digits = prices.scale.max(1).ilog10() as usize + 2;
        let runs = prices.cells.chunk_by(|a, b| a.0 + 1 == b.0).count();
        let (pairs, groups) = prices.groups.split_at(self.pairs_by_net());
        let nets: usize = groups.iter().map(|(group, _)| group.nets().len()).sum();
        let roots: usize = forest.prices.iter().map(|(cell, _)| cell.roots.len()).sum();
        let values = prices.constraints.len()
            + prices.cells.len()
            + prices.groups.len()
            + forest.prices.len();
        let lines = runs + forest.links.len() + forest.prices.len();
        70 + (digits + 1) * values
            + 11 * lines
            + 7 * nets
            + 3 * (pairs.len() + roots)
            + (16 + digits) * prices.pin_prices.len()
    }
}
