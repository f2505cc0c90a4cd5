//! The view transform and the projection: from the world to the projection plane.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::projector::Projector;
use super::settings::{Camera, Lens, Projection, Viewpoint};
use crate::base::{Bounds, Rect, unit_vector};

/// The field of view, in degrees, used to place a perspective eye that the scene does not place.
const DEFAULT_FOV: f64 = 30.0;

/// The extent of the objects, from which a camera's defaults are derived.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SceneExtent {
    pub bounds: Bounds,
    /// Whether everything has z = 0.
    pub is_flat: bool,
}

impl SceneExtent {
    pub fn union(self, other: Self) -> Self {
        Self { bounds: self.bounds.union(other.bounds), is_flat: self.is_flat && other.is_flat }
    }
}

/// A fully placed camera. Only the mapping from its projection plane to the page remains open.
#[derive(Clone, Copy, Debug)]
pub struct ViewTransform {
    pub target: DVec3,
    /// From world axes to view axes.
    pub rotation: DMat3,
    /// From the world to view coordinates: the target at 0, x right, y up and z toward the eye.
    pub to_view: DMat4,
    /// From the world to homogeneous (x, y, depth) on the projection plane.
    pub to_plane: DMat4,
    /// The eye in homogeneous view coordinates. In a parallel projection it is a direction.
    pub eye: DVec4,
    /// The part of the projection plane to show, or `None` to fit the whole scene.
    pub window: Option<Rect>,
}

impl ViewTransform {
    /// `aspect_ratio` is the viewport's width divided by its height.
    pub fn new(camera: &Camera, extent: SceneExtent, aspect_ratio: f64) -> Self {
        let is_empty = extent.bounds.is_empty();
        let bounds = if is_empty { Bounds::EMPTY.including(DVec3::ZERO) } else { extent.bounds };
        let axis_scales = axis_scales(bounds.size(), camera.proportions);
        let eye = if let Some(Viewpoint::Eye(eye)) = camera.viewpoint { Some(eye) } else { None };
        let has_window = matches!(camera.lens, Some(Lens::Window(_) | Lens::Fit(_)));
        let default_target =
            if eye.is_some() || has_window { DVec3::ZERO } else { bounds.center() };
        let target = camera.target.unwrap_or(default_target);

        let rotation = orientation(camera, target, extent.is_flat || has_window);
        let to_view = DMat4::from_mat3(rotation * DMat3::from_diagonal(axis_scales))
            * DMat4::from_translation(-target);
        let corners = bounds.corners().map(|corner| to_view.transform_point3(corner));
        let center_depth = to_view.transform_point3(bounds.center()).z;
        let window = if let Some(Lens::Window(window)) = camera.lens { Some(window) } else { None };

        let (projection, eye, window) = match camera.projection {
            Projection::Orthographic => (parallel(DVec2::ZERO, center_depth), DVec4::Z, window),
            Projection::Oblique { recession } => {
                let eye = recession.extend(1.0).normalize().extend(0.0);
                (parallel(recession, center_depth), eye, window)
            }
            Projection::Perspective { distance } => {
                let radius = corners.into_iter().map(DVec3::length).fold(0.0, f64::max);
                let eye_distance = eye.map_or_else(
                    || default_eye_distance(camera.lens, radius, aspect_ratio),
                    |eye| eye.distance(target),
                );
                let distance = distance.unwrap_or(eye_distance);
                let window = match camera.lens {
                    Some(Lens::FieldOfView(angle)) => {
                        Some(fov_window(angle, distance, aspect_ratio))
                    }
                    // A scene that surrounds the eye has an unbounded image, which cannot be
                    // fitted.
                    None if corners.iter().any(|corner| corner.z >= eye_distance)
                        && bounds_contain(corners, DVec3::Z * eye_distance) =>
                    {
                        Some(fov_window(2.0 * DEFAULT_FOV, distance, aspect_ratio))
                    }
                    _ => window,
                };
                let reference = (eye_distance - center_depth).max(0.1 * eye_distance);
                (
                    perspective(eye_distance, distance, reference),
                    DVec4::new(0.0, 0.0, eye_distance, 1.0),
                    window,
                )
            }
        };
        Self { target, rotation, to_view, to_plane: projection * to_view, eye, window }
    }

    /// Projects a world point onto the projection plane, or returns `None` if it is behind the eye.
    pub fn project_to_plane(&self, point: DVec3) -> Option<DVec2> {
        let point = self.to_plane * point.extend(1.0);
        (point.w >= Projector::MIN_W).then(|| point.xy() / point.w)
    }
}

/// Returns the scales that give a box of `size` the `proportions`, keeping its longest side.
fn axis_scales(size: DVec3, proportions: Option<DVec3>) -> DVec3 {
    let Some(proportions) = proportions else { return DVec3::ONE };
    let scales = proportions * (size.max_element() / proportions.max_element()) / size;
    DVec3::select(size.cmpgt(DVec3::ZERO), scales, DVec3::ONE)
}

