//! The SVG of a chip: all of it with its worst path, and close-ups of what is wrong.

mod scene;
mod view;

use maud::{Markup, html};

use self::scene::{BLOCKED, DEVICE, MARKED, MARKED_DEVICE, NET, OBSTACLE, Scene, match_colour};
use self::view::View;
use super::check::{Checked, inspect};
use super::geometry::{Point, Rect};
use super::instance::Instance;
use super::loss::Score;
use super::routing::{Routing, Unroutable};
use crate::picture::{INK, Key, MUTED, Picture, Placement, SIDE, px, verdict, x_axis, y_axis};
use crate::text::{Fault, Faults, counted};

/// A chip's longer side gets more pixels the more nets it has, up to this many.
const WIDEST: f64 = 1600.0;
/// The legend names this many matches.
const KEYED_MATCHES: usize = 28;
/// A close-up's side, and the room above and beside it, in pixels.
const CLOSE_UP: f64 = 290.0;
const CLOSE_UP_TOP: f64 = 52.0;
const CLOSE_UP_GAP: f64 = 20.0;

/// The chip with a routing, legal or not, or alone.
pub(crate) fn draw(instance: &Instance, checked: Option<&Checked>) -> String {
    let no_routes = Routing::default();
    let mut scene = plain(instance, &no_routes);
    let nets = counted(instance.nets.len(), "net");
    let Some(checked) = checked else {
        let title = format!(
            "{nets} between {}",
            counted(instance.devices.len(), "device")
        );
        let keys = vec![Key::line("net, port to port", MUTED, 0.6)];
        return frame(&scene, title, keys, &Faults::default());
    };
    (scene.routing, scene.crossings) = (&checked.routing, &checked.crossings);
    scene.score = Some(&checked.score).filter(|_| checked.faults.is_empty());
    let mut keys = vec![
        Key::line("waveguide", NET, 1.5),
        Key::square("crossing", INK, 5.0),
    ];
    if let Some(path) = scene.score.and_then(|score| score.worst_path.as_ref()) {
        (scene.marked_nets, scene.marked_devices) = (&path.nets, &path.devices);
        keys.insert(0, Key::line("worst path", MARKED, 3.0));
    }
    let matches = instance.match_scores(&checked.score.nets);
    for (place, score) in matches.iter().enumerate().take(KEYED_MATCHES) {
        let label = format!("match {}: spread {:.3}", place + 1, score.spread);
        keys.push(Key::line(&label, match_colour(place), 1.5));
    }
    if checked.routing.routes.iter().any(Vec::is_empty) {
        keys.push(Key::line("net without a route, dashed", MUTED, 0.6));
    }
    let title = format!(
        "{nets}: {}",
        verdict(&checked.faults, || figures(&checked.score))
    );
    frame(&scene, title, keys, &checked.faults)
}

/// The nets that can't be routed, and what is in their way.
pub(crate) fn draw_unroutable(instance: &Instance, unroutable: &Unroutable) -> String {
    let (blockages, partial) = (&unroutable.blockages, &unroutable.partial);
    let (crossings, _) = inspect(instance, partial, |net| !partial.route(net).is_empty());
    let (mut nets, mut devices, mut blocked) = (Vec::new(), Vec::new(), Vec::new());
    let mut faults = Faults::default();
    for blockage in blockages {
        nets.extend(&blockage.nets);
        devices.extend(&blockage.devices);
        blocked.push(blockage.net);
        let (x, y) = blockage.at.nanometres();
        let name = &instance.nets[blockage.net].name;
        faults.push(
            Fault::new(blockage.describe(instance))
                .of_net(name)
                .at(x, y),
        );
    }
    let scene = Scene {
        crossings: &crossings,
        marked_nets: &nets,
        marked_devices: &devices,
        blocked_nets: &blocked,
        ..plain(instance, partial)
    };
    let keys = vec![
        Key::line("blocked net, port to port", BLOCKED, 1.5),
        Key::square("in its way", MARKED_DEVICE, 11.0),
    ];
    frame(&scene, unroutable.headline(), keys, &faults)
}

