//! Gathers named vertices and hyperedges, and numbers them.

use super::entries::{Entries, HyperedgeTicket, Note, VertexTicket};
use super::numbering::{Numbering, next_number};
use super::order;
use crate::name::quoted;
use crate::read::cell::given;
use crate::read::context::HAS_NO_THRESHOLD;
use crate::read::decimal::whole_threshold;
use crate::read::pins::Pins;
use crate::read::weights::Weights;
use crate::read::{Context, Fault, Loaded};
use crate::{Hypergraph, MAX_VERTICES, ThresholdRule, Vertices, limits};

/// A hypergraph so far. Vertices and hyperedges go by the order in which they first came.
pub(in crate::read) struct Builder<'a> {
    pub context: &'a mut Context,
    vertices: Numbering,
    /// Empty where the format does not name its hyperedges.
    hyperedges: Numbering,
    /// Each hyperedge's own threshold.
    rules: Vec<Option<ThresholdRule>>,
    pins: Pins,
    pin_count: usize,
    weights: Weights,
}

impl<'a> Builder<'a> {
    pub fn new(context: &'a mut Context) -> Self {
        let weights = Weights::new(context);
        Self {
            context,
            vertices: Numbering::new("vertices", MAX_VERTICES),
            hyperedges: Numbering::new("hyperedges", limits::HYPEREDGES),
            rules: Vec::new(),
            pins: Pins::default(),
            pin_count: 0,
            weights,
        }
    }

    /// The vertex called `name`, which is added if it is new.
    pub fn vertex(&mut self, name: &str) -> Result<u32, Fault> {
        self.vertices.number(name, self.context)
    }

    /// The vertex called `name`, if there is one.
    pub fn known_vertex(&self, name: &str) -> Option<u32> {
        self.vertices.find(name)
    }

    /// The hyperedge called `name`, which is added if it is new. If some have no name yet, a new
    /// name goes to the first of those.
    pub fn hyperedge(&mut self, name: &str) -> Result<u32, Fault> {
        let hyperedge = self.hyperedges.number(name, self.context)?;
        self.rules.resize(self.rules.len().max(self.hyperedges.names().len()), None);
        Ok(hyperedge)
    }

    /// A new hyperedge, in a file that names none.
    pub fn unnamed_hyperedge(&mut self) -> Result<u32, Fault> {
        let hyperedge = next_number(self.rules.len(), "hyperedges", limits::HYPEREDGES)?;
        self.context.memory.spend(16)?;
        self.rules.push(None);
        Ok(hyperedge)
    }

    /// Puts the vertex called `name` in `hyperedge`, and gives that vertex.
    pub fn pin(&mut self, hyperedge: u32, name: &str) -> Result<u32, Fault> {
        let vertex = self.vertex(name)?;
        self.pin_count += 1;
        self.pins.push(hyperedge, vertex, self.context).map(|()| vertex)
    }

    pub fn weigh_vertex(&mut self, vertex: u32, weight: Option<&str>) -> Result<(), Fault> {
        let Some(weight) = given(weight) else { return Ok(()) };
        let about = |fault: Fault| {
            fault.about(&format!("vertex {}", quoted(&self.vertices.names()[vertex as usize])))
        };
        self.weights.set(vertex, weight, self.context).map_err(about)
    }

    /// Notes a hyperedge's own `threshold` or its `weight`, whichever the options use.
    pub fn set_threshold(
        &mut self,
        hyperedge: u32,
        threshold: Option<&str>,
        weight: Option<&str>,
    ) -> Result<(), Fault> {
        let Some(rule) = own_rule(self.context.options.threshold, threshold, weight) else {
            return Ok(());
        };
        let noted = rule.and_then(|rule| match self.rules[hyperedge as usize].replace(rule) {
            Some(earlier) if earlier != rule => {
                Err(Fault::new(format!("it has two thresholds, {earlier} and {rule}")))
            }
            _ => Ok(()),
        });
        noted.map_err(|fault| fault.about(&self.describe(hyperedge as usize)))
    }

