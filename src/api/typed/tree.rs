//! Spanning trees, as values.

use super::{TypedInstance, check_spelled, legal, wrap_instance};
use crate::api::format::{Format, read_solution};
use crate::api::{Instance, Verdict};
use crate::text::{Fault, InputError};
use crate::tree::{Segment, TreeInstance, TreePin};

/// Pins to connect at the least added Manhattan length. A segment is the numbers of two pins,
/// counted from 0, and a solution is the segments that it adds.
///
/// ```
/// use picopt::{Settings, Tree, TypedInstance};
///
/// let tree = Tree::new([(0, 0), (5, 0), (5, 2)], [(0, 1)])?;
/// assert_eq!(tree.check(&vec![(0, 2)]).objective, Some(7));
///
/// let (added, solved) = tree.solve(&Settings::default())?;
/// assert_eq!((added.len(), solved.objective), (1, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tree(Instance);

wrap_instance!(Tree, Tree, TreeInstance);

impl Tree {
    /// Each pin is its x and y, and the `existing` segments are free. Fails for a segment to a pin
    /// that does not exist, and past the limits on size.
    pub fn new(
        pins: impl IntoIterator<Item = (i64, i64)>,
        existing: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<Self, InputError> {
        let pins = pins.into_iter().map(|(x, y)| TreePin { x, y }).collect();
        let existing = existing.into_iter().map(Segment::from).collect();
        Ok(Self::wrap(TreeInstance::new(pins, existing)?, Vec::new()))
    }

    /// Each pin's x and y.
    pub fn pins(&self) -> impl ExactSizeIterator<Item = (i64, i64)> {
        self.inner().pins.iter().map(|pin| (pin.x, pin.y))
    }

    /// The segments that are there already.
    pub fn existing(&self) -> impl ExactSizeIterator<Item = (u32, u32)> {
        self.inner().existing.iter().map(|&segment| segment.into())
    }

    /// A solution file with the same faults as `added`.
    fn spell(&self, added: &[(u32, u32)]) -> String {
        self.inner()
            .write(&added.iter().map(|&segment| segment.into()).collect())
    }
}

impl TypedInstance for Tree {
    type Solution = Vec<(u32, u32)>;

    fn as_instance(&self) -> &Instance {
        &self.0
    }

    fn to_text(&self) -> String {
        self.inner().to_string()
    }

    fn check(&self, added: &Self::Solution) -> Verdict {
        check_spelled(self.inner(), &self.spell(added)).0
    }

    fn plot(&self, added: &Self::Solution) -> String {
        self.inner().draw(Some(&self.spell(added)))
    }

    fn write_solution(&self, added: &Self::Solution) -> Result<String, Fault> {
        let text = self.spell(added);
        legal(check_spelled(self.inner(), &text)).map(|_| text)
    }

    fn read_solution(&self, file: impl AsRef<[u8]>) -> Result<Self::Solution, Fault> {
        let added = legal(read_solution(self.inner(), file.as_ref()))?;
        Ok(added.into_iter().map(Into::into).collect())
    }
}
