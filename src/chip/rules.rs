//! A chip's design rules and loss figures.

use super::geometry::{Piece, Point};

/// The design rules and loss figures of a chip. Start from [`Rules::default`] and set what differs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rules {
    /// A waveguide's width, in µm. Default: 0.5.
    pub width: f64,
    /// The least radius of an arc, in µm. Default: 5.
    pub radius: f64,
    /// From a waveguide's edge to another's or to a device, in µm. Default: 0.7.
    pub gap: f64,
    /// The side of a crossing's square, in µm, or 0 if no nets may cross. Default: 8.
    pub crossing: f64,
    /// With 45 or 90, straights run at multiples of this, and no arc is wider than ten times
    /// `radius`. Default: 0, which allows any heading.
    pub angles: u32,
    /// The loss for length. Default: 1.5.
    pub db_per_cm: f64,
    /// The loss for each 90° turned. Default: 0.01.
    pub bend_db: f64,
    /// The loss to each of the two nets of a crossing. Default: 0.5.
    pub crossing_db: f64,
    /// How many µm longer than its shortest way round the devices a net may be. Default: no limit.
    pub max_detour: Option<f64>,
    /// What nets keep from centre to centre wherever there is room, in µm. Only `gap` decides what is
    /// legal. Default: none.
    pub separation: Option<f64>,
    /// Above 0, bends are [Euler bends](crate::KitPiece::Euler) with this `p`. It needs `angles` of 90.
    /// Default: 0, for arcs.
    pub euler: f64,
    /// Whether a step aside that is too short for two quarter turns is an [S-bend](crate::KitPiece::SBend).
    /// It needs `angles` of 90. Default: false, for two bends of a smaller angle.
    pub s_bends: bool,
    /// Whether nets turn by [square corners](crate::KitPiece::Corner) and never cross, as metal does. It
    /// needs `angles` of 90. Default: false.
    pub corners: bool,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            width: 0.5,
            radius: 5.0,
            gap: 0.7,
            crossing: 8.0,
            angles: 0,
            db_per_cm: 1.5,
            bend_db: 0.01,
            crossing_db: 0.5,
            max_detour: None,
            separation: None,
            euler: 0.0,
            s_bends: false,
            corners: false,
        }
    }
}

impl Rules {
    /// Whether arcs are the only bends.
    pub(crate) fn has_only_arcs(&self) -> bool {
        self.euler == 0.0 && !self.s_bends && !self.corners
    }

    /// The tightest bend by `angle`, which for corners must be a right angle.
    pub(crate) fn turn(&self, angle: f64) -> Piece {
        let (radius, p) = (self.radius, self.euler);
        match (self.corners, p) {
            (true, _) => Piece::Corner(angle),
            (_, 0.0) => Piece::Arc { radius, angle },
            _ => Piece::Euler { radius, angle, p },
        }
    }

    /// What a quarter turn takes of the line on either side of it.
    pub(crate) fn setback(&self) -> f64 {
        if self.corners { 0.0 } else { self.radius }
    }

    /// The radius that the room to turn is measured by. A corner has none, and takes the clearance.
    pub(crate) fn turning_radius(&self) -> f64 {
        if self.corners {
            self.clearance()
        } else {
            self.radius
        }
    }

    /// Sets `max_detour`, unless it is tighter already. What is legal afterwards thus was before.
    pub(crate) fn limit_detours(&mut self, limit: f64) {
        if limit < self.max_detour.unwrap_or(f64::INFINITY) {
            self.max_detour = Some(limit);
        }
    }

    /// What to tell a user who asks for a looser `limit` than these rules have.
    pub(crate) fn ignores_detour_limit(&self, limit: f64) -> Option<String> {
        let own = self.max_detour.filter(|&own| own < limit)?;
        Some(format!(
            "The chip's own max_detour of {own} holds, since it is below {limit}."
        ))
    }

    /// Where headings are restricted, a wider arc would be a slanted straight in disguise.
    pub(crate) fn widest_radius(&self) -> f64 {
        match self.angles {
            0 => f64::INFINITY,
            _ => 10.0 * self.radius,
        }
    }

    /// The length of the shortest line that makes `step` at the allowed headings.
    pub(crate) fn length_of(&self, step: Point) -> f64 {
        let (x, y) = (step.x.abs(), step.y.abs());
        match self.angles {
            0 => step.length(),
            45 => x.max(y) + (std::f64::consts::SQRT_2 - 1.0) * x.min(y),
            _ => x + y,
        }
    }

    /// The loss of a net of this length that turns by `turned` degrees in all.
    pub(crate) fn loss(&self, length: f64, turned: f64, crossings: usize) -> f64 {
        self.db_per_cm * length / 1e4
            + self.bend_db * turned / 90.0
            + self.crossing_db * crossings as f64
    }
}
