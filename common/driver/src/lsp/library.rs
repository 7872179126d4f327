//! The library is in the binary, and an editor can open only files. So to show a place in it,
//! the server keeps read-only copies in the user's cache folder.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::PathBuf;
use std::{env, fs, io};

/// The copy of the module `name`. Each edition of the `library` has a folder of its own.
pub fn file(library: &[(&str, &str)], name: &str) -> io::Result<PathBuf> {
    let edition = BuildHasherDefault::<DefaultHasher>::default().hash_one(library);
    let folder = cache()?.join("pi-forall").join(format!("library-{edition:016x}"));
    let path = folder.join(format!("{name}.pi"));
    if !path.exists() {
        let (_, text) =
            library.iter().find(|(it, _)| *it == name).ok_or(io::ErrorKind::NotFound)?;
        // Another server may be at the same work, and must not see half a file.
        let partial = path.with_extension(std::process::id().to_string());
        fs::create_dir_all(&folder)?;
        fs::write(&partial, text)?;
        let mut permissions = partial.metadata()?.permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&partial, permissions)?;
        fs::rename(&partial, &path)?;
    }
    Ok(path)
}

fn cache() -> io::Result<PathBuf> {
    let named = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os);
    let mut folders = named.map(PathBuf::from).chain(env::home_dir().map(|it| it.join(".cache")));
    Ok(folders.find(|folder| folder.is_absolute()).ok_or(io::ErrorKind::NotFound)?)
}
