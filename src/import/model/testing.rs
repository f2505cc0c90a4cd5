//! Helpers for the tests of the model readers.

use std::path::Path;

use glam::DVec3;

use super::content::{Model, Rgb};
use super::format::ModelFormat;
use super::load::parse;
use crate::base::error::Diagnostic;
use crate::import::access::FileAccess;
use crate::import::{MemoryResolver, SharedResolver};

/// Parses `bytes` as a model file called `name`, with no access to other files.
pub fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Model, Diagnostic> {
    let path = Path::new(name);
    let access = FileAccess::new(
        SharedResolver::new(MemoryResolver::new()),
        Some(Path::new("no such root")),
    );
    parse(path, bytes.as_ref().to_vec(), ModelFormat::from_path(path).unwrap(), &access)
}

pub fn corners(model: &Model) -> Vec<[[f64; 3]; 3]> {
    (0..model.mesh.triangles.len()).map(|k| model.mesh.corners(k).map(Into::into)).collect()
}

/// Returns twice the signed area of each triangle seen from above, negative if it faces down.
pub fn doubled_areas(model: &Model) -> Vec<f64> {
    let area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).z;
    (0..model.mesh.triangles.len()).map(|k| area(model.mesh.corners(k))).collect()
}

pub fn first_colors(model: &Model) -> Vec<Rgb> {
    model.mesh.colors.iter().map(|colors| colors[0]).collect()
}

pub fn warnings(model: &Model) -> Vec<&str> {
    model.warnings.iter().map(Diagnostic::message).collect()
}

/// Checks that `bytes` give either a valid model, or an error with a file name and help.
pub fn assert_valid_or_reported(name: &str, bytes: &[u8]) {
    let model = match read(name, bytes) {
        Ok(model) => model,
        Err(error) => return assert!(error.to_string().contains(name) && error.help().is_some()),
    };
    let mesh = &model.mesh;
    let mut points = mesh.positions.iter().chain(&model.points).chain(model.lines.iter().flatten());
    assert!(points.all(|point| point.is_finite()));
    assert!(mesh.triangles.as_flattened().iter().all(|&k| (k as usize) < mesh.positions.len()));
    assert!([0, mesh.triangles.len()].contains(&mesh.colors.len()));
    assert!([0, model.points.len()].contains(&model.point_colors.len()));
    assert!(model.lines.iter().all(|line| line.len() >= 2));
}

pub const TRIANGLE: [[f64; 3]; 3] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
pub const RED: Rgb = [255, 0, 0];
pub const BLUE: Rgb = [0, 0, 255];
