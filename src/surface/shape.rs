//! The one type that stands for every kind of surface.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use glam::{DMat4, DVec2, DVec3};

use super::atlas::Atlas;
use super::chain::Chain;
use super::edges::{self, Edges};
use super::error::{Argument, SurfaceError};
use super::grid::Grid;
use super::mesh::Mesh;
use super::patch::Patch;
use super::sheet::Sheet;
use super::skin::Skin;
use super::{framing, geodesic, isolines, solids, sweep, tube};
use crate::camera::Projector;
use crate::curve::Curve;
use crate::geometry::Bounds;

static UNIT_SPHERE: LazyLock<Arc<Atlas>> = LazyLock::new(|| Arc::new(solids::unit_sphere()));

/// A solid, a mesh or a curved sheet. Clones share their data.
#[derive(Clone, Debug)]
pub struct Surface(Form);

#[derive(Clone, Debug)]
enum Form {
    Faceted(Arc<Mesh>),
    Sampled(Arc<Grid>),
    Curved(Arc<Atlas>, Placement),
}

/// Solids are described about the origin, which keeps their digits and lets spheres share all.
#[derive(Clone, Copy, Debug)]
struct Placement {
    center: DVec3,
    scale: f64,
}

impl Placement {
    const NONE: Self = Self { center: DVec3::ZERO, scale: 1.0 };

    fn apply(self, point: DVec3) -> DVec3 {
        self.center + self.scale * point
    }

    fn before(self, projector: &Projector) -> Projector {
        let place =
            DMat4::from_translation(self.center) * DMat4::from_scale([self.scale; 3].into());
        Projector { matrix: projector.matrix * place, ..*projector }
    }
}

impl Surface {
    /// The triangles as they are. Faces are neighbours only where they share vertices.
    pub fn mesh(mesh: Arc<Mesh>) -> Self {
        Self(Form::Faceted(mesh))
    }

    /// A box. One of its sides may be zero, which leaves a rectangle.
    pub fn cuboid(center: DVec3, size: DVec3) -> Result<Self, SurfaceError> {
        Ok(Self::mesh(Arc::new(solids::cuboid(center, size)?)))
    }

    pub fn sphere(center: DVec3, radius: f64) -> Result<Self, SurfaceError> {
        Argument::Radius.positive("a radius", radius)?;
        Ok(Self(Form::Curved(UNIT_SPHERE.clone(), Placement { center, scale: radius })))
    }

    /// A closed cylinder along z, with `center` half way up.
    pub fn cylinder(center: DVec3, radius: f64, height: f64) -> Result<Self, SurfaceError> {
        Ok(Self::curved(solids::cylinder(radius, height)?, center))
    }

    /// A closed cone that points along z, with `center` half way up.
    pub fn cone(center: DVec3, radius: f64, height: f64) -> Result<Self, SurfaceError> {
        Ok(Self::curved(solids::cone(radius, height)?, center))
    }

    /// A ring about z, whose tube's centre line has the given `radius`.
    pub fn torus(center: DVec3, radius: f64, tube_radius: f64) -> Result<Self, SurfaceError> {
        Ok(Self::curved(solids::torus(radius, tube_radius)?, center))
    }

    /// The points `map(u, v)` over the two `ranges`, with holes where they are not finite.
    ///
    /// With `samples` it is a fixed grid of so many points each way, whatever the view.
    pub fn formula(
        map: impl Fn(f64, f64) -> DVec3 + Send + Sync + 'static,
        ranges: [[f64; 2]; 2],
        samples: Option<[usize; 2]>,
    ) -> Result<Self, SurfaceError> {
        let sheet = Sheet::formula(move |at: DVec2| map(at.x, at.y), ranges, samples)?;
        let surface = match samples {
            Some(_) => Self(Form::Sampled(Arc::new(Grid::of_formula(sheet)))),
            None => Self::curved(Atlas::new(vec![sheet]), DVec3::ZERO),
        };
        surface.unless_empty(Argument::Formula, "choose ranges in which the formula is defined")
    }

    /// The surface through rows of points, with holes where they are not finite.
    pub fn grid(rows: &[Vec<DVec3>]) -> Result<Self, SurfaceError> {
        let surface = Self(Form::Sampled(Arc::new(Grid::of_points(rows)?)));
        surface.unless_empty(Argument::Points, "give values at three corners of some cell")
    }

    /// Bezier and B-spline patches, joined wherever they share a side.
    pub fn patches(patches: &[Patch]) -> Result<Self, SurfaceError> {
        let sheets = patches.iter().map(Patch::sheets).collect::<Result<Vec<_>, _>>()?;
        let atlas = Atlas::new(sheets.into_iter().flatten().collect());
        Self::curved(atlas, DVec3::ZERO).unless_empty(Argument::Points, "give at least one patch")
    }

    /// What `curve` sweeps as it turns about the line along `axis` through `about`, from one of
    /// the `angles` to the other, in degrees. The angle is u, and v runs along the curve.
    pub fn revolve(
        curve: Arc<dyn Curve>,
        about: DVec3,
        axis: DVec3,
        angles: [f64; 2],
    ) -> Result<Self, SurfaceError> {
        Self::swept(sweep::revolve(&curve, about, axis, angles)?)
    }

    /// What `curve` sweeps as it moves along `vector`, capped if the curve is closed and planar.
    /// The parameter u runs along the curve.
    pub fn extrude(curve: Arc<dyn Curve>, vector: DVec3) -> Result<Self, SurfaceError> {
        Self::swept(sweep::extrude(&curve, vector)?)
    }

