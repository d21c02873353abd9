//! Hands one value to every entry of a row, for many rows.

use super::{Bits, Id, Rows};

/// The rows that are fetched together.
const ROWS: usize = 64;
/// The entries that go to the sink together.
const ENTRIES: usize = 256;
/// Rows are copied this many entries at a time, whatever their length.
const WIDTH: usize = 8;

impl<R: Id, T: Id> Rows<R, T> {
    /// Pairs each entry of each of the `rows` with that row's `value`, and hands the pairs to
    /// `sink` in batches.
    ///
    /// A loop over each short row would mispredict its end, and so wait for one cache miss after
    /// another. Here each stage is a tight loop over a batch, in which the misses overlap.
    #[inline]
    pub fn fan_out<V: Copy + Default>(
        &self,
        rows: &Bits<R>,
        value: impl Fn(R) -> V,
        mut sink: impl FnMut(&[T], &[V]),
    ) {
        let (mut entries, mut values) =
            ([T::new(0); ENTRIES + WIDTH], [V::default(); ENTRIES + WIDTH]);
        let mut fetched = Vec::with_capacity(2 * ROWS);
        let mut filled = 0;
        rows.for_each_batch(ROWS, |rows| {
            fetched.clear();
            fetched.extend(rows.iter().map(|&row| (self.row_onwards(row), value(row))));
            let first_entries = fetched.iter().filter_map(|((entries, _), _)| entries.first());
            std::hint::black_box(first_entries.fold(0, |all, entry| all ^ entry.index()));

            for &((mut rest, mut len), value) in &fetched {
                loop {
                    let slots = filled..filled + WIDTH;
                    match rest.split_first_chunk::<WIDTH>() {
                        Some((chunk, later)) => {
                            entries[slots.clone()].copy_from_slice(chunk);
                            rest = later;
                        }
                        None => entries[slots.clone()][..rest.len()].copy_from_slice(rest),
                    }
                    values[slots].fill(value);
                    filled += len.min(WIDTH);
                    if filled >= ENTRIES {
                        sink(&entries[..filled], &values[..filled]);
                        filled = 0;
                    }
                    if len <= WIDTH {
                        break;
                    }
                    len -= WIDTH;
                }
            }
        });
        sink(&entries[..filled], &values[..filled]);
    }
}
