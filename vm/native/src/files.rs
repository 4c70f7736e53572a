//! The files that a program opens, on the disk or in memory.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// What a running program may do with files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileAccess {
    /// It reads and writes whatever its user may.
    #[default]
    Full,
    /// It reads the disk, but what it writes stays in memory, where it can read it back until the
    /// run ends. Past 64 MiB, a write fails as on a full disk.
    InMemory,
    /// Opening any file fails.
    Denied,
}

const MOST_BYTES_IN_MEMORY: usize = 64 << 20;
/// What an empty file counts for, so that their number is bounded too.
const BYTES_OF_ENTRY: usize = 4 << 10;

pub(crate) struct Files {
    access: FileAccess,
    /// By absolute path.
    in_memory: HashMap<PathBuf, Content>,
    room: Rc<Cell<usize>>,
}

type Content = Rc<RefCell<Vec<u8>>>;

pub(crate) enum OpenFile {
    OnDisk(File),
    InMemory {
        content: Content,
        position: usize,
        /// The bytes that all the files in memory may still take.
        room: Rc<Cell<usize>>,
    },
    /// A device or a pipe that is written to, when nothing may leave the run.
    Sink,
}

impl Files {
    pub(crate) fn new(access: FileAccess) -> Files {
        Files { access, in_memory: HashMap::new(), room: Rc::new(Cell::new(MOST_BYTES_IN_MEMORY)) }
    }

    pub(crate) fn open(&self, path: &Path) -> io::Result<OpenFile> {
        if self.access == FileAccess::Denied {
            return Err(denied());
        }
        if !self.in_memory.is_empty()
            && let Some(content) = self.in_memory.get(&absolute(path)?)
        {
            return Ok(self.start_of(content));
        }
        File::open(path).map(OpenFile::OnDisk)
    }

    pub(crate) fn create(&mut self, path: &Path) -> io::Result<OpenFile> {
        match self.access {
            FileAccess::Full => File::create(path).map(OpenFile::OnDisk),
            FileAccess::InMemory => self.create_in_memory(path),
            FileAccess::Denied => Err(denied()),
        }
    }

    fn create_in_memory(&mut self, path: &Path) -> io::Result<OpenFile> {
        if path.is_dir() {
            return Err(io::Error::other("Is a directory"));
        } else if path.exists() && !path.is_file() {
            return Ok(OpenFile::Sink);
        }
        let path = absolute(path)?;
        if !self.in_memory.contains_key(&path) {
            take(&self.room, BYTES_OF_ENTRY)?;
        }
        let content = Rc::clone(self.in_memory.entry(path).or_default());
        self.room.set(self.room.get() + content.take().len());
        Ok(self.start_of(&content))
    }

    fn start_of(&self, content: &Content) -> OpenFile {
        OpenFile::InMemory { content: Rc::clone(content), position: 0, room: Rc::clone(&self.room) }
    }
}

impl OpenFile {
    /// `None` for a pipe or a terminal.
    pub(crate) fn length(&self) -> Option<u64> {
        match self {
            OpenFile::OnDisk(file) => {
                let mut file: &File = file;
                file.stream_position().ok()?;
                Some(file.metadata().ok()?.len())
            }
            OpenFile::InMemory { content, .. } => Some(content.borrow().len() as u64),
            OpenFile::Sink => None,
        }
    }
}

impl Read for OpenFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            OpenFile::OnDisk(file) => file.read(buffer),
            OpenFile::InMemory { content, position, .. } => {
                let count = content.borrow().get(*position..).unwrap_or_default().read(buffer)?;
                *position += count;
                Ok(count)
            }
            OpenFile::Sink => Ok(0),
        }
    }
}

impl Write for OpenFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            OpenFile::OnDisk(file) => return file.write(bytes),
            OpenFile::InMemory { content, position, room } => {
                let mut content = content.borrow_mut();
                let end = *position + bytes.len();
                if end > content.len() {
                    take(room, end - content.len())?;
                    content.resize(end, 0);
                }
                content[*position..end].copy_from_slice(bytes);
                *position = end;
            }
            OpenFile::Sink => {}
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The one name of a file that may not exist yet. It fails as opening would if its folder is missing.
fn absolute(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|error| {
        let name = path.file_name().filter(|_| error.kind() == io::ErrorKind::NotFound);
        let name = name.ok_or(error)?;
        Ok(fs::canonicalize(Path::new(".").join(path).with_file_name(""))?.join(name))
    })
}

fn take(room: &Cell<usize>, bytes: usize) -> io::Result<()> {
    let left = room.get().checked_sub(bytes);
    room.set(left.ok_or_else(|| io::Error::other("No space left on device"))?);
    Ok(())
}

fn denied() -> io::Error {
    io::Error::other("Access to files is turned off")
}