fn plain<'a>(instance: &'a Instance, routing: &'a Routing) -> Scene<'a> {
    Scene {
        instance,
        routing,
        crossings: &[],
        score: None,
        marked_nets: &[],
        marked_devices: &[],
        blocked_nets: &[],
    }
}

fn figures(score: &Score) -> String {
    let total = format!(
        "total {:.3} dB, {}",
        score.total_db,
        counted(score.crossings(), "crossing")
    );
    match &score.worst_path {
        Some(path) => format!("worst path {:.3} dB, {total}", path.db),
        None => total,
    }
}

fn frame(scene: &Scene, title: String, mut legend: Vec<Key>, faults: &Faults) -> String {
    let (die, window) = (scene.instance.die, scene.extent());
    let longer = (120.0 * (scene.instance.nets.len() as f64).sqrt()).clamp(SIDE, WIDEST);
    let view = View {
        window,
        scale: longer / window.width().max(window.height()),
    };
    let (width, height) = view.size();
    let room = ((width.max(SIDE) + CLOSE_UP_GAP) / (CLOSE_UP + CLOSE_UP_GAP)) as usize;
    let places = faults
        .kept()
        .iter()
        .zip(1..)
        .filter_map(|(fault, number)| Some((number, fault.place?)));
    let places: Vec<_> = places.take(room).collect();
    let whole = |low: f64, high: f64| low.ceil() as i64..=high.floor() as i64;
    let Rect { low, high } = window;
    let drawing = html! {
        svg width=(px(width)) height=(px(height)) {
            // Only the sides that the window reaches show.
            path d={ (view.polyline(&die.corners())) "z" } fill="none" stroke=(MUTED) stroke-width="1.4" {}
            (scene.draw(view, true))
        }
        (x_axis(whole(low.x, high.x), height, |x| (x as f64 - low.x) * view.scale))
        (y_axis(whole(low.y, high.y), |y| (high.y - y as f64) * view.scale))
        @for (column, &(number, (x, y))) in places.iter().enumerate() {
            @let corner = (column as f64 * (CLOSE_UP + CLOSE_UP_GAP), px(height + CLOSE_UP_TOP));
            (close_up(scene, number, in_microns(x, y), corner))
        }
    };
    legend.extend([
        Key::square("device", DEVICE, 11.0),
        Key::square("obstacle", OBSTACLE, 11.0),
        Key::line("edge of the die", MUTED, 0.7),
        Key::new("lengths in µm", html! {}),
    ]);
    let below = if places.is_empty() {
        0.0
    } else {
        CLOSE_UP_TOP + CLOSE_UP - 16.0
    };
    let picture = Picture {
        title,
        size: (width, height + below),
        placement: Placement {
            origin: (-low.x * view.scale, high.y * view.scale),
            scale: view.scale,
        },
        drawing,
        legend,
    };
    picture.to_svg(Some(faults), |x, y| {
        view.locate(window.nearest(in_microns(x, y)))
    })
}

/// A few bends' worth of the chip around a fault, at true widths.
fn close_up(scene: &Scene, number: usize, at: Point, (x, y): (f64, f64)) -> Markup {
    let rules = scene.instance.widest_rules();
    let reach = (5.0 * rules.radius)
        .max(2.0 * rules.crossing)
        .max(8.0 * rules.pitch());
    let view = View {
        window: Rect::spanning(at, at).grown(reach),
        scale: CLOSE_UP / (2.0 * reach),
    };
    html! {
        text x=(x) y=(px(y - 6.0)) { (number) ". Around " (at) ", " (px(2.0 * reach)) " µm wide" }
        svg x=(x) y=(y) width=(CLOSE_UP) height=(CLOSE_UP) {
            (scene.draw(view, false))
            circle cx=(CLOSE_UP / 2.0) cy=(CLOSE_UP / 2.0) r="14" fill="none" stroke=(BLOCKED) stroke-width="1.5" {}
            rect width=(CLOSE_UP) height=(CLOSE_UP) fill="none" stroke=(MUTED) {}
        }
    }
}

fn in_microns(x: i64, y: i64) -> Point {
    Point::new(x as f64 / 1000.0, y as f64 / 1000.0)
}
