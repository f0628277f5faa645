//! The samples: point at a dot to see its state, click to keep it.

use crate::browser::workers::Lane;
use crate::figures::draw::{Picture, Point};
use crate::figures::samples;
use crate::figures::samples::arranged;
use crate::job::Request;
use crate::job::pictures::SampleOthers;
use crate::state::{Choice, Panel};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, PickingChart, Plot, Status};
use crate::ui::work::sample_file::use_sample_file;
use crate::ui::work::{AnnealedSamples, Priority, Query, use_scene};
use leptos::prelude::*;
use moqa_engine::Options;
use moqa_engine::base::text::{rounded, shortened};
use moqa_engine::pictures::{ShownSamples, Strip};
use moqa_engine::problem::Bits;
use std::sync::Arc;

const KEYS: &str = "Samples. Up and down pick a strip, left and right walk through its states, and Enter keeps one.";

/// A strip, and a dot in it.
type Place = (usize, usize);

#[component]
pub fn SamplesPanel() -> impl IntoView {
    let (app, scene, file) = (use_app(), use_scene(), use_sample_file());
    let sampler = app.select(|state| state.sampler);
    let shown = scene.annealed.wanted_while(true.into());
    let common = app.select(|state| {
        let Options { is_blind, .. } = state.options;
        Request { source: state.source(), options: state.options.plain().blind(is_blind) }
    });
    // They wait for the first strip, so that they do not hold it up.
    let others = Query::with_priority(Lane::Powers, move || {
        shown.get().filter(|shown| shown.of.source == common.read().source)?;
        Some((SampleOthers(common.get(), sampler.get()), Priority::Background))
    });
    let strips = Memo::new(move |_| {
        let (shown, others, file) = (shown.get()?, others.fresh().unwrap_or_default(), file.scored.get());
        let strips: Vec<Strip> = arranged(&shown, &others, file.as_deref()).into_iter().cloned().collect();
        Some((shown, strips))
    });
    scene.incumbent.follow(move || {
        let (shown, strips) = strips.get().filter(|(shown, _)| shown.of.source == common.read_untracked().source)?;
        strips.iter().filter_map(|strip| strip.best(shown.sense)).min_by(|a, b| a.value.total_cmp(&b.value))
    });
    let plot = Plot::new(move || Some(describe(strips, samples::figure)?.under(&strips.read().as_ref()?.0.settings)));
    let cursor = RwSignal::new(None::<Place>);
    let pointed = Memo::new(move |_| {
        let (row, dot) = cursor.get()?;
        let strip = strips.read().as_ref()?.1.get(row)?.clone();
        strip.dots.get(dot).cloned().map(|(value, bits)| (samples::name(&strip), value, bits))
    });
    let bits = Memo::new(move |_| pointed.get().map(|(_, _, bits)| bits));
    scene.follow(bits);

    let pixel = move |(row, dot): Place| -> Option<Point> {
        let figure = plot.figure.read();
        let Picture::Strips(strips) = &figure.as_ref()?.picture else { return None };
        strips.rows.get(row)?.values.get(dot)?;
        Some(plot.projection.get()?.pixel(strips.place(row, dot)))
    };
    let lengths =
        move || strips.read().iter().flat_map(|(_, strips)| strips).map(|strip| strip.dots.len()).collect::<Vec<_>>();
    let dots = move || {
        lengths().into_iter().enumerate().flat_map(|(row, length)| (0..length).map(move |dot| (row, dot))).collect()
    };
    let step = move |from, direction| step(from, direction, &lengths());
    let keep = move || {
        let kept: Option<Bits> = bits.get_untracked();
        cursor.set(None);
        kept.map(|bits| app.choose(Choice::Bits(bits)))
    };
    let readout = move || {
        pointed.get().map(|(name, value, bits)| {
            format!("{name}: {}, bits {}", rounded(value, 5), shortened(&bits.to_string(), 16))
        })
    };
    let lead = move || describe(strips, samples::finding).unwrap_or_else(|| "A dot for each feasible sample.".into());
    view! {
        <Card panel=Panel::Samples title=samples::TITLE lead=Signal::derive(lead) figure=plot.figure>
            <PickingChart plot keys=KEYS cursor dots pixel step readout pick=keep />
            <p class="note">
                {move || describe(strips, samples::caption)}
                {move || (app.state.read().embed.is_empty() && !file.is_open()).then_some(" Open or drop a file of counts to add yours.")}
            </p>
            <Show
                when=move || shown.work.is_running() || shown.work.failure.read().is_some()
                fallback=move || view! { <Status work=others.work label="Sampling the other formulations" /> }
            >
                <Status work=shown.work label="Sampling" />
            </Show>
        </Card>
    }
}

type Arranged = Option<(Arc<AnnealedSamples>, Vec<Strip>)>;

fn describe<T>(strips: Memo<Arranged>, describe: fn(&ShownSamples, &[&Strip]) -> T) -> Option<T> {
    strips.read().as_ref().map(|(shown, strips)| describe(shown, &strips.iter().collect::<Vec<_>>()))
}

/// Empty strips are passed over.
fn step(from: Option<Place>, [across, down]: Point, lengths: &[usize]) -> Option<Place> {
    let mut filled = (0..lengths.len()).filter(|&row| lengths[row] > 0);
    let Some((row, dot)) = from else { return filled.next().map(|row| (row, 0)) };
    let next = match down {
        ..0.0 => filled.rfind(|&other| other < row),
        0.0 => None,
        _ => filled.find(|&other| other > row),
    };
    let along = dot.saturating_add_signed(across as isize).min(lengths.get(row)?.saturating_sub(1));
    Some(next.map_or((row, along), |row| (row, 0)))
}
