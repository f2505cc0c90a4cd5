use super::object_reader::{ObjectReader, ObjectShapes};
use crate::language::resolve::value_reader::ResolveResult;

impl ObjectReader<'_> {
    pub fn shapes(&self) -> ResolveResult<ObjectShapes> {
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
        shape.map(ObjectShapes::from)
    }
}
