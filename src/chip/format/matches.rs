//! The `matches` of a chip's YAML.

use std::fmt::{self, Write};

use super::node::{Entry, Node};
use super::write::scalar;
use crate::chip::instance::Net;
use crate::chip::matches::{Match, MatchBuilder, TOLERANCE};
use crate::chip::parts::ChipMatch;
use crate::text::{InputError, quoted};

const KEYS: [&str; 5] = ["paths", "offsets", "length", "tolerance", "equal_turning"];

pub(super) fn read(matches: Entry, nets: &[Net]) -> Result<Vec<Match>, InputError> {
    let mut builder = MatchBuilder::among(nets);
    for node in matches
        .value
        .list("a list of matches: [{paths: [n_0, n_1]}]")?
    {
        let part = read_match(node, &builder)?;
        builder.add(&part).map_err(|cause| node.error(cause))?;
    }
    Ok(builder.finish())
}

fn read_match(node: Node, builder: &MatchBuilder) -> Result<ChipMatch, InputError> {
    let keys = node.mapping(("matches", node.line()))?;
    // A misspelt key would silently change the lengths.
    if let Some(odd) = keys.entries.iter().find(|entry| !KEYS.contains(&entry.key)) {
        let expected = format!("a key of a match: {}", KEYS.join(", "));
        return Err(InputError::unexpected(odd.line, quoted(odd.key), expected));
    }
    let net = |node: Node| {
        let name = node.text("the name of a net")?;
        builder.net(name).map_err(|cause| node.error(cause))?;
        Ok(name.to_owned())
    };
    let path = |node: Node| match node.list("") {
        Ok(nets) => nets.map(net).collect(),
        Err(_) => Ok(vec![net(node)?]),
    };
    let paths = keys.get("paths");
    let paths = paths.ok_or_else(|| node.error("the match has no 'paths'".into()))?;
    let paths = (paths.value).list("a list of paths, each a net or a list of nets")?;
    let paths: Result<Vec<Vec<_>>, InputError> = paths.map(path).collect();
    let mut part = ChipMatch::new(paths?);
    if let Some(offsets) = keys.get("offsets") {
        let offsets = offsets.value.list("a list of offsets")?;
        part.offsets = (offsets.map(|node| node.number("an offset"))).collect::<Result<_, _>>()?;
    }
    part.length = keys.get("length").map(Entry::number).transpose()?;
    if let Some(tolerance) = keys.get("tolerance") {
        part.tolerance = tolerance.number()?;
    }
    if let Some(Entry { value, .. }) = keys.get("equal_turning") {
        let expected = "true or false";
        part.equal_turning = match value.text(expected)?.to_ascii_lowercase().as_str() {
            "true" | "yes" => true,
            "false" | "no" => false,
            _ => return Err(value.unexpected(expected)),
        };
    }
    Ok(part)
}

pub(super) fn write(matches: &[ChipMatch], out: &mut impl Write) -> fmt::Result {
    let list = |items: Vec<String>| format!("[{}]", items.join(", "));
    let path = |nets: &Vec<String>| match &nets[..] {
        [net] => scalar(net),
        nets => list(nets.iter().map(|net| scalar(net)).collect()),
    };
    if !matches.is_empty() {
        writeln!(out, "matches:")?;
    }
    for part in matches {
        let paths = list(part.paths.iter().map(path).collect());
        write!(out, "  - {{paths: {paths}")?;
        if part.offsets.iter().any(|&offset| offset != 0.0) {
            let offsets = list(part.offsets.iter().map(f64::to_string).collect());
            write!(out, ", offsets: {offsets}")?;
        }
        if let Some(length) = part.length {
            write!(out, ", length: {length}")?;
        }
        if part.tolerance != TOLERANCE {
            write!(out, ", tolerance: {}", part.tolerance)?;
        }
        if part.equal_turning {
            write!(out, ", equal_turning: true")?;
        }
        writeln!(out, "}}")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::chip::Instance;

    const CHIP: &str = include_str!("../../../testdata/chip.yml");

    /// The sample with `matches`, in which A and B stand for its first two nets.
    fn parse(matches: &str) -> Result<(Instance, Vec<String>), String> {
        let nets = Instance::parse(CHIP).unwrap().0.nets;
        let matches = matches
            .replace('A', &nets[0].name)
            .replace('B', &nets[1].name);
        let parsed = Instance::parse(&format!("{matches}\n{CHIP}"));
        parsed.map_err(|error| error.to_string())
    }

    #[test]
    fn matches_are_written_as_they_were_read() {
        let text = "matches:\n- paths: [A, [A, B]]\n  offsets: [-1.5, 0]\n- {paths: [B], length: 9, tolerance: 0, equal_turning: true}";
        let (chip, _) = parse(text).unwrap();
        let [first, second] = &chip.matches[..] else {
            panic!("{:?}", chip.matches)
        };
        assert_eq!(
            (first.paths[0].offset, &first.paths[1].nets),
            (-1.5, &vec![0, 1])
        );
        assert_eq!(
            (second.length, second.tolerance, second.equal_turning),
            (Some(9.0), 0.0, true)
        );
        assert_eq!(
            Instance::parse(&chip.to_yaml()).unwrap().0.matches,
            chip.matches
        );
        assert!(parse("matches:").unwrap().0.matches.is_empty());
        assert!(
            parse("match: [{paths: [A, B]}]").unwrap().1[0]
                .starts_with("line 1: 'match' is ignored")
        );
    }

    #[test]
    fn a_mistake_has_its_line_and_cause() {
        for (second, cause) in [
            ("{paths: [A, c]}", "match 2: there is no net 'c'"),
            ("{paths: [A, []]}", "match 2: found an empty list"),
            ("{paths: []}", "match 2: found an empty list"),
            ("{length: 5}", "the match has no 'paths'"),
            ("{paths: A}", "expected a list of paths"),
            ("[A, B]", "expected the keys and values of 'matches'"),
            (
                "{paths: [A, B], offsets: [1]}",
                "found 1 offset for 2 paths",
            ),
            (
                "{paths: [A, B], offset: [1, 2]}",
                "found 'offset', expected a key of a match",
            ),
            ("{paths: [A], length: -1}", "found -1, expected a length"),
            (
                "{paths: [A], tolerance: .nan}",
                "expected a number for 'tolerance'",
            ),
            ("{paths: [A], equal_turning: 1}", "expected true or false"),
        ] {
            let error = parse(&format!("matches:\n- {{paths: [A, B]}}\n- {second}")).unwrap_err();
            assert!(
                error.starts_with("line 3: ") && error.contains(cause),
                "{error}"
            );
        }
    }
}
