//! Files in and out, one format a file.

pub mod export;
pub mod import;
pub mod json;
pub mod packed;
pub mod problem_file;
pub mod samples;
pub mod sheet;
pub mod study_table;
pub mod term_list;
