//! One item under `hyperedges`.

use std::borrow::Cow;

use super::events::{Events, Token};
use crate::limits;
use crate::read::Fault;
use crate::read::allowance::Loan;

/// The memory of a name in a list, besides its text.
pub(super) const LISTED: usize = 2 * size_of::<Cow<str>>();

/// A hyperedge as it is written. Of a key that is there, the value may still be `null`.
#[derive(Default)]
pub(super) struct Entry<'a> {
    pub vertices: Option<Vec<Cow<'a, str>>>,
    pub name: Option<Option<Cow<'a, str>>>,
    pub threshold: Option<Option<Cow<'a, str>>>,
    pub weight: Option<Option<Cow<'a, str>>>,
}

impl<'a> Entry<'a> {
    /// Reads a hyperedge, or only the list of its vertices. `loan` covers that list.
    pub fn read(events: &mut Events<'a>, loan: &mut Loan) -> Result<Self, Fault> {
        match events.peek()? {
            Token::List => Ok(Self { vertices: Some(vertices(events, loan)?), ..Self::default() }),
            _ => Self::mapping(events, loan, 0),
        }
    }

    /// A mapping that is merged into `depth` others.
    fn mapping(events: &mut Events<'a>, loan: &mut Loan, depth: usize) -> Result<Self, Fault> {
        const EXPECTED: &str = "a list of vertices, or a mapping with the key `vertices`";
        const KEYS: [&str; 5] = ["vertices", "name", "threshold", "weight", "<<"];
        if depth > limits::NESTING {
            let cause = format!("merges nest deeper than the limit of {}", limits::NESTING);
            return Err(Fault::at(events.line(), cause));
        }
        let (mut own, mut merged) = (Self::default(), Self::default());
        events.fields(EXPECTED, KEYS, |events, key| {
            let is_list = matches!(events.peek()?, Token::List);
            let is_blank = matches!(events.peek()?, Token::Null(text) if text.is_empty());
            let mut merge = |events: &mut Events<'a>| {
                Self::mapping(events, loan, depth + 1).map(|other| merged.fill_from(other))
            };
            match key {
                "<<" if is_list => events.items("a list of mappings", merge)?,
                "<<" => merge(events)?,
                "vertices" => own.vertices = Some(vertices(events, loan)?),
                "name" => own.name = Some(events.optional("a name")?),
                "threshold" if is_blank => own.threshold = Some(Some(events.scalar("nothing")?)),
                "threshold" => own.threshold = Some(events.optional("a threshold")?),
                _ => own.weight = Some(events.optional("a weight")?),
            }
            Ok(())
        })?;
        own.fill_from(merged);
        Ok(own)
    }

    /// Takes from `other` the keys that it lacks.
    fn fill_from(&mut self, other: Self) {
        self.vertices = self.vertices.take().or(other.vertices);
        self.name = self.name.take().or(other.name);
        self.threshold = self.threshold.take().or(other.threshold);
        self.weight = self.weight.take().or(other.weight);
    }
}

fn vertices<'a>(events: &mut Events<'a>, loan: &mut Loan) -> Result<Vec<Cow<'a, str>>, Fault> {
    let (mut vertices, mut bytes) = (Vec::new(), 0);
    events.items("a list of vertices", |events| {
        let name = events.scalar("a vertex")?;
        bytes += (LISTED + name.len()) as u64;
        loan.raise_to(bytes, "the input")?;
        vertices.push(name);
        Ok(())
    })?;
    Ok(vertices)
}
