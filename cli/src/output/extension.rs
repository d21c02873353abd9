//! What a file's name promises of its content.

use std::ffi::OsStr;
use std::path::Path;

use hgmis::SetFormat;

/// Whether a name's `extension` promises compression, which no output has.
pub fn is_compressed(extension: &OsStr) -> bool {
    ["gz", "bz2", "xz", "zst", "zip"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// A warning if the name of `path` promises something else than what is written by default:
/// lines, or CSV for `waves`. With a `format` of the user's, only a promise of compression counts.
pub fn misleads(path: &Path, format: Option<SetFormat>, waves: bool) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let (stem, extension) = name.rsplit_once('.')?;
    let advice = match extension {
        _ if is_compressed(extension.as_ref()) => {
            let path = path.display();
            return Some(format!(
                "{path} is not compressed, whatever its name: pipe the set instead"
            ));
        }
        _ if format.is_some() => return None,
        "json" | "yaml" | "yml" if waves => "json",
        "xlsx" | "xls" | "ods" | "parquet" | "feather" => "csv, and a name that ends in .csv",
        _ if waves => return None,
        "json" if stem.ends_with(".hif") => "hif",
        "json" | "csv" | "hif" | "pace" => extension,
        // JSON is YAML too.
        "yaml" | "yml" => "json",
        _ => return None,
    };
    let (path, form) = (path.display(), if waves { "CSV" } else { "one vertex a line" });
    Some(format!("{path} gets {form}, whatever its name: pass --output-format {advice}"))
}
