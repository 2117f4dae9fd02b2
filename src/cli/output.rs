//! Files to write: tried before the work starts, and replaced in one step when it is done.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::{Handle, is_same_file};

use super::console::shown;
use super::replace;

/// Opens one command's outputs, and keeps them off its inputs and off each other.
pub struct Outputs {
    inputs: Vec<PathBuf>,
    files: Vec<PathBuf>,
    stdout_taken: bool,
}

impl Outputs {
    pub fn sparing<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Self {
        Self {
            inputs: inputs.into_iter().map(Path::to_owned).collect(),
            files: Vec::new(),
            stdout_taken: false,
        }
    }

    /// Keeps the outputs opened from now on off these files too.
    pub fn spare(&mut self, inputs: &[PathBuf]) {
        self.inputs.extend_from_slice(inputs);
    }

    /// Makes sure that `path` can be written, without changing it. `-` is standard output.
    pub fn open(&mut self, path: &Path) -> Result<Output> {
        let name = shown(path);
        let is_input =
            |input: &PathBuf| input.is_file() && is_same_file(input, path).unwrap_or(false);
        if path.is_file() && self.inputs.iter().any(is_input) {
            bail!("won't write {name}: it is also an input");
        }
        let sink = Sink::open(path).with_context(|| format!("can't write {name}"))?;
        let taken = match &sink {
            Sink::Stdout => std::mem::replace(&mut self.stdout_taken, true),
            Sink::Stream(_) => false,
            Sink::Replace(file) | Sink::Overwrite(file) => {
                let taken = self.files.contains(file);
                self.files.push(file.clone());
                taken
            }
        };
        if taken {
            bail!("won't write {name}: it is named for two outputs");
        }
        Ok(Output { name, sink })
    }

    /// As [`Outputs::open`], and keeps this one output off these files too.
    pub fn open_sparing(&mut self, path: &Path, inputs: &[PathBuf]) -> Result<Output> {
        let spared = self.inputs.len();
        self.spare(inputs);
        let output = self.open(path);
        self.inputs.truncate(spared);
        output
    }

    pub fn stdout_taken(&self) -> bool {
        self.stdout_taken
    }

    pub fn open_if_named(&mut self, path: Option<&Path>) -> Result<Option<Output>> {
        path.map(|path| self.open(path)).transpose()
    }
}

pub struct Output {
    name: String,
    sink: Sink,
}

impl Output {
    /// Whether each write replaces the last in one step, so that checkpoints can be saved here.
    pub fn is_replaceable(&self) -> bool {
        matches!(self.sink, Sink::Replace(_))
    }

    pub fn write(&self, contents: impl AsRef<[u8]>) -> Result<()> {
        let written = self.sink.write(contents.as_ref());
        written.with_context(|| format!("can't write {}", self.name))
    }
}

/// Writes to `file`, if one was named, or says that there is no `what`.
pub fn write_if_any<T: AsRef<[u8]>>(
    file: Option<Output>,
    what: &str,
    contents: impl FnOnce() -> Option<T>,
) -> Result<()> {
    match file.map(|file| (file, contents())) {
        Some((file, Some(contents))) => return file.write(contents),
        Some((_, None)) => log::warn!("this run has no {what} to write"),
        None => {}
    }
    Ok(())
}

enum Sink {
    Stdout,
    /// A pipe, a device or an inherited descriptor.
    Stream(File),
    /// A regular file, old or new, by its path without links.
    Replace(PathBuf),
    /// A writable file in a folder that is not.
    Overwrite(PathBuf),
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::Stdout);
        }
        let append = |path| OpenOptions::new().append(true).open(path);
        let Some(file) = follow_links(path)? else {
            return Ok(match is_stdout(path) {
                true => Self::Stdout,
                false => Self::Stream(append(path)?),
            });
        };
        let exists = match append(path) {
            Ok(opened) if !opened.metadata()?.is_file() => return Ok(Self::Stream(opened)),
            Ok(_) => true,
            Err(error) if error.kind() == ErrorKind::NotFound => false,
            Err(error) => return Err(error),
        };
        match replace::probe(&file) {
            Ok(()) => Ok(Self::Replace(file)),
            Err(_) if exists => Ok(Self::Overwrite(file)),
            // The kind alone, since the full error names the temporary file.
            Err(error) => Err(error.kind().into()),
        }
    }

    fn write(&self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stdout => {
                let mut stdout = io::stdout().lock();
                stdout.write_all(bytes).and_then(|()| stdout.flush())
            }
            Self::Stream(stream) => (&*stream).write_all(bytes),
            Self::Overwrite(file) => replace::overwrite(file, bytes),
            Self::Replace(file) => replace::replace(file, bytes),
        }
    }
}

/// Where `path` leads, even if nothing is there yet. `None` for a name of an open descriptor, such
/// as `/dev/stdout`: replacing the file behind it would cut off whoever opened it.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), names_folder)
        else {
            return Err(ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            return Ok(None);
        }
        let file = folder.join(name);
        match fs::read_link(&file) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Some(file)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// By name too, because a socket or a pipe without a writer can't be opened to compare it.
fn is_stdout(path: &Path) -> bool {
    let same_file = || Ok::<_, io::Error>(Handle::from_path(path)? == Handle::stdout()?);
    ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"]
        .iter()
        .any(|name| path == Path::new(name))
        || path.is_file() && same_file().unwrap_or(false)
}
