//! Any compressed file, archive or Parquet file gives a sound hypergraph or a printable error.

#![no_main]

use hgmis_fuzz::{Dice, LAYOUTS, read};
use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    // Text has a target of its own, and would crowd out the rest.
    if !bytes.iter().take(512).any(|&byte| byte == 0) {
        return Corpus::Reject;
    }
    read("-", bytes, Dice::of(bytes).options(LAYOUTS));
    Corpus::Keep
});
