//! The problem: pins, and the segments that already join some of them.

use petgraph::unionfind::UnionFind;

/// The most pins.
pub(crate) const MAX_PINS: u32 = 2_000_000;
/// The most existing segments.
pub(crate) const MAX_SEGMENTS: u32 = 10_000_000;
/// The largest size of a coordinate. Any tree then costs under 2⁶⁰.
pub(crate) const MAX_COORDINATE: i64 = 100_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pin {
    pub x: i64,
    pub y: i64,
}

/// Two pins, by their numbers.
pub(crate) type Segment = [u32; 2];

/// An instance within the limits above, whose segments name pins that exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Instance {
    pub pins: Vec<Pin>,
    pub existing: Vec<Segment>,
}

impl Instance {
    pub fn pin(&self, number: u32) -> Pin {
        self.pins[number as usize]
    }

    pub fn length(&self, [a, b]: Segment) -> u64 {
        let (a, b) = (self.pin(a), self.pin(b));
        a.x.abs_diff(b.x) + a.y.abs_diff(b.y)
    }

    pub fn cost(&self, added: &[Segment]) -> u64 {
        added.iter().map(|&segment| self.length(segment)).sum()
    }

    /// The groups of pins that the existing segments connect.
    pub fn groups(&self) -> UnionFind<u32> {
        let mut groups = UnionFind::new(self.pins.len());
        for &[a, b] in &self.existing {
            groups.union(a, b);
        }
        groups
    }
}
