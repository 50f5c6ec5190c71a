//! The one place where bytes become text: gzip, encodings, the byte order mark and line ends.

use crate::{Cause, ReadError, Source, limits};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

impl Source {
    /// Reads and decodes a file.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let name = path.display().to_string();
        let bytes = file_bytes(path).map_err(|cause| ReadError::new(&name, cause))?;
        Self::from_bytes(&name, bytes)
    }

    /// Reads and decodes a stream, which messages call `name`.
    pub fn from_stream(name: &str, stream: impl Read) -> Result<Self, ReadError> {
        let bytes = stream_bytes(stream, Cause::Io).map_err(|cause| ReadError::new(name, cause))?;
        Self::from_bytes(name, bytes)
    }

    fn from_bytes(name: &str, mut bytes: Vec<u8>) -> Result<Self, ReadError> {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = stream_bytes(flate2::bufread::MultiGzDecoder::new(&bytes[..]), Cause::Gzip)
                .map_err(|cause| ReadError::new(name, cause))?;
        }
        let text = decode(bytes).map_err(|Undecodable { valid, encoding }| {
            let shown = with_line_feeds(valid.trim_start_matches('\u{feff}')) + "\u{fffd}";
            let cause = if valid.contains('\0') { Cause::Nul } else { Cause::Encoding(encoding) };
            ReadError::in_text(name, &shown, shown.len() - 1, cause)
        })?;
        Self::from_text(name, text)
    }

    pub(crate) fn from_text(name: &str, mut text: String) -> Result<Self, ReadError> {
        if text.len() > limits::FILE_BYTES {
            return Err(ReadError::new(name, file_too_large()));
        }
        text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
        if text.as_bytes().contains(&b'\r') || text.as_bytes().contains(&0) {
            text = with_line_feeds(&text);
            if let Some(offset) = text.find('\0') {
                return Err(ReadError::in_text(name, &text, offset, Cause::Nul));
            }
        }
        Ok(Self::new(name.to_owned(), text))
    }
}

/// The bytes of a file, or for `-` of standard input, within the limits on any input. It is no part
/// of the library's interface.
#[doc(hidden)]
pub fn input_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let bytes = if path == "-" { stream_bytes(io::stdin(), Cause::Io) } else { file_bytes(path) };
    bytes.map_err(|cause| ReadError::new(&path.display().to_string(), cause))
}

fn file_too_large() -> Cause {
    Cause::Limit(limits::FILE_BYTES as u64, "bytes in a file")
}

fn file_bytes(path: &Path) -> Result<Vec<u8>, Cause> {
    let mut file = File::open(path).map_err(Cause::Io)?;
    let metadata = file.metadata().map_err(Cause::Io)?;
    if !metadata.is_file() {
        return stream_bytes(file, Cause::Io);
    }
    if metadata.len() > limits::FILE_BYTES as u64 {
        return Err(file_too_large());
    }
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).map_err(Cause::Io)?;
    Ok(bytes)
}

fn stream_bytes(stream: impl Read, failure: fn(io::Error) -> Cause) -> Result<Vec<u8>, Cause> {
    let limit = limits::STREAM_BYTES as u64;
    let mut bytes = Vec::new();
    match stream.take(limit + 1).read_to_end(&mut bytes) {
        Ok(size) if size as u64 <= limit => Ok(bytes),
        Ok(_) => Err(Cause::Limit(limit, "bytes from a pipe or from gzip data")),
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Err(Cause::Io(error)),
        Err(error) => Err(failure(error)),
    }
}

fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Bytes that leave their encoding after the text `valid`.
struct Undecodable {
    valid: String,
    encoding: String,
}

/// A text never holds NUL, so a zero among its first two bytes shows UTF-16 without a mark.
fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(&bytes, u16::from_be_bytes),
        #[cfg(feature = "owl")]
        [b'<', b'?', b'x', b'm', b'l', ..] => xml(bytes),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: Vec<u8>) -> Result<String, Undecodable> {
    String::from_utf8(bytes).map_err(|error| {
        let valid = String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
        Undecodable { valid: valid.into_owned(), encoding: "UTF-8".to_owned() }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd) = bytes.as_chunks();
    let mut is_whole = odd.is_empty();
    let valid = char::decode_utf16(pairs.iter().copied().map(unit))
        .map_while(|decoded| decoded.inspect_err(|_| is_whole = false).ok())
        .collect();
    if is_whole { Ok(valid) } else { Err(Undecodable { valid, encoding: "UTF-16".to_owned() }) }
}

/// Decodes as the XML declaration says. One that could be read byte by byte is not in UTF-16,
/// whatever it says, and ASCII is read as the part of UTF-8 that it is.
#[cfg(feature = "owl")]
fn xml(bytes: Vec<u8>) -> Result<String, Undecodable> {
    let declaration = bytes.split(|&byte| byte == b'>').next().unwrap_or_default();
    let declaration = String::from_utf8_lossy(declaration).to_ascii_uppercase();
    let label = declaration.split("ENCODING").nth(1).and_then(|it| it.split(['"', '\'']).nth(1));
    let Some(label) = label.filter(|it| !it.starts_with("UTF") && !it.ends_with("ASCII")) else {
        return utf8(bytes);
    };
    let known = encoding_rs::Encoding::for_label(label.as_bytes());
    let text = known.and_then(|it| it.decode_without_bom_handling_and_without_replacement(&bytes));
    text.map(String::from).ok_or_else(|| {
        let encoding = format!("{label}, or that encoding is not known");
        Undecodable { valid: String::new(), encoding }
    })
}
