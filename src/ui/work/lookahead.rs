//! Replies that are computed while the page is idle, for requests that the reader may make next.

use crate::browser::workers::{self, Event, Lane, Reply, Request};
use crate::ui::app::use_app;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Lookahead {
    /// `None` for a job that failed, which is left to fail where the reader can see it.
    replies: StoredValue<Vec<(Request, Option<Reply>)>, LocalStorage>,
}

impl Lookahead {
    pub fn new() -> Self {
        Self { replies: StoredValue::new_local(Vec::new()) }
    }

    pub fn reply(self, request: &Request) -> Option<Reply> {
        self.replies.read_value().iter().find(|(known, _)| known == request)?.1.clone()
    }

    /// Keeps the replies to `likely`, and no others. They are asked for in its order, and one at a time.
    pub fn follow(self, lane: Lane, likely: impl Fn() -> Vec<Request> + 'static) {
        let (app, answered) = (use_app(), Trigger::new());
        let is_idle = Memo::new(move |_| !app.is_waiting() && app.is_in_view.get());
        Effect::new(move |_| {
            answered.track();
            let likely = is_idle.get().then(&likely)?;
            let mut replies = self.replies.write_value();
            replies.retain(|(known, _)| likely.contains(known));
            let next = likely.into_iter().find(|request| replies.iter().all(|(known, _)| known != request))?;
            let handle = workers::submit(lane, next.clone(), move |event| {
                if let Event::Done(reply) = event {
                    self.replies.write_value().push((next.clone(), reply.ok()));
                    answered.notify();
                }
            });
            on_cleanup(move || handle.cancel());
            Some(())
        });
    }
}
