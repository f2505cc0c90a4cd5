//! From CSS pixels to the pixels of the output.

use glam::{DMat4, DVec2, DVec4, UVec2};

use crate::base::Rect;
use crate::layout::context::{OutputKind, PassContext};
use crate::layout::limits::PlotLimits;
use crate::layout::pass::Pass;
use crate::scene::Object;

/// The mapping from a part of the canvas to a grid of pixels.
#[derive(Clone, Copy)]
pub struct PageGeometry {
    /// In CSS pixels.
    pub crop: Rect,
    pub size: UVec2,
    pub pixel_ratio: f64,
    pub output: OutputKind,
    pub is_aliased: bool,
}

impl PageGeometry {
    /// Makes a pass of objects whose coordinates are CSS pixels.
    pub fn canvas_pass<'a>(
        &self,
        objects: impl IntoIterator<Item = &'a Object>,
        clip: Rect,
    ) -> Pass {
        Pass::new(&Vec::from_iter(objects), self.context(DMat4::IDENTITY, clip))
    }

    pub fn context(&self, to_canvas: DMat4, clip: Rect) -> PassContext {
        let Self { pixel_ratio, output, is_aliased, .. } = *self;
        let (to_page, clip) = (self.matrix() * to_canvas, self.pixel_rect(clip));
        PassContext {
            to_page,
            to_view: DMat4::IDENTITY,
            eye: DVec4::Z,
            clip,
            round_clip: None,
            clip_box: None,
            limits: PlotLimits::NONE,
            pixel_ratio,
            output,
            is_aliased,
        }
    }

    fn scale(&self) -> DVec2 {
        self.size.as_dvec2() / self.crop.size()
    }

    /// Returns the transform from CSS pixels to output pixels.
    pub fn matrix(&self) -> DMat4 {
        DMat4::from_scale(self.scale().extend(self.scale().x))
            * DMat4::from_translation(-self.crop.min.extend(0.0))
    }

    pub fn to_pixels(self, rect: Rect) -> Rect {
        let Rect { min, max } = rect.translated(-self.crop.min);
        Rect::new(min * self.scale(), max * self.scale())
    }

    /// Converts a part of the canvas to output pixels, cropped and rounded to whole numbers.
    pub fn pixel_rect(&self, rect: Rect) -> Rect {
        let Rect { min, max } = self.to_pixels(rect.intersection(self.crop));
        Rect::new(min.round(), max.round())
    }
}
