use super::source::{Parts, Source};
use crate::parse::field::Reading;

impl Source<'_> {
    pub fn parts(&self) -> Reading<Parts> {
        if let Some(outline) = self.outline()? {
            return self.flat(outline);
        }
        let shape = match self.kind.name {
            "points" => return self.markers(),
            "mesh" => return self.mesh(),
            "patch" => return self.patch(),
            "text" => self.text(),
            "angle" => self.angle(),
            "dimension" => self.dimension(),
            "axes" => self.axes(),
            "legend" => self.legend(),
            "colorbar" => self.color_bar(),
            "surface" => self.surface(),
            "revolve" | "extrude" | "tube" => self.sweep(),
            _ => self.primitive(),
        };
        shape.map(Parts::from)
    }
}
