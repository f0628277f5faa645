//! The bounds that the rows imply for columns that the file leaves open.

use super::expression::term_range;
use super::stated::{Program, ProgramRow, Values, rounded_inwards};
use crate::problem::Relation;

/// Terms read. A chain of rows can need a pass for each.
const WORK: usize = 50_000_000;
/// Passes that only make finite bounds tighter.
const POLISHES: usize = 8;

impl Program {
    /// They hold at every feasible point.
    pub(super) fn implied_ranges(&self) -> Vec<[f64; 2]> {
        let given = |column: &super::stated::Column| match column.values {
            Values::Bit => [0.0, 1.0],
            _ if column.is_semi => [column.range[0].min(0.0), column.range[1].max(0.0)],
            _ => column.range,
        };
        let mut ranges: Vec<[f64; 2]> = self.columns.iter().map(given).collect();
        let is_open: Vec<[bool; 2]> = ranges.iter().map(|range| range.map(f64::is_infinite)).collect();
        let helps =
            |row: &&ProgramRow| row.condition.is_none() && row.sum.linear.keys().any(|&k| is_open[k].contains(&true));
        let mut rows: Vec<&ProgramRow> = self.rows.iter().filter(helps).collect();
        let (size, mut polishes) = (rows.iter().map(|row| row.sum.size()).sum::<usize>(), 0);
        for _ in 0..(WORK / size.max(1)).max(2) {
            let (mut has_closed, mut has_moved) = (false, false);
            for (row, side) in rows.iter().flat_map(|row| row.sides().map(move |side| (row, side))) {
                for (column, end, bound) in implied(row, side, &ranges) {
                    let bound = if self.is_whole(column) { rounded_inwards([bound; 2])[end] } else { bound };
                    let own = ranges[column];
                    // An empty range means an infeasible model, which the row itself goes on saying.
                    let bound = bound.max(own[0]).min(own[1]);
                    if is_open[column][end] && bound.is_finite() && bound != own[end] {
                        (has_closed, has_moved) = (has_closed || own[end].is_infinite(), true);
                        ranges[column][end] = bound;
                    }
                }
            }
            polishes += usize::from(!has_closed);
            if !has_moved || polishes == POLISHES {
                break;
            }
            rows.reverse();
        }
        ranges
    }
}

/// Each column that one side of a row bounds: which of its ends, and by what.
fn implied(row: &ProgramRow, (relation, limit): (Relation, f64), ranges: &[[f64; 2]]) -> Vec<(usize, usize, f64)> {
    // The other terms leave the most room at this end of their ranges.
    let easy = usize::from(relation == Relation::AtLeast);
    let ends = row.sum.terms().map(|term| term_range(term, ranges)[easy]);
    let (finite, infinite) =
        ends.fold(
            (row.sum.constant, 0),
            |(sum, count), end| if end.is_finite() { (sum + end, count) } else { (sum, count + 1) },
        );
    let bound = |(&column, &weight): (&usize, &f64)| {
        let own = term_range((weight, [Some(column), None]), ranges)[easy];
        let others =
            if own.is_finite() { (infinite == 0).then_some(finite - own) } else { (infinite == 1).then_some(finite) };
        Some((column, usize::from((weight > 0.0) == (easy == 0)), (limit - others?) / weight))
    };
    row.sum.linear.iter().filter_map(bound).collect()
}
