//! How far the objects of a plot are shown.

use glam::{DAffine3, Vec4Swizzles};

use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::surface::{ClipVolume, Surface};
use crate::scene::Object;

#[derive(Clone, Copy, Debug)]
pub struct PlotLimits {
    /// The given ranges that objects are clipped to. It is infinite along the other axes.
    pub region: Bounds,
    pub poles: PoleCut,
}

/// Where the poles of a surface end.
#[derive(Clone, Copy, Debug)]
pub enum PoleCut {
    /// They leave the page, because the scene has chosen the view.
    Nowhere,
    /// At the surface's own bounds, which the view is fitted to.
    AtBounds,
    /// At the ends of these ranges of the axes.
    AtAxes(Bounds),
}

impl PlotLimits {
    pub const NONE: Self = Self { region: Bounds::EVERYTHING, poles: PoleCut::Nowhere };

    /// Returns the volume that cuts off the poles of `surface`, in the coordinates of its `object`.
    pub fn pole_volume(
        &self,
        surface: &Surface,
        object: &Object,
        projector: &Projector,
    ) -> ClipVolume {
        let mut cut = match self.poles {
            PoleCut::AtAxes(ranges) if surface.has_poles() => {
                surface.pole_cut(object.local_box(ranges).unwrap_or_else(|| surface.bounds()))
            }
            PoleCut::AtBounds if surface.has_poles() => surface.pole_cut(surface.bounds()),
            _ => return ClipVolume::default(),
        };
        // Seen end on, as in a heat map, a pole takes no room, and a cut would leave a hole.
        for axis in 0..3 {
            let step = projector.matrix.col(axis);
            if step.xyw().length() <= 1e-12 * step.z.abs() {
                (cut.min[axis], cut.max[axis]) = (f64::NEG_INFINITY, f64::INFINITY);
            }
        }
        ClipVolume::new(cut, DAffine3::IDENTITY)
    }
}
