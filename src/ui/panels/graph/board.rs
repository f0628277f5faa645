//! Where the vertices lie on the page, and what the pointer and the keys do to them.

use crate::browser::canvas;
use crate::figures::draw::{Point, Size};
use crate::figures::graph::Camera;
use crate::problem::distance;
use crate::problem::edit::Edit;
use crate::state::hand::{Action, Hand};
use crate::ui::app::{App, use_app};
use crate::ui::controls::arrow;
use crate::ui::work::{Scene, use_scene};
use leptos::ev::{KeyboardEvent, PointerEvent, TouchEvent, WheelEvent};
use leptos::html::Div;
use leptos::prelude::*;

/// A finger may miss a vertex by this much.
const REACH_PIXELS: f64 = 8.0;
const KEY_PIXELS: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Board {
    app: App,
    scene: Scene,
    pub element: NodeRef<Div>,
    pub size: Memo<Size>,
    pub pixels: Memo<Vec<Point>>,
    /// The vertex under the pointer or the keyboard.
    pub focus: RwSignal<Option<usize>>,
    pub hand: RwSignal<Hand>,
    camera: Memo<Camera>,
    /// Kept while the reader zooms, drags or draws, so that the drawing does not slip under the pointer.
    held_camera: RwSignal<Option<Camera>>,
    /// A vertex's new position, drawn before the worker confirms it.
    moved: RwSignal<Option<(usize, Point)>>,
}

impl Board {
    pub fn new() -> Self {
        let (app, scene, element) = (use_app(), use_scene(), NodeRef::new());
        let (size, held_camera, moved) =
            (canvas::use_size(element), RwSignal::new(None::<Camera>), RwSignal::new(None));
        let positions = Memo::new(move |_| {
            let mut positions = scene
                .description
                .get()
                .and_then(|problem| Some(problem.graph.as_ref()?.positions.clone()))
                .unwrap_or_default();
            if let Some((vertex, position)) = moved.get().filter(|&(vertex, _)| vertex < positions.len()) {
                positions[vertex] = position;
            }
            positions
        });
        let camera = Memo::new(move |_| {
            let positions = positions.read();
            let held =
                held_camera.get().filter(|camera| camera.is_zoomed() || camera.shows_all(&positions, size.get()));
            held.unwrap_or_else(|| Camera::fitting(&positions))
        });
        let pixels = Memo::new(move |_| {
            camera.get().pixels(&positions.read(), moved.get().map(|(vertex, _)| vertex), size.get())
        });
        let (focus, hand) = (RwSignal::new(None), RwSignal::new(Hand::default()));
        let board = Self { app, scene, element, size, pixels, focus, hand, camera, held_camera, moved };
        Effect::new(move || {
            if moved.read().is_some() && !app.is_waiting() && !hand.read().is_pressed() {
                moved.set(None);
            }
        });
        Effect::new(move || {
            app.is_editing.track();
            held_camera.set(None);
        });
        // While drawing, an undo leaves the frame still, and only a graph that lies elsewhere is fitted anew.
        Effect::new(move || {
            app.problem_number.track();
            if !untrack(|| app.is_drawing()) {
                held_camera.set(None);
            }
        });
        Effect::new(move |before: Option<Vec<Point>>| {
            let now = positions.get();
            if before.is_some_and(|before| before.len() > 1 && !now.iter().take(2).any(|place| before.contains(place)))
            {
                held_camera.set(None);
            }
            now
        });
        // A number may now be another vertex's, or nobody's.
        Effect::new(move || {
            scene.variables.track();
            app.problem_number.track();
            app.is_editing.track();
            hand.write().picked = None;
            focus.set(None);
        });
        board
    }

    pub fn radius(self) -> f64 {
        self.camera.get().radius(self.pixels.read().len(), self.size.get())
    }

    pub fn is_zoomed(self) -> bool {
        self.camera.get().is_zoomed()
    }

    pub fn is_drawing(self) -> bool {
        self.app.is_drawing()
    }

