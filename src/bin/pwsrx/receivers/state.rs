//! The file behind `--state`.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use pwsrx::{Config, Receiver};
use tempfile::NamedTempFile;

use crate::error::Stop;

/// Far more than any saved history, which is all that is looked for in the file.
const MAX_READ: u64 = 1 << 20;
/// How every saved history starts (docs/saved-history.md).
const MAGIC: &[u8] = b"PWSH";

pub struct StateFile {
    path: PathBuf,
    config: Config,
    /// Both clocks when the file was read, and its history.
    loaded: Option<(u64, u64, Vec<u8>)>,
    /// The replay's clock and the wall clock at the latest input. A silent pipe stops the first,
    /// so they are saved as a pair, and the silence counts as time switched off.
    clocks: Option<(u64, u64)>,
    content: Content,
    write_failed: bool,
}

/// What the file holds, which decides whether it may be replaced.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    /// Or nothing.
    History,
    /// It is moved aside.
    DamagedHistory,
    /// It is left as it is.
    Other,
}

impl StateFile {
    pub fn new(path: &Path, config: Config) -> Self {
        // Replaces what a symbolic link points to, not the link.
        let path = if path.is_symlink() {
            fs::canonicalize(path).unwrap_or(path.into())
        } else {
            path.into()
        };
        Self {
            path,
            config,
            loaded: None,
            clocks: None,
            content: Content::History,
            write_failed: false,
        }
    }

    /// Reads the file at the first input, since only then is the replay's clock known.
    pub fn on_input(&mut self, t: u64) -> Result<(), String> {
        let wall_ms =
            SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as u64;
        if self.clocks.replace((t, wall_ms)).is_some() {
            return Ok(());
        }
        self.read(t, wall_ms)
            .map_err(|cause| format!("{}: {cause}; going on with no history", self.path.display()))
    }

    /// Every receiver starts with what the file held.
    pub fn restore(&self, receiver: &mut Receiver) {
        if let Some((t, wall_ms, saved)) = &self.loaded {
            let _was_checked = receiver.restore(*t, *wall_ms, saved);
        }
    }

    /// Reports the first failure, and any file that it moves.
    pub fn save(&mut self, receivers: &[&Receiver]) -> Result<(), String> {
        let Some((t, wall_ms)) = self.clocks else { return Ok(()) };
        let name = self.path.display().to_string();
        let saved = match receivers {
            [] => return Ok(()),
            [only] => only.save(t, wall_ms),
            several => self.joined(several, t, wall_ms),
        };
        match saved.map_err(io::Error::other).and_then(|data| self.write(&data)) {
            Ok(None) => Ok(()),
            Ok(Some(kept)) => Err(format!("{name}: what it held is now in {}", kept.display())),
            Err(_) if self.write_failed => Ok(()),
            Err(cause) => {
                self.write_failed = true;
                Err(format!("{name}: cannot save the history: {cause}"))
            }
        }
    }

    /// A replay whose history could not be saved has shown every warning, but has still failed.
    pub fn outcome(self) -> Result<(), Stop> {
        match self.write_failed {
            true => {
                Err(Stop::Failed(format!("{}: the history was not saved", self.path.display())))
            }
            false => Ok(()),
        }
    }

    fn read(&mut self, t: u64, wall_ms: u64) -> Result<(), Box<dyn Error>> {
        self.content = Content::Other;
        if self.exists()? {
            let mut data = Vec::new();
            File::open(&self.path)?.take(MAX_READ).read_to_end(&mut data)?;
            if !may_be_history(&data) {
                return Err("this is not a saved history".into());
            }
            self.content = Content::DamagedHistory;
            Receiver::new(self.config).restore(t, wall_ms, &data)?;
            self.loaded = Some((t, wall_ms, data));
        }
        self.content = Content::History;
        Ok(())
    }

    /// One history of all that any of them has shown.
    fn joined(&self, all: &[&Receiver], t: u64, wall_ms: u64) -> Result<Vec<u8>, pwsrx::Error> {
        let mut joined = Receiver::new(self.config);
        for receiver in all {
            joined.restore(t, wall_ms, &receiver.save(t, wall_ms)?)?;
        }
        joined.save(t, wall_ms)
    }

    /// A device, a pipe or a directory is an error: it can be neither read safely nor replaced.
    fn exists(&self) -> io::Result<bool> {
        match fs::metadata(&self.path) {
            Ok(found) if found.is_file() => Ok(true),
            Ok(_) => Err(io::Error::other("not a regular file")),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// Atomically. Returns where a damaged history was moved to.
    fn write(&mut self, data: &[u8]) -> io::Result<Option<PathBuf>> {
        let exists = self.exists()?;
        if exists && self.content == Content::Other {
            return Err(io::Error::other("it would replace a file that pwsrx did not write"));
        }
        let directory = self.path.parent().filter(|parent| *parent != Path::new(""));
        let mut new =
            NamedTempFile::with_prefix_in(".pwsrx-", directory.unwrap_or(Path::new(".")))?;
        new.write_all(data)?;
        new.as_file().sync_data()?;
        let mut kept = None;
        if self.content == Content::DamagedHistory && exists && fs::metadata(&self.path)?.len() > 0
        {
            let aside = self.unused_name();
            fs::rename(&self.path, &aside)?;
            kept = Some(aside);
        }
        self.content = Content::History;
        new.persist(&self.path)?;
        Ok(kept)
    }

    /// FILE.unreadable, or else FILE.unreadable.2 and so on.
    fn unused_name(&self) -> PathBuf {
        let mut number = 1;
        loop {
            let mut name = self.path.clone().into_os_string();
            name.push(if number == 1 {
                ".unreadable".into()
            } else {
                format!(".unreadable.{number}")
            });
            if fs::symlink_metadata(&name).is_err() {
                return name.into();
            }
            number += 1;
        }
    }
}

/// A history may have been cut short, or have been turned to zeros by a power cut.
fn may_be_history(data: &[u8]) -> bool {
    let is_zeros = data.len() < MAX_READ as usize && data.iter().all(|&octet| octet == 0);
    data.starts_with(MAGIC) || MAGIC.starts_with(data) || is_zeros
}
