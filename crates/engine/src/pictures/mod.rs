//! The numbers behind the page's pictures of a problem: its plane, its landscape, its strips of samples, its Pareto
//! front, and the flow of the chance in a simulation.

mod columns;
mod coordinates;
mod dots;
mod flow;
mod landscape;
mod plane;
mod shown;
mod strips;
#[cfg(test)]
mod tests;
mod trade_off;

#[cfg(test)]
pub(crate) use columns::StateBuckets;
pub use columns::{Order, StateBucket};
pub use dots::{Axes, Dot};
pub use flow::{Flow, FlowDot, Moment};
pub use landscape::{FIGURE_POWERS, Landscape, LandscapeView, Mark, RootCurve};
pub use plane::{DENSITY_CELLS, Parabola, Plane};
pub use strips::{ScoredFile, ShownSamples, Strip, StripOrigin};
pub use trade_off::FrontPicture;