    fn vertex_at(self, pixel: Point) -> Option<usize> {
        let pixels = self.pixels.read();
        let nearest =
            pixels.iter().map(|&own| distance(own, pixel)).enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b));
        nearest.filter(|&(_, away)| away <= self.radius() + REACH_PIXELS).map(|(vertex, _)| vertex)
    }

    fn point_at(self, vertex: Option<usize>) {
        if self.focus.get() != vertex {
            self.focus.set(vertex);
        }
    }

    pub fn press(self, event: &PointerEvent) -> Option<()> {
        let pixel = canvas::pixel_in(self.element, event).filter(|_| event.button() == 0)?;
        self.point_at(self.vertex_at(pixel));
        self.hand.write().press(self.focus.get(), pixel);
        self.element.get()?.set_pointer_capture(event.pointer_id()).ok()
    }

    pub fn slide(self, event: &PointerEvent) -> Option<()> {
        let pixel = canvas::pixel_in(self.element, event)?;
        if !self.hand.read().is_pressed() {
            self.point_at(self.vertex_at(pixel));
            return Some(());
        }
        let action = self.hand.write().slide(pixel);
        action.map(|action| self.act(action))
    }

    pub fn release(self) {
        let action = self.hand.write().release(self.is_drawing());
        action.into_iter().for_each(|action| self.act(action));
        self.settle();
    }

    pub fn leave(self) {
        // An element that is removed loses the focus after its signals are gone.
        if self.hand.is_disposed() {
            return;
        }
        self.hand.write().cancel();
        self.point_at(None);
        self.settle();
    }

    fn settle(self) {
        if !(self.is_zoomed() || self.is_drawing()) {
            self.held_camera.set(None);
        }
    }

    /// A finger on a vertex, or on a zoomed graph, does not scroll the page.
    pub fn keep_still(self, event: &TouchEvent) {
        if self.focus.read().is_some() || self.is_zoomed() {
            event.prevent_default();
        }
    }

    /// A pinch on a touchpad arrives as Ctrl with the wheel. The wheel alone scrolls the page.
    pub fn wheel(self, event: &WheelEvent) -> Option<()> {
        let pixel = canvas::pixel_in(self.element, event).filter(|_| event.ctrl_key())?;
        event.prevent_default();
        self.zoom_at(libm::exp2(-event.delta_y().clamp(-40.0, 40.0) / 60.0), pixel);
        Some(())
    }

    /// About the vertex in focus, or else the middle.
    pub fn zoom(self, factor: f64) {
        let Size { width, height } = self.size.get();
        let focus = self.focus.get().and_then(|vertex| self.pixels.read().get(vertex).copied());
        self.zoom_at(factor, focus.unwrap_or([width / 2.0, height / 2.0]));
    }

    pub fn show_all(self) {
        self.held_camera.set(None);
    }

    fn zoom_at(self, factor: f64, pixel: Point) {
        self.held_camera.set(Some(self.camera.get().zoomed(factor, pixel, self.size.get())));
    }

    /// `Some` where the key is taken.
    pub fn key(self, event: &KeyboardEvent) -> Option<()> {
        let count = self.pixels.read().len();
        let focus = self.focus.get().filter(|&vertex| vertex < count);
        match (event.key().as_str(), arrow(event), focus) {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
            ("+" | "=", ..) => self.zoom(2.0),
            ("-", ..) => self.zoom(0.5),
            (" " | "Enter", _, Some(vertex)) => {
                let action = self.hand.write().click(vertex, self.is_drawing());
                action.into_iter().for_each(|action| self.act(action));
            }
            ("Insert", ..) if self.is_drawing() => self.app.edit(Edit::AddVariable),
            ("Delete" | "Backspace", ..) if self.is_drawing() => {
                let picked = self.hand.write().picked.take();
                self.app.edit(Edit::RemoveVariable(picked.or(focus)?));
            }
            (_, Some([across, down]), Some(vertex)) if event.shift_key() => {
                let [x, y] = self.pixels.read()[vertex];
                self.act(Action::Move(vertex, [x + KEY_PIXELS * across, y + KEY_PIXELS * down]));
            }
            (_, Some([across, down]), Some(vertex)) => {
                self.reveal((vertex + if across + down > 0.0 { 1 } else { count - 1 }) % count)
            }
            (_, Some(_), None) if count > 0 => self.reveal(0),
            _ => return None,
        }
        Some(())
    }

    fn reveal(self, vertex: usize) {
        let (Size { width, height }, from) = (self.size.get(), self.pixels.read()[vertex]);
        self.point_at(Some(vertex));
        self.act(Action::Pan { from, to: [width / 2.0, height / 2.0] });
    }

    fn act(self, action: Action) {
        let (camera, size) = (self.camera.get(), self.size.get());
        let position = |pixel: Point| camera.projection(size).nearest_value(pixel);
        match action {
            Action::MoveOn(vertex) => {
                let parts = untrack(|| self.scene.parts());
                self.scene.change(|bits| parts.move_on(vertex, bits));
            }
            Action::Pan { from, to } if camera.is_zoomed() => self.held_camera.set(Some(camera.panned(from, to, size))),
            Action::Pan { .. } => {}
            Action::Move(vertex, pixel) => {
                self.held_camera.set(Some(camera));
                self.moved.set(Some((vertex, position(pixel))));
                self.app.edit(Edit::Move(vertex, position(pixel)));
            }
            Action::AddVertex(pixel) => {
                self.held_camera.set(Some(camera));
                self.app.edit(Edit::AddVertexAt(position(pixel)));
            }
            Action::ToggleEdge(i, j) => self.app.edit(Edit::ToggleEdge(i, j)),
        }
    }
}
