//! An object as curves or as a surface, in the form in which it can be intersected.

use std::sync::Arc;

use glam::DVec3;

use super::closed_curve::is_loop;
use super::object::{Object, Outlined, Shape, bounding_polylines};
use super::outline::{Outline, OutlinePart};
use super::transformed_curve::TransformedCurve;
use crate::base::error::Diagnostic;
use crate::geometry::curve::{Curve, PiecewiseBezier, region_boundary};
use crate::geometry::intersection::{ImplicitBranch, PlacedSurface};
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::Surface;

impl Object {
    /// Returns each connected part of its outline as a parametric curve, after its transform.
    pub fn curves(&self) -> Vec<Arc<dyn Curve>> {
        let Shape::Outlined(Outlined { outline, is_closed, .. }) = &self.shape else {
            return Vec::new();
        };
        let place = |curve| Arc::new(TransformedCurve { curve, transform: self.transform() }) as _;
        let parts = match outline.unclipped() {
            whole @ Outline::Implicit(implicit) => {
                let polylines = bounding_polylines(whole);
                let branches =
                    polylines.iter().filter_map(|it| ImplicitBranch::new(&implicit.0, it));
                return branches.map(|branch| place(Arc::new(branch) as Arc<dyn Curve>)).collect();
            }
            Outline::Path(parts) => {
                parts.iter().map(|it| Outline::Path(vec![it.clone()])).collect()
            }
            Outline::Polyline { points, closed } => {
                let runs = points.split(|point| !point.is_finite());
                runs.map(|run| Outline::Polyline { points: run.into(), closed: *closed }).collect()
            }
            _ => vec![outline.clone()],
        };
        let curve = |it: &Outline| if *is_closed { it.closed_curve() } else { it.curve() };
        parts.iter().filter_map(curve).map(place).collect()
    }

    /// Whether a clip has removed this point of its [`Self::curves`], which are whole.
    pub fn clips_away(&self, point: DVec3) -> bool {
        let Shape::Outlined(Outlined { outline: Outline::Modified(modified), .. }) = &self.shape
        else {
            return false;
        };
        let source = self.transform().inverse().transform_point3(point);
        let keeps = |part: &OutlinePart| part.regions.iter().all(|region| region.contains(source));
        source.is_finite() && !modified.is_mapped() && !modified.parts.iter().any(keeps)
    }

    /// Whether it is a solid or a filled shape.
    pub fn has_surface(&self) -> bool {
        matches!(self.shape, Shape::Solid(_) | Shape::Outlined(Outlined { fill: Some(_), .. }))
    }

    /// Returns the surface of a solid, or the area within an outline that is filled or closed.
    pub fn placed_surface(&self) -> Result<Option<PlacedSurface>, Diagnostic> {
        let is_closed = || {
            let curves = self.curves();
            !curves.is_empty() && curves.iter().all(|curve| is_loop(&**curve))
        };
        let surface = match &self.shape {
            Shape::Solid(solid) => solid.surface.clone(),
            Shape::Outlined(outlined) if self.has_surface() || is_closed() => {
                Surface::mesh(Arc::new(triangulate(outlined)?))
            }
            _ => return Ok(None),
        };
        Ok(Some(PlacedSurface { surface, transform: self.transform() }))
    }
}

/// Returns the area that a fill of the outline covers.
fn triangulate(Outlined { outline, fill_rule, .. }: &Outlined) -> Result<Mesh, Diagnostic> {
    let polygon = |mut points: Vec<DVec3>| {
        let (&first, &last) = (points.first()?, points.last()?);
        points.extend(outline.closing_corners([last, first]).into_iter().chain([first]));
        Some(Arc::new(PiecewiseBezier::new(&corners_of(points), 1).ok()?) as Arc<dyn Curve>)
    };
    let polygons = Vec::from_iter(bounding_polylines(outline).into_iter().filter_map(polygon));
    let (mut mesh, mut loops) = (Mesh::default(), Vec::new());
    for boundary in region_boundary(&polygons, |winding| fill_rule.covers(winding))? {
        let start = mesh.positions.len() as u32;
        mesh.positions.extend(boundary.breakpoints().iter().skip(1).map(|&t| boundary.eval(t)));
        loops.push(Vec::from_iter(start..mesh.positions.len() as u32));
    }
    mesh.add_region(&loops);
    Ok(mesh)
}

/// Drops the points of a polyline at which it goes straight on.
fn corners_of(mut points: Vec<DVec3>) -> Vec<DVec3> {
    points.dedup();
    let turns =
        |&&[a, b, c]: &&[DVec3; 3]| (b - a).normalize().distance((c - b).normalize()) > 1e-9;
    let inner = points.array_windows().filter(turns).map(|it| it[1]);
    points.first().copied().into_iter().chain(inner).chain(points.last().copied()).collect()
}
