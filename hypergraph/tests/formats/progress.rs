//! The percentages that a reading tells.

use std::sync::{Arc, Mutex};

use hgmis_hypergraph::ProgressWatcher;

use crate::support::{read_with, written};

fn percentages(name: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    let told = Arc::new(Mutex::new(Vec::new()));
    let list = told.clone();
    let watcher = ProgressWatcher(Arc::new(move |percent| list.lock().unwrap().push(percent)));
    read_with(name, content, |options| options.progress = Some(watcher)).hypergraph();
    told.lock().unwrap().clone()
}

#[test]
fn a_reading_rises_in_steps_to_its_end() {
    const ROWS: u32 = 40_000;
    let rows = |row: fn(u32) -> String| (1..=ROWS).map(row).collect::<String>();
    let pins = rows(|i| format!(r#"{{"edge":1,"node":{i}}},"#));
    for (name, content) in [
        ("a.hgr", format!("{ROWS} {ROWS}\n{}", rows(|i| format!("{i:>30}\n")))),
        ("a.patoh", format!("1 {ROWS} {ROWS} {ROWS}\n{}", rows(|i| format!("{i}\n")))),
        ("a.csv", format!("group,node\n{}", rows(|i| format!("g,v{i}\n")))),
        ("a.yaml", format!("hyperedges: [{}]", rows(|i| format!("[v{i}],")))),
        ("a.json", format!(r#"{{"incidences":[{}]}}"#, pins.trim_end_matches(','))),
    ] {
        let told = percentages(name, content);
        assert!(told.len() > 3 && told.is_sorted_by(|a, b| a < b), "{name}: {told:?}");
        assert!(matches!(told.last(), Some(90..=100)), "{name}: {told:?}");
    }
    for name in ["polars.parquet", "pandas.xlsx", "pandas.ods"] {
        assert_eq!(percentages(name, written(name)).last(), Some(&100), "{name}");
    }
}
