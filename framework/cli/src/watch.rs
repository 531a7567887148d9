//! Waits for an assignment's files to change.
//!
//! It looks, and does not listen: file events never arrive on many network drives and
//! shared folders of virtual machines, and a repository is small.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

use framework_judge::{Settings, files_under};

const PAUSE: Duration = Duration::from_millis(200);

/// Times can be as coarse as two seconds, so files up to this size are told by their contents.
const LARGEST_READ: u64 = 256 << 10;

/// The state of all that a test run depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Snapshot(u64);

impl Snapshot {
    pub(crate) fn of(repository: &Path) -> Snapshot {
        let mut paths = vec![repository.join(Settings::FILE), repository.join("Cargo.toml")];
        for folder in ["src", "tests"].map(|name| repository.join(name)) {
            paths.extend(files_under(&folder).into_iter().flatten().map(|file| folder.join(file)));
        }
        let mut hasher = DefaultHasher::new();
        for path in paths {
            path.hash(&mut hasher);
            match fs::metadata(&path) {
                Ok(file) if file.len() > LARGEST_READ => file.modified().ok().hash(&mut hasher),
                _ => fs::read(&path).ok().hash(&mut hasher),
            }
        }
        Snapshot(hasher.finish())
    }

    /// Returns when the files differ from this snapshot and an editor has finished saving them.
    pub(crate) fn wait_for_change(self, repository: &Path) {
        let mut last = self;
        loop {
            thread::sleep(PAUSE);
            let now = Snapshot::of(repository);
            if now == last && now != self {
                return;
            }
            last = now;
        }
    }
}
