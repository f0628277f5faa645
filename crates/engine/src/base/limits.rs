//! The limits that `docs/limits.md` states, and the checks that enforce them.

use super::text::grouped;
use super::{Error, Result, error, refuse};

pub const VARIABLES: usize = 20_000;
/// A generator draws every pair of variables, whatever its density is.
pub const GENERATED_VARIABLES: usize = 2048;
pub const CONSTRAINTS: usize = 200_000;
pub const OBJECTIVES: usize = 20_000;
/// MOQA has one for each pair of an objective and an inequality.
pub const MOQA_OBJECTIVES: usize = 1024;
/// Of the maxima and minima that derived variables are, all together.
pub const CANDIDATES: usize = 4096;
pub const COEFFICIENTS: usize = 20_000_000;
/// Coefficients on three or more qubits take more room, so they have a limit of their own.
pub const PRODUCTS: usize = 4_000_000;
pub const DEGREE: usize = 8;
pub const PARTS: usize = 8;
pub const TERMS: u64 = 20_000_000;
/// The anchored formulation leaves out squares past this many terms. Any QUBO of 2,048 qubits fits.
pub const SQUARED_TERMS: f64 = 2_100_000.0;
pub const STIFFNESS: [f64; 2] = [1e-6, 1e6];
pub const WORK_SECONDS: f64 = 600.0;
pub const P: u32 = 1000;
pub const EXACT_VARIABLES: usize = 30;
/// Up to here every search is so short that a check ignores the budget.
pub const ALWAYS_CHECKED_VARIABLES: usize = 16;
/// The exact search bounds every objective and every constraint in each of its nodes.
pub const EXACT_FUNCTIONS: usize = 4096;
/// The work that a choice and its check may take, unless the user gives another budget.
pub const BUDGET_SECONDS: f64 = 3.0;
/// These limit a Pareto front's objectives, its points, and the values of variables that those hold together.
pub const FRONT_OBJECTIVES: usize = 8;
pub const FRONT_POINTS: usize = 10_000;
pub const FRONT_VALUES: usize = 4_000_000;
/// The highest p at which a point of the front is looked for.
pub const FRONT_P: u32 = 20;
pub const LANDSCAPE_VARIABLES: usize = 24;
pub const SIMULATED_VARIABLES: usize = 20;
/// One run of QAOA with given angles may have so many qubits.
pub const GIVEN_ANGLES_VARIABLES: usize = 24;
pub const LEVEL_VARIABLES: usize = 12;
pub const OPTIMISED_LAYERS: usize = 10;
pub const GIVEN_LAYERS: usize = 1000;
/// These limit the terms of a circuit on a line, and the CNOTs of one of its layers.
pub const LINE_TERMS: usize = 2_000_000;
pub const LINE_CNOTS: u64 = 20_000_000;
pub const ANGLE: f64 = 1e6;
pub const WHOLE_NUMBER: f64 = 1e15;
pub const SAMPLES: u32 = 10_000_000;
pub const READS: usize = 1_000_000;
pub const SWEEPS: usize = 10_000_000;
/// The uniform shots that samples are compared with, and their bits together.
pub const GUESSES: u64 = 10_000;
pub const GUESSED_BITS: u64 = 10_000_000;
pub const SHOTS: f64 = 1e9;
/// The states that a file of samples may list, their bits together, and those of one.
pub const LISTED_STATES: usize = 10_000_000;
pub const LISTED_BITS: u64 = 1 << 31;
pub const SAMPLE_BITS: usize = 32_768;
pub const SAMPLE_FILE_BYTES: usize = 256 << 20;
pub const FILE_BYTES: usize = 64 << 20;
/// Holds a problem file of as many coefficients as may be.
pub const WRITTEN_FILE_BYTES: usize = 768 << 20;
/// The page keeps several copies of a problem file, so it takes no more.
pub const PACKED_FILE_BYTES: usize = 128 << 20;
/// Keeps every sum and square of a problem's numbers far inside the range of a double.
pub const MAGNITUDE: f64 = 1e100;

pub fn check_variables(count: usize) -> Result<()> {
    if count == 0 {
        refuse!("the problem has no variables; give it at least one");
    }
    check_count(count, VARIABLES, "variables")
}

/// The searches keep a number for each pair of an objective and a qubit.
pub fn check_objectives(count: usize, qubits: usize) -> Result<()> {
    if count == 0 {
        refuse!("the problem has no objectives; give it at least one");
    }
    check_count(count, OBJECTIVES.min(COEFFICIENTS / qubits.max(1)), "objectives")
}

