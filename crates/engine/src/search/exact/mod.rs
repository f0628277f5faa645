//! Branch and bound, and the visitors that say what it looks for.

pub(super) mod branch_and_bound;
pub(super) mod ground_gap;
pub(super) mod levels;
pub(super) mod lowest_states;
pub(super) mod mean_filter;
pub(super) mod optima;
pub(super) mod sweep;
