//! A figure in words, as a table, and as files.

use crate::base::text::{grouped, rounded};
use crate::browser::{canvas, frame};
use crate::figures::draw::Figure;
use crate::formats::sheet::Cell;
use crate::ui::app::use_app;
use crate::ui::controls::Table;
use leptos::prelude::*;
use leptos::task::spawn_local;
use std::sync::Arc;

const TABLE_ROWS: usize = 500;

#[component]
pub fn FigureDetails(figure: Arc<Figure>) -> impl IntoView {
    let app = use_app();
    let row_count = figure.data.rows.len();
    let (description, headings) = (figure.description.clone(), figure.data.header.clone());
    let figure = StoredValue::new(figure);
    let file_name = move |extension: &str| {
        let title = figure.get_value().title.to_ascii_lowercase();
        let words: Vec<&str> =
            title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        format!("moqa_{}.{extension}", words.join("_"))
    };
    let save_svg = move |_| match canvas::slide_svg(&figure.get_value()) {
        Some(svg) => app.save_text(&file_name("svg"), &svg),
        None => app.warn("this figure could not be drawn as SVG; download its CSV instead"),
    };
    let save_png = move |_| {
        if frame::is_sandboxed() {
            return app.warn("this frame may not allow downloads; take the SVG as text, or open the full page");
        }
        let (figure, file_name) = (figure.get_value(), file_name("png"));
        spawn_local(async move {
            let failed = || app.warn("the browser could not make a PNG; download the SVG instead");
            canvas::slide_png(&figure).await.map_or_else(failed, |png| app.save(&file_name, png));
        });
    };
    let row = |cells: &Vec<Cell>| view! { <tr>{cells.iter().map(|cell| view! { <td>{text(cell)}</td> }).collect_view()}</tr> };
    view! {
        <p>{description}</p>
        <div class="row">
            <button type="button" on:click=save_svg>
                "Download SVG"
            </button>
            <button type="button" on:click=save_png>
                "Download PNG"
            </button>
            <button type="button" on:click=move |_| app.save_text(&file_name("csv"), &figure.get_value().data.csv())>
                "Download CSV"
            </button>
        </div>
        <Table label="The figure’s data" headings>
            {figure.get_value().data.rows.iter().take(TABLE_ROWS).map(row).collect::<Vec<_>>()}
        </Table>
        {(row_count > TABLE_ROWS)
            .then(|| {
                view! {
                    <p class="note">
                        {format!("The first {TABLE_ROWS} of {} rows. The CSV has all.", grouped(row_count as f64))}
                    </p>
                }
            })}
    }
}

fn text(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) => text.clone(),
        Cell::Number(value) if value.is_nan() => String::new(),
        Cell::Number(value) => rounded(*value, 6),
    }
}
