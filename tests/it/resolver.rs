//! Scenes whose files come from a `Resolver` instead of the disk.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use kampyle::{Format, Loader, MemoryResolver, Resolver, Result, Scene};

use crate::support::{Folder, repository};

const SCENE: &str = r#"
include = ["./style.toml", "../in/style.toml"]
object = [
    { type = "text", at = [0, 0, 0], text = "Wing", font = "../fonts/serif.ttf" },
    { type = "line", points = { file = "data/./line.csv" } },
    { type = "surface", heights = { file = "data/../data/heights.csv" } },
    { type = "patch", file = "roof.bpt" },
    { type = "mesh", file = "models/a.obj" },
    { type = "mesh", file = "models/a.gltf" },
    { type = "mesh", file = "models/a.stl" },
]"#;

/// It names its material file by the exporter's own path, and in the wrong letter case.
const OBJ: &str = "mtllib C:\\work\\RED.MTL\nv 0 0 2\nv 1 0 2\nv 0 1 2\nusemtl red\nf 1 2 3\n";

const GLTF: &str = r#"{
    "asset": {"version": "2.0"},
    "buffers": [{"uri": "../data/a.bin", "byteLength": 36}],
    "bufferViews": [{"buffer": 0, "byteLength": 36}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
    "nodes": [{"mesh": 0}],
    "scenes": [{"nodes": [0]}]
}"#;

fn triangle_bytes() -> Vec<u8> {
    [0, 0, 0, 2, 0, 0, 0, 2, 0].into_iter().flat_map(|x: u8| f32::from(x).to_le_bytes()).collect()
}

fn binary_stl(triangles: u32) -> Vec<u8> {
    let record = [&[0; 12][..], &triangle_bytes(), &[0; 2]].concat();
    [&[0; 80][..], &triangles.to_le_bytes(), &record.repeat(triangles as usize)].concat()
}

