//! A folder of SMT-LIB scripts, each of which is one expression.

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::entry::Entry;
use crate::base::error::{Error, ErrorKind, Result};
use crate::file::{Encoding, read_expression, syntax_of};
use crate::syntax::Syntax;

pub(super) struct Scripts {
    /// Each with its name inside the folder, sorted by that.
    files: Vec<(String, PathBuf)>,
    encoding: Option<Encoding>,
}

impl Scripts {
    /// `root` is one script, or a folder with scripts at any depth. Links to folders are not followed.
    pub(super) fn open(root: &Path, encoding: Option<Encoding>, digest: &mut Sha256) -> Result<Self> {
        let (mut files, mut folders) = (Vec::new(), Vec::new());
        if root.is_dir() {
            folders.push((String::new(), root.to_owned()));
        } else {
            root.metadata().map_err(|error| Error::io(format_args!("read {}", root.display()), error))?;
            files.push((root.file_name().unwrap_or_default().to_string_lossy().into_owned(), root.to_owned()));
        }
        while let Some((prefix, folder)) = folders.pop() {
            let failed = |error| Error::io(format_args!("read {}", folder.display()), error);
            for item in folder.read_dir().map_err(failed)? {
                let item = item.map_err(failed)?;
                let (name, path) = (item.file_name().to_string_lossy().into_owned(), item.path());
                if name.starts_with('.') {
                    continue;
                } else if item.file_type().map_err(failed)?.is_dir() {
                    folders.push((format!("{prefix}{name}/"), path));
                } else if syntax_of(&path) == Some(Syntax::Smtlib) {
                    files.push((format!("{prefix}{name}"), path));
                }
            }
        }
        if files.is_empty() {
            return Err(Error::new(ErrorKind::Io, format!("the folder {} holds no .smt2 file", root.display()))
                .with_help("name a file of expressions, or a folder of SMT-LIB scripts"));
        }
        files.sort_unstable();
        let scripts = Scripts { files, encoding };
        scripts.entries().for_each(|entry| {
            [&entry.expression, "\0", entry.text(), "\0"].iter().for_each(|part| digest.update(part))
        });
        Ok(scripts)
    }

    pub(super) fn len(&self) -> usize {
        self.files.len()
    }

    /// A file that cannot be read is an entry with an error.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> + Send {
        self.files.iter().zip(1..).map(|((name, path), line)| {
            let entry = Entry::new(line, name.clone());
            match read_expression(path, Syntax::Smtlib, self.encoding) {
                Ok(read) => Entry { script: Some(read.value), warnings: read.warnings, ..entry },
                Err(error) => Entry { error: Some(error.to_string()), ..entry },
            }
        })
    }
}
