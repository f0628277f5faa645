//! Which range of the landscape's positions is shown.

use std::ops::Range;

const FEWEST_STATES: f64 = 8.0;

/// `width` positions around `centre`, moved to lie within `0..total`. `None` if that is all of them.
pub fn around(centre: f64, width: f64, total: u32) -> Option<Range<u32>> {
    let total = f64::from(total);
    let width = width.max(FEWEST_STATES).min(total).round();
    let from = (centre + 0.5 - width / 2.0).clamp(0.0, total - width).round();
    (width < total).then_some(from as u32..(from + width) as u32)
}

/// The range from one position to another, in either order.
pub fn between(first: f64, second: f64, total: u32) -> Option<Range<u32>> {
    around((first + second) / 2.0, (first - second).abs() + 1.0, total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stretch_stays_within_the_states_and_is_never_tiny() {
        assert_eq!(between(30.0, 11.0, 256), Some(11..31));
        assert_eq!(around(2.0, 64.0, 256), Some(0..64));
        assert_eq!(around(255.0, 1.0, 256), Some(248..256));
        assert_eq!((around(9.0, 1024.0, 256), around(1.0, 1.0, 4)), (None, None));
    }
}
