//! Any XML in a workbook gives a sound hypergraph or a printable error.
//!
//! A change to a real workbook would only break a checksum. So an input is the parts in plain text,
//! each a line with its name after `@`, and a line with its content. They are zipped here.

#![no_main]

use std::io::{Cursor, Write};

use hgmis_fuzz::{Dice, LAYOUTS, read};
use libfuzzer_sys::Corpus;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

fn zipped(parts: &[u8]) -> Option<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::STORE);
    for line in parts.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_prefix(b"@") {
            Some(name) => archive.start_file(str::from_utf8(name).ok()?.trim(), stored).ok()?,
            None => archive.write_all(line).ok()?,
        }
    }
    Some(archive.finish().ok()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Some(workbook) = zipped(bytes) else { return Corpus::Reject };
    let mut dice = Dice::of(bytes);
    let mut options = dice.options(LAYOUTS);
    options.sheet = dice.one_in(8).then(|| "b".into());
    read("-", &workbook, options);
    Corpus::Keep
});
