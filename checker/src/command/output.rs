//! Outputs that are written whole or not at all, and never over an input.
//!
//! New contents go to a draft beside the target, which then takes the target's name in one step.

use super::{Failure, terminal};
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A place that can be written, as far as one can tell before trying.
pub struct Output {
    given: PathBuf,
    target: Target,
}

#[derive(PartialEq)]
enum Target {
    Stdout,
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream,
    /// A regular file, by a path without symbolic links. It may not exist yet.
    File(PathBuf),
}

impl Output {
    pub fn new(path: &Path) -> Result<Self, Failure> {
        let target = resolve(path).map_err(|error| cannot_write(path, &error))?;
        Ok(Self { given: path.into(), target })
    }

    pub fn path(&self) -> &Path {
        &self.given
    }

    pub fn is_stdout(&self) -> bool {
        self.target == Target::Stdout
    }

    /// Refuses if this would replace one of `inputs`, under whatever name.
    pub fn spare(&self, inputs: impl IntoIterator<Item: AsRef<Path>>) -> Result<(), Failure> {
        let Target::File(path) = &self.target else { return Ok(()) };
        let Some(own) = identity(path) else { return Ok(()) };
        match inputs.into_iter().find(|input| identity(input.as_ref()).as_ref() == Some(&own)) {
            Some(input) => Err(Failure::Refused(format!(
                "the output {} is also the input {}; choose another path",
                self.given.display(),
                input.as_ref().display()
            ))),
            None => Ok(()),
        }
    }

    /// Refuses if `other` leads to the same place.
    pub fn differ_from(&self, other: &Self) -> Result<(), Failure> {
        if self.target == other.target && self.target != Target::Stream {
            let path = self.given.display();
            return Err(Failure::Refused(format!("two outputs would both go to {path}")));
        }
        Ok(())
    }

    /// Does all the writing that nobody can see yet.
    pub fn draft<'a>(&'a self, parts: Vec<&'a [u8]>) -> Result<Draft<'a>, Failure> {
        let file = match &self.target {
            Target::File(path) => Some(DraftFile::new(path, &parts)),
            Target::Stdout | Target::Stream => None,
        };
        let file = file.transpose().map_err(|error| cannot_write(&self.given, &error))?;
        Ok(Draft { output: self, parts, file })
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        self.draft(vec![bytes])?.publish()
    }
}

/// Contents that are ready to appear. Dropped, they leave no trace.
pub struct Draft<'a> {
    output: &'a Output,
    parts: Vec<&'a [u8]>,
    file: Option<DraftFile<'a>>,
}

impl Draft<'_> {
    /// Streams go first: they can still fail for want of space or of a reader.
    pub fn publish_all(mut drafts: Vec<Self>) -> Result<(), Failure> {
        drafts.sort_by_key(|draft| draft.file.is_some());
        drafts.into_iter().try_for_each(Self::publish)
    }

    fn publish(self) -> Result<(), Failure> {
        let Output { given, target } = self.output;
        let result = match self.file {
            Some(file) => file.publish(),
            None if *target == Target::Stdout => {
                self.parts.into_iter().try_for_each(terminal::write_output)
            }
            None => OpenOptions::new().append(true).open(given).and_then(|mut stream| {
                self.parts.into_iter().try_for_each(|part| stream.write_all(part))
            }),
        };
        result.map_err(|error| cannot_write(given, &error))
    }
}

struct DraftFile<'a> {
    file: File,
    target: &'a Path,
    name: PathBuf,
    /// Where the system allows it a draft has no name, so that it vanishes with a killed process.
    named: bool,
}

impl<'a> DraftFile<'a> {
    fn new(target: &'a Path, parts: &[&[u8]]) -> io::Result<Self> {
        use std::hash::BuildHasher;
        let unique = std::hash::RandomState::new().hash_one(target);
        let name = target.with_file_name(format!(".shoq-{unique:016x}.tmp"));
        let mut draft = match unnamed::create(target) {
            Ok(file) => Self { file, target, name, named: false },
            Err(_) => Self { file: File::create_new(&name)?, target, name, named: true },
        };
        if let Ok(earlier) = fs::metadata(target) {
            draft.file.set_permissions(earlier.permissions())?;
        }
        parts.iter().try_for_each(|part| draft.file.write_all(part))?;
        Ok(draft)
    }

    fn publish(mut self) -> io::Result<()> {
        if !self.named {
            if unnamed::link(&self.file, self.target).is_ok() {
                return Ok(());
            }
            unnamed::link(&self.file, &self.name)?;
            self.named = true;
        }
        fs::rename(&self.name, self.target)?;
        self.named = false;
        Ok(())
    }
}

impl Drop for DraftFile<'_> {
    fn drop(&mut self) {
        if self.named {
            // The failure that led here is the one to report.
            let _ = fs::remove_file(&self.name);
        }
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path};

    const DESCRIPTORS: &str = "/proc/self/fd";

    pub fn create(beside: &Path) -> io::Result<File> {
        std::fs::metadata(DESCRIPTORS)?;
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        Ok(rustix::fs::open(super::folder_of(beside), flags, Mode::from_raw_mode(0o666))?.into())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let handle = format!("{DESCRIPTORS}/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, handle, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::{fs::File, io, path::Path};

    pub fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::Refused(format!("cannot write {}: {error}", path.display()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}

/// Follows symbolic links by hand, since the last may dangle or stand for an open descriptor.
fn resolve(path: &Path) -> io::Result<Target> {
    const MOST_LINKS: usize = 40;
    if path == "-" {
        return Ok(Target::Stdout);
    }
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let name = path.file_name().filter(|_| !path.to_string_lossy().ends_with('/'));
        let name = name.ok_or(io::ErrorKind::IsADirectory)?;
        let folder = folder_of(&path).canonicalize()?;
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            return Ok(if name == "1" { Target::Stdout } else { Target::Stream });
        }
        path = folder.join(name);
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(found) => return existing(path, &found),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Target::File(path)),
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn existing(path: PathBuf, found: &Metadata) -> io::Result<Target> {
    if found.is_dir() {
        Err(io::ErrorKind::IsADirectory.into())
    } else if found.permissions().readonly() {
        Err(io::Error::other("it is read-only"))
    } else {
        Ok(if found.is_file() { Target::File(path) } else { Target::Stream })
    }
}

/// What two paths share just if they lead to one existing file. `-` is standard input.
#[cfg(unix)]
pub(super) fn identity(path: &Path) -> Option<impl Eq + std::hash::Hash + use<>> {
    use std::os::unix::fs::MetadataExt;
    let path = if path == "-" { Path::new("/dev/stdin") } else { path };
    fs::metadata(path).ok().map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
pub(super) fn identity(path: &Path) -> Option<impl Eq + std::hash::Hash + use<>> {
    path.canonicalize().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As on a file system that has no unnamed files.
    #[test]
    fn a_named_draft_takes_the_place_of_its_target_or_vanishes() {
        let folder = std::env::temp_dir().join(format!("shoq-drafts-{}", std::process::id()));
        fs::create_dir(&folder).unwrap();
        let (target, name) = (folder.join("target"), folder.join("draft"));
        let draft = || {
            let file = File::create_new(&name).unwrap();
            DraftFile { file, target: &target, name: name.clone(), named: true }
        };
        drop(draft());
        assert!(!name.exists() && !target.exists());
        draft().publish().unwrap();
        assert!(!name.exists() && target.exists());
        fs::remove_dir_all(&folder).unwrap();
    }
}
