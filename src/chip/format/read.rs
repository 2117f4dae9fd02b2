//! From a chip's YAML to its instance.

use std::collections::hash_map::Entry::{Occupied, Vacant};

use rustc_hash::FxHashMap;

use super::document::Document;
use super::library::{Macro, Orientation};
use super::net;
use super::node::{Entry, Mapping, Node};
use crate::chip::builder::Builder;
use crate::chip::geometry::{Point, Pose, Rect};
use crate::chip::instance::Instance;
use crate::chip::parts::{ChipDevice, ChipNet, ChipPort};
use crate::chip::rules::Rules;
use crate::text::{InputError, quoted};

impl Instance {
    /// The chip, and the oddities that its author should hear of.
    pub fn parse(text: &str) -> Result<(Self, Vec<String>), InputError> {
        let mut spare = String::new();
        let document = Document::parse(text, &mut spare)?;
        let root = Node::root(&document);
        let file = root.mapping(("", root.line()))?;
        let settings = file.require("settings")?.mapping()?;
        let rules = read_rules(&file, &settings)?;
        let die_area = settings.require("die_area")?;
        let builder = Builder::new(read_die(die_area.value)?, rules);
        let mut reader = Reader {
            builder: builder.map_err(|cause| die_area.error(cause))?,
            library: file.require("library")?.mapping()?,
            macros: FxHashMap::default(),
            placements: Vec::new(),
        };
        for device in file.require("instances")?.mapping()?.entries {
            reader.read_device(device)?;
        }
        for net in file.require("nets")?.mapping()?.entries {
            reader.read_net(net)?;
        }
        let mut warnings = warnings(&file, &settings, &rules);
        let library = reader.library.entries.iter();
        warnings.extend(library.filter_map(|kind| reader.macros.get(kind.key)?.warning()));
        let mut chip = reader.builder.finish();
        if let Some(matches) = file.get("matches").filter(|entry| !entry.value.is_null()) {
            chip.matches = super::matches::read(matches, &chip.nets)?;
        }
        Ok((chip, warnings))
    }
}

fn read_die(area: Node) -> Result<Rect, InputError> {
    let [low, high] = area.items(0, "the die's corners: [[left, bottom], [right, top]]")?;
    let expected = "a corner of the die: [x, y]";
    Ok(Rect::spanning(low.point(expected)?, high.point(expected)?))
}

fn read_rules(file: &Mapping, settings: &Mapping) -> Result<Rules, InputError> {
    let mut rules = Rules::default();
    let names = rules.named().map(|(name, _)| name);
    let radius = settings.get("wg_radius").map(|entry| ("radius", entry));
    let listed = file.get("rules").map(Entry::mapping).transpose()?;
    let listed = listed.into_iter().flat_map(|mapping| mapping.entries);
    let mut bend_line = 1;
    for (name, entry) in radius
        .into_iter()
        .chain(listed.map(|entry| (entry.key, entry)))
    {
        if !names.contains(&name) {
            let expected = format!("a rule: {}", names.join(", "));
            return Err(InputError::unexpected(entry.line, quoted(name), expected));
        }
        let value = match Rules::FLAGS.contains(&name) {
            true => entry.flag()?,
            false => entry.number()?,
        };
        rules.set(name, value).map_err(|cause| entry.error(cause))?;
        if ["width", "radius", "euler", "s_bends", "corners"].contains(&name) {
            bend_line = entry.line;
        }
    }
    rules
        .admit_bends()
        .map_err(|cause| InputError::new(bend_line, cause))?;
    Ok(rules)
}

fn warnings(file: &Mapping, settings: &Mapping, rules: &Rules) -> Vec<String> {
    let mut warnings = Vec::new();
    // Unknown keys are ignored, which for these would silently change the rules.
    let names = rules.named().map(|(name, _)| name);
    let outermost = file.entries.iter().filter(|entry| entry.key != "rules");
    for Entry { key, line, .. } in outermost.chain(&settings.entries) {
        if names.contains(key)
            || ["rule", "rules"]
                .iter()
                .any(|word| word.eq_ignore_ascii_case(key))
        {
            warnings.push(format!(
                "line {line}: {} is ignored; rules belong under 'rules', at the file's top level",
                quoted(key)
            ));
        }
    }
    let outermost = file.entries.iter().filter(|entry| entry.key != "matches");
    for Entry { key, line, .. } in outermost.chain(&settings.entries) {
        if ["match", "matches"].contains(&key.to_ascii_lowercase().as_str()) {
            warnings.push(format!(
                "line {line}: {} is ignored; matches belong under 'matches', at the file's top level",
                quoted(key)
            ));
        }
    }
    warnings.extend(rules.warnings());
    warnings
}

