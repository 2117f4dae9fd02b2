//! Cells coloured by a count.

use maud::{Markup, html};

use super::grid::Grid;
use crate::picture::{Key, px};

/// From few to many, evenly darker, so that it survives printing in grey.
const RAMP: [&str; 8] = [
    "#fff3b8", "#fed976", "#feb24c", "#f98540", "#e2543a", "#b52a4c", "#781a62", "#35104f",
];
/// Larger grids are drawn in square blocks of cells, at most this many a side.
const MOST_BLOCKS: usize = 128;

/// The map of `counts`, which has one for each cell, and its legend. `what` names what is counted.
pub(super) fn draw(grid: &Grid, counts: &[u32], what: &str) -> (Markup, Vec<Key>) {
    let (width, height) = (grid.instance.width as usize, grid.instance.height as usize);
    let block = width.max(height).div_ceil(MOST_BLOCKS);
    let columns = width.div_ceil(block);
    let mut sums = vec![(0.0, 0.0); columns * height.div_ceil(block)];
    for (index, &count) in counts.iter().enumerate() {
        let (sum, cells) = &mut sums[index / width / block * columns + index % width / block];
        *sum += f64::from(count);
        *cells += 1.0;
    }
    let means: Vec<f64> = sums.iter().map(|(sum, cells)| sum / cells).collect();
    let most = means.iter().copied().fold(0.0, f64::max);
    let resolution = if block == 1 { 1.0 } else { 0.05 };
    let step = (most / RAMP.len() as f64 / resolution).ceil().max(1.0) * resolution;
    let level = |mean: f64| {
        ((mean / step).ceil() as usize)
            .min(RAMP.len())
            .checked_sub(1)
    };
    let levels: Vec<_> = means.iter().map(|&mean| level(mean)).collect();

    let caption = match block {
        1 => format!("{what} in a cell, up to:"),
        _ => format!("mean {what} in {block}×{block}, up to:"),
    };
    let used = RAMP.iter().zip(1..=level(most).map_or(0, |top| top + 1));
    let keys = used.map(|(colour, n)| Key::square(&px(step * n as f64).to_string(), colour, 14.0));
    let legend = std::iter::once(Key::new(caption, html! {})).chain(keys);
    // The inner viewport cuts off what the last blocks have beyond the grid.
    let map = html! {
        svg x="-0.5" y="-0.5" width=(width) height=(height) viewBox={ "-0.5 -0.5 " (width) " " (height) } {
            (fill(&levels, columns, block, &RAMP))
        }
    };
    (map, legend.collect())
}

/// Fills blocks of `block` by `block` cells, listed in rows of `columns`, with the colours of their
/// levels. Each colour is one path of horizontal strokes, the shortest way to say it in SVG.
pub(super) fn fill(
    levels: &[Option<usize>],
    columns: usize,
    block: usize,
    colours: &[&str],
) -> Markup {
    let mut paths = vec![String::new(); colours.len()];
    for (y, row) in levels.chunks(columns).enumerate() {
        let mut x = 0;
        let mut pens = vec![None; colours.len()];
        for run in row.chunk_by(|a, b| a == b) {
            if let Some(level) = run[0] {
                paths[level] += &match pens[level].replace(x + run.len()) {
                    Some(pen) => format!("m{} 0h{}", x - pen, run.len()),
                    None => format!("M{x} {y}.5h{}", run.len()),
                };
            }
            x += run.len();
        }
    }
    html! {
        g.ground transform={ "translate(-.5 -.5) scale(" (block) ")" } shape-rendering="crispEdges" {
            @for (path, colour) in paths.iter().zip(colours).filter(|(path, _)| !path.is_empty()) {
                path d=(path) stroke=(colour) {}
            }
        }
    }
}
