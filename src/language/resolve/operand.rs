//! The operands of a boolean: their geometry, and the style of each of their parts.

use glam::{DAffine3, DVec3};

use super::shapes::ObjectReader;
use super::style::PaintSpec;
use super::value_reader::ResolveResult;
use crate::geometry::boolean::{CsgTree, Operation, is_orientable};
use crate::language::schema::KeySet;
use crate::language::schema::families::{ObjectKeys, SolidKeys};
use crate::scene::{BaseColor, Material, Object, PartStyle, Shape};

/// A closed solid or a boolean of several, in the coordinates of the boolean that it belongs to.
#[derive(Clone)]
pub struct Operand {
    pub tree: CsgTree,
    /// Those of each leaf of the tree in turn.
    pub parts: Vec<OperandPart>,
}

#[derive(Clone)]
pub struct OperandPart {
    pub style: PartStyle,
    /// The `fill` and `opacity` that it has or inherits, if any.
    pub fill: Option<PaintSpec>,
    pub opacity: Option<f32>,
}

impl Operand {
    /// Makes a leaf of the `object` that `reader` has read, which must be a closed solid.
    pub fn leaf(object: &Object, reader: &ObjectReader) -> ResolveResult<Self> {
        let (node, name) = (reader.table.node, reader.object_type.name);
        let Shape::Solid(solid) = &object.shape else {
            let message = format!("a boolean needs closed solids, but this `{name}` has no faces");
            let help = "move it out of the boolean; `extrude` makes a solid of a flat shape";
            return Err(node.error(message, help));
        };
        if let Some(ends) = solid.surface.find_opening() {
            let [from, to] = ends.map(format_point);
            let message = format!(
                "a boolean needs closed solids, but this `{name}` is open along the edge from \
                 {from} to {to}"
            );
            return Err(node.error(message, "close it, or use `clip` to cut an open surface"));
        }
        if !is_orientable(&solid.surface) {
            let message = format!("this `{name}` is closed, but has no inside and outside");
            return Err(node.error(message, "remove any wall that has the solid on both sides"));
        }
        let (fill, opacity) = (reader.style.fill, reader.style.opacity);
        let part = |style| OperandPart { style, fill, opacity };
        let tree = CsgTree::Leaf(solid.surface.clone(), DAffine3::IDENTITY);
        let parts = solid.part_styles().into_iter().map(part).collect();
        Ok(Self { tree, parts }.transformed(object.transform()))
    }

    /// Refuses the keys that only a whole boolean can have.
    pub fn check_keys(reader: &ObjectReader) -> ResolveResult<()> {
        let (solid, object) = (SolidKeys::KEYS, ObjectKeys::KEYS);
        let keys = [solid.isolines, solid.legend, object.space, object.overlay];
        let checked = reader.table.forbid(&keys, "on an operand of a boolean");
        checked.map_err(|error| error.with_help("give it to the outermost boolean"))
    }

    pub fn combine(operation: Operation, operands: Vec<Self>) -> Self {
        let (trees, parts): (Vec<_>, Vec<_>) =
            operands.into_iter().map(|it| (it.tree, it.parts)).unzip();
        Self { tree: CsgTree::Node(operation, trees), parts: parts.into_iter().flatten().collect() }
    }

    pub fn transformed(mut self, transform: DAffine3) -> Self {
        if transform != DAffine3::IDENTITY {
            transform_leaves(&mut self.tree, transform);
            for part in &mut self.parts {
                part.style = part.style.clone().transformed(transform);
            }
        }
        self
    }

    /// Styles it as a cutter of the solid whose first part is `first`. The faces that it leaves are
    /// hatched only if it has a `hatch` of its own.
    pub fn style_as_cutter(&mut self, first: &PartStyle) {
        for OperandPart { style, .. } in &mut self.parts {
            match style.hatch {
                Some(_) => *style = style.cut(None),
                None => style.hatch.clone_from(&first.hatch),
            }
        }
        self.take_colormap(&first.material);
    }

    /// If `source` is a colour map, gives it to the parts that have only the default colour.
    pub fn take_colormap(&mut self, source: &Option<Material>) {
        let Some(Material { base_color: scale @ BaseColor::Scale(_), .. }) = source else { return };
        for OperandPart { style, .. } in self.parts.iter_mut().filter(|part| part.fill.is_none()) {
            if let Some(Material { base_color: BaseColor::Uniform(_), .. }) = style.material {
                style.material = style.finish.material(scale.clone());
            }
        }
    }
}

fn transform_leaves(tree: &mut CsgTree, transform: DAffine3) {
    match tree {
        CsgTree::Leaf(_, own) => *own = transform * *own,
        CsgTree::Node(_, children) => {
            children.iter_mut().for_each(|child| transform_leaves(child, transform));
        }
    }
}

/// Writes a point as a scene would, to five digits of its largest coordinate.
fn format_point(point: DVec3) -> String {
    let step = libm::exp10(libm::log10(point.abs().max_element().max(1e-100)).floor() - 4.0);
    let rounded = |x: f64| format!("{:.4e}", (x / step).round() * step).parse().unwrap_or(x) + 0.0;
    let [x, y, z] = point.to_array().map(rounded);
    format!("[{x}, {y}, {z}]")
}
