//! A class's ranked table, and the page around it.

use maud::html;
use picopt::{Problem, printable};

use super::chart;
use super::class::Class;
use super::page::{self, Exhibit, Page};
use super::sheet::{Sheet, SheetBuilder};
use super::submission::Submission;
use crate::wording::{amount, crowding, label, percentage, unit};

pub const BEATS_REFERENCE: &str = "beats the reference";

/// One row for each submission, the best first.
pub fn ranking(class: &Class) -> Sheet {
    let problem = class.instance.problem();
    let ranked = class.ranked();
    let mut sheet = SheetBuilder::over(&ranked);
    sheet.numbers("rank", |s| class.placing(s)?.rank);
    sheet.words("file", |s| Some(&s.file));
    sheet.numbers(&objective_heading(problem), |s| {
        Some(amount(problem, s.objective()?))
    });
    add_parts(&mut sheet, class, &ranked);
    sheet.numbers("over ref", |s| {
        let above = class.placing(s)?.above_reference?;
        let sign = if above < 0 { "-" } else { "" };
        Some(format!("{sign}{}", amount(problem, above.unsigned_abs())))
    });
    sheet.numbers("over ref %", |s| {
        class.placing(s)?.share_above_reference.map(percentage)
    });
    sheet.numbers("gap %", |s| Some(percentage(class.placing(s)?.gap)));
    let tight = class.uncrowded_bound().is_some();
    if tight
        || ranked
            .iter()
            .any(|s| s.verdict.unpaid_crossings > Some(0.0))
    {
        sheet.numbers("unpaid crossings", |s| s.verdict.unpaid_crossings);
    }
    if tight {
        sheet.numbers("uncrowded gap %", |s| {
            class.placing(s)?.uncrowded_gap.map(percentage)
        });
    }
    sheet.words("verdict", |s| Some(verdict(class, s)));
    sheet.finish()
}

/// The objective's name, with its unit if it has one.
pub fn objective_heading(problem: Problem) -> String {
    let name = problem.objective_name();
    unit(problem).map_or(name.to_owned(), |unit| format!("{name} {unit}"))
}

/// A column for each figure that any verdict has. They go by name, since an illegal solution has
/// fewer than a legal one.
fn add_parts(sheet: &mut SheetBuilder<&Submission>, class: &Class, ranked: &[&Submission]) {
    let submissions = || class.reference.iter().chain(ranked.iter().copied());
    for key in keys(submissions().flat_map(|s| &s.verdict.parts)) {
        sheet.numbers(&label(key), |s| value_of(key, &s.verdict.parts));
    }
    for key in keys(submissions().flat_map(|s| &s.verdict.measures)) {
        sheet.numbers(&label(key).replace(" db", " dB"), |s| {
            Some(format!("{:.3}", value_of(key, &s.verdict.measures)??))
        });
    }
    if submissions().any(|s| s.verdict.routability.is_some()) {
        sheet.numbers("routability %", |s| s.verdict.routability.map(percentage));
    }
}

/// Each name once, in the order of first sight.
fn keys<'a, T: 'a>(figures: impl Iterator<Item = &'a (&'static str, T)>) -> Vec<&'static str> {
    let mut keys = Vec::new();
    for &(key, _) in figures {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    keys
}

fn value_of<T: Copy>(key: &str, figures: &[(&str, T)]) -> Option<T> {
    Some(figures.iter().find(|figure| figure.0 == key)?.1)
}

/// "legal" and what is remarkable, or the first fault. Any warnings follow.
fn verdict(class: &Class, submission: &Submission) -> String {
    let problem = class.instance.problem();
    let verdict = &submission.verdict;
    let mut text = match submission.first_error() {
        Some(error) => format!("illegal: {error}"),
        None => remarks(class, submission).join(", "),
    };
    if let Some(objective) = verdict.objective_if_mended {
        text += &format!(" [would score {}]", amount(problem, objective));
    }
    for warning in &verdict.warnings {
        text += &format!(" [warning: {warning}]");
    }
    text
}

fn remarks(class: &Class, legal: &Submission) -> Vec<&'static str> {
    let optimal = legal.objective() == Some(class.bounds.all);
    let crowded = class.bounds.is_uncrowded(&legal.verdict) == Some(false);
    let beats = class.placing(legal).is_some_and(|it| it.beats_reference);
    let remarks = [
        (true, "legal"),
        (
            crowded && class.uncrowded_bound().is_some(),
            crowding(false),
        ),
        (optimal, "optimal"),
        (beats, BEATS_REFERENCE),
        (class.is_reference(legal), "the reference"),
    ];
    let apply = remarks.into_iter().filter(|remark| remark.0);
    apply.map(|remark| remark.1).collect()
}

/// The page with `sheet`, which is the ranking of `class`.
pub fn to_html(class: &Class, sheet: &Sheet) -> String {
    const REFERENCE: &str = "reference";
    let problem = class.instance.problem();
    let ranked = class.ranked();
    let overview = html! {
        (chart::draw(class))
        p.hint { "Click a heading to sort, and a row or a dot to see its routing below." }
        div.scroll {
            table #grades {
                thead { tr { @for column in &sheet.columns { (page::heading(&column.heading, column.numeric)) } } }
                tbody {
                    @for (row, cells) in sheet.rows.iter().enumerate() {
                        tr.illegal[ranked[row].objective().is_none()] data-row=(row) tabindex="0" {
                            @for (cell, column) in cells.iter().zip(&sheet.columns) {
                                td.number[column.numeric] { (cell) }
                            }
                        }
                    }
                }
            }
        }
    };
    let exhibit = |(row, submission): (usize, _)| {
        let submission: &Submission = submission;
        let name = printable(&submission.file);
        Exhibit::of(row.to_string(), name, submission).beside(REFERENCE)
    };
    let mut exhibits: Vec<_> = ranked.iter().copied().enumerate().map(exhibit).collect();
    let reference = class.reference.as_ref();
    exhibits.push(Exhibit::reference(
        REFERENCE,
        "Reference",
        problem,
        reference,
    ));
    let page = Page {
        title: format!("Grades for {}", class.name),
        summary: class.summary(),
        overview,
        exhibits,
    };
    page.to_html()
}
