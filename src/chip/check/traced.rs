//! The routes laid down on the chip, indexed by place.

use super::index::Index;
use super::trace::Span;
use crate::chip::geometry::Rect;
use crate::chip::instance::Instance;

pub(super) struct Traced<'a> {
    pub instance: &'a Instance,
    /// Net by net, each from its source.
    pub spans: Vec<Span>,
    pub span_index: Index,
    boxes: Vec<(usize, Rect)>,
    box_index: Index,
}

impl<'a> Traced<'a> {
    pub fn new(instance: &'a Instance, spans: Vec<Span>) -> Self {
        let boxes: Vec<_> = instance.boxes().collect();
        Self {
            instance,
            span_index: Index::of(spans.iter().map(|span| span.curve.bounds())),
            box_index: Index::of(boxes.iter().map(|&(_, rect)| rect)),
            boxes,
            spans,
        }
    }

    /// The boxes that meet `area`, each with its device.
    pub fn boxes_meeting(&self, area: Rect) -> impl Iterator<Item = (usize, Rect)> {
        self.box_index.meeting(area).map(|place| self.boxes[place])
    }
}
