//! The devices, nets and crossings of a chip, in any view.

use maud::{Markup, html};

use super::view::{View, is_drawable};
use crate::chip::geometry::{Curve, Point, Rect, Square};
use crate::chip::instance::Instance;
use crate::chip::loss::Score;
use crate::chip::routing::{Crossing, Routing};
use crate::picture::{INK, MUTED, net_colour, net_group, px};
use crate::text::{counted, printable};

pub(super) const NET: &str = "#1f6fc4";
pub(super) const DEVICE: &str = "#c3ccd5";
pub(super) const OBSTACLE: &str = "#e9edf0";
/// What stands out: the worst path, or what is in a net's way.
pub(super) const MARKED: &str = "#e06c00";
pub(super) const MARKED_DEVICE: &str = "#f8c48c";
pub(super) const BLOCKED: &str = "#d1121f";

pub(super) struct Scene<'a> {
    pub instance: &'a Instance,
    /// A net without a route is a dashed line from port to port.
    pub routing: &'a Routing,
    pub crossings: &'a [Crossing],
    pub score: Option<&'a Score>,
    pub marked_nets: &'a [usize],
    pub marked_devices: &'a [usize],
    pub blocked_nets: &'a [usize],
}

/// The colour of the match at `place`. It is neither that of other nets nor that of the worst path.
pub(super) fn match_colour(place: usize) -> &'static str {
    net_colour(2 + place % 7)
}