/// A scene that reads every kind of file.
fn project() -> [(&'static str, Vec<u8>); 11] {
    [
        ("in/scene.toml", SCENE.into()),
        ("in/style.toml", "canvas.size = [120, 90]\n[[object]]\ntype = 'sphere'".into()),
        ("fonts/serif.ttf", dejavu::serif::bold().into()),
        ("in/data/line.csv", "x,y\n0,0\n3,1".into()),
        ("in/data/heights.csv", "0,1\n1,0".into()),
        ("in/data/a.bin", triangle_bytes()),
        ("in/roof.bpt", "1\n1 1\n0 0 3\n1 0 3\n0 1 3\n1 1 4".into()),
        ("in/models/a.obj", OBJ.into()),
        ("in/models/red.mtl", "newmtl red\nKd 1 0 0".into()),
        ("in/models/a.gltf", GLTF.into()),
        ("in/models/a.stl", binary_stl(1)),
    ]
}

fn in_memory() -> Loader {
    Loader::new().resolver(MemoryResolver::from_iter(project()))
}

fn line_from(file: &str) -> String {
    format!("object = [{{ type = 'line', points = {{ file = '{file}' }} }}]")
}

#[track_caller]
fn assert_fails(result: Result<Scene>, message: &str) {
    let error = result.unwrap_err();
    assert!(error.diagnostics()[0].message().contains(message), "{error}");
}

#[test]
fn memory_and_disk_give_the_same_picture_and_the_same_inputs() {
    let folder = Folder::new();
    for (name, content) in project() {
        folder.write(name, content);
    }
    let (on_disk, disk_inputs) = Loader::new().open_with_inputs(folder.path("in/scene.toml"));
    let (in_memory, memory_inputs) = in_memory().open_with_inputs("in/scene.toml");
    let [on_disk, in_memory] = [on_disk, in_memory].map(|scene| {
        let (scene, mut svg) = (scene.unwrap(), Vec::new());
        assert_eq!(scene.warnings(), []);
        assert_eq!(scene.objects().len(), 8, "the file that is included twice counts once");
        scene.export(Format::Svg).to_writer(&mut svg).unwrap();
        (scene.render(), svg)
    });
    assert!(on_disk == in_memory);
    assert!(memory_inputs.contains(&PathBuf::from("in/models/red.mtl")));
    assert!(memory_inputs.iter().map(|path| folder.path("").join(path)).eq(disk_inputs));
}

#[test]
fn a_model_or_patch_file_opens_directly() {
    for name in ["in/models/a.obj", "./in/models/a.gltf", "in/x/../models/a.stl", "in/roof.bpt"] {
        for loader in [in_memory(), in_memory().root("in")] {
            let scene = loader.open(name).unwrap();
            assert!(scene.warnings().is_empty() && scene.objects()[0].triangles.is_some());
        }
    }
}

#[test]
fn files_on_the_disk_do_not_exist_for_a_memory_resolver() {
    // Tests run in the repository's root, so each of these paths exists.
    for path in ["Cargo.toml".into(), "./src".into(), repository("Cargo.toml")] {
        assert!(path.exists());
        let name = path.to_str().unwrap();
        assert_fails(in_memory().open(name), "cannot find");
        assert_fails(in_memory().parse(&line_from(name)), "cannot find");
        assert_fails(in_memory().parse(&format!("include = '{name}'")), "cannot find");
    }
    // On the disk these would be one file, and the include a cycle.
    let absolute = repository("Cargo.toml");
    let files = MemoryResolver::new()
        .with_file("Cargo.toml", format!("include = '{}'", absolute.display()))
        .with_file(absolute, "object = [{ type = 'sphere' }]");
    assert_eq!(Loader::new().resolver(files).open("Cargo.toml").unwrap().objects().len(), 1);
}

#[test]
fn a_missing_file_is_located_and_listed_as_an_input() {
    let text = line_from("../gone.csv");
    let loader = Loader::new().resolver(MemoryResolver::new().with_file("a/s.toml", &*text));
    let (result, inputs) = loader.open_with_inputs("a/s.toml");
    assert_eq!(inputs, ["a/s.toml", "a/../gone.csv"].map(PathBuf::from));
    assert_eq!(&text[result.unwrap_err().diagnostics()[0].span().unwrap()], "'../gone.csv'");
}

#[test]
fn an_include_cycle_is_found_through_any_spelling() {
    let files =
        [("a/one.toml", "include = '../two.toml'"), ("two.toml", "include = './a/one.toml'")];
    let loader = Loader::new().resolver(MemoryResolver::from_iter(files));
    assert_fails(loader.open("./a/one.toml"), "`./a/one.toml` is included in a cycle");
}

#[test]
fn the_root_is_a_folder_of_the_resolver() {
    let names = ["in/a.csv", "inner/a.csv", "a.csv", "../a.csv", "/a.csv"];
    let loader =
        Loader::new().resolver(MemoryResolver::from_iter(names.map(|it| (it, "0,0\n1,1"))));
    let load = |root: &str, file: &str| loader.clone().root(root).parse(&line_from(file));
    for (root, file) in [("in", "in/a.csv"), ("./in/", "x/../in/a.csv"), (".", "./a.csv")] {
        load(root, file).unwrap();
    }
    for (root, file) in [
        ("in", "in/../a.csv"),
        ("in", "inner/a.csv"),
        ("in", "missing.csv"),
        (".", "../a.csv"),
        (".", "in/../../a.csv"),
        (".", "/a.csv"),
    ] {
        loader.parse(&line_from(&file.replace("missing", "a"))).unwrap();
        assert_fails(load(root, file), &format!("`{file}` is outside the root `{root}`"));
    }
    assert_fails(load("in", "in/missing.csv"), "cannot find");
    assert_fails(in_memory().root("in").open("in/scene.toml"), "serif.ttf` is outside the root");
}

/// Gives every path the same content and the same claimed size, and notes the largest read.
struct OneFile {
    content: Vec<u8>,
    size: u64,
    largest_read: Arc<AtomicUsize>,
}

impl OneFile {
    fn loader(content: impl Into<Vec<u8>>, size: u64) -> (Loader, Arc<AtomicUsize>) {
        let largest_read = Arc::<AtomicUsize>::default();
        let resolver = Self { content: content.into(), size, largest_read: largest_read.clone() };
        (Loader::new().resolver(resolver), largest_read)
    }
}

struct WatchedReader<'a>(&'a [u8], &'a AtomicUsize);

impl Read for WatchedReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.fetch_max(buffer.len(), Ordering::Relaxed);
        self.0.read(buffer)
    }
}

impl Resolver for OneFile {
    fn size(&self, _: &Path) -> io::Result<u64> {
        Ok(self.size)
    }

    fn open(&self, _: &Path) -> io::Result<Box<dyn Read + Send + '_>> {
        Ok(Box::new(WatchedReader(&self.content, &self.largest_read)))
    }
}

#[test]
fn a_url_or_a_file_past_the_size_limit_is_never_read() {
    let (loader, largest_read) = OneFile::loader("0,0\n1,1", (4 << 30) + 1);
    assert_fails(loader.parse(&line_from("a.csv")), "past the limit of 4294967296");
    assert_fails(loader.open("a.stl"), "past the limit of 4294967296");
    assert_fails(loader.parse(&line_from("file://a.csv")), "is a URL");
    assert_eq!(largest_read.load(Ordering::Relaxed), 0);
}

#[test]
fn no_more_is_read_than_the_size_that_was_checked() {
    let scene = OneFile::loader("0,0\n1,1\n9,9", 7).0.parse(&line_from("a.csv")).unwrap();
    assert_eq!(scene.objects()[0].bounds.unwrap()[1].x, 1.0);
}

#[test]
fn a_binary_stl_is_streamed() {
    let stl = binary_stl(200_000);
    let (loader, largest_read) = OneFile::loader(&*stl, stl.len() as u64);
    assert_eq!(loader.open("a.stl").unwrap().objects()[0].bounds.unwrap()[1].x, 2.0);
    assert!(largest_read.load(Ordering::Relaxed) < stl.len() / 5);
}
