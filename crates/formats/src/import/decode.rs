//! Bytes → text with plain line ends, whichever way an editor saved them.

use super::unread;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::UTF_8;
use flate2::read::MultiGzDecoder;
use lzma_rust2::XzReader;
use moqa_engine::base::{Result, error, limits, refuse};
use std::borrow::Cow;
use std::io::{self, Read};

/// The size that a file may have, given its first bytes.
pub type SizeLimit = fn(&[u8]) -> usize;

/// Reads all of `source`, unless it exceeds the size limit. `announced` is its size where that is known, or 0.
pub fn within_limit(mut source: impl Read, announced: u64, limit: SizeLimit) -> io::Result<Result<Vec<u8>>> {
    let mut bytes = Vec::new();
    source.by_ref().take(64).read_to_end(&mut bytes)?;
    let limit = limit(&bytes);
    if announced <= limit as u64 {
        bytes.reserve(announced as usize);
        source.take((limit + 1 - bytes.len()) as u64).read_to_end(&mut bytes)?;
    }
    Ok(limits::check_file_size(announced.max(bytes.len() as u64), limit).map(|()| bytes))
}

pub fn unpacked(bytes: &[u8], limit: SizeLimit) -> Result<Cow<'_, [u8]>> {
    limits::check_file_size(bytes.len() as u64, limit(bytes))?;
    let (packing, content) = match bytes {
        [0x1f, 0x8b, ..] => ("gzip", within_limit(MultiGzDecoder::new(bytes), 0, limit)),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => ("xz", within_limit(XzReader::new(bytes, true), 0, limit)),
        _ => return Ok(bytes.into()),
    };
    let content = content.map_err(|_| error!("this {packing} file is damaged or cut short; check that it is whole"))?;
    content.map(Cow::from).map_err(|error| error.at("once unpacked"))
}

pub fn text<'a>(bytes: &'a [u8], note: &mut dyn FnMut(String)) -> Result<Cow<'a, str>> {
    unread::check_bytes(bytes)?;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let (text, encoding, is_damaged) = detector.guess(None, Utf8Detection::Allow).decode(bytes);
    if is_damaged {
        refuse!("the file starts as {} but is damaged; save it again as UTF-8", encoding.name());
    }
    if encoding.output_encoding() != UTF_8 {
        note(format!("the file is not UTF-8, and was read as {}", encoding.name()));
    }
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let text = if trimmed.len() < text.len() { Cow::from(trimmed.to_owned()) } else { text };
    if let Some(offset) = text.find('\0') {
        let line = 1 + text[..offset].matches('\n').count();
        refuse!("line {line}: there is a zero byte, so this is not a text file; save it as UTF-8 text");
    }
    if !text.contains('\r') {
        return Ok(text);
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into())
}
