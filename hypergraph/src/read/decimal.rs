//! Numbers as files write them, without the rounding of binary fractions.

use super::Fault;
use crate::name::quoted;

/// `digits` × 10^`exponent`, where `digits` has no trailing zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decimal {
    digits: u64,
    exponent: i32,
}

impl Decimal {
    pub const ONE: Self = Self { digits: 1, exponent: 0 };

    /// Reads `2`, `2.50`, `2,5` or `25e-1`, to 19 digits. `what` names the number in a message.
    pub fn parse(text: &str, what: &str) -> Result<Self, Fault> {
        let refuse = |why: &str| Fault::new(format!("the {what} {} {why}", quoted(text)));
        if text.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0") {
            return Err(refuse(
                "is ambiguous: write it with a decimal point, or with no separator",
            ));
        }
        match Self::unsigned(text.strip_prefix(['+', '-']).unwrap_or(text)) {
            None => Err(refuse("is not a number")),
            Some(number) if number.digits > 0 && text.starts_with('-') => {
                Err(refuse("is negative"))
            }
            Some(number) => Ok(number),
        }
    }

    fn unsigned(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let length = i16::try_from(whole.len() + fraction.len()).ok().filter(|&n| n > 0)?;
        let mut exponent =
            i32::from(exponent.parse::<i16>().ok()?) + whole.len() as i32 - i32::from(length);
        let mut digits = 0;
        for c in whole.chars().chain(fraction.chars()) {
            let digit = u64::from(c.to_digit(10)?);
            if digits < 10u64.pow(18) { digits = digits * 10 + digit } else { exponent += 1 }
        }
        while digits > 0 && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Some(Self { digits, exponent: if digits == 0 { 0 } else { exponent } })
    }

    /// The decimal places that it takes.
    pub fn decimals(self) -> u32 {
        self.exponent.min(0).unsigned_abs()
    }

    /// The nearest count of units of 10^-`decimals`, if that fits.
    pub fn units(self, decimals: u32) -> Option<u64> {
        let shift = self.exponent + decimals as i32;
        match 10u64.checked_pow(shift.unsigned_abs()) {
            scale if shift >= 0 => self.digits.checked_mul(scale?),
            Some(scale) => Some(self.digits / scale + u64::from(self.digits % scale >= scale / 2)),
            None => Some(0),
        }
    }
}

/// A threshold, which a data frame may have written as `2.0`. One beyond 32 bits limits nothing.
pub(super) fn whole_threshold(text: &str) -> Result<u32, Fault> {
    let number = Decimal::parse(text, "threshold")?;
    if number.decimals() > 0 {
        return Err(Fault::new(format!("the threshold {} is not a whole number", quoted(text))));
    }
    Ok(number.units(0).and_then(|units| units.try_into().ok()).unwrap_or(u32::MAX))
}

/// The shortest text of so many `units` of 10^-`decimals`.
pub(crate) fn decimal_text(units: i128, decimals: usize) -> String {
    let digits = format!("{:0>width$}", units.unsigned_abs(), width = decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let (sign, fraction) = (if units < 0 { "-" } else { "" }, fraction.trim_end_matches('0'));
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{sign}{whole}{point}{fraction}")
}
