//! Chips, as values.

mod kit;
mod piece;

pub use self::kit::KitChip;
use self::kit::{crossings, routing};
pub use self::piece::Piece;
use super::{TypedInstance, legal, wrap_instance};
use crate::api::chip::judge;
use crate::api::format::{Format, read_solution};
use crate::api::{Event, Instance, SolveError, Solved, Verdict};
use crate::chip::builder::Builder;
use crate::chip::check::check_values;
use crate::chip::instance::Device;
use crate::chip::loss::LossGraph;
use crate::chip::matches::MatchBuilder;
pub use crate::chip::parts::{ChipCrossSection, ChipDevice, ChipMatch, ChipNet, ChipPort};

use crate::chip::{self, KitPiece, Rect, Rules};
use crate::run::{Objective, Settings};
use crate::text::{Fault, InputError, quoted};

/// Placed devices, and the nets between their ports. Lengths are in µm, and objectives in millionths
/// of a dB. A solution has a route for each net, in their order: its pieces from the source port.
/// Those are straights and arcs. A chip that asks for other bends is solved as a [`KitChip`].
///
/// ```
/// use picopt::{Chip, ChipDevice, ChipNet, ChipPort, Piece, Rules, Settings, TypedInstance};
///
/// let devices = [
///     ChipDevice::new("laser", (0.0, 0.0), (20.0, 20.0), 1.5),
///     ChipDevice::new("detector", (80.0, 10.0), (20.0, 20.0), 0.0),
/// ];
/// let source = ChipPort::new("laser", "out", (20.0, 10.0), 0.0);
/// let target = ChipPort::new("detector", "in", (80.0, 20.0), 180.0);
/// let die = [(0.0, 0.0), (100.0, 40.0)];
/// let chip = Chip::new(die, Rules::default(), devices, [ChipNet::new("link", source, target)])?;
///
/// let turn = |angle| Piece::Arc { radius: 5.0, angle };
/// let by_hand = vec![vec![Piece::Straight(25.0), turn(90.0), turn(-90.0), Piece::Straight(25.0)]];
/// assert_eq!(chip.check(&by_hand).objective, Some(1_529_857));
///
/// let mut settings = Settings::default();
/// settings.heuristic_only = true;
/// let (routes, solved) = chip.solve(&settings)?;
/// assert!(solved.objective < 1_529_857);
/// let layout: Vec<u8> = chip.gds(&routes)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Chip(Instance);

/// A place where two nets cross at a right angle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChipCrossing {
    /// The places of the two nets in the chip, the lower first.
    pub nets: [usize; 2],
    /// The x and y of its centre.
    pub at: (f64, f64),
    /// The first net's heading there, from 0 to 360.
    pub heading: f64,
    /// How far from each net's source the centre lies.
    pub along: [f64; 2],
}

wrap_instance!(Chip, Chip, chip::Instance);

impl Chip {
    /// `die` is the lower left and upper right corner of the room for devices and routes. Fails
    /// for whatever a chip's file is refused for, and for a name that such a file could not hold.
    pub fn new(
        die: [(f64, f64); 2],
        rules: Rules,
        devices: impl IntoIterator<Item = ChipDevice>,
        nets: impl IntoIterator<Item = ChipNet>,
    ) -> Result<Self, InputError> {
        let chip = build(die, rules, devices, nets).map_err(InputError::whole_file)?;
        Ok(Self::wrap(chip, rules.warnings()))
    }

    /// The same chip, solved for and judged by `objective`. At first that is the worst path.
    pub fn with_objective(self, objective: Objective) -> Self {
        let chip = chip::Instance {
            objective,
            ..self.inner().clone()
        };
        Self::wrap(chip, self.0.warnings)
    }

    /// The same chip, with these matches in place of its own. Fails for whatever a file's are refused for.
    pub fn with_matches(
        self,
        matches: impl IntoIterator<Item = ChipMatch>,
    ) -> Result<Self, InputError> {
        let mut builder = MatchBuilder::among(&self.inner().nets);
        for part in matches {
            builder.add(&part).map_err(InputError::whole_file)?;
        }
        let chip = chip::Instance {
            matches: builder.finish(),
            ..self.inner().clone()
        };
        Ok(Self::wrap(chip, self.0.warnings))
    }

    /// The paths whose lengths are matched.
    pub fn matches(&self) -> impl ExactSizeIterator<Item = ChipMatch> {
        let chip = self.inner();
        chip.matches.iter().map(|rule| rule.to_part(chip))
    }

    /// The objective that counts, which is the total where the nets form a cycle.
    pub fn objective(&self) -> Objective {
        LossGraph::of(self.inner()).minimizes()
    }

    /// The die's lower left and upper right corner.
    pub fn die(&self) -> [(f64, f64); 2] {
        let Rect { low, high } = self.inner().die;
        [low.into(), high.into()]
    }

    /// The design rules and loss figures.
    pub fn rules(&self) -> Rules {
        self.inner().rules
    }

