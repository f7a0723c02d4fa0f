//! Decodes a file's bytes, in whichever encoding an editor saved them.

use std::borrow::Cow;

/// The characters of Windows-1252 for the bytes 0x80 to 0x9F. Every other byte is the character with
/// its number. The crate encoding_rs knows this too, but brings the tables of all other encodings.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// Finds out the encoding of a file, and decodes it.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // Without a byte-order mark, UTF-16 shows by the zero bytes of its ASCII characters.
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes).into(),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes).into(),
        _ if zeros_from(1) * 4 > bytes.len() => decode_utf16(bytes, u16::from_le_bytes).into(),
        _ if zeros_from(0) * 4 > bytes.len() => decode_utf16(bytes, u16::from_be_bytes).into(),
        _ => std::str::from_utf8(bytes).map_or_else(|_| decode_legacy(bytes).into(), Cow::from),
    }
}

fn decode_utf16(bytes: &[u8], unit_from: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit_from).collect();
    let mut text = String::from_utf16_lossy(&units);
    // After the first half of a surrogate pair, an odd byte is part of the same broken character.
    if !odd_byte.is_empty() && !matches!(units.last(), Some(0xD800..0xDC00)) {
        text.push(char::REPLACEMENT_CHARACTER);
    }
    text
}

/// Decodes Windows-1252, which may have been pasted into UTF-8.
///
/// Valid UTF-8 counts as such only if it gives a character that programs use, since others arise by
/// chance: `×` before a no-break space in Windows-1252 is a Hebrew letter in UTF-8.
fn decode_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                // Latin-1, Greek, and the blocks of punctuation, arrows and mathematical symbols.
                '\0'..='ÿ' | 'Α'..='ω' | '\u{2000}'..='\u{2BFF}' => text.push(character),
                _ => text.extend(character.encode_utf8(&mut [0; 4]).bytes().map(from_windows_1252)),
            }
        }
        text.extend(chunk.invalid().iter().copied().map(from_windows_1252));
    }
    text
}

fn from_windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(char::from(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_byte_of_windows_1252_is_decoded_as_browsers_do() {
        let bytes: Vec<u8> = (0..=255).collect();
        let text: String = bytes.iter().copied().map(from_windows_1252).collect();
        assert_eq!(text, encoding_rs::WINDOWS_1252.decode(&bytes).0);
    }

    #[test]
    fn damaged_unicode_is_decoded_as_browsers_do() {
        let awkward_bytes = [0x00, 0x41, 0x80, 0xD8, 0xDC, 0xE2];
        for mark in [&[0xEF, 0xBB, 0xBF][..], &[0xFF, 0xFE], &[0xFE, 0xFF]] {
            let mut files = vec![mark.to_vec()];
            for _ in 0..5 {
                let longer =
                    |file: &Vec<u8>| awkward_bytes.map(|byte| [&file[..], &[byte]].concat());
                files = files.iter().flat_map(longer).collect();
                for file in &files {
                    assert_eq!(decode(file), encoding_rs::UTF_8.decode(file).0, "{file:?}");
                }
            }
        }
    }
}
