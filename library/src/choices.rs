//! Singles out vertices: of an input by name, and of a hypergraph by number.

use std::path::PathBuf;

use crate::choosing::{Chosen, refuse_both};
use crate::{Error, Hypergraph, Input};

/// Each file here holds a set in any output format, and `-` is standard input.
impl Input {
    /// Puts the vertex of this `name` in the set. A schedule gives it no wave, and lets it use up
    /// room in every one.
    pub fn include(mut self, name: impl Into<String>) -> Self {
        self.choosing.include.names.push(name.into());
        self
    }

    /// [Includes](Self::include) each vertex of the file at `path`.
    pub fn include_from(mut self, path: impl Into<PathBuf>) -> Self {
        self.choosing.include.files.push(path.into());
        self
    }

    /// Keeps the vertex of this `name` out of the set, and out of every wave.
    pub fn exclude(mut self, name: impl Into<String>) -> Self {
        self.choosing.exclude.names.push(name.into());
        self
    }

    /// [Excludes](Self::exclude) each vertex of the file at `path`.
    pub fn exclude_from(mut self, path: impl Into<PathBuf>) -> Self {
        self.choosing.exclude.files.push(path.into());
        self
    }

    /// Allows the set, or each wave, so many `vertices`, with the included ones.
    pub fn at_most(mut self, vertices: impl Into<Option<u32>>) -> Self {
        self.choosing.at_most = vertices.into();
        self
    }

    /// Begins with as much as still fits of the earlier set at `path`. The file may list its
    /// `complement` instead, and may name vertices that are gone.
    pub fn start_from(mut self, path: impl Into<PathBuf>, complement: bool) -> Self {
        self.choosing.start = Some((path.into(), complement));
        self
    }
}

/// Rules beside the thresholds, which solving, checking and explaining all follow.
///
/// ```
/// use hgmis_core::{Hypergraph, Solver};
///
/// let mut racks = Hypergraph::new(5)?;
/// racks.add_hyperedge_with_threshold([0, 1, 2], 1)?;
/// racks.include([1])?;
/// racks.exclude([3])?;
/// assert_eq!(Solver::new().solve(&racks)?.members(), [1, 4]);
/// # Ok::<(), hgmis_core::Error>(())
/// ```
impl Hypergraph {
    /// Puts these `vertices` in the set. A schedule gives them no wave, and lets them use up room
    /// in every one. Solving fails if the included vertices overfill a hyperedge.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`], or [`Error::Setting`] for an excluded vertex. Both change nothing.
    pub fn include(&mut self, vertices: impl IntoIterator<Item = u32>) -> Result<(), Error> {
        let (included, all) = (self.set_of(vertices)?, &mut self.model.vertices);
        refuse_both(all, &included, &all.choices.excluded)?;
        included.iter().for_each(|vertex| _ = all.choices.included.insert(vertex));
        Ok(())
    }

    /// Keeps these `vertices` out of the set, and out of every wave.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`], or [`Error::Setting`] for an included vertex. Both change nothing.
    pub fn exclude(&mut self, vertices: impl IntoIterator<Item = u32>) -> Result<(), Error> {
        let (excluded, all) = (self.set_of(vertices)?, &mut self.model.vertices);
        refuse_both(all, &all.choices.included, &excluded)?;
        excluded.iter().for_each(|vertex| _ = all.choices.excluded.insert(vertex));
        Ok(())
    }

    /// Allows the set, or each wave, so many `vertices`, with the included ones.
    pub fn set_at_most(&mut self, vertices: impl Into<Option<u32>>) {
        self.model.vertices.choices.at_most = vertices.into();
    }

    /// Checks that the included vertices fit every hyperedge, and the limit on the set.
    ///
    /// # Errors
    /// [`Error::Setting`], in the input's own names.
    pub fn check_choices(&self) -> Result<(), Error> {
        Chosen::check(self)
    }

    /// Has a solver begin with as much as still fits of an earlier `set`.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`].
    pub fn set_start(&mut self, set: impl IntoIterator<Item = u32>) -> Result<(), Error> {
        self.model.vertices.choices.start = self.set_of(set)?;
        Ok(())
    }
}
