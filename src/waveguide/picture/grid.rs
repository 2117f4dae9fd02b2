//! From cells to pixels.

use maud::{Markup, html};

use crate::picture::{FAINT, SIDE, px};
use crate::waveguide::{Cell, Instance};

/// The grid at the scale it is drawn in, with y upwards.
pub(super) struct Grid<'a> {
    pub instance: &'a Instance,
    /// The side of a cell, in pixels.
    pub cell: f64,
}

impl<'a> Grid<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let cell = SIDE / f64::from(instance.width.max(instance.height));
        Self {
            instance,
            cell: cell.min(80.0),
        }
    }

    pub fn size(&self) -> (f64, f64) {
        let (width, height) = (self.instance.width, self.instance.height);
        (self.cell * f64::from(width), self.cell * f64::from(height))
    }

    /// The centre of a cell, in pixels.
    pub fn locate(&self, x: i64, y: i64) -> (f64, f64) {
        let along = |at: i64| self.cell * (at as f64 + 0.5);
        (along(x), self.size().1 - along(y))
    }

    pub fn centre(&self, cell: Cell) -> (f64, f64) {
        self.locate(cell.x.into(), cell.y.into())
    }

    /// The width of a net's line, in cells.
    pub fn line_width(&self) -> f64 {
        (0.3 * self.cell).clamp(1.2, 5.0) / self.cell
    }

    /// Places shapes that are drawn in the grid's coordinates, where paths are short integers.
    pub fn in_cells(&self, shapes: Markup) -> Markup {
        let (cell, (x, y)) = (self.cell, self.locate(0, 0));
        html! { g transform=(format!("matrix({cell:.6} 0 0 -{cell:.6} {x:.3} {y:.3})")) fill="none" { (shapes) } }
    }

    /// The lines between cells, where there is room for them.
    pub fn lines(&self) -> Markup {
        let (width, height) = (self.instance.width, self.instance.height);
        let columns = (0..width - 1).map(|x| format!("M{x}.5 -.5v{height}"));
        let rows = (0..height - 1).map(|y| format!("M-.5 {y}.5h{width}"));
        html! {
            @if self.cell >= 8.0 {
                path d=(columns.chain(rows).collect::<String>()) stroke=(FAINT) stroke-width=(px(0.8 / self.cell)) {}
            }
        }
    }
}
