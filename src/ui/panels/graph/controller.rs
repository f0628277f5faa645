//! Where the vertices lie on the page, and what the pointer and the keys do to them.

use crate::browser::canvas;
use crate::figures::draw::{Point, Size};
use crate::figures::graph::Camera;
use crate::state::pointer::{Action, PointerState};
use crate::ui::app::{App, use_app};
use crate::ui::controls::arrow;
use crate::ui::work::{Scene, use_scene};
use leptos::ev::{KeyboardEvent, PointerEvent, TouchEvent, WheelEvent};
use leptos::html::Div;
use leptos::prelude::*;
use moqa_engine::problem::distance;
use moqa_engine::problem::edit::Edit;

/// A finger may miss a vertex by this much.
const HIT_MARGIN_PIXELS: f64 = 8.0;
/// How far Shift with an arrow key moves a vertex.
const KEY_STEP_PIXELS: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct GraphController {
    app: App,
    scene: Scene,
    pub element: NodeRef<Div>,
    pub size: Memo<Size>,
    /// Where each vertex is drawn.
    pub pixels: Memo<Vec<Point>>,
    /// The vertex under the pointer or the keyboard.
    pub focus: RwSignal<Option<usize>>,
    pub pointer: RwSignal<PointerState>,
    camera: Memo<Camera>,
    /// Overrides the fitted camera while the user zooms, drags or draws, so that the graph does not shift under
    /// the pointer.
    pinned_camera: RwSignal<Option<Camera>>,
    /// A vertex's new position, drawn before the worker confirms it.
    pending_move: RwSignal<Option<(usize, Point)>>,
}

