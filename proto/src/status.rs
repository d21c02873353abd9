//! A job's state and progress.

use hgmis_algorithms::{Phase, Progress, Standing};

use crate::api::{self, State};

impl State {
    /// Whether a job in this state stays in it.
    pub fn has_ended(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }

    /// The word for this state.
    pub fn word(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Running => "running",
            Self::Done => "done",
            Self::Failed => "failed",
            Self::Cancelled => "cancelled",
        }
    }
}

impl api::Phase {
    /// The word for this phase.
    pub fn word(self) -> &'static str {
        match self {
            Self::Loading => "loading",
            Self::Decomposing => "decomposing",
            Self::Solving => "solving",
            Self::Improving => "improving",
            Self::Checking => "checking",
        }
    }
}

impl From<Progress> for api::Progress {
    fn from(Progress { round, phase, color, settled, standing, .. }: Progress) -> Self {
        let phase = match phase {
            Phase::Loading => api::Phase::Loading,
            Phase::Decomposing => api::Phase::Decomposing,
            Phase::Solving => api::Phase::Solving,
            Phase::Improving => api::Phase::Improving,
            Phase::Checking => api::Phase::Checking,
        };
        let standing = standing.map(|Standing { best, bound, total, decimals, .. }| {
            api::Standing { best, bound, total, decimals }
        });
        Self { phase: phase.into(), color, settled, round: round.0, standing }
    }
}
