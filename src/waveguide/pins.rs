//! Which nets have a pin in which cell.

use super::instance::{Cell, Instance};

pub(crate) struct Pins {
    width: usize,
    /// For each cell, its place in `cells`, or a number beyond the end.
    places: Vec<u32>,
    cells: Vec<(Cell, Vec<usize>)>,
}

impl Pins {
    pub fn new(instance: &Instance) -> Self {
        let mut places = vec![u32::MAX; instance.cell_count()];
        let mut cells: Vec<(Cell, Vec<usize>)> = Vec::new();
        for (index, net) in instance.nets.iter().enumerate() {
            for cell in [net.source, net.target] {
                let place = &mut places[instance.index(cell)];
                if *place == u32::MAX {
                    *place = cells.len() as u32;
                    cells.push((cell, Vec::new()));
                }
                let nets = &mut cells[*place as usize].1;
                if nets.last() != Some(&index) {
                    nets.push(index);
                }
            }
        }
        Self {
            width: instance.width as usize,
            places,
            cells,
        }
    }

    /// The nets that end in `cell`, in rising order.
    pub fn nets_at(&self, cell: Cell) -> &[usize] {
        let place = self.places[usize::from(cell.y) * self.width + usize::from(cell.x)];
        self.cells.get(place as usize).map_or(&[], |(_, nets)| nets)
    }

    /// Each cell that holds a pin, with the nets that end there.
    pub fn iter(&self) -> impl Iterator<Item = (Cell, &[usize])> {
        self.cells
            .iter()
            .map(|(cell, nets)| (*cell, nets.as_slice()))
    }
}