    /// The devices and obstacles.
    pub fn devices(&self) -> impl ExactSizeIterator<Item = ChipDevice> {
        self.inner().devices.iter().map(Device::to_part)
    }

    /// The nets, in the order of a solution's routes.
    pub fn nets(&self) -> impl ExactSizeIterator<Item = ChipNet> {
        let chip = self.inner();
        chip.nets.iter().map(|net| net.to_part(chip))
    }

    /// The crossings of legal routes, or the first fault of illegal ones.
    pub fn crossings(&self, routes: &[Vec<Piece>]) -> Result<Vec<ChipCrossing>, Fault> {
        crossings(self.inner(), &for_a_kit(routes))
    }

    /// The GDSII layout of legal routes, or the first fault of illegal ones.
    pub fn gds(&self, routes: &[Vec<Piece>]) -> Result<Vec<u8>, Fault> {
        Ok(chip::gds::write(
            self.inner(),
            &routing(self.inner(), &for_a_kit(routes))?,
        ))
    }
}

impl TypedInstance for Chip {
    type Solution = Vec<Vec<Piece>>;

    fn as_instance(&self) -> &Instance {
        &self.0
    }

    fn to_text(&self) -> String {
        self.inner().to_yaml()
    }

    fn check(&self, routes: &Self::Solution) -> Verdict {
        judge(self.inner(), check_values(self.inner(), &for_a_kit(routes))).0
    }

    fn plot(&self, routes: &Self::Solution) -> String {
        chip::picture::draw(
            self.inner(),
            Some(&check_values(self.inner(), &for_a_kit(routes))),
        )
    }

    fn write_solution(&self, routes: &Self::Solution) -> Result<String, Fault> {
        Ok(self
            .inner()
            .write(&routing(self.inner(), &for_a_kit(routes))?))
    }

    fn read_solution(&self, file: impl AsRef<[u8]>) -> Result<Self::Solution, Fault> {
        let routes = legal(read_solution(self.inner(), file.as_ref()))?.routes;
        with_arcs(routes).ok_or_else(|| Fault::new(NEEDS_A_KIT))
    }

    fn solve_with(
        &self,
        settings: &Settings,
        warm_starts: &[Self::Solution],
        listener: &(dyn Fn(Event) + Sync),
    ) -> Result<(Self::Solution, Solved), SolveError> {
        let (chip, refusal) = (self.inner(), || SolveError::Unroutable(NEEDS_A_KIT.into()));
        let fixed = chip.nets.iter().filter_map(|net| net.fixed.clone());
        if !chip.rules.has_only_arcs() || with_arcs(fixed.collect()).is_none() {
            return Err(refusal());
        }
        let starts: Vec<_> = warm_starts.iter().map(|start| for_a_kit(start)).collect();
        let (routes, solved) =
            KitChip::from(self.clone()).solve_with(settings, &starts, listener)?;
        Ok((with_arcs(routes).ok_or_else(refusal)?, solved))
    }
}

const NEEDS_A_KIT: &str =
    "a `Piece` can't be an Euler bend, an S-bend or a corner; use `KitChip::from(chip)`";

fn for_a_kit(routes: &[Vec<Piece>]) -> Vec<Vec<KitPiece>> {
    let route = |route: &Vec<Piece>| route.iter().copied().map(KitPiece::from).collect();
    routes.iter().map(route).collect()
}

fn with_arcs(routes: Vec<Vec<KitPiece>>) -> Option<Vec<Vec<Piece>>> {
    let route = |route: Vec<KitPiece>| route.into_iter().map(Piece::of).collect();
    routes.into_iter().map(route).collect()
}

fn build(
    [low, high]: [(f64, f64); 2],
    rules: Rules,
    devices: impl IntoIterator<Item = ChipDevice>,
    nets: impl IntoIterator<Item = ChipNet>,
) -> Result<chip::Instance, String> {
    let (low, high) = (low.into(), high.into());
    let mut builder = Builder::new(Rect { low, high }, rules)?;
    for device in devices {
        writable(&device.name)?;
        builder.add_device(&device)?;
    }
    for net in nets {
        writable(&net.name)?;
        [&net.source, &net.target]
            .into_iter()
            .try_for_each(admit_name)?;
        builder.add_net(&net)?;
    }
    Ok(builder.finish())
}

fn admit_name(port: &ChipPort) -> Result<(), String> {
    if writable(&port.name)?.contains(',') {
        let name = quoted(&port.name);
        return Err(format!(
            "found {name}, expected a port's name without a comma"
        ));
    }
    Ok(())
}

/// `name`, unless a file would be read as having another.
fn writable(name: &str) -> Result<&str, String> {
    match name == name.trim() && name != "<<" {
        true => Ok(name),
        false => Err(format!(
            "found {}, expected a name that is not '<<' and has no space at either end",
            quoted(name)
        )),
    }
}

#[cfg(test)]
mod tests;
