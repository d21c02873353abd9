//! The dual simplex method: costs never turn negative, and each pivot brings a row into its range.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{CELLS_PER_WORK, Column, Row, TINY, TOLERANCE, Tableau};
use crate::runtime::search::{Halt, Pace};

/// Smaller cells make no pivot.
const LEAST_PIVOT: f64 = 1e-7;

impl Tableau {
    /// Pivots until the shares fit, or their weight is below `cutoff`. It can go on after a halt.
    pub fn solve(&mut self, cutoff: f64, pace: &mut Pace) -> Result<(), Halt> {
        while self.objective >= cutoff && self.pivots_left > 0 {
            self.pivots_left -= 1;
            let Some((row, beyond)) = self.leaving_row() else { break };
            let Some(column) = self.entering_column(row, beyond) else { break };
            let cells = self.pivot(row, column, beyond > 0.0);
            pace.spend(cells / CELLS_PER_WORK + 4 * (self.rows.len() + self.columns.len()))?;
        }
        Ok(())
    }

    /// The row that is farthest beyond its range for its length (steepest edge), and how far.
    fn leaving_row(&self) -> Option<(usize, f64)> {
        let (mut best, mut steepest) = (None, 0.0);
        for (place, &Row { value, range: (low, high), .. }) in self.rows.iter().enumerate() {
            let beyond = value - value.clamp(low, high);
            if beyond.abs() > TOLERANCE && beyond * beyond > steepest {
                let slope = beyond * beyond / (1.0 + squared_length(self.row(place)));
                if slope > steepest {
                    (best, steepest) = (Some((place, beyond)), slope);
                }
            }
        }
        best
    }

    /// The column that brings `row` back from `beyond` its range at the least cost. Cheaper ones
    /// that are too narrow for that cross to their other end.
    fn entering_column(&mut self, row: usize, beyond: f64) -> Option<usize> {
        let cells = self.row(row).iter().map(|cell| cell * beyond.signum()).enumerate();
        let helpful =
            cells.filter(|&(place, cell)| cell > LEAST_PIVOT && self.columns[place].width > 0.0);
        // Of equally cheap ones, the largest cell is the safest. The bits of a positive float are in
        // the order of its value.
        let ratio = |place: usize, cell: f64| (self.columns[place].cost + TINY) / cell;
        let keyed = helpful.map(|(place, cell)| Reverse((ratio(place, cell).to_bits(), place)));
        let (mut candidates, mut left) = (BinaryHeap::from_iter(keyed), beyond.abs());
        loop {
            let Reverse((_, place)) = candidates.pop()?;
            let cell = self.row(row)[place].abs();
            left -= cell * self.columns[place].width;
            if left <= TOLERANCE || candidates.is_empty() {
                return Some(place);
            }
            let (stride, column) = (self.columns.len(), &mut self.columns[place]);
            self.objective -= column.cost;
            (column.at_top, column.cost) = (!column.at_top, -column.cost);
            for (row, cell) in
                self.rows.iter_mut().zip(self.cells[place..].iter_mut().step_by(stride))
            {
                row.value -= *cell;
                *cell = -*cell;
            }
        }
    }

    /// Trades `row`, which ends at the top of its range or the bottom, for `column`. Returns the
    /// cells that changed.
    fn pivot(&mut self, row: usize, column: usize, at_top: bool) -> usize {
        let (leaving, entering, pivot) =
            (self.rows[row], self.columns[column], self.row(row)[column]);
        let (low, high) = leaving.range;
        let moved = (leaving.value - if at_top { high } else { low }) / pivot;
        // How the entering column's move depends on the others, and on the one that replaces it.
        let mut terms = Vec::from_iter(self.row(row).iter().map(|cell| cell / pivot));
        terms[column] = if at_top { -1.0 } else { 1.0 } / pivot;

        let mut changed = 0;
        for (other, cells) in self.rows.iter_mut().zip(self.cells.chunks_exact_mut(terms.len())) {
            let factor = std::mem::take(&mut cells[column]);
            if factor.abs() > 1e-11 {
                other.value -= factor * moved;
                cells.iter_mut().zip(&terms).for_each(|(cell, term)| *cell -= factor * term);
                changed += terms.len();
            }
        }
        self.objective -= entering.cost * moved;
        self.columns[column] =
            Column { variable: leaving.variable, at_top, width: high - low, cost: 0.0 };
        for (other, term) in self.columns.iter_mut().zip(&terms) {
            other.cost = (other.cost - entering.cost * term).max(0.0);
        }

        let (value, sign) = if entering.at_top { (1.0 - moved, -1.0) } else { (moved, 1.0) };
        self.rows[row] = Row { variable: entering.variable, value, range: (0.0, entering.width) };
        let cells = &mut self.cells[row * terms.len()..];
        cells.iter_mut().zip(&terms).for_each(|(cell, term)| *cell = sign * term);
        changed
    }
}

/// Four sums side by side, which the compiler can keep in vector registers.
fn squared_length(cells: &[f64]) -> f64 {
    let (fours, rest) = cells.as_chunks::<4>();
    let add =
        |sums: [f64; 4], four: &[f64; 4]| std::array::from_fn(|i| sums[i] + four[i] * four[i]);
    fours.iter().fold([0.0; 4], add).iter().sum::<f64>() + rest.iter().map(|c| c * c).sum::<f64>()
}
