//! YAML, read as it is parsed.

mod entry;
mod events;
mod walk;

use std::borrow::Cow;
use std::collections::BTreeMap;

pub(in crate::read) use events::{Events, Token};

use self::entry::{Entry, LISTED};
use super::builder::Builder;
use crate::name::quoted;
use crate::read::allowance::{Allowance, Loan};
use crate::read::progress::Meter;
use crate::read::{Context, Fault, Loaded};

/// The keys and values of a flat YAML mapping, such as a file of settings, as they are typed.
pub fn yaml_mapping(text: &str) -> Result<BTreeMap<String, Option<String>>, String> {
    const EXPECTED: &str = "lines of the form `key: value`";
    let read = || {
        let mut events = Events::new(
            text.trim_start_matches('\u{feff}'),
            &Allowance::of(u64::MAX),
            Meter::new(None),
        );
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
    const KEYS: [&str; 3] = ["hyperedges", "vertices", "weights"];
    let mut events = Events::new(text, &context.memory, context.meter.clone());
    let mut document = Document {
        loan: context.memory.loan(),
        builder: Builder::new(context),
        hyperedges: 0,
        any_named: false,
        blank_threshold: None,
        weights: Vec::new(),
    };
    let expected = "a mapping with the key `hyperedges`";
    let [has_hyperedges, ..] = events.fields(expected, KEYS, |events, key| match key {
        "hyperedges" => events.items("a list of hyperedges", |events| document.hyperedge(events)),
        "vertices" => events.items("a list of vertices", |events| document.lone_vertex(events)),
        _ => document.weights(events),
    })?;
    events.finish()?;
    if !has_hyperedges {
        return Err(Fault::new("missing field `hyperedges`"));
    }
    let Document { mut builder, weights, .. } = document;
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
    builder: Builder<'b>,
    /// For the vertices of one hyperedge, which may come before its name.
    loan: Loan,
    hyperedges: u32,
    any_named: bool,
    /// The warning for a blank threshold, which names the first hyperedge that has one.
    blank_threshold: Option<String>,
    /// Names, weights and their lines. They wait until all vertices are known.
    weights: Vec<(Cow<'a, str>, Cow<'a, str>, u64)>,
}

impl<'a> Document<'a, '_> {
    fn lone_vertex(&mut self, events: &mut Events) -> Result<(), Fault> {
        let added = self.builder.vertex(&events.scalar("a vertex")?).map(drop);
        added.map_err(|fault| fault.about("vertices").on_line(events.line()))
    }

    fn weights(&mut self, events: &mut Events<'a>) -> Result<(), Fault> {
        let is_open = events.mapping("a mapping from vertices to their weights")?;
        while is_open && events.has_more()? {
            let (name, weight) = (events.scalar("a vertex")?, events.scalar("a weight")?);
            self.builder.context.memory.spend(3 * LISTED + name.len() + weight.len())?;
            self.weights.push((name, weight, events.line()));
        }
        Ok(())
    }

    fn hyperedge(&mut self, events: &mut Events) -> Result<(), Fault> {
        events.peek()?;
        let line = events.line();
        let entry = Entry::read(events, &mut self.loan)?;
        self.add(entry, line).map_err(|fault| fault.on_line(line))
    }

    /// Once any hyperedge has a name, one without goes by its number, as `#1`.
    fn add(&mut self, entry: Entry, line: u64) -> Result<(), Fault> {
        let vertices = entry.vertices.ok_or_else(|| Fault::new("missing field `vertices`"))?;
        let [own_name, threshold, weight] =
            [entry.name, entry.threshold, entry.weight].map(Option::flatten);
        let by_number = |place: u32| Cow::Owned(format!("#{}", u64::from(place) + 1));
        let (builder, place) = (&mut self.builder, self.hyperedges);
        if own_name.is_some() && !std::mem::replace(&mut self.any_named, true) {
            for earlier in 0..place {
                builder.hyperedge(&by_number(earlier))?;
            }
        }
        let name = || own_name.as_deref().map_or_else(|| by_number(place), Cow::Borrowed);
        let hyperedge =
            if self.any_named { builder.hyperedge(&name()) } else { builder.unnamed_hyperedge() }?;
        if hyperedge != place {
            return Err(Fault::new(format!("two hyperedges are called {}", quoted(&name()))));
        }
        self.hyperedges += 1;
        builder.set_threshold(hyperedge, threshold.as_deref(), weight.as_deref())?;
        if threshold.as_deref() == Some("") && builder.context.options.threshold.is_none() {
            let warning = self.blank_threshold.get_or_insert_with(|| {
                let name = quoted(&name());
                format!("a blank threshold, as hyperedge {name} has, is read as `mis`: all but one")
            });
            builder.context.warn(line, warning);
        }
        let about = |fault: Fault| fault.about(&format!("hyperedge {}", quoted(&name())));
        vertices.iter().try_for_each(|v| builder.pin(hyperedge, v).map(drop).map_err(about))
    }
}
