//! Replaces a file in one step that survives a crash, and that a second Ctrl-C can abandon.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// The temporary files that exist. It is locked during each step that must not be cut short.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the temporary files, and holds up every further write, for the process to end.
pub fn abandon_all() {
    let temporaries = unfinished();
    for path in temporaries.iter() {
        // The process ends either way.
        let _ = fs::remove_file(path);
    }
    std::mem::forget(temporaries);
}

/// Whether `file` can be replaced, which takes a new file in its folder.
pub fn probe(file: &Path) -> io::Result<()> {
    let _whole = unfinished();
    temporary_beside(file).map(drop)
}

/// Leaves `file` with its old contents or with `bytes`, whenever the process or the machine stops.
pub fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut temporaries = unfinished();
    let temporary = temporary_beside(file)?;
    let path = temporary.path().to_owned();
    temporaries.push(path.clone());
    drop(temporaries);

    let filled = fill(temporary.as_file(), file, bytes);

    let mut temporaries = unfinished();
    temporaries.retain(|other| *other != path);
    filled.and_then(move |()| temporary.persist(file).map_err(|error| error.error))?;
    drop(temporaries);

    // The new name is safe once its folder is. Not every system lets a folder be opened or synced.
    let _ = File::open(folder_of(file)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// The best that can be done for a writable file in a folder that is not.
pub fn overwrite(file: &Path, bytes: &[u8]) -> io::Result<()> {
    let _whole = unfinished();
    write_through(&File::create(file)?, bytes)
}

fn fill(temporary: &File, replaced: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Ok(old) = fs::metadata(replaced) {
        temporary.set_permissions(old.permissions())?;
    }
    write_through(temporary, bytes)
}

/// Returns once `bytes` are on the disk, where the file system can tell.
fn write_through(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    file.write_all(bytes)?;
    match file.sync_all() {
        Err(error) if matches!(error.kind(), InvalidInput | Unsupported) => Ok(()),
        synced => synced,
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

fn temporary_beside(file: &Path) -> io::Result<NamedTempFile> {
    // Created like any other file, so that the user's umask decides who may read it.
    let create = |path: &Path| File::create_new(path);
    tempfile::Builder::new()
        .prefix(".picopt-")
        .make_in(folder_of(file), create)
}
