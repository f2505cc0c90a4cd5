//! The colour of a triangle. What its pixels have in common is worked out once.

use glam::{DVec2, DVec3, Mat3, Vec3, Vec3Swizzles};

use super::lighting::Lighting;
use super::material::Paint;
use super::sheet::Sheet;
use crate::camera::Projector;
use crate::color::Color;

/// A triangle, ready to be shaded.
#[expect(clippy::large_enum_variant, reason = "a box would be an allocation for each triangle")]
pub enum Facet<'a> {
    Even(Color),
    Graded(Gradient<'a>),
}

/// Values at the corners of a triangle, each a column, and how to interpolate them.
pub struct Gradient<'a> {
    /// Where the first corner is on the page.
    origin: DVec2,
    /// From (x, y, 1), relative to `origin`, to a multiple of the weight of each corner.
    weights: Mat3,
    tint: Tint<'a>,
    opacity: f32,
    relief: Option<Relief<'a>>,
}

enum Tint<'a> {
    Colors(Mat3),
    Ramp { colors: &'a [Color], values: Vec3 },
}

/// The shape of a lit triangle, in view coordinates.
struct Relief<'a> {
    lighting: &'a Lighting,
    normals: Mat3,
    positions: Mat3,
}

impl Sheet {
    /// The shaded colour of a triangle at a place on the page, or at its rim if that is outside.
    pub fn color_at(&self, triangle: usize, at: DVec2, lighting: &Lighting) -> Color {
        self.facet(triangle, lighting).color_at(at)
    }

    pub fn facet<'a>(&'a self, triangle: usize, lighting: &'a Lighting) -> Facet<'a> {
        let (opacity, lit) = (self.material.opacity, self.material.lit);
        let corners = self.mesh.corners(triangle);
        let tint = match &self.material.paint {
            Paint::Solid(color) if !lit => return Facet::Even(Color { alpha: opacity, ..*color }),
            Paint::Solid(color) if self.normals.is_none() && !lighting.has_lamps() => {
                let normal = self.face_normal(corners, lighting);
                let rgb = lighting.shade(color.rgb, normal, Vec3::default);
                return Facet::Even(Color { rgb, alpha: opacity });
            }
            Paint::Solid(color) => Tint::Colors(columns([color.rgb; 3])),
            Paint::Corners => Tint::Colors(columns(
                self.mesh.colors[triangle].map(|bytes| Color::from_bytes(bytes).rgb),
            )),
            Paint::Ramp { colors, value } => {
                let values = corners.map(|corner| value.dot(corner.extend(1.0)) as f32);
                Tint::Ramp { colors, values: values.into() }
            }
        };
        let page = self.corners(triangle).map(DVec3::xy);
        let distances = corners.map(|p| self.weight.dot(p.extend(1.0)).max(Projector::NEAR));
        let weights = perspective_weights(page, distances.into());
        let relief = lit.then(|| self.relief(triangle, corners, lighting));
        Facet::Graded(Gradient { origin: page[0], weights, tint, opacity, relief })
    }

    /// The unit normal of the side that faces the eye, in view coordinates.
    fn face_normal(&self, [a, b, c]: [DVec3; 3], lighting: &Lighting) -> Vec3 {
        let side = |end: DVec3| self.to_view.transform_vector3(end - a);
        let normal = side(b).cross(side(c)).normalize_or(DVec3::Z);
        let toward_eye = lighting.toward_eye(self.to_view.transform_point3(a));
        normal.as_vec3() * normal.dot(toward_eye).signum() as f32
    }

    fn relief<'a>(
        &self,
        triangle: usize,
        corners: [DVec3; 3],
        lighting: &'a Lighting,
    ) -> Relief<'a> {
        let face = self.face_normal(corners, lighting);
        let normals = self.normals.as_ref().map_or(columns([face; 3]), |normals| {
            let vectors = normals.corners[triangle].map(|index| normals.vectors[index as usize]);
            let normals = self.normal_to_view * columns(vectors);
            // The face decides which side is seen: near a silhouette, a normal may point away.
            normals * (normals * Vec3::ONE).dot(face).signum()
        });
        let positions = columns(corners.map(|p| self.to_view.transform_point3(p).as_vec3()));
        Relief { lighting, normals, positions }
    }
}

impl Facet<'_> {
    #[inline]
    pub fn color_at(&self, at: DVec2) -> Color {
        match self {
            Self::Even(color) => *color,
            Self::Graded(gradient) => gradient.color_at(at),
        }
    }
}

impl Gradient<'_> {
    fn color_at(&self, at: DVec2) -> Color {
        let weights = self.weights * (at - self.origin).as_vec2().extend(1.0);
        let weights = weights.max(Vec3::splat(1e-20));
        let weights = weights * weights.element_sum().recip();
        let Color { mut rgb, alpha } = match self.tint {
            Tint::Colors(colors) => Color { rgb: colors * weights, alpha: 1.0 },
            Tint::Ramp { colors, values } => ramp_at(colors, values.dot(weights)),
        };
        if let Some(Relief { lighting, normals, positions }) = &self.relief {
            let normal = (*normals * weights).normalize_or(Vec3::Z);
            rgb = lighting.shade(rgb, normal, || *positions * weights);
        }
        Color { rgb, alpha: alpha * self.opacity }
    }
}

fn columns([a, b, c]: [Vec3; 3]) -> Mat3 {
    Mat3::from_cols(a, b, c)
}

/// Barycentric coordinates on the page, each divided by its corner's distance from the eye.
fn perspective_weights([a, b, c]: [DVec2; 3], distances: DVec3) -> Mat3 {
    let (b, c) = (b - a, c - a);
    let area = b.perp_dot(c);
    if area.abs() < 1e-12 {
        return columns([Vec3::ZERO, Vec3::ZERO, Vec3::ONE]);
    }
    let scales = distances.min_element() / (distances * area);
    let planes =
        [DVec3::new(b.y - c.y, c.y, -b.y), DVec3::new(c.x - b.x, -c.x, b.x), DVec3::X * area];
    columns(planes.map(|plane| (plane * scales).as_vec3()))
}

fn ramp_at(colors: &[Color], value: f32) -> Color {
    let last = colors.len() as u32 - 1;
    let place = if value > 0.0 { value.min(1.0) * last as f32 } else { 0.0 };
    let index = place as u32;
    let (low, high) = (colors[index as usize], colors[(index + 1).min(last) as usize]);
    let t = place - index as f32;
    Color { rgb: low.rgb.lerp(high.rgb, t), alpha: low.alpha + (high.alpha - low.alpha) * t }
}
