//! Any text, in a format that is detected or named, gives a sound hypergraph or a printable error.

#![no_main]

use hgmis_fuzz::{Dice, read};
use hgmis_hypergraph::Format::{self, *};

const FORMATS: &[Format] =
    &[Hmetis, Pace, Hif, Csv, Edges, Groups, Matrix, Lines, Yaml, Metis, Dimacs, Mtx, Orlib, Patoh];
const NAMES: &[&str] = &["-", "-", "-", "a.txt", "a.csv", "a.json", "a.yaml", "a.hgr", "a.kin0"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut dice = Dice::of(bytes);
    let mut options = dice.options(FORMATS);
    read(dice.pick(NAMES), bytes, options.clone());

    // A comment takes its chunk off the fast path, and must change nothing.
    if bytes.first().is_some_and(u8::is_ascii_digit)
        && bytes.iter().all(|&byte| (9..=b'9').contains(&byte) && byte != 0x1a)
    {
        options.format = Some(Hmetis);
        let [plain, commented] = [&b"\n"[..], b"\n%"].map(|end| [bytes, end].concat());
        assert_eq!(read("-", &plain, options.clone()), read("-", &commented, options));
    }
});
