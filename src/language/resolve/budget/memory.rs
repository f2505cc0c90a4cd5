//! The least memory that each part of a scene takes, from reading it to drawing it, in bytes.
//!
//! Each figure is the growth of the peak resident memory for one more copy in a `repeat`, with the
//! copies out of view or smaller than a pixel, rounded down.

use crate::language::schema::objects::ObjectKind;

pub const OBJECT_BYTES: u64 = 700;
pub const POINT_BYTES: u64 = 48;

/// For each byte of a label.
pub const TEXT_BYTES: u64 = 32;

/// For a triangle of a model, whose copies share one mesh.
pub const TRIANGLE_BYTES: u64 = 24;

/// For a triangle of a grid of cells, besides [`TRIANGLE_BYTES`].
pub const CELL_TRIANGLE_BYTES: u64 = 56;

/// For a marker, besides [`POINT_BYTES`].
pub const MARKER_BYTES: u64 = 300;

/// For an object that is tessellated or sampled, besides [`OBJECT_BYTES`].
pub fn subdivision_bytes(kind: ObjectKind) -> u64 {
    match kind {
        ObjectKind::Cuboid | ObjectKind::Plane | ObjectKind::Polyhedron => 1_800,
        ObjectKind::Sphere => 2_600,
        ObjectKind::Extrude | ObjectKind::Function => 4_400,
        ObjectKind::Patch => 5_000,
        ObjectKind::Lagrange | ObjectKind::Newton => 6_000,
        ObjectKind::Cone | ObjectKind::Implicit => 7_500,
        ObjectKind::Cylinder => 12_000,
        ObjectKind::Revolve | ObjectKind::SolidArrow => 14_000,
        ObjectKind::Tube => 16_000,
        ObjectKind::Parametric => 20_000,
        ObjectKind::Torus => 24_000,
        ObjectKind::Surface => 250_000,
        _ => 0,
    }
}
