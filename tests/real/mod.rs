//! Published systems and operators. They are their authors', so they are read from the folder that `OREFORM_REAL` names.

use std::io::Write;
use std::path::{Path, PathBuf};

/// The contents of a file; `None`, with a notice, if there is no such folder.
pub fn file(name: &str) -> Option<Vec<u8>> {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/real");
    let named = std::env::var_os("OREFORM_REAL").filter(|name| !name.is_empty()).map(PathBuf::from);
    let Some(folder) = named.or(beside.is_dir().then_some(beside)) else {
        // Not `eprintln!`, whose output the harness hides.
        let notice = format!("NOT CHECKED: {name}, for want of the file: set OREFORM_REAL\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
        return None;
    };
    Some(std::fs::read(folder.join(name)).unwrap())
}
