//! `kampyle new`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

use kampyle::{Diagnostic, Result};

/// Write a short scene to start from
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  kampyle new figure.toml\n  kampyle new part.toml --template solid"
)]
pub struct Arguments {
    /// The file to make. One that exists is never overwritten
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

impl Arguments {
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
        let refusal = |cause: &str, help| {
            Diagnostic::error(format!("cannot make {}: {cause}", path.display())).with_help(help)
        };
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            return Err(refusal("a new scene is TOML", "end its name with .toml").into());
        }
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        let written = folder.and_then(|()| File::create_new(&path)).and_then(|mut file| {
            file.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(&path)))
        });
        written.map_err(|cause| match cause.kind() {
            io::ErrorKind::AlreadyExists => {
                refusal("it exists already", "choose another name, or delete it first")
            }
            _ => refusal(&cause.to_string(), "choose a folder that you can write to"),
        })?;
        Ok(format!("wrote {0}; draw it with: kampyle render {0}", path.display()))
    }
}
