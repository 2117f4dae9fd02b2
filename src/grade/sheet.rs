//! The ranked table, and its text and CSV forms.

use std::fmt::{self, Display};

use picopt::printable;
use unicode_width::UnicodeWidthStr;

use super::{Class, Submission};
use crate::wording::{crowding, label, percentage};

/// One row for each submission, the best first.
pub struct Sheet {
    pub(super) columns: Vec<Column>,
    /// Printable text, and numbers without units. An empty cell has no value.
    pub(super) rows: Vec<Vec<String>>,
}

pub(super) struct Column {
    pub heading: String,
    pub numeric: bool,
}

impl Sheet {
    pub fn of(class: &Class) -> Self {
        let ranked = class.ranked();
        let mut sheet = Self {
            columns: Vec::new(),
            rows: vec![Vec::new(); ranked.len()],
        };
        let mut add = |heading: &str, numeric, cell: &dyn Fn(&Submission) -> Option<String>| {
            let heading = heading.to_owned();
            sheet.columns.push(Column { heading, numeric });
            for (row, submission) in sheet.rows.iter_mut().zip(&ranked) {
                row.push(cell(submission).unwrap_or_default());
            }
        };
        add("rank", true, &|s| Some(class.standing(s)?.rank.to_string()));
        add("file", false, &|s| Some(printable(&s.file)));
        let objective_name = class.instance.problem().objective_name();
        add(objective_name, true, &|s| Some(s.objective()?.to_string()));
        let legal = class.reference.as_ref().or(ranked.first().copied());
        for (place, (key, _)) in legal.iter().flat_map(|s| &s.verdict.parts).enumerate() {
            add(&label(key), true, &|s| {
                Some(s.verdict.parts.get(place)?.1.to_string())
            });
        }
        add("over ref", true, &|s| {
            Some(class.standing(s)?.above_reference?.to_string())
        });
        add("over ref %", true, &|s| {
            class.standing(s)?.share_above_reference.map(percentage)
        });
        add("gap %", true, &|s| Some(percentage(class.standing(s)?.gap)));
        if class.uncrowded_bound().is_some() {
            add("uncrowded gap %", true, &|s| {
                class.standing(s)?.uncrowded_gap.map(percentage)
            });
        }
        add("verdict", false, &|s| Some(verdict(class, s)));
        sheet
    }

    fn headings(&self) -> Vec<String> {
        self.columns.iter().map(|c| c.heading.clone()).collect()
    }

    pub fn to_csv(&self) -> Result<Vec<u8>, csv::Error> {
        // Without the byte-order mark, Excel reads the names in a legacy code page.
        let mut writer = csv::WriterBuilder::new()
            .terminator(csv::Terminator::CRLF)
            .from_writer(Vec::from("\u{feff}"));
        writer.write_record(self.headings())?;
        for row in &self.rows {
            let field = |(cell, column): (&String, &Column)| match column.numeric {
                true => cell.clone(),
                false => without_formulas(cell),
            };
            writer.write_record(row.iter().zip(&self.columns).map(field))?;
        }
        writer.into_inner().map_err(|e| e.into_error().into())
    }
}

/// "legal" and what is remarkable, or the first fault.
fn verdict(class: &Class, submission: &Submission) -> String {
    let verdict = &submission.verdict;
    if let Some(error) = submission.errors().next() {
        let mut text = format!("illegal: {error}");
        if verdict.fault_count > 1 {
            text += &format!(" [first of {} faults]", verdict.fault_count);
        }
        if let Some(objective) = verdict.objective_if_mended {
            text += &format!(" [would score {objective}]");
        }
        return text;
    }
    let remarks = [
        Some("legal"),
        (verdict.uncrowded == Some(false) && class.uncrowded_bound().is_some())
            .then(|| crowding(false)),
        (verdict.objective == Some(class.bounds.all)).then_some("optimal"),
        class
            .standing(submission)
            .is_some_and(|s| s.beats_reference)
            .then_some("beats the reference"),
    ];
    remarks.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// Puts an apostrophe before whatever a spreadsheet would run. Some split fields at semicolons.
fn without_formulas(text: &str) -> String {
    let defuse = |part: &str| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        match start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
            true => format!("'{part}"),
            false => part.to_owned(),
        }
    };
    text.split_inclusive(';').map(defuse).collect()
}

/// The table, aligned for a terminal.
impl Display for Sheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let headings = self.headings();
        let lines = || std::iter::once(&headings).chain(&self.rows);
        let widest = |column: usize| lines().map(|row| row[column].width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.columns.len()).map(widest).collect();
        for row in lines() {
            let mut line = String::new();
            for ((cell, column), width) in row.iter().zip(&self.columns).zip(&widths) {
                let padding = " ".repeat(width - cell.width());
                line += &match column.numeric {
                    true => format!("{padding}{cell}  "),
                    false => format!("{cell}{padding}  "),
                };
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_reaches_a_spreadsheet_as_a_formula() {
        let defused = ["=1+1", " @x", "a;-b", "a-b.out"].map(without_formulas);
        assert_eq!(defused, ["'=1+1", "' @x", "a;'-b", "a-b.out"]);
    }
}
