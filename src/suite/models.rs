//! The case for a pair of models.

use std::fs;
use std::path::Path;

use image::imageops::crop_imm;

use super::case::{Case, CasePictures, Status, encode_png};
use crate::base::error::Result;
use crate::base::limits;
use crate::compare::{Image, Model, ModelDiff};

/// Compares the expected model with the actual one. Either may be absent.
pub fn compare_models(
    name: String,
    models: &[Option<Model>; 2],
    max_distance: Option<f64>,
    keep_pictures: bool,
) -> Result<Case> {
    let mut case = Case::new(name, Status::Passed);
    case.warnings = models.iter().flatten().flat_map(Model::warnings).cloned().collect();
    match models {
        [Some(expected), Some(actual)] => {
            let diff = ModelDiff::new(expected, actual, max_distance)?;
            if !diff.is_match() {
                (case.status, case.model_statistics) = (Status::Changed, Some(diff.statistics()));
                if keep_pictures {
                    case.pictures = pictures(&diff)?;
                }
            }
        }
        [expected, actual] => {
            case.status = if expected.is_none() { Status::New } else { Status::Missing };
            let picture = |model: &Option<Model>| -> Result<_> {
                let Some(model) = model.as_ref().filter(|_| keep_pictures) else { return Ok(None) };
                Ok(encode_png(&model.to_scene()?.render_frame(0)?.into()))
            };
            (case.pictures.expected, case.pictures.actual) = (picture(expected)?, picture(actual)?);
        }
    }
    Ok(case)
}

/// The picture of the difference, and each of its three columns.
fn pictures(diff: &ModelDiff) -> Result<CasePictures> {
    let whole = diff.picture()?.render_frame(0)?;
    let (width, height) = (whole.width() / 3, whole.height());
    let [expected, actual, difference] = [0, 1, 2].map(|column| {
        encode_png(&Image::from(crop_imm(&whole, column * width, 0, width, height).to_image()))
    });
    Ok(CasePictures { expected, actual, difference, side_by_side: encode_png(&whole.into()) })
}

pub fn have_same_bytes(a: &Path, b: &Path) -> bool {
    let is_readable = |it: fs::Metadata| it.is_file() && it.len() <= limits::FILE_BYTES.max;
    let read = |path: &Path| path.metadata().is_ok_and(is_readable).then(|| fs::read(path).ok())?;
    read(a).is_some_and(|bytes| Some(bytes) == read(b))
}
