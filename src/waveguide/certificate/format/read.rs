//! Reading a certificate of any version.

use std::sync::Arc;

use super::{FOREST_VERSION, KINDS, VERSION};
use crate::text::{InputError, Line, Lines};
use crate::waveguide::Cell;
use crate::waveguide::certificate::Certificate;
use crate::waveguide::certificate::branching::Branch;
use crate::waveguide::certificate::forest::RootedCell;
use crate::waveguide::certificate::leaf::Leaf;
use crate::waveguide::certificate::prices::{Group, PinPass, Prices, Scope};
use crate::waveguide::certificate::proof::{Node, Proof};
use crate::waveguide::certificate::refusal::Refusal;
use crate::waveguide::instance::{MAX_CELLS, MAX_NETS};

impl Certificate {
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        read(Lines::new(text)).map_err(|error| Refusal(error.to_string()))
    }
}

fn read(mut lines: Lines) -> Result<Certificate, InputError> {
    let mut line = lines.require("'picopt certificate'")?;
    line.keyword("picopt certificate")?;
    let version = line.integer("a format version that this picopt reads", 1..=VERSION)?;
    line.end()?;

    let mut line = lines.require("'instance'")?;
    line.keyword("instance")?;
    let token = line.require("a fingerprint")?;
    let fingerprint = u64::from_str_radix(token.text, 16)
        .map_err(|_| token.unexpected("a hexadecimal fingerprint"))?;
    line.end()?;

    let mut proofs: Vec<Proof> = Vec::new();
    loop {
        let mut line = lines.require("'end'")?;
        if line.accept("end") {
            line.end()?;
            return match lines.next() {
                Some(extra) => Err(extra.unexpected("the end of the file")),
                None => Ok(Certificate {
                    version,
                    fingerprint,
                    proofs,
                }),
            };
        }
        let whole = line;
        if line.accept("bound") {
            let proof = read_bound(&mut line, version)?;
            if proofs.iter().any(|earlier| earlier.scope == proof.scope) {
                return Err(whole.unexpected("at most one bound of each kind"));
            }
            proofs.push(proof);
        } else if let Some(proof) = proofs.last_mut() {
            read_statement(&mut line, proof, version)?;
        } else {
            return Err(line.unexpected("'bound' or 'end'"));
        }
        line.end()?;
    }
}

fn read_bound(line: &mut Line, version: i64) -> Result<Proof, InputError> {
    let mut kinds = KINDS.iter().filter(|kind| kind.2 <= version);
    let scope = match kinds.find(|kind| line.accept(kind.0)) {
        Some((_, Scope::Uncrowded, _)) if version == 1 => Scope::UncrowdedVersion1,
        Some(&(_, scope, _)) => scope,
        None if version < 3 => return Err(line.unexpected("'all' or 'uncrowded'")),
        None => return Err(line.unexpected("'all', 'uncrowded', 'congested' or 'uncongested'")),
    };
    let bound = loss(line)?;
    // In version 1 a proof is one leaf, which starts on this line.
    let nodes = (version == 1).then(|| read_leaf(line)).transpose()?;
    Ok(Proof {
        scope,
        bound,
        nodes: Vec::from_iter(nodes),
    })
}

fn read_leaf(line: &mut Line) -> Result<Node, InputError> {
    line.keyword("scale")?;
    let scale = price(line)?;
    line.keyword("share")?;
    let prices = Prices {
        scale,
        crossing_share: price(line)?,
        ..Prices::default()
    };
    Ok(Node::Leaf(Arc::new(Leaf::new(prices))))
}

fn read_statement(line: &mut Line, proof: &mut Proof, version: i64) -> Result<(), InputError> {
    let nodes = &mut proof.nodes;
    if version > 1 && line.accept("split") {
        nodes.push(Node::Branch(Branch {
            net: net(line)?,
            face: cell(line)?,
            height: line.integer("a height", -(1 << 20)..=1 << 20)?,
        }));
    } else if version > 1 && line.accept("leaf") {
        nodes.push(read_leaf(line)?);
    } else if let Some(Node::Leaf(leaf)) = nodes.last_mut() {
        read_evidence(line, Arc::make_mut(leaf), proof.scope, version)?;
    } else {
        return Err(line.unexpected("'split' or 'leaf'"));
    }
    Ok(())
}

