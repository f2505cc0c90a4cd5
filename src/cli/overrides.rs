//! The flags that every command which reads a scene takes.

use std::io;
use std::path::{Path, PathBuf};

use kampyle::{Loader, Result, Scene};

use crate::console;

#[derive(clap::Args)]
pub struct SceneFlags {
    /// Override an entry of [vars]
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// Refuse to read files outside DIR, for scenes from other people
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
}

impl SceneFlags {
    pub fn loader(&self) -> Loader {
        let loader = self.root.iter().fold(Loader::new(), Loader::root);
        self.set.iter().fold(loader, |loader, (name, value)| loader.set(name, value))
    }

    /// Reads a scene, and shows its warnings.
    pub fn open(&self, path: &Path) -> Result<Scene> {
        let scene = load(&self.loader(), path).0?;
        scene.warnings().iter().for_each(|warning| console::note(format_args!("{warning}\n\n")));
        Ok(scene)
    }
}

pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The scene in a file or on standard input, and the files that went into it.
pub fn load(loader: &Loader, path: &Path) -> (Result<Scene>, Vec<PathBuf>) {
    if is_stream(path) {
        return (loader.read("<stdin>", io::stdin().lock()), Vec::new());
    }
    loader.open_with_inputs(path)
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in radius=2")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}
