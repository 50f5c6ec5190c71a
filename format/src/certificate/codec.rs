//! The bytes of a certificate. No other module knows about bincode.

use super::{Header, Record};
use serde::{Deserialize, Serialize};

const MAGIC: &[u8] = b"SHOQCERT";

/// The version of the format that is written.
pub const VERSION: u32 = 1;

/// The length of the magic, the version and the size, which start a certificate.
const PREAMBLE: usize = MAGIC.len() + 4 + 8;

/// Why bytes are no certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The bytes do not start as a certificate does.
    #[error("this is not a shoq certificate")]
    NotACertificate,
    /// The format version is not known to this release.
    #[error("the certificate has format version {0}, and this release reads version {VERSION}")]
    Version(u32),
    /// The bytes stop before the last record.
    #[error("the certificate is cut short")]
    Truncated,
    /// Bytes follow the last record.
    #[error("bytes follow the end of the certificate")]
    Trailing,
    /// The record at this offset cannot be decoded.
    #[error("the certificate is damaged at byte {0}")]
    Damaged(usize),
}

/// An encoded certificate, whose preamble has been read. Nothing about it is verified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate(Vec<u8>);

impl Certificate {
    /// The one certificate that `bytes` hold.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, DecodeError> {
        if size(&bytes)? == bytes.len() { Ok(Self(bytes)) } else { Err(DecodeError::Trailing) }
    }

    /// The certificates that `bytes` hold one after another, as for a file of numbered formulas.
    pub fn sequence(mut bytes: &[u8]) -> Result<Vec<Self>, DecodeError> {
        let mut all = Vec::new();
        while all.is_empty() || bytes.starts_with(MAGIC) {
            let (first, rest) = bytes.split_at(size(bytes)?);
            all.push(Self(first.to_vec()));
            bytes = rest;
        }
        if bytes.is_empty() { Ok(all) } else { Err(DecodeError::Trailing) }
    }

    /// The bytes to store.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The header, and the records after it.
    pub fn open(&self) -> Result<(Header, Records<'_>), DecodeError> {
        let mut records = Records { bytes: &self.0, offset: PREAMBLE, finished: false };
        Ok((records.decode()?, records))
    }
}

/// The size of the certificate that `bytes` start with.
fn size(bytes: &[u8]) -> Result<usize, DecodeError> {
    let rest = bytes.strip_prefix(MAGIC).ok_or(DecodeError::NotACertificate)?;
    let (version, rest) = rest.split_first_chunk().ok_or(DecodeError::Truncated)?;
    let version = u32::from_le_bytes(*version);
    if version != VERSION {
        return Err(DecodeError::Version(version));
    }
    let (length, rest) = rest.split_first_chunk().ok_or(DecodeError::Truncated)?;
    let length =
        usize::try_from(u64::from_le_bytes(*length)).ok().filter(|&length| length <= rest.len());
    Ok(PREAMBLE + length.ok_or(DecodeError::Truncated)?)
}

/// The records of a certificate, without [`Record::End`]. An error is the last item.
#[derive(Clone, Debug)]
pub struct Records<'a> {
    bytes: &'a [u8],
    offset: usize,
    finished: bool,
}

impl<'a> Records<'a> {
    fn decode<T: Deserialize<'a>>(&mut self) -> Result<T, DecodeError> {
        let decoded = bincode::serde::borrow_decode_from_slice(
            &self.bytes[self.offset..],
            bincode::config::standard(),
        );
        let (value, length) = decoded.map_err(|error| match error {
            bincode::error::DecodeError::UnexpectedEnd { .. } => DecodeError::Truncated,
            _ => DecodeError::Damaged(self.offset),
        })?;
        self.offset += length;
        Ok(value)
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Result<Record<'a>, DecodeError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.finished {
            return None;
        }
        let record = self.decode();
        self.finished = matches!(record, Ok(Record::End) | Err(_));
        match record {
            Ok(Record::End) => {
                (self.offset != self.bytes.len()).then_some(Err(DecodeError::Trailing))
            }
            other => Some(other),
        }
    }
}

/// Encodes a certificate, record by record.
#[derive(Debug)]
pub struct Writer(Vec<u8>);

impl Writer {
    /// Starts a certificate.
    pub fn new(header: &Header) -> Self {
        let mut writer = Self([MAGIC, &VERSION.to_le_bytes(), &[0; 8]].concat());
        writer.encode(header);
        writer
    }

    /// Appends a record.
    pub fn write(&mut self, record: &Record) {
        self.encode(record);
    }

    /// Appends [`Record::End`].
    pub fn finish(mut self) -> Certificate {
        self.write(&Record::End);
        let length = (self.0.len() - PREAMBLE) as u64;
        self.0[PREAMBLE - 8..PREAMBLE].copy_from_slice(&length.to_le_bytes());
        Certificate(self.0)
    }

    fn encode(&mut self, value: &impl Serialize) {
        bincode::serde::encode_into_writer(value, Append(&mut self.0), bincode::config::standard())
            .expect("every record has an encoding, and a vector takes every write");
    }
}

/// bincode writes mostly single bytes, which its own writer passes to `memcpy` one by one.
struct Append<'a>(&'a mut Vec<u8>);

impl bincode::enc::write::Writer for Append<'_> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) -> Result<(), bincode::error::EncodeError> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }
}
