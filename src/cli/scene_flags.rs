//! The flags shared by `render`, `info`, `eval` and `continuity`: `--set` and `--root`.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use kampyle::{Confinement, Loader, Result, Scene};

use crate::console::{self, error_with_help};

#[derive(clap::Args)]
pub struct SceneFlags {
    /// Override an entry of [vars]; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_assignment)]
    set: Vec<(String, String)>,
    /// Read no file and follow no link outside DIR, for scenes from other people
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
}

impl SceneFlags {
    /// Reads a scene, and shows its warnings.
    pub fn open(&self, path: &Path) -> Result<Scene> {
        let scene = load(&self.apply(Loader::new(), None), path).0?;
        scene.warnings().iter().for_each(console::eprint_paragraph);
        Ok(scene)
    }

    /// Applies the flags to `loader`. If `scene` is given, a `--set` of a variable that it lacks is
    /// skipped.
    pub fn apply(&self, loader: Loader, scene: Option<&Path>) -> Loader {
        let known = scene.and_then(|scene| self.variables(scene));
        let set = self.set.iter().filter(|it| known.as_ref().is_none_or(|all| all.contains(&it.0)));
        set.fold(self.apply_root(loader), |loader, (name, value)| loader.set(name, value))
    }

    /// Fails if `--set` names a variable that none of the scenes has.
    pub fn check_variables<'a>(&self, scenes: impl Iterator<Item = &'a Path>) -> Result<()> {
        let per_scene: Option<Vec<_>> = scenes.map(|scene| self.variables(scene)).collect();
        let Some(per_scene) = per_scene else { return Ok(()) };
        let known: BTreeSet<_> = per_scene.iter().flatten().map(String::as_str).collect();
        let Some((name, _)) = self.set.iter().find(|it| !known.contains(&*it.0)) else {
            return Ok(());
        };
        let help = match known.len() {
            1..=20 => format!("they have: {}", Vec::from_iter(known).join(", ")),
            _ => "declare it under [vars]".to_owned(),
        };
        Err(error_with_help(format!("none of the scenes has a variable `{name}` to set"), help))
    }

    /// The variables of `scene`, or `None` if there is no `--set` or they cannot be read. An error
    /// in the scene is reported later, when it is loaded.
    fn variables(&self, scene: &Path) -> Option<Vec<String>> {
        let is_needed = !self.set.is_empty() && !is_stdio(scene);
        is_needed.then(|| self.apply_root(Loader::new()).variables(scene).ok())?
    }

    pub fn confinement(&self) -> Confinement {
        Confinement::new(self.root.as_deref())
    }

    fn apply_root(&self, loader: Loader) -> Loader {
        self.root.iter().fold(loader, Loader::root)
    }
}

pub fn is_stdio(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Loads a scene from a file or standard input. Also returns the paths that it tried to read.
pub fn load(loader: &Loader, path: &Path) -> (Result<Scene>, Vec<PathBuf>) {
    if is_stdio(path) {
        return (loader.read("<stdin>", io::stdin().lock()), Vec::new());
    }
    loader.open_with_inputs(path)
}

fn parse_assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in radius=2")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}
