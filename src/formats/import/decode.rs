//! Bytes → text with plain line ends, whichever way an editor saved them.

use super::unread;
use crate::base::{Result, error, limits, refuse};
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::io::{self, Read};
use yore::code_pages::CP1252;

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
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes.into());
    }
    let damaged = |_| error!("this gzip file is damaged or cut short; check that it is whole");
    let content = within_limit(MultiGzDecoder::new(bytes), 0, limit).map_err(damaged)?;
    content.map(Cow::from).map_err(|error| error.at("once unpacked"))
}

pub fn text<'a>(bytes: &'a [u8], note: &mut dyn FnMut(&'static str)) -> Result<Cow<'a, str>> {
    unread::check_bytes(bytes)?;
    let text: Cow<str> = match bytes {
        [0xff, 0xfe, ..] | [1..=0xff, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, ..] | [0, 1..=0xff, 0, _, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) => {
                note("the file is not UTF-8 throughout, so its other bytes were read as Windows-1252");
                bytes
                    .utf8_chunks()
                    .flat_map(|chunk| [chunk.valid().into(), CP1252.decode(chunk.invalid())])
                    .collect::<String>()
                    .into()
            }
        },
    };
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

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, rest) = bytes.as_chunks();
    let text =
        String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).ok().filter(|_| rest.is_empty());
    text.ok_or_else(|| error!("the file starts as UTF-16 but is damaged; save it again as UTF-8"))
}
