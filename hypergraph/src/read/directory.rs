//! Finds the vertices that a set or a schedule names.

use std::borrow::Cow;
use std::collections::HashMap;

use super::container::trimmed;
use crate::name::quoted;
use crate::{VertexId, Vertices, printable};

pub(super) struct Directory<'a> {
    pub vertices: &'a Vertices,
    /// Each vertex under its name, and under the printable form of its name.
    named: HashMap<Cow<'a, str>, VertexId>,
}

impl<'a> Directory<'a> {
    pub fn new(vertices: &'a Vertices) -> Self {
        let names = || vertices.names.iter().flatten().zip((0..).map(VertexId));
        let escaped = names().map(|(name, vertex)| (printable(name), vertex));
        let escaped = escaped.filter(|(name, _)| matches!(name, Cow::Owned(_)));
        let named = escaped.chain(names().map(|(name, vertex)| (name.into(), vertex))).collect();
        Self { vertices, named }
    }

    pub fn find(&self, name: &str) -> Option<VertexId> {
        match self.vertices.names {
            Some(_) => {
                let exact = self.named.get(name).or_else(|| self.named.get(trimmed(name)));
                // PLINK puts a tab between the two parts of a name, where hgmis has a blank.
                exact.or_else(|| self.named.get(trimmed(name).replace('\t', " ").as_str())).copied()
            }
            None => self.vertices.find(trimmed(name)),
        }
    }

    /// What to say of a `name` that is not found.
    pub fn unknown(&self, name: &str) -> String {
        format!("{} is no vertex of the input{}", quoted(name), self.vertices.hint(trimmed(name)))
    }
}
