//! Turns the records that the header describes into vertices, faces and edges.

use std::path::Path;

use glam::{DVec3, Vec3};

use super::header::{Element, Header, Kind, Role, binary_start};
use super::values::{Binary, Text, Values};
use crate::error::Diagnostic;
use crate::input::model::content::{Model, Up};
use crate::input::model::draft::{Draft, strip};
use crate::input::model::scalar::Scalar;
use crate::input::model::side_files::texture_warning;
use crate::input::source::Source;

/// Stands for the index -1, which ends a strip.
const RESTART: u32 = u32::MAX;

pub fn parse(path: &Path, bytes: Vec<u8>) -> Result<Model, Diagnostic> {
    let mut model = read(path, bytes)?.finish(path, Up::Y)?;
    if rests_on_floor(&model, 2) && !rests_on_floor(&model, 1) {
        model.up = Up::Z;
    }
    Ok(model)
}

/// PLY has no convention for up, but a model often stands where that coordinate is zero.
fn rests_on_floor(model: &Model, axis: usize) -> bool {
    let points =
        model.mesh.positions.iter().chain(&model.points).chain(model.lines.iter().flatten());
    let widen = |(low, high): (f64, f64), p: &DVec3| (low.min(p[axis]), high.max(p[axis]));
    let (low, high) = points.fold((f64::INFINITY, f64::NEG_INFINITY), widen);
    low.abs() <= 0.05 * (high - low)
}

fn read(path: &Path, bytes: Vec<u8>) -> Result<Draft, Diagnostic> {
    if let Some((head, bytes)) = binary_start(&bytes).map(|start| bytes.split_at(start)) {
        let header = Header::parse(&Source::new(path, head.to_vec()))?;
        if let Some(order) = header.order {
            return read_records(path, &header, bytes.len(), Binary { path, bytes, order });
        }
    }
    let source = Source::new(path, bytes);
    let header = Header::parse(&source)?;
    let data = &source.text[header.length..];
    read_records(path, &header, data.len(), Text::new(&source, data))
}

fn read_records(
    path: &Path,
    header: &Header,
    available: usize,
    values: impl Values,
) -> Result<Draft, Diagnostic> {
    header.check_room(available).map_err(|fault| fault.in_file(path))?;
    let vertex_count = header.vertex_count() as f64;
    let mut reader = Reader { values, vertex_count, draft: Draft::default(), indices: Vec::new() };
    for element in header.elements.iter().filter(|element| !element.properties.is_empty()) {
        for number in 1..=element.count {
            reader.read_record(element).map_err(|fault| {
                let (name, count, cause) = (element.kind.name(), element.count, fault.message());
                let placed = Diagnostic::error(format!("{name} {number} of {count}: {cause}"));
                reader.values.locate(placed.with_help(fault.help().unwrap_or_default()))
            })?;
        }
    }
    let surplus = reader.values.has_more().then(|| {
        Diagnostic::warning("the file holds more than its header describes")
            .with_help("the rest is left out: the header's counts and types must match the data")
    });
    let warnings = header.is_textured.then(texture_warning).into_iter().chain(surplus);
    reader.draft.warnings.extend(warnings.map(|warning| warning.in_file(path)));
    Ok(reader.draft)
}

struct Reader<V> {
    values: V,
    vertex_count: f64,
    draft: Draft,
    /// Those of the latest record.
    indices: Vec<u32>,
}

impl<V: Values> Reader<V> {
    fn read_record(&mut self, element: &Element) -> Result<(), Diagnostic> {
        let (mut position, mut color) = (DVec3::ZERO, Vec3::NAN);
        self.indices.clear();
        for property in &element.properties {
            let length = property.length.map_or(Ok(1), |scalar| self.read_length(scalar))?;
            for _ in 0..length {
                let value = self.values.next(property.scalar)?;
                match property.role {
                    Role::Coordinate(axis) => position[axis] = value,
                    Role::Channel(k) => color[k] = channel(value, property.scalar) as f32,
                    Role::PackedColor => color = unpacked(value),
                    Role::Index => self.indices.push(self.index(value, element.kind)?),
                    Role::Unused => {}
                }
            }
        }
        self.values.end_record()?;
        match element.kind {
            Kind::Vertex => self.draft.add_vertex(position, Some(color)),
            Kind::Face => self.draft.add_face(&self.indices, Some(color)),
            Kind::Edge => self.draft.add_line(&self.indices),
            Kind::Strips => {
                let mut triangles = self.indices.split(|&index| index == RESTART).flat_map(strip);
                triangles.try_for_each(|triangle| self.draft.add_face(&triangle, Some(color)))
            }
            Kind::Other => Ok(()),
        }
    }

    fn read_length(&mut self, scalar: Scalar) -> Result<u32, Diagnostic> {
        let value = self.values.next(scalar)?;
        whole(value).ok_or_else(|| {
            Diagnostic::error(format!("a list cannot have {value:?} items"))
                .with_help("the header's properties must match the data")
        })
    }

    fn index(&self, value: f64, kind: Kind) -> Result<u32, Diagnostic> {
        if kind == Kind::Strips && value == -1.0 {
            return Ok(RESTART);
        }
        let count = self.vertex_count;
        whole(value).filter(|_| value < count).ok_or_else(|| {
            Diagnostic::error(format!("there is no vertex {value} among the {count} given"))
                .with_help("vertices count from 0, and the header's types must match the data")
        })
    }
}

fn whole(value: f64) -> Option<u32> {
    Some(value as u32).filter(|&whole| f64::from(whole) == value)
}

/// Wider types hold fractions, bytes or sixteen bits, as only the whole file can show.
fn channel(value: f64, scalar: Scalar) -> f64 {
    match scalar {
        Scalar::U8 | Scalar::I8 => value.rem_euclid(256.0) / 255.0,
        _ => value,
    }
}

/// Text spells the word as an integer, or as the float that has its bits.
fn unpacked(value: f64) -> Vec3 {
    let bits = whole(value).or_else(|| whole(-value).map(u32::wrapping_neg));
    let [_, red, green, blue] = bits.unwrap_or((value as f32).to_bits()).to_be_bytes();
    Vec3::new(red.into(), green.into(), blue.into()) / 255.0
}
