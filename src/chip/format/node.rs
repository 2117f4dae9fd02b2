//! Reading a YAML node as what a chip expects there.

use rustc_hash::FxHashMap;

use super::document::{Content, Document};
use crate::chip::geometry::Point;
use crate::text::{InputError, counted, quoted};

#[derive(Clone, Copy)]
pub(super) struct Node<'d> {
    document: &'d Document<'d>,
    index: usize,
}

/// A key of a mapping, with its value.
#[derive(Clone, Copy)]
pub(super) struct Entry<'d> {
    pub key: &'d str,
    /// The key's line.
    pub line: usize,
    pub value: Node<'d>,
}

/// The entries of a mapping in the file's order, and then those that `<<` merges in.
pub(super) struct Mapping<'d> {
    pub entries: Vec<Entry<'d>>,
    places: FxHashMap<&'d str, usize>,
    /// The key that holds the mapping, and its line.
    owner: (&'d str, usize),
}

impl<'d> Node<'d> {
    pub fn root(document: &'d Document<'d>) -> Self {
        Self {
            document,
            index: document.root,
        }
    }

    pub fn line(self) -> usize {
        self.document.nodes[self.index].line
    }

    fn content(self) -> &'d Content<'d> {
        &self.document.nodes[self.index].content
    }

    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    pub fn error(self, cause: String) -> InputError {
        InputError::new(self.line(), cause)
    }

    pub fn unexpected(self, expected: &str) -> InputError {
        let found = match self.content() {
            Content::Null => "nothing".to_owned(),
            Content::Text(text) => quoted(text),
            Content::List(items) => format!("a list of {}", counted(items.len(), "item")),
            Content::Map(_) => "a mapping".to_owned(),
        };
        InputError::unexpected(self.line(), found, expected)
    }

    pub fn text(self, expected: &str) -> Result<&'d str, InputError> {
        match self.content() {
            Content::Text(text) => Ok(text),
            _ => Err(self.unexpected(expected)),
        }
    }

    pub fn number(self, expected: &str) -> Result<f64, InputError> {
        let text = self.text(expected)?.trim();
        let digits = text.trim_start_matches(['+', '-']);
        let significant = digits.trim_start_matches('0').len();
        // YAML 1.1 reads 010 as eight, and YAML 1.2 as ten.
        if significant > 1
            && significant < digits.len()
            && digits.bytes().all(|b| b.is_ascii_digit())
        {
            return Err(self.unexpected("a number without leading zeros, which may mean octal"));
        }
        let number = text.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.unexpected(expected))
    }

    /// The first `N` items of a list that may have `spare` more.
    pub fn items<const N: usize>(
        self,
        spare: usize,
        expected: &str,
    ) -> Result<[Self; N], InputError> {
        match self.content() {
            Content::List(items) if (N..=N + spare).contains(&items.len()) => {
                Ok(std::array::from_fn(|place| self.at(items[place])))
            }
            _ => Err(self.unexpected(expected)),
        }
    }

    pub fn list(self, expected: &str) -> Result<impl Iterator<Item = Self> + use<'d>, InputError> {
        match self.content() {
            Content::List(items) => Ok(items.iter().map(move |&item| self.at(item))),
            _ => Err(self.unexpected(expected)),
        }
    }

    pub fn numbers<const N: usize>(self, expected: &str) -> Result<[f64; N], InputError> {
        let mut numbers = [0.0; N];
        for (number, item) in numbers.iter_mut().zip(self.items::<N>(0, expected)?) {
            *number = item.number("a number")?;
        }
        Ok(numbers)
    }

    pub fn is_null(self) -> bool {
        matches!(self.content(), Content::Null)
    }

    pub fn is_mapping(self) -> bool {
        matches!(self.content(), Content::Map(_))
    }

    pub fn point(self, expected: &str) -> Result<Point, InputError> {
        self.numbers(expected).map(|[x, y]| Point::new(x, y))
    }

    /// Nothing counts as an empty mapping. `owner` is the key that holds it, and its line.
    pub fn mapping(self, owner: (&'d str, usize)) -> Result<Mapping<'d>, InputError> {
        let children = match self.content() {
            Content::Map(children) => children.as_slice(),
            Content::List(items) if items.is_empty() => &[],
            Content::Null => &[],
            _ => {
                return Err(
                    self.unexpected(&format!("the keys and values of {}", name_of(owner.0)))
                );
            }
        };
        let mut mapping = Mapping {
            entries: Vec::new(),
            places: FxHashMap::default(),
            owner,
        };
        let mut merged = Vec::new();
        for pair in children.chunks_exact(2) {
            let (key, value) = (self.at(pair[0]), self.at(pair[1]));
            let (line, key) = (key.line(), key.text("a name")?);
            match value.content() {
                Content::List(items) if key == "<<" => {
                    merged.extend(items.iter().map(|&item| self.at(item)))
                }
                _ if key == "<<" => merged.push(value),
                _ => {
                    if let Some(first) = mapping.add(Entry { key, line, value }) {
                        let message =
                            format!("{} is defined twice, first on line {first}", quoted(key));
                        return Err(InputError::new(line, message));
                    }
                }
            }
        }
        for source in merged {
            for entry in source.mapping(owner)?.entries {
                mapping.add(entry);
            }
        }
        Ok(mapping)
    }
}

impl<'d> Entry<'d> {
    pub fn mapping(self) -> Result<Mapping<'d>, InputError> {
        self.value.mapping((self.key, self.line))
    }

    pub fn number(self) -> Result<f64, InputError> {
        let number = self
            .value
            .number(&format!("a number for {}", quoted(self.key)));
        // An empty value has no line of its own.
        number.map_err(|error| match self.value.content() {
            Content::Null => self.error(error.message),
            _ => error,
        })
    }

    /// True as 1, and false as 0.
    pub fn flag(self) -> Result<f64, InputError> {
        let expected = format!("true or false for {}", quoted(self.key));
        match self.value.text(&expected)?.to_lowercase().parse::<bool>() {
            Ok(flag) => Ok(flag.into()),
            Err(_) => Err(self.value.unexpected(&expected)),
        }
    }

    pub fn error(self, cause: String) -> InputError {
        InputError::new(self.line, cause)
    }
}

