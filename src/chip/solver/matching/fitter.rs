//! Gives one net more length or more turning, with the fewest bends that its room allows.

use super::canvas::{Canvas, Changes};
use super::meander::{Bends, Form, Meander, Pocket, turning};
use super::plow::{Plow, retracted, u_turns};
use super::site::Site;
use crate::chip::solver::parameters::matching::{
    MOST_MEANDERS, MOST_OFFERS, PLOWED_MEANDERS, PLOWED_STRAIGHTS, PLOWING_WORK, WORTHWHILE_ROOM,
};
use crate::chip::solver::route::Route;
use crate::chip::tolerance::ANGLE;
use crate::chip::{Point, Rect};
use crate::run::Deadline;

/// Lengths that differ by less are equal, in µm.
const ROUNDING: f64 = 1e-7;

/// What a net may do for its length. Each allows those before it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Means {
    /// Draw out a U-turn, or add one meander where there is room for it.
    OneMeander,
    /// Plow other routes out of a meander's way.
    Plowing,
    /// Take what room there is, in as many places as that needs.
    Piecemeal,
}

/// A change to one straight.
struct Offer {
    site: Site,
    pocket: Pocket,
    shape: Shape,
    length: f64,
    turning: f64,
}

enum Shape {
    Meander(Meander),
    Ripple { span: [f64; 2], height: f64 },
}

pub(super) struct Fitter<'a, 'b> {
    canvas: &'b mut Canvas<'a>,
    net: usize,
    /// If it is to leave room for a neighbour's meander inside its own, the most that this may span.
    arch: Option<f64>,
    deadline: &'b Deadline,
}

impl<'a, 'b> Fitter<'a, 'b> {
    pub fn new(canvas: &'b mut Canvas<'a>, net: usize, deadline: &'b Deadline) -> Self {
        Self {
            canvas,
            net,
            arch: None,
            deadline,
        }
    }

    pub fn with_arch(self, arch: Option<f64>) -> Self {
        Self { arch, ..self }
    }

    /// Tells whether the net has reached the length `target`.
    pub fn lengthen(&mut self, target: f64, means: Means) -> bool {
        let mut wanted = target - self.route().length();
        let deadline = self.deadline;
        for step in (0..MOST_MEANDERS).take_while(|_| !deadline.passed()) {
            let may_plow = means >= Means::Plowing && step < PLOWED_MEANDERS;
            if wanted < ROUNDING
                || self.stretch(wanted, wanted)
                || self.take_whole(self.offers(wanted), wanted)
                || (may_plow && self.plow(wanted, means))
            {
                return true;
            } else if means < Means::Piecemeal || !self.take_some(wanted) {
                break;
            }
            let before = std::mem::replace(&mut wanted, target - self.route().length());
            // The best places go first, so the rest would not make it up.
            if (before - wanted) * ((MOST_MEANDERS - step) as f64) < wanted {
                break;
            }
        }
        false
    }

    /// Whether one meander of the length `wanted` fits without plowing.
    pub fn has_room_for(&self, wanted: f64) -> bool {
        capacity(&self.offers(wanted)) > wanted - ROUNDING
    }

    /// Tells whether the net has been given `wanted` more degrees of turning, by the lowest bumps. Its
    /// U-turns give back the length that those add, as far as they can.
    pub fn pad(&mut self, wanted: f64) -> bool {
        let (bends, target) = (self.bends(), turning(self.route().pieces()) + wanted);
        let length = self.route().length();
        for _ in 0..MOST_MEANDERS {
            let wanted = target - turning(self.route().pieces());
            if wanted < ANGLE / 100.0 {
                self.shorten(length);
                return true;
            }
            let height = bends.ripple_height(Bends::ripple_turning, wanted);
            let mut offers = Vec::new();
            for (site, pocket) in self.pockets(height) {
                let bump = Form::Serpentine.drawn(&bends, &pocket, 0, 1.0);
                let bump = bump.filter(|bump| bump.turning < wanted + ANGLE / 100.0);
                offers.extend(bump.map(|bump| Offer::meander(site, pocket, bump)));
                offers.extend(self.ripple(site, pocket, height).filter(|_| wanted < 360.0));
            }
            // A bump can be drawn out later, and a ripple can't.
            let key = |offer: &Offer| {
                (
                    matches!(offer.shape, Shape::Meander(_)),
                    offer.turning as u64,
                )
            };
            offers.sort_by_key(|offer| std::cmp::Reverse(key(offer)));
            if !self.take_first(offers) {
                break;
            }
        }
        false
    }

