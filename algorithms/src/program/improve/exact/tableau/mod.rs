//! The linear relaxation of a small part, by the dual simplex method on a dense tableau.
//!
//! It only advises: its prices are summed again in whole numbers, and its sets are recounted. So
//! rounding errors can cost time, but never the truth.

mod pivots;

use super::decisions::Decisions;
use crate::runtime::flat::{Id, Table};
use crate::runtime::gather::{Hyperedge, Part, Vertex};

/// A value this near its range counts as within it.
const TOLERANCE: f64 = 1e-6;
/// Added to a cost, so that none is 0.
const TINY: f64 = 1e-9;
/// So many cells take about as long as one pin.
const CELLS_PER_WORK: usize = 4;

#[derive(Clone, Copy)]
enum Variable {
    /// How much of a vertex is in the set.
    Share(Vertex),
    /// The room that a hyperedge has left.
    Slack(Hyperedge),
}

/// A variable of the basis. It falls by its cell for each unit that a column moves.
#[derive(Clone, Copy)]
struct Row {
    variable: Variable,
    value: f64,
    range: (f64, f64),
}

/// A variable at one end of its range, which can move `width` towards the other.
#[derive(Clone, Copy)]
struct Column {
    variable: Variable,
    at_top: bool,
    width: f64,
    /// What a unit of that move loses. It is never negative.
    cost: f64,
}

pub(super) struct Tableau {
    rows: Vec<Row>,
    columns: Vec<Column>,
    cells: Vec<f64>,
    /// The weight of the shares.
    pub objective: f64,
    /// Rounding can make pivots go in circles.
    pivots_left: usize,
}

impl Tableau {
    /// The tableau in which every open vertex is in the set.
    pub fn new(part: &Part, decisions: &Decisions) -> Self {
        let (mut places, mut columns) = (Table::new(part.vertex_count()), Vec::new());
        let mut objective = decisions.weight as f64;
        for vertex in decisions.open.iter() {
            // Unequal costs avoid ties. Together the changes stay far below one unit of weight.
            let weight = part.weights[vertex] as f64;
            let nudge = (vertex.index() as f64 * std::f64::consts::SQRT_2).fract();
            let cost = weight + nudge * (weight * 1e-5).min(0.01 / part.vertex_count() as f64);
            places[vertex] = columns.len();
            columns.push(Column {
                variable: Variable::Share(vertex),
                at_top: true,
                width: 1.0,
                cost,
            });
            objective += cost;
        }
        let (mut rows, mut cells) = (Vec::new(), Vec::new());
        for hyperedge in part.hyperedges().filter(|&hyperedge| decisions.excess(hyperedge) > 0) {
            let (variable, value) =
                (Variable::Slack(hyperedge), -f64::from(decisions.excess(hyperedge)));
            rows.push(Row { variable, value, range: (0.0, f64::INFINITY) });
            let start = cells.len();
            cells.resize(start + columns.len(), 0.0);
            let open = part.pins.row(hyperedge).iter().filter(|&&v| decisions.open.contains(v));
            open.for_each(|&vertex| cells[start + places[vertex]] = -1.0);
        }
        Self::of(rows, columns, cells, objective)
    }

    fn of(rows: Vec<Row>, columns: Vec<Column>, cells: Vec<f64>, objective: f64) -> Self {
        let pivots_left = 10 * (rows.len() + columns.len());
        Self { rows, columns, cells, objective, pivots_left }
    }

    /// A copy under further `decisions`, without the rows and columns that they have settled.
    pub fn narrowed(&self, decisions: &Decisions) -> Self {
        let decision = |variable| match variable {
            Variable::Share(vertex) => decisions.decision(vertex),
            Variable::Slack(_) => None,
        };
        let (mut kept, mut crossed) = (Vec::with_capacity(self.columns.len()), Vec::new());
        for (place, column) in self.columns.iter().enumerate() {
            match decision(column.variable) {
                None => kept.push(place),
                Some(is_in) if is_in != column.at_top && column.width > 0.0 => crossed.push(place),
                Some(_) => {}
            }
        }
        let mut rows = Vec::with_capacity(self.rows.len());
        let mut cells = Vec::with_capacity(self.rows.len() * kept.len());
        for (place, &(mut row)) in self.rows.iter().enumerate() {
            if matches!(row.variable, Variable::Slack(hyperedge) if decisions.excess(hyperedge) <= 0)
            {
                continue;
            }
            let old = self.row(place);
            row.value -= crossed.iter().map(|&column| old[column]).sum::<f64>();
            row.range =
                decision(row.variable).map_or(row.range, |is_in| (is_in.into(), is_in.into()));
            rows.push(row);
            cells.extend(kept.iter().map(|&column| old[column]));
        }
        let lost = crossed.iter().map(|&column| self.columns[column].cost).sum::<f64>();
        let columns = kept.iter().map(|&column| self.columns[column]).collect();
        Self::of(rows, columns, cells, self.objective - lost)
    }

    pub fn size(&self) -> usize {
        self.cells.len()
    }

    /// The work of one pass over the cells.
    pub fn work(&self) -> usize {
        self.size() / CELLS_PER_WORK
    }

    /// The hyperedges that may have a price above 0.
    pub fn prices(&self) -> impl Iterator<Item = (Hyperedge, f64)> {
        self.columns.iter().filter_map(|column| match column.variable {
            Variable::Slack(hyperedge) => Some((hyperedge, column.cost)),
            Variable::Share(_) => None,
        })
    }

    /// The vertices of which more than half is in the set.
    pub fn favored(&self) -> impl Iterator<Item = Vertex> {
        let columns = self.columns.iter().map(|column| (column.variable, column.at_top));
        let all = columns.chain(self.rows.iter().map(|row| (row.variable, row.value > 0.5)));
        all.filter_map(|(variable, is_favored)| match variable {
            Variable::Share(vertex) if is_favored => Some(vertex),
            _ => None,
        })
    }

    /// Each vertex that is partly in the set, with its share and its row.
    pub fn split(&self) -> impl Iterator<Item = (Vertex, f64, usize)> {
        self.rows.iter().enumerate().filter_map(|(place, row)| match row.variable {
            Variable::Share(vertex) if (TOLERANCE..1.0 - TOLERANCE).contains(&row.value) => {
                Some((vertex, row.value, place))
            }
            _ => None,
        })
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.columns.len()..][..self.columns.len()]
    }

    /// The least that it costs to move the variable of `row` down, and up, by one unit.
    pub fn least_costs(&self, row: usize) -> [f64; 2] {
        let mut most = [0f64; 2];
        for (cell, column) in self.row(row).iter().zip(&self.columns) {
            let reach = if column.width > 0.0 { cell / (column.cost + TINY) } else { 0.0 };
            most = [most[0].max(reach), most[1].max(-reach)];
        }
        most.map(|reach| 1.0 / (reach + 1e-30))
    }
}
