//! What every format needs while it reads: the options, the warnings, and the memory that is left.

use super::allowance::Allowance;
use super::options::NameColumns;
use super::progress::Meter;
use super::{Fault, ReadError, ReadOptions};
use crate::ThresholdRule;

pub(super) const REPEATED_PIN: &str = "a vertex is repeated within a hyperedge, and counts once";

pub(super) const ZERO_ENTRY: &str = "an entry whose value is zero is no pin";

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

struct Warning {
    text: String,
    first_line: Option<u64>,
    times: u64,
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
        for warning in fork.warnings {
            match self.warnings.iter_mut().find(|known| known.text == warning.text) {
                Some(known) => known.times += warning.times,
                None => self.warnings.push(warning),
            }
        }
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

    /// A fresh allowance, for what outlasts the reading.
    pub fn room_to_work(&self) -> Allowance {
        self.memory.afresh()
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
            None => {
                self.warnings.push(Warning { text: text.into(), first_line: line.into(), times: 1 })
            }
        }
    }

    pub fn warnings(mut self) -> Vec<String> {
        let warnings = std::mem::take(&mut self.warnings);
        let sentence = |Warning { text, first_line, times }| {
            let text = if times > 1 { format!("{text} ({times} times)") } else { text };
            let place = match first_line {
                Some(line) => Fault::at(line, text),
                None => Fault::new(text),
            };
            self.placed(place).to_string()
        };
        warnings.into_iter().map(sentence).collect()
    }

    pub fn error(&self, fault: Fault) -> ReadError {
        self.placed(self.advice.as_deref().into_iter().fold(fault, Fault::with_advice))
    }

    fn placed(&self, fault: Fault) -> ReadError {
        match fault.in_file(&self.file) {
            ReadError { file, line: Some(row), cause } if self.by_rows => {
                ReadError { file, line: None, cause: format!("row {row}: {cause}") }
            }
            error => error,
        }
    }
}
