//! Chips, as values.

use super::{TypedInstance, check_spelled, legal, wrap_instance};
use crate::api::format::{Format, read_solution};
use crate::api::{Instance, Verdict};
use crate::chip::builder::Builder;
use crate::chip::check::survey;
use crate::chip::format::routes;
use crate::chip::routing::Junction;
use crate::chip::{self, Piece, Point, Port, Pose, Rect, Routing, Rules};
use crate::run::Objective;
use crate::text::{Fault, InputError, quoted};

/// Placed devices, and the nets between their ports. Lengths are in µm, and objectives in millionths
/// of a dB. A solution has a route for each net, in their order: its pieces from the source port.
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

wrap_instance!(Chip, Chip, chip::Instance);

/// A box on a chip. One without nets is an obstacle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChipDevice {
    /// What ports, faults and the layout call it.
    pub name: String,
    /// The x and y of its lower left corner.
    pub corner: (f64, f64),
    /// Its width and height.
    pub size: (f64, f64),
    /// What light loses from any input to any output.
    pub loss_db: f64,
}

/// One end of a net.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChipPort {
    /// The name of its device.
    pub device: String,
    /// Its name on that device.
    pub name: String,
    /// Its x and y on the chip, which may lie inside the device.
    pub at: (f64, f64),
    /// The way out of the device, in degrees anticlockwise from east: a multiple of 90.
    pub heading: f64,
}

/// Two ports to join by a waveguide.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChipNet {
    /// What routes files and faults call it.
    pub name: String,
    /// Where the light comes from.
    pub source: ChipPort,
    /// Where it goes.
    pub target: ChipPort,
}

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

impl ChipDevice {
    /// The device with these fields.
    pub fn new(
        name: impl Into<String>,
        corner: (f64, f64),
        size: (f64, f64),
        loss_db: f64,
    ) -> Self {
        Self {
            name: name.into(),
            corner,
            size,
            loss_db,
        }
    }
}

impl ChipPort {
    /// The port with these fields.
    pub fn new(
        device: impl Into<String>,
        name: impl Into<String>,
        at: (f64, f64),
        heading: f64,
    ) -> Self {
        Self {
            device: device.into(),
            name: name.into(),
            at,
            heading,
        }
    }
}

impl ChipNet {
    /// The net with these fields.
    pub fn new(name: impl Into<String>, source: ChipPort, target: ChipPort) -> Self {
        Self {
            name: name.into(),
            source,
            target,
        }
    }
}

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

    /// The objective that counts, which is the total where the nets form a cycle.
    pub fn objective(&self) -> Objective {
        self.inner().minimizes()
    }

    /// The die's lower left and upper right corner.
    pub fn die(&self) -> [(f64, f64); 2] {
        let Rect { low, high } = self.inner().die;
        [pair(low), pair(high)]
    }

    /// The design rules and loss figures.
    pub fn rules(&self) -> Rules {
        self.inner().rules
    }

    /// The devices and obstacles.
    pub fn devices(&self) -> impl ExactSizeIterator<Item = ChipDevice> {
        self.inner().devices.iter().map(|device| {
            let Rect { low, high } = device.outline;
            ChipDevice::new(&device.name, pair(low), pair(high - low), device.loss)
        })
    }

    /// The nets, in the order of a solution's routes.
    pub fn nets(&self) -> impl ExactSizeIterator<Item = ChipNet> {
        let chip = self.inner();
        chip.nets.iter().map(|net| {
            let [source, target] = net.ports().map(|port| {
                let device = &chip.devices[port.device].name;
                ChipPort::new(device, &port.name, pair(port.pose.at), port.pose.heading)
            });
            ChipNet::new(&net.name, source, target)
        })
    }

    /// The crossings of legal routes, or the first fault of illegal ones.
    pub fn crossings(&self, routes: &[Vec<Piece>]) -> Result<Vec<ChipCrossing>, Fault> {
        let junctions = survey(self.inner(), &self.routing(routes)?).junctions;
        let crossing = |Junction {
                            nets,
                            centre,
                            along,
                        }| ChipCrossing {
            nets,
            at: pair(centre.at),
            heading: centre.heading.rem_euclid(360.0),
            along,
        };
        Ok(junctions.into_iter().map(crossing).collect())
    }

    /// The GDSII layout of legal routes, or the first fault of illegal ones.
    pub fn gds(&self, routes: &[Vec<Piece>]) -> Result<Vec<u8>, Fault> {
        Ok(chip::gds::write(self.inner(), &self.routing(routes)?))
    }

    fn routing(&self, routes: &[Vec<Piece>]) -> Result<Routing, Fault> {
        legal(check_spelled(self.inner(), &self.spell(routes)))
    }

    /// A routes file with the same faults as `routes`.
    fn spell(&self, routes: &[Vec<Piece>]) -> String {
        // A route too many is named by its number, which the checker then finds no net for.
        let nets = &self.inner().nets;
        let name = |index: usize| {
            nets.get(index)
                .map_or_else(|| format!("number {index}"), |net| net.name.clone())
        };
        routes::write((0..).map(name).zip(routes))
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
        check_spelled(self.inner(), &self.spell(routes)).0
    }

    fn plot(&self, routes: &Self::Solution) -> String {
        self.inner().draw(Some(&self.spell(routes)))
    }

    fn write_solution(&self, routes: &Self::Solution) -> Result<String, Fault> {
        let text = self.spell(routes);
        legal(check_spelled(self.inner(), &text)).map(|_| text)
    }

    fn read_solution(&self, file: impl AsRef<[u8]>) -> Result<Self::Solution, Fault> {
        Ok(legal(read_solution(self.inner(), file.as_ref()))?.routes)
    }
}

