//! What a run of rows says, before its names are numbered.
//!
//! Names are numbered many at a time, and on another thread than the one that reads the rows. So
//! a layout gets tickets in place of numbers, which hold until its row ends.

use super::numbering::check_name;
use crate::NameList;
use crate::read::{Context, Fault};

/// The names, and their bytes, at which entries are handed on: they then still fit in the cache.
const FULL: (usize, usize) = (1 << 14, 1 << 19);

/// A place in [`Entries::hyperedges`], or among the unnamed ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) struct HyperedgeTicket(pub(super) u32);

/// A place in [`Entries::vertices`].
#[derive(Clone, Copy)]
pub(in crate::read) struct VertexTicket(pub(super) u32);

/// A table names all of its hyperedges, or none.
#[derive(Default)]
pub(in crate::read) struct Entries {
    pub(super) vertices: NameList,
    pub(super) hyperedges: NameList,
    pub(super) unnamed_hyperedges: u32,
    pub(super) pins: Vec<(HyperedgeTicket, VertexTicket)>,
    /// Each with its row's place, and with its text at the same place of `values`.
    pub(super) notes: Vec<(u64, Note)>,
    pub(super) values: NameList,
}

#[derive(Clone, Copy)]
pub(super) enum Note {
    Threshold(HyperedgeTicket),
    HyperedgeWeight(HyperedgeTicket),
    VertexWeight(VertexTicket),
}

/// Takes down entries. Its calls mean what those of the [`Builder`](super::Builder) do.
pub(in crate::read) struct Recorder {
    pub context: Context,
    /// The place of the row at hand.
    pub place: u64,
    entries: Entries,
}

impl Recorder {
    pub fn new(context: Context) -> Self {
        Self { context, place: 0, entries: Entries::default() }
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        let Entries { vertices, hyperedges, values, .. } = &self.entries;
        let lists = [vertices, hyperedges, values];
        lists.iter().any(|list| list.len() >= FULL.0 || list.text_length() >= FULL.1)
    }

    /// The entries so far, whose tickets lapse.
    pub fn take(&mut self) -> Entries {
        std::mem::take(&mut self.entries)
    }

    #[inline]
    pub fn vertex(&mut self, name: &str) -> Result<VertexTicket, Fault> {
        check_name(name)?;
        self.entries.vertices.push(name);
        Ok(VertexTicket(self.entries.vertices.len() as u32 - 1))
    }

    #[inline]
    pub fn hyperedge(&mut self, name: &str) -> Result<HyperedgeTicket, Fault> {
        let names = &mut self.entries.hyperedges;
        // The rows of a hyperedge tend to follow each other.
        if names.is_empty() || names.bytes(names.len() - 1) != name.as_bytes() {
            check_name(name)?;
            names.push(name);
        }
        Ok(HyperedgeTicket(names.len() as u32 - 1))
    }

    #[inline]
    pub fn unnamed_hyperedge(&mut self) -> HyperedgeTicket {
        self.entries.unnamed_hyperedges += 1;
        HyperedgeTicket(self.entries.unnamed_hyperedges - 1)
    }

    #[inline]
    pub fn pin(&mut self, hyperedge: HyperedgeTicket, name: &str) -> Result<VertexTicket, Fault> {
        let vertex = self.vertex(name)?;
        self.entries.pins.push((hyperedge, vertex));
        Ok(vertex)
    }

    #[inline]
    pub fn weigh_vertex(&mut self, vertex: VertexTicket, weight: Option<&str>) {
        self.note(Note::VertexWeight(vertex), weight);
    }

    #[inline]
    pub fn set_threshold(
        &mut self,
        hyperedge: HyperedgeTicket,
        threshold: Option<&str>,
        weight: Option<&str>,
    ) {
        self.note(Note::Threshold(hyperedge), threshold);
        self.note(Note::HyperedgeWeight(hyperedge), weight);
    }

    #[inline]
    fn note(&mut self, note: Note, value: Option<&str>) {
        if let Some(value) = value {
            self.entries.notes.push((self.place, note));
            self.entries.values.push(value);
        }
    }
}
