//! The numbers behind the page's pictures of a problem: its plane, its landscape and its strips of samples.

mod columns;
mod coordinates;
mod dots;
mod landscape;
mod plane;
mod shown;
mod strips;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub(crate) use columns::StateBuckets;
pub use columns::{Order, StateBucket};
pub use dots::{Axes, Dot};
pub use landscape::{FIGURE_POWERS, Landscape, LandscapeView, Mark, RootCurve};
pub use plane::{DENSITY_CELLS, Parabola, Plane};
pub use strips::{ScoredFile, ShownSamples, Strip, StripOrigin};
