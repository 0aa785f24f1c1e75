//! What an output path leads to.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Linux gives up after as many.
const MOST_LINKS: usize = 40;

pub(crate) enum Destination {
    /// An open descriptor, a device or a pipe, which is written to where it stands.
    Stream(File),
    /// A regular file or the place for one, with all links followed.
    File(PathBuf),
}

impl Destination {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        match End::of(path)? {
            End::Descriptor(number) => duplicate(number).map(Destination::Stream),
            End::Special => File::options().write(true).open(path).map(Destination::Stream),
            End::File(path) => Ok(Destination::File(path)),
        }
    }

    /// Whether the path leads to a regular file or the place for one. It opens nothing.
    pub(crate) fn is_file(path: &Path) -> bool {
        matches!(End::of(path), Ok(End::File(_)))
    }
}

enum End {
    Descriptor(i32),
    Special,
    File(PathBuf),
}

impl End {
    /// Follows links one by one, since the last may dangle, and one to a descriptor must not be followed further.
    fn of(given: &Path) -> io::Result<Self> {
        let mut path = given.to_owned();
        for _ in 0..MOST_LINKS {
            let directory =
                fs::canonicalize(path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new(".")))?;
            if let Some(number) = path.file_name().and_then(|name| name.to_str()?.parse().ok())
                && lists_own_descriptors(&directory)
            {
                return Ok(End::Descriptor(number));
            }
            match fs::read_link(&path) {
                Ok(target) => path = directory.join(target),
                Err(_) if fs::metadata(given).is_ok_and(|metadata| !metadata.is_file()) => return Ok(End::Special),
                Err(_) => return Ok(End::File(path)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }
}

fn lists_own_descriptors(directory: &Path) -> bool {
    ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
        .iter()
        .any(|own| fs::canonicalize(own).is_ok_and(|own| own == directory))
}

/// Opening the descriptor's path again would lose its position, and fails for a socket.
#[cfg(unix)]
#[allow(unsafe_code)]
fn duplicate(number: i32) -> io::Result<File> {
    use std::os::fd::FromRawFd;

    // SAFETY: `fcntl` takes any number, and what it returns is an error or a new descriptor that nothing else owns.
    match unsafe { libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 3) } {
        -1 => Err(io::Error::last_os_error()),
        copy => Ok(unsafe { File::from_raw_fd(copy) }),
    }
}

#[cfg(not(unix))]
fn duplicate(_: i32) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Whether both name one regular file, through any links. `-` is standard input.
pub(crate) fn is_same_file(input: &Path, output: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        let metadata = fs::metadata(if path == Path::new("-") { Path::new("/dev/stdin") } else { path }).ok()?;
        metadata.is_file().then(|| (metadata.dev(), metadata.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| fs::canonicalize(path).ok();
    identity(input).is_some_and(|input| Some(input) == identity(output))
}