fn read_evidence(
    line: &mut Line,
    leaf: &mut Leaf,
    scope: Scope,
    version: i64,
) -> Result<(), InputError> {
    let prices = &mut leaf.prices;
    let next_cell = prices.cells.last().map_or(0, |&(index, _)| index + 1);
    if line.accept(if version == 1 { "cells" } else { "from" }) {
        let mut index = match version {
            1 => next_cell,
            _ => line.integer("the number of a later cell", next_cell..=MAX_CELLS as usize)?,
        };
        while line.peek().is_some() {
            prices.cells.push((index, price(line)?));
            index += 1;
        }
    } else if line.accept("pair") {
        let group = Group::Pair([net(line)?, net(line)?], sign(line)?);
        prices.groups.push((group, price(line)?));
    } else if line.accept("triangle") {
        let group = Group::Triangle(
            [net(line)?, net(line)?, net(line)?],
            [sign(line)?, sign(line)?, sign(line)?],
        );
        prices.groups.push((group, price(line)?));
    } else if line.accept("toll") {
        let pass = PinPass {
            cell: cell(line)?,
            net: net(line)?,
        };
        prices.pin_prices.push((pass, price(line)?));
    } else if version == 1 {
        return Err(line.unexpected("'cells', 'pair', 'triangle', 'toll', 'bound' or 'end'"));
    } else if line.accept("sides") {
        while line.peek().is_some() {
            prices.constraints.push(price(line)?);
        }
    } else if line.accept("search") {
        leaf.searched = Some(loss(line)?);
    } else if scope == Scope::Congested && line.accept("surcharged") {
        leaf.surcharged = Some(loss(line)?);
    } else if version >= FOREST_VERSION {
        read_forest_or_pairs(line, prices)?;
    } else {
        return Err(line.unexpected(
            "'sides', 'from', 'pair', 'triangle', 'toll', 'search', 'split', 'leaf', 'bound' or 'end'",
        ));
    }
    Ok(())
}

fn read_forest_or_pairs(line: &mut Line, prices: &mut Prices) -> Result<(), InputError> {
    let forest = &mut prices.forest;
    if line.accept("pairs") {
        let (a, most) = (net(line)?, i64::from(i32::MAX));
        while line.peek().is_some() {
            let (b, weight) = (net(line)?, line.integer("a signed weight", -most..=most)?);
            let group = Group::Pair([a, b], if weight < 0 { -1 } else { 1 });
            prices.groups.push((group, weight.abs()));
        }
    } else if line.accept("forest") {
        forest.share = price(line)?;
    } else if line.accept("link") {
        Arc::make_mut(&mut forest.links).push(nets(line)?);
    } else if line.accept("rooted") {
        let index = line.integer("the number of a cell", 0..=MAX_CELLS as usize)?;
        let (price, roots) = (price(line)?, nets(line)?.into());
        forest.prices.push((RootedCell { index, roots }, price));
    } else {
        return Err(line.unexpected(
            "'sides', 'from', 'pair', 'pairs', 'triangle', 'toll', 'forest', 'link', 'rooted', 'search', 'split', 'leaf', 'bound' or 'end'",
        ));
    }
    Ok(())
}

/// The nets up to the end of the line.
fn nets(line: &mut Line) -> Result<Vec<usize>, InputError> {
    std::iter::from_fn(|| line.peek().is_some().then(|| net(line))).collect()
}

fn loss(line: &mut Line) -> Result<u64, InputError> {
    line.integer("the bound", 0..=i64::MAX as u64)
}

fn cell(line: &mut Line) -> Result<Cell, InputError> {
    Ok(Cell {
        x: line.integer("x", 0..=u16::MAX)?,
        y: line.integer("y", 0..=u16::MAX)?,
    })
}

fn price(line: &mut Line) -> Result<i64, InputError> {
    line.integer("a price", 0..=i64::from(i32::MAX))
}

fn net(line: &mut Line) -> Result<usize, InputError> {
    line.integer("a net's place in the instance", 0..=MAX_NETS)
}

fn sign(line: &mut Line) -> Result<i8, InputError> {
    let token = line.require("'+' or '-'")?;
    match token.text {
        "+" => Ok(1),
        "-" => Ok(-1),
        _ => Err(token.unexpected("'+' or '-'")),
    }
}
