//! `--watch`: checks again whenever a file that the verdict rests on has changed.
//!
//! Many editors save by renaming a new file over the old one, so it is folders that are watched.
//! An event there is only a reason to look: the files themselves say whether they have changed.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, RandomState};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, SystemTime};

use notify::{Event, RecursiveMode, Watcher};
use pi_forall_language::limits::FILE_BYTES;

use crate::cli::{Check, Status};
use crate::program::Setup;
use crate::{check, console};

/// How often to look without an event. A network drive sends none, nor does a folder not yet made.
const POLL: Duration = Duration::from_secs(1);
/// How long the files must stay as they are before a save is taken to be over.
const QUIET: Duration = Duration::from_millis(50);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// When a file was saved, and a hash of what it holds. A missing file has none.
type Version = Option<(SystemTime, u64)>;
type Versions = BTreeMap<PathBuf, Version>;

/// Goes on until the process is interrupted, unless a file is unreadable from the start.
pub fn files(setup: &Setup, request: &Check) -> Status {
    let hasher = RandomState::new();
    let mut known = Versions::new();
    loop {
        if std::io::stdout().is_terminal() && !setup.json {
            console::out(CLEAR_SCREEN);
        }
        let (start, mut checked) = (SystemTime::now(), Versions::new());
        // What was saved while the check ran may not have been checked, so it counts as changed.
        let as_checked = |path: &PathBuf| {
            let version = known.get(path).copied().unwrap_or_else(|| {
                let is_new = |saved| (start..=SystemTime::now()).contains(&saved);
                version(path, &hasher).filter(|&(saved, _)| !is_new(saved))
            });
            (path.clone(), version)
        };
        let status =
            check::files(setup, request, |paths| checked.extend(paths.iter().map(as_checked)));
        if status == Status::Unusable && known.is_empty() {
            return status;
        }
        known = next_change(checked, &hasher);
    }
}

fn version(path: &Path, hasher: &RandomState) -> Version {
    let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
    let bytes = (metadata.len() <= FILE_BYTES as u64).then(|| std::fs::read(path).ok());
    Some((metadata.modified().ok()?, hasher.hash_one(bytes)))
}

/// Waits until the files are no longer as they were `checked`, and says how they are then.
fn next_change(checked: Versions, hasher: &RandomState) -> Versions {
    let (sender, events) = mpsc::sync_channel(1);
    let wake = sender.clone();
    // Looking at a file is an event too, and must not be a reason to look again.
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        if !event.is_ok_and(|event| event.kind.is_access()) {
            let _ = wake.try_send(());
        }
    });
    if let Ok(watcher) = &mut watcher {
        for folder in folders(&checked) {
            let _ = watcher.watch(&folder, RecursiveMode::NonRecursive);
        }
    }
    console::err("watching for changes; Ctrl-C stops\n");

    let look = || checked.keys().map(|path| (path.clone(), version(path, hasher))).collect();
    let mut latest: Versions = look();
    loop {
        if latest == checked {
            let _ = events.recv_timeout(POLL);
        }
        std::thread::sleep(QUIET);
        let earlier = std::mem::replace(&mut latest, look());
        if latest == earlier && latest != checked {
            return latest;
        }
    }
}

/// The folder of each file, and of the file that it is a link to.
fn folders(files: &Versions) -> BTreeSet<PathBuf> {
    let paths = files.keys().flat_map(|path| [std::path::absolute(path), path.canonicalize()]);
    paths.flatten().filter_map(|path| Some(path.parent()?.into())).collect()
}
