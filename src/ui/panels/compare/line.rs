//! One row of the comparison, whose name leads to its terms.

use crate::state::{Choice, State, View};
use crate::ui::app::use_app;
use crate::ui::controls::StateLink;
use leptos::prelude::*;

#[derive(Clone, PartialEq)]
pub struct Line {
    /// The value of the attribute `data-formulation`, which scripts may read.
    pub name: &'static str,
    pub title: String,
    /// It stands in for the cells where there are none.
    pub note: Option<String>,
    pub cells: Vec<String>,
    pub chance: Option<f64>,
    pub choice: Option<Choice>,
    pub is_blind: bool,
    pub is_recommended: bool,
}

/// `most` is the highest chance of any row.
#[component]
pub fn TableLine(line: Line, headings: Vec<&'static str>, most: f64) -> impl IntoView {
    let (app, Line { name, title, note, cells, chance, choice, is_blind, is_recommended }) = (use_app(), line);
    let title = match choice.filter(|_| app.state.read_untracked().offers_the_choice()) {
        Some(choice) => {
            let explored = move || {
                let explored = app.history.read().going_to(View::Explore);
                let chosen = explored.choosing(choice.clone()).unwrap_or(explored);
                State { options: chosen.options.clone().blind(is_blind), ..chosen }
            };
            view! { <StateLink text=title to=Signal::derive(explored) /> }.into_any()
        }
        None => title.into_any(),
    };
    let remark = note.clone().filter(|_| !cells.is_empty()).map(|note| view! { <small>{note}</small> });
    let cell = |(heading, text): (&'static str, String)| {
        let share = chance.filter(|_| heading == "Chance").map(|chance| format!("{:.0}%", 100.0 * chance / most));
        view! {
            <td data-label=heading>{text} {share.map(|share| view! { <span class="bar" style:width=share></span> })}</td>
        }
    };
    let cells = match cells.is_empty() {
        true => view! { <td class="why" colspan=headings.len()>{note}</td> }.into_any(),
        false => headings.into_iter().zip(cells).map(cell).collect_view().into_any(),
    };
    view! {
        <tr data-formulation=name class:recommended=is_recommended>
            <th scope="row">{title} {remark}</th>
            {cells}
        </tr>
    }
}
