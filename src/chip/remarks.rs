//! A routing's loss in words, and why there is no routing.

use rustc_hash::FxHashSet;

use super::check::NearRun;
use super::instance::Instance;
use super::loss::{Score, WorstPath};
use super::matches::Match;
use super::routing::{Blockage, Unroutable};
use super::way::detours_over;
use crate::text::{counted, printable, quoted};

/// A detour is worth a remark from this length on, since it unbalances an interferometer.
const LONG_DETOUR: f64 = 1000.0;

/// A near run is worth a warning from this length on. At the least gap, two silicon strips have then
/// begun to act as a directional coupler.
const LONG_NEAR_RUN: f64 = 100.0;

/// The worst path and how its loss divides, a line each.
pub(crate) fn on_loss(instance: &Instance, score: &Score) -> Vec<String> {
    let all: Vec<usize> = (0..instance.nets.len()).collect();
    let total = || {
        format!(
            "Total loss: {:.3} dB = {}.",
            score.total_db,
            division(instance, score, &all)
        )
    };
    match &score.worst_path {
        _ if all.is_empty() => Vec::new(),
        None => vec![
            "The nets form a cycle, so there is no worst path, and the total counts.".to_owned(),
            total(),
        ],
        Some(path) => {
            let in_devices: f64 = path
                .devices
                .iter()
                .map(|&device| instance.devices[device].loss)
                .sum();
            let loss = format!(
                "Its loss: {:.3} dB = {in_devices:.3} in {} + {}.",
                path.db,
                counted(path.devices.len(), "device"),
                division(instance, score, &path.nets)
            );
            vec![
                format!("Worst path: {}", chain(instance, path)),
                loss,
                total(),
            ]
        }
    }
}

/// "a -[n_0]-> b -[n_1]-> c"
fn chain(instance: &Instance, path: &WorstPath) -> String {
    let mut chain = instance.devices[path.devices[0]].name.clone();
    for (&net, &device) in path.nets.iter().zip(&path.devices[1..]) {
        chain += &format!(
            " -[{}]-> {}",
            instance.nets[net].name, instance.devices[device].name
        );
    }
    printable(&chain)
}

fn division(instance: &Instance, score: &Score, nets: &[usize]) -> String {
    let (mut length, mut turned, mut bends, mut crossings) = (0.0, 0.0, 0, 0);
    for loss in nets.iter().map(|&net| &score.nets[net]) {
        length += loss.length;
        turned += loss.turned;
        bends += loss.bends;
        crossings += loss.crossings;
    }
    let rules = &instance.rules;
    format!(
        "{:.3} in {length:.0} µm of waveguide + {:.3} in {} + {:.3} in {} through a crossing",
        rules.loss(length, 0.0, 0),
        rules.loss(0.0, turned, 0),
        counted(bends, "bend"),
        rules.loss(0.0, 0.0, crossings),
        if crossings == 1 {
            "1 pass".to_owned()
        } else {
            format!("{crossings} passes")
        },
    )
}

/// Names the longest detour, if it is long.
pub(crate) fn on_detour(instance: &Instance, score: &Score) -> Option<String> {
    let lengths = score.nets.iter().map(|net| net.length).enumerate();
    let matched: FxHashSet<_> = instance.matches.iter().flat_map(Match::nets).collect();
    // The other nets' detours were asked for.
    let lengths = lengths.filter(|&(net, _)| {
        instance.nets[net].waypoints.is_empty()
            && !instance.nets[net].is_fixed()
            && !matched.contains(&net)
    });
    let detours = detours_over(instance, lengths, |_| LONG_DETOUR).into_iter();
    let (net, detour) = detours.max_by(|a, b| a.1.total_cmp(&b.1))?;
    let name = printable(&instance.nets[net].name);
    Some(format!(
        "Longest detour: net {name} is {detour:.0} µm longer than its shortest way. --max-detour limits that."
    ))
}

impl NearRun {
    pub fn may_couple(&self) -> bool {
        self.length > LONG_NEAR_RUN
    }

    pub fn describe(&self, instance: &Instance) -> String {
        let separation = instance.separation(self.nets).unwrap_or(0.0);
        let [net, other] = self.nets.map(|net| quoted(&instance.nets[net].name));
        format!(
            "nets {net} and {other} run nearer than the separation of {separation} µm for {:.0} µm from {}, and as near as {:.2} µm",
            self.length, self.at, self.distance
        )
    }
}

impl Blockage {
    /// What follows the net's name.
    pub fn describe(&self, instance: &Instance) -> String {
        const NAMED: usize = 4;
        let devices = self
            .devices
            .iter()
            .map(|&device| ("device", &instance.devices[device].name));
        let nets = self
            .nets
            .iter()
            .map(|&net| ("net", &instance.nets[net].name));
        let named = devices
            .chain(nets)
            .take(NAMED)
            .map(|(kind, name)| format!("{kind} {}", quoted(name)));
        let named = named.collect::<Vec<_>>().join(", ");
        let in_the_way = match self.devices.len() + self.nets.len() {
            0 => String::new(),
            1..=NAMED => format!("; in the way: {named}"),
            count => format!("; in the way: {named} and {} more", count - NAMED),
        };
        format!("{}, at {}{in_the_way}", self.cause, self.at)
    }
}

impl Unroutable {
    /// The blocked nets, each once though it may be blocked at both ports.
    pub fn nets(&self) -> impl Iterator<Item = usize> {
        self.blockages
            .chunk_by(|a, b| a.net == b.net)
            .map(|same| same[0].net)
    }

    pub fn headline(&self) -> String {
        let nets = counted(self.nets().count(), "net");
        match self.proved {
            true => format!("{nets} can't be routed, so no legal routing exists"),
            false if self.cut_short => format!(
                "no routing was found in the time given, with {nets} left; a time limit of 0 always finishes the first routing"
            ),
            false => format!("no route was found for {nets}, though one may exist"),
        }
    }

    /// The headline, and a line for each of the first nets.
    pub fn describe(&self, instance: &Instance) -> String {
        const LISTED: usize = 40;
        let mut text = self.headline();
        for blockage in self.blockages.iter().take(LISTED) {
            let line = format!(
                "net {}: {}",
                instance.nets[blockage.net].name,
                blockage.describe(instance)
            );
            text += &format!("\n  {}", printable(&line));
        }
        if let Some(more @ 1..) = self.blockages.len().checked_sub(LISTED) {
            text += &format!("\n  and {more} more");
        }
        text
    }
}
