//! Whole lists and mappings.

use super::events::Events;
use crate::read::Fault;

impl Events<'_> {
    /// Has `item` read each item of the list that must be next.
    pub(super) fn items(
        &mut self,
        expected: &str,
        mut item: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let is_open = self.list(expected)?;
        while is_open && self.has_more()? {
            item(self)?;
        }
        Ok(())
    }

    /// Has `value` read each value of the mapping that must be next, which may have each of the
    /// `keys` once. Says which it had.
    pub(super) fn fields<const N: usize>(
        &mut self,
        expected: &str,
        keys: [&str; N],
        mut value: impl FnMut(&mut Self, &str) -> Result<(), Fault>,
    ) -> Result<[bool; N], Fault> {
        let (is_open, mut seen) = (self.mapping(expected)?, [false; N]);
        while is_open && self.has_more()? {
            let (key, line) = (self.scalar("a key")?, self.line());
            let Some(place) = keys.iter().position(|&known| known == key) else {
                let (key, keys) = (key.chars().take(60).collect::<String>(), keys.join("`, `"));
                let cause = format!("unknown field `{key}`, expected one of `{keys}`");
                return Err(Fault::at(line, cause));
            };
            if std::mem::replace(&mut seen[place], true) {
                return Err(Fault::at(line, format!("duplicate field `{key}`")));
            }
            value(self, &key)?;
        }
        Ok(seen)
    }
}
