//! What a chip is built from, and where its nets cross.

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
