use std::path::Path;

use super::{Model, ModelFormat};
use crate::Diagnostic;
use crate::input::disk::{Admitted, Disk};

pub fn load(file: &Admitted, disk: &Disk) -> Result<Model, Diagnostic> {
    parse(file.path, file.read()?, ModelFormat::Stl, disk)
}

pub fn parse(path: &Path, _: Vec<u8>, _: ModelFormat, _: &Disk) -> Result<Model, Diagnostic> {
    Err(Diagnostic::error("models cannot be read yet").in_file(path))
}
