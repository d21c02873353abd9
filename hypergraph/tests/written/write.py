"""Has other programs write the Parquet files and workbooks in this folder.

It needs duckdb, fastparquet, odfpy, openpyxl, pandas, polars and pyarrow, and LibreOffice.
"""

import importlib
import os
import subprocess
import tempfile
from datetime import date
from pathlib import Path
from typing import Any

# These are installed only to write the files anew.
duckdb: Any = importlib.import_module("duckdb")
openpyxl: Any = importlib.import_module("openpyxl")
pandas: Any = importlib.import_module("pandas")
polars: Any = importlib.import_module("polars")

PINS = {
    "group": ["rack-a", "rack-a", "rack-a", "rack-b", "rack-b"],
    "node": ["host-1", "host-2", "höst-3", "höst-3", "host-4"],
    "threshold": [1, None, None, 2, 2],
}


def write_pins() -> None:
    frame = pandas.DataFrame(PINS)
    for codec in ["snappy", "gzip", "brotli", "lz4", "zstd"]:
        frame.to_parquet(f"pandas-{codec}.parquet", compression=codec, store_schema=False)
    frame.astype({"group": "category"}).iloc[[0, 2, 1, 3, 4]].to_parquet(
        "pandas-groups-of-rows.parquet", row_group_size=2, write_page_checksum=True
    )
    frame.to_parquet(
        "pandas-delta.parquet",
        data_page_version="2.0",
        use_dictionary=False,
        column_encoding={"group": "DELTA_BYTE_ARRAY", "node": "DELTA_LENGTH_BYTE_ARRAY"},
        store_schema=False,
    )
    frame.to_parquet("fastparquet.parquet", engine="fastparquet", compression="LZ4")
    polars.DataFrame(PINS).write_parquet("polars.parquet")
    duckdb.from_df(frame).create_view("pins")
    duckdb.sql("COPY pins TO 'duckdb.parquet'")
    duckdb.sql("COPY pins TO 'duckdb-v2.parquet' (PARQUET_VERSION V2)")
    duckdb.sql("""COPY (SELECT range // 3 AS "group", range AS node FROM range(30000))
        TO 'long.parquet' (PARQUET_VERSION V2, COMPRESSION ZSTD, DICTIONARY_SIZE_LIMIT 1)""")


def write_types() -> None:
    duckdb.sql("""COPY (SELECT
        'g' AS "group", 18446744073709551615::UBIGINT AS unsigned, -7::TINYINT AS small,
        3.0::DOUBLE AS whole, 0.1::FLOAT AS single, -1.50::DECIMAL(9, 2) AS narrow,
        -12.000::DECIMAL(38, 3) AS wide, true AS truth, DATE '2024-02-29' AS day,
        TIMESTAMP '1969-12-31 23:59:58' AS moment, '\\x00\\xff'::BLOB AS bytes,
        '123e4567-e89b-12d3-a456-426614174000'::UUID AS uuid, {'x': 1, 'y': 2} AS point,
        [[1], [2]] AS nested) TO 'types.parquet'""")
    members = [["a", None, "b"], [], None, ["b", "c, d"]]
    lists = pandas.DataFrame({"group": ["g", "h", "i", "j"], "members": members})
    lists.set_index("group").to_parquet("lists.parquet")


def write_ids() -> None:
    ids = [-(2**63), -7, 0, 3, 10, 2**32, 2**53 + 1, 2**63 - 1]
    members = [[ids[(row + step * step) % 8] for step in range(1 + row % 3)] for row in range(12)]
    frame = polars.DataFrame({"members": members, "threshold": [1, 1, 2] * 4})
    frame.write_parquet("ids.parquet", row_group_size=3, statistics=False)


def write_workbooks() -> None:
    # With the hyperedge in the index, pandas merges its cells.
    indexed = pandas.DataFrame(PINS).set_index(["group", "node"])
    indexed.to_excel("pandas.xlsx")
    indexed.to_excel("pandas.ods")

    book = openpyxl.Workbook()
    book.active.title = "Cells"
    rows: list[list[Any]] = [
        ["group", "node", "threshold"],
        ["numbers", 3.0, 0.5],
        ["numbers", 0.1 + 0.2],
        ["numbers", 7],
        ["others", date(2024, 2, 29), 1],
        ["others", " R&D  east "],
    ]
    for row in [[], *rows]:
        book.active.append([None, *row])
    book.active["D3"].number_format = "0%"
    book.active["C5"].number_format = "000"
    formulas = book.create_sheet("Formulas")
    for row in [["group", "node"], ["g", "=1+1"], ["g", '="a"&"b"'], ["g", "=1/0"]]:
        formulas.append(row)
    book.create_sheet("Empty")
    book.create_sheet("Hidden").append(["a note"])
    book["Hidden"].sheet_state = "hidden"
    book.save("openpyxl.xlsx")
    with tempfile.TemporaryDirectory(dir=".") as folder:
        for kind in ["xlsx", "ods"]:
            convert = ["soffice", "--headless", "--convert-to", kind, "--outdir", folder]
            subprocess.run([*convert, "openpyxl.xlsx"], check=True, timeout=300)
            Path(folder, f"openpyxl.{kind}").rename(f"libreoffice.{kind}")


if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    write_pins()
    write_types()
    write_ids()
    write_workbooks()
