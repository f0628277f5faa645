//! Tells a finger that moves a slider from one that scrolls the page.
//!
//! A browser moves the knob as soon as a finger touches the track, before it knows which of the two is meant. So the
//! knob's position is held back until the finger has moved sideways, or has lifted without moving.

type Point = [f64; 2];

/// A finger that has moved less far has not yet shown its direction.
const UNDECIDED_PIXELS: f64 = 8.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Swipe {
    /// No finger is down, or it is known to slide. Each position counts at once.
    #[default]
    Sliding,
    Undecided {
        start: Point,
        held: Option<f64>,
    },
    Scrolling,
}

/// Each method returns the position of the knob that now counts, if there is one.
impl Swipe {
    pub fn knob_moves(&mut self, position: f64) -> Option<f64> {
        match self {
            Self::Sliding => return Some(position),
            Self::Undecided { held, .. } => *held = Some(position),
            Self::Scrolling => {}
        }
        None
    }

    pub fn finger_moves(&mut self, to: Point) -> Option<f64> {
        let Self::Undecided { start, held } = *self else { return None };
        let [across, down] = [0, 1].map(|axis| (to[axis] - start[axis]).abs());
        if across.max(down) >= UNDECIDED_PIXELS {
            *self = if across > down { Self::Sliding } else { Self::Scrolling };
        }
        held.filter(|_| *self == Self::Sliding)
    }

    pub fn finger_lifts(&mut self) -> Option<f64> {
        if let Self::Undecided { held, .. } = std::mem::take(self) { held } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn positions(to: Point) -> [Option<f64>; 4] {
        let mut swipe = Swipe::Undecided { start: [0.0; 2], held: None };
        [swipe.knob_moves(17.0), swipe.finger_moves(to), swipe.knob_moves(18.0), swipe.finger_lifts()]
    }

    #[test]
    fn only_a_tap_or_a_sideways_move_changes_the_value() {
        assert_eq!(positions([3.0, -20.0]), [None; 4]);
        assert_eq!(positions([20.0, 3.0]), [None, Some(17.0), Some(18.0), None]);
        assert_eq!(positions([2.0, 2.0]), [None, None, None, Some(18.0)]);
    }
}
