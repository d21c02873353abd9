//! The limits of an input. Memory sets further ones: see [`ReadOptions`](crate::ReadOptions).

/// The most hyperedges.
pub(crate) const HYPEREDGES: u32 = u32::MAX;
/// The most pins.
pub(crate) const PINS: u64 = 1 << 40;
/// The most bytes in a name.
pub(crate) const NAME: usize = 4096;
/// The most bytes in a line, which keeps a batch's offsets within 32 bits.
pub(crate) const LINE: u64 = 1 << 31;
/// The most columns of a table: those of a spreadsheet.
pub(crate) const COLUMNS: usize = 1 << 14;
/// The deepest nesting in JSON, YAML and a Parquet schema.
pub(crate) const NESTING: usize = 128;
/// How many times larger than its file an input may grow, by decompression, aliases or repeats.
pub(crate) const EXPANSION: u64 = 250;
/// The bytes that an input may grow to, however small its file.
const FREE_EXPANSION: u64 = 64 << 20;
/// The largest window of zstd and dictionary of xz: what `zstd --long` takes, and twice `xz -9`.
pub(crate) const WINDOW: u64 = 128 << 20;

/// The bytes that an input may grow to, from a file of `bytes`.
pub(crate) fn expansion_of(bytes: u64) -> u64 {
    bytes.saturating_mul(EXPANSION).max(FREE_EXPANSION)
}
