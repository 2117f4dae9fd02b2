//! The certificate file, as docs/certificates.md describes it.

use std::fmt::{self, Display};

use super::prices::{Group, Prices, Scope, Toll};
use super::{Certificate, Proof, Refusal};
use crate::text::{InputError, Line, Lines};
use crate::waveguide::Cell;
use crate::waveguide::instance::MAX_NETS;

const VERSION: i64 = 1;
const CELLS_A_LINE: usize = 20;

impl Certificate {
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        read(Lines::new(text)).map_err(|error| Refusal(error.to_string()))
    }

    pub fn to_text(&self) -> String {
        self.to_string()
    }
}

fn read(mut lines: Lines) -> Result<Certificate, InputError> {
    let mut line = lines.require("'picopt certificate'")?;
    line.keyword("picopt certificate")?;
    line.integer("a format version that this picopt reads", 1..=VERSION)?;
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
                    fingerprint,
                    proofs,
                }),
            };
        }
        let whole = line;
        if line.accept("bound") {
            let proof = read_bound(&mut line)?;
            if proofs
                .iter()
                .any(|earlier| earlier.prices.scope == proof.prices.scope)
            {
                return Err(whole.unexpected("at most one bound of each kind"));
            }
            proofs.push(proof);
        } else {
            let proof = proofs
                .last_mut()
                .ok_or_else(|| line.unexpected("'bound' or 'end'"))?;
            read_price(&mut line, &mut proof.prices)?;
        }
        line.end()?;
    }
}

fn read_bound(line: &mut Line) -> Result<Proof, InputError> {
    let scope = if line.accept("all") {
        Scope::All
    } else if line.accept("uncrowded") {
        Scope::Uncrowded
    } else {
        return Err(line.unexpected("'all' or 'uncrowded'"));
    };
    let bound = line.integer("the bound", 0..=i64::MAX as u64)?;
    line.keyword("scale")?;
    let scale = price(line)?;
    line.keyword("share")?;
    let crossing_share = price(line)?;
    let prices = Prices {
        scope,
        scale,
        crossing_share,
        cells: Vec::new(),
        groups: Vec::new(),
        tolls: Vec::new(),
    };
    Ok(Proof { bound, prices })
}

fn read_price(line: &mut Line, prices: &mut Prices) -> Result<(), InputError> {
    if line.accept("cells") {
        while line.peek().is_some() {
            prices.cells.push(price(line)?);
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
        let cell = Cell {
            x: line.integer("x", 0..=u16::MAX)?,
            y: line.integer("y", 0..=u16::MAX)?,
        };
        prices.tolls.push((
            Toll {
                cell,
                net: net(line)?,
            },
            price(line)?,
        ));
    } else {
        return Err(line.unexpected("'cells', 'pair', 'triangle', 'toll', 'bound' or 'end'"));
    }
    Ok(())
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

impl Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "picopt certificate {VERSION}\ninstance {:016x}",
            self.fingerprint
        )?;
        for Proof { bound, prices } in &self.proofs {
            let scope = if prices.scope == Scope::All {
                "all"
            } else {
                "uncrowded"
            };
            writeln!(
                f,
                "bound {scope} {bound} scale {} share {}",
                prices.scale, prices.crossing_share
            )?;
            for cells in prices.cells.chunks(CELLS_A_LINE) {
                f.write_str("cells")?;
                cells.iter().try_for_each(|price| write!(f, " {price}"))?;
                writeln!(f)?;
            }
            for (group, weight) in &prices.groups {
                f.write_str(if matches!(group, Group::Pair(..)) {
                    "pair"
                } else {
                    "triangle"
                })?;
                group
                    .nets()
                    .iter()
                    .try_for_each(|net| write!(f, " {net}"))?;
                group
                    .pairs()
                    .try_for_each(|(.., sign)| f.write_str(if sign > 0 { " +" } else { " -" }))?;
                writeln!(f, " {weight}")?;
            }
            for (Toll { cell, net }, price) in &prices.tolls {
                writeln!(f, "toll {} {} {net} {price}", cell.x, cell.y)?;
            }
        }
        writeln!(f, "end")
    }
}
