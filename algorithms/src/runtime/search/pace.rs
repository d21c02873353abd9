//! Lets a long computation hear the clock.

/// The work between two looks at the clock. A unit is about one pin visited.
const WORK_PER_LOOK: u64 = 1 << 14;

/// The computation must end now.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Halt;

/// Counts a computation's work, and now and then asks whether it may go on.
pub(crate) struct Pace<'a> {
    spent: u64,
    next_look: u64,
    /// Where the present [turn](Self::turn) ends.
    turn_end: u64,
    look: &'a mut dyn FnMut() -> Result<(), Halt>,
}

impl<'a> Pace<'a> {
    pub fn new(look: &'a mut dyn FnMut() -> Result<(), Halt>) -> Self {
        Self { spent: 0, next_look: WORK_PER_LOOK, turn_end: u64::MAX, look }
    }

    /// All work so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Counts `work` that cannot halt.
    #[inline]
    pub fn note(&mut self, work: usize) {
        self.spent += work as u64 + 1;
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.note(work);
        if self.spent >= self.next_look {
            (self.look)()?;
            self.next_look = self.spent + WORK_PER_LOOK;
        }
        if self.spent < self.turn_end { Ok(()) } else { Err(Halt) }
    }

    /// Runs `task`, which also halts once it has done `work`. That is the same place on every run.
    pub fn turn<T>(&mut self, work: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer_end = self.turn_end;
        self.turn_end = outer_end.min(self.spent.saturating_add(work));
        let result = task(self);
        self.turn_end = outer_end;
        result
    }
}
