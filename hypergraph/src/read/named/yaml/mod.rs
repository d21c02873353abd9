//! YAML, read as it is parsed.

mod events;

use std::borrow::Cow;
use std::collections::BTreeMap;

pub(in crate::read) use events::{Events, Token};

use super::builder::Builder;
use crate::name::quoted;
use crate::read::allowance::{Allowance, Loan};
use crate::read::{Context, Fault, Loaded};

/// The memory of a name in a list, besides its text.
const LISTED: usize = 2 * size_of::<Cow<str>>();

/// The keys and values of a flat YAML mapping, such as a file of settings, as they are typed.
pub fn yaml_mapping(text: &str) -> Result<BTreeMap<String, Option<String>>, String> {
    const EXPECTED: &str = "lines of the form `key: value`";
    let read = || {
        let mut events = Events::new(text.trim_start_matches('\u{feff}'), &Allowance::of(u64::MAX));
        let mut values = BTreeMap::new();
        let is_open = match events.peek()? {
            Token::Null(_) => events.optional("nothing")?.is_some(),
            // The text may be a secret, so it is not quoted.
            Token::Scalar(_) => return Err(Fault::new(format!("expected {EXPECTED}"))),
            _ => events.mapping(EXPECTED)?,
        };
        while is_open && events.has_more()? {
            let key = events.scalar("a key")?;
            let value = events.optional("a single value").map_err(|fault| fault.about(&key))?;
            if values.insert(key.to_string(), value.map(String::from)).is_some() {
                return Err(Fault::new(format!("duplicate key `{key}`")));
            }
        }
        events.finish().map(|()| values)
    };
    read().map_err(Fault::into_cause)
}

pub(in crate::read) fn read(text: &str, context: &mut Context) -> Result<Loaded, Fault> {
    let mut document = Document {
        events: Events::new(text, &context.memory),
        loan: context.memory.loan(),
        builder: Builder::new(context),
        hyperedges: 0,
        any_named: false,
        weights: Vec::new(),
    };
    document.read()?;
    let Document { events, mut builder, weights, .. } = document;
    events.finish()?;
    for (name, weight, line) in weights {
        let unknown = || {
            let name = quoted(&name);
            Fault::new(format!("weights: {name} is in no hyperedge, and not under `vertices`"))
        };
        let vertex = builder.known_vertex(&name).ok_or_else(unknown);
        let weighed = vertex.and_then(|vertex| builder.weigh_vertex(vertex, Some(&weight)));
        weighed.map_err(|fault| fault.on_line(line))?;
    }
    builder.finish()
}

struct Document<'a, 'b> {
    events: Events<'a>,
    builder: Builder<'b>,
    /// For the vertices of one hyperedge, which may come before its name.
    loan: Loan,
    hyperedges: u32,
    any_named: bool,
    /// Names, weights and their lines. They wait until all vertices are known.
    weights: Vec<(Cow<'a, str>, Cow<'a, str>, u64)>,
}

#[derive(Default)]
struct Hyperedge<'a> {
    name: Option<Cow<'a, str>>,
    vertices: Vec<Cow<'a, str>>,
    threshold: Option<Cow<'a, str>>,
    weight: Option<Cow<'a, str>>,
}