    /// Does all that a [`Recorder`](super::Recorder) took down.
    pub fn add(&mut self, entries: &Entries) -> Result<(), Fault> {
        let vertices = self.vertices.number_all(&entries.vertices, self.context)?;
        let mut hyperedges = self.hyperedges.number_all(&entries.hyperedges, self.context)?;
        self.rules.resize(self.rules.len().max(self.hyperedges.names().len()), None);
        for _ in 0..entries.unnamed_hyperedges {
            hyperedges.push(self.unnamed_hyperedge()?);
        }
        let vertex = |VertexTicket(place)| vertices[place as usize];
        let hyperedge = |HyperedgeTicket(place)| hyperedges[place as usize];
        self.pin_count += entries.pins.len();
        for &(holder, member) in &entries.pins {
            self.pins.push(hyperedge(holder), vertex(member), self.context)?;
        }
        entries.notes.iter().zip(entries.values.iter()).try_for_each(|(&(place, note), value)| {
            match note {
                Note::Threshold(of) => self.set_threshold(hyperedge(of), Some(value), None),
                Note::HyperedgeWeight(of) => self.set_threshold(hyperedge(of), None, Some(value)),
                Note::VertexWeight(of) => self.weigh_vertex(vertex(of), Some(value)),
            }
            .map_err(|fault| fault.on_line(place))
        })
    }

    /// In a table, a threshold that only some hyperedges lack is likely forgotten.
    pub fn warn_of_missing_threshold(&mut self) {
        if let Some(hyperedge) = self.odd_one_out().filter(|_| !self.context.by_weights()) {
            self.context.warn(None, &format!("{hyperedge} {HAS_NO_THRESHOLD}"));
        }
    }

    /// The first hyperedge that has no threshold of its own though others do.
    fn odd_one_out(&self) -> Option<String> {
        let without = self.rules.iter().position(Option::is_none)?;
        self.rules.iter().any(Option::is_some).then(|| self.describe(without))
    }

    fn describe(&self, hyperedge: usize) -> String {
        let name = self.hyperedges.names().get(hyperedge);
        format!("hyperedge {}", name.map_or_else(|| (hyperedge + 1).to_string(), quoted))
    }

    /// Where no hyperedge has two vertices, a name with a separator in it is likely a whole list.
    fn warn_of_lists(&mut self) {
        let separators: &[char] =
            if self.pin_count == 0 { &[',', ';', '|'] } else { &[',', ';', '|', ' '] };
        if self.pin_count <= self.rules.len()
            && let Some(name) = self.vertices.names().iter().find(|name| name.contains(separators))
        {
            let text = format!(
                "{} is read as one vertex; if it is a list, give each vertex its own row or item",
                quoted(name)
            );
            self.context.warn(None, &text);
        }
    }

    /// Numbers the vertices in the order of their names, so that the order of the rows is of no
    /// account.
    pub fn finish(mut self) -> Result<Loaded, Fault> {
        if let Some(hyperedge) = self.odd_one_out().filter(|_| self.context.by_weights()) {
            return Err(Fault::new(format!(
                "{hyperedge} has no weight, which --threshold weights needs"
            )));
        }
        self.context.expect_hyperedge_weights(self.rules.iter().all(Option::is_some))?;

        self.warn_of_lists();

        let (unsorted, hyperedge_names) =
            (self.vertices.into_names(), self.hyperedges.into_names());
        let places = order::sorted(&unsorted);
        self.pins.renumber(&order::ranks(&places));

        let names = places.iter().map(|&place| unsorted[place as usize].to_owned()).collect();
        let vertices = Vertices { names: Some(names), ..Vertices::numbered(places.len() as u32) };
        let vertices =
            self.weights.weigh(vertices, |vertex| places[vertex as usize], self.context)?;
        let default = self.context.rule();
        let threshold = |hyperedge: u32, size| {
            self.rules[hyperedge as usize].unwrap_or(default).threshold(size, 0)
        };
        let batches = self.pins.group(self.rules.len() as u32, threshold, self.context)?;
        let hyperedge_names = Some(hyperedge_names).filter(|names| !names.is_empty());
        Ok(Loaded { hypergraph: Hypergraph { vertices, batches }, hyperedge_names, hif: None })
    }
}

/// The rule that a hyperedge's `threshold` or its `weight` gives it, if `--threshold` as it is
/// `asked` uses either.
pub(in crate::read) fn own_rule(
    asked: Option<ThresholdRule>,
    threshold: Option<&str>,
    weight: Option<&str>,
) -> Option<Result<ThresholdRule, Fault>> {
    Some(match (asked, given(threshold), given(weight)) {
        (None, Some(text), _) if text.ends_with('%') || text.eq_ignore_ascii_case("mis") => {
            text.parse().map_err(Fault::new)
        }
        (None, Some(text), _) | (Some(ThresholdRule::Weights), _, Some(text)) => {
            whole_threshold(text).map(ThresholdRule::Count)
        }
        _ => return None,
    })
}