    fn shorten(&mut self, target: f64) {
        for turn in 0..u_turns(self.route()).len() {
            let (route, excess) = (self.route(), self.route().length() - target);
            let places = u_turns(route)
                .into_iter()
                .nth(turn)
                .filter(|_| excess > ROUNDING);
            if let Some(route) = places.and_then(|places| retracted(route, places, excess / 2.0)) {
                self.canvas.change(vec![(self.net, route)]);
            }
        }
    }

    fn route(&self) -> &Route {
        self.canvas.route(self.net)
    }

    fn bends(&self) -> Bends {
        Bends::of(self.canvas.task(), self.net)
    }

    /// Draws out the U-turn that gains most, if that is at least `least`. It takes no bend.
    fn stretch(&mut self, least: f64, most: f64) -> bool {
        let turns = u_turns(self.route()).into_iter();
        let mut found: Vec<_> = turns
            .map(|places| Plow::stretch(self.canvas, self.net, places, most / 2.0))
            .filter(|(_, distance)| 2.0 * distance > least - ROUNDING)
            .collect();
        found.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.len().cmp(&b.0.len())));
        (found.into_iter()).any(|(changes, _)| self.canvas.change(changes).is_some())
    }

    /// Where a meander could go that would like to be this high.
    fn pockets(&self, height: f64) -> Vec<(Site, Pocket)> {
        let (bends, mut found) = (self.bends(), Vec::new());
        for first in Site::all(self.canvas, self.net).filter(|site| site.length >= bends.width()) {
            let skyline = first.skyline(self.canvas, &bends, height + 2.0 * bends.width());
            for site in first.views(self.route(), &bends) {
                let pockets = site.pockets(&skyline, &first, &bends, height);
                found.extend(pockets.into_iter().map(|pocket| (site, pocket)));
            }
        }
        found
    }

    /// For each pocket, the meanders that come nearest to adding `wanted`, and add no more.
    fn offers(&self, wanted: f64) -> Vec<Offer> {
        let (bends, mut offers) = (self.bends(), Vec::new());
        let height = bends.ripple_height(Bends::ripple_length, wanted);
        let bump = bends.least_leg() + (wanted - bends.least_bump()) / 2.0;
        for (site, pocket) in self.pockets(if wanted < bends.least_bump() {
            height
        } else {
            bump
        }) {
            let to = pocket
                .to
                .min(pocket.from + self.arch.unwrap_or(f64::INFINITY));
            let pocket = Pocket { to, ..pocket };
            // The bends at a meander's feet reach beyond its legs, and mostly have room there.
            let inset = (bends.setback - bends.spacing).max(0.0);
            let from = pocket.from + if pocket.at_corner { 0.0 } else { inset };
            let inner = Pocket {
                from,
                to: pocket.to - inset,
                ..pocket
            };
            for pocket in [pocket, inner]
                .into_iter()
                .filter(|it| it.to - it.from >= bends.width())
            {
                let forms = Form::ALL
                    .into_iter()
                    .filter(|&form| self.arch.is_some() || form != Form::Arch);
                let meanders = forms.filter_map(|form| form.fitted(&bends, &pocket, wanted));
                offers.extend(meanders.map(|meander| Offer::meander(site, pocket, meander)));
                if wanted < bends.least_bump() || pocket.up < bends.least_leg() {
                    offers.extend(self.ripple(site, pocket, height.min(pocket.up)));
                }
            }
        }
        offers
    }

    fn ripple(&self, site: Site, pocket: Pocket, height: f64) -> Option<Offer> {
        let bends = self.bends();
        let from = pocket.from - bends.setback;
        let (least, most) = (
            from + bends.least_ripple_span(height),
            pocket.to + bends.setback,
        );
        let span = [from, if self.arch.is_some() { most } else { least }];
        let fits = least <= most && height <= pocket.up && pocket.down == 0.0 && !pocket.at_corner;
        fits.then(|| Offer {
            site,
            pocket,
            shape: Shape::Ripple { span, height },
            length: bends.ripple_length(height),
            turning: bends.ripple_turning(height),
        })
    }

    /// Takes the best of the offers that add all that is `wanted`.
    fn take_whole(&mut self, mut offers: Vec<Offer>, wanted: f64) -> bool {
        offers.retain(|offer| offer.length > wanted - ROUNDING);
        let key = |offer: &Offer| {
            // A roomy pocket is the least likely to be all that another net has.
            let room = if self.arch.is_some() {
                offer.span()
            } else {
                offer.pocket.area()
            };
            let turning = if self.arch.is_some() {
                offer.turning.max(360.0)
            } else {
                offer.turning
            };
            (turning as u64, std::cmp::Reverse(room as u64))
        };
        offers.sort_by_cached_key(key);
        self.take_first(offers)
    }

    /// Adds as much as one change can, but leaves enough for a bump unless it is a ripple.
    fn take_some(&mut self, wanted: f64) -> bool {
        let least_bump = self.bends().least_bump();
        let most = if wanted > 2.0 * least_bump {
            wanted - least_bump
        } else {
            wanted
        };
        let mut offers = self.offers(most);
        offers.sort_by(|a, b| b.length.total_cmp(&a.length));
        let least = most.min(least_bump) / 2.0;
        self.stretch(capacity(&offers).max(least), most)
            || self.take_first(offers)
            || self.stretch(least, most)
    }

    fn take_first(&mut self, offers: Vec<Offer>) -> bool {
        let (bends, deadline) = (self.bends(), self.deadline);
        offers
            .into_iter()
            .take(MOST_OFFERS)
            .take_while(|_| !deadline.passed())
            .any(|Offer { site, shape, .. }| {
                let route = match shape {
                    Shape::Meander(meander) => {
                        site.with_corners(self.route(), &bends, &meander.corners)
                    }
                    Shape::Ripple { span, height } => {
                        site.with_ripple(self.route(), &bends, span, height)
                    }
                };
                self.canvas.change(vec![(self.net, route)]).is_some()
            })
    }

    /// Clears one place after another, until one holds a meander of the length `wanted`. Failing that,
    /// a piecemeal fit keeps the clearing that gained the most room.
    fn plow(&mut self, wanted: f64, means: Means) -> bool {
        let mut best = (WORTHWHILE_ROOM * capacity(&self.offers(wanted)), None);
        let end = self.canvas.work() + PLOWING_WORK;
        for clearing in self.clearings(wanted) {
            if self.canvas.work() > end || self.deadline.passed() {
                break;
            }
            let undo = self.clear(&clearing);
            if !undo.is_empty() {
                let offers = self.offers(wanted);
                let room = capacity(&offers);
                if self.take_whole(offers, wanted) {
                    return true;
                } else if room > best.0 {
                    best = (room, Some(clearing));
                }
            }
            undo.into_iter().rev().for_each(|old| self.canvas.undo(old));
        }
        if let Some(clearing) = best.1.filter(|_| means == Means::Piecemeal) {
            self.clear(&clearing);
        }
        false
    }

    /// Areas at the ends of the net's straights that would hold a bump or a spiral, the longest
    /// straights first.
    fn clearings(&self, wanted: f64) -> Vec<(Site, Rect)> {
        let bends = self.bends();
        let (width, feet) = (bends.width(), 2.0 * bends.setback + 2.0 * bends.spacing);
        let side = (wanted * bends.spacing).sqrt() + 2.0 * width;
        let sizes = [
            (width + feet, wanted / 2.0 + 2.0 * width),
            (wanted / 2.0 + width + feet, 2.0 * width + bends.spacing),
            (side + feet, side),
        ];
        let mut straights: Vec<_> = Site::all(self.canvas, self.net).collect();
        straights.sort_by(|a, b| b.length.total_cmp(&a.length));
        straights.truncate(PLOWED_STRAIGHTS);
        let sites: Vec<_> = (straights.into_iter())
            .flat_map(|site| site.views(self.route(), &bends))
            .collect();
        let at_all_sites = |(length, height): (f64, f64)| {
            let area = move |site: &Site| {
                (
                    *site,
                    Site::area(site.span[0], site.span[0] + length, height),
                )
            };
            sites.iter().map(area)
        };
        sizes.into_iter().flat_map(at_all_sites).collect()
    }

    /// Plows along the straight, and then away from it. Returns what undoes each step.
    fn clear(&mut self, &(site, area): &(Site, Rect)) -> Vec<Changes> {
        let swap = |point: Point| Point::new(point.y, point.x);
        let inset = self.canvas.task().separation;
        let mut undo = Vec::new();
        // The area starts clear of the straight's own bend, and then of the straight.
        for (frame, [mut low, high]) in [
            (site.frame, [area.low, area.high]),
            (site.frame.transposed(), [area.low, area.high].map(swap)),
        ] {
            low.x += inset;
            let changes = Plow::new(self.canvas, frame).clear(Rect { low, high });
            if !changes.is_empty() {
                undo.extend(self.canvas.change(changes));
            }
        }
        undo
    }
}

impl Offer {
    fn meander(site: Site, pocket: Pocket, meander: Meander) -> Self {
        Self {
            site,
            pocket,
            length: meander.length,
            turning: meander.turning,
            shape: Shape::Meander(meander),
        }
    }

    /// How much of its straight it replaces.
    fn span(&self) -> f64 {
        match &self.shape {
            Shape::Meander(Meander { corners, .. }) => corners[corners.len() - 1].x - corners[0].x,
            Shape::Ripple { span, .. } => span[1] - span[0],
        }
    }
}

/// The most that one of `offers` adds.
fn capacity(offers: &[Offer]) -> f64 {
    offers.iter().map(|offer| offer.length).fold(0.0, f64::max)
}