impl<'a> Document<'a, '_> {
    fn read(&mut self) -> Result<(), Fault> {
        const KEYS: [&str; 3] = ["hyperedges", "vertices", "weights"];
        self.fields("a mapping with the key `hyperedges`", KEYS, |this, key| match key {
            "hyperedges" => this.items("a list of hyperedges", Self::hyperedge),
            "vertices" => this.items("a list of vertices", Self::lone_vertex),
            _ => this.weights(),
        })
    }

    fn lone_vertex(&mut self) -> Result<(), Fault> {
        let name = self.events.scalar("a vertex")?;
        let added = self.builder.vertex(&name).map(drop);
        added.map_err(|fault| fault.about("vertices").on_line(self.events.line()))
    }

    fn weights(&mut self) -> Result<(), Fault> {
        let is_open = self.events.mapping("a mapping from vertices to their weights")?;
        while is_open && self.events.has_more()? {
            let (name, weight) = (self.events.scalar("a vertex")?, self.events.scalar("a weight")?);
            self.builder.context.memory.spend(3 * LISTED + name.len() + weight.len())?;
            self.weights.push((name, weight, self.events.line()));
        }
        Ok(())
    }

    /// A hyperedge, or only the list of its vertices.
    fn hyperedge(&mut self) -> Result<(), Fault> {
        const EXPECTED: &str = "a list of vertices, or a mapping with the key `vertices`";
        const KEYS: [&str; 4] = ["vertices", "name", "threshold", "weight"];
        let mut entry = Hyperedge::default();
        let (is_list, line) = (matches!(self.events.peek()?, Token::List), self.events.line());
        if is_list {
            entry.vertices = self.vertices()?;
        } else {
            self.fields(EXPECTED, KEYS, |this, key| {
                match key {
                    "vertices" => entry.vertices = this.vertices()?,
                    "name" => entry.name = this.events.optional("a name")?,
                    "threshold" => entry.threshold = this.events.optional("a threshold")?,
                    _ => entry.weight = this.events.optional("a weight")?,
                }
                Ok(())
            })?;
        }
        self.add(entry).map_err(|fault| fault.on_line(line))
    }

    fn vertices(&mut self) -> Result<Vec<Cow<'a, str>>, Fault> {
        let (mut vertices, mut bytes) = (Vec::new(), 0);
        self.items("a list of vertices", |this| {
            let name = this.events.scalar("a vertex")?;
            bytes += (LISTED + name.len()) as u64;
            this.loan.raise_to(bytes, "the input")?;
            vertices.push(name);
            Ok(())
        })?;
        Ok(vertices)
    }

    /// Once any hyperedge has a name, one without goes by its number, as `#1`.
    fn add(&mut self, entry: Hyperedge) -> Result<(), Fault> {
        let by_number = |place: u32| Cow::Owned(format!("#{}", u64::from(place) + 1));
        let (builder, place) = (&mut self.builder, self.hyperedges);
        if entry.name.is_some() && !std::mem::replace(&mut self.any_named, true) {
            for earlier in 0..place {
                builder.hyperedge(&by_number(earlier))?;
            }
        }
        let name = || entry.name.as_deref().map_or_else(|| by_number(place), Cow::Borrowed);
        let hyperedge =
            if self.any_named { builder.hyperedge(&name()) } else { builder.unnamed_hyperedge() }?;
        if hyperedge != place {
            return Err(Fault::new(format!("two hyperedges are called {}", quoted(&name()))));
        }
        self.hyperedges += 1;
        builder.limit(hyperedge, entry.threshold.as_deref(), entry.weight.as_deref())?;
        let about = |fault: Fault| fault.about(&format!("hyperedge {}", quoted(&name())));
        entry.vertices.iter().try_for_each(|v| builder.pin(hyperedge, v).map(drop).map_err(about))
    }

    /// Has `item` read each item of a list.
    fn items(
        &mut self,
        expected: &str,
        mut item: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let is_open = self.events.list(expected)?;
        while is_open && self.events.has_more()? {
            item(self)?;
        }
        Ok(())
    }

    /// Has `value` read each value of a mapping. It may have each of the `keys` once, and must have
    /// the first.
    fn fields<const N: usize>(
        &mut self,
        expected: &str,
        keys: [&str; N],
        mut value: impl FnMut(&mut Self, &str) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (is_open, first_line) = (self.events.mapping(expected)?, self.events.line());
        let mut seen = [false; N];
        while is_open && self.events.has_more()? {
            let (key, line) = (self.events.scalar("a key")?, self.events.line());
            let Some(place) = keys.iter().position(|&known| known == key) else {
                let (key, keys) = (key.chars().take(60).collect::<String>(), keys.join("`, `"));
                let cause = format!("unknown field `{key}`, expected one of `{keys}`");
                return Err(Fault::at(line, cause));
            };
            if std::mem::replace(&mut seen[place], true) {
                return Err(Fault::at(line, format!("duplicate field `{key}`")));
            }
            value(self, &key)?;
        }
        let missing = || Fault::at(first_line, format!("missing field `{}`", keys[0]));
        seen[0].then_some(()).ok_or_else(missing)
    }
}
