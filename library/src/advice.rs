//! What the user should know, before a job starts, of its options on their input.

use hgmis_algorithms::{Algorithm, Options, PaperConstants, Rules, Structure};
use hgmis_hypergraph::{Batch, Hypergraph};

/// Up to these sizes the paper's rules take seconds, and a copy of the input costs nothing.
const SMALL_VERTICES: u32 = 5_000;
const SMALL_PINS: u64 = 500_000;

/// Follows an input as it is read, and gathers warnings. Each comes at most once.
#[derive(Debug, Default)]
pub struct Advice {
    /// The paper's constants and the input so far, as long as a warning about them may be due.
    watched: Option<(PaperConstants, Hypergraph)>,
    warnings: Vec<String>,
}

impl Advice {
    /// Advice on a job with these `options`.
    pub fn new(options: &Options) -> Self {
        let mut advice = Self::default();
        if options.waves && options.algorithm != Algorithm::Greedy {
            advice.warnings.push("--algorithm has no effect on --waves, which has its own".into());
        }
        if options.algorithm != Algorithm::KuhnZheng {
            return advice;
        }
        if options.weighted && options.improve.is_none() {
            advice.warnings.push(
                "--weighted has no effect on the set, since kuhn-zheng ignores weights: add \
                 --improve, or use --algorithm greedy or local"
                    .into(),
            );
        }
        if let Rules::Paper(constants) = options.rules {
            advice.watched = Some((constants, Hypergraph::default()));
        }
        advice
    }

    /// The warnings since the last call.
    pub fn take(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// Takes in the number of the input's `vertices`, and warns at once if there are many.
    pub fn begin(&mut self, vertices: u32) {
        let Some((constants, input)) = &mut self.watched else { return };
        if vertices <= SMALL_VERTICES {
            *input = Hypergraph::new(vertices);
        } else {
            self.warnings.push(of_size(*constants, vertices));
            self.watched = None;
        }
    }

    /// Takes in the input's next `batch`, and warns if that makes it large.
    pub fn see(&mut self, batch: &Batch) {
        let Some((constants, input)) = &mut self.watched else { return };
        if input.pin_count() + batch.pins().len() as u64 <= SMALL_PINS {
            input.batches.push(batch.clone());
        } else {
            self.warnings.push(of_size(*constants, input.vertices.count));
            self.watched = None;
        }
    }

    /// Warns if the whole input is small, but not linear.
    pub fn finish(&mut self) {
        if self.watched.take().is_some_and(|(_, input)| Structure::of(&input).overlap.is_some()) {
            self.warnings.push(
                "this hypergraph is not linear (`hgmis inspect` shows where). The set \
                 will be correct, but the paper's bounds on time do not apply"
                    .into(),
            );
        }
    }
}

fn of_size(constants: PaperConstants, vertices: u32) -> String {
    let n = f64::from(vertices);
    let pace = match constants.probability_cap * n <= n.ln().powf(constants.probability_exponent) {
        true => format!(
            "--rules paper elects one vertex of each cluster in an iteration, so this large input \
             can take up to {vertices} iterations, each a pass over its pins. Use --rules tuned, \
             or add --probability-exponent 0 --probability-cap 0.5"
        ),
        false => {
            "--rules paper can take far more iterations than --rules tuned on this large input"
                .to_owned()
        }
    };
    format!(
        "{pace}. The set will be correct; the paper's bounds on time hold only for its \
         own constants, on linear hypergraphs"
    )
}
