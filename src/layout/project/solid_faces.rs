//! Divides a tessellated solid into meshes of one material each, and chooses their normals and paint.

use std::sync::Arc;

use glam::{DMat4, DVec4};

use crate::base::color::Color;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{CREASE_ANGLE, CreaseAngles, Mesh, Normals};
use crate::render::display_list::{NormalSource, ProjectedMesh, ShadingMaterial, SurfacePaint};
use crate::scene::{BaseColor, ColorScale, Hatch, Material, PartStyle, Shading};

/// A face is edge-on if the cosine of its normal with the line of sight is below this.
const EDGE_ON_COSINE: f64 = 1e-5;

/// A solid's triangles for one view, with the styles of its parts.
pub struct SolidFaces<'a> {
    pub mesh: Arc<Mesh>,
    pub parts: &'a [PartStyle],
    pub angles: CreaseAngles,
    /// In homogeneous object coordinates.
    eye: DVec4,
}

/// What the triangles of one painted mesh have in common.
#[derive(PartialEq)]
pub struct Look {
    material: Material,
    form: Form,
}

/// Flat parts are kept apart from curved ones, so that SVG and PDF can draw them as polygons.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// Curved, or not examined.
    General,
    Flat,
    /// Flat, with no face to the eye, in a solid that also has curved parts.
    TurnedAway,
}

impl<'a> SolidFaces<'a> {
    pub fn new(
        mut mesh: Arc<Mesh>,
        parts: &'a [PartStyle],
        projector: &Projector,
        is_adaptive: bool,
    ) -> Self {
        let eye = projector.eye();
        // The backs of a model's single-sided faces are not painted, hide nothing and have no edges,
        // unless they are given a colour. A wireframe, which has no material, keeps them.
        if parts.iter().all(|part| part.material.is_some() && part.finish.back_fill.is_none()) {
            mesh = mesh.without_back_faces(eye).map_or(mesh, Arc::new);
        }
        let angles = CreaseAngles::from_iter(parts.iter().map(|part| part.finish.crease));
        if angles.are_given() && !mesh.normals.is_empty() {
            mesh = Arc::new(mesh.with_creases(&angles, is_adaptive));
        }
        Self { mesh, parts, angles, eye }
    }

    /// Returns the meshes to paint, with the backs first. Parts that look alike share a mesh.
    pub fn painted(&self, is_inside_out: bool) -> Vec<(Arc<Mesh>, Look)> {
        let (mesh, parts) = (&self.mesh, self.parts);
        let has_back_fill = parts.iter().any(|part| part.finish.back_fill.is_some());
        if let ([part], false) = (parts, has_back_fill || self.angles.are_given()) {
            let whole = |material| (mesh.clone(), Look { material, form: Form::General });
            return Vec::from_iter(part.material.clone().map(whole));
        }
        let normals = self.shading_normals();
        let (forms, mut looks) = (self.forms(&normals), Vec::new());
        let mut look_of = |material: Option<Material>, part: usize| {
            Some(index_in(&mut looks, Look { material: material?, form: forms[part] }))
        };
        let backs =
            Vec::from_iter((0..parts.len()).map(|it| look_of(parts[it].back_material(), it)));
        let fronts =
            Vec::from_iter((0..parts.len()).map(|it| look_of(parts[it].material.clone(), it)));
        let is_reversed = has_back_fill.then(|| mesh.reversed_triangles(is_inside_out));
        let piece_of = |triangle: usize| {
            let is_back = |it: &Vec<bool>| it[triangle] != (mesh.facing(triangle, self.eye) < 0.0);
            let side = if is_reversed.as_ref().is_some_and(is_back) { &backs } else { &fronts };
            side[mesh.part_of(triangle)]
        };
        let pieces = Mesh { normals, ..Mesh::clone(mesh) }.split(looks.len(), piece_of);
        let pieces = pieces.into_iter().zip(looks).filter(|(piece, _)| !piece.triangles.is_empty());
        pieces.map(|(piece, look)| (Arc::new(simplified(piece, look.form)), look)).collect()
    }

    /// Returns each hatch, with the cut faces that have it and are turned to the eye.
    pub fn hatched(&self) -> Vec<(Arc<Mesh>, &'a Hatch)> {
        let (mesh, mut hatches) = (&self.mesh, Vec::new());
        let index = |part: &'a PartStyle| Some(index_in(&mut hatches, &**part.drawn_hatch()?));
        let indices = Vec::from_iter(self.parts.iter().map(index));
        if hatches.is_empty() {
            return Vec::new();
        }
        let piece_of =
            |triangle: usize| indices[mesh.part_of(triangle)].filter(|_| self.faces_eye(triangle));
        let pieces = Mesh::clone(mesh).split(hatches.len(), piece_of);
        pieces.into_iter().map(Arc::new).zip(hatches).collect()
    }

