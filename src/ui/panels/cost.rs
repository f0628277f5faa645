//! Figures 3 and 2.

use crate::figures::cost::{Costs, sandwich_bound};
use crate::link::Panel;
use crate::ui::app::app;
use crate::ui::scene::scene;
use crate::ui::widgets::figure::figure;
use crate::ui::widgets::{heading, note, panel};
use leptos::prelude::*;

pub fn runtime() -> AnyView {
    let (app, scene) = (app(), scene());
    let costs =
        Memo::new(move |_| app.state.with(|state| Costs { objectives: state.cost_objectives, p: state.cost_p }));
    let chart = figure("main", None, move |size| Some(costs.get().draw(scene.variables(), size)));
    let remark =
        move || format!("{} Algorithm 1 finds the terms, and each term then takes a few gates.", costs.get().summary());
    panel(Panel::Runtime, "Cost by formula", vec![heading("Cost by formula (Figure 3)"), chart, note(remark)])
}

pub fn bound() -> AnyView {
    let remark = || {
        "The maximum lies between the p-th root and this share of it. Many objectives need only a little more p than few.".into()
    };
    let chart = figure("main", None, |size| Some(sandwich_bound(size)));
    panel(
        Panel::Bound,
        "Tightness of the sandwich",
        vec![heading("How tight the sandwich is (Figure 2)"), chart, note(remark)],
    )
}
