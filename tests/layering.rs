//! Imports run one way down the table of `docs/architecture.md`, and the files of a folder form no cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR"))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The code of a file, without comments and tests.
fn code(file: &Path) -> String {
    let text = std::fs::read_to_string(file).unwrap_or_default();
    let lines = text.split("#[cfg(test)]\nmod tests").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// Each module of a folder by name, with its files and how deep below the folder their modules lie.
fn modules(folder: &Path) -> BTreeMap<String, Vec<(PathBuf, usize)>> {
    let mut found = BTreeMap::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_string();
        if ["mod", "lib", "main", "tests"].contains(&name.as_str()) {
            continue;
        }
        if path.is_dir() {
            let inner = modules(&path).into_values().flatten().map(|(file, depth)| (file, depth + 1));
            found.insert(name, inner.chain([(path.join("mod.rs"), 1)]).collect());
        } else {
            found.insert(name, vec![(path, 1)]);
        }
    }
    found
}

/// The names that follow `prefix` in paths: `a` and `c` in `prefix{a::b, c}`.
fn named_after(code: &str, prefix: &str) -> Vec<String> {
    let mut names = Vec::new();
    for (at, _) in code.match_indices(prefix).filter(|&(at, _)| !code[..at].ends_with("::")) {
        let (rest, mut depth) = (&code[at + prefix.len()..], 0);
        if !rest.starts_with('{') {
            names.extend(words(rest).next().map(str::to_string));
            continue;
        }
        for (place, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match c {
                _ if depth == 0 => break,
                '{' | ',' if depth == 1 => names.extend(words(&rest[place..]).next().map(str::to_string)),
                _ => {}
            }
        }
    }
    names
}

/// Which other modules of the folder each one uses, by its own name or by one that the folder re-exports.
fn imports(folder: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let (modules, index) = (modules(folder), code(&folder.join("mod.rs")) + &code(&folder.join("lib.rs")));
    let mut homes: BTreeMap<String, &String> = modules.keys().map(|name| (name.clone(), name)).collect();
    for name in modules.keys() {
        let mut exported = named_after(&index, &format!("use {name}::"));
        if index.contains(&format!("use {name}::*")) {
            exported.extend(index_exports(&folder.join(name).join("mod.rs")));
        }
        exported.into_iter().for_each(|item| _ = homes.entry(item).or_insert(name));
    }
    let inside = folder.strip_prefix(root().join("src")).unwrap().iter();
    let absolute = inside.fold("crate::".to_string(), |path, part| format!("{path}{}::", part.display()));
    let used = |name: &String, files: &Vec<(PathBuf, usize)>| {
        let names = files.iter().flat_map(|(file, depth)| {
            [named_after(&code(file), &"super::".repeat(*depth)), named_after(&code(file), &absolute)]
                .concat()
        });
        names
            .filter_map(|item| homes.get(&item).map(|home| home.to_string()))
            .filter(|home| home != name)
            .collect()
    };
    modules.iter().map(|(name, files)| (name.clone(), used(name, files))).collect()
}

/// What a `mod.rs` re-exports.
fn index_exports(file: &Path) -> Vec<String> {
    let code = code(file);
    let lines = code.split("pub use ").skip(1).filter_map(|rest| rest.split_once(';')?.0.split_once("::"));
    lines.flat_map(|(_, names)| words(names)).map(str::to_string).collect()
}

#[test]
fn imports_run_down_the_table() {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows =
        page.lines().skip_while(|line| !line.starts_with("| under")).take_while(|line| !line.is_empty());
    let mut levels = BTreeMap::new();
    for (level, row) in rows.enumerate().skip(2) {
        for path in row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2) {
            levels.entry(words(path).next().unwrap().to_string()).or_insert(level);
        }
    }
    let imports = imports(&root().join("src"));
    assert!(imports["forms"].contains("algorithms") && imports["ore"].contains("coeff"));
    let level = |name: &String| levels.get(name).unwrap_or_else(|| panic!("the table lacks {name}"));
    for (name, used) in imports.iter().filter(|(name, _)| *name != "bin") {
        let above: Vec<_> = used.iter().filter(|other| level(other) < level(name)).collect();
        assert!(above.is_empty(), "{name} imports {above:?}");
    }
}

#[test]
fn no_folder_has_a_cycle() {
    let (mut folders, mut cycles) = (vec![root().join("src")], Vec::new());
    while let Some(folder) = folders.pop() {
        folders.extend(
            folder
                .read_dir()
                .unwrap()
                .map(|entry| entry.unwrap().path())
                .filter(|path| path.is_dir() && !path.ends_with("tests")),
        );
        let mut left = imports(&folder);
        left.remove("bin");
        // What imports nothing that is left, or is imported by nothing that is, lies on no cycle.
        for _ in 0..left.len() {
            let before = left.clone();
            left.retain(|name, used| {
                used.retain(|other| before.contains_key(other));
                !used.is_empty() && before.values().any(|others| others.contains(name))
            });
        }
        cycles.extend((!left.is_empty()).then(|| format!("{}: {left:?}", folder.display())));
    }
    assert!(cycles.is_empty(), "{}", cycles.join("\n"));
}