impl<'d> Mapping<'d> {
    /// Adds `entry`, or returns the line of the one that already has its key.
    fn add(&mut self, entry: Entry<'d>) -> Option<usize> {
        if let Some(first) = self.get(entry.key) {
            return Some(first.line);
        }
        self.places.insert(entry.key, self.entries.len());
        self.entries.push(entry);
        None
    }

    pub fn get(&self, key: &str) -> Option<Entry<'d>> {
        self.places.get(key).map(|&place| self.entries[place])
    }

    pub fn require(&self, key: &str) -> Result<Entry<'d>, InputError> {
        let (owner, line) = self.owner;
        let missing = || InputError::new(line, format!("{} has no '{key}'", name_of(owner)));
        self.get(key).ok_or_else(missing)
    }

    /// Refuses a key that is not among the `known`.
    pub fn allow_only(&self, known: &[&str]) -> Result<(), InputError> {
        match self
            .entries
            .iter()
            .find(|entry| !known.contains(&entry.key))
        {
            Some(entry) => Err(InputError::unexpected(
                entry.line,
                quoted(entry.key),
                format!("one of {}", known.join(", ")),
            )),
            None => Ok(()),
        }
    }

    /// The first few keys, for a message on one that is not among them.
    pub fn some_keys(&self) -> String {
        const SHOWN: usize = 8;
        let keys = self
            .entries
            .iter()
            .take(SHOWN)
            .map(|entry| quoted(entry.key));
        let keys = keys.collect::<Vec<_>>().join(", ");
        match self.entries.len() {
            0 => "none".to_owned(),
            1..=SHOWN => keys,
            count => format!("{keys} and {} more", count - SHOWN),
        }
    }
}

/// The file's outermost mapping has no key.
fn name_of(owner: &str) -> String {
    match owner {
        "" => "the chip".to_owned(),
        key => quoted(key),
    }
}