impl Scene<'_> {
    /// The part of the die that is in use, with a margin. Many dies are mostly empty.
    pub fn extent(&self) -> Rect {
        let Instance {
            die,
            rules,
            devices,
            nets,
            ..
        } = self.instance;
        let routes = nets.iter().enumerate().flat_map(|(index, net)| {
            let curves = Curve::chain(net.source.pose, self.routing.route(index));
            let ports = Rect::spanning(net.source.pose.at, net.target.pose.at);
            curves
                .take_while(is_drawable)
                .map(|curve| curve.bounds())
                .chain([ports])
        });
        let all = devices
            .iter()
            .map(|device| device.shape.bounds())
            .chain(routes);
        let used = all.reduce(|all, rect| all.including(rect.low).including(rect.high));
        let used = used.map_or(*die, |used| used.within(die));
        let margin = 0.04 * used.width().max(used.height());
        used.grown(margin.max(4.0 * rules.radius)).within(die)
    }

    /// Only the whole chip's nets are groups that a page can point at.
    pub fn draw(&self, view: View, is_whole: bool) -> Markup {
        let nets = self.instance.nets.len();
        let (marked, blocked) = (
            flags(nets, self.marked_nets),
            flags(nets, self.blocked_nets),
        );
        let mut colours = vec![NET; nets];
        for (place, rule) in self.instance.matches.iter().enumerate().rev() {
            rule.nets()
                .for_each(|net| colours[net] = match_colour(place));
        }
        for &net in self.blocked_nets {
            colours[net] = BLOCKED;
        }
        let mut order: Vec<usize> = (0..nets).collect();
        order.sort_by_key(|&net| (blocked[net], marked[net]));
        html! {
            (self.devices(view))
            g.thin[is_whole] fill="none" stroke-linejoin="round" {
                @for net in order {
                    @let shapes = self.net(view, net, (!marked[net]).then_some(colours[net]), blocked[net], is_whole);
                    @if is_whole { (self.grouped(net, shapes)) } @else { (shapes) }
                }
            }
            (self.crossings(view))
            @if !is_whole { (self.ports(view)) }
        }
    }

    fn devices(&self, view: View) -> Markup {
        let devices = &self.instance.devices;
        let ends = self
            .instance
            .nets
            .iter()
            .flat_map(|net| net.ports().map(|port| port.device));
        let is_used = flags(devices.len(), &ends.collect::<Vec<_>>());
        let is_marked = flags(devices.len(), self.marked_devices);
        let colour = |device: usize| match (is_marked[device], is_used[device]) {
            (true, _) => MARKED_DEVICE,
            (_, true) => DEVICE,
            _ => OBSTACLE,
        };
        let shown = || {
            devices
                .iter()
                .enumerate()
                .filter(|(_, device)| device.shape.bounds().meets(&view.window))
        };
        html! {
            @for (fill, stroke) in [(OBSTACLE, DEVICE), (DEVICE, MUTED), (MARKED_DEVICE, MARKED)] {
                g fill=(fill) stroke=(stroke) stroke-width="0.5" {
                    @for (_, device) in shown().filter(|&(place, _)| colour(place) == fill) {
                        @let tooltip = printable(&format!("{}: {} dB", device.name, device.loss));
                        @for rect in device.shape.boxes() { (view.rect(rect, 1.5, &tooltip)) }
                    }
                }
            }
            g font-size="10" text-anchor="middle" pointer-events="none" {
                @for (_, device) in shown() { (label(view, device.shape.bounds().within(&view.window), &device.name)) }
            }
        }
    }

    /// A net without a `colour` of its own is marked.
    fn net(
        &self,
        view: View,
        net: usize,
        colour: Option<&str>,
        is_blocked: bool,
        is_whole: bool,
    ) -> Markup {
        let ends = self.instance.nets[net].ports().map(|port| port.pose);
        let route = self.routing.route(net);
        if route.is_empty() {
            let (colour, width) = if is_blocked {
                (BLOCKED, 1.5)
            } else {
                (MUTED, 0.6)
            };
            let line = view.polyline(&ends.map(|end| end.at));
            return html! { @if is_whole || is_blocked {
                path d=(line) stroke=(colour) stroke-width=(width) stroke-dasharray="4 3" {}
            } };
        }
        let (colour, least) = colour.map_or((MARKED, 2.4), |colour| (colour, 0.9));
        let width = px(self.instance.rules_of(net).width * view.scale).max(least);
        let data = view.route(ends[0], route);
        html! { @if !data.is_empty() { path d=(data) stroke=(colour) stroke-width=(width) {} } }
    }

    fn grouped(&self, net: usize, shapes: Markup) -> Markup {
        let ends = &self.instance.nets[net];
        let [source, target] = ends.ports().map(|port| self.instance.port_name(port));
        let mut tooltip = format!("net {}: {source} to {target}", ends.name);
        let loss = self.score.map(|score| score.nets[net]);
        if let Some(loss) = loss {
            let (bends, crossings) = (
                counted(loss.bends, "bend"),
                counted(loss.crossings, "crossing"),
            );
            tooltip += &format!(
                ", {:.3} dB, {:.1} µm, {bends}, {crossings}",
                loss.db, loss.length
            );
        }
        net_group(&ends.name, loss.map(|loss| loss.db), &tooltip, shapes)
    }

    fn crossings(&self, view: View) -> Markup {
        let drawn = |side: f64| side.max(3.0 / view.scale);
        let squares = self
            .crossings
            .iter()
            .map(|crossing| Square::new(crossing.centre, drawn(crossing.side)));
        let shown = squares.filter(|square| square.bounds().meets(&view.window));
        let data: String = shown
            .map(|square| view.polyline(&square.corners()) + "z")
            .collect();
        let side = drawn(self.instance.widest_rules().crossing);
        let opacity = if side * view.scale > 8.0 { 0.12 } else { 0.7 };
        html! { @if !data.is_empty() {
            path.crossings d=(data) fill=(INK) fill-opacity=(opacity) stroke=(INK) stroke-width="0.4" pointer-events="none" {}
        } }
    }

    /// Each as a triangle that points out of its device.
    fn ports(&self, view: View) -> Markup {
        let ports = self.instance.nets.iter().flat_map(|net| net.ports());
        let triangles = ports
            .filter(|port| view.window.contains(port.pose.at))
            .map(|port| {
                let (at, step) = (port.pose.at, port.pose.direction() * (2.5 / view.scale));
                view.polyline(&[at + step.left(), at + step * 2.0, at - step.left()]) + "z"
            });
        html! { path d=(triangles.collect::<String>()) fill=(INK) {} }
    }
}

/// A device's name, if it fits in `room`.
fn label(view: View, room: Rect, name: &str) -> Markup {
    let needed = Point::new(5.8 * name.chars().count() as f64, 11.0);
    let fits = room.width() * view.scale >= needed.x && room.height() * view.scale >= needed.y;
    let (x, y) = view.locate(room.centre());
    html! { @if fits { text x=(x) y=(px(y + 3.5)) { (printable(name)) } } }
}

fn flags(count: usize, chosen: &[usize]) -> Vec<bool> {
    let mut flags = vec![false; count];
    chosen.iter().for_each(|&place| flags[place] = true);
    flags
}
