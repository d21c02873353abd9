//! Tables in xlsx and ods.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::parquet::PINS;
use crate::support::{Outcome, read, read_with, written};

const BOOKS: [&str; 3] = ["openpyxl.xlsx", "libreoffice.xlsx", "libreoffice.ods"];

fn sheet(book: &str, name: &str) -> Outcome {
    read_with("book", written(book), |options| options.sheet = Some(name.into()))
}

/// `book`, with the first `old` in its file `part` replaced by `new`.
fn edited(book: &str, part: &str, old: &str, new: &str) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(written(book))).unwrap();
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let mut file = archive.by_index(index).unwrap();
        if file.name_raw() != part.as_bytes() {
            copy.raw_copy_file(file).unwrap();
            continue;
        }
        let mut text = String::new();
        file.read_to_string(&mut text).unwrap();
        assert!(text.contains(old), "{text}");
        copy.start_file(part, SimpleFileOptions::default()).unwrap();
        copy.write_all(text.replacen(old, new, 1).as_bytes()).unwrap();
    }
    copy.finish().unwrap().into_inner()
}

#[test]
fn a_merged_cell_stands_in_each_of_its_rows() {
    read("book", written("pandas.xlsx")).is(PINS);
    read("book", written("pandas.ods")).is(PINS);
}

#[test]
fn cells_are_read_as_they_are_shown() {
    for book in BOOKS {
        sheet(book, "cells").is("3,0.3,007≤1 2024-02-29,R&D  east≤1");
    }
}

#[test]
fn a_formula_counts_by_its_value() {
    for book in ["libreoffice.xlsx", "libreoffice.ods"] {
        sheet(book, "Formulas").warns("2,ab≤1", "a cell that shows an error");
    }
    sheet("openpyxl.xlsx", "Formulas").fails("a formula has no value yet");
}

#[test]
fn one_of_several_sheets_must_be_named() {
    for book in ["libreoffice.xlsx", "libreoffice.ods"] {
        let refusal = read("book", written(book)).0.unwrap_err().cause;
        assert!(refusal.ends_with("pass --sheet with one of \"Cells\", \"Formulas\""), "{refusal}");
        sheet(book, "Pins").fails("The sheets are \"Cells\", \"Formulas\", \"Empty\", \"Hidden\"");
    }
    sheet("polars.parquet", "Pins").fails("--sheet names a sheet of a workbook");
}

#[test]
fn a_small_file_cannot_take_much_memory() {
    let row = "<table:table-row table:number-rows-repeated=\"1000000\">\
        <table:table-cell table:number-columns-repeated=\"16000\"><text:p>a long name for a \
        vertex, to be repeated</text:p></table:table-cell></table:table-row></table:table>";
    read("book", edited("pandas.ods", "content.xml", "</table:table>", row)).fails("250 times");

    let corner = "<row r=\"1048576\"><c r=\"XFD1048576\"/></row></sheetData>";
    let sheet = "xl/worksheets/sheet1.xml";
    read("book", edited("pandas.xlsx", sheet, "</sheetData>", corner)).is(PINS);

    let styles =
        format!("<name val=\"{}\"/>{}</font>", "a".repeat(1 << 16), "<b/>".repeat(1 << 14));
    let book = edited("pandas.xlsx", "xl/styles.xml", "</font>", &styles);
    read_with("book", book, |options| options.memory = 1 << 30).fails("needs more memory");
}

#[test]
fn a_damaged_workbook_is_refused() {
    let sheet = "xl/worksheets/sheet1.xml";
    for book in [
        edited("pandas.xlsx", sheet, "</sheetData>", ""),
        edited("pandas.xlsx", sheet, "r=\"B2\"", "r=\"2B\""),
        edited("pandas.ods", "content.xml", "</table:table>", ""),
        written("pandas.xlsx")[..2000].to_vec(),
    ] {
        read("book", book).fails("cut short or damaged");
    }
    read("book.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0").fails("old xls format");
}
