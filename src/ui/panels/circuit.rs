//! What the exported circuit costs, beside its download.

use crate::browser::workers::Lane;
use crate::job::Request;
use crate::job::terms::MeasureCircuit;
use crate::state::Control;
use crate::ui::app::use_app;
use crate::ui::controls::{Parameter, Status};
use crate::ui::work::{Priority, Query};
use leptos::prelude::*;
use moqa_engine::base::text::{counted, grouped};

#[component]
pub fn CircuitCost(of: Signal<Option<Request>>) -> impl IntoView {
    let app = use_app();
    let size = Query::with_priority(Lane::Terms, move || {
        Some((MeasureCircuit(of.get()?, app.state.read().topology), Priority::Uninterrupted))
    });
    let text = move || {
        let size = size.fresh()?;
        let (cnots, depth) = (counted(size.cnots as usize, "CNOT", "CNOTs"), grouped(size.depth as f64));
        Some(format!("Each layer has {cnots}, at a two-qubit depth of {depth}."))
    };
    view! {
        <div class="row circuit">
            <Parameter control=Control::Topology />
            <p class="note grow">{text}</p>
        </div>
        <Status work=size.work label="Counting the gates" />
    }
}
