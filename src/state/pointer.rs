//! What a pointer means on the graph: a click, a drag of a vertex, or a drag of the background.

use moqa_engine::problem::distance;

type Point = [f64; 2];

/// A press that moves no further than this is a click.
const CLICK_PIXELS: f64 = 4.0;
const TAP_PIXELS: f64 = 16.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PointerState {
    press: Option<Press>,
    /// While editing the graph: the first end of an edge. The next click picks the other.
    pub edge_start: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Press {
    vertex: Option<usize>,
    /// Where the press began or, in a drag, the pointer's last position.
    at: Point,
    is_drag: bool,
    tolerance: f64,
    moves_vertices: bool,
}

/// Points are in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Puts the vertex into the next part of the partition.
    NextPart(usize),
    Move(usize, Point),
    Pan {
        from: Point,
        to: Point,
    },
    AddVertex(Point),
    ToggleEdge(usize, usize),
}

impl PointerState {
    pub fn is_pressed(self) -> bool {
        self.press.is_some()
    }

    /// Where it does not move vertices, any drag is one of the background.
    pub fn press(&mut self, vertex: Option<usize>, at: Point, is_finger: bool, moves_vertices: bool) {
        let tolerance = if is_finger { TAP_PIXELS } else { CLICK_PIXELS };
        self.press = Some(Press { vertex, at, is_drag: false, tolerance, moves_vertices });
    }

    pub fn move_to(&mut self, to: Point) -> Option<Action> {
        let press = self.press.filter(|press| press.is_drag || distance(press.at, to) > press.tolerance)?;
        self.press = Some(Press { at: to, is_drag: true, ..press });
        Some(
            press
                .vertex
                .filter(|_| press.moves_vertices)
                .map_or(Action::Pan { from: press.at, to }, |vertex| Action::Move(vertex, to)),
        )
    }

    pub fn release(&mut self, is_drawing: bool) -> Option<Action> {
        match self.press.take().filter(|press| !press.is_drag)? {
            Press { vertex: Some(vertex), .. } => self.click(vertex, is_drawing),
            Press { at, .. } => (self.edge_start.take().is_none() && is_drawing).then_some(Action::AddVertex(at)),
        }
    }

    pub fn cancel(&mut self) {
        self.press = None;
    }

    /// A click on a vertex, or the key that stands for one.
    pub fn click(&mut self, vertex: usize, is_drawing: bool) -> Option<Action> {
        match self.edge_start.take() {
            _ if !is_drawing => Some(Action::NextPart(vertex)),
            Some(first) => (first != vertex).then_some(Action::ToggleEdge(first, vertex)),
            None => {
                self.edge_start = Some(vertex);
                None
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn click(pointer: &mut PointerState, vertex: Option<usize>, is_drawing: bool) -> Option<Action> {
        pointer.press(vertex, [10.0, 10.0], false, true);
        assert_eq!(pointer.move_to([12.0, 11.0]), None);
        pointer.release(is_drawing)
    }

    #[test]
    fn a_click_changes_the_part_and_a_drag_moves_even_if_it_comes_back() {
        let mut pointer = PointerState::default();
        assert_eq!([Some(3), None].map(|vertex| click(&mut pointer, vertex, false)), [Some(Action::NextPart(3)), None]);
        pointer.press(Some(3), [10.0, 10.0], false, true);
        assert_eq!(pointer.move_to([30.0, 10.0]), Some(Action::Move(3, [30.0, 10.0])));
        assert_eq!(pointer.move_to([29.0, 10.0]), Some(Action::Move(3, [29.0, 10.0])));
        assert_eq!((pointer.release(false), pointer.move_to([50.0, 50.0])), (None, None));
        pointer.press(None, [0.0, 0.0], false, true);
        assert_eq!(pointer.move_to([9.0, 0.0]), Some(Action::Pan { from: [0.0, 0.0], to: [9.0, 0.0] }));
    }

    #[test]
    fn drawing_joins_two_vertices_and_adds_one_on_the_background() {
        let mut pointer = PointerState::default();
        let actions =
            [Some(0), Some(2), Some(1), Some(1), Some(1), None, None].map(|vertex| click(&mut pointer, vertex, true));
        assert_eq!(
            actions,
            [None, Some(Action::ToggleEdge(0, 2)), None, None, None, None, Some(Action::AddVertex([10.0, 10.0]))]
        );
    }
}
