//! A legal routing as a GDSII layout.

mod crossing;
mod label;
mod stream;
mod strip;

use std::collections::BTreeMap;

use self::crossing::CrossingCell;
use self::label::label;
use self::stream::Stream;
use super::check::survey;
use super::instance::Instance;
use super::routing::{Crossing, Routing};

/// The layers of silicon and of device outlines in gdsfactory's generic PDK and in SiEPIC's.
const WAVEGUIDES: i16 = 1;
const DEVICES: i16 = 68;

pub(crate) fn write(instance: &Instance, routing: &Routing) -> Vec<u8> {
    let (mut cells, mut passes) = (Vec::new(), vec![Vec::new(); instance.nets.len()]);
    for Crossing {
        nets,
        centre,
        along,
        side,
    } in survey(instance, routing).crossings
    {
        let crossing = CrossingCell::new(centre, side, instance.rules_of(nets[0]).width);
        cells.push((instance.kind_of(nets[0]), crossing));
        passes[nets[0]].push((along[0], crossing));
        passes[nets[1]].push((along[1], crossing));
    }
    let mut stream = Stream::new("picopt");
    // A cell that is never placed would be a second top cell.
    for (cross_section, crossing) in BTreeMap::from_iter(cells.iter().copied()) {
        stream.cell(&cell_name(cross_section), |cell| {
            cell.polygon(WAVEGUIDES, crossing.upright())
        });
    }
    stream.cell("chip", |cell| {
        for (index, device) in instance.devices.iter().enumerate() {
            for rect in device.shape.boxes() {
                cell.polygon(DEVICES, rect.corners());
            }
            cell.label(
                DEVICES,
                device.shape.bounds().centre(),
                &label(&device.name, index),
            );
        }
        for (index, (net, passes)) in instance.nets.iter().zip(passes).enumerate() {
            let width = instance.rules_of(index).width;
            for polygon in strip::polygons(net, routing.route(index), passes, width) {
                cell.polygon(WAVEGUIDES, polygon);
            }
            cell.label(WAVEGUIDES, net.source.pose.at, &label(&net.name, index));
        }
        for &(cross_section, CrossingCell { centre, .. }) in &cells {
            cell.reference(&cell_name(cross_section), centre.at, centre.heading);
        }
    });
    stream.finish()
}

/// Each cross-section has a crossing of its own.
fn cell_name(cross_section: Option<usize>) -> String {
    cross_section.map_or("crossing".into(), |place| format!("crossing_{}", place + 1))
}
