//! A hypergraph's file, and how to read it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hgmis_hypergraph::{Data, ProgressWatcher, ReadOptions, Reader, Source, Vertices};

use crate::choosing::{Choosing, Chosen};
use crate::report::html::MAX_DRAWN_SIZE;
use crate::{Condition, Error, Format, Hypergraph, ThresholdRule};

/// A hypergraph's file, and how to read it. The settings are the command's flags, and one that
/// takes an `Option` goes back to its default with `None`.
///
/// ```
/// use hgmis_core::{Input, ThresholdRule};
///
/// let input = Input::bytes("racks.txt", "a b c\nc d e\n").threshold(ThresholdRule::Count(1));
/// assert_eq!(input.read()?.vertex_count(), 5);
/// # Ok::<(), hgmis_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Input {
    source: Source,
    /// What stands for the content of `source`.
    data: Option<Arc<Data>>,
    options: ReadOptions,
    pub(crate) choosing: Choosing,
}

impl Input {
    /// The file at `path`, or standard input for `-`.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self::of(Source::path(path))
    }

    /// The `content` of a file. Its `name` appears in messages, and hints at the format.
    pub fn bytes(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self::of(Source::bytes(name, content))
    }

    /// `data` that a program holds, which messages call `name`. The settings mean what they do for
    /// a file, and one hypergraph gives the same set either way.
    ///
    /// ```
    /// use hgmis_core::data::{Column, Data, Lists, Matrix};
    /// use hgmis_core::{Input, Solver};
    ///
    /// let (mut sources, mut targets) = (Column::new("source"), Column::new("target"));
    /// ["b", "b"].into_iter().for_each(|name| sources.push(name));
    /// ["c", "a"].into_iter().for_each(|name| targets.push(name));
    /// let vertices = ["c", "b", "a"].into_iter().collect();
    /// let lists = Lists { vertices, members: vec![0, 1, 1, 2], ends: vec![2, 4], ..Lists::default() };
    /// let matrix = Matrix { columns: 3, offsets: vec![0, 2, 4], indices: vec![2, 1, 0, 1], values: None };
    ///
    /// let file = Solver::new().solve(&Input::bytes("path.txt", "b c\na b\n").read()?)?;
    /// for data in [Data::Table(vec![sources, targets]), Data::Lists(lists), Data::Matrix(matrix)] {
    ///     let path = Input::data("the path", data).read()?;
    ///     assert_eq!(Solver::new().solve(&path)?.members(), file.members());
    /// }
    /// # Ok::<(), hgmis_core::Error>(())
    /// ```
    pub fn data(name: impl Into<String>, data: Data) -> Self {
        Self { data: Some(Arc::new(data)), ..Self::bytes(name, []) }
    }

    fn of(source: Source) -> Self {
        let options = ReadOptions { copy_up_to: Some(MAX_DRAWN_SIZE), ..ReadOptions::default() };
        Self { source, data: None, options, choosing: Choosing::default() }
    }

    /// Names the format. By default it is told from the name and the content.
    pub fn format(mut self, format: impl Into<Option<Format>>) -> Self {
        self.options.format = format.into();
        self
    }

    /// Gives every hyperedge its threshold. The default is the file's own, else all but one.
    pub fn threshold(mut self, rule: impl Into<Option<ThresholdRule>>) -> Self {
        self.options.threshold = rule.into();
        self
    }

    /// Names the text's encoding, such as `shift_jis`. By default it is told from the bytes.
    pub fn encoding<'a>(mut self, label: impl Into<Option<&'a str>>) -> Self {
        self.options.encoding = owned(label);
        self
    }

    /// In a workbook that has several, names the sheet to read.
    pub fn sheet<'a>(mut self, name: impl Into<Option<&'a str>>) -> Self {
        self.options.sheet = owned(name);
        self
    }

    /// In a table, gives the heading or number of the column that names the hyperedge.
    pub fn hyperedge_column<'a>(mut self, column: impl Into<Option<&'a str>>) -> Self {
        self.options.columns.hyperedge = owned(column);
        self
    }

    /// In a table, gives the column that names the vertex.
    pub fn vertex_column<'a>(mut self, column: impl Into<Option<&'a str>>) -> Self {
        self.options.columns.vertex = owned(column);
        self
    }

    /// In a table, gives the column of the hyperedge's threshold.
    pub fn threshold_column<'a>(mut self, column: impl Into<Option<&'a str>>) -> Self {
        self.options.columns.threshold = owned(column);
        self
    }

    /// In a table, gives the column of the vertex's weight.
    pub fn weight_column<'a>(mut self, column: impl Into<Option<&'a str>>) -> Self {
        self.options.columns.weight = owned(column);
        self
    }

    /// In a table of edges, gives the columns of the two ends, as `A,B`. `+` joins several columns
    /// into one name, as in `FID1+IID1,FID2+IID2`.
    pub fn pair_columns<'a>(mut self, columns: impl Into<Option<&'a str>>) -> Self {
        self.options.pair_columns = owned(columns);
        self
    }

    /// Takes a pin or an edge only from the rows that pass all `conditions`: the flag `--where`.
    pub fn conditions(mut self, conditions: impl IntoIterator<Item = Condition>) -> Self {
        self.options.conditions = conditions.into_iter().collect();
        self
    }

    /// Reads a square matrix as a graph's adjacency, without its diagonal.
    pub fn graph(mut self, graph: bool) -> Self {
        self.options.graph = graph;
        self
    }

    /// Ignores each edge from a vertex to itself.
    pub fn drop_loops(mut self, drop: bool) -> Self {
        self.options.drop_loops = drop;
        self
    }

    /// Has vertices and hyperedges trade places.
    pub fn transpose(mut self, transpose: bool) -> Self {
        self.options.transpose = transpose;
        self
    }

    /// Makes of a graph one hyperedge for each vertex with its neighbors, so that the complement of
    /// a set is a dominating set.
    pub fn neighborhoods(mut self, neighborhoods: bool) -> Self {
        self.options.neighborhoods = neighborhoods;
        self
    }

    /// Reads the vertices' weights, which the file must then have. A solver makes the set of a
    /// hypergraph with weights heavy in place of large.
    pub fn weighted(mut self, weighted: bool) -> Self {
        self.options.weighted = weighted;
        self
    }

    /// Keeps a copy of the whole input, which a set in [HIF](crate::SetFormat::Hif) repeats.
    pub fn keep_original(mut self, keep: bool) -> Self {
        self.options.keep_original = keep;
        self
    }

    /// Refuses an input that would not fit in so many `bytes`. The default is all that the process
    /// may use.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.options.memory = bytes;
        self
    }

    /// Tells `watcher` each percentage that the reading reaches, on whichever thread reaches it.
    /// A pipe tells none while it flows.
    pub fn on_progress(mut self, watcher: impl Fn(u8) + Send + Sync + 'static) -> Self {
        self.options.progress = Some(ProgressWatcher(Arc::new(watcher)));
        self
    }

    /// What people call the input: its file's name, without the folder.
    pub fn name(&self) -> String {
        match self.file().and_then(Path::file_name) {
            Some(name) => name.to_string_lossy().into(),
            None => self.source.name(),
        }
    }

    /// The path, unless the input is standard input or in memory.
    pub fn file(&self) -> Option<&Path> {
        match &self.source {
            Source::File(path) => Some(path),
            Source::Stored(location) => location.path(),
            _ => None,
        }
    }

    /// Its URL, if a fleet's nodes can look for it there.
    #[doc(hidden)]
    pub fn url(&self) -> Option<String> {
        match &self.source {
            Source::Stored(location) if location.is_url() => Some(location.name()),
            _ => None,
        }
    }

    /// Whether it is standard input.
    pub fn is_stdin(&self) -> bool {
        matches!(self.source, Source::Stdin)
    }

    /// Whether it reads standard input, for the hypergraph or for a set.
    pub fn uses_stdin(&self) -> bool {
        self.is_stdin() || self.choosing.stdin_count() > 0
    }

    /// Reads the whole hypergraph. See to its [`warnings`](Hypergraph::warnings).
    ///
    /// # Errors
    /// [`Error::Input`]. For choices that cannot hold, [`Error::UnknownName`] or [`Error::Setting`].
    pub fn read(self) -> Result<Hypergraph, Error> {
        self.read_watched(|_| {})
    }

    /// Like [`read`](Self::read), and tells `watcher` how many pins it has so far.
    pub fn read_watched(self, watcher: impl FnMut(u64)) -> Result<Hypergraph, Error> {
        let (reader, mut chosen) = self.open()?;
        let (mut model, mut details) = reader.collect_watched(watcher)?;
        model.batches.iter().for_each(|batch| chosen.see(batch));
        chosen.finish(&mut model.vertices, &mut details)?;
        Ok(Hypergraph { model, details: Some(details) })
    }

    /// Opens the input, to stream it, and finds the chosen vertices.
    #[doc(hidden)]
    pub fn open(self) -> Result<(Reader, Chosen), Error> {
        self.expect_one_stdin()?;
        let choosing = self.choosing.clone();
        let reader = self.reopen()?;
        let chosen = choosing.resolve(&reader.vertices())?;
        Ok((reader, chosen))
    }

    /// Whether some vertices are included, excluded or in a start.
    #[doc(hidden)]
    pub fn names_vertices(&self) -> bool {
        self.choosing.names_vertices()
    }

    /// Finds the chosen vertices among so many numbered `vertices`, and leaves the input unread.
    #[doc(hidden)]
    pub fn choose_among(&self, vertices: u32) -> Result<Chosen, Error> {
        self.expect_one_stdin()?;
        self.choosing.resolve(&Vertices::numbered(vertices))
    }

    fn expect_one_stdin(&self) -> Result<(), Error> {
        if usize::from(self.is_stdin()) + self.choosing.stdin_count() > 1 {
            return Err(Error::Setting("only one file can be standard input".into()));
        }
        Ok(())
    }

    /// Opens the hypergraph's own file alone.
    #[doc(hidden)]
    pub fn reopen(self) -> Result<Reader, Error> {
        Ok(match &self.data {
            Some(data) => Reader::of(self.source.name(), data, self.options),
            None => Reader::open(self.source, self.options),
        }?)
    }

    #[doc(hidden)]
    pub fn options(&self) -> &ReadOptions {
        &self.options
    }
}

#[doc(hidden)]
impl From<Source> for Input {
    fn from(source: Source) -> Self {
        Self::of(source)
    }
}

fn owned<'a>(text: impl Into<Option<&'a str>>) -> Option<String> {
    text.into().map(String::from)
}
