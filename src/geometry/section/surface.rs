//! [`Section`], the surface that a clip leaves.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3, DVec4, Vec4Swizzles};

use super::extent::{Extent, finite_sides, select_sides};
use super::formula::{Budget, cut_by_formula};
use super::plane::PlaneCut;
use super::poles::Poles;
use super::rim_accuracy::RimTest;
use crate::base::{Bounds, get_or_compute};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{EdgeChain, Mesh};
use crate::geometry::region::{ClipRegion, PLANE_ROUNDING};
use crate::geometry::surface::{
    ClipVolume, DerivedSurface, Isolines, ParametricPatch, Surface, Tessellation,
};

/// How far a curved surface may reach beyond its sampled bounds, as a fraction of their size.
const BOUNDS_MARGIN: f64 = 0.05;

/// The relative error of a model's coordinates, which are often in single precision.
const MODEL_PRECISION: f64 = 1e-6;

/// The farthest that a vertex is moved into a plane, as a fraction of the surface's size.
const MAX_SNAP: f64 = 1e-5;

/// The tolerance of the mesh that shows how a thin wall is wound, as a fraction of its size.
const WINDING_TOLERANCE: f64 = 1e-4;

/// Returns whether all of `surface` is in `region` or all is outside, if its bounds show that.
pub fn classify_surface(surface: &Surface, region: &ClipRegion) -> Option<bool> {
    let bounds = surface.bounds();
    if bounds.is_empty() {
        return Some(true);
    }
    let margin = if surface.is_adaptive() { BOUNDS_MARGIN } else { MAX_SNAP };
    region.classify(bounds.expanded(margin * bounds.size())).filter(|_| !surface.has_poles())
}

/// The part of a surface that is in a region.
///
/// Its parts are those of the source. A plane adds one more, for its caps.
#[derive(Debug)]
pub struct Section {
    source: Surface,
    region: ClipRegion,
    /// The mesh, if it is the same in every view.
    fixed_mesh: OnceLock<Tessellation>,
    extent: OnceLock<Extent>,
    poles: OnceLock<Poles>,
    /// Whether the source winds clockwise as seen from outside.
    is_inside_out: OnceLock<bool>,
}

impl Section {
    pub fn new(source: Surface, region: ClipRegion) -> Self {
        let (fixed_mesh, extent, poles, is_inside_out) = Default::default();
        Self { source, region, fixed_mesh, extent, poles, is_inside_out }
    }

    fn cut(&self, mesh: Arc<Mesh>, projector: &Projector, volume: &ClipVolume) -> Tessellation {
        match &self.region {
            ClipRegion::HalfSpace(plane) => self.cut_by_plane(mesh, *plane, projector).into(),
            ClipRegion::Formula(it) => {
                let test = RimTest::new(&self.region, projector, volume);
                cut_by_formula(&mesh, test, Budget::for_formula(it))
            }
        }
    }

    fn cut_by_plane(&self, mesh: Arc<Mesh>, plane: DVec4, projector: &Projector) -> Arc<Mesh> {
        let length = plane.xyz().length();
        if !length.is_normal() || mesh.triangles.is_empty() {
            return if plane.w >= 0.0 { mesh } else { Arc::default() };
        }
        let (plane, bounds) = (plane / length, self.source.bounds());
        let (normal, magnitude) = (plane.xyz().abs(), bounds.min.abs().max(bounds.max.abs()));
        let mut tolerance =
            (MODEL_PRECISION * normal.dot(magnitude)).min(MAX_SNAP * normal.dot(bounds.size()));
        if self.source.is_adaptive() {
            let pixel = (normal / projector.axis_scales()).length();
            tolerance = tolerance.min(0.1 * projector.tolerance * pixel);
        }
        let tolerance = tolerance + PLANE_ROUNDING * magnitude.max_element();
        let (cap_part, is_inside_out) = (self.source.part_count() as u32, &|| self.is_inside_out());
        PlaneCut { plane, tolerance, cap_part, is_inside_out }.apply(mesh)
    }

    fn is_inside_out(&self) -> bool {
        *get_or_compute(&self.is_inside_out, || {
            let view = Projector::around(self.source.bounds(), WINDING_TOLERANCE);
            self.source.tessellate(&view).integrals().volume.faceted < 0.0
        })
    }

    fn extent(&self) -> &Extent {
        get_or_compute(&self.extent, || {
            let Poles { remaining, frame, .. } = *self.poles();
            let volume = ClipVolume::new(remaining, DAffine3::IDENTITY);
            let tessellate =
                |view: &Projector| volume.clip_mesh(self.tessellate_within(view, &volume).mesh);
            if self.has_fixed_mesh() {
                return Extent::of_points(&tessellate(&Extent::view(frame)).positions);
            }
            // These hold the exact extremes of the source, which a mesh may just miss.
            let is_kept = |point: &DVec3| !self.source.has_poles() && self.region.contains(*point);
            let known = self.source.framing_points();
            let extent = Extent::measure(frame, tessellate);
            if extent.bounds.is_empty() {
                return extent;
            }
            Extent::of_points(
                &[extent.points, known.iter().copied().filter(is_kept).collect()].concat(),
            )
        })
    }

