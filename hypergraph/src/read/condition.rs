//! The conditions of `--where`.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::{Fault, cell};
use crate::name::quoted;

/// A test of one column, such as `score>=0.5` or `zone=west`.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    column: String,
    comparison: Comparison,
    text: String,
    number: Option<f64>,
}

/// A sign, and the results of comparing a cell with the value that pass it.
type Comparison = (&'static str, &'static [Ordering]);

/// A sign comes before those that it starts with.
const COMPARISONS: [Comparison; 7] = {
    use Ordering::{Equal, Greater, Less};
    [
        ("<=", &[Less, Equal]),
        (">=", &[Greater, Equal]),
        ("!=", &[Less, Greater]),
        ("==", &[Equal]),
        ("=", &[Equal]),
        ("<", &[Less]),
        (">", &[Greater]),
    ]
};

impl Condition {
    /// The heading or number of the column that it tests.
    pub(super) fn column(&self) -> &str {
        &self.column
    }

    /// Whether it calls its column as the one number of an entry or an edge is called.
    pub(super) fn tests_value(&self) -> bool {
        ["value", "weight"].iter().any(|name| self.column.eq_ignore_ascii_case(name))
    }

    fn needs_numbers(&self) -> bool {
        self.comparison.0.contains(['<', '>'])
    }

    /// Whether `cell` passes. Numbers compare by value, and a missing one passes no test of them.
    pub(super) fn holds(&self, cell: &str) -> Result<bool, Fault> {
        let cell = cell.trim();
        let ordering = match self.number.map(|number| (number, cell::value(cell))) {
            // Long ids differ where their nearest doubles do not.
            Some((number, Some(found))) => match (cell.parse::<i128>(), self.text.parse()) {
                (Ok(found), Ok(number)) => Some(found.cmp(&number)),
                _ => found.partial_cmp(&number),
            },
            Some(_) if cell::is_missing(cell) => None,
            Some((number, None)) if self.needs_numbers() => {
                let not_a_number =
                    || Fault::new(format!("--where '{self}' needs a number, not {}", quoted(cell)));
                cell.parse::<f64>().map_err(|_| not_a_number())?.partial_cmp(&number)
            }
            _ if ["true", "false"].iter().any(|truth| {
                cell.eq_ignore_ascii_case(truth) && self.text.eq_ignore_ascii_case(truth)
            }) =>
            {
                Some(Ordering::Equal)
            }
            _ => Some(cell.cmp(&self.text)),
        };
        Ok(ordering.is_some_and(|ordering| self.comparison.1.contains(&ordering)))
    }

    /// Whether `value` passes all of `conditions`, in a format that has no other column.
    pub(super) fn all_hold(conditions: &[Self], value: &str) -> Result<bool, Fault> {
        conditions.iter().try_fold(true, |passes, condition| Ok(passes & condition.holds(value)?))
    }
}

impl FromStr for Condition {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str = "a condition is a column, one of < <= > >= = != and a value, all in \
                            quotes for the shell: 'score>0.5'";
        let (column, rest) = text.split_at(text.find(['<', '>', '=', '!']).ok_or(FORM)?);
        let comparison =
            COMPARISONS.into_iter().find(|(sign, _)| rest.starts_with(sign)).ok_or(FORM)?;
        let value = rest[comparison.0.len()..].trim();
        if column.trim().is_empty() || value.starts_with(['<', '>', '=']) {
            return Err(FORM.into());
        }
        let unquoted = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
        let text = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(value).into();
        let condition =
            Self { column: column.trim().into(), comparison, text, number: cell::number(value) };
        if condition.needs_numbers() && condition.number.is_none() {
            return Err(format!(
                "{} compares numbers, and {} is none",
                comparison.0,
                quoted(value)
            ));
        }
        Ok(condition)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.column, self.comparison.0, self.text)
    }
}
