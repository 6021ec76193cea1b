//! Bytes to text, whichever way an editor or a shell saved them.

use alloc::{string::String, vec::Vec};
use core::char::REPLACEMENT_CHARACTER;

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Invalid bytes become U+FFFD, which a comment ignores and the parser refuses anywhere else. So the text of
/// an unknown code page is never guessed at.
pub fn decode(bytes: Vec<u8>) -> String {
    let mut text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, _, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(&bytes, u16::from_be_bytes),
        _ if high_bytes_are_zero(&bytes, 1) => utf16(&bytes, u16::from_le_bytes),
        _ if high_bytes_are_zero(&bytes, 0) => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|e| String::from_utf8_lossy(e.as_bytes()).into_owned()),
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    text
}

/// Whether the text begins like UTF-16 with its high bytes at `parity`. In ASCII characters they are zero,
/// a byte that no script in another encoding has; a quarter leaves room for comments in any alphabet.
fn high_bytes_are_zero(bytes: &[u8], parity: usize) -> bool {
    let units = bytes.chunks_exact(2).take(4096);
    let ascii = units.clone().filter(|unit| unit[parity] == 0 && unit[1 - parity] != 0).count();
    ascii * 4 > units.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    finish(characters.map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    finish(units.iter().copied().map(unit).map(char::from_u32), rest)
}

/// A file cut off inside a character must not pass for a whole one.
fn finish(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> String {
    let cut_off = (!rest.is_empty()).then_some(None);
    characters.chain(cut_off).map(|c| c.unwrap_or(REPLACEMENT_CHARACTER)).collect()
}
