//! A model as the text of an LP or a free MPS file, in the part of each format that HiGHS and GLPK
//! read alike.

use std::fmt::{self, Write};

use super::model::{Model, Sense, Var};
use crate::run::ModelFormat;

/// Some readers of LP files take at most 255 characters a line.
const TERMS_A_LINE: usize = 5;

impl Model {
    /// The text of a model made by [`Model::named`].
    pub fn into_text(mut self, format: ModelFormat) -> String {
        // Readers disagree on constants in the objective, and some need at least one row.
        let constant = std::mem::take(&mut self.constant);
        let one = self.continuous(format_args!("constant"), 1.0..=1.0, constant);
        if self.rows.is_empty() {
            self.rows.push(super::model::Row {
                name: "constant_is_one".into(),
                terms: vec![(one, 1.0)],
                sense: Sense::Equal,
                bound: 1.0,
            });
        }
        let mut text = String::new();
        let written = match format {
            ModelFormat::Lp => self.write_lp(&mut text, one),
            ModelFormat::Mps => self.write_mps(&mut text),
        };
        written.expect("writing to a string can't fail");
        text
    }

    fn write_lp(&self, text: &mut String, one: Var) -> fmt::Result {
        text.push_str("minimize\n objective:");
        let costs = self.columns.iter().map(|column| column.cost).enumerate();
        let is_listed = |&(column, cost): &(usize, f64)| cost != 0.0 || column == one.index();
        self.write_sum(text, costs.filter(is_listed))?;
        text.push_str("\nsubject to\n");
        for row in &self.rows {
            write!(text, " {}:", row.name)?;
            let filler = row.terms.is_empty().then_some((one, 0.0));
            let terms = row.terms.iter().copied().chain(filler);
            self.write_sum(text, terms.map(|(var, factor)| (var.index(), factor)))?;
            let sense = match row.sense {
                Sense::AtMost => "<=",
                Sense::Equal => "=",
                Sense::AtLeast => ">=",
            };
            // Adding 0 turns -0 into 0.
            writeln!(text, " {sense} {}", row.bound + 0.0)?;
        }
        text.push_str("bounds\n");
        for column in self.columns.iter().filter(|column| !column.binary) {
            match (*column.range.start(), *column.range.end(), &column.name) {
                (0.0, f64::INFINITY, _) => {}
                (low, high, name) if low == high => writeln!(text, " {name} = {low}")?,
                (low, f64::INFINITY, name) => writeln!(text, " {low} <= {name} <= +inf")?,
                (low, high, name) => writeln!(text, " {low} <= {name} <= {high}")?,
            }
        }
        let mut binaries = self.columns.iter().filter(|c| c.binary).peekable();
        if binaries.peek().is_some() {
            text.push_str("binary\n");
        }
        binaries.try_for_each(|column| writeln!(text, " {}", column.name))?;
        text.write_str("end\n")
    }

    fn write_sum(
        &self,
        text: &mut String,
        terms: impl Iterator<Item = (usize, f64)>,
    ) -> fmt::Result {
        for (count, (column, factor)) in terms.enumerate() {
            if count > 0 && count % TERMS_A_LINE == 0 {
                text.push_str("\n   ");
            }
            write!(text, " {:+} {}", factor + 0.0, self.columns[column].name)?;
        }
        Ok(())
    }

    fn write_mps(&self, text: &mut String) -> fmt::Result {
        text.push_str("NAME picopt\nROWS\n N objective\n");
        let mut entries = vec![Vec::new(); self.columns.len()];
        for row in &self.rows {
            let sense = match row.sense {
                Sense::AtMost => 'L',
                Sense::Equal => 'E',
                Sense::AtLeast => 'G',
            };
            writeln!(text, " {sense} {}", row.name)?;
            for &(var, factor) in &row.terms {
                entries[var.index()].push((&row.name, factor));
            }
        }
        text.push_str("COLUMNS\n");
        for (column, entries) in self.columns.iter().zip(entries) {
            writeln!(text, "    {} objective {}", column.name, column.cost)?;
            for (row, factor) in entries {
                writeln!(text, "    {} {row} {factor}", column.name)?;
            }
        }
        text.push_str("RHS\n");
        for row in self.rows.iter().filter(|row| row.bound != 0.0) {
            writeln!(text, "    rhs {} {}", row.name, row.bound)?;
        }
        text.push_str("BOUNDS\n");
        for column in &self.columns {
            let (name, low, high) = (&column.name, *column.range.start(), *column.range.end());
            if column.binary {
                writeln!(text, " BV bound {name}")?;
                continue;
            }
            match low {
                0.0 => {}
                f64::NEG_INFINITY => writeln!(text, " MI bound {name}")?,
                _ => writeln!(text, " LO bound {name} {low}")?,
            }
            if high.is_finite() {
                writeln!(text, " UP bound {name} {high}")?;
            }
        }
        text.write_str("ENDATA\n")
    }
}
