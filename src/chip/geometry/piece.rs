//! The kinds of piece that a route is made of. Beyond `geometry` and the file formats, code asks a
//! piece for what it needs, and seldom matches on its kind.

use super::smooth::{Bezier, EulerBend};

pub(crate) use self::KitPiece as Piece;

/// A part of a waveguide, of any kind that [rules](crate::Rules) can ask for. It goes on from where the one before
/// it ends, in the same direction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "python", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum KitPiece {
    /// A straight of this length, in µm.
    Straight(f64),
    /// A circular arc.
    Arc {
        /// In µm.
        radius: f64,
        /// In degrees. A positive angle turns left.
        angle: f64,
    },
    /// A bend with the ends of an arc, whose curvature rises from nothing and falls back to it.
    Euler {
        /// That of the arc, in µm. The bend's middle is tighter.
        radius: f64,
        /// In degrees, up to 180. A positive angle turns left.
        angle: f64,
        /// The share of the angle over which the curvature changes, up to 1.
        p: f64,
    },
    /// A step to one side: the cubic Bézier curve whose inner control points lie halfway ahead.
    SBend {
        /// How far ahead it ends, in µm.
        ahead: f64,
        /// How far to the left it ends, in µm.
        aside: f64,
    },
    /// A square corner, which has no length. It turns left by 90 or −90 degrees.
    Corner(f64),
}

impl KitPiece {
    /// The length of the centre line, in µm.
    pub fn length(self) -> f64 {
        match self {
            Self::Straight(length) => length,
            Self::Arc { radius, angle } => radius * angle.abs().to_radians(),
            Self::Euler { radius, angle, p } => EulerBend::new(radius, angle, p).length(),
            Self::SBend { ahead, aside } => Bezier { ahead, aside }.length(),
            Self::Corner(_) => 0.0,
        }
    }

    /// The change of heading, in degrees to the left.
    pub fn angle(self) -> f64 {
        match self {
            Self::Straight(_) | Self::SBend { .. } => 0.0,
            Self::Arc { angle, .. } | Self::Euler { angle, .. } | Self::Corner(angle) => angle,
        }
    }

    /// The angles that it turns by, one after the other. Only an S-bend has two.
    pub(crate) fn turns(self) -> impl Iterator<Item = f64> {
        let there = match self {
            Self::SBend { ahead, aside } => Some(Bezier { ahead, aside }.steepest()),
            _ => None,
        };
        std::iter::once(there.unwrap_or(self.angle())).chain(there.map(|angle| -angle))
    }

    /// The degrees that it turns, left and right.
    pub(crate) fn turned(self) -> f64 {
        self.turns().map(f64::abs).sum()
    }

    /// The radius of an arc, or of the arc that has an Euler bend's ends.
    pub(crate) fn radius(self) -> Option<f64> {
        match self {
            Self::Arc { radius, .. } | Self::Euler { radius, .. } => Some(radius),
            Self::Straight(_) | Self::SBend { .. } | Self::Corner(_) => None,
        }
    }

    /// The radius of curvature where it is tightest.
    pub(crate) fn least_radius(self) -> f64 {
        match self {
            Self::Straight(_) => f64::INFINITY,
            Self::Arc { radius, .. } => radius,
            Self::Euler { radius, angle, p } => EulerBend::new(radius, angle, p).least_radius(),
            Self::SBend { ahead, aside } => Bezier { ahead, aside }.least_radius(),
            Self::Corner(_) => 0.0,
        }
    }

    pub(crate) fn is_straight(self) -> bool {
        matches!(self, Self::Straight(_))
    }

    pub(crate) fn is_corner(self) -> bool {
        matches!(self, Self::Corner(_))
    }

    /// Whether its curvature varies, so that it is measured as [arcs](super::Curve::arcs).
    pub(crate) fn is_smooth(self) -> bool {
        matches!(self, Self::Euler { .. } | Self::SBend { .. })
    }

    /// Whether it neither moves nor turns.
    pub(crate) fn is_empty(self) -> bool {
        matches!(self, Self::Straight(0.0) | Self::Arc { angle: 0.0, .. })
    }

    pub(crate) fn is_finite(self) -> bool {
        let numbers = match self {
            Self::Straight(number) | Self::Corner(number) => [number; 3],
            Self::Arc { radius, angle } => [radius, angle, 0.0],
            Self::Euler { radius, angle, p } => [radius, angle, p],
            Self::SBend { ahead, aside } => [ahead, aside, 0.0],
        };
        numbers.iter().all(|number| number.is_finite())
    }

    /// Why an Euler bend, an S-bend or a corner with these numbers has no shape.
    pub(crate) fn flaw(self) -> Option<&'static str> {
        /// Smaller sizes in µm, angles and shares leave the shapes' formulas no precision.
        const LEAST: f64 = 1e-6;
        match self {
            Self::Euler { radius, angle, p } => {
                let fits = (LEAST..=180.0).contains(&angle.abs()) && (LEAST..=1.0).contains(&p);
                (!fits || radius < LEAST).then_some(
                    "is no Euler bend, which has a radius, an angle of up to 180 and a share of up to 1",
                )
            }
            Self::SBend { ahead, aside } => (ahead < LEAST || aside.abs() < LEAST)
                .then_some("is no S-bend, which ends ahead and to one side"),
            Self::Corner(angle) => {
                (angle.abs() != 90.0).then_some("is no square corner, which turns by 90 or -90")
            }
            Self::Straight(_) | Self::Arc { .. } => None,
        }
    }

    /// The most that it strays from its chord.
    pub(crate) fn bulge(self) -> f64 {
        match self {
            Self::Straight(_) | Self::Corner(_) => 0.0,
            Self::Arc { radius, angle } => {
                let sine = libm::sin((angle / 4.0).to_radians());
                2.0 * radius * sine * sine
            }
            Self::Euler { .. } | Self::SBend { .. } => self.length() / 2.0,
        }
    }

    /// How many equal chords stand for a straight or an arc, if an edge `aside` from the centre line
    /// may `stray` so far.
    pub(crate) fn chord_count(self, aside: f64, stray: f64) -> usize {
        self.radius().map_or(1, |radius| {
            let widest_turn = (8.0 * stray / (radius + aside)).sqrt();
            (self.angle().abs().to_radians() / widest_turn).ceil() as usize
        })
    }

    /// The same piece from its other end.
    pub(crate) fn reversed(mut self) -> Self {
        if let Self::Arc { angle, .. } | Self::Euler { angle, .. } | Self::Corner(angle) = &mut self
        {
            *angle = -*angle;
        }
        self
    }

    /// This piece and the `next` as one, if they lie on one line, or on less than a circle.
    pub(crate) fn joined(self, next: Self) -> Option<Self> {
        let angle = self.angle() + next.angle();
        match (self, next) {
            (Self::Straight(first), Self::Straight(second)) => Some(Self::Straight(first + second)),
            (Self::Arc { radius, .. }, Self::Arc { radius: same, .. })
                if radius == same && self.angle() * next.angle() > 0.0 && angle.abs() < 359.0 =>
            {
                Some(Self::Arc { radius, angle })
            }
            _ => None,
        }
    }

    /// A straight or an arc with another length. No other piece can be cut.
    pub(super) fn with_length(self, length: f64) -> Self {
        match self {
            Self::Straight(_) => Self::Straight(length),
            Self::Arc { radius, angle } => Self::Arc {
                radius,
                angle: (length / radius).to_degrees().copysign(angle),
            },
            _ => self,
        }
    }
}
