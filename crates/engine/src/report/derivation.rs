//! What a reader must know of a problem that was made from another.

use crate::base::text::{counted, rounded};
use crate::problem::{Core, Derivation, TradeOff};

/// A sentence for each step, without its capital and its full stop.
pub fn notes(Derivation { core, trade_off }: &Derivation) -> Vec<String> {
    trade_off.iter().map(of_trade_off).chain(core.map(of_core)).collect()
}

pub fn of_core(Core { whole_qubits, whole_bound }: Core) -> String {
    format!(
        "this is a core of a problem of {}, so an optimum and a verdict are the core's; no feasible state of the whole \
         problem is better than {}",
        counted(whole_qubits, "qubit", "qubits"),
        rounded(whole_bound, 6)
    )
}

fn of_trade_off(TradeOff { ideal, ranges, used_answer, .. }: &TradeOff) -> String {
    let [ideal, ranges] =
        [ideal, ranges].map(|all| all.iter().map(|&number| rounded(number, 6)).collect::<Vec<_>>().join(", "));
    let source = if *used_answer { "a search found them" } else { "they come from relaxations" };
    format!(
        "the weights apply to each objective's distance from its ideal value ({ideal}), over its range ({ranges}); {source}"
    )
}
