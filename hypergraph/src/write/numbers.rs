//! Writes many numbers, one a line.

use std::io::{self, Write};

use crate::VertexSet;

/// The bytes that are written at a time.
const CHUNK: usize = 1 << 16;

/// A line is copied as this many bytes, whatever its length.
const WIDTH: usize = 16;

/// Writes the vertices of `set`, counted from one. It is not generic, and so is optimized here.
pub(super) fn write_numbered(set: &VertexSet, out: &mut dyn Write) -> io::Result<()> {
    write_numbers(set.iter().map(|vertex| vertex.0 + 1), out)
}

/// Fastest if the `numbers` ascend, since all but the last two digits then seldom change.
fn write_numbers(numbers: impl Iterator<Item = u32>, out: &mut dyn Write) -> io::Result<()> {
    let (mut text, mut len) = (vec![0; CHUNK + WIDTH], 0);
    let (mut hundreds, mut stem, mut stem_len) = (0, [0; WIDTH], 0);
    for number in numbers {
        if number / 100 != hundreds {
            hundreds = number / 100;
            stem_len = hundreds.checked_ilog10().map_or(0, |log| log as usize + 1);
            write!(&mut stem[..], "{hundreds}")?;
        }
        let (tens, ones) = (b'0' + (number / 10 % 10) as u8, b'0' + (number % 10) as u8);
        let line = &mut text[len..][..WIDTH];
        line.copy_from_slice(&stem);
        line[stem_len] = tens;
        let digits = stem_len + usize::from(number >= 10) + 1;
        line[digits - 1..][..2].copy_from_slice(&[ones, b'\n']);
        len += digits + 1;
        if len >= CHUNK {
            out.write_all(&text[..std::mem::take(&mut len)])?;
        }
    }
    out.write_all(&text[..len])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_has_its_usual_digits() {
        let numbers = || (0..30_000).chain([999_999_999, 1_000_000_000, u32::MAX, 7, 100, 42]);
        let mut text = Vec::new();
        write_numbers(numbers(), &mut text).unwrap();
        assert!(text == numbers().map(|n| format!("{n}\n")).collect::<String>().into_bytes());
    }
}
