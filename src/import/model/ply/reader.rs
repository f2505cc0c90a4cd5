//! Turns the records that the header describes into vertices, faces and edges.

use std::path::Path;

use glam::{DVec3, Vec3};

use super::header::{PlyElement, PlyElementKind, PlyHeader, PropertyRole, binary_start};
use super::values::{AsciiValues, BinaryValues, PlyValues};
use crate::base::error::Diagnostic;
use crate::import::model::builder::{MeshBuilder, strip_triangles};
use crate::import::model::content::{Model, UpAxis};
use crate::import::model::scalar::ScalarType;
use crate::import::model::side_files::texture_warning;
use crate::import::tokenizer::TextFile;

/// The index -1, which ends one triangle strip and starts the next.
const RESTART: u32 = u32::MAX;

pub fn parse(path: &Path, bytes: Vec<u8>) -> Result<Model, Diagnostic> {
    let mut model = read(path, bytes)?.finish(path, UpAxis::Y)?;
    if starts_at_zero(&model, 2) && !starts_at_zero(&model, 1) {
        model.up = UpAxis::Z;
    }
    Ok(model)
}

/// Whether the model's lowest coordinate on `axis` is near zero. PLY has no convention for up, but
/// models often stand on the plane through the origin.
fn starts_at_zero(model: &Model, axis: usize) -> bool {
    let points =
        model.mesh.positions.iter().chain(&model.points).chain(model.lines.iter().flatten());
    let widen = |(low, high): (f64, f64), p: &DVec3| (low.min(p[axis]), high.max(p[axis]));
    let (low, high) = points.fold((f64::INFINITY, f64::NEG_INFINITY), widen);
    low.abs() <= 0.05 * (high - low)
}

fn read(path: &Path, bytes: Vec<u8>) -> Result<MeshBuilder, Diagnostic> {
    if let Some((head, bytes)) = binary_start(&bytes).map(|start| bytes.split_at(start)) {
        let header = PlyHeader::parse(&TextFile::new(path, head.to_vec()))?;
        if let Some(order) = header.order {
            return read_records(path, &header, bytes.len(), BinaryValues { path, bytes, order });
        }
    }
    let source = TextFile::new(path, bytes);
    let header = PlyHeader::parse(&source)?;
    let data = &source.text[header.length..];
    read_records(path, &header, data.len(), AsciiValues::new(&source, data))
}

fn read_records(
    path: &Path,
    header: &PlyHeader,
    available: usize,
    values: impl PlyValues,
) -> Result<MeshBuilder, Diagnostic> {
    header.check_data_length(available).map_err(|error| error.in_file(path))?;
    let vertex_count = header.vertex_count() as f64;
    let mut reader =
        PlyReader { values, vertex_count, builder: MeshBuilder::default(), indices: Vec::new() };
    for element in header.elements.iter().filter(|element| !element.properties.is_empty()) {
        for number in 1..=element.count {
            reader.read_record(element).map_err(|error| {
                let (name, count, cause) = (element.kind.name(), element.count, error.message());
                let located = Diagnostic::error(format!("{name} {number} of {count}: {cause}"));
                reader.values.locate(located.with_help(error.help().unwrap_or_default()))
            })?;
        }
    }
    let surplus = reader.values.has_more().then(|| {
        Diagnostic::warning("the file holds more than its header describes").with_help(
            "the extra data is ignored: the header's counts and types must match the data",
        )
    });
    let warnings = header.is_textured.then(texture_warning).into_iter().chain(surplus);
    reader.builder.warnings.extend(warnings.map(|warning| warning.in_file(path)));
    Ok(reader.builder)
}

struct PlyReader<V> {
    values: V,
    vertex_count: f64,
    builder: MeshBuilder,
    /// The vertex indices of the current record.
    indices: Vec<u32>,
}

impl<V: PlyValues> PlyReader<V> {
    fn read_record(&mut self, element: &PlyElement) -> Result<(), Diagnostic> {
        let (mut position, mut color) = (DVec3::ZERO, Vec3::NAN);
        self.indices.clear();
        for property in &element.properties {
            let length = property.length_type.map_or(Ok(1), |scalar| self.read_length(scalar))?;
            for _ in 0..length {
                let value = self.values.next(property.scalar)?;
                match property.role {
                    PropertyRole::Coordinate(axis) => position[axis] = value,
                    PropertyRole::Channel(k) => {
                        color[k] = scale_channel(value, property.scalar) as f32
                    }
                    PropertyRole::PackedColor => color = unpack_color(value),
                    PropertyRole::Index => self.indices.push(self.index(value, element.kind)?),
                    PropertyRole::Unused => {}
                }
            }
        }
        self.values.end_record()?;
        match element.kind {
            PlyElementKind::Vertex => self.builder.add_vertex(position, Some(color)),
            PlyElementKind::Face => self.builder.add_face(&self.indices, Some(color)),
            PlyElementKind::Edge => self.builder.add_line(&self.indices),
            PlyElementKind::Strips => {
                let mut triangles =
                    self.indices.split(|&index| index == RESTART).flat_map(strip_triangles);
                triangles.try_for_each(|triangle| self.builder.add_face(&triangle, Some(color)))
            }
            PlyElementKind::Other => Ok(()),
        }
    }

    fn read_length(&mut self, scalar: ScalarType) -> Result<u32, Diagnostic> {
        let value = self.values.next(scalar)?;
        exact_u32(value).ok_or_else(|| {
            Diagnostic::error(format!("a list cannot have {value:?} items"))
                .with_help("the header's properties must match the data")
        })
    }

    fn index(&self, value: f64, kind: PlyElementKind) -> Result<u32, Diagnostic> {
        if kind == PlyElementKind::Strips && value == -1.0 {
            return Ok(RESTART);
        }
        let count = self.vertex_count;
        exact_u32(value).filter(|_| value < count).ok_or_else(|| {
            Diagnostic::error(format!("there is no vertex {value} among the {count} given"))
                .with_help("vertices count from 0, and the header's types must match the data")
        })
    }
}

fn exact_u32(value: f64) -> Option<u32> {
    Some(value as u32).filter(|&integer| f64::from(integer) == value)
}

/// Scales a byte channel to between 0 and 1. Other types are left for [`MeshBuilder`], which infers
/// their full scale from the whole file.
fn scale_channel(value: f64, scalar: ScalarType) -> f64 {
    match scalar {
        ScalarType::U8 | ScalarType::I8 => value.rem_euclid(256.0) / 255.0,
        _ => value,
    }
}

/// Decodes a colour packed in 32 bits. An ASCII file writes them as a signed or unsigned integer,
/// or as the float with those bits.
fn unpack_color(value: f64) -> Vec3 {
    let bits = exact_u32(value).or_else(|| exact_u32(-value).map(u32::wrapping_neg));
    let [_, red, green, blue] = bits.unwrap_or((value as f32).to_bits()).to_be_bytes();
    Vec3::new(red.into(), green.into(), blue.into()) / 255.0
}
