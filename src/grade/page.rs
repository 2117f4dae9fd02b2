//! The class as one web page that needs no other file.

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use picopt::Problem;

use super::{Class, Sheet, Submission, chart};

/// How many of a submission's faults the page lists.
const MOST_FAULTS: usize = 20;

/// A picture as the page holds it. Compressed, hundreds of dense routings still load at once, and
/// the page unpacks only those that it shows.
pub(super) fn pack(svg: &str) -> String {
    BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(
        svg.as_bytes(),
        4,
    ))
}

pub fn to_html(class: &Class, sheet: &Sheet) -> String {
    let (piece, cost) = match class.instance.problem() {
        Problem::Waveguide => ("net", "loss"),
        Problem::Tree => ("segment", "length"),
        _ => ("net", "wirelength"),
    };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
                title { "Grades for " (class.name) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                h1 { "Grades" }
                ul #summary { @for line in class.summary() { li { (line) } } }
                (chart::draw(class))
                p.hint { "Click a heading to sort, and a row or a dot to see its routing below." }
                div.scroll { (table(sheet)) }
                section #comparison {
                    figure { figcaption #chosen-name {} div #chosen.picture {} ul #faults {} }
                    figure { figcaption { "Reference" } div #reference.picture {} }
                    aside {
                        p.caption { "Each " (piece) "'s " (cost) }
                        div.scroll {
                            table #nets {
                                thead { tr { @for text in [piece, "this", "ref", "over"] { (heading(text, true)) } } }
                                tbody {}
                            }
                        }
                    }
                }
                @for (row, submission) in class.ranked().into_iter().enumerate() {
                    (details(&row.to_string(), submission))
                }
                @if let Some(reference) = &class.reference { (details("reference", reference)) }
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string()
}

fn heading(text: &str, numeric: bool) -> Markup {
    html! { th.number[numeric] scope="col" { button type="button" { (text) } } }
}

fn table(sheet: &Sheet) -> Markup {
    html! {
        table #grades {
            thead { tr { @for column in &sheet.columns { (heading(&column.heading, column.numeric)) } } }
            tbody {
                @for (row, cells) in sheet.rows.iter().enumerate() {
                    tr.illegal[cells[0].is_empty()] data-row=(row) tabindex="0" {
                        @for (cell, column) in cells.iter().zip(&sheet.columns) {
                            td.number[column.numeric] { (cell) }
                        }
                    }
                }
            }
        }
    }
}

/// What the page shows of a submission once it is chosen.
fn details(key: &str, submission: &Submission) -> Markup {
    html! {
        template id={ "details-" (key) } data-picture=[&submission.picture] {
            @for error in submission.errors().take(MOST_FAULTS) { li { (error) } }
            @if submission.verdict.fault_count > MOST_FAULTS {
                li { "and " (submission.verdict.fault_count - MOST_FAULTS) " more" }
            }
        }
    }
}
