//! Lets a long computation hear the clock.

/// The work between two looks at the clock. A unit is about one pin visited.
const WORK_PER_LOOK: usize = 1 << 14;

/// The computation must end now.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Halt;

/// Counts a computation's work, and now and then asks whether it may go on.
pub(crate) struct Pace<'a> {
    work: usize,
    look: &'a mut dyn FnMut() -> Result<(), Halt>,
}

impl<'a> Pace<'a> {
    pub fn new(look: &'a mut dyn FnMut() -> Result<(), Halt>) -> Self {
        Self { work: 0, look }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.work += work + 1;
        if self.work < WORK_PER_LOOK {
            return Ok(());
        }
        self.work = 0;
        (self.look)()
    }
}
