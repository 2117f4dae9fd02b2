//! What all pictures share: the frame with its title, legend and faults, axes, and colours.
//!
//! Pictures use presentation attributes instead of style sheets, which many tools that import SVG
//! ignore. maud escapes every text.

mod axis;
mod legend;
mod panels;

use maud::{Markup, html};

pub(crate) use self::axis::{x_axis, y_axis};
pub(crate) use self::legend::Key;
pub(crate) use self::panels::side_by_side;
use crate::text::{Faults, counted, printable};

/// The usual size of a drawing's longer side, in pixels.
pub(crate) const SIDE: f64 = 600.0;
pub(crate) const INK: &str = "#1f2933";
pub(crate) const MUTED: &str = "#66727f";
pub(crate) const FAINT: &str = "#e4e8ec";
const ALARM: &str = "#d1121f";
const FONT: &str = "Helvetica, Arial, sans-serif";
const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";

/// Room around the drawing for the title and the axes' labels.
const LEFT: f64 = 56.0;
const TOP: f64 = 58.0;
const RIGHT: f64 = 28.0;
const BOTTOM: f64 = 42.0;
const LINE_HEIGHT: f64 = 19.0;
/// A generous width for a character of 12 px text, since no font is at hand to measure.
const CHARACTER_WIDTH: f64 = 6.6;

/// A drawing in pixels, from (0, 0) at its top left to `size`, and what to write around it.
pub(crate) struct Picture {
    pub title: String,
    pub size: (f64, f64),
    pub drawing: Markup,
    pub legend: Vec<Key>,
}

impl Picture {
    /// The SVG file. `locate` turns the place of a fault into pixels.
    pub fn to_svg(
        &self,
        faults: Option<&Faults>,
        locate: impl Fn(i64, i64) -> (f64, f64),
    ) -> String {
        let none = Faults::default();
        let faults = faults.unwrap_or(&none);
        let text_width = self.size.0.max(SIDE);
        let (legend, legend_rows) = legend::lay_out(&self.legend, text_width);
        let notes = fault_notes(faults, (text_width / CHARACTER_WIDTH) as usize);
        let below = TOP + self.size.1 + BOTTOM;
        let width = px(LEFT + text_width + RIGHT);
        let height = px(below + LINE_HEIGHT * (legend_rows + notes.len()) as f64);
        let svg = html! {
            svg xmlns=(SVG_NAMESPACE) width=(width) height=(height)
                viewBox={ "0 0 " (width) " " (height) } role="img" aria-label=(self.title)
                font-family=(FONT) font-size="12" fill=(INK) {
                rect width=(width) height=(height) fill="white" {}
                text x=(LEFT) y="26" font-size="15" font-weight="bold" { (self.title) }
                g transform=(translate(LEFT, TOP)) {
                    (self.drawing)
                    (self.fault_marks(faults, locate))
                }
                g transform=(translate(LEFT, below)) {
                    (legend)
                    @for (row, note) in (legend_rows..).zip(&notes) {
                        text y=(LINE_HEIGHT * row as f64 + 4.0) fill=(ALARM) { (note) }
                    }
                }
            }
        };
        svg.into_string() + "\n"
    }

    fn fault_marks(&self, faults: &Faults, locate: impl Fn(i64, i64) -> (f64, f64)) -> Markup {
        html! {
            @for (fault, number) in faults.kept().iter().zip(1..) {
                @if let Some((x, y)) = fault.place.map(|(x, y)| locate(x, y)) {
                    @let (x, y) = (x.clamp(0.0, self.size.0), y.clamp(0.0, self.size.1));
                    g.fault transform=(translate(x, y)) fill=(ALARM) {
                        title { (fault) }
                        circle r="12" fill-opacity="0.15" stroke=(ALARM) stroke-width="2.5" {}
                        @if number <= FAULTS_LISTED {
                            @let here = faults.kept()[..number].iter().filter(|f| f.place == fault.place);
                            text x=(11 * here.count()) y="-11" font-weight="bold" { (number) }
                        }
                    }
                }
            }
        }
    }
}

const FAULTS_LISTED: usize = 5;

/// The first faults, numbered and wrapped to `columns`.
fn fault_notes(faults: &Faults, columns: usize) -> Vec<String> {
    let mut notes = Vec::new();
    for (fault, number) in faults.kept().iter().zip(1..=FAULTS_LISTED) {
        let mut note = format!("{number}.");
        for word in fault.to_string().split(' ') {
            if note.len() + word.len() >= columns {
                notes.push(std::mem::replace(&mut note, "\u{a0}".repeat(3)));
            }
            note = note + " " + word;
        }
        notes.push(note);
    }
    if let Some(more @ 1..) = faults.count().checked_sub(FAULTS_LISTED) {
        notes.push(format!("and {}", counted(more, "more fault")));
    }
    notes
}

/// "illegal, 2 faults" if there are any, and otherwise what `legal` returns.
pub(crate) fn verdict(faults: &Faults, legal: impl FnOnce() -> String) -> String {
    match faults.count() {
        0 => legal(),
        count => format!("illegal, {}", counted(count, "fault")),
    }
}

/// One net's shapes, with a tooltip. The grading page highlights the groups of one `name`
/// together, and lists each `cost`: a waveguide's loss, a channel net's or a segment's length.
pub(crate) fn net_group(name: &str, cost: Option<f64>, tooltip: &str, shapes: Markup) -> Markup {
    html! {
        g.net data-net=(printable(name)) data-cost=[cost.map(px)] {
            title { (printable(tooltip)) }
            (shapes)
        }
    }
}

/// A colour for the net at `place` in its instance, dark enough for white text. None is the red
/// of a fault.
pub(crate) fn net_colour(place: usize) -> &'static str {
    const COLOURS: [&str; 20] = [
        "#1f6fc4", "#e07b00", "#1e9246", "#8e4fc7", "#c2388a", "#00939e", "#8a5a2b", "#7d8f00",
        "#24357d", "#e0654f", "#0b5d46", "#6d7de8", "#7a1f52", "#b08c00", "#4d6275", "#2fa4dc",
        "#55a630", "#d467c9", "#a63d12", "#4b1d8f",
    ];
    COLOURS[place % COLOURS.len()]
}

/// Rounds to what can be seen, which keeps files short.
pub(crate) fn px(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

pub(crate) fn translate(x: f64, y: f64) -> String {
    format!("translate({} {})", px(x), px(y))
}
