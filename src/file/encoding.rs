//! The encoding of a text file: named by the user, shown by its bytes, or guessed.

use std::fmt;
use std::io::{self, Read};
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::error::{Error, ErrorKind};
use crate::base::text::clip;

/// The encoding of a text file, parsed from a name such as `utf-8`, `latin1`, `cp1251` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl Encoding {
    /// What bytes that are not UTF-8 are taken for.
    pub(super) const GUESS: Encoding = Encoding(WINDOWS_1252);
    pub(super) const UTF_8: Encoding = Encoding(UTF_8);

    pub(super) fn is_wide(self) -> bool {
        self.0 == UTF_16LE || self.0 == UTF_16BE
    }
}

impl FromStr for Encoding {
    type Err = Error;

    /// Takes the web's names, and those of Python and Windows.
    fn from_str(name: &str) -> Result<Self, Error> {
        let dashed = name.trim().to_lowercase().replace(['_', ' '], "-");
        let joined = dashed.replace('-', "");
        let alias = match &*joined {
            "utf8sig" | "utf8bom" | "cp65001" => "utf-8",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "cp932" | "shiftjis" => "shift_jis",
            "cp936" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "cp874" => "windows-874",
            "eucjp" => "euc-jp",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            "latin9" => "iso-8859-15",
            other => other,
        };
        let labels = [name, &dashed, alias, &joined.replace("windows", "cp")];
        let found = labels.iter().find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()));
        found.map(Encoding).ok_or_else(|| {
            Error::new(ErrorKind::Option, format!("unknown encoding `{}`", clip(name, 40)))
                .with_help("write a name such as utf-8, utf-16, windows-1251, iso-8859-2, macintosh or shift_jis")
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}

/// What the first bytes of a file show.
pub(super) enum Signs {
    Marked(Encoding),
    /// UTF-16, by its zero bytes.
    Wide(Encoding),
    Narrow,
    NotText,
}

pub(super) fn signs(head: &[u8]) -> Signs {
    let zeros_at = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let has_null_unit = head.chunks_exact(2).any(|unit| unit == [0, 0]);
    let is_document =
        [&b"PK\x03\x04"[..], b"%PDF-", b"{\\rtf", b"\x1f\x8b"].iter().any(|magic| head.starts_with(magic));
    match (encoding_rs::Encoding::for_bom(head), zeros_at(0), zeros_at(1)) {
        _ if has_null_unit || is_document => Signs::NotText,
        (Some((encoding, _)), ..) => Signs::Marked(Encoding(encoding)),
        (None, even, odd) if odd > 4 * even && 6 * odd >= head.len() => Signs::Wide(Encoding(UTF_16LE)),
        (None, even, odd) if even > 4 * odd && 6 * even >= head.len() => Signs::Wide(Encoding(UTF_16BE)),
        (None, even, odd) if even + odd <= 1 + head.len() / 500 => Signs::Narrow,
        _ => Signs::NotText,
    }
}

/// Whether most bytes outside ASCII are UTF-8.
pub(super) fn is_mostly_utf8(mut file: impl Read) -> io::Result<bool> {
    let (mut sound, mut damaged) = (0usize, 0usize);
    let mut block = Vec::new();
    loop {
        let is_last = file.by_ref().take(1 << 16).read_to_end(&mut block)? == 0;
        // A character may go on in the next block.
        let tail =
            block.iter().rev().take(3).position(|&byte| byte >= 0xc0).filter(|_| !is_last).map_or(0, |back| back + 1);
        let whole = block.len() - tail;
        let mixed = if block.is_ascii() { &[] } else { &block[..whole] };
        for chunk in mixed.utf8_chunks() {
            sound += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
            damaged += usize::from(!chunk.invalid().is_empty());
        }
        block.drain(..whole);
        if is_last {
            return Ok(damaged <= sound);
        }
    }
}
