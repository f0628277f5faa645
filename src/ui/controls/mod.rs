//! The parts that panels, views and dialogs are made of.

mod bound;
mod card;
mod chart;
mod inputs;
mod link;
mod parameters;
mod picking;
mod power;
mod problem;
mod slider;
mod status;
mod study;

pub use bound::{BoundCheckbox, BoundField, BoundSelect, BoundSlider, commit_callback};
pub use card::{BareCard, Card, FigureMenu, Table, Watched};
pub use chart::{Chart, Plot, arrow};
pub use inputs::{Captioned, Checkbox, Icon, IconButton, Select, TextField, Toggle, named_options};
pub use link::StateLink;
pub use parameters::{Parameter, Parameters};
pub use picking::PickingChart;
pub use power::StiffnessSlider;
pub use problem::{DownloadProblem, SeedField};
pub use slider::{Slider, Track};
pub use status::{ChoiceStatus, Status, Warnings};
