//! Several pictures in one.

use maud::{PreEscaped, html};

use super::style::{FONT, INK, LEFT, SVG_NAMESPACE, translate};
use crate::text::printable;

const CAPTION_HEIGHT: f64 = 26.0;

/// The SVG files of [`Picture::to_svg`](super::Picture::to_svg) in a row, each under its caption.
pub(crate) fn side_by_side(panels: &[(&str, String)]) -> String {
    let mut lefts = Vec::new();
    let (mut width, mut height) = (0.0, CAPTION_HEIGHT);
    for (_, svg) in panels {
        lefts.push(width);
        width += extent(svg, "width");
        height = height.max(CAPTION_HEIGHT + extent(svg, "height"));
    }
    let svg = html! {
        svg xmlns=(SVG_NAMESPACE) width=(width) height=(height)
            viewBox={ "0 0 " (width) " " (height) } font-family=(FONT) fill=(INK) {
            rect width=(width) height=(height) fill="white" {}
            @for ((caption, svg), left) in panels.iter().zip(lefts) {
                g.panel transform=(translate(left, CAPTION_HEIGHT)) {
                    text x=(LEFT) y="-4" font-size="15" { (printable(caption)) }
                    (PreEscaped(svg))
                }
            }
        }
    };
    svg.into_string() + "\n"
}

/// The first attribute of this name, which is the root's.
fn extent(svg: &str, attribute: &str) -> f64 {
    let after = svg.split_once(&format!(" {attribute}=\""));
    let value = after.and_then(|(_, rest)| rest.split('"').next()?.parse().ok());
    value.expect("every picture states its size")
}
