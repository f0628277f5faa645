//! Opens files by picker, drop or paste, says how they were read, and offers the other readings.

use crate::base::Named;
use crate::base::options::{Options, Text};
use crate::base::text::shortened;
use crate::browser::{self, Lane, Request};
use crate::figures::verdict::sentence;
use crate::formats::import::{Format, Input, Reading};
use crate::job::{Open, Opened, decode};
use crate::link::View;
use crate::problem::Sense;
use crate::ui::app::{App, app};
use crate::ui::query::{Manner, Work};
use crate::ui::widgets::dialog::Dialog;
use crate::ui::widgets::{block, button, captioned, field, following, options, select, styled_button};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Opening {
    app: App,
    work: Work,
    request: StoredValue<Option<Open>>,
    last: RwSignal<Option<Opened>>,
    /// The readings that detection found, which stay on offer after one is chosen.
    fitting: StoredValue<Vec<Format>>,
}

impl Opening {
    pub fn provide(app: App) {
        let opening = Self {
            app,
            work: Work::new(),
            request: StoredValue::new(None),
            last: RwSignal::new(None),
            fitting: StoredValue::default(),
        };
        browser::watch_files(move |files| match files {
            _ if !app.state.read_untracked().embed.is_empty() => {}
            Ok(files) => opening.open(Open { files, reading: Reading::default() }),
            Err(refusal) => app.warn(&refusal.0),
        });
        // The report is about the problem on screen, so it goes when that does.
        let problem = Memo::new(move |_| app.state.read().problem.clone());
        Effect::new(move || {
            let is_current = |last: &Opened| last.problem.as_ref().ok() == problem.read().as_ref();
            problem.track();
            if !opening.last.read_untracked().as_ref().is_none_or(is_current) {
                opening.last.set(None);
            }
        });
        provide_context(opening);
    }

    fn open(self, request: Open) {
        let detects = request.reading.from.is_none();
        let then = move |reply: Vec<u8>, _| {
            let opened: Opened = decode(&reply)?;
            if detects {
                self.fitting
                    .set_value(opened.report.format.iter().chain(&opened.report.alternatives).copied().collect());
            }
            self.app.change(|state| {
                if let Ok(packed) = &opened.problem {
                    state.leave_problem();
                    state.problem = Some(packed.clone());
                }
                if state.view != View::Quantum {
                    state.view = View::Explore;
                }
            });
            self.last.set(Some(opened));
            Ok(())
        };
        self.work.start(Lane::Whole(0), &Request::new(&request), Manner::Urgent, Box::new(then));
        self.request.set_value(Some(request));
    }

    fn read_again(self, option: &str, text: &str) {
        let Some(mut request) = self.request.get_value() else { return };
        match option {
            "from" => request.reading = Reading::default(),
            "maximize" | "minimize" => (request.reading.maximize, request.reading.minimize) = (false, false),
            _ => {}
        }
        match request.reading.set(option, text) {
            Ok(()) => self.open(request),
            Err(refusal) => self.app.warn(&refusal.0),
        }
    }

