//! Bound propagation: the bounds that the rows imply for columns that the file leaves unbounded.

use super::expression::term_range;
use super::stated::{Program, ProgramRow, rounded_inwards};
use moqa_engine::problem::Relation;

/// The most terms to read in all passes. A chain of rows can need one pass for each row.
const WORK: usize = 50_000_000;
/// The most passes that only tighten bounds that are already finite.
const TIGHTENING_PASSES: usize = 8;

impl Program {
    /// A range for each column that holds at every feasible point.
    pub(super) fn implied_ranges(&self) -> Vec<[f64; 2]> {
        let mut ranges = self.stated_ranges();
        let is_unbounded: Vec<[bool; 2]> = ranges.iter().map(|range| range.map(f64::is_infinite)).collect();
        let has_unbounded_column = |row: &&ProgramRow| {
            row.condition.is_none() && row.sum.linear.keys().any(|&k| is_unbounded[k].contains(&true))
        };
        let mut rows: Vec<&ProgramRow> = self.rows.iter().filter(has_unbounded_column).collect();
        let size: usize = rows.iter().map(|row| row.sum.size()).sum();
        let mut tightening_passes = 0;
        for _ in 0..(WORK / size.max(1)).max(2) {
            let (mut has_new_bound, mut has_changed) = (false, false);
            for (row, side) in rows.iter().flat_map(|row| row.sides().map(move |side| (row, side))) {
                for (column, end, bound) in implied(row, side, &ranges) {
                    let bound = if self.is_whole(column) { rounded_inwards([bound; 2])[end] } else { bound };
                    let current = ranges[column];
                    // The range never becomes empty. If the model is infeasible, the row stays and shows that.
                    let bound = bound.max(current[0]).min(current[1]);
                    if is_unbounded[column][end] && bound.is_finite() && bound != current[end] {
                        has_new_bound |= current[end].is_infinite();
                        has_changed = true;
                        ranges[column][end] = bound;
                    }
                }
            }
            tightening_passes += usize::from(!has_new_bound);
            if !has_changed || tightening_passes == TIGHTENING_PASSES {
                break;
            }
            rows.reverse();
        }
        ranges
    }
}

/// The bounds that one side of a row implies, as (column, 0 for lower or 1 for upper, bound).
fn implied(row: &ProgramRow, (relation, limit): (Relation, f64), ranges: &[[f64; 2]]) -> Vec<(usize, usize, f64)> {
    // The other terms leave the most slack at their minimum in a ≤ row, and at their maximum in a ≥ row.
    let slack_end = usize::from(relation == Relation::AtLeast);
    let ends = row.sum.terms().map(|term| term_range(term, ranges)[slack_end]);
    let (finite_sum, infinite_terms) =
        ends.fold(
            (row.sum.constant, 0),
            |(sum, count), end| if end.is_finite() { (sum + end, count) } else { (sum, count + 1) },
        );
    let bound = |(&column, &weight): (&usize, &f64)| {
        let term = term_range((weight, [Some(column), None]), ranges)[slack_end];
        let others = if term.is_finite() {
            (infinite_terms == 0).then_some(finite_sum - term)
        } else {
            (infinite_terms == 1).then_some(finite_sum)
        };
        Some((column, usize::from((weight > 0.0) == (slack_end == 0)), (limit - others?) / weight))
    };
    row.sum.linear.iter().filter_map(bound).collect()
}
