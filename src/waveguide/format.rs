//! The instance file, and the writing of a routing. [`super::check`] reads routings.

use std::fmt::{self, Display};

use rustc_hash::FxHashMap;

use super::instance::{MAX_CELLS, MAX_LOSS, MAX_NETS, MAX_SIDE, MAX_TOTAL_LENGTH};
use super::{Cell, Instance, Losses, Net, Routing};
use crate::text::{InputError, Line, Lines, counted};

/// Whether `line` opens an instance of this format.
pub(crate) fn is_header(mut line: Line) -> bool {
    line.accept("grid") && line.peek().is_some_and(|token| token.is_number())
}

impl Instance {
    pub fn parse(text: &str) -> Result<Self, InputError> {
        let mut lines = Lines::from_header(text, is_header);
        let (width, height) = read_grid(lines.require("'grid'")?)?;
        let mut loss = |name| read_setting(&mut lines, name, MAX_LOSS).map(|(loss, _)| loss);
        let losses = Losses {
            propagation: loss("propagation loss")?,
            crossing: loss("crossing loss")?,
            bending: loss("bending loss")?,
        };
        let nets = read_nets(lines, width, height)?;
        Ok(Self {
            width,
            height,
            losses,
            nets,
        })
    }

    /// What is legal here but would trouble the course's own checker.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some((place, net)) = (0..).zip(&self.nets).find(|(place, net)| net.id != *place) {
            warnings.push(format!(
                "the net ids are not 0, 1, 2, ... (net {} stands where {place} would), and the \
                 course checker takes an id as a position; renumber the nets in their order",
                net.id
            ));
        }
        let mut points = self.nets.iter().filter(|net| net.source == net.target);
        if let Some(first) = points.next() {
            let others = match points.count() {
                0 => String::new(),
                more => format!(" (like {})", counted(more, "other net")),
            };
            warnings.push(format!(
                "net {0}{others} has its source at its target; it is written as '{0} 0', which \
                 the course checker has no way to accept; move a pin or remove the net",
                first.id
            ));
        }
        warnings
    }
}

fn read_grid(mut line: Line) -> Result<(u32, u32), InputError> {
    line.keyword("grid")?;
    let width = line.integer("the grid's width", 1..=MAX_SIDE)?;
    let height = line.integer("the grid's height", 1..=MAX_SIDE)?;
    line.end()?;
    match u64::from(width) * u64::from(height) {
        ..=MAX_CELLS => Ok((width, height)),
        cells => Err(InputError::unexpected(
            line.number,
            format_args!("a grid of {cells} cells"),
            format_args!("at most {MAX_CELLS}"),
        )),
    }
}

/// Reads a line such as `bending loss 3`, and returns its value and its number.
fn read_setting(lines: &mut Lines, name: &str, most: u32) -> Result<(u32, usize), InputError> {
    let mut line = lines.require(format_args!("'{name}'"))?;
    line.keyword(name)?;
    let value = line.integer(format_args!("the value of '{name}'"), 0..=most)?;
    line.end()?;
    Ok((value, line.number))
}

fn read_nets(mut lines: Lines, width: u32, height: u32) -> Result<Vec<Net>, InputError> {
    let (count, count_line) = read_setting(&mut lines, "num net", MAX_NETS as u32)?;
    let count = count as usize;
    let mut nets = Vec::new();
    let mut line_of_id = FxHashMap::default();
    let mut total_length = 0;
    for line in lines.by_ref().take(count) {
        let net = read_net(line, width, height)?;
        if let Some(first) = line_of_id.insert(net.id, line.number) {
            return Err(InputError::unexpected(
                line.number,
                format_args!("net {} again (first on line {first})", net.id),
                "a new id",
            ));
        }
        total_length += u64::from(net.source.distance(net.target));
        if total_length > MAX_TOTAL_LENGTH {
            return Err(InputError::unexpected(
                line.number,
                format_args!("nets that need {total_length} steps so far"),
                format_args!("at most {MAX_TOTAL_LENGTH} in all"),
            ));
        }
        nets.push(net);
    }
    let stated = format!("{} (stated on line {count_line})", counted(count, "net"));
    if nets.len() < count {
        return Err(lines.ended(format_args!("{stated}, not {}", nets.len())));
    }
    match lines.next() {
        Some(extra) => Err(extra.unexpected(format_args!("the end of the file after {stated}"))),
        None => Ok(nets),
    }
}