/// Returns the rotation from world axes to view axes.
fn orientation(camera: &Camera, target: DVec3, is_top_view: bool) -> DMat3 {
    let is_top_view = is_top_view || matches!(camera.projection, Projection::Oblique { .. });
    // If no viewpoint is given, `up` also sets the scene's vertical.
    let vertical = camera.up.filter(|_| camera.viewpoint.is_none()).unwrap_or(camera.vertical);
    let upright = rotation_from_z(vertical.normalize());
    let back = match camera.viewpoint {
        None if is_top_view => DVec3::Z,
        viewpoint => match viewpoint.unwrap_or(Viewpoint::THREE_QUARTER) {
            Viewpoint::Eye(eye) => (eye - target).normalize_or(DVec3::Z),
            Viewpoint::Angles { azimuth, elevation } => {
                upright * Viewpoint::unit_direction(azimuth, elevation)
            }
        },
    };
    // Looking straight up or down leaves "up" undefined. Use its limit as the view nears the pole.
    let up_at_pole = match camera.viewpoint {
        Some(Viewpoint::Angles { azimuth, elevation }) => {
            upright * Viewpoint::unit_direction(azimuth, elevation + 90.0)
        }
        _ => upright.y_axis,
    };
    let ups = camera.up.into_iter().chain([upright.z_axis, up_at_pole]);
    let right = ups.map(|up| up.normalize().cross(back)).find(|right| right.length() > 1e-9);
    let right = right.map_or(DVec3::X, DVec3::normalize);
    DMat3::from_cols(right, back.cross(right), back).transpose()
}

/// Returns the rotation that takes +z to `vertical` and moves +x as little as possible.
fn rotation_from_z(vertical: DVec3) -> DMat3 {
    let y = vertical.cross(DVec3::X).normalize_or(DVec3::Y);
    DMat3::from_cols(y.cross(vertical), y, vertical)
}

/// Whether the bounding box of `corners` contains `eye`. All are in view coordinates.
fn bounds_contain(corners: [DVec3; 8], eye: DVec3) -> bool {
    let bounds: Bounds = corners.into_iter().collect();
    bounds.including(eye) == bounds
}

/// Returns the distance from the target at which a sphere of `radius` around it fits in the view.
fn default_eye_distance(lens: Option<Lens>, radius: f64, aspect_ratio: f64) -> f64 {
    let (half, radius) = match lens {
        Some(Lens::FieldOfView(angle)) => {
            let half = unit_vector(angle / 2.0);
            (half.with_y(half.y * aspect_ratio.min(1.0)).normalize(), radius)
        }
        Some(Lens::Window(window) | Lens::Fit(window)) => {
            (unit_vector(DEFAULT_FOV / 2.0), radius.max(window.size().y / 2.0))
        }
        Some(Lens::Scale(_)) | None => (unit_vector(DEFAULT_FOV / 2.0), radius),
    };
    if radius > 0.0 { 1.04 * radius / half.y } else { 1.0 }
}

/// Returns the window that a vertical field of view `angle` covers on a plane at `distance`.
fn fov_window(angle: f64, distance: f64, aspect_ratio: f64) -> Rect {
    let half = unit_vector(angle / 2.0);
    let corner = DVec2::new(aspect_ratio, 1.0) * (distance * half.y / half.x);
    Rect::new(-corner, corner)
}

/// Returns a parallel projection. Depth is measured from `center_depth`, the centre of the scene,
/// where precision matters most.
fn parallel(recession: DVec2, center_depth: f64) -> DMat4 {
    let depth = DVec4::new(-recession.x, -recession.y, 1.0, 0.0);
    DMat4::from_cols(DVec4::X, DVec4::Y, depth, DVec4::new(0.0, 0.0, -center_depth, 1.0))
}

/// Returns a perspective projection. At the distance `reference` from the eye, w is 1, depth is 0,
/// and depth has the same scale as x and y.
fn perspective(eye_distance: f64, distance: f64, reference: f64) -> DMat4 {
    let scale = distance / reference;
    DMat4::from_cols(
        DVec4::X * scale,
        DVec4::Y * scale,
        DVec4::new(0.0, 0.0, scale, -1.0 / reference),
        DVec4::new(0.0, 0.0, scale * (reference - eye_distance), eye_distance / reference),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn view(camera: Camera) -> ViewTransform {
        let bounds = Bounds { min: -DVec3::ONE, max: DVec3::ONE };
        ViewTransform::new(&camera, SceneExtent { bounds, is_flat: false }, 1.0)
    }

    #[test]
    fn projections_follow_their_formulas() {
        let point = DVec3::new(0.5, -0.25, 2.0);
        let recession = DVec2::new(0.3, 0.4);
        for (projection, expected) in [
            (Projection::Orthographic, [0.5, -0.25]),
            (Projection::Perspective { distance: None }, [0.625, -0.3125]),
            (Projection::Perspective { distance: Some(2.0) }, [0.125, -0.0625]),
            (Projection::Oblique { recession }, [-0.1, -1.05]),
        ] {
            let viewpoint = Some(Viewpoint::Eye(DVec3::Z * 10.0));
            let found =
                view(Camera { projection, viewpoint, ..Camera::default() }).project_to_plane(point);
            assert!(found.unwrap().abs_diff_eq(expected.into(), 1e-12), "{projection:?}");
        }
    }

    #[test]
    fn named_views_have_the_conventional_axes() {
        let [x, y, z] = DVec3::AXES;
        for (viewpoint, vertical, right, up) in [
            (Viewpoint::FRONT, z, x, z),
            (Viewpoint::RIGHT, z, y, z),
            (Viewpoint::TOP, z, x, y),
            (Viewpoint::BOTTOM, z, x, -y),
            (Viewpoint::FRONT, y, x, y),
            (Viewpoint::TOP, y, x, -z),
        ] {
            let viewpoint = Some(viewpoint);
            let view = view(Camera { viewpoint, vertical, ..Camera::default() });
            assert_eq!(
                [view.project_to_plane(right), view.project_to_plane(up)],
                [DVec2::X, DVec2::Y].map(Some)
            );
        }
    }
}
