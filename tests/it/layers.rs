//! Imports run one way: up the list of layers, and in no circle among the modules of any folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The folders of `src`. Each may import only those before it.
const LAYERS: [&str; 13] = [
    "base", "geometry", "text", "import", "render", "scene", "layout", "export", "compare",
    "language", "api", "suite", "cli",
];

/// The segments of a path from the root of the crate.
type ModulePath = Vec<String>;

/// Every module file below `folder`, with the paths that its code mentions.
fn imports_below(folder: &Path, parent: &[String]) -> Vec<(ModulePath, Vec<ModulePath>)> {
    let mut modules = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let is_folder_root = ["mod", "lib", "main"].contains(&name.as_str());
        let module = if is_folder_root { parent.to_vec() } else { [parent, &[name]].concat() };
        if path.is_dir() {
            modules.extend(imports_below(&path, &module));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let imports = mentioned_paths(&fs::read_to_string(path).unwrap(), &module);
            modules.push((module, imports));
        }
    }
    modules
}

/// The paths in `source` that start with `crate` or `super`, made absolute.
fn mentioned_paths(source: &str, module: &[String]) -> Vec<ModulePath> {
    // The command line is a crate of its own, whose root is its folder.
    let root = &module[..usize::from(module.first().is_some_and(|layer| layer == "cli"))];
    let code =
        String::from_iter(source.lines().map(|it| it.split("//").next().unwrap().to_owned() + " "));
    let (outer, inline_tests) = code.split_once("mod tests {").unwrap_or((&code, ""));
    let tests_module = [module, &["tests".to_owned()]].concat();
    let mut paths = Vec::new();
    for (code, module) in [(outer, module), (inline_tests, &tests_module)] {
        let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
        for (start, keyword) in starts.filter(|&(start, _)| !code[..start].ends_with(':')) {
            let base = if keyword == "crate::" { root } else { module };
            expand_use_tree(&mut &code[start..], base.to_vec(), &mut paths);
        }
    }
    paths
}

/// Consumes a path such as `a::{b, c::d}`, and adds each path that it stands for.
fn expand_use_tree(code: &mut &str, mut path: ModulePath, paths: &mut Vec<ModulePath>) {
    loop {
        *code = code.trim_start();
        if code.starts_with('{') {
            while !code.starts_with('}') {
                *code = &code[1..];
                expand_use_tree(code, path.clone(), paths);
                *code = &code[code.find([',', '}']).unwrap()..];
            }
            *code = &code[1..];
            return;
        }
        let end = code.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(code.len());
        let segment;
        (segment, *code) = code.split_at(end);
        match segment {
            "" => return,
            "crate" | "self" => {}
            "super" => drop(path.pop()),
            segment => path.push(segment.to_owned()),
        }
        match code.strip_prefix("::") {
            Some(rest) if !rest.starts_with(['*', '<']) => *code = rest,
            _ => return paths.push(path),
        }
    }
}

/// For each folder, the pairs of its children of which the first imports the second.
fn sibling_imports() -> BTreeMap<ModulePath, BTreeSet<(String, String)>> {
    let mut folders = BTreeMap::<_, BTreeSet<_>>::new();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (module, imports) in imports_below(&source, &[]) {
        for import in imports {
            let shared = module.iter().zip(&import).take_while(|(a, b)| a == b).count();
            if let (Some(from), Some(to)) = (module.get(shared), import.get(shared)) {
                let edges = folders.entry(module[..shared].to_vec()).or_default();
                edges.insert((from.clone(), to.clone()));
            }
        }
    }
    folders
}

/// The edges that lie on a cycle, or on a path between two cycles.
fn cyclic_part(mut edges: BTreeSet<(String, String)>) -> BTreeSet<(String, String)> {
    loop {
        let (sources, targets): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let count = edges.len();
        edges.retain(|(from, to)| targets.contains(from) && sources.contains(to));
        if edges.len() == count {
            return edges;
        }
    }
}

#[test]
fn each_layer_imports_only_earlier_layers() {
    let rank = |layer: &str| {
        let rank = LAYERS.iter().position(|&known| known == layer);
        rank.unwrap_or_else(|| panic!("`crate::{layer}` is not a layer"))
    };
    let edges = &sibling_imports()[&Vec::new()];
    assert!(edges.contains(&("layout".into(), "render".into())), "the scan misses imports");
    for (from, to) in edges {
        assert!(rank(to) < rank(from), "`{from}` imports `{to}`, which is a later layer");
    }
}

#[test]
fn no_folder_has_a_circle_of_imports() {
    let circles = sibling_imports().into_iter().map(|(folder, mut edges)| {
        // A folder's test helpers use its modules, whose own tests use the helpers.
        edges.retain(|(_, to)| to != "testing");
        (folder.join("/"), cyclic_part(edges))
    });
    let circles: Vec<_> = circles.filter(|(_, edges)| !edges.is_empty()).collect();
    assert!(circles.is_empty(), "{circles:?}");
}

#[test]
fn the_scan_finds_every_form_of_path_and_a_circle() {
    let source = "use super::super::x::{self, y::{A, B as C},\n z::*,\n};\n\
        // crate::comment\nfn f() { crate::w::g::<u8>() }\nmod tests { use super::super::v; }";
    let paths = mentioned_paths(source, &["a", "b", "c"].map(String::from));
    let paths = BTreeSet::from_iter(paths.iter().map(|path| path.join("/")));
    assert!(paths.iter().eq(["a/b/v", "a/x", "a/x/y/A", "a/x/y/B", "a/x/z", "w/g"]), "{paths:?}");

    let edges = |pairs: &[&str]| pairs.iter().map(|it| (it[..1].into(), it[1..].into())).collect();
    assert_eq!(cyclic_part(edges(&["ab", "bc", "cd", "db", "de"])), edges(&["bc", "cd", "db"]));
}
