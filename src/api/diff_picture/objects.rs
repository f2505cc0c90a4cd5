//! Scene objects for parts of a model.

use glam::DVec3;

use super::view::View;
use crate::geometry::distance::Simplex;
use crate::language::syntax::{Array, Table};

const EDGE_COLOR: &str = "#3c4148";

/// A triangle with less area, in square pixels, is left out. A mesh of only those would be refused.
const MIN_AREA: f64 = 1e-12;

/// The colours of one kind of surface, and its name in the legend.
#[derive(Clone, Copy)]
pub struct Paint {
    pub name: &'static str,
    pub faces: &'static str,
    /// For lines and dots, which are not shaded and so may need a darker colour.
    pub lines: &'static str,
}

/// The faces, lines and dots of `simplices`. `opacity` is that of the faces.
pub fn painted(simplices: &[Simplex], view: &View, paint: Paint, opacity: f64) -> Vec<Table> {
    let (mut ends, mut dots) = (Vec::new(), Vec::new());
    for simplex in simplices {
        match *simplex {
            Simplex::Point(point) if view.shows(simplex) => dots.push(view.apply(point)),
            Simplex::Segment([a, b]) => ends.extend([view.apply(a), view.apply(b), DVec3::NAN]),
            _ => {}
        }
    }
    // The more dots there are, the smaller each must be for the shape to show.
    let dot_size = (200.0 / (dots.len() as f64).sqrt()).clamp(1.5, 6.0);
    let faces = mesh(simplices, view)
        .map(|mesh| mesh.set("fill", paint.faces).set("opacity", opacity).set("shading", "flat"));
    let lines = (!ends.is_empty())
        .then(|| Table::object("line").set("points", array(&ends)).set("stroke", paint.lines));
    let dots = (!dots.is_empty()).then(|| {
        Table::object("points")
            .set("points", array(&dots))
            .set("fill", paint.lines)
            .set("size", dot_size)
    });
    [faces, lines, dots].into_iter().flatten().collect()
}

/// The feature edges of a whole model. Its parts would also show where they were cut apart.
pub fn edges(simplices: &[Simplex], view: &View, opacity: f64) -> Option<Table> {
    let wireframe = mesh(simplices, view)?.set("fill", "none").set("edges", "feature");
    Some(wireframe.set("stroke", EDGE_COLOR).set("width", 0.7).set("opacity", opacity))
}

fn mesh(simplices: &[Simplex], view: &View) -> Option<Table> {
    let has_area = |it: &Simplex| it.vector_area().length() * view.scale * view.scale > MIN_AREA;
    let triangles = simplices.iter().filter(|it| has_area(it) && view.shows(it));
    let vertices = Vec::from_iter(triangles.flat_map(Simplex::corners).map(|&it| view.apply(it)));
    if vertices.is_empty() {
        return None;
    }
    let indices = (0..vertices.len()).map(|index| index as f64).collect();
    let faces = Array::with_shape(vec![vertices.len() / 3, 3], indices);
    Some(Table::object("mesh").set("vertices", array(&vertices)).set("faces", faces))
}

fn array(points: &[DVec3]) -> Array {
    Array::with_shape(vec![points.len(), 3], points.iter().flat_map(DVec3::to_array).collect())
}
