//! A job's options, to and from their message.

use std::time::Duration;

use hgmis_algorithms::{Algorithm, Budget, Marks, Options, PaperConstants, Rules};

use crate::{
    Malformed,
    api::{self, options::Improve},
};

impl From<&Options> for api::Options {
    fn from(options: &Options) -> Self {
        // No `..` here or below, so that a new option cannot be left out of the protocol.
        let &Options { algorithm, rules, congest, seed, weighted, improve, at_most, waves } =
            options;
        let algorithm = match algorithm {
            Algorithm::KuhnZheng => api::Algorithm::KuhnZheng,
            Algorithm::Local => api::Algorithm::Local,
            Algorithm::Greedy => api::Algorithm::Greedy,
        };
        let paper_rules = match rules {
            Rules::Tuned => None,
            Rules::Paper(constants) => Some(constants.into()),
        };
        let improve = improve.map(|budget| match budget {
            Budget::Time(time) => Improve::ImproveSeconds(time.as_secs_f64()),
            Budget::Steps(steps) => Improve::ImproveSteps(steps),
        });
        Self {
            algorithm: algorithm.into(),
            paper_rules,
            congest,
            seed,
            weighted,
            improve,
            at_most,
            waves,
        }
    }
}

impl TryFrom<api::Options> for Options {
    type Error = Malformed;

    fn try_from(options: api::Options) -> Result<Self, Malformed> {
        let api::Options {
            algorithm,
            paper_rules,
            congest,
            seed,
            weighted,
            improve,
            at_most,
            waves,
        } = options;
        let algorithm = match api::Algorithm::try_from(algorithm) {
            Ok(api::Algorithm::KuhnZheng) => Algorithm::KuhnZheng,
            Ok(api::Algorithm::Local) => Algorithm::Local,
            Ok(api::Algorithm::Greedy) => Algorithm::Greedy,
            Err(_) => return Err(Malformed(format!("unknown algorithm {algorithm}"))),
        };
        let rules = paper_rules.map_or(Rules::Tuned, |rules| Rules::Paper(rules.into()));
        let improve = match improve {
            None => None,
            Some(Improve::ImproveSteps(steps)) => Some(Budget::Steps(steps)),
            Some(Improve::ImproveSeconds(seconds)) => Some(Budget::Time(
                Duration::try_from_secs_f64(seconds)
                    .map_err(|_| Malformed(format!("cannot search for {seconds} seconds")))?,
            )),
        };
        let options = Self { algorithm, rules, congest, seed, weighted, improve, at_most, waves };
        options.validate().map_err(Malformed::new)?;
        Ok(options)
    }
}

impl From<PaperConstants> for api::PaperRules {
    fn from(constants: PaperConstants) -> Self {
        Self {
            idle_exponent: Some(constants.idle_exponent),
            equitable_exponent: Some(constants.equitable_exponent),
            probability_exponent: Some(constants.probability_exponent),
            small_cluster: Some(constants.small_cluster),
            probability_cap: Some(constants.probability_cap),
        }
    }
}

impl From<api::PaperRules> for PaperConstants {
    fn from(rules: api::PaperRules) -> Self {
        let paper = Self::default();
        Self {
            idle_exponent: rules.idle_exponent.unwrap_or(paper.idle_exponent),
            equitable_exponent: rules.equitable_exponent.unwrap_or(paper.equitable_exponent),
            probability_exponent: rules.probability_exponent.unwrap_or(paper.probability_exponent),
            small_cluster: rules.small_cluster.unwrap_or(paper.small_cluster),
            probability_cap: rules.probability_cap.unwrap_or(paper.probability_cap),
        }
    }
}

impl From<Marks> for api::Marks {
    fn from(Marks { included, excluded, start }: Marks) -> Self {
        Self { included, excluded, start }
    }
}

impl From<api::Marks> for Marks {
    fn from(api::Marks { included, excluded, start }: api::Marks) -> Self {
        Self { included, excluded, start }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_survive_their_message() {
        let options = Options {
            rules: Rules::Paper(PaperConstants { small_cluster: 3, ..Default::default() }),
            seed: u64::MAX,
            improve: Some(Budget::Time(Duration::from_millis(1500))),
            ..Options::default()
        };
        assert_eq!(api::Options::from(&options).try_into(), Ok(options));
        assert_eq!(api::Options::default().try_into(), Ok(Options::default()));
    }

    #[test]
    fn impossible_options_are_refused() {
        let improve = Some(Improve::ImproveSeconds(f64::NAN));
        assert!(Options::try_from(api::Options { improve, ..Default::default() }).is_err());
        assert!(Options::try_from(api::Options { algorithm: 99, ..Default::default() }).is_err());
    }
}