    fn poles(&self) -> &Poles {
        let cut = |mesh, view: &Projector, volume: &ClipVolume| self.cut(mesh, view, volume).mesh;
        get_or_compute(&self.poles, || Poles::new(&self.source, cut))
    }

    /// Returns the parts of `chain` that are in the region.
    fn clip_chain(&self, chain: EdgeChain, projector: &Projector) -> Vec<EdgeChain> {
        let mut parts = Vec::<EdgeChain>::new();
        for ends @ [start, end] in chain.segments() {
            let pixels = match ends.map(|end| projector.project(end)) {
                _ if !projector.may_be_visible(ends) => 0.0,
                [Some(start), Some(end)] => start.distance(end),
                _ => f64::INFINITY,
            };
            for span in self.region.spans(ends, RimTest::resolution(projector) / pixels) {
                let [from, to] =
                    span.map(|t| if t == 1.0 { end } else { start + (end - start) * t });
                match parts.last_mut().filter(|part| part.points.last() == Some(&from)) {
                    Some(part) => part.points.push(to),
                    None if from == to => {}
                    None => {
                        parts.push(EdgeChain { points: vec![from, to], is_closed: false, ..chain })
                    }
                }
            }
        }
        // The parts on either side of the start of a loop are one.
        let seam = chain.points.first().filter(|_| chain.is_closed);
        if parts.first().is_some_and(|first| first.points.first() == seam)
            && let Some(mut last) = parts.pop_if(|last| last.points.last() == seam)
        {
            let Some(first) = parts.first_mut() else { return vec![chain] };
            last.points.pop();
            first.points.splice(..0, last.points);
        }
        parts
    }
}

impl DerivedSurface for Section {
    fn bounds(&self) -> Bounds {
        self.extent().bounds
    }

    fn framing_points(&self) -> &[DVec3] {
        &self.extent().points
    }

    fn triangle_count(&self) -> usize {
        self.source.triangle_count()
    }

    fn is_faceted(&self) -> bool {
        self.source.is_faceted()
    }

    fn is_adaptive(&self) -> bool {
        self.source.is_adaptive()
    }

    fn has_fixed_mesh(&self) -> bool {
        self.source.has_fixed_mesh() && matches!(self.region, ClipRegion::HalfSpace(_))
    }

    fn is_flattened(&self) -> bool {
        self.source.is_flattened()
    }

    fn has_poles(&self) -> bool {
        self.poles().remaining != Bounds::EVERYTHING
    }

    fn pole_cut(&self, limits: Bounds) -> Bounds {
        let remains = finite_sides(self.poles().remaining);
        select_sides(remains, self.source.pole_cut(limits), Bounds::EVERYTHING)
    }

    fn restricted_to(&self, region: Bounds) -> Option<Arc<dyn DerivedSurface>> {
        let source = self.source.restricted_to(region)?;
        Some(Arc::new(Self::new(source, self.region.clone())))
    }

    fn tessellate_within(&self, projector: &Projector, volume: &ClipVolume) -> Tessellation {
        let removed = ClipVolume::new(self.poles().removed, DAffine3::IDENTITY);
        let volume = volume.intersection(&removed).with_section(self.region.clone());
        let tessellate = || {
            let whole = self.source.tessellate_within(projector, &volume);
            let mut kept = self.cut(whole.mesh, projector, &volume);
            kept.is_undersampled |= whole.is_undersampled;
            kept.is_incomplete = whole.is_incomplete;
            kept
        };
        if self.has_fixed_mesh() {
            return get_or_compute(&self.fixed_mesh, tessellate).clone();
        }
        tessellate()
    }

    fn isolines(&self, projector: &Projector, strips: Option<[usize; 2]>) -> Isolines {
        let Isolines { chains, is_undersampled } =
            self.source.parameter_lines(projector, strips, &[]);
        let chains = chains.into_iter().flat_map(|chain| self.clip_chain(chain, projector));
        Isolines { chains: chains.collect(), is_undersampled }
    }

    fn part_count(&self) -> usize {
        self.source.part_count() + usize::from(matches!(self.region, ClipRegion::HalfSpace(_)))
    }

    fn part_patches(&self, part: usize) -> Vec<ParametricPatch> {
        if part < self.source.part_count() { self.source.part_patches(part) } else { Vec::new() }
    }

    fn find_opening(&self) -> Option<[DVec3; 2]> {
        if matches!(self.region, ClipRegion::HalfSpace(_)) && self.source.find_opening().is_none() {
            return None;
        }
        let view = Extent::view(self.poles().frame);
        self.tessellate_within(&view, &ClipVolume::default()).mesh.find_opening()
    }
}
