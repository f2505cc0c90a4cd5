//! Small display lists and image measurements for the rasterizer's tests.

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3, DVec4, UVec2};
use image::RgbaImage;

use crate::base::color::Color;
use crate::base::{PolygonSet, Rect};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::render::display_list::{
    DisplayList, FillMark, FillRule, Layer, LayerContent, Lighting, LineCap, LineJoin, Mark, Marks,
    MeshGroup, NormalSource, Pen, ProjectedMesh, ShadingMaterial, StrokeMark, StrokePolyline,
    SurfacePaint,
};

/// A page size that is not a multiple of the band, tile or pixel group size.
pub const SIZE: UVec2 = UVec2::new(150, 101);

pub const PAGE: Rect = Rect::new(DVec2::ZERO, DVec2::new(SIZE.x as f64, SIZE.y as f64));

pub const RED: Color = Color::from_bytes([255, 0, 0]);
pub const BLUE: Color = Color::from_bytes([0, 0, 255]);

/// A transparent page with one layer.
pub fn display_list(content: LayerContent) -> DisplayList {
    DisplayList {
        size: SIZE,
        inches: DVec2::ONE,
        background: Color::TRANSPARENT,
        antialias: true,
        title: None,
        description: None,
        layers: vec![Layer { clip: PAGE, content }],
    }
}

pub fn pen(width: f64, cap: LineCap, join: LineJoin) -> Pen {
    Pen { color: Color::BLACK, width, cap, join, dash: None }
}

/// A single stroke along one polyline.
pub fn stroke(points: &[[f64; 2]], closed: bool, pen: Pen) -> Marks {
    Marks {
        items: vec![Mark::Stroke(StrokeMark { pen, lines: 0..1 })],
        lines: vec![StrokePolyline {
            points: 0..points.len(),
            closed,
            cut: [false; 2],
            dash_offset: 0.0,
        }],
        points: points.iter().map(|&point| point.into()).collect(),
    }
}

pub fn fill(points: &[[f64; 2]], rule: FillRule, color: Color) -> Marks {
    let mut contours = PolygonSet::default();
    contours.add(points.iter().map(|&point| point.into()));
    Marks { items: vec![Mark::Fill(FillMark { contours, rule, color })], ..Marks::default() }
}

/// Unlit triangles, given on the page.
pub fn projected_mesh(triangles: &[[DVec3; 3]], color: Color) -> ProjectedMesh {
    let mesh = Mesh {
        positions: triangles.as_flattened().to_vec(),
        triangles: (0..triangles.len() as u32).map(|k| [3 * k, 3 * k + 1, 3 * k + 2]).collect(),
        ..Mesh::default()
    };
    let (matrix, paint) = (DMat4::IDENTITY, SurfacePaint::Solid(color));
    let projector = Projector { matrix, region: PAGE, tolerance: 0.1, measures_depth: true };
    let material = ShadingMaterial {
        paint,
        opacity: color.alpha,
        lit: false,
        is_flat_fill: false,
        is_turned_away: false,
        occludes: None,
    };
    ProjectedMesh::new(Arc::new(mesh), NormalSource::Faces, &projector, matrix, material)
}

pub fn surfaces(meshes: Vec<ProjectedMesh>) -> LayerContent {
    LayerContent::Surfaces(MeshGroup { meshes, lighting: Lighting::studio(DVec4::Z) })
}

/// The pixel at (`x`, `y`), counted from the bottom left.
pub fn pixel(image: &RgbaImage, x: u32, y: u32) -> [u8; 4] {
    image[(x, image.height() - 1 - y)].0
}

/// The covered area in square pixels: the sum of all alpha values.
pub fn area(image: &RgbaImage) -> f64 {
    image.pixels().map(|pixel| f64::from(pixel[3]) / 255.0).sum()
}

/// The largest difference in any channel of any pixel.
pub fn max_difference(a: &RgbaImage, b: &RgbaImage) -> u8 {
    let (a, b) = (a.pixels(), b.pixels());
    a.zip(b).flat_map(|(a, b)| (0..4).map(|k| a[k].abs_diff(b[k]))).max().unwrap()
}

/// The coordinates of every pixel of the page.
pub fn pixel_coordinates() -> impl Iterator<Item = (u32, u32)> {
    (0..SIZE.y).flat_map(|y| (0..SIZE.x).map(move |x| (x, y)))
}