impl GraphController {
    pub fn new() -> Self {
        let (app, scene) = (use_app(), use_scene());
        let element = NodeRef::new();
        let size = canvas::use_size(element);
        let pinned_camera = RwSignal::new(None::<Camera>);
        let pending_move = RwSignal::new(None);
        let positions = Memo::new(move |_| {
            let mut positions = scene
                .description
                .get()
                .and_then(|problem| Some(problem.graph.as_ref()?.positions.clone()))
                .unwrap_or_default();
            if let Some((vertex, position)) = pending_move.get().filter(|&(vertex, _)| vertex < positions.len()) {
                positions[vertex] = position;
            }
            positions
        });
        let camera = Memo::new(move |_| {
            let positions = positions.read();
            let pinned =
                pinned_camera.get().filter(|camera| camera.is_zoomed() || camera.shows_all(&positions, size.get()));
            pinned.unwrap_or_else(|| Camera::fitting(&positions))
        });
        let pixels = Memo::new(move |_| {
            camera.get().pixels(&positions.read(), pending_move.get().map(|(vertex, _)| vertex), size.get())
        });
        let focus = RwSignal::new(None);
        let pointer = RwSignal::new(PointerState::default());
        let controller =
            Self { app, scene, element, size, pixels, focus, pointer, camera, pinned_camera, pending_move };
        Effect::new(move || {
            if pending_move.read().is_some() && !app.is_waiting() && !pointer.read().is_pressed() {
                pending_move.set(None);
            }
        });
        Effect::new(move || {
            app.is_editing.track();
            pinned_camera.set(None);
        });
        // Another problem refits the camera, except while drawing, where an undo must not move the view.
        Effect::new(move || {
            app.problem_number.track();
            if !untrack(|| app.is_drawing()) {
                pinned_camera.set(None);
            }
        });
        // A graph whose first two vertices are both at new positions is another graph, so it is always refitted.
        Effect::new(move |before: Option<Vec<Point>>| {
            let now = positions.get();
            let is_another_graph =
                |before: Vec<Point>| before.len() > 1 && !now.iter().take(2).any(|position| before.contains(position));
            if before.is_some_and(is_another_graph) {
                pinned_camera.set(None);
            }
            now
        });
        // After these changes, a stored index may mean another vertex, or none.
        Effect::new(move || {
            scene.variables.track();
            app.problem_number.track();
            app.is_editing.track();
            pointer.write().edge_start = None;
            focus.set(None);
        });
        controller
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

    /// The problem of an embed, or of the lesson, is its author's.
    pub fn may_edit(self) -> bool {
        self.app.state.read().offers_the_choice()
    }

    fn vertex_at(self, pixel: Point) -> Option<usize> {
        let pixels = self.pixels.read();
        let nearest =
            pixels.iter().map(|&centre| distance(centre, pixel)).enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b));
        nearest.filter(|&(_, pixels_away)| pixels_away <= self.radius() + HIT_MARGIN_PIXELS).map(|(vertex, _)| vertex)
    }

    fn set_focus(self, vertex: Option<usize>) {
        if self.focus.get() != vertex {
            self.focus.set(vertex);
        }
    }

    pub fn pointer_down(self, event: &PointerEvent) -> Option<()> {
        let pixel = canvas::pixel_in(self.element, event).filter(|_| event.button() == 0)?;
        self.set_focus(self.vertex_at(pixel));
        let is_finger = event.pointer_type() != "mouse";
        let moves_vertices = self.is_drawing() || (self.may_edit() && !is_finger);
        self.pointer.write().press(self.focus.get(), pixel, is_finger, moves_vertices);
        self.element.get()?.set_pointer_capture(event.pointer_id()).ok()
    }

    pub fn pointer_move(self, event: &PointerEvent) -> Option<()> {
        let pixel = canvas::pixel_in(self.element, event)?;
        if !self.pointer.read().is_pressed() {
            self.set_focus(self.vertex_at(pixel));
            return Some(());
        }
        let action = self.pointer.write().move_to(pixel);
        action.map(|action| self.apply(action))
    }

    pub fn pointer_up(self) {
        let action = self.pointer.write().release(self.is_drawing());
        action.into_iter().for_each(|action| self.apply(action));
        self.unpin_camera_if_idle();
    }

    pub fn leave(self) {
        // An element that is removed loses the focus after its signals are gone.
        if self.pointer.is_disposed() {
            return;
        }
        self.pointer.write().cancel();
        self.set_focus(None);
        self.unpin_camera_if_idle();
    }

    fn unpin_camera_if_idle(self) {
        if !(self.is_zoomed() || self.is_drawing()) {
            self.pinned_camera.set(None);
        }
    }

    /// A finger on a vertex that it can move, or on a zoomed graph, does not scroll the page.
    pub fn prevent_touch_scroll(self, event: &TouchEvent) {
        if (self.is_drawing() && self.focus.read().is_some()) || self.is_zoomed() {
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

    /// Zooms about the vertex in focus, or else the centre.
    pub fn zoom(self, factor: f64) {
        let Size { width, height } = self.size.get();
        let focus = self.focus.get().and_then(|vertex| self.pixels.read().get(vertex).copied());
        self.zoom_at(factor, focus.unwrap_or([width / 2.0, height / 2.0]));
    }

    pub fn show_all(self) {
        self.pinned_camera.set(None);
    }

    fn zoom_at(self, factor: f64, pixel: Point) {
        self.pinned_camera.set(Some(self.camera.get().zoomed(factor, pixel, self.size.get())));
    }

    /// Returns `Some` if the key was handled.
    pub fn key_down(self, event: &KeyboardEvent) -> Option<()> {
        let count = self.pixels.read().len();
        let focus = self.focus.get().filter(|&vertex| vertex < count);
        match (event.key().as_str(), arrow(event), focus) {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
            ("+" | "=", ..) => self.zoom(2.0),
            ("-", ..) => self.zoom(0.5),
            (" " | "Enter", _, Some(vertex)) => {
                let action = self.pointer.write().click(vertex, self.is_drawing());
                action.into_iter().for_each(|action| self.apply(action));
            }
            ("Insert", ..) if self.is_drawing() => self.app.edit(Edit::AddVariable),
            ("Delete" | "Backspace", ..) if self.is_drawing() => {
                let edge_start = self.pointer.write().edge_start.take();
                self.app.edit(Edit::RemoveVariable(edge_start.or(focus)?));
            }
            (_, Some([dx, dy]), Some(vertex)) if event.shift_key() && self.may_edit() => {
                let [x, y] = self.pixels.read()[vertex];
                self.apply(Action::Move(vertex, [x + KEY_STEP_PIXELS * dx, y + KEY_STEP_PIXELS * dy]));
            }
            (_, Some([dx, dy]), Some(vertex)) => {
                let step = if dx + dy > 0.0 { 1 } else { count - 1 };
                self.focus_and_centre((vertex + step) % count)
            }
            (_, Some(_), None) if count > 0 => self.focus_and_centre(0),
            _ => return None,
        }
        Some(())
    }

    fn focus_and_centre(self, vertex: usize) {
        let Size { width, height } = self.size.get();
        let from = self.pixels.read()[vertex];
        self.set_focus(Some(vertex));
        self.apply(Action::Pan { from, to: [width / 2.0, height / 2.0] });
    }

    fn apply(self, action: Action) {
        let (camera, size) = (self.camera.get(), self.size.get());
        let position = |pixel: Point| camera.projection(size).nearest_value(pixel);
        match action {
            Action::NextPart(vertex) => {
                let parts = untrack(|| self.scene.parts());
                self.scene.change(|bits| parts.move_to_next_part(vertex, bits));
            }
            Action::Pan { from, to } if camera.is_zoomed() => {
                self.pinned_camera.set(Some(camera.panned(from, to, size)))
            }
            Action::Pan { .. } => {}
            Action::Move(vertex, pixel) => {
                self.pinned_camera.set(Some(camera));
                self.pending_move.set(Some((vertex, position(pixel))));
                self.app.edit(Edit::Move(vertex, position(pixel)));
            }
            Action::AddVertex(pixel) => {
                self.pinned_camera.set(Some(camera));
                self.app.edit(Edit::AddVertexAt(position(pixel)));
            }
            Action::ToggleEdge(i, j) => self.app.edit(Edit::ToggleEdge(i, j)),
        }
    }
}
