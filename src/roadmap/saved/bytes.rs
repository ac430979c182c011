//! The file's envelope, and the values inside it.

use num_bigint::{BigInt, Sign};

use crate::number::Rational;

const MAGIC: &[u8] = b"pianomover roadmap\n\0";
const VERSION: u32 = 1;
/// The magic, the version and the body's length.
pub(super) const HEADER: usize = MAGIC.len() + 4 + 8;
pub(super) const CHECKSUM: usize = 4;
/// The longest integer, in bytes. It bounds the time that reducing a fraction takes.
const LONGEST: usize = 1 << 16;

/// Why a file is refused.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("the saved roadmap is truncated")]
    Truncated,
    #[error("the saved roadmap has format version {0}, and this release reads up to version {VERSION}")]
    Newer(u32),
    #[error("the saved roadmap has been altered: its checksum does not match")]
    Altered,
    #[error("the saved roadmap is invalid: {0}")]
    Invalid(&'static str),
}

/// Whether bytes begin as a saved roadmap does, or are what is left of such a beginning.
pub(crate) fn is_roadmap(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(MAGIC).all(|(a, b)| a == b)
}

pub(super) fn require(holds: bool, otherwise: &'static str) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw::Invalid(otherwise)) }
}

/// A body being written.
#[derive(Default)]
pub(super) struct Writer(pub Vec<u8>);

impl Writer {
    /// Seven bits to a byte, lowest first; the eighth says that more follow.
    pub fn count(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    pub fn float(&mut self, value: f64) {
        self.0.extend(value.to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len() as u64);
        self.0.extend(bytes);
    }

    pub fn integer(&mut self, value: &BigInt) {
        self.bytes(&value.to_signed_bytes_le());
    }

    pub fn rational(&mut self, value: &Rational) {
        self.integer(value.numerator());
        self.integer(value.denominator());
    }

    /// The whole file.
    pub fn sealed(self) -> Vec<u8> {
        let mut file =
            [MAGIC, &VERSION.to_le_bytes(), &(self.0.len() as u64).to_le_bytes(), &self.0].concat();
        file.extend(crc32fast::hash(&file).to_le_bytes());
        file
    }
}

/// A place in the body of a file.
pub(super) struct Reader<'a> {
    /// The file up to its checksum.
    file: &'a [u8],
    pub position: usize,
}

impl<'a> Reader<'a> {
    /// Checks the envelope, and starts at the body.
    pub fn open(file: &'a [u8]) -> Result<Self, Flaw> {
        let rest = file.get(MAGIC.len()..).unwrap_or_default();
        let (version, rest) = rest.split_first_chunk().ok_or(Flaw::Truncated)?;
        let version = u32::from_le_bytes(*version);
        if version > VERSION {
            return Err(Flaw::Newer(version));
        }
        let (length, rest) = rest.split_first_chunk().ok_or(Flaw::Truncated)?;
        let (body, checksum) = rest.split_last_chunk().ok_or(Flaw::Truncated)?;
        let (reader, length) = (Self::at(file, HEADER), u64::from_le_bytes(*length));
        if crc32fast::hash(reader.file) != u32::from_le_bytes(*checksum) {
            return Err(if (body.len() as u64) < length { Flaw::Truncated } else { Flaw::Altered });
        }
        require(version == VERSION && body.len() as u64 == length, "its header is wrong")?;
        Ok(reader)
    }

    /// A place in a file that has been opened.
    pub fn at(file: &'a [u8], position: usize) -> Self {
        Self { file: &file[..file.len() - CHECKSUM], position }
    }

    pub fn left(&self) -> usize {
        self.file.len() - self.position
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8], Flaw> {
        require(length <= self.left(), "it ends in the middle of a record")?;
        self.position += length;
        Ok(&self.file[self.position - length..self.position])
    }

    pub fn count(&mut self) -> Result<u64, Flaw> {
        let mut value = 0;
        for shift in (0..63).step_by(7) {
            let byte = self.take(1)?[0];
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(Flaw::Invalid("a count is too long"))
    }

    /// A count that must be less than `end`.
    pub fn below(&mut self, end: usize, otherwise: &'static str) -> Result<usize, Flaw> {
        let value = self.count()?;
        require(value < end as u64, otherwise).map(|()| value as usize)
    }

    /// How many records follow, each of a byte or more.
    pub fn length(&mut self) -> Result<usize, Flaw> {
        self.below(self.left(), "a list is longer than the file")
    }

    pub fn float(&mut self) -> Result<f64, Flaw> {
        let bytes = self.take(8)?;
        Ok(f64::from_le_bytes(std::array::from_fn(|index| bytes[index])))
    }

    pub fn bytes(&mut self) -> Result<&'a [u8], Flaw> {
        let length = self.length()?;
        self.take(length)
    }

    fn digits(&mut self) -> Result<&'a [u8], Flaw> {
        let digits = self.bytes()?;
        require(digits.len() <= LONGEST, "a number is too long").map(|()| digits)
    }

    pub fn integer(&mut self) -> Result<BigInt, Flaw> {
        self.digits().map(BigInt::from_signed_bytes_le)
    }

    /// The bytes of a numerator and of a positive denominator.
    pub fn fraction(&mut self) -> Result<[&'a [u8]; 2], Flaw> {
        let (above, below) = (self.digits()?, self.digits()?);
        let is_positive = below.last().is_some_and(|&top| top < 0x80) && below.iter().any(|&byte| byte > 0);
        require(is_positive, "a denominator is not positive").map(|()| [above, below])
    }

    pub fn rational(&mut self) -> Result<Rational, Flaw> {
        let [above, below] = self.fraction()?;
        Ok(Rational::new(BigInt::from_signed_bytes_le(above), BigInt::from_bytes_le(Sign::Plus, below)))
    }
}

/// What each tile's record begins with.
pub(super) mod tag {
    pub const BLOCKED: u64 = 0;
    pub const FREE: u64 = 1;
    pub const MIXED: u64 = 2;
    pub const SPLIT: u64 = 3;
}
