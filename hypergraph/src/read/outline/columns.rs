//! Picks a table's columns by the flags and the usual headings.

use super::Outline;
use super::headings::{Ends, INDEX, STRENGTH, is_among, is_called, place_of_number};
use crate::name::{quoted, shell_word};
use crate::read::cell::value;
use crate::read::{Columns, Fault};

impl Outline<'_> {
    /// The columns that `flag` names by their heading, else the one that it numbers.
    fn called(&self, flag: &str) -> Vec<usize> {
        let columns = 0..self.headings.len();
        let named: Vec<usize> = columns.filter(|&at| is_called(&self.headings[at], flag)).collect();
        let numbered = place_of_number(flag.trim()).filter(|&column| column < self.width());
        if named.is_empty() { numbered.into_iter().collect() } else { named }
    }

    /// The columns under one of the `usual` headings.
    pub fn usual(&self, usual: &[&str]) -> Vec<usize> {
        (0..self.headings.len()).filter(|&at| is_among(&self.headings[at], usual)).collect()
    }

    /// The one column that `name`, a value of the flag `flag`, stands for.
    pub fn named(&self, flag: &str, name: &str) -> Result<usize, Fault> {
        match self.called(name)[..] {
            [column] => Ok(column),
            [] => Err(self.fault(&format!("{flag} {} names no column", quoted(name)))),
            _ => Err(self
                .fault(&format!("{flag} {} names several columns: give a number", quoted(name)))),
        }
    }

    /// The column of `role`: the one that its `flag` names, else the one with a `usual` heading that
    /// none of the `flags` has taken.
    pub fn pick(
        &self,
        role: &str,
        flag: &Option<String>,
        usual: &[&str],
        flags: &Columns,
    ) -> Result<Option<usize>, Fault> {
        let flags = [&flags.hyperedge, &flags.vertex, &flags.threshold, &flags.weight];
        let mut taken: Vec<usize> =
            flags.into_iter().flatten().flat_map(|flag| self.called(flag)).collect();
        taken.sort_unstable();
        if !taken.is_sorted_by(|a, b| a < b) {
            return Err(self.fault("two flags name the same column"));
        }
        if let Some(name) = flag {
            return self.named(&format!("--{role}-column"), name).map(Some);
        }
        let mut columns = self.usual(usual);
        columns.retain(|column| !taken.contains(column));
        if columns.len() > 1 {
            return Err(self.fault(&format!(
                "several columns could be the {role}: pass --{role}-column, with a heading or a number"
            )));
        }
        Ok(columns.pop())
    }

    /// The ends that the value of `--pair-columns` names.
    pub fn ends(&self, pair: &str) -> Result<Ends, Fault> {
        const FLAG: &str = "--pair-columns";
        let end = |names: &str| match self.called(names)[..] {
            [column] => Ok(vec![column]),
            _ => names.split('+').map(|name| self.named(FLAG, name)).collect(),
        };
        let [a, b] = pair.split(',').collect::<Vec<_>>()[..] else {
            return Err(self.fault(&format!("{FLAG} takes two columns, as in {FLAG} A,B")));
        };
        let ends: Ends = [end(a)?, end(b)?];
        if ends[0] == ends[1] {
            return Err(self.fault(&format!("{FLAG} names the same column twice")));
        }
        Ok(ends)
    }

    /// Whether `column` holds no data: it is the index of a data frame, or a table's border.
    pub fn is_margin(&self, column: usize) -> bool {
        let profile = self.column(column);
        match self.headings.get(column).map(String::as_str) {
            Some(heading) if INDEX.contains(&heading) => {
                profile.is_empty() || profile.is_numbers() && self.headings.len() > 2
            }
            Some(_) => false,
            None => profile.is_empty(),
        }
    }

    /// The last columns, if their headings are one word with a number each, or only numbers.
    pub fn series(&self) -> Vec<usize> {
        let word = |at: usize| {
            let word = super::headings::unnumbered(&self.headings[at]);
            (word.len() < self.headings[at].len()).then_some(word)
        };
        let mut columns =
            Vec::from_iter((0..self.headings.len()).filter(|&at| !self.headings[at].is_empty()));
        let last = columns.last().and_then(|&at| word(at));
        let before = columns.iter().rposition(|&at| last.is_none() || word(at) != last);
        let series = columns.split_off(before.map_or(0, |at| at + 1));
        if series.len() > 1 { series } else { Vec::new() }
    }

    /// The one of `columns` whose zeros may say that their rows do not hold, and the value of
    /// `--where` that leaves those out.
    pub fn test_of_zeros(&self, columns: &[usize]) -> Option<(usize, String)> {
        let has_zeros = |&column: &usize| {
            let is_strength = self.headings.get(column).is_some_and(|h| is_among(h, STRENGTH));
            let is_none =
                |cell: &str| value(cell).is_some_and(|v| v == 0.0 || is_strength && v < 0.0);
            (is_strength || columns.len() == 1)
                && self.column(column).all(|cell| value(cell).is_some())
                && self.column(column).cells().any(is_none)
        };
        let column = columns.iter().copied().find(has_zeros)?;
        Some((column, shell_word(&format!("{}>0", self.label(column))).into()))
    }

    /// What a flag calls `column`: its heading, else its number.
    pub fn label(&self, column: usize) -> String {
        let heading =
            self.headings.get(column).map(|heading| heading.trim_start_matches('#').trim());
        let is_usable = |heading: &&str| {
            heading.len() <= 60 && !heading.contains([',', '+']) && self.called(heading) == [column]
        };
        let heading = heading.filter(|heading| !heading.is_empty()).filter(is_usable);
        heading.map_or_else(|| (column + 1).to_string(), String::from)
    }

    /// The columns that are there among `roles`, each after its role.
    pub fn describe(&self, roles: &[(&str, Option<usize>)]) -> Vec<String> {
        let describe = |&(role, column): &(&str, Option<usize>)| {
            let column = column?;
            Some(match self.headings.get(column).filter(|heading| !heading.is_empty()) {
                Some(heading) => format!("{role} {}", quoted(heading)),
                None => format!("{role} column {}", column + 1),
            })
        };
        roles.iter().filter_map(describe).collect()
    }

    /// `cause`, at the table's start, with the columns that there are.
    pub fn fault(&self, cause: &str) -> Fault {
        self.blame(format!("{cause}. {}", self.listing()))
    }

    /// A sentence that lists the columns.
    fn listing(&self) -> String {
        if !self.has_header() {
            return format!(
                "There is no header, so the columns go by the numbers 1 to {}",
                self.width()
            );
        }
        let headings: Vec<String> = self.headings.iter().take(20).map(|h| quoted(h)).collect();
        format!("The columns are {}", headings.join(", "))
    }
}
