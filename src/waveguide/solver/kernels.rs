//! The two vector kernels, wrapped for `cargo bench`. This is not part of the library's API.

use super::bound::{LANES, Pricer};
use super::search;
use super::simd::Simd;
use crate::run::Deadline;
use crate::waveguide::certificate::pins::Pins;
use crate::waveguide::certificate::prices::{Prices, Scope};
use crate::waveguide::certificate::tariff::Tariff;
use crate::waveguide::generate::{PinLayout, generate};
use crate::waveguide::{Instance, Losses};

/// Is given a name and one repetition of some work, and times it.
pub type Timer<'a> = &'a dyn Fn(&str, &mut dyn FnMut());

fn uniform(nets: usize) -> Instance {
    let losses = Losses {
        propagation: 1,
        crossing: 10,
        bending: 3,
    };
    generate((100, 100), nets, PinLayout::Uniform, losses, 1)
}

/// A pricing round for 1000 nets on 100×100, with each instruction set. The prices are those that
/// column generation starts from.
pub fn pricing(time: Timer) {
    let instance = uniform(1000);
    let pins = Pins::new(&instance);
    let visits = search::heuristic(&instance, 1, &Deadline::never()).visits(&instance);
    let price = |(index, visits)| {
        if visits > 2 && pins.nets_at(instance.cell(index)).is_empty() {
            10
        } else {
            0
        }
    };
    let cells = visits.into_iter().enumerate().map(price).collect();
    let prices = Prices {
        scope: Scope::All,
        scale: 1,
        crossing_share: 0,
        cells,
        groups: Vec::new(),
        tolls: Vec::new(),
    };
    let tariff = Tariff::new(&instance, &pins, &prices);
    let order = super::bound::by_neighbourhood(&instance);
    for simd in Simd::available() {
        let mut pricer = Pricer::new(&instance, simd);
        time(&format!("price 1000 nets, {}", simd.name()), &mut || {
            pricer.load(&tariff);
            order
                .chunks(LANES)
                .for_each(|nets| drop(std::hint::black_box(pricer.price(&tariff, nets))));
        });
    }
}

/// Rerouting each of 100 nets on 100×100 in a window 20 cells wider all round than its path, with
/// each instruction set.
pub fn rerouting(time: Timer) {
    let instance = uniform(100);
    let routing = search::heuristic(&instance, 1, &Deadline::never());
    for simd in Simd::available() {
        let mut layout = search::Layout::new(&instance, routing.clone());
        let mut rerouter = search::Rerouter::new(simd, fastrand::Rng::with_seed(1));
        time(&format!("reroute 100 nets, {}", simd.name()), &mut || {
            (0..100).for_each(|net| rerouter.improve_net(&mut layout, net, 20));
        });
    }
}
