//! Why a job fails.

/// Why a shard could not finish.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The transport gave up: a peer was lost, or the job was cancelled. A restart may succeed.
    #[error("interrupted: {0}")]
    Interrupted(String),
    /// A frame, a summary or a shard's input does not follow the protocol.
    #[error("malformed {0}")]
    Malformed(&'static str),
    /// The options contradict each other, or are out of range.
    #[error("{0}")]
    Options(String),
    /// A shard cannot read its part of the input.
    #[error("{0}")]
    Input(String),
    /// Something does not fit on one shard.
    #[error("{0}")]
    TooLarge(String),
    /// Under `--congest`, a message was too long for one slot, which is a bug in hgmis.
    #[error("a message of {bits} bits is over the CONGEST budget of {budget}")]
    OverBudget {
        /// What was put on one pin, in one direction, in one slot.
        bits: u32,
        /// What the model allows there.
        budget: u32,
    },
    /// The final check rejected the set, which is a bug in hgmis.
    #[error(
        "the set failed its check: {over} hyperedges are over their threshold, \
         and {addable} vertices could still join"
    )]
    Rejected {
        /// Hyperedges that hold more of the set than their threshold.
        over: u64,
        /// Vertices outside the set that no full hyperedge keeps out.
        addable: u64,
    },
    /// The final check rejected the schedule, which is a bug in hgmis.
    #[error(
        "the schedule failed its check: {over} hyperedges are over their threshold, \
         and {misplaced} vertices lack a wave or should have none"
    )]
    BadSchedule {
        /// Hyperedges that hold more of some wave than they have room for.
        over: u64,
        /// Vertices that have a wave if and only if they should have none.
        misplaced: u64,
    },
    /// The final check found that the set ignores the user's choices, which is a bug in hgmis.
    #[error("the set failed its check: {0} included or excluded vertices are on the wrong side")]
    Disobedient(u64),
}
