//! The legend under a drawing.

use maud::{Markup, html};

use super::style::{CHARACTER_WIDTH, LINE_HEIGHT, translate};

/// One entry of a legend.
pub(crate) struct Key {
    /// A shape of about 14 by 14 pixels around (0, 0), or nothing for a caption.
    pub symbol: Markup,
    pub label: String,
}

impl Key {
    pub fn new(label: impl Into<String>, symbol: Markup) -> Self {
        let label = label.into();
        Self { symbol, label }
    }

    pub fn line(label: &str, colour: &str, width: f64) -> Self {
        Self::new(
            label,
            html! { path d="M-7 0h14" stroke=(colour) stroke-width=(width) {} },
        )
    }

    pub fn dot(label: &str, colour: &str) -> Self {
        Self::new(label, html! { circle r="4.5" fill=(colour) {} })
    }

    pub fn square(label: &str, colour: &str, side: f64) -> Self {
        let corner = -side / 2.0;
        let symbol =
            html! { rect x=(corner) y=(corner) width=(side) height=(side) fill=(colour) {} };
        Self::new(label, symbol)
    }
}

/// The keys in rows of at most `width`, and the number of rows.
pub(super) fn lay_out(keys: &[Key], width: f64) -> (Markup, usize) {
    let (mut x, mut row) = (0.0, 0);
    let placed = keys.iter().map(|key| {
        let indent = if key.symbol.0.is_empty() { 0.0 } else { 19.0 };
        let needed = indent + 0.85 * CHARACTER_WIDTH * key.label.chars().count() as f64;
        if x + needed > width {
            (x, row) = (0.0, row + 1);
        }
        let origin = translate(x + 7.0, LINE_HEIGHT * row as f64);
        x += needed + 14.0;
        html! { g transform=(origin) { (key.symbol) text x=(indent - 7.0) y="4" { (key.label) } } }
    });
    let legend = html! { @for key in placed { (key) } };
    (legend, row + 1)
}