    /// A round tube, mitred at corners and capped if the curve is open. The angle is u.
    pub fn tube(curve: Arc<dyn Curve>, radius: f64) -> Result<Self, SurfaceError> {
        Self::swept(tube::tube(&curve, radius)?)
    }

    fn curved(atlas: Atlas, center: DVec3) -> Self {
        Self(Form::Curved(Arc::new(atlas), Placement { center, ..Placement::NONE }))
    }

    fn swept(atlas: Atlas) -> Result<Self, SurfaceError> {
        let help = "use a curve that is defined, and is more than a point";
        Self::curved(atlas, DVec3::ZERO).unless_empty(Argument::Curve, help)
    }

    fn unless_empty(self, argument: Argument, help: &str) -> Result<Self, SurfaceError> {
        if self.bounds().is_empty() {
            return Err(argument.error("this surface has no points to draw", help));
        }
        Ok(self)
    }

    /// Whether flat faces are the surface itself, as for a box or a model.
    pub fn is_faceted(&self) -> bool {
        matches!(self.0, Form::Faceted(_))
    }

    /// The number of triangles. For a curved surface, the number before a view adds any.
    pub fn triangle_count(&self) -> usize {
        match &self.0 {
            Form::Faceted(mesh) => mesh.triangles.len(),
            Form::Sampled(grid) => grid.skin.mesh.triangles.len(),
            Form::Curved(atlas, _) => 2 * atlas.sheets.iter().map(Sheet::cells).sum::<usize>(),
        }
    }

    /// The smallest box that holds the surface. That of a formula comes from samples.
    pub fn bounds(&self) -> Bounds {
        match &self.0 {
            Form::Faceted(mesh) => framing::bounds(&mesh.positions),
            Form::Sampled(grid) => framing::bounds(&grid.skin.mesh.positions),
            Form::Curved(atlas, placement) => {
                let Bounds { min, max } = atlas.survey().bounds;
                Bounds { min: placement.apply(min), max: placement.apply(max) }
            }
        }
    }

    /// Points of the surface, a few thousand at most, whose outline in any view is within about
    /// one per cent of the surface's own.
    pub fn framing_points(&self) -> Cow<'_, [DVec3]> {
        match &self.0 {
            Form::Faceted(mesh) => framing::outermost(&mesh.positions),
            Form::Sampled(grid) => framing::outermost(&grid.skin.mesh.positions),
            Form::Curved(atlas, placement) => {
                atlas.survey().points.iter().map(|&point| placement.apply(point)).collect()
            }
        }
    }

    /// Triangles without cracks, within the projector's tolerance wherever they can be seen.
    ///
    /// Depth always counts. A surface that would need more than about a million gets coarser ones.
    pub fn tessellate(&self, projector: &Projector) -> Skin {
        match &self.0 {
            Form::Faceted(mesh) => Skin { mesh: mesh.clone(), ..Skin::default() },
            Form::Sampled(grid) => grid.skin.clone(),
            Form::Curved(atlas, placement) => {
                let projector = placement.before(projector);
                let stock = Arc::ptr_eq(atlas, &UNIT_SPHERE).then(|| geodesic::skin(&projector));
                let mut skin = stock.flatten().unwrap_or_else(|| atlas.tessellate(&projector));
                for position in &mut Arc::make_mut(&mut skin.mesh).positions {
                    *position = placement.apply(*position);
                }
                skin.deviation.iter_mut().for_each(|bound| *bound *= placement.scale as f32);
                skin
            }
        }
    }

    /// The lines of `skin`, which is this surface tessellated for `projector`.
    pub fn edges(&self, skin: &Skin, projector: &Projector, which: Edges) -> Vec<Chain> {
        if !matches!(self.0, Form::Curved(..)) {
            return edges::find(skin, projector, which, false);
        }
        let mut chains = edges::find(skin, projector, Edges::Feature, true);
        if which == Edges::All {
            chains.extend(self.ruled_lines(projector, None, &chains));
        }
        chains
    }

    /// The lines of constant u, and of constant v, that cut those ranges into so many equal
    /// `strips`, borders included. Zero gives none that way, and a faceted surface has none at all.
    pub fn isolines(&self, projector: &Projector, strips: [usize; 2]) -> Vec<Chain> {
        self.ruled_lines(projector, Some(strips), &[])
    }

    fn ruled_lines(
        &self,
        projector: &Projector,
        strips: Option<[usize; 2]>,
        drawn: &[Chain],
    ) -> Vec<Chain> {
        let (sheets, bounds, placement) = match &self.0 {
            Form::Faceted(_) => return Vec::new(),
            Form::Sampled(grid) => {
                (std::slice::from_ref(&grid.sheet), self.bounds(), Placement::NONE)
            }
            Form::Curved(atlas, placement) => {
                (&atlas.sheets[..], atlas.survey().bounds, *placement)
            }
        };
        let drawn = drawn.iter().filter(|chain| !chain.is_silhouette).flat_map(Chain::marks);
        let drawn: Vec<_> =
            drawn.map(|point| (point - placement.center) / placement.scale).collect();
        let mut chains =
            isolines::trace(sheets, bounds, &placement.before(projector), strips, &drawn);
        for point in chains.iter_mut().flat_map(|chain| &mut chain.points) {
            *point = placement.apply(*point);
        }
        chains
    }
}
