//! The vertices that the user singles out by name, before the input has been read.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use hgmis_hypergraph::{
    Batch, Choices, Details, SetFormat, Source, Tolerance, VertexId, VertexSet, Vertices,
    printable, read_set,
};

use crate::report::words;
use crate::{Error, Hypergraph};

/// The user's choices, by name and by file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choosing {
    pub include: Named,
    pub exclude: Named,
    /// The file, and whether it lists the vertices left out.
    pub start: Option<(PathBuf, bool)>,
    pub at_most: Option<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Named {
    pub names: Vec<String>,
    pub files: Vec<PathBuf>,
}

/// The user's choices, as they follow an input that is being read.
#[derive(Clone, Debug)]
pub struct Chosen {
    choices: Choices,
    warnings: Vec<String>,
    hyperedges: u64,
    /// The first hyperedge that the included vertices overfill, its threshold, and they.
    overfilled: Option<(u64, u32, Vec<VertexId>)>,
}

impl Choosing {
    /// How many of its files are standard input.
    pub fn stdin_count(&self) -> usize {
        let start = self.start.iter().map(|(path, _)| path);
        let files = self.include.files.iter().chain(&self.exclude.files).chain(start);
        files.filter(|path| path.as_os_str() == "-").count()
    }

    /// Whether it names any vertex.
    pub fn names_vertices(&self) -> bool {
        let is_given = |named: &Named| !(named.names.is_empty() && named.files.is_empty());
        is_given(&self.include) || is_given(&self.exclude) || self.start.is_some()
    }

    /// Finds the names among `vertices`.
    pub fn resolve(&self, vertices: &Vertices) -> Result<Chosen, Error> {
        let mut warnings = Vec::new();
        let included = self.include.resolve(vertices, &mut warnings)?;
        let excluded = self.exclude.resolve(vertices, &mut warnings)?;
        refuse_both(vertices, &included, &excluded)?;
        refuse_too_many(&included, self.at_most)?;
        let start = match &self.start {
            Some((path, complement)) => {
                let listed = read(path, Tolerance::Strangers, vertices, &mut warnings)?;
                if *complement { listed.complement() } else { listed }
            }
            None => VertexSet::default(),
        };
        let choices = Choices { included, excluded, start, at_most: self.at_most };
        Ok(Chosen { choices, warnings, hyperedges: 0, overfilled: None })
    }
}

impl Named {
    fn resolve(&self, vertices: &Vertices, warnings: &mut Vec<String>) -> Result<VertexSet, Error> {
        let mut set = VertexSet::default();
        for name in &self.names {
            set.insert(Error::unless_found(vertices, name)?);
        }
        for path in &self.files {
            for vertex in read(path, Tolerance::Repeats, vertices, warnings)?.iter() {
                set.insert(vertex);
            }
        }
        Ok(set)
    }
}

fn read(
    path: &Path,
    tolerance: Tolerance,
    vertices: &Vertices,
    warnings: &mut Vec<String>,
) -> Result<VertexSet, Error> {
    let file = printable(&Source::path(path).name()).into_owned();
    let named = path.extension().is_some_and(|end| end == "pace").then_some(SetFormat::Pace);
    let (reading, other) = read_set(Source::path(path), named, tolerance, vertices)?;
    let count = reading.set.len() + reading.strangers.len();
    let is_guess = named.is_none() && reading.format == SetFormat::Pace;
    if is_guess && vertices.find(&count.to_string()).is_some() {
        warnings.push(format!(
            "{file}: its first line is read as the count of the others, as in PACE. If it is a \
             vertex, put the heading `vertex` above it"
        ));
    } else if other.is_some() {
        warnings.push(format!(
            "{file}: its first line is read as a vertex. If it is a header, remove it, or for a \
             count end the name in .pace"
        ));
    }
    if !reading.strangers.is_empty() {
        let (strangers, names) = (reading.strangers.len() as u64, words::list(&reading.strangers));
        let strangers = words::count(strangers, "name that is", "names that are");
        warnings.push(format!("{file}: ignored {strangers} no vertex of the input: {names}"));
    }
    Ok(reading.set)
}

/// Refuses a vertex that is in both sets.
pub(crate) fn refuse_both(
    vertices: &Vertices,
    included: &VertexSet,
    excluded: &VertexSet,
) -> Result<(), Error> {
    let both = included.iter().find(|&vertex| excluded.contains(vertex));
    both.map_or(Ok(()), |vertex| {
        let name = vertices.name(vertex);
        Err(Error::Setting(format!("vertex {} is both included and excluded", printable(&name))))
    })
}

fn refuse_too_many(included: &VertexSet, at_most: Option<u32>) -> Result<(), Error> {
    at_most.filter(|&at_most| included.len() > at_most as usize).map_or(Ok(()), |at_most| {
        let included = words::vertices(included.len() as u64);
        Err(Error::Setting(format!("--at-most {at_most} is below the {included} included")))
    })
}

impl Chosen {
    /// Refuses the choices of a whole `hypergraph`, if they cannot hold.
    pub(crate) fn check(hypergraph: &Hypergraph) -> Result<(), Error> {
        let vertices = &hypergraph.model.vertices;
        refuse_too_many(&vertices.choices.included, vertices.choices.at_most)?;
        let choices = vertices.choices.clone();
        let mut chosen = Self { choices, warnings: Vec::new(), hyperedges: 0, overfilled: None };
        hypergraph.model.batches.iter().for_each(|batch| chosen.see(batch));
        chosen.refuse_overfilled(vertices, |hyperedge| hypergraph.hyperedge_name(hyperedge))
    }

    /// The choices.
    pub fn choices(&self) -> &Choices {
        &self.choices
    }

    /// The choices, and what the user should know of their files.
    pub fn into_parts(self) -> (Choices, Vec<String>) {
        (self.choices, self.warnings)
    }

    /// Takes in the input's next `batch`.
    pub fn see(&mut self, batch: &Batch) {
        let included = &self.choices.included;
        if self.overfilled.is_some() || included.is_empty() {
            return;
        }
        for (hyperedge, index) in batch.iter().zip(self.hyperedges..) {
            let members = || hyperedge.vertices.iter().copied().filter(|&v| included.contains(v));
            if members().count() > hyperedge.threshold as usize {
                self.overfilled = Some((index, hyperedge.threshold, members().collect()));
                return;
            }
        }
        self.hyperedges += batch.len() as u64;
    }

    /// Adds the choices to what the whole input has yielded, unless they cannot hold.
    pub fn finish(self, vertices: &mut Vertices, details: &mut Details) -> Result<(), Error> {
        self.refuse_overfilled(vertices, |hyperedge| details.hyperedge_name(hyperedge))?;
        details.warnings.extend(self.warnings);
        vertices.choices = self.choices;
        Ok(())
    }

    fn refuse_overfilled<'a>(
        &self,
        vertices: &Vertices,
        name_of: impl Fn(u64) -> Cow<'a, str>,
    ) -> Result<(), Error> {
        let Some((hyperedge, threshold, members)) = &self.overfilled else { return Ok(()) };
        let names: Vec<_> = members.iter().map(|&v| vertices.name(v).into()).collect();
        let doubts: String = self.warnings.iter().flat_map(|doubt| ["\n", doubt]).collect();
        Err(Error::Setting(format!(
            "the included vertices overfill hyperedge {}, which allows {threshold}: {}{doubts}",
            printable(&name_of(*hyperedge)),
            words::list(&names),
        )))
    }
}
