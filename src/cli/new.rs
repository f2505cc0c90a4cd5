//! `kampyle new`.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use kampyle::Result;

use crate::console::error_with_help;

/// Write a short scene to start from
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  kampyle new figure.toml\n  kampyle new part.toml --template solid"
)]
pub struct NewArguments {
    /// The file to create. An existing file is never overwritten
    file: PathBuf,
    /// The kind of figure
    #[arg(short, long, value_enum, default_value_t = Template::Plot)]
    template: Template,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Template {
    /// Two functions, with axes and a legend
    Plot,
    /// A Bezier curve, with its control polygon and labels
    Curve,
    /// Shaded solids, with a line that passes through them
    Solid,
}

impl NewArguments {
    pub fn run(self) -> Result<String> {
        let text = match self.template {
            Template::Plot => include_str!("templates/plot.toml"),
            Template::Curve => include_str!("templates/curve.toml"),
            Template::Solid => include_str!("templates/solid.toml"),
        };
        let path = if self.file.extension().is_none() {
            self.file.with_extension("toml")
        } else {
            self.file
        };
        let failure = |cause: &dyn Display, help| {
            error_with_help(format!("cannot make `{}`: {cause}", path.display()), help)
        };
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            return Err(failure(&"a new scene is TOML", "end its name with .toml"));
        }
        create(&path, text).map_err(|cause| match path.symlink_metadata() {
            Ok(_) => failure(&"it exists already", "choose another name, or delete it first"),
            Err(_) => failure(&cause, "choose a folder that you can write to"),
        })?;
        Ok(format!("wrote {0}; draw it with: kampyle render {0}", path.display()))
    }
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    File::create_new(path)?.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(path)))
}
