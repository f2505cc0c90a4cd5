//! Scenes, images and scratch folders that several tests use.

use std::fs;
use std::path::{Path, PathBuf};

use image::{Rgba, RgbaImage};
use serde_json::Value;
use toml::de::{DeTable, DeValue};

pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const BLUE: [u8; 4] = [0, 0, 255, 255];

/// Two 8×6 frames: red, then blue.
pub const RED_THEN_BLUE: &str = r#"
    animation.frames = 2
    canvas = { size = [8, 6], background = "rgb(#{255 - 255 * time} 0 #{255 * time})" }"#;

/// A small scene whose picture depends on every setting that a caller can override.
pub const BOX: &str = r#"
    vars.side = 2
    object = [{ type = "box", size = [1, "side", 3] }, { type = "sphere", center = [1, 1, 1] }]"#;

/// A scene that loads with one warning, on its line 3.
pub const WARNING: &str = "[[object]]\ntype = 'circle'\nshading = 'flat'";

/// The scene whose picture is [`grey_image`].
pub fn grey_scene(level: u8) -> String {
    format!("canvas = {{ size = [10, 10], background = 'rgb({level} {level} {level})' }}\n")
}

/// A 10×10 image of one grey.
pub fn grey_image(level: u8) -> RgbaImage {
    RgbaImage::from_pixel(10, 10, Rgba([level, level, level, 255]))
}

/// A white [`grey_image`] with one pixel of another grey, in column 7 of row 2.
pub fn dotted_image(level: u8) -> RgbaImage {
    let mut image = grey_image(255);
    image[(7, 2)] = Rgba([level, level, level, 255]);
    image
}

/// Black on the left and white on the right, with one column of the given grey between them.
pub fn edge_image(level: u8) -> RgbaImage {
    let columns = [0, 0, 0, 0, level, 255, 255, 255, 255, 255];
    RgbaImage::from_fn(10, 10, |x, _| grey_image(columns[x as usize])[(0, 0)])
}

pub fn decode(bytes: &[u8]) -> RgbaImage {
    image::load_from_memory(bytes).unwrap().into_rgba8()
}

/// The usual extension of the format that a file's signature names.
pub fn sniff(bytes: &[u8]) -> &'static str {
    match image::guess_format(bytes) {
        Ok(format) => format.extensions_str()[0],
        Err(_) if bytes.starts_with(b"%PDF-") => "pdf",
        Err(_) if String::from_utf8_lossy(bytes).contains("<svg") => "svg",
        Err(_) => "unknown",
    }
}

pub fn parse_toml(text: &str) -> Value {
    toml_to_json(&DeValue::Table(DeTable::parse(text).unwrap().into_inner()))
}

fn toml_to_json(value: &DeValue) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Integer(number) => number.as_str().parse::<i64>().unwrap().into(),
        DeValue::Float(number) => number.as_str().parse::<f64>().unwrap().into(),
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Datetime(_) => panic!("unexpected date"),
        DeValue::Array(items) => items.iter().map(|item| toml_to_json(item.get_ref())).collect(),
        DeValue::Table(table) => table
            .iter()
            .map(|(k, v)| (k.get_ref().to_string(), toml_to_json(v.get_ref())))
            .collect(),
    }
}

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files in `folder` and below, sorted.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries
        .flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] })
        .collect();
    files.sort();
    files
}

/// A temporary folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub fn write_image(&self, name: &str, image: &RgbaImage) -> PathBuf {
        let path = self.write(name, "");
        image.save(&path).unwrap();
        path
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn image(&self, name: &str) -> RgbaImage {
        decode(&self.read(name))
    }

    /// A folder with `scenes/` and `output/`, in which each picture is named for its status.
    pub fn with_suite() -> Self {
        let folder = Self::new();
        for (name, level) in [("passed", 100), ("changed", 110), ("new", 100)] {
            folder.write(&format!("scenes/{name}.toml"), grey_scene(level));
        }
        for name in ["passed", "changed", "orphaned"] {
            folder.write_image(&format!("output/{name}.png"), &grey_image(100));
        }
        folder
    }

    /// A folder with images in `a/` and `b/`, each named for the status of its comparison.
    pub fn with_image_pairs() -> Self {
        let folder = Self::new();
        for name in ["a/passed", "b/passed", "a/sub/changed", "a/missing", "b/new"] {
            folder.write_image(&format!("{name}.png"), &grey_image(255));
        }
        folder.write_image("b/sub/changed.png", &dotted_image(0));
        folder
    }
}
