//! Where an import is looked for.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

/// The texts that an editor has open, by [`identity`]. Each stands for its file, saved or not.
pub type Buffers = Rc<HashMap<PathBuf, Arc<str>>>;

/// The same for every path that leads to one file, even if that file does not exist yet.
pub fn identity(path: &Path) -> PathBuf {
    let in_folder = || {
        let folder = Path::new(".").join(path.parent()?).canonicalize().ok()?;
        Some(folder.join(path.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

/// Where the text of a module is.
#[derive(Clone)]
pub enum Origin {
    File(PathBuf),
    /// In the binary: the module's name and its text.
    Library(&'static str, &'static str),
}

impl Origin {
    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            Origin::File(path) => path.display().to_string(),
            Origin::Library(name, _) => format!("<library>/{name}.pi"),
        }
    }

    /// The same for every path that leads to it.
    pub fn identity(&self) -> PathBuf {
        match self {
            Origin::File(path) => identity(path),
            Origin::Library(..) => self.name().into(),
        }
    }
}

/// The places to look, in order: the importing file's folder, the working folder, each `-I`
/// folder, and the library.
pub struct Search {
    folders: Vec<PathBuf>,
    library: &'static [(&'static str, &'static str)],
    buffers: Buffers,
}

impl Search {
    pub fn new(
        folder: &Path,
        include: &[PathBuf],
        library: &'static [(&'static str, &'static str)],
        buffers: Buffers,
    ) -> Self {
        let mut folders = vec![folder.to_path_buf(), PathBuf::new()];
        folders.dedup();
        folders.extend_from_slice(include);
        Search { folders, library, buffers }
    }

    /// The files that would be the module `name`, if they exist.
    pub fn candidates(&self, name: &str) -> impl Iterator<Item = PathBuf> {
        self.folders.iter().map(move |folder| folder.join(format!("{name}.pi")))
    }

    pub fn find(&self, name: &str) -> Option<Origin> {
        let embedded = self.library.iter().find(|(module, _)| *module == name);
        let is_open = |path: &Path| self.buffers.contains_key(&identity(path));
        let file = self.candidates(name).find(|path| path.is_file() || is_open(path));
        file.map(Origin::File).or(embedded.map(|&(name, text)| Origin::Library(name, text)))
    }

    pub fn is_in_library(&self, name: &str) -> bool {
        self.library.iter().any(|(module, _)| *module == name)
    }

    /// The names of the modules that can be found: the library's first, then the files'.
    pub fn modules(&self) -> Vec<String> {
        let listings =
            self.folders.iter().filter_map(|folder| Path::new(".").join(folder).read_dir().ok());
        let paths = listings.flatten().flatten().map(|entry| entry.path());
        let paths =
            paths.filter(|path| path.extension().is_some_and(|extension| extension == "pi"));
        let mut files: Vec<_> =
            paths.filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned())).collect();
        files.retain(|name| pi_forall_language::parse::is_name(name));
        files.sort();
        self.library.iter().map(|(name, _)| name.to_string()).chain(files).collect()
    }

    /// The folders, in words.
    pub fn describe(&self) -> String {
        let names = self.folders.iter().map(|folder| match folder.as_os_str().is_empty() {
            true => "the working folder".to_string(),
            false => format!("`{}`", folder.display()),
        });
        let library = (!self.library.is_empty()).then(|| "the library".to_string());
        names.chain(library).collect::<Vec<_>>().join(", ")
    }
}
