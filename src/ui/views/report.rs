//! Says how a file was read, and offers other ways to read it.

use super::alternatives::Alternatives;
use crate::ui::controls::{Captioned, Checkbox, Icon, IconButton, Select, Status, TextField, named_options};
use crate::ui::work::file_opener::{Report, use_file_opener};
use leptos::prelude::*;
use moqa_engine::base::options::{Configurable, Text};
use moqa_engine::base::text::{sentence, shortened};
use moqa_engine::base::{Alternative, Named};
use moqa_engine::problem::Sense;
use moqa_formats::import::{Format, Reading};
use strum::VariantArray;

const MOST_NOTES: usize = 40;

#[component]
pub fn FileReport() -> impl IntoView {
    let opener = use_file_opener();
    view! {
        <div class="reading-file">
            <Status work=opener.work label="Reading" />
        </div>
        <For
            each=move || opener.report.get()
            key=|report| format!("{:?}", (&report.names, &report.reading, &report.opened.report))
            let:report
        >
            <ReportCard report />
        </For>
    }
}

#[component]
fn ReportCard(report: Report) -> impl IntoView {
    let opener = use_file_opener();
    let found = &report.opened.report;
    let names = shortened(&report.names, 80);
    let headline = match &report.opened.problem {
        Ok(_) => format!("Read {names}: {}.", found.summary),
        Err(_) if found.format.is_none() && found.alternatives.len() > 1 => {
            format!("{names} can be read in more than one way. Choose one:")
        }
        Err(error) if !error.alternatives().is_empty() => format!("{}. Choose one:", error.without_flags()),
        Err(error) => format!("{}. Your problem stays as it was.", error.without_flags()),
    };
    let notes: Vec<String> = found.notes.iter().take(MOST_NOTES).map(|note| sentence(note)).collect();
    let has_failed = report.opened.problem.is_err();
    let others = report.detected_formats.iter().filter(|&&format| Some(format) != found.format);
    let offered = match &report.opened.problem {
        Err(error) if !error.alternatives().is_empty() => error.alternatives().to_vec(),
        _ => others.map(|format| Alternative::new("from", format.name(), format.title())).collect(),
    };
    let is_asking = report.opened.problem.as_ref().is_err_and(|error| !error.alternatives().is_empty());
    let reading = report.reading.clone();
    let on_choose = move |Alternative { option, value, .. }: Alternative| {
        // What was chosen for one format says nothing of another.
        let mut reading = if option == "from" { Reading::default() } else { reading.clone() };
        _ = reading.set(&option, &value).map(|()| opener.read(reading));
    };
    view! {
        <div class="card report" class:failed=has_failed>
            <div class="card-head">
                <p role=if has_failed { "alert" } else { "status" }>
                    <strong>{headline}</strong>
                    " "
                    {(!is_asking).then(|| notes.join(" "))}
                </p>
                <IconButton icon=Icon::Close label="Dismiss" on_press=move || opener.report.set(None) />
            </div>
            <div class="row">
                <Alternatives list=offered on_choose />
                <FormatSelect chosen=report.opened.report.format />
                {report.opened.sense.map(|sense| view! { <SenseSelect sense reading=report.reading.clone() /> })}
                <ColumnRoles
                    roles=report.opened.report.roles
                    headings=report.opened.report.headings
                    reading=report.reading.clone()
                />
                {report.opened.report.has_opposite_arcs.then(|| view! { <SumArcs reading=report.reading.clone() /> })}
                {(report.opened.report.problems > 1)
                    .then(|| view! { <ProblemPicker count=report.opened.report.problems picked=report.opened.report.picked reading=report.reading /> })}
            </div>
        </div>
    }
}

#[component]
fn FormatSelect(chosen: Option<Format>) -> impl IntoView {
    let opener = use_file_opener();
    let read = move |from: Option<Format>| opener.read(Reading { from, ..Reading::default() });
    let formats = Format::VARIANTS.iter().map(|&format| (Some(format), format.title().into()));
    let options: Vec<_> = [(None, "detect".into())].into_iter().chain(formats).collect();
    view! {
        <Captioned caption="Read as">
            <Select label="Read as" options value=Signal::stored(chosen) on_change=read />
        </Captioned>
    }
}

#[component]
fn SenseSelect(sense: Sense, reading: Reading) -> impl IntoView {
    let opener = use_file_opener();
    let on_change = move |sense: Sense| {
        opener.read(Reading { minimize: sense == Sense::Min, maximize: sense == Sense::Max, ..reading.clone() })
    };
    view! {
        <Captioned caption="Goal">
            <Select label="Goal" options=named_options(Sense::verb) value=sense on_change />
        </Captioned>
    }
}

/// A select for each role that a table's column can have. `Reading` numbers the columns from 1.
#[component]
fn ColumnRoles(roles: Vec<(String, Option<usize>)>, headings: Vec<String>, reading: Reading) -> impl IntoView {
    let opener = use_file_opener();
    let numbers: Vec<Option<usize>> = roles.iter().map(|(_, column)| column.map(|column| column + 1)).collect();
    let menu = |(index, (role, _)): (usize, &(String, Option<usize>))| {
        let columns = (1..).zip(&headings).map(|(number, heading)| (Some(number), shortened(heading, 24)));
        let options: Vec<_> = [(None, "none".into())].into_iter().chain(columns).collect();
        let label = format!("Column for {role}");
        let value = Signal::stored(numbers[index]);
        let (numbers, reading) = (numbers.clone(), reading.clone());
        let on_change = move |number: Option<usize>| {
            let columns = numbers
                .iter()
                .enumerate()
                .map(|(other, kept)| if other == index { number.write() } else { kept.write() });
            opener.read(Reading { columns: columns.collect(), ..reading.clone() });
        };
        view! {
            <Captioned caption=label.clone()>
                <Select label options value on_change />
            </Captioned>
        }
    };
    roles.iter().enumerate().map(menu).collect::<Vec<_>>()
}

#[component]
fn SumArcs(reading: Reading) -> impl IntoView {
    let (opener, checked) = (use_file_opener(), reading.sum_arcs);
    let on_change = move |sum_arcs: bool| opener.read(Reading { sum_arcs, ..reading.clone() });
    view! { <Checkbox label="Add up both directions" checked on_change /> }
}

#[component]
fn ProblemPicker(count: usize, picked: Option<usize>, reading: Reading) -> impl IntoView {
    let opener = use_file_opener();
    let label = format!("Which of {count} problems");
    let value = picked.write();
    let on_commit =
        move |text: String| Text::read(&text).map(|pick| opener.read(Reading { pick, ..reading.clone() })).is_ok();
    view! {
        <Captioned caption=label.clone()>
            <TextField label value on_commit />
        </Captioned>
    }
}
