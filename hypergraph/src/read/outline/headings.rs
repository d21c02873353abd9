//! The usual headings of columns.

use crate::read::cell::ends_in_digit;
use crate::read::container::trimmed;

// In the form that `key` gives.
pub(in crate::read) const HYPEREDGE: &[&str] =
    &["hyperedge", "edge", "net", "group", "set", "constraint"];
pub(in crate::read) const VERTEX: &[&str] =
    &["vertex", "vertice", "node", "member", "element", "item"];
/// Where a row is a whole hyperedge, a plain `weight` is that hyperedge's.
pub(in crate::read) const ROW_WEIGHT: &[&str] =
    &[HYPEREDGE_WEIGHT[0], HYPEREDGE_WEIGHT[1], "weight"];
pub(in crate::read) const THRESHOLD: &[&str] = &["threshold"];
pub(in crate::read) const VERTEX_WEIGHT: &[&str] = &["weight", "vertexweight", "nodeweight"];
pub(in crate::read) const HYPEREDGE_WEIGHT: &[&str] = &["hyperedgeweight", "edgeweight"];
/// What data frames call their index.
pub(in crate::read) const INDEX: &[&str] = &["", "#", "index", "Unnamed: 0", "__index_level_0__"];
/// A number that says how strongly a row holds.
pub(super) const STRENGTH: &[&str] =
    &["value", "count", "score", "freq", "present", "kinship", "pihat"];

/// Headings that prove the two ends of an edge.
const PAIRS: [[&str; 2]; 13] = [
    ["iid1", "iid2"],
    ["id1", "id2"],
    ["source", "target"],
    ["sourcenode", "targetnode"],
    ["source", "destination"],
    ["src", "dst"],
    ["src", "dest"],
    ["from", "to"],
    ["fromnode", "tonode"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["nodea", "nodeb"],
    ["vertexa", "vertexb"],
];

/// Headings that often stand for the two ends, but not always.
const LIKELY_PAIRS: [[&str; 2]; 8] = [
    ["left", "right"],
    ["head", "tail"],
    ["first", "second"],
    ["row", "col"],
    ["i", "j"],
    ["u", "v"],
    ["a", "b"],
    ["x", "y"],
];

/// Words that head numbered columns, as in `gene1`, besides those of [`VERTEX`].
const NUMBERED: [&str; 9] =
    ["var", "col", "column", "id", "name", "sample", "gene", "protein", "snp"];

/// What `Node ID`, `node_name` and `nodes` have in common.
pub(in crate::read) fn key(heading: &str) -> String {
    let letters: String = heading.chars().filter(|c| c.is_alphanumeric()).take(32).collect();
    let letters = letters.to_lowercase();
    let singular = letters.strip_suffix('s').unwrap_or(&letters);
    let stem = ["id", "name"].iter().find_map(|suffix| singular.strip_suffix(suffix));
    stem.unwrap_or(singular).into()
}

/// The same, without the number that ends `member 2`.
pub(in crate::read) fn stem(heading: &str) -> String {
    key(unnumbered(heading))
}

/// Whether `heading` is one of the `usual` ones.
pub(in crate::read) fn is_among(heading: &str, usual: &[&str]) -> bool {
    usual.contains(&key(heading).as_str())
}

/// Whether `heading` is a usual one for a hyperedge or a vertex.
pub(in crate::read) fn is_usual(heading: &str) -> bool {
    is_among(heading, HYPEREDGE) || is_among(heading, VERTEX)
}

/// `heading` without the number that ends it.
pub(super) fn unnumbered(heading: &str) -> &str {
    heading.trim_end_matches(|c: char| c.is_ascii_digit())
}

/// Whether `heading` is a common word for a column, with a number after it.
pub(super) fn is_numbered(heading: &str) -> bool {
    let word = unnumbered(heading);
    let is_from_r = matches!(word, "V" | "X");
    let word = word.trim_end_matches(['_', ' ', '.', '-']).to_lowercase();
    ends_in_digit(heading)
        && (is_from_r || NUMBERED.contains(&word.as_str()) || is_among(&word, VERTEX))
}

/// Whether `flag` names the column under `heading`. PLINK starts its header with `#`.
pub(in crate::read) fn is_called(heading: &str, flag: &str) -> bool {
    let (heading, flag) = (trimmed(heading).to_lowercase(), trimmed(flag).to_lowercase());
    heading == flag || heading.strip_prefix('#').is_some_and(|bare| bare.trim_start() == flag)
}

/// The column, from zero, that `flag` numbers from one.
pub(in crate::read) fn place_of_number(flag: &str) -> Option<usize> {
    flag.parse::<usize>().ok()?.checked_sub(1)
}

/// The columns whose cells, joined, name each end of an edge.
pub(in crate::read) type Ends = [Vec<usize>; 2];

/// The ends that `headings` prove. To PLINK and KING, a sample is its family's id and its own.
pub(in crate::read) fn pair(headings: &[impl AsRef<str>]) -> Option<Ends> {
    let keys: Vec<String> = headings.iter().map(|heading| key(heading.as_ref())).collect();
    let place = |wanted: &str| keys.iter().position(|key| key == wanted);
    let (words, [a, b]) =
        PAIRS.iter().find_map(|words| Some((words, [place(words[0])?, place(words[1])?])))?;
    if words[0].strip_suffix('1').is_some_and(|stem| place(&format!("{stem}3")).is_some()) {
        return None;
    }
    let family = |own| {
        let shared = headings.iter().position(|heading| is_called(heading.as_ref(), "FID"));
        place(own).or(shared).filter(|_| words[0].ends_with("id1"))
    };
    Some(
        [(family("fid1"), a), (family("fid2"), b)]
            .map(|(f, own)| f.into_iter().chain([own]).collect()),
    )
}

/// Whether two headings are a usual pair of words, such as `left` and `right`.
pub(super) fn is_likely_pair(a: &str, b: &str) -> bool {
    LIKELY_PAIRS.contains(&[key(a).as_str(), key(b).as_str()])
}

/// Whether two headings suggest two things of one kind: `left` and `right`, or `SNP_A` and `SNP_B`.
pub(in crate::read) fn are_twins(a: &str, b: &str) -> bool {
    let ends = [('1', '2'), ('a', 'b'), ('x', 'y'), ('i', 'j'), ('l', 'r')];
    let (a, b) = (a.to_lowercase(), b.to_lowercase());
    let is_twin = |(p, q)| a.strip_suffix(p).is_some_and(|stem| b.strip_suffix(q) == Some(stem));
    is_likely_pair(&a, &b) || ends.into_iter().any(is_twin)
}
