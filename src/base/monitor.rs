//! How far some work has come.

/// Reports the finished share of some work, from 0 to 1.
#[derive(Clone, Copy)]
pub struct Monitor<'a> {
    sink: &'a dyn Fn(f64),
    start: f64,
    width: f64,
}

impl<'a> Monitor<'a> {
    pub const NONE: Monitor<'static> = Monitor::new(&|_| {});

    pub const fn new(sink: &'a dyn Fn(f64)) -> Self {
        Self { sink, start: 0.0, width: 1.0 }
    }

    pub fn report(self, share: f64) {
        (self.sink)(self.start + self.width * share);
    }

    /// The progress of the stretch of this work that lies between two shares.
    pub fn between(self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.width * from, width: self.width * (to - from), ..self }
    }

    /// The progress of one of `count` equal steps.
    pub fn step(self, index: usize, count: usize) -> Self {
        self.between(index as f64 / count as f64, (index + 1) as f64 / count as f64)
    }
}