    /// Returns the form of each part, given the `normals` that shade it.
    fn forms(&self, normals: &Normals) -> Vec<Form> {
        let curved = Vec::from_iter((0..normals.corners.len()).filter(|&it| !normals.is_flat(it)));
        if curved.is_empty() {
            return vec![Form::Flat; self.parts.len()];
        }
        let mut forms = vec![Form::TurnedAway; self.parts.len()];
        curved.into_iter().for_each(|triangle| forms[self.mesh.part_of(triangle)] = Form::General);
        for triangle in 0..self.mesh.triangles.len() {
            let form = &mut forms[self.mesh.part_of(triangle)];
            if *form == Form::TurnedAway && self.faces_eye(triangle) {
                *form = Form::Flat;
            }
        }
        forms
    }

    fn faces_eye(&self, triangle: usize) -> bool {
        self.mesh.facing(triangle, self.eye) > EDGE_ON_COSINE
    }

    /// Returns normals for the whole mesh, so that its shading is continuous from piece to piece.
    fn shading_normals(&self) -> Normals {
        let is_smooth = |part: &PartStyle| {
            part.finish.shading == Shading::Smooth && part.finish.blank.is_none()
        };
        match (self.mesh.normals.is_empty(), self.parts.iter().any(is_smooth)) {
            (true, true) => self.mesh.smooth_normals_of_parts(&self.angles),
            (false, true) if self.angles.are_given() => self.mesh.blended_normals(&self.angles),
            _ => self.mesh.normals.clone(),
        }
    }
}

/// Drops the attributes that flat triangles do not need.
fn simplified(mut piece: Mesh, form: Form) -> Mesh {
    if form != Form::General {
        piece.normals = Normals::default();
        // Only an exact mesh hides the lines of an earlier face in its plane.
        if piece.deviation.iter().all(|&deviation| deviation == 0.0) {
            piece.deviation.clear();
        }
    }
    piece
}

/// Returns the index of `item` in `items`, adding it if it is new.
pub fn index_in<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items.iter().position(|other| *other == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}

pub fn project_faces(
    mut mesh: Arc<Mesh>,
    Look { material, form }: &Look,
    projector: &Projector,
    to_view: DMat4,
) -> ProjectedMesh {
    // A model stores a wall with a colour on each side as two coincident faces. At equal depth the
    // later triangle is shown, so front faces must come last.
    if matches!(material.base_color, BaseColor::FromModel) && mesh.has_face_colors() {
        mesh = mesh.back_faces_first(projector.eye()).into();
    }
    let normals = match material.shading {
        _ if *form != Form::General => NormalSource::Faces,
        Shading::Smooth if !mesh.normals.is_empty() => NormalSource::Mesh,
        Shading::Smooth => Some(mesh.smooth_normals(CREASE_ANGLE))
            .filter(has_smooth_edges)
            .map_or(NormalSource::Faces, NormalSource::Generated),
        Shading::Flat | Shading::None => NormalSource::Faces,
    };
    let paint = match &material.base_color {
        BaseColor::Uniform(color) => SurfacePaint::Solid(*color),
        BaseColor::FromModel if mesh.colors.is_empty() => SurfacePaint::Solid(Color::DEFAULT_SOLID),
        BaseColor::FromModel => SurfacePaint::VertexColors,
        BaseColor::Scale(ColorScale { colors, axis, range: [low, high] }) => {
            SurfacePaint::Ramp { colors: colors.clone(), value: axis.extend(-low) / (high - low) }
        }
    };
    let shading = ShadingMaterial {
        paint,
        opacity: material.opacity,
        lit: material.shading != Shading::None,
        is_flat_fill: false,
        is_turned_away: *form == Form::TurnedAway,
        occludes: material.occludes,
    };
    ProjectedMesh::new(mesh, normals, projector, to_view, shading)
}

/// Whether the normals vary across any triangle. If not, every edge is a crease, so each face can
/// be shaded flat and stay a polygon in SVG.
fn has_smooth_edges(normals: &Normals) -> bool {
    !(0..normals.corners.len()).all(|triangle| normals.is_flat(triangle))
}
