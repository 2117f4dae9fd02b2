//! Chips whose routes may have every kind of piece.

use super::{Chip, ChipCrossing};
use crate::api::chip::judge;
use crate::api::format::{Format, read_solution};
use crate::api::typed::{TypedInstance, legal, wrap_instance};
use crate::api::{Instance, Verdict};
use crate::chip::check::{check_values, survey};
use crate::chip::routing::Crossing;
use crate::chip::{self, KitPiece, Routing};
use crate::text::Fault;

/// A [`Chip`] whose routes are of [`KitPiece`]s, as they must be if it asks for Euler bends, S-bends or
/// corners. `from` converts both ways.
///
/// ```
/// use picopt::{Chip, ChipDevice, ChipNet, ChipPort, KitChip, KitPiece, Rules, Settings, TypedInstance};
///
/// let mut rules = Rules::default();
/// (rules.angles, rules.euler) = (90, 0.5);
/// let block = ChipDevice::new("block", (0.0, 0.0), (20.0, 40.0), 0.0);
/// let port = |name, y| ChipPort::new("block", name, (20.0, y), 0.0);
/// let back = ChipNet::new("back", port("out", 10.0), port("in", 30.0));
/// let chip = KitChip::from(Chip::new([(0.0, 0.0), (100.0, 40.0)], rules, [block], [back])?);
///
/// let mut settings = Settings::default();
/// settings.heuristic_only = true;
/// let (routes, _) = chip.solve(&settings)?;
/// assert!(routes[0].contains(&KitPiece::Euler { radius: 5.0, angle: 90.0, p: 0.5 }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct KitChip(Instance);

wrap_instance!(KitChip, Chip, chip::Instance);

impl From<Chip> for KitChip {
    fn from(chip: Chip) -> Self {
        Self(chip.0)
    }
}

impl From<KitChip> for Chip {
    fn from(chip: KitChip) -> Self {
        Self(chip.0)
    }
}

impl KitChip {
    /// The crossings of legal routes, or the first fault of illegal ones.
    pub fn crossings(&self, routes: &[Vec<KitPiece>]) -> Result<Vec<ChipCrossing>, Fault> {
        crossings(self.inner(), routes)
    }

    /// The GDSII layout of legal routes, or the first fault of illegal ones.
    pub fn gds(&self, routes: &[Vec<KitPiece>]) -> Result<Vec<u8>, Fault> {
        Ok(chip::gds::write(
            self.inner(),
            &routing(self.inner(), routes)?,
        ))
    }
}

impl TypedInstance for KitChip {
    type Solution = Vec<Vec<KitPiece>>;

    fn as_instance(&self) -> &Instance {
        &self.0
    }

    fn to_text(&self) -> String {
        self.inner().to_yaml()
    }

    fn check(&self, routes: &Self::Solution) -> Verdict {
        judge(self.inner(), check_values(self.inner(), routes)).0
    }

    fn plot(&self, routes: &Self::Solution) -> String {
        chip::picture::draw(self.inner(), Some(&check_values(self.inner(), routes)))
    }

    fn write_solution(&self, routes: &Self::Solution) -> Result<String, Fault> {
        Ok(self.inner().write(&routing(self.inner(), routes)?))
    }

    fn read_solution(&self, file: impl AsRef<[u8]>) -> Result<Self::Solution, Fault> {
        Ok(legal(read_solution(self.inner(), file.as_ref()))?.routes)
    }
}

pub(super) fn routing(chip: &chip::Instance, routes: &[Vec<KitPiece>]) -> Result<Routing, Fault> {
    legal(judge(chip, check_values(chip, routes)))
}

pub(super) fn crossings(
    chip: &chip::Instance,
    routes: &[Vec<KitPiece>],
) -> Result<Vec<ChipCrossing>, Fault> {
    let crossing = |crossing: Crossing| ChipCrossing {
        nets: crossing.nets,
        at: crossing.centre.at.into(),
        heading: crossing.centre.heading.rem_euclid(360.0),
        along: crossing.along,
    };
    let crossings = survey(chip, &routing(chip, routes)?).crossings;
    Ok(crossings.into_iter().map(crossing).collect())
}
