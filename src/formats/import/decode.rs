//! Bytes → text with plain line ends, whichever way an editor saved them.

use super::Context;
use crate::base::{Result, limits, refusal, refuse};
use yore::code_pages::CP1252;

pub fn text(bytes: &[u8], context: &mut Context) -> Result<String> {
    limits::check_file_size(bytes.len() as u64)?;
    let text = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            refuse!("this is a workbook or a zip archive; save the sheet as CSV, or unpack the archive")
        }
        [0x1f, 0x8b, ..] => refuse!("this file is compressed with gzip; unpack it first"),
        [0xff, 0xfe, ..] | [1..=0xff, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0xff, 0, _, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => {
                context.note("the file is not UTF-8 throughout, so its other bytes were read as Windows-1252");
                bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), CP1252.decode(chunk.invalid())]).collect()
            }
        },
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if let Some(offset) = text.find('\0') {
        let line = 1 + text[..offset].matches('\n').count();
        refuse!("line {line}: there is a zero byte, so this is not a text file; save it as UTF-8 text");
    }
    if text.trim().is_empty() {
        refuse!("the file is empty; choose one that holds a problem");
    }
    if !text.contains('\r') {
        return Ok(text.into());
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, rest) = bytes.as_chunks();
    let text =
        String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).ok().filter(|_| rest.is_empty());
    text.ok_or_else(|| refusal!("the file starts as UTF-16 but is damaged; save it again as UTF-8"))
}
