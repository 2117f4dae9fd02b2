//! Reads the straight format: `NumNet`, `ChannelLength` and `NET` lines.

use rustc_hash::FxHashMap;

use crate::channel::instance::{COLUMN_COUNTS, MAX_NETS};
use crate::channel::{ChannelFormat, ChannelInstance, Column, Pin, Side};
use crate::text::{InputError, Line, Lines, Token, counted, quoted};

pub(super) const NET_COUNT: &str = "NumNet";
pub(super) const LENGTH: &str = "ChannelLength";

pub(super) fn is_header(mut line: Line) -> bool {
    line.accept(NET_COUNT) || line.accept(LENGTH)
}

pub(super) fn parse(mut lines: Lines) -> Result<(ChannelInstance, Vec<String>), InputError> {
    let mut first = lines.require(format_args!("'{NET_COUNT} N'"))?;
    let mut second = lines.require(format_args!("both '{NET_COUNT} N' and '{LENGTH} L'"))?;
    if first.peek().is_some_and(|token| token.is(LENGTH)) {
        std::mem::swap(&mut first, &mut second);
    }
    let count = read_setting(first, NET_COUNT, "the number of nets", 0..=MAX_NETS)?;
    let length = read_setting(second, LENGTH, "the number of columns", COLUMN_COUNTS)?;
    let stated = format!(
        "{} (stated on line {})",
        counted(count, "net"),
        first.number
    );

    let mut nets = NetList {
        columns: vec![Column::default(); length],
        ..NetList::default()
    };
    // A net ends at its `;`, or else where a line starts the next one.
    let mut in_net = false;
    for mut line in lines.by_ref() {
        while let Some(token) = line.peek() {
            if in_net && !token.is("NET") {
                line.token();
                in_net = !token.is(";");
                if in_net && !token.is(",") {
                    nets.add_pin(token)?;
                }
            } else if nets.names.len() == count {
                return Err(line.unexpected(format_args!("the end of the file after {stated}")));
            } else {
                line.keyword("NET")?;
                nets.add_net(line.name("the net's name")?)?;
                in_net = true;
            }
        }
    }
    if nets.names.len() < count {
        return Err(lines.ended(format_args!("{stated}, not {}", nets.names.len())));
    }
    let instance = ChannelInstance::new(ChannelFormat::Straight, nets.columns, nets.names);
    Ok((instance, nets.warning.into_iter().collect()))
}

fn read_setting(
    mut line: Line,
    keyword: &str,
    what: &str,
    range: std::ops::RangeInclusive<usize>,
) -> Result<usize, InputError> {
    line.keyword(keyword)?;
    line.accept(":");
    let value = line.integer(what, range)?;
    line.accept(";");
    line.end().map(|()| value)
}

/// The nets read so far.
#[derive(Default)]
struct NetList<'a> {
    columns: Vec<Column>,
    names: Vec<String>,
    line_of_name: FxHashMap<&'a str, usize>,
    warning: Option<String>,
}

impl<'a> NetList<'a> {
    fn add_net(&mut self, name: Token<'a>) -> Result<(), InputError> {
        if let Some(line) = self.line_of_name.insert(name.text, name.line) {
            return Err(name.unexpected(format_args!("a new name, but line {line} has this one")));
        }
        self.names.push(name.text.to_owned());
        Ok(())
    }

    /// Gives a pin to the last net.
    fn add_pin(&mut self, token: Token) -> Result<(), InputError> {
        let Pin { column, side } = self.read_pin(token)?;
        let net = self.names.len() - 1;
        match self.columns[column].end_mut(side).net.replace(net) {
            Some(other) if other != net => {
                let name = self.names[other].as_str();
                Err(token.unexpected(format_args!(
                    "a free pin, but net {} on line {} has this one",
                    quoted(name),
                    self.line_of_name[name]
                )))
            }
            _ => Ok(()),
        }
    }

    fn read_pin(&mut self, token: Token) -> Result<Pin, InputError> {
        let sides = [(['b', 'B'], Side::Bottom), (['t', 'T'], Side::Top)];
        for (letters, side) in sides {
            let usual = token.text.strip_prefix(letters);
            let number = usual.or(token.text.strip_suffix(letters));
            let number = number.map(|text| Token { text, ..token });
            let Some(number) = number.filter(|number| number.is_number()) else {
                continue;
            };
            let what = format_args!("the column of pin {}", quoted(token.text));
            let column = number.integer(what, 0..=self.columns.len() - 1)?;
            if usual.is_none() && self.warning.is_none() {
                let (line, found, letter) = (token.line, quoted(token.text), letters[0]);
                self.warning = Some(format!("line {line}: read {found} as '{letter}{column}'"));
            }
            return Ok(Pin { column, side });
        }
        Err(token.unexpected("a pin such as 'b0' or 't3', or ';'"))
    }
}
