//! Changing the content of a file, and nothing else about it.
//!
//! The safe way is to write a draft beside the file and rename it, which happens whole or not at all. But that makes a
//! new file, so it is done only if the draft can be given all that the old one has. Otherwise the file is overwritten.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Gives a file new content, or makes it. A failure for lack of room leaves the old content.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming would ask only the folder whether the file may be written.
    let old = match File::options().write(true).open(path) {
        // A device or a pipe has no content to protect, and must not be renamed away.
        Ok(mut old) if !old.metadata().is_ok_and(|found| found.is_file()) => return old.write_all(bytes),
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        // Windows says only that access is denied.
        Err(_) if path.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Err(error) => return Err(error),
    };
    let target = links(path).last().unwrap_or_default();
    let folder = target.parent().unwrap_or(Path::new("."));
    let Some(old) = old else {
        let draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        fill(&draft, bytes)?;
        return Ok(draft.persist(target).map(drop)?);
    };
    // Only its owner can open this draft, until it has the permissions of the old file.
    if has_one_name(&old)
        && let Ok(draft) = NamedTempFile::new_in(folder)
    {
        fill(&draft, bytes)?;
        if copy_attributes(&old, draft.as_file()).is_ok() && draft.persist(target).is_ok() {
            return Ok(());
        }
    }
    overwrite(&old, bytes)
}

/// A path, and each one that it leads to as a symbolic link, also if nothing is at the last.
pub fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS + 1)
}

fn fill(draft: &NamedTempFile, bytes: &[u8]) -> io::Result<()> {
    draft.as_file().write_all(bytes)?;
    draft.as_file().sync_all()
}

/// Writes what lies past the old end first, so that a full disk is found while the old content is whole.
fn overwrite(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    let before = file.metadata()?;
    let (over, past) = bytes.split_at(before.len().min(bytes.len() as u64) as usize);
    file.seek(SeekFrom::End(0))?;
    file.write_all(past).inspect_err(|_| drop(file.set_len(before.len())))?;
    file.rewind()?;
    file.write_all(over)?;
    file.set_len(bytes.len() as u64)?;
    // The system takes the set-user-ID bit from a file that is written. Only its owner may put it back.
    if file.metadata()?.permissions() != before.permissions() {
        let _ = file.set_permissions(before.permissions());
    }
    file.sync_all()
}

#[cfg(unix)]
fn has_one_name(file: &File) -> bool {
    file.metadata().is_ok_and(|found| std::os::unix::fs::MetadataExt::nlink(&found) == 1)
}

/// The owner, the group, the extended attributes, among which are access control lists, and the mode.
#[cfg(unix)]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let wanted = old.metadata()?;
    fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
    // Not every file system has any. The new file may have some from its folder.
    for name in [old, new].into_iter().flat_map(|file| file.list_xattr()).flatten() {
        match old.get_xattr(&name)? {
            value if value == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    new.set_permissions(wanted.permissions())?;
    // The system may drop the set-group-ID bit in silence.
    if new.metadata()?.mode() == wanted.mode() { Ok(()) } else { Err(ErrorKind::PermissionDenied.into()) }
}

/// Elsewhere the standard library shows neither a file's links nor its owner, so every file is overwritten.
#[cfg(not(unix))]
fn has_one_name(_: &File) -> bool {
    false
}

#[cfg(not(unix))]
fn copy_attributes(_: &File, _: &File) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}
