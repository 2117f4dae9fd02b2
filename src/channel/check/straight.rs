//! Reads a solution of the straight format.

use super::listing::{Listing, fault_on, read_coordinate};
use crate::channel::{Layer, Wire};
use crate::text::{InputError, Line, SolutionSyntax};

pub(super) const SYNTAX: SolutionSyntax = SolutionSyntax {
    is_entry: |mut line| line.accept("PATH") && line.into_iter().any(|t| t.is("(") || t.is(";")),
    keywords: &["PATH", "H", "V"],
    name_follows: Some("PATH"),
    ..SolutionSyntax::NUMBERS
};

pub(super) fn read(
    listing: &mut Listing,
    text: &str,
    tracks: Option<i32>,
) -> Result<(), InputError> {
    let mut lines = SYNTAX.body(text, &mut listing.warnings);
    listing.read_tracks(lines.require("the number of tracks")?, tracks)?;
    for mut line in lines {
        line.keyword("PATH")?;
        let net = listing.open_net(line.name("the net's name")?);
        let mut in_branches = false;
        while !line.accept(";") {
            let wire = read_wire(&mut line)?;
            let Some(net) = net else { continue };
            listing.add(net, wire, line.number);
            if wire.layer == Layer::Vertical {
                listing.imply_tracks(wire.to - 1);
            } else if in_branches {
                let message = "a trunk follows a branch, but trunks come first".to_owned();
                listing.miswritten(net, fault_on(wire, wire.from, message).on_line(line.number));
            }
            in_branches = wire.layer == Layer::Vertical;
        }
        line.end()?;
    }
    Ok(())
}

fn read_wire(line: &mut Line) -> Result<Wire, InputError> {
    if !line.accept("(") {
        return Err(line.unexpected("a wire such as '(0,1,2,H)', or ';'"));
    }
    let mut field = |what| {
        let value = read_coordinate(line, what)?;
        line.keyword(",").map(|()| value)
    };
    let (from, to) = (field("a wire's start")?, field("a wire's end")?);
    let at = field("a wire's row or column")?;
    let layer = if line.accept("H") {
        Layer::Horizontal
    } else if line.accept("V") {
        Layer::Vertical
    } else {
        return Err(line.unexpected("'H' or 'V'"));
    };
    line.keyword(")")?;
    Ok(Wire {
        layer,
        at,
        from,
        to,
    })
}
