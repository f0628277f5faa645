//! The five views, and the embed.

mod alternatives;
mod cost;
mod editor;
mod embed;
mod explore;
mod fit;
mod learn;
mod onward;
mod quantum;
mod report;
mod sample_report;
mod studies;
mod symbols;
mod toolbar;

pub use cost::CostView;
pub use embed::EmbedView;
pub use explore::ExploreView;
pub use learn::LearnView;
pub use quantum::QuantumView;
pub use studies::StudiesView;
pub use symbols::Symbols;
