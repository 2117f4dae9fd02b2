//! A solution: a number of tracks, and each net's wires.

use petgraph::unionfind::UnionFind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Layer {
    Horizontal,
    Vertical,
}

/// A straight wire that includes both of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wire {
    pub layer: Layer,
    /// The row of a horizontal wire, the column of a vertical one.
    pub at: i32,
    /// The left column, or the low row.
    pub from: i32,
    /// The right column, or the high row.
    pub to: i32,
}

impl Wire {
    pub fn horizontal(row: i32, left: i32, right: i32) -> Self {
        Self {
            layer: Layer::Horizontal,
            at: row,
            from: left,
            to: right,
        }
    }

    /// The wire between two rows of a column, given in either order.
    pub fn vertical(column: i32, row: i32, other_row: i32) -> Self {
        Self {
            layer: Layer::Vertical,
            at: column,
            from: row.min(other_row),
            to: row.max(other_row),
        }
    }

    pub fn covers(self, position: i32) -> bool {
        (self.from..=self.to).contains(&position)
    }

    /// The column and the row of the point at `position` along this wire.
    pub fn point(self, position: i32) -> (i32, i32) {
        match self.layer {
            Layer::Horizontal => (position, self.at),
            Layer::Vertical => (self.at, position),
        }
    }

    pub fn length(self) -> u64 {
        self.from.abs_diff(self.to).into()
    }
}

/// The same points as `wires`, sorted, with collinear wires that share a point made one.
pub(crate) fn merged(mut wires: Vec<Wire>) -> Vec<Wire> {
    wires.sort_unstable();
    wires.dedup_by(|next, kept| {
        let touches = (next.layer, next.at) == (kept.layer, kept.at) && next.from <= kept.to;
        if touches {
            kept.to = kept.to.max(next.to);
        }
        touches
    });
    wires
}

/// Where one net's layers meet, as the indices of a horizontal and a vertical wire. `wires` is
/// [`merged`]. The result is ordered by vertical wire, and along each from the bottom up.
pub(crate) fn vias(wires: &[Wire]) -> Vec<(usize, usize)> {
    let first_vertical = wires.partition_point(|wire| wire.layer == Layer::Horizontal);
    let mut waiting: Vec<usize> = (0..first_vertical).collect();
    waiting.sort_by_key(|&index| std::cmp::Reverse(wires[index].from));
    // For each row, the last wire to have started there.
    let mut started = std::collections::BTreeMap::new();
    let mut vias = Vec::new();
    for (vertical, wire) in wires.iter().enumerate().skip(first_vertical) {
        while let Some(index) = waiting.pop_if(|index| wires[*index].from <= wire.at) {
            started.insert(wires[index].at, index);
        }
        let mut ended = Vec::new();
        for (&row, &horizontal) in started.range(wire.from..=wire.to) {
            if wires[horizontal].covers(wire.at) {
                vias.push((horizontal, vertical));
            } else {
                ended.push(row);
            }
        }
        for row in ended {
            started.remove(&row);
        }
    }
    vias
}

/// One net's [`merged`] wires, grouped into the pieces that vias join.
pub(crate) struct WirePieces<'a> {
    wires: &'a [Wire],
    groups: UnionFind<usize>,
    vias: Vec<(usize, usize)>,
}

impl<'a> WirePieces<'a> {
    pub fn new(wires: &'a [Wire]) -> Self {
        let (mut groups, vias) = (UnionFind::new(wires.len()), vias(wires));
        for &(horizontal, vertical) in &vias {
            groups.union(horizontal, vertical);
        }
        Self {
            wires,
            groups,
            vias,
        }
    }

    /// The piece whose vertical wire covers this column and row.
    pub fn at(&self, (column, row): (i32, i32)) -> Option<usize> {
        let key = (Layer::Vertical, column, row);
        let index = self
            .wires
            .partition_point(|wire| (wire.layer, wire.at, wire.to) < key);
        let wire = self.wires.get(index)?;
        (wire.at == column && wire.covers(row)).then(|| self.groups.find(index))
    }

    /// The [`vias`] of the piece [`at`](Self::at) this point.
    pub fn vias_from(&self, point: (i32, i32)) -> Vec<(usize, usize)> {
        let piece = self.at(point);
        let is_in_piece = |via: &(usize, usize)| Some(self.groups.find(via.1)) == piece;
        self.vias.iter().copied().filter(is_in_piece).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ChannelRouting {
    pub tracks: i32,
    /// For each net of the instance, its [`merged`] wires, those to its pins included.
    pub wires: Vec<Vec<Wire>>,
}

impl ChannelRouting {
    pub fn wirelength(&self) -> u64 {
        self.wires.iter().flatten().map(|wire| wire.length()).sum()
    }

    pub fn via_count(&self) -> u64 {
        self.wires.iter().map(|net| vias(net).len() as u64).sum()
    }
}
