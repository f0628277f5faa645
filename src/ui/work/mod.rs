//! The work behind the components: what is asked of the workers, and what they have answered.

mod annealed;
mod checker;
mod chooser;
pub mod engine;
pub mod file_opener;
mod incumbent;
mod lookahead;
mod query;
pub mod race;
pub mod sample_file;
pub mod sampler;
mod scene;
mod staleness;
pub mod transfer;

pub use annealed::AnnealedSamples;
pub use query::{Priority, Query, Work};
pub use scene::{Scene, use_scene};
pub use staleness::Staleness;
