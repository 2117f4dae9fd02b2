//! The rules for one net's segments, with advice where the mistake is a common one.

use super::read::{Block, ListedSegment, Point};
use crate::text::{Fault, Faults, counted};
use crate::waveguide::{Cell, Instance, Net};

/// Checks one block against its net.
pub(super) struct NetCheck<'a> {
    pub instance: &'a Instance,
    pub net: &'a Net,
    pub block: Block,
    pub faults: &'a mut Faults,
}

impl NetCheck<'_> {
    /// Reports every fault, and returns the segments in the order they are travelled. The flag
    /// says that they lead from source to target on the grid, so that the route meant is plain.
    pub fn run(mut self) -> (Vec<ListedSegment>, bool) {
        let chained = self.check_chain();
        self.check_count(chained);
        let on_grid = self.check_segments();
        (self.block.segments, chained && on_grid)
    }

    fn report(&mut self, line: usize, (x, y): Point, message: String) {
        let fault = Fault::new(message).on_line(line).of_net(self.net.id);
        self.faults.push(fault.at(x, y));
    }

    fn pins(&self) -> (Point, Point) {
        let point = |cell: Cell| (cell.x.into(), cell.y.into());
        (point(self.net.source), point(self.net.target))
    }

    fn check_count(&mut self, chained: bool) {
        let (stated, listed) = (self.block.stated_count, self.block.segments.len());
        if stated != listed {
            let advice = match chained && stated == listed + 1 {
                true => "; the count is of segments, not of cells",
                false => "",
            };
            let stated = counted(stated, "segment");
            let message = format!("states {stated} but lists {listed}{advice}");
            self.report(self.block.line, self.pins().0, message);
        }
    }

    /// Returns whether every segment is straight and on the grid.
    fn check_segments(&mut self) -> bool {
        let (width, height) = (self.instance.width as i32, self.instance.height as i32);
        let inside = |(x, y): Point| (0..width).contains(&x) && (0..height).contains(&y);
        let straight = |s: &ListedSegment| s.from.0 == s.to.0 || s.from.1 == s.to.1;
        let outside = self.report_first(
            |s| !inside(s.from) || !inside(s.to),
            &format!("leaves the {width}x{height} grid, whose cells count from 0"),
        );
        let diagonal = self.report_first(
            |s| !straight(s),
            "is diagonal; a step changes either x or y",
        );
        self.report_first(
            |s| straight(s) && s.length() > 1,
            "is a merged segment; write each unit step on a line of its own",
        );
        self.report_first(|s| s.length() == 0, "has no length; leave it out");
        !outside && !diagonal
    }

    /// Reports the first segment that is `wrong` and counts the rest. Returns whether any is.
    fn report_first(&mut self, wrong: impl Fn(&ListedSegment) -> bool, complaint: &str) -> bool {
        let mut found = self.block.segments.iter().filter(|s| wrong(s));
        let Some(&ListedSegment { from, to, line }) = found.next() else {
            return false;
        };
        let more = match found.count() {
            0 => String::new(),
            more => format!(" ({more} more in this net)"),
        };
        self.report(line, from, format!("{from:?} to {to:?} {complaint}{more}"));
        true
    }

    /// Returns whether the segments chain, as written or after turning them around.
    fn check_chain(&mut self) -> bool {
        let (source, target) = self.pins();
        let segments = &self.block.segments;
        if chains(segments.iter().copied(), source, target) {
            return true;
        }
        let Some((mended, advice)) = turned_around(segments, source, target) else {
            self.report_breaks();
            return false;
        };
        self.block.segments = mended;
        let message =
            format!("{advice}; list it from its source {source:?} to its target {target:?}");
        self.report(self.block.line, source, message);
        true
    }

    fn report_breaks(&mut self) {
        let (source, target) = self.pins();
        let segments = &self.block.segments;
        let (Some(&first), Some(&last)) = (segments.first(), segments.last()) else {
            let message = format!("has no segments, but must join {source:?} to {target:?}");
            return self.report(self.block.line, source, message);
        };
        let gap = segments.windows(2).find(|pair| pair[0].to != pair[1].from);
        let gap = gap.map(|pair| (pair[0].to, pair[1]));
        let (start, end) = (first.from, last.to);
        if start != source {
            let advice = advice_on_pins([start, end], [source, target]);
            let message = format!("starts at {start:?}, not at its source {source:?}{advice}");
            self.report(first.line, start, message);
        }
        if let Some((reached, ListedSegment { from, line, .. })) = gap {
            let message = format!("breaks at {reached:?}: the next segment starts at {from:?}");
            self.report(line, reached, message);
        }
        if end != target {
            let message = format!("ends at {end:?}, not at its target {target:?}");
            self.report(last.line, end, message);
        }
    }
}

impl ListedSegment {
    pub fn length(&self) -> u64 {
        u64::from(self.from.0.abs_diff(self.to.0)) + u64::from(self.from.1.abs_diff(self.to.1))
    }
}

fn chains(mut segments: impl Iterator<Item = ListedSegment>, source: Point, target: Point) -> bool {
    segments.try_fold(source, |at, s| (s.from == at).then_some(s.to)) == Some(target)
}

/// The chain that results from reversing the list, the ends of some segments, or both.
fn turned_around(
    segments: &[ListedSegment],
    source: Point,
    target: Point,
) -> Option<(Vec<ListedSegment>, &'static str)> {
    let orient = |mut segments: Vec<ListedSegment>| {
        let mut at = source;
        for segment in &mut segments {
            if segment.to == at {
                std::mem::swap(&mut segment.from, &mut segment.to);
            }
            at = segment.to;
        }
        chains(segments.iter().copied(), source, target).then_some(segments)
    };
    let reversed = orient(segments.iter().rev().copied().collect());
    let backwards = reversed.map(|chain| (chain, "is routed backwards"));
    backwards.or_else(|| Some((orient(segments.to_vec())?, "has segments with swapped ends")))
}

fn advice_on_pins(ends: [Point; 2], pins: [Point; 2]) -> &'static str {
    if ends == pins.map(|(x, y)| (y, x)) {
        "; x and y seem swapped"
    } else if ends == pins.map(|(x, y)| (x + 1, y + 1)) {
        "; cells count from 0, not from 1"
    } else {
        ""
    }
}
