//! What every format needs while it reads: the options, the warnings, and the memory that is left.

use super::allowance::Allowance;
use super::progress::Meter;
use super::{Fault, NameColumns, ReadError, ReadOptions, Warning};
use crate::ThresholdRule;

pub(super) const REPEATED_PIN: &str = "a vertex is repeated within a hyperedge, and counts once";

pub(super) const ZERO_ENTRY: &str = "an entry whose value is zero is no pin";

pub(super) const HAS_NO_THRESHOLD: &str =
    "has no threshold; without one, all but one vertex may join";

pub(super) const THRESHOLDS_ARE_LOST: &str = "the file's own thresholds do not carry over to the new \
                                              hyperedges: pass --threshold to give them theirs";

pub(super) struct Context {
    pub options: ReadOptions,
    pub memory: Allowance,
    pub meter: Meter,
    /// Follows each error while the format is only a guess.
    pub advice: Option<String>,
    /// Whether places are a table's rows, and not a text's lines.
    pub by_rows: bool,
    /// The columns that are read, in words.
    pub columns: Vec<String>,
    pub name_columns: NameColumns,
    pub file: String,
    warnings: Vec<Warning>,
}

impl Context {
    pub fn new(file: String, options: ReadOptions) -> Self {
        let memory = Allowance::of(options.memory);
        Self {
            meter: Meter::new(options.progress.clone()),
            options,
            memory,
            advice: None,
            by_rows: false,
            columns: Vec::new(),
            name_columns: NameColumns::default(),
            file,
            warnings: Vec::new(),
        }
    }

    /// A context for another thread, whose warnings [`join`](Self::join) brings back. Only
    /// loans count against the memory of both.
    pub fn fork(&self) -> Self {
        Self {
            memory: self.memory.afresh(),
            meter: self.meter.clone(),
            ..Self::new(self.file.clone(), self.options.clone())
        }
    }

    pub fn join(&mut self, fork: Self) {
        fork.warnings.into_iter().for_each(|warning| warning.add_to(&mut self.warnings));
    }

    /// The rule for a hyperedge that has no threshold of its own.
    pub fn rule(&self) -> ThresholdRule {
        self.options.threshold.unwrap_or(ThresholdRule::Mis)
    }

    /// Whether hyperedge weights are the thresholds.
    pub fn by_weights(&self) -> bool {
        self.rule() == ThresholdRule::Weights
    }

    /// Refuses to take thresholds from hyperedge weights unless the file has them.
    pub fn expect_hyperedge_weights(&self, present: bool) -> Result<(), Fault> {
        if self.by_weights() && !present {
            return Err(Fault::new(
                "--threshold weights needs hyperedge weights, and there are none",
            ));
        }
        Ok(())
    }

    /// Whether the loop on `line` stays, as a hyperedge of one vertex.
    pub fn keeps_loop(&mut self, line: impl Into<Option<u64>>) -> bool {
        if !self.options.drop_loops && !self.options.neighborhoods {
            let text = "a loop is read as a hyperedge of one vertex, which keeps that vertex out of \
                        the set; to ignore loops, pass --drop-loops";
            self.warn(line, text);
        }
        !self.options.drop_loops
    }

    /// Adds a warning, or counts it again.
    pub fn warn(&mut self, line: impl Into<Option<u64>>, text: &str) {
        match self.warnings.iter_mut().find(|warning| warning.text == text) {
            Some(warning) => warning.times += 1,
            None => self.warnings.push(Warning {
                text: text.into(),
                file: self.file.clone(),
                first_line: line.into(),
                by_rows: self.by_rows,
                times: 1,
            }),
        }
    }

    /// Drops the warnings so far, which the reader of another part gives too.
    pub fn forget_warnings(&mut self) {
        self.warnings.clear();
    }

    /// Notes that so many more `lines` come before those of the warnings.
    pub fn move_warnings_down(&mut self, lines: u64) {
        self.warnings.iter_mut().flat_map(|w| &mut w.first_line).for_each(|line| *line += lines);
    }

    pub fn warnings(self) -> Vec<Warning> {
        let placed =
            |warning: Warning| Warning { by_rows: warning.by_rows || self.by_rows, ..warning };
        self.warnings.into_iter().map(placed).collect()
    }

    /// Does `work` on one `file` of a folder, whose rows its faults and warnings then name.
    pub fn in_table<T>(
        &mut self,
        file: String,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, ReadError> {
        let folder = std::mem::replace(&mut self.file, file);
        self.by_rows = true;
        let outcome = work(self).map_err(|fault| self.error(fault));
        self.file = folder;
        outcome
    }

    pub fn error(&self, fault: Fault) -> ReadError {
        let fault = self.advice.as_deref().into_iter().fold(fault, Fault::with_advice);
        fault.placed(&self.file, self.by_rows)
    }
}