pub fn check_constraints(count: usize) -> Result<()> {
    check_count(count, CONSTRAINTS, "constraints")
}

pub fn check_candidates(count: usize) -> Result<()> {
    check_count(count, CANDIDATES, "candidates for the values of derived variables")
}

pub fn check_coefficients(count: u64) -> Result<()> {
    if count > COEFFICIENTS as u64 {
        refuse!(
            LimitExceeded,
            "{} coefficients are too many; at most {} fit, so use fewer variables, functions or couplings",
            grouped(count as f64),
            grouped(COEFFICIENTS as f64)
        );
    }
    Ok(())
}

pub fn check_products(count: f64) -> Result<()> {
    if count > PRODUCTS as f64 {
        refuse!(
            LimitExceeded,
            "the products of three or more variables multiply out to {} terms; at most {} fit, so use fewer or shorter ones",
            grouped(count),
            grouped(PRODUCTS as f64)
        );
    }
    Ok(())
}

pub fn check_line_terms(count: usize) -> Result<()> {
    if count > LINE_TERMS {
        let [count, most] = [count, LINE_TERMS].map(|count| grouped(count as f64));
        refuse!(
            LimitExceeded,
            "{count} terms are too many for a circuit on a line; at most {most} fit, {SHORTER_CIRCUIT}"
        );
    }
    Ok(())
}

pub fn too_many_line_cnots() -> Error {
    let most = grouped(LINE_CNOTS as f64);
    error!(LimitExceeded, "on a line, a layer would take more than the limit of {most} CNOTs, {SHORTER_CIRCUIT}")
}

const SHORTER_CIRCUIT: &str = "so use a threshold, a lower p or the topology all";

pub fn check_degree(degree: usize) -> Result<()> {
    if degree > DEGREE {
        refuse!(
            LimitExceeded,
            "a product of {} variables is too long; multiply at most {DEGREE}",
            grouped(degree as f64)
        );
    }
    Ok(())
}

pub fn check_count(count: usize, limit: usize, what: &str) -> Result<()> {
    if count > limit {
        refuse!(LimitExceeded, "{} {what} are too many; at most {} fit", grouped(count as f64), grouped(limit as f64));
    }
    Ok(())
}

pub fn check_shots(shots: f64) -> Result<()> {
    if shots > SHOTS {
        refuse!(LimitExceeded, "there are more than {} shots; score a part of them", grouped(SHOTS));
    }
    Ok(())
}

pub fn check_listed_states(states: usize, bits: usize) -> Result<()> {
    let most = LISTED_STATES.min((LISTED_BITS / bits.max(1) as u64) as usize);
    if states > most {
        let (most, bits) = (grouped(most as f64), grouped(bits as f64));
        refuse!(LimitExceeded, "more than {most} states of {bits} bits are too many; take fewer, or add up equal ones");
    }
    Ok(())
}

pub fn check_p(p: u32) -> Result<()> {
    if !(1..=P).contains(&p) {
        refuse!("p = {p} is out of range; use a whole number from 1 to {}", grouped(P.into()));
    }
    Ok(())
}

/// The size that a file may have, given its first bytes. Our own problem files are cheap to read.
pub fn file_bytes(start: &[u8]) -> usize {
    let mut visible = start.iter().take(64).filter(|byte| !byte.is_ascii_whitespace());
    if b"{\"version\":1,".iter().all(|byte| visible.next() == Some(byte)) { WRITTEN_FILE_BYTES } else { FILE_BYTES }
}

pub fn check_file_size(bytes: u64, limit: usize) -> Result<()> {
    if bytes > limit as u64 {
        refuse!(LimitExceeded, "the input is larger than the limit of {} MB; use a smaller one", limit >> 20);
    }
    Ok(())
}

pub fn check_number(value: f64) -> Result<f64> {
    if value.abs() <= MAGNITUDE {
        return Ok(value);
    }
    refuse!(
        LimitExceeded,
        "{value:e} is not a usable number; use a finite one between -{MAGNITUDE:e} and {MAGNITUDE:e}"
    )
}

pub fn check_penalty(penalty: f64) -> Result<f64> {
    if penalty > 0.0 {
        return check_number(penalty);
    }
    refuse!("the penalty {penalty} is not positive; use a number above 0, or leave it out to have one chosen")
}
