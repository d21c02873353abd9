//! Compression and archives.

use std::io::{Cursor, Write};

use ruzstd::encoding::{CompressionLevel, compress_to_vec};
use zip::CompressionMethod;

use crate::support::read;

const PATH: &[u8] = b"3 2\n2\n1 3\n2\n";

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec(bytes, CompressionLevel::Fastest)
}

/// A name that ends in a slash is a folder.
fn tar(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for &(name, content) in entries {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        if name.ends_with('/') {
            header.set_entry_type(tar::EntryType::Directory);
        }
        archive.append_data(&mut header, name, content).unwrap();
    }
    archive.into_inner().unwrap()
}

pub fn zip(method: CompressionMethod, entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_method(method);
    for &(name, content) in entries {
        archive.start_file(name, options).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn compression_is_recognized_by_content_and_read_to_its_last_member() {
    for pack in [gzip, bzip2, xz, zstd] {
        read("a.graph", pack(PATH)).is("1,2≤1 2,3≤1");
        read("a.graph.GZ", [pack(&PATH[..5]), pack(&PATH[5..])].concat()).is("1,2≤1 2,3≤1");
        read("a.graph", [pack(PATH), vec![0; 100_000]].concat()).is("1,2≤1 2,3≤1");
        read("a.graph", [&pack(PATH), &b"\0\0\0\x001 2\n"[..]].concat()).fails("cannot unpack");
        read("a.tar.xz", pack(&tar(&[("a.graph.gz", &gzip(PATH))]))).is("1,2≤1 2,3≤1");
    }
    let skippable_frame = b"\x50\x2a\x4d\x18\x02\0\0\0hi";
    read("a.graph.zst", [skippable_frame, &zstd(PATH)[..]].concat()).is("1,2≤1 2,3≤1");
    read("a.graph.bz2", [bzip2(b""), bzip2(PATH)].concat()).is("1,2≤1 2,3≤1");
    read("a.txt", "BZh9, b\n").is("BZh9,b≤1");
    read("a.graph.gz", PATH).is("1,2≤1 2,3≤1");
}

#[test]
fn damage_is_never_read_as_a_shorter_file() {
    for pack in [gzip, bzip2, xz, zstd] {
        let mut packed = pack(b"a, b\nb, c\n");
        for length in 7..packed.len() {
            read("a.txt", &packed[..length]).fails("cannot unpack");
        }
        *packed.last_mut().unwrap() ^= 0x80;
        read("a.txt", packed).fails("cannot unpack");
    }
    read("a.tar", &tar(&[("a.txt", b"a, b\nb, c\n")])[..517]).fails("cut short");
}

#[test]
fn a_tar_must_hold_one_file_which_names_the_format() {
    let long_name = format!("d/{}.graph", "n".repeat(150));
    read("a.tar", tar(&[("d/", b""), ("d/._a", b"\0\x05"), (&long_name, PATH)])).is("1,2≤1 2,3≤1");
    read("a.tar", tar(&[("a.graph", PATH), ("b.graph", PATH)])).fails("a second file, b.graph");
    read("a.tar", tar(&[("d/", b"")])).fails("holds no file");
}

#[test]
fn a_zip_must_hold_one_file_which_names_the_format() {
    for method in [CompressionMethod::STORE, CompressionMethod::DEFLATE] {
        let litter = [("d/", &b""[..]), ("d/.DS_Store", b"\0"), ("__MACOSX/d/._a.graph", b"\0")];
        let archive = zip(method, &[&litter[..], &[("d/a.graph", PATH)]].concat());
        read("a.zip", &archive).is("1,2≤1 2,3≤1");
        read("-", gzip(&archive)).is("1,2≤1 2,3≤1");
        read("a.zip", zip(method, &[("a.graph.bz2", &bzip2(PATH))])).is("1,2≤1 2,3≤1");
        read("a.zip", zip(method, &[("a", PATH), ("b", PATH)])).fails("a second file, b");
        read("a.zip", zip(method, &litter)).fails("holds no file");
        read("a.zip", zip(method, &[])).fails("holds no file");
    }
}

#[test]
fn a_damaged_or_locked_zip_is_refused() {
    let archive = zip(CompressionMethod::STORE, &[("a.txt", b"a, b\nb, c\n")]);
    for length in 4..archive.len() {
        read("a.zip", &archive[..length]).fails("cannot unpack the zip data");
    }
    let with = |mark: &[u8], offset: usize, byte: u8| {
        let mut changed = archive.clone();
        changed[memchr::memmem::find(&archive, mark).unwrap() + offset] = byte;
        read("a.zip", changed)
    };
    with(b"b, c", 3, b'd').fails("its checksum is wrong");
    // The file's flags and its method, in the list of files.
    with(b"PK\x01\x02", 8, 1).fails("is encrypted");
    with(b"PK\x01\x02", 10, 9).fails("method is none of deflate");
}
