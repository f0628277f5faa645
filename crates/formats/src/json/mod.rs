//! JSON through `serde_json`, with messages that name the line and the path of a mistake.

mod containers;
mod place;
mod scalar;
mod stream;

pub use containers::{List, Members, Object};
pub use moqa_engine::base::json::{line, lines, number};
pub use place::{Place, parse};
pub use scalar::{Scalar, plain, present};
pub use stream::{each_item, each_member};
