//! Files in and out, one format a file.

pub mod export;
pub mod import;
mod json;
pub mod packed;
pub mod problem_file;
pub mod sheet;
pub mod study_table;

pub use json::{Object, string as json_string};
