//! What a program says about the files that it reads.

/// Finds the name of the encoding that a file declares, in the file's undecoded bytes.
pub type DeclaredEncoding = fn(&[u8]) -> Option<&[u8]>;

/// A file format: its name, its built-in sample, and how its files are encoded.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    pub(crate) name: &'static str,
    pub(crate) sample: &'static [u8],
    pub(crate) is_bytes: bool,
    pub(crate) declared_encoding: Option<DeclaredEncoding>,
}

impl Format {
    /// A format of Unicode text: UTF-8, unless the file shows or declares another encoding.
    #[must_use]
    pub const fn text(name: &'static str, sample: &'static [u8]) -> Self {
        Self { name, sample, is_bytes: false, declared_encoding: None }
    }

    /// A format of bytes. UTF-16 and UTF-32 are turned into UTF-8, and all else stays as it is.
    #[must_use]
    pub const fn bytes(name: &'static str, sample: &'static [u8]) -> Self {
        Self { is_bytes: true, ..Self::text(name, sample) }
    }

    /// Lets a file name its own encoding. A byte-order mark, or text that is plainly UTF-16, wins.
    #[must_use]
    pub const fn with_declared_encoding(self, find: DeclaredEncoding) -> Self {
        Self { declared_encoding: Some(find), ..self }
    }
}
