//! Gathers named vertices and hyperedges, and numbers them.

use indexmap::IndexSet;

use crate::name::{plain_integer, quoted};
use crate::read::decimal::whole_threshold;
use crate::read::pins::Pins;
use crate::read::weights::Weights;
use crate::read::{Context, Fault, Loaded};
use crate::{Hypergraph, MAX_VERTICES, ThresholdRule, Vertices, limits};

/// A hypergraph so far. Vertices and hyperedges go by the order in which they first came.
pub(in crate::read) struct Builder<'a> {
    pub context: &'a mut Context,
    vertices: IndexSet<String>,
    /// Empty where the format does not name its hyperedges.
    hyperedges: IndexSet<String>,
    /// Each hyperedge's own threshold.
    rules: Vec<Option<ThresholdRule>>,
    pins: Pins,
    pin_count: usize,
    weights: Weights,
}

impl<'a> Builder<'a> {
    pub fn new(context: &'a mut Context) -> Self {
        let weights = Weights::new(context);
        let (vertices, hyperedges) = (IndexSet::new(), IndexSet::new());
        Self {
            context,
            vertices,
            hyperedges,
            rules: Vec::new(),
            pins: Pins::default(),
            pin_count: 0,
            weights,
        }
    }

    /// The vertex called `name`, which is added if it is new.
    pub fn vertex(&mut self, name: &str) -> Result<u32, Fault> {
        intern(&mut self.vertices, name, ("vertices", MAX_VERTICES), self.context)
    }

    /// The vertex called `name`, if there is one.
    pub fn known_vertex(&self, name: &str) -> Option<u32> {
        self.vertices.get_index_of(name).map(|vertex| vertex as u32)
    }

    /// The hyperedge called `name`, which is added if it is new. If some have no name yet, a new
    /// name goes to the first of those.
    pub fn hyperedge(&mut self, name: &str) -> Result<u32, Fault> {
        let hyperedge =
            intern(&mut self.hyperedges, name, ("hyperedges", limits::HYPEREDGES), self.context)?;
        self.rules.resize(self.hyperedges.len().max(self.rules.len()), None);
        Ok(hyperedge)
    }

