//! Writes a draft, and only then touches the old file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use parking_lot::Mutex;
use tempfile::NamedTempFile;

use super::destination::Destination;
use crate::base::error::{Error, Result};

/// The drafts that exist. It is held while one is made or put in place, so that a signal waits for that.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Removes every draft and holds up all that would follow, for a process that is about to end.
pub fn abandon_drafts() {
    let drafts = DRAFTS.lock();
    drafts.iter().for_each(|path| _ = fs::remove_file(path));
    std::mem::forget(drafts);
}

/// Replaces the file at `path` by what `write` writes. After any error the old file is whole.
///
/// Links are followed, and the file keeps its other names, its owner and its mode. A descriptor, a device or a
/// pipe is written to directly.
pub fn replace(path: impl AsRef<Path>, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let given = path.as_ref();
    let failed = |error| Error::io(format_args!("write {}", given.display()), error);
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        write(&mut out).map_err(|error| {
            error.io_cause().map_or(error.clone(), |cause| failed(io::Error::new(cause.kind(), cause.to_string())))
        })?;
        out.flush().map_err(failed)
    };
    let path = match Destination::open(given).map_err(failed)? {
        Destination::Stream(stream) => return fill(&stream),
        Destination::File(path) => path,
    };
    // Opening without truncating also refuses a file that is read-only.
    let old = match File::options().write(true).open(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        opened => Some(opened.map_err(failed)?),
    };
    let draft = Draft::new(&path, old.as_ref()).map_err(failed)?;
    fill(draft.file.as_file())?;
    draft.file.as_file().sync_all().map_err(failed)?;
    draft.put_in_place(&path, old.as_ref()).map_err(failed)
}

struct Draft {
    file: NamedTempFile,
    /// Whether renaming it loses nothing that the old file has.
    can_stand_in: bool,
    _entry: Entry,
}

/// A draft's place in [`DRAFTS`].
struct Entry(PathBuf);

impl Drop for Entry {
    fn drop(&mut self) {
        DRAFTS.lock().retain(|path| *path != self.0);
    }
}

impl Draft {
    fn new(path: &Path, old: Option<&File>) -> io::Result<Self> {
        let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        builder.prefix(".derivata-");
        let mut drafts = DRAFTS.lock();
        let (file, can_stand_in) = match old {
            // A new file gets the usual mode. Other drafts start private.
            None => (builder.make_in(directory, |path| File::create_new(path))?, true),
            Some(old) => match builder.tempfile_in(directory) {
                Ok(file) => {
                    let can_stand_in = take_on(old, file.as_file()).unwrap_or(false);
                    (file, can_stand_in)
                }
                Err(_) => (builder.tempfile()?, false),
            },
        };
        drafts.push(file.path().to_owned());
        Ok(Draft { _entry: Entry(file.path().to_owned()), file, can_stand_in })
    }

    fn put_in_place(self, path: &Path, old: Option<&File>) -> io::Result<()> {
        let _held = DRAFTS.lock();
        let (draft, old) = match (self.can_stand_in, old) {
            (false, Some(old)) => (self.file, old),
            _ => match self.file.persist(path) {
                Ok(_) => return Ok(()),
                // A file that is mounted into a container cannot be renamed over.
                Err(refusal) => (refusal.file, old.ok_or(refusal.error)?),
            },
        };
        overwrite(old, draft)
    }
}

/// Gives the draft the old file's owner and mode, and says whether that is all that the old file has.
#[cfg(unix)]
fn take_on(old: &File, draft: &File) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let metadata = old.metadata()?;
    fchown(draft, Some(metadata.uid()), Some(metadata.gid()))?;
    draft.set_permissions(metadata.permissions())?;
    Ok(metadata.nlink() == 1 && !has_attributes(old))
}

#[cfg(not(unix))]
fn take_on(old: &File, draft: &File) -> io::Result<bool> {
    draft.set_permissions(old.metadata()?.permissions()).map(|()| true)
}

/// Whether it has an access list or attributes that a user set.
#[cfg(target_os = "linux")]
fn has_attributes(file: &File) -> bool {
    let mut names = [0; 4096];
    let length = rustix::fs::flistxattr(file, &mut names[..]).unwrap_or(0);
    names[..length]
        .split(|&byte| byte == 0)
        .any(|name| name.starts_with(b"user.") || name.starts_with(b"system.posix_acl"))
}

#[cfg(all(unix, not(target_os = "linux")))]
fn has_attributes(_: &File) -> bool {
    false
}

/// Copies the draft into the old file. What makes it longer goes first, since a full disk can still be undone then.
fn overwrite(old: &File, draft: NamedTempFile) -> io::Result<()> {
    let (old_length, length) = (old.metadata()?.len(), draft.as_file().metadata()?.len());
    let copy = |start: u64, end: u64| {
        let (mut from, mut to) = (draft.as_file(), old);
        from.seek(SeekFrom::Start(start))?;
        to.seek(SeekFrom::Start(start))?;
        io::copy(&mut from.take(end - start), &mut to)?;
        to.sync_all()
    };
    let shared = old_length.min(length);
    copy(shared, length).inspect_err(|_| _ = old.set_len(old_length))?;
    copy(0, shared).and_then(|()| old.set_len(length)).map_err(|error| match draft.keep() {
        Ok((_, kept)) => io::Error::new(error.kind(), format!("{error}; the whole new text is in {}", kept.display())),
        Err(_) => error,
    })
}
