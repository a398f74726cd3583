//! What can become of a row, and the count of each.

use std::fmt;

pub enum Outcome {
    Right,
    /// The right value, shown with the right digits but other spacing than the row's.
    SpacedOtherwise(String),
    RefusedAsExpected,
    RefusedAsAmbiguous,
    Wrong(String),
    OrdinaryRefused(vo_core::Error),
}

impl Outcome {
    pub fn remark(&self) -> Option<String> {
        match self {
            Self::SpacedOtherwise(found) => Some(format!("spaced otherwise: {found}")),
            Self::Wrong(found) => Some(format!("wrong: {found}")),
            Self::OrdinaryRefused(error) => Some(format!("refused: {error}")),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Tally {
    right: usize,
    spaced_otherwise: usize,
    refused_as_expected: usize,
    refused_as_ambiguous: usize,
    wrong: usize,
    ordinary_refused: usize,
}

impl Tally {
    pub fn count(&mut self, outcome: &Outcome) {
        *match outcome {
            Outcome::Right => &mut self.right,
            Outcome::SpacedOtherwise(_) => &mut self.spaced_otherwise,
            Outcome::RefusedAsExpected => &mut self.refused_as_expected,
            Outcome::RefusedAsAmbiguous => &mut self.refused_as_ambiguous,
            Outcome::Wrong(_) => &mut self.wrong,
            Outcome::OrdinaryRefused(_) => &mut self.ordinary_refused,
        } += 1;
    }

    fn rows(&self) -> usize {
        self.right
            + self.spaced_otherwise
            + self.refused_as_expected
            + self.refused_as_ambiguous
            + self.wrong
            + self.ordinary_refused
    }

    pub fn passed(&self) -> bool {
        self.wrong == 0 && self.ordinary_refused == 0
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            right,
            spaced_otherwise,
            refused_as_expected,
            refused_as_ambiguous,
            wrong,
            ordinary_refused,
        } = self;
        write!(
            f,
            "{:>4} rows, {right:>4} right, {refused_as_expected:>4} refused as expected, ",
            self.rows()
        )?;
        write!(f, "{refused_as_ambiguous} as ambiguous, {wrong} wrong, {ordinary_refused} ordinary refused")?;
        if *spaced_otherwise > 0 {
            write!(f, ", {spaced_otherwise} spaced otherwise")?;
        }
        Ok(())
    }
}
