//! The energies of a stretch of states, with the minima among them.

use super::{Host, Job, Session, Source};
use crate::base::math::largest;
use crate::base::{Progress, Result, limits};
use crate::problem::Bits;
use crate::problem::shift::ShiftRule;
use crate::search::landscape::{Column, Columns, Order, lowest_states};
use serde::{Deserialize, Serialize};

/// Figure 4 shows p = 1 to this.
pub const FIGURE_POWERS: u32 = 6;
const MOST_COLUMNS: u32 = 256;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    pub source: Source,
    pub shift: ShiftRule,
    pub p: u32,
    pub all_powers: bool,
    pub order: Order,
    /// The first position and the one past the last.
    pub window: Option<[u32; 2]>,
}

/// All values have the shift added.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Landscape {
    /// Sorted, whatever was asked, where there are too many states to draw.
    pub order: Order,
    /// Whether the states are proven to be the lowest.
    pub exact: bool,
    pub variables: usize,
    pub objectives: usize,
    pub shift: f64,
    /// The number of positions that there are.
    pub total: u32,
    pub window: [u32; 2],
    pub powers: Vec<u32>,
    pub columns: Vec<Column>,
    /// The position and the value of the minimum of `h_max`, and of the root at each power.
    pub optimum: Option<(u32, f64)>,
    pub minima: Vec<Option<(u32, f64)>>,
}

impl Job for Survey {
    const NAME: &'static str = "survey";
    type Reply = Landscape;

    fn run(&self, session: &Session, host: Host) -> Result<Landscape> {
        let instance = session.instance(&self.source)?;
        let (n, progress) = (instance.problem.variables(), host.progress.between(0.3, 1.0));
        let own = instance.minima(self.shift, self.p, host.progress.between(0.0, 0.3))?;
        let (objectives, shift) = (instance.objectives(progress), instance.shift(self.shift, progress)?);
        let order = if n <= limits::LANDSCAPE_VARIABLES { self.order } else { Order::Sorted };
        let sorted = (order == Order::Sorted)
            .then(|| if own.exact { lowest_states(objectives, progress) } else { own.found.clone() });
        let total = sorted.as_ref().map_or_else(|| 1 << n, |states| states.len() as u32);
        let window =
            self.window.map(|[from, to]| [from, to.min(total)]).filter(|[from, to]| from < to).unwrap_or([0, total]);
        let powers: Vec<u32> = if self.all_powers { (1..=FIGURE_POWERS).collect() } else { vec![self.p] };

        let penalty = instance.penalty().map_or(0.0, |penalty| penalty.value);
        let inequalities =
            instance.problem.constraints().iter().flat_map(|c| c.relation.excess_signs().iter().map(move |_| c));
        let allowances: Vec<f64> = inequalities.map(|constraint| penalty * constraint.allowance()).collect();
        let columns = Columns::new(&shift, &powers, &allowances, window[0]..window[1], MOST_COLUMNS);
        let columns = match &sorted {
            Some(states) => columns.of_states(objectives, states),
            None => columns.by_index(objectives, progress),
        };

        let position = |bits: &Bits| match &sorted {
            Some(states) => states.iter().position(|state| state == bits).map(|position| position as u32),
            None => bits.index(),
        };
        let minimum = |&p: &u32| -> Result<Option<(u32, f64)>> {
            let root = |bits: &Bits| shift.root(p).of(&objectives.values(bits));
            let bits = match own.found.iter().min_by(|a, b| root(a).total_cmp(&root(b))) {
                Some(best_found) => best_found.clone(),
                None => instance.minima(self.shift, p, Progress::SILENT)?.moqa.1.clone(),
            };
            Ok(position(&bits).map(|position| (position, root(&bits))))
        };
        Ok(Landscape {
            order,
            exact: own.exact,
            variables: n,
            objectives: objectives.count(),
            shift: shift.value,
            total,
            window,
            columns,
            optimum: position(&own.optimum.1)
                .map(|position| (position, largest(&objectives.values(&own.optimum.1)) + shift.value)),
            minima: powers.iter().map(minimum).collect::<Result<_>>()?,
            powers,
        })
    }
}
