//! The JSON of `gradebook --json`.

use picopt::Problem;
use serde::Serialize;

use crate::grade::Findings;
use crate::gradebook::book::{Gradebook, Row};
use crate::gradebook::case::Case;
use crate::gradebook::handin::spelled;
use crate::gradebook::mark::Mark;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
pub struct GradebookReport<'a> {
    format_version: u32,
    cases: Vec<CaseReport<'a>>,
    students: Vec<StudentReport<'a>>,
}

#[derive(Serialize)]
struct CaseReport<'a> {
    name: &'a str,
    problem: Problem,
    reference: Option<u64>,
    lower_bound: u64,
    uncrowded_lower_bound: Option<u64>,
}

#[derive(Serialize)]
struct StudentReport<'a> {
    id: &'a str,
    score: f64,
    on_roster: Option<bool>,
    submission: Option<String>,
    notes: &'a [String],
    results: Vec<MarkReport<'a>>,
}

#[derive(Serialize)]
struct MarkReport<'a> {
    case: &'a str,
    status: String,
    objective: Option<u64>,
    score: f64,
    errors: Vec<String>,
    beats_reference: bool,
    objective_if_mended: Option<u64>,
    score_if_mended: Option<f64>,
    file: Option<&'a str>,
    #[serde(flatten)]
    findings: Findings<'a>,
    #[serde(flatten)]
    run: Option<RunReport<'a>>,
}

#[derive(Serialize)]
struct RunReport<'a> {
    seconds: Option<f64>,
    peak_memory_bytes: Option<u64>,
    messages: &'a str,
}

impl<'a> GradebookReport<'a> {
    pub fn of(book: &'a Gradebook) -> Self {
        let case = |case: &'a Case| CaseReport {
            name: &case.name,
            problem: case.problem(),
            reference: case.reference_objective(),
            lower_bound: case.bounds.all,
            uncrowded_lower_bound: case.bounds.uncrowded,
        };
        let student = |row: &'a Row| StudentReport {
            id: &row.student.id,
            score: row.score(&book.cases),
            on_roster: row.student.on_roster,
            submission: row.student.source().ok().map(spelled),
            notes: &row.student.notes,
            results: (row.marks.iter().zip(&book.cases))
                .map(|(mark, case)| MarkReport::of(mark, case, book.timed))
                .collect(),
        };
        Self {
            format_version: FORMAT_VERSION,
            cases: book.cases.iter().map(case).collect(),
            students: book.rows.iter().map(student).collect(),
        }
    }
}

impl<'a> MarkReport<'a> {
    fn of(mark: &'a Mark, case: &'a Case, timed: bool) -> Self {
        Self {
            case: &case.name,
            status: mark.status.to_string(),
            objective: mark.objective(),
            score: mark.score(case),
            errors: mark.errors().collect(),
            beats_reference: mark.beats_reference(case),
            objective_if_mended: mark.objective_if_mended(),
            score_if_mended: mark.score_if_mended(case),
            file: Some(&*mark.output.file).filter(|file| !file.is_empty()),
            findings: Findings::of(&mark.output, case.bounds),
            run: timed.then(|| RunReport {
                seconds: mark.usage.map(|usage| usage.seconds),
                peak_memory_bytes: mark.usage.map(|usage| usage.peak_memory_bytes),
                messages: &mark.messages,
            }),
        }
    }
}