    fn choices(self, opened: &Opened) -> Vec<AnyView> {
        let report = &opened.report;
        let menu =
            |label: &str, entries: Vec<(String, String)>, value: String, change: Box<dyn Fn(String) + Send + Sync>| {
                captioned(label, select(label.into(), entries, move || value.clone(), change))
            };
        let offer = |&format: &Format| {
            styled_button(
                move || format!("Read as {}", format.title()).as_str().into(),
                move || self.read_again("from", format.name()),
            )
        };
        let mut views: Vec<AnyView> =
            self.fitting.read_value().iter().filter(|&&format| Some(format) != report.format).map(offer).collect();
        let formats = Format::NAMES.iter().map(|&(name, format)| (name.into(), format.title().into()));
        let formats = std::iter::once((String::new(), "detect".into())).chain(formats).collect();
        views.push(menu(
            "Read as",
            formats,
            report.format.write(),
            Box::new(move |name| self.read_again("from", &name)),
        ));
        if let Some(sense) = opened.sense {
            let value = if sense == Sense::Min { "minimize" } else { "maximize" };
            let goals = options(&[("minimize", "minimise"), ("maximize", "maximise")]);
            views.push(menu("Goal", goals, value.into(), Box::new(move |goal| self.read_again(&goal, "true"))));
        }
        let columns: Vec<String> = report.roles.iter().map(|role| role.1.map(|column| column + 1).write()).collect();
        for (index, (role, _)) in report.roles.iter().enumerate() {
            let headings =
                (1..).zip(&report.headings).map(|(number, heading): (u32, _)| (number.write(), shortened(heading, 24)));
            let (entries, others) =
                (std::iter::once((String::new(), "none".into())).chain(headings).collect(), columns.clone());
            let change = move |column: String| {
                let mut all = others.clone();
                all[index] = column;
                self.read_again("columns", &all.join(","));
            };
            views.push(menu(&format!("Column for {role}"), entries, columns[index].clone(), Box::new(change)));
        }
        if report.problems > 1 {
            let picked = self.request.read_value().as_ref().and_then(|request| request.reading.pick).unwrap_or(1);
            let label = format!("Which of {} problems", report.problems);
            views.push(captioned(
                &label,
                field(label.clone(), "short", move || picked.write(), move |text| self.read_again("pick", &text)),
            ));
        }
        views.push(button("Dismiss", move || self.last.set(None)));
        views
    }
}

pub fn picker() -> AnyView {
    view! { <label class="button">"Open file" <input class="unseen" type="file" multiple /></label> }.into_any()
}

pub fn paste_button() -> AnyView {
    let app = app();
    button("Paste data", move || app.dialog.set(Some(Dialog::Paste)))
}

pub fn paste_form() -> AnyView {
    let (opening, text) = (expect_context::<Opening>(), RwSignal::new(String::new()));
    let read = move || {
        opening.app.dialog.set(None);
        let input = Input { name: "pasted text".into(), bytes: text.get_untracked().into_bytes() };
        opening.open(Open { files: vec![input], reading: Reading::default() });
    };
    view! {
        <p>"Paste cells from a spreadsheet, or the text of any file. Pasting or dropping anywhere on the page works too."</p>
        <textarea class="code" aria-label="Data" on:input=move |event| text.set(event_target_value(&event))></textarea>
        {block("row primary", vec![button("Read", read)])}
    }
    .into_any()
}

pub fn report() -> AnyView {
    let opening = expect_context::<Opening>();
    let content = move |opened: Opened| {
        let names = opening
            .request
            .read_value()
            .as_ref()
            .map(|request| request.files.iter().map(|file| file.name.as_str()).collect::<Vec<_>>().join(", "));
        let names = shortened(&names.unwrap_or_default(), 80);
        let headline = match &opened.problem {
            Ok(_) => format!("Read {names}: {}.", opened.report.summary),
            Err(_) if opened.report.format.is_none() && opened.report.alternatives.len() > 1 => {
                format!("{names} can be read in more than one way. Choose one:")
            }
            Err(refusal) => format!(
                "{}. Your problem stays as it was.",
                refusal.0.replace("; --from chooses another format", "").replace("with --columns", "below")
            ),
        };
        let notes: Vec<String> = opened.report.notes.iter().take(40).map(|note| sentence(note)).collect();
        let has_failed = opened.problem.is_err();
        view! {
            <div class="report" class:warning=has_failed>
                <p role=if has_failed { "alert" } else { "status" }><strong>{headline}</strong> " " {notes.join(" ")}</p>
                {block("row", opening.choices(&opened))}
            </div>
        }
    };
    block("aside", vec![opening.work.status("Reading"), following(move || opening.last.get().map(content).into_any())])
}
