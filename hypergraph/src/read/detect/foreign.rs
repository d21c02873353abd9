//! Formats that hgmis knows and does not read, each with a way to convert it.

use crate::read::Fault;
use crate::read::container::content;

/// A format that is not read.
pub(super) struct Foreign {
    pub name: &'static str,
    conversion: String,
}

impl Foreign {
    /// The format that `head`, the start of a text, is written in.
    pub fn of(head: &str) -> Option<Self> {
        let is_comment = |line: &str| line.starts_with('%') || line.starts_with("//");
        let lines = || content(head).map(|(line, _)| line).filter(|line| !is_comment(line));
        let first = lines().next()?;
        let words: Vec<String> = first.split_whitespace().take(3).map(str::to_lowercase).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let second = lines().nth(1).unwrap_or_default();
        let has = |text: &str| head.contains(text);
        // HIF's incidences may come after the head.
        let is_hif = ["\"incidences\"", "\"network-type\"", "\"node\":"].into_iter().any(has);
        let is_json = first.starts_with('{') && !is_hif;
        Some(match words[..] {
            _ if first.starts_with('<') && has("<graphml") => {
                graph("GraphML", "nx.read_graphml('FILE')")
            }
            _ if first.starts_with('<') && has("<gexf") => graph("GEXF", "nx.read_gexf('FILE')"),
            _ if is_markup(first) => Self {
                name: "XML or HTML",
                conversion: "Save its table as CSV, with the columns hyperedge and vertex".into(),
            },
            ["graph" | "graph[" | "creator", ..] if is_gml(lines()) => {
                graph("GML", "nx.read_gml('FILE')")
            }
            ["graph" | "digraph" | "strict" | "graph{" | "digraph{", ..]
                if first.contains('{') || second.starts_with('{') =>
            {
                graph("DOT (Graphviz)", "nx.nx_pydot.read_dot('FILE')")
            }
            ["*vertices" | "*network", ..] => graph("Pajek", "nx.read_pajek('FILE')"),
            ["adjacencyhypergraph" | "weightedadjacencyhypergraph"] => {
                hygra(words[0].starts_with('w'))
            }
            _ if is_json && (has("\"edge-dict\"") || has("\"hypergraph-data\"")) => Self {
                name: "XGI's old JSON",
                conversion: "Convert it to HIF: python -c \"import json, xgi; \
                             xgi.write_hif(xgi.from_hypergraph_dict(json.load(open('FILE'))), \
                             'hypergraph.json')\""
                    .into(),
            },
            _ if is_json && is_node_link(head) => graph(
                "node-link JSON",
                "nx.node_link_graph(d := __import__('json').load(open('FILE')), \
                 edges='links' if 'links' in d else 'edges')",
            ),
            [_, _] if has("\n# GMT ") && lines().any(|line| line.ends_with('}')) => {
                graph("NetworkX's multiline adjacency list", "nx.read_multiline_adjlist('FILE')")
            }
            _ if [first, second].iter().all(|line| is_gene_set(line)) => Self {
                name: "GMT (gene sets)",
                conversion: "Drop its links: cut -f 1,3- FILE > sets.tsv, and read that as groups"
                    .into(),
            },
            _ if is_hyperbench(first, second) => Self {
                name: "HyperBench",
                conversion:
                    "Convert it: grep -v '^%' FILE | tr -d ' \\t\\r\\n' | grep -o '([^)]*)' \
                             | tr -d '()' > hypergraph.lines"
                        .into(),
            },
            _ => return None,
        })
    }

    pub fn refusal(&self) -> Fault {
        Fault::new(format!("this is {}, which hgmis does not read. {}", self.name, self.conversion))
    }
}

/// A graph that NetworkX reads with `reading`. Unlike an edge list, lists of neighbors keep the
/// vertices that have none.
fn graph(name: &'static str, reading: &str) -> Foreign {
    let conversion = format!(
        "Convert it: python -c \"import networkx as nx; nx.write_adjlist({reading}, \
         'graph.adjlist', delimiter=chr(9))\""
    );
    Foreign { name, conversion }
}

fn hygra(is_weighted: bool) -> Foreign {
    let start = if is_weighted { "n+2*m" } else { "n+m" };
    let conversion = format!(
        "Convert it: python -c \"n,m,h,k,*t=open('FILE').read().split()[1:]; \
         n,m,h,k=map(int,(n,m,h,k)); t=t[{start}:]; o=[*map(int,t[:h]),k]; \
         [print(*t[h+a:h+b]) for a,b in zip(o,o[1:])]\" > hypergraph.lines"
    );
    Foreign { name: "Hygra", conversion }
}

fn is_markup(first: &str) -> bool {
    let start = first.get(..5).unwrap_or(first).to_ascii_lowercase();
    ["<?xml", "<!doc", "<html", "<tabl"].contains(&start.as_str())
}

/// GML opens with `graph [`, perhaps after its creator and version.
fn is_gml<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let start: String = lines.take(4).flat_map(str::split_whitespace).take(64).collect();
    start.contains("graph[")
}

/// A name, a link, and then members that are no links.
fn is_gene_set(line: &str) -> bool {
    line.split('\t').take(3).map(|cell| cell.starts_with("http")).eq([false, true, false])
}

fn is_node_link(head: &str) -> bool {
    let has = |key: &str| head.contains(&format!("\"{key}\""));
    has("nodes")
        && (has("multigraph") || (has("links") || has("edges")) && has("source") && has("target"))
}

/// `name(a, b),` on each line, and a full stop after the last.
fn is_hyperbench(first: &str, second: &str) -> bool {
    let opens = |line: &str| {
        line.split_once('(').map(|(name, _)| name.trim_end()).is_some_and(|name| {
            !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_:-".contains(c))
        })
    };
    opens(first) && (first.ends_with(").") || first.ends_with("),") && opens(second))
}
