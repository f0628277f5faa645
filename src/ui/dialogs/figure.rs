//! A figure in words, as a table, and as files.

use crate::browser::{frame, slides};
use crate::figures::draw::Figure;
use crate::ui::app::use_app;
use crate::ui::controls::Table;
use leptos::prelude::*;
use leptos::task::spawn_local;
use moqa_engine::base::text::{grouped, rounded};
use moqa_formats::sheet::Cell;
use std::sync::Arc;

const TABLE_ROWS: usize = 500;

#[component]
pub fn FigureDetails(figure: Arc<Figure>) -> impl IntoView {
    let app = use_app();
    let row_count = figure.data.rows.len();
    let (description, headings) = (figure.description.clone(), figure.data.header.clone());
    let (caption, stem) =
        (figure.settings.caption().join(" · "), StoredValue::new(figure.settings.file_stem(&figure.title)));
    let figure = StoredValue::new(figure);
    let parts = move |extension: &str| (figure.get_value(), format!("{}.{extension}", stem.get_value()));
    let save_svg = move |_| {
        let (figure, name) = parts("svg");
        spawn_local(async move {
            let failed = || app.warn("this figure could not be drawn as SVG; download its PNG or CSV instead");
            slides::svg(&figure).await.map_or_else(failed, |svg| app.save_text(&name, &svg));
        });
    };
    let save_png = move |_| {
        if frame::is_sandboxed() {
            return app.warn("this frame may not allow downloads; take the SVG as text, or open the full page");
        }
        let (figure, name) = parts("png");
        spawn_local(async move {
            let failed = || app.warn("the browser could not make a PNG; download the SVG instead");
            slides::png(&figure).await.map_or_else(failed, |png| app.save(&name, png));
        });
    };
    let save_csv = move |_| {
        let (figure, name) = parts("csv");
        app.save_text(&name, &figure.settings.added_to(figure.data.clone()).csv());
    };
    let row = |cells: &Vec<Cell>| view! { <tr>{cells.iter().map(|cell| view! { <td>{text(cell)}</td> }).collect_view()}</tr> };
    view! {
        <p class="note">{caption}</p>
        <p>{description}</p>
        <div class="row">
            <button type="button" on:click=save_svg>
                "Download SVG"
            </button>
            <button type="button" on:click=save_png>
                "Download PNG"
            </button>
            <button type="button" on:click=save_csv>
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