struct Reader<'d> {
    builder: Builder,
    library: Mapping<'d>,
    /// The part of the library that is in use.
    macros: FxHashMap<&'d str, Macro<'d>>,
    /// For each device, its macro, corner and orientation.
    placements: Vec<(&'d str, Point, Orientation)>,
}

impl<'d> Reader<'d> {
    fn read_device(&mut self, device: Entry<'d>) -> Result<(), InputError> {
        let settings = device.mapping()?.require("settings")?;
        let settings = settings.value.mapping((device.key, device.line))?;
        let kind = settings.require("macro_type")?;
        let name = kind.value.text("the name of a macro")?;
        let kind = match self.macros.entry(name) {
            Occupied(known) => known.into_mut(),
            Vacant(new) => {
                let unknown = || {
                    let known = self.library.some_keys();
                    kind.error(format!(
                        "unknown macro {}: the library has {known}",
                        quoted(name)
                    ))
                };
                new.insert(Macro::read(self.library.get(name).ok_or_else(unknown)?)?)
            }
        };
        let placement = settings.require("placement")?.value;
        let [_, place, turn] = placement.items(1, "a placement: [PLACED, [x, y], N]")?;
        let corner = place.point("the device's lower left corner: [x, y]")?;
        let expected = "an orientation: N, W, S, E, FN, FE, FS or FW";
        let orientation = Orientation::named(turn.text(expected)?);
        let orientation = orientation.ok_or_else(|| turn.unexpected(expected))?;
        let size = orientation.size(kind.size);
        let mut part = ChipDevice::new(device.key, corner.into(), size.into(), kind.loss);
        for rect in &kind.boxes {
            let [a, b] = [rect.low, rect.high]
                .map(|at| orientation.pose(corner, kind.size, Pose::new(at, 0.0)).at);
            let Rect { low, high } = Rect::spanning(a, b);
            part.boxes.push((low.x, low.y, high.x, high.y));
        }
        let added = self.builder.add_device(&part);
        self.placements.push((name, corner, orientation));
        added.map_err(|cause| place.error(cause))
    }

    fn read_net(&mut self, entry: Entry<'d>) -> Result<(), InputError> {
        let keys = entry
            .value
            .is_mapping()
            .then(|| entry.mapping())
            .transpose()?;
        let ports = keys
            .as_ref()
            .map_or(Ok(entry), |keys| keys.require("ports"))?;
        let [source, target] = ports
            .value
            .items(0, "a net's two ports, each in quotes: ['a,o2', 'b,o1']")?;
        let mut part = ChipNet::new(entry.key, self.read_port(source)?, self.read_port(target)?);
        keys.map_or(Ok(()), |keys| net::read(&keys, &mut part))?;
        (self.builder.add_net(&part)).map_err(|cause| entry.error(cause))
    }

    fn read_port(&self, node: Node) -> Result<ChipPort, InputError> {
        let expected = "a port: 'device,pin'";
        let text = node.text(expected)?;
        let (device, pin) = text
            .rsplit_once(',')
            .ok_or_else(|| node.unexpected(expected))?;
        let (device, pin) = (device.trim(), pin.trim());
        let unknown = |cause| node.error(format!("unknown port {}: {cause}", quoted(text)));
        let index = self.builder.device(device);
        let index =
            index.ok_or_else(|| unknown(format!("there is no device {}", quoted(device))))?;
        let (kind, corner, orientation) = self.placements[index];
        let kind = &self.macros[kind];
        let pose = kind.pin(pin).ok_or_else(|| {
            let pins = kind
                .pins
                .as_ref()
                .map_or("none".to_owned(), Mapping::some_keys);
            unknown(format!("the pins of {} are {pins}", quoted(kind.name)))
        })??;
        let pose = orientation.pose(corner, kind.size, pose);
        let part = ChipPort::new(device, pin, pose.at.into(), pose.heading);
        self.builder
            .port(&part)
            .map_err(|cause| node.error(cause))?;
        Ok(part)
    }
}
