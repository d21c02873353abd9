//! Takes the fingerprint of the source, by which a fleet makes sure that it runs one program.

use std::{fs, io, path::Path};

fn main() -> io::Result<()> {
    let mut checksum = crc32fast::Hasher::new();
    // Nodes run the readers too. Only in a vendored copy of this crate are those not beside it.
    for source in ["src", "../hypergraph/src"].into_iter().filter(|it| Path::new(it).exists()) {
        println!("cargo::rerun-if-changed={source}");
        add_directory(Path::new(source), &mut checksum)?;
    }
    println!("cargo::rustc-env=ALGORITHMS_FINGERPRINT={:08x}", checksum.finalize());
    Ok(())
}

fn add_directory(directory: &Path, checksum: &mut crc32fast::Hasher) -> io::Result<()> {
    let entries = fs::read_dir(directory)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            add_directory(&path, checksum)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            // By lines, so that a checkout's line endings do not matter.
            fs::read_to_string(path)?.lines().for_each(|line| checksum.update(line.as_bytes()));
        }
    }
    Ok(())
}
