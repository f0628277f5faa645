//! Downloads, the clipboard and links, each with copyable text to fall back on.

use super::query::{Priority, Work};
use crate::browser::workers::{Lane, Request};
use crate::browser::{files, frame};
use crate::job::Job;
use crate::ui::app::{App, Dialog};
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::Blob;

/// More would freeze a text box or a clipboard.
const LONGEST_TEXT: f64 = 5e6;
const REFUSED: &str = "the browser refused the download; try again, or use another browser";

#[derive(Clone, Copy)]
pub enum Delivery {
    Download,
    Clipboard,
}

impl App {
    /// Runs a job that sends a file and replies with its name.
    pub fn fetch(self, work: Work, lane: Lane, job: &impl Job<Reply = String>, delivery: Delivery) {
        work.start(lane, Request::new(job), Priority::Normal, move |reply| {
            let name: String = reply.value()?;
            match delivery {
                Delivery::Download => self.save(&name, reply.file),
                Delivery::Clipboard => self.with_text(reply.file, move |text| self.copy(name, text)),
            }
            Ok(())
        });
    }

    pub fn save(self, name: &str, file: Blob) {
        if files::save(name, &file).is_err() {
            self.warn(REFUSED);
        }
        if frame::is_sandboxed() {
            let title = format!("If no download began: {name}");
            self.with_text(file, move |text| self.dialog.set(Some(Dialog::Text { title, text })));
        }
    }

    pub fn save_text(self, name: &str, text: &str) {
        files::text_file(text).map_or_else(|_| self.warn(REFUSED), |file| self.save(name, file));
    }

    pub fn share(self) {
        let state = self.state.get_untracked();
        if state.fits_a_link() {
            self.copy("The link".into(), frame::address_of(&state.to_link()));
        } else {
            self.dialog.set(Some(Dialog::TooLong));
        }
    }

    pub fn hand_in(self) {
        let text = frame::address_of(&self.state.read_untracked().answer_sheet().to_link());
        self.dialog.set(Some(Dialog::Text { title: "Hand in this link".into(), text }));
    }

    fn copy(self, title: String, text: String) {
        spawn_local(async move {
            if files::copy(&text).await {
                self.inform(&format!("{title} is copied."));
            } else {
                self.dialog.set(Some(Dialog::Text { title, text }));
            }
        });
    }

    fn with_text(self, file: Blob, then: impl FnOnce(String) + 'static) {
        if file.size() > LONGEST_TEXT {
            return self.warn("this is over 5 MB, too long to copy as text; download it from the full page");
        }
        spawn_local(async move { files::text_of(&file).await.map_or_else(|| self.warn(REFUSED), then) });
    }
}
