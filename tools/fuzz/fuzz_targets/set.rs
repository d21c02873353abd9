//! Any bytes give a set, a schedule or a printable error, and a set that was read can be written and
//! read back.

#![no_main]

use hgmis_fuzz::Dice;
use hgmis_hypergraph::{
    Answer, SetFormat, Source, Tolerance, Vertices, printable, read_schedule, read_set,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut dice = Dice::of(bytes);
    let names = ["1", "2", "=a", "a\n", "c", "vertex", "{"].map(String::from).to_vec();
    let vertices = Vertices { names: dice.one_in(2).then_some(names), ..Vertices::numbered(7) };
    let source = Source::bytes("set", bytes);
    if let Err(error) = read_schedule(source.clone(), &vertices) {
        assert_eq!(printable(&error.cause), error.cause);
    }
    let tolerance = dice.pick(&[Tolerance::None, Tolerance::Repeats, Tolerance::Strangers]);
    let reading = match read_set(source, None, tolerance, &vertices) {
        Ok((likely, _)) => likely,
        Err(error) => return assert_eq!(printable(&error.cause), error.cause),
    };
    let format = if reading.format == SetFormat::Hif { SetFormat::Json } else { reading.format };
    let answer =
        Answer { set: &reading.set, vertices: &vertices, original: None, complement: false };
    let mut written = Vec::new();
    answer.write(format, &mut written).expect("a set can be written");
    let again = read_set(Source::bytes("set", written), Some(format), Tolerance::None, &vertices);
    assert_eq!(again.expect("a written set can be read").0.set, reading.set);
});