fn build(
    [low, high]: [(f64, f64); 2],
    rules: Rules,
    devices: impl IntoIterator<Item = ChipDevice>,
    nets: impl IntoIterator<Item = ChipNet>,
) -> Result<chip::Instance, String> {
    let mut builder = Builder::new(
        Rect {
            low: point(low),
            high: point(high),
        },
        rules,
    )?;
    for device in devices {
        let low = point(device.corner);
        let outline = Rect {
            low,
            high: low + point(device.size),
        };
        builder.add_device(writable(&device.name)?, outline, device.loss_db)?;
    }
    for net in nets {
        let (source, target) = (port(&builder, &net.source)?, port(&builder, &net.target)?);
        builder.add_net(writable(&net.name)?, source, target)?;
    }
    Ok(builder.finish())
}

fn port(builder: &Builder, port: &ChipPort) -> Result<Port, String> {
    let (device, name) = (quoted(&port.device), quoted(&port.name));
    let unknown = || format!("port {name} is on {device}, and there is no such device");
    let index = builder.device(&port.device).ok_or_else(unknown)?;
    if port.name.contains(',') {
        return Err(format!(
            "found {name}, expected a port's name without a comma"
        ));
    }
    builder.port(
        index,
        writable(&port.name)?,
        Pose::new(point(port.at), port.heading),
    )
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

fn point((x, y): (f64, f64)) -> Point {
    Point::new(x, y)
}

fn pair(point: Point) -> (f64, f64) {
    (point.x, point.y)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> (Chip, Vec<Vec<Piece>>) {
        let instance = Instance::parse(include_str!("../../../testdata/chip.yml")).unwrap();
        let chip = Chip::try_from(instance).unwrap();
        let routes = chip.read_solution(include_str!("../../../testdata/chip.json"));
        (chip, routes.unwrap())
    }

    fn rebuilt(change: impl FnOnce(&mut [ChipDevice], &mut [ChipNet])) -> Result<Chip, InputError> {
        let (chip, _) = sample();
        let (mut devices, mut nets): (Vec<_>, Vec<_>) =
            (chip.devices().collect(), chip.nets().collect());
        change(&mut devices, &mut nets);
        Chip::new(chip.die(), chip.rules(), devices, nets)
    }

    #[test]
    fn a_chip_is_the_same_from_its_parts_and_from_its_text() {
        assert_eq!(rebuilt(|_, _| {}).unwrap().inner(), sample().0.inner());
        let odd = rebuilt(|devices, nets| {
            devices[4].name = "pad: #1, \"é\"\n\u{85}\u{2028}b".to_owned();
            nets[0].name = "null".to_owned();
            nets[0].source.name = "1".to_owned();
        });
        let odd = odd.unwrap();
        let read = Chip::try_from(Instance::parse(odd.to_text()).unwrap()).unwrap();
        assert_eq!(read.inner(), odd.inner());
    }

    #[test]
    fn what_no_file_could_hold_is_refused() {
        let cause =
            |change: fn(&mut [ChipDevice], &mut [ChipNet])| rebuilt(change).unwrap_err().message;
        assert!(cause(|devices, _| devices[4].size.0 = -1.0).contains("expected a width"));
        assert!(cause(|devices, _| devices[4].corner.1 = f64::NAN).contains("found NaN"));
        assert!(cause(|devices, _| devices[4].name.push(' ')).contains("no space"));
        assert!(cause(|_, nets| nets[0].source.device.clear()).contains("no such device"));
        assert!(cause(|_, nets| nets[0].source.name.push(',')).contains("without a comma"));
        assert!(cause(|_, nets| nets[0].source.heading = 45.0).contains("along an axis"));
        assert!(cause(|_, nets| nets[0].source.at.0 = f64::NAN).contains("outside the die"));
        assert!(cause(|_, nets| nets[1].target = nets[0].target.clone()).contains("used twice"));
    }

    #[test]
    fn a_route_too_many_too_few_or_without_a_length_is_a_fault() {
        let (chip, routes) = sample();
        let fault = |routes: &[Vec<Piece>]| chip.gds(routes).unwrap_err().to_string();
        assert_eq!(fault(&routes[..6]), "net out_east: has no route");
        assert_eq!(
            fault(&[&routes[..], &routes[..1]].concat()),
            "the chip has no net 'number 7'"
        );
        let endless = [&[vec![Piece::Straight(f64::INFINITY)]], &routes[1..]].concat();
        assert!(fault(&endless).starts_with("net feed: found"));
    }

    #[test]
    fn a_crossing_has_its_nets_and_its_place() {
        let (chip, routes) = sample();
        let places: Vec<_> = chip
            .crossings(&routes)
            .unwrap()
            .iter()
            .map(|c| (c.nets, c.at.0.round(), c.at.1.round()))
            .collect();
        assert_eq!(places, [([3, 4], 190.0, 100.0)]);
    }

    #[test]
    fn the_objective_decides_the_score() {
        let (chip, routes) = sample();
        let score = |chip: &Chip, measure: usize| {
            let verdict = chip.check(&routes);
            verdict.objective.unwrap() as f64 - verdict.measures[measure].1.unwrap() * 1e6
        };
        assert!((0.0..1.0).contains(&score(&chip, 0)));
        assert!((0.0..1.0).contains(&score(&chip.with_objective(Objective::Total), 1)));
    }
}
