//! Converts a figure's values to pixels, and back.

/// `[x, y]`. In values y grows upwards, and in pixels downwards.
pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

/// The linear map that takes `values[i]` to `pixels[i]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub values: [f64; 2],
    pub pixels: [f64; 2],
}

impl Scale {
    pub fn pixel(self, value: f64) -> f64 {
        let [from, to] = self.values;
        let [first, last] = self.pixels;
        first + (value - from) / (to - from) * (last - first)
    }

    pub fn value(self, pixel: f64) -> f64 {
        Self { values: self.pixels, pixels: self.values }.pixel(pixel)
    }

    pub fn contains(self, value: f64) -> bool {
        let [from, to] = self.values;
        (-1e-9..=1.0 + 1e-9).contains(&((value - from) / (to - from)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    pub x: Scale,
    pub y: Scale,
}

impl Projection {
    pub fn pixel(self, [x, y]: Point) -> Point {
        [self.x.pixel(x), self.y.pixel(y)]
    }

    pub fn value(self, [x, y]: Point) -> Point {
        [self.x.value(x), self.y.value(y)]
    }

    /// The value at a pixel, or the nearest one within the frame.
    pub fn nearest_value(self, pixel: Point) -> Point {
        let [x, y] = self.value(pixel);
        let ([left, right], [bottom, top]) = (self.x.values, self.y.values);
        [x.max(left).min(right), y.max(bottom).min(top)]
    }

    pub fn contains(self, [x, y]: Point) -> bool {
        self.x.contains(x) && self.y.contains(y)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_and_pixels_convert_both_ways() {
        let x = Scale { values: [-2.0, 6.0], pixels: [40.0, 360.0] };
        let projection = Projection { x, y: Scale { values: [0.0, 1.0], pixels: [200.0, 20.0] } };
        assert_eq!(projection.pixel([0.0, 0.25]), [120.0, 155.0]);
        assert_eq!(projection.value([120.0, 155.0]), [0.0, 0.25]);
        assert_eq!(projection.nearest_value([0.0, 0.0]), [-2.0, 1.0]);
        assert!(
            projection.contains([6.0, 0.0])
                && !projection.contains([6.1, 0.0])
                && !projection.contains([f64::NAN, 0.0])
        );
    }
}