    /// A new hyperedge, in a file that names none.
    pub fn unnamed_hyperedge(&mut self) -> Result<u32, Fault> {
        let hyperedge = next_number(self.rules.len(), ("hyperedges", limits::HYPEREDGES))?;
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
            fault.about(&format!("vertex {}", quoted(&self.vertices[vertex as usize])))
        };
        self.weights.set(vertex, weight, self.context).map_err(about)
    }

    /// Notes a hyperedge's own `threshold` or its `weight`, whichever the options use.
    pub fn limit(
        &mut self,
        hyperedge: u32,
        threshold: Option<&str>,
        weight: Option<&str>,
    ) -> Result<(), Fault> {
        let rule = match (self.context.options.threshold, given(threshold), given(weight)) {
            (None, Some(text), _) if text.ends_with('%') || text.eq_ignore_ascii_case("mis") => {
                text.parse().map_err(Fault::new)
            }
            (None, Some(text), _) | (Some(ThresholdRule::Weights), _, Some(text)) => {
                whole_threshold(text).map(ThresholdRule::Count)
            }
            _ => return Ok(()),
        };
        let noted = rule.and_then(|rule| match self.rules[hyperedge as usize].replace(rule) {
            Some(earlier) if earlier != rule => {
                Err(Fault::new(format!("it has two thresholds, {earlier} and {rule}")))
            }
            _ => Ok(()),
        });
        noted.map_err(|fault| fault.about(&self.describe(hyperedge as usize)))
    }

    /// The first hyperedge that has no threshold of its own though others do.
    pub fn odd_one_out(&self) -> Option<String> {
        let without = self.rules.iter().position(Option::is_none)?;
        self.rules.iter().any(Option::is_some).then(|| self.describe(without))
    }

    fn describe(&self, hyperedge: usize) -> String {
        let name = self.hyperedges.get_index(hyperedge);
        format!(
            "hyperedge {}",
            name.map_or_else(|| (hyperedge + 1).to_string(), |name| quoted(name))
        )
    }

    /// Where no hyperedge has two vertices, a name with a separator in it is likely a whole list.
    fn warn_of_lists(&mut self) {
        let separators: &[char] =
            if self.pin_count == 0 { &[',', ';', '|'] } else { &[',', ';', '|', ' '] };
        if self.pin_count <= self.rules.len()
            && let Some(name) = self.vertices.iter().find(|name| name.contains(separators))
        {
            let text = format!(
                "{} is read as one vertex; if it is a list, give each vertex its own row or item",
                quoted(name)
            );
            self.context.warn(None, &text);
        }
    }

    /// Numbers the vertices in the order of their names, so that the order of the rows is of no
    /// account: plain integers by value, then all other names by their bytes.
    pub fn finish(mut self) -> Result<Loaded, Fault> {
        if let Some(hyperedge) = self.odd_one_out().filter(|_| self.context.by_weights()) {
            return Err(Fault::new(format!(
                "{hyperedge} has no weight, which --threshold weights needs"
            )));
        }
        self.context.expect_hyperedge_weights(self.rules.iter().all(Option::is_some))?;

        self.warn_of_lists();

        let keyed = |name: String| (plain_integer(&name).unwrap_or(i128::MAX), name);
        let mut sorted: Vec<((i128, String), u32)> =
            self.vertices.into_iter().map(keyed).zip(0..).collect();
        sorted.sort_unstable();
        let (names, places): (Vec<String>, Vec<u32>) =
            sorted.into_iter().map(|((_, name), place)| (name, place)).unzip();
        let mut numbers = vec![0; places.len()];
        places.iter().zip(0..).for_each(|(&place, number)| numbers[place as usize] = number);
        self.pins.renumber(&numbers);

        let vertices = Vertices { names: Some(names), ..Vertices::numbered(places.len() as u32) };
        let vertices =
            self.weights.weigh(vertices, |vertex| places[vertex as usize], self.context)?;
        let default = self.context.rule();
        let threshold = |hyperedge: u32, size| {
            self.rules[hyperedge as usize].unwrap_or(default).threshold(size, 0)
        };
        let batches = self.pins.group(self.rules.len() as u32, threshold, self.context)?;
        let hyperedge_names =
            (!self.hyperedges.is_empty()).then(|| self.hyperedges.into_iter().collect());
        Ok(Loaded { hypergraph: Hypergraph { vertices, batches }, hyperedge_names, hif: None })
    }
}

/// `value`, unless it is how a data frame writes that there is none.
fn given(value: Option<&str>) -> Option<&str> {
    const NONE: [&str; 8] = ["", "na", "n/a", "#n/a", "nan", "nil", "none", "null"];
    value.map(str::trim).filter(|value| !NONE.iter().any(|none| none.eq_ignore_ascii_case(value)))
}

fn intern(
    names: &mut IndexSet<String>,
    name: &str,
    limit: (&str, u32),
    context: &mut Context,
) -> Result<u32, Fault> {
    if let Some(known) = names.get_index_of(name) {
        return Ok(known as u32);
    }
    if name.is_empty() {
        return Err(Fault::new("a name is empty"));
    }
    if name.len() > limits::NAME {
        return Err(Fault::new(format!(
            "the name {} is longer than the limit of {} bytes",
            quoted(name),
            limits::NAME
        )));
    }
    let number = next_number(names.len(), limit)?;
    context.memory.spend(name.len() + 200)?;
    names.insert(name.into());
    Ok(number)
}

fn next_number(count: usize, (what, limit): (&str, u32)) -> Result<u32, Fault> {
    let number = u32::try_from(count).ok().filter(|&number| number < limit);
    number.ok_or_else(|| Fault::new(format!("there are more {what} than the limit of {limit}")))
}
