//! A problem inside a link: `1.`, then its file under raw deflate and base64url.

use super::problem_file;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::TINFLStatus;
use moqa_engine::base::options::Text;
use moqa_engine::base::{Result, error, limits, refuse};
use moqa_engine::problem::Problem;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Packed(pub Arc<str>);

impl Packed {
    pub fn new(problem: &Problem) -> Result<Self> {
        let file = problem_file::write(problem);
        limits::check_file_size(file.len() as u64, limits::PACKED_FILE_BYTES)
            .map_err(|error| error.at("as a problem file"))?;
        let level = if file.len() < 1 << 18 { 9 } else { 1 };
        let deflated = miniz_oxide::deflate::compress_to_vec(file.as_bytes(), level);
        Ok(Self(format!("1.{}", URL_SAFE_NO_PAD.encode(deflated)).into()))
    }

    pub fn unpack(&self) -> Result<Problem> {
        let damaged = || error!("the link's problem is damaged or cut short; copy the whole link again");
        let bytes = URL_SAFE_NO_PAD.decode(self.0[2..].trim_end_matches('=')).map_err(|_| damaged())?;
        let limit = limits::PACKED_FILE_BYTES;
        let file = miniz_oxide::inflate::decompress_to_vec_with_limit(&bytes, limit).map_err(|error| {
            let too_large = limits::check_file_size(u64::MAX, limit).err();
            too_large.filter(|_| error.status == TINFLStatus::HasMoreOutput).unwrap_or_else(damaged)
        })?;
        problem_file::read(str::from_utf8(&file).map_err(|_| damaged())?)
    }
}

impl Text for Packed {
    fn read(text: &str) -> Result<Self> {
        if !text.starts_with("1.") {
            refuse!("this release reads problems that start with \"1.\"; copy the link again, or use a newer release");
        }
        Ok(Self(text.into()))
    }

    fn write(&self) -> String {
        self.0.to_string()
    }
}
