//! Which columns of a Parquet file hold a row's ids and its threshold.

use super::unsplittable;
use crate::ThresholdRule;
use crate::name::quoted;
use crate::read::container::StoredParquet;
use crate::read::outline::headings::{
    HYPEREDGE, INDEX, ROW_WEIGHT, THRESHOLD, VERTEX, is_among, is_called, pair, place_of_number,
};
use crate::read::{Fault, ReadOptions};

/// How Spark and DuckDB write a null in a folder's name.
const NULLS: [&str; 2] = ["__HIVE_DEFAULT_PARTITION__", "NULL"];

/// The columns of one file that are read.
pub(super) struct Schema {
    pub members: usize,
    /// The thresholds, or under `--threshold weights` the weights, unless a flag replaces them.
    pub limit: Option<Limit>,
    /// What one file by itself would call its rows.
    pub name: Option<usize>,
    /// The headings of the members and of the limit, on which all files must agree.
    pub headings: Vec<String>,
    pub unread: Vec<String>,
}

pub(super) enum Limit {
    Column(usize),
    /// A folder called `threshold=2` gives all its rows that value.
    Partition(String),
}

impl Schema {
    /// The schema of `file`, which lies in these `subfolders` if it is part of a folder.
    pub fn of(
        file: &StoredParquet,
        subfolders: Option<&str>,
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let mut headings = file.headings();
        let width = headings.len();
        let partitions = subfolders.unwrap_or_default().split(['/', '\\']);
        let (keys, values): (Vec<_>, Vec<_>) = partitions
            .filter_map(|folder| folder.split_once('='))
            .filter(|(key, _)| !headings.contains(key))
            .unzip();
        headings.extend(keys);
        let pick = |role, flag: &Option<String>, usual: &dyn Fn(usize) -> bool| {
            pick(&headings, role, flag.as_deref(), usual)
        };
        let is_list = |at| at < width && file.holds_lists(at);
        let members = pick("vertex", &options.columns.vertex, &is_list)?;
        let Some(members) = members.filter(|&at| is_list(at) && file.holds_integers(at)) else {
            let lack = format!("no list of integers among its columns ({})", list(&headings));
            return Err(match subfolders {
                Some(_) => {
                    Fault::new(format!("a folder has one hyperedge a row, but this has {lack}"))
                }
                None => unsplittable(&format!("this has {lack}")),
            });
        };
        let headed = |at: usize, usual: &[&str]| !is_list(at) && is_among(headings[at], usual);
        let threshold = pick("threshold", &options.columns.threshold, &|at| headed(at, THRESHOLD))?;
        let weight = pick("weight", &None, &|at| headed(at, ROW_WEIGHT) && Some(at) != threshold)?;
        if threshold.is_some_and(is_list) {
            return Err(Fault::new("--threshold-column names a column of lists"));
        }
        let limit = match options.threshold {
            None => threshold,
            Some(ThresholdRule::Weights) => weight,
            Some(_) => None,
        };
        let is_free = |&at: &usize| ![Some(members), threshold, weight].contains(&Some(at));
        let free = || (0..width).filter(is_free).filter(|&at| !is_list(at));
        let name = match subfolders {
            None => name_column(file, &Vec::from_iter(free()), options)?,
            Some(_) => None,
        };
        let unread = (0..width).filter(is_free).filter(|&at| Some(at) != name);
        Ok(Self {
            members,
            limit: limit.map(|at| match at.checked_sub(width).map(|at| values[at]) {
                Some(value) if NULLS.contains(&value) => Limit::Partition(String::new()),
                Some(value) => Limit::Partition(value.replace("%25", "%")),
                None => Limit::Column(at),
            }),
            name,
            headings: [members].iter().chain(&limit).map(|&at| headings[at].into()).collect(),
            unread: unread.map(|at| headings[at].into()).collect(),
        })
    }
}

/// Which of its `free` columns names the rows of one `file` by itself. One reader takes such a file
/// in any layout, so it is refused wherever that reader might see another than a list a row.
fn name_column(
    file: &StoredParquet,
    free: &[usize],
    options: &ReadOptions,
) -> Result<Option<usize>, Fault> {
    let headings = Vec::from_iter(file.headings().into_iter().map(String::from));
    let headed = |usual| free.iter().copied().find(|&at| is_among(&headings[at], usual));
    let has_edges = options.format.is_none() && pair(&headings).is_some();
    if options.columns.vertex.is_none() && (has_edges || headed(VERTEX).is_some()) {
        return Err(unsplittable(&format!(
            "other columns of this could hold the vertices ({}), and --vertex-column names none",
            list(&headings)
        )));
    }
    if let Some(name) = headed(HYPEREDGE) {
        return Ok(Some(name));
    }
    let is_index = |at: usize| INDEX.contains(&headings[at].as_str());
    if free.len() > 1 && free.iter().any(|&at| is_index(at) && !file.holds_integers(at)) {
        return Err(unsplittable("this has a data frame's index, which may name its rows"));
    }
    Ok(free.iter().copied().min_by_key(|&at| is_index(at)))
}

/// The column of `role`: the one that its `flag` names or numbers, else the `usual` one.
fn pick(
    headings: &[&str],
    role: &str,
    flag: Option<&str>,
    usual: &dyn Fn(usize) -> bool,
) -> Result<Option<usize>, Fault> {
    let fits = |&at: &usize| flag.map_or_else(|| usual(at), |flag| is_called(headings[at], flag));
    let numbered = flag.and_then(place_of_number).filter(|&at| at < headings.len());
    let cause = match (&Vec::from_iter((0..headings.len()).filter(fits))[..], flag) {
        (&[column], _) => return Ok(Some(column)),
        ([], Some(flag)) if numbered.is_none() => {
            format!("--{role}-column {} names no column", quoted(flag))
        }
        ([], _) => return Ok(numbered),
        _ => format!("several columns could be the {role}: pass --{role}-column"),
    };
    Err(Fault::new(format!("{cause}. The columns are {}", list(headings))))
}

/// The first few `headings`, for a message.
pub(super) fn list(headings: &[impl AsRef<str>]) -> String {
    Vec::from_iter(headings.iter().take(20).map(|heading| quoted(heading.as_ref()))).join(", ")
}