fn read_net(mut line: Line, width: u32, height: u32) -> Result<Net, InputError> {
    let id = line.integer("a net's id", i64::MIN..=i64::MAX)?;
    let mut pin = |pin: &str| {
        let mut coordinate = |axis: char, side: u32| {
            let what = format_args!("net {id}'s {pin} {axis} inside the grid");
            line.integer(what, 0..=(side - 1) as u16)
        };
        Ok(Cell {
            x: coordinate('x', width)?,
            y: coordinate('y', height)?,
        })
    };
    let (source, target) = (pin("source")?, pin("target")?);
    line.end()?;
    Ok(Net { id, source, target })
}

/// The instance file.
impl Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "grid {} {}", self.width, self.height)?;
        writeln!(f, "propagation loss {}", self.losses.propagation)?;
        writeln!(f, "crossing loss {}", self.losses.crossing)?;
        writeln!(f, "bending loss {}", self.losses.bending)?;
        writeln!(f, "num net {}", self.nets.len())?;
        for &Net { id, source, target } in &self.nets {
            let (s, t) = (source, target);
            writeln!(f, "{id} {} {} {} {}", s.x, s.y, t.x, t.y)?;
        }
        Ok(())
    }
}

impl Routing {
    /// The solution file.
    pub fn to_text(&self, instance: &Instance) -> String {
        // Each coordinate is spelled once, since a large routing repeats it thousands of times.
        let side = instance.width.max(instance.height);
        let spelled: Vec<String> = (0..side).map(|n| format!("{n} ")).collect();
        let mut text = String::new();
        for (net, path) in instance.nets.iter().zip(&self.paths) {
            text += &format!("{} {}\n", net.id, path.len().saturating_sub(1));
            for step in path.windows(2) {
                for coordinate in [step[0].x, step[0].y, step[1].x, step[1].y] {
                    text += &spelled[usize::from(coordinate)];
                }
                text.pop();
                text.push('\n');
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = include_str!("../../testdata/waveguide.in");

    #[test]
    fn the_sample_is_written_as_it_was_read() {
        let instance = Instance::parse(SAMPLE).unwrap();
        assert_eq!(instance.to_string(), SAMPLE);
        assert_eq!(instance.warnings(), [""; 0]);
    }

    #[test]
    fn each_mistake_is_refused_with_its_line_and_cause() {
        #[rustfmt::skip]
        let cases = [
            ("grid 5 5", "grid 0 5", "line 1: found '0', expected the grid's width, from 1 to 16384"),
            ("grid 5 5", "grid 9000 9000", "line 1: found a grid of 81000000 cells, expected at most"),
            ("loss 10", "loss -1", "line 3: found '-1', expected the value of 'crossing loss', from 0"),
            ("loss 3", "loss 0.5", "line 4: found '0.5', expected the value of 'bending loss', a whole"),
            ("bending", "bend", "line 4: found 'bend loss 3', expected 'bending loss'"),
            ("net 3", "net 4", "line 8: found the end of the file, expected 4 nets (stated on line 5), not 3"),
            ("net 3", "net 2", "line 8: found '2 4 4 1 1', expected the end of the file after 2 nets"),
            ("net 3", "net 4000000000", "line 5: found '4000000000', expected the value of 'num net'"),
            ("2 4 4", "2 4 5", "line 8: found '5', expected net 2's source y inside the grid, from 0 to 4"),
            ("2 4 4", "1 4 4", "line 8: found net 1 again (first on line 7), expected a new id"),
            ("3 0 3", "3 0", "line 7: found the end of the line, expected net 1's target y"),
            ("3 0 3", "3 0 3 7", "line 7: found '7', expected the end of the line"),
        ];
        for (from, to, expected) in cases {
            let error = Instance::parse(&SAMPLE.replace(from, to)).unwrap_err();
            assert!(error.to_string().starts_with(expected), "{error}");
        }
    }

    #[test]
    fn nets_too_long_to_write_out_are_refused() {
        let nets = (0..2000).map(|id| format!("{id} 0 0 16000 0\n"));
        let header = "grid 16001 1\npropagation loss 1\ncrossing loss 1\nbending loss 1\n";
        let text = format!("{header}num net 2000\n{}", nets.collect::<String>());
        assert_eq!(Instance::parse(&text).unwrap_err().line, Some(5 + 1251));
    }

    #[test]
    fn what_the_course_checker_would_refuse_is_warned_of() {
        let instance = Instance::parse(&SAMPLE.replace("2 4 4 1 1", "7 4 4 4 4")).unwrap();
        let [ids, point] = &instance.warnings()[..] else {
            panic!("expected two warnings");
        };
        assert!(ids.contains("net 7 stands where 2 would"), "{ids}");
        assert!(point.contains("'7 0'"), "{point}");
    }
}
