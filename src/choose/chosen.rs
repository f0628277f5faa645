//! What the automatic choice took, and why, in words.

use super::wish::{MoqaParameters, Wish};
use crate::base::options::Text;
use crate::base::text::{counted, listed};
use crate::formulate::prepare::RowChanges;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Finding {
    /// Every ground state is an optimum.
    Right,
    /// A tabu search found no other state below the best that it knows.
    SeemsRight,
    NoneIsRight,
    Infeasible,
    NoFeasibleStateFound,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chosen {
    pub wish: Wish,
    pub parameters: MoqaParameters,
    pub finding: Finding,
    /// The most qubits that one term can have.
    pub locality: usize,
    pub changes: RowChanges,
}

impl Chosen {
    pub fn is_right(&self) -> bool {
        matches!(self.finding, Finding::Right | Finding::SeemsRight)
    }

    pub fn in_words(&self) -> String {
        let mut what = vec![format!("p = {}", self.parameters.p), format!("shift {}", self.parameters.shift.write())];
        let preparation = self.changes.in_words().zip(self.parameters.preparation);
        what.extend(
            preparation.map(|(changes, preparation)| format!("preparation {} ({changes})", preparation.write())),
        );
        listed(&what, "and")
    }

    /// One line on what was chosen and why.
    pub fn explanation(&self) -> String {
        let size = counted(self.locality, "qubit", "qubits");
        let why = match self.finding {
            Finding::Right => format!(
                "the cheapest found whose ground states are all optima, with terms on at most {size}; an exact search for the answer judged that"
            ),
            Finding::SeemsRight => format!(
                "the cheapest in which a tabu search finds nothing below its best answer, with terms on at most {size}; that is no proof"
            ),
            Finding::NoneIsRight => "none that was tried is right, and this one has the best ground state".into(),
            Finding::Infeasible => "no state is feasible, so none can be right".into(),
            Finding::NoFeasibleStateFound => "a tabu search found no feasible state to judge by".into(),
        };
        format!("{}: {why}", self.in_words())
    }

    /// What is left to try where none was right.
    pub fn remedy(&self) -> String {
        let Wish { p, shift, prepare } = self.wish;
        let given = [
            (p.given().is_some(), "p"),
            (shift.given().is_some(), "the shift"),
            (prepare.0.given().is_some(), "the preparation"),
        ];
        let given: Vec<&str> = given.into_iter().filter(|(is_given, _)| *is_given).map(|(_, name)| name).collect();
        match (self.finding, given.is_empty()) {
            (Finding::Infeasible, _) => "relax a constraint".into(),
            (Finding::NoFeasibleStateFound, _) => "check the answer against the constraints".into(),
            (_, false) => format!("leave {} to the automatic choice too", listed(&given, "and")),
            (_, true) => "leave out any penalty, allow more terms, or take the ground state as an approximation".into(),
        }
    }

    pub fn warning(&self) -> Option<String> {
        let failure = match self.finding {
            Finding::Right | Finding::SeemsRight | Finding::Infeasible => return None,
            Finding::NoneIsRight => "no right Hamiltonian was found within the limits",
            Finding::NoFeasibleStateFound => "no feasible state was found, so the Hamiltonian could not be judged",
        };
        Some(format!("{failure}; {}", self.remedy()))
    }
}
