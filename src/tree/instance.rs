//! The problem: pins, and the segments that already join some of them.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use petgraph::unionfind::UnionFind;

use crate::text::{InputError, within};

/// The most pins.
pub(crate) const MAX_PINS: u32 = 2_000_000;
/// The most existing segments.
pub(crate) const MAX_SEGMENTS: u32 = 10_000_000;
/// The largest size of a coordinate. Any tree then costs under 2⁶⁰.
pub(crate) const MAX_COORDINATE: i64 = 100_000_000_000;
pub(super) const COORDINATES: RangeInclusive<i64> = -MAX_COORDINATE..=MAX_COORDINATE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TreePin {
    pub x: i64,
    pub y: i64,
}

/// Two pins, by their numbers.
pub(crate) type Segment = [u32; 2];

/// An instance within the limits above, whose segments name pins that exist.
#[derive(Clone, Debug, Default)]
pub(crate) struct TreeInstance {
    pub pins: Vec<TreePin>,
    pub existing: Vec<Segment>,
    /// The least cost, once a solve has found it. Every check compares with it.
    pub(super) optimum: OnceLock<u64>,
}

impl TreeInstance {
    /// Refuses what the reader of files would.
    pub fn new(pins: Vec<TreePin>, existing: Vec<Segment>) -> Result<Self, InputError> {
        within("the number of pins", pins.len(), 0..=MAX_PINS as usize)?;
        for (number, pin) in pins.iter().enumerate() {
            within(format_args!("pin {number}'s x"), pin.x, COORDINATES)?;
            within(format_args!("pin {number}'s y"), pin.y, COORDINATES)?;
        }
        let instance = Self {
            pins,
            existing,
            ..Self::default()
        };
        let numbers = instance.pin_numbers();
        let most = numbers.as_ref().map_or(0, |_| MAX_SEGMENTS as usize);
        within("the number of segments", instance.existing.len(), 0..=most)?;
        if let Some(numbers) = numbers {
            for &end in instance.existing.iter().flatten() {
                within("an existing segment's pin", end, numbers.clone())?;
            }
        }
        Ok(instance)
    }

    /// The numbers that a segment may name, if there are pins.
    pub(super) fn pin_numbers(&self) -> Option<RangeInclusive<u32>> {
        Some(0..=(self.pins.len() as u32).checked_sub(1)?)
    }

    pub fn pin(&self, number: u32) -> TreePin {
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
