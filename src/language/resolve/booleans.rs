//! Reads `union`, `difference` and `intersection`.
//!
//! The children are walked as those of a group are, so their styles, repeats and ids work alike.
//! Each also leaves an operand, and the children are then replaced by one solid.

use glam::DAffine3;

use super::inherited::InheritedState;
use super::operand::Operand;
use super::shapes::ObjectReader;
use super::style::Style;
use super::value_reader::ResolveResult;
use super::walker::ObjectWalker;
use crate::base::limits;
use crate::geometry::boolean::Operation;
use crate::language::schema::KeySet;
use crate::language::schema::families::SolidKeys;
use crate::language::schema::objects::{Difference, Intersection, Union};
use crate::scene::modifiers::Placement;
use crate::scene::{Object, Shape};

impl ObjectWalker<'_> {
    /// Returns the solid, or an empty shape if an error in a child has been reported.
    pub(super) fn boolean(
        &mut self,
        operation: Operation,
        reader: &ObjectReader,
        own: &InheritedState,
    ) -> ResolveResult<Shape> {
        let (table, context) = (reader.table, reader.table.env.context);
        let (first_object, outer_operands) =
            (self.objects.len(), std::mem::take(&mut self.operands));
        let errors_before = context.errors.count();
        let operands = self.read_operands(operation, reader, own);
        self.objects.truncate(first_object);
        self.operands = outer_operands;
        let operands = operands?;
        if context.errors.count() > errors_before || (operands.is_empty() && errors_before > 0) {
            return Ok(Shape::EMPTY);
        }
        if operands.is_empty() {
            let message = format!("this `{}` has no solids", reader.object_type.name);
            return Err(table.node.error(message, "list them in its `object`"));
        }
        let mut whole = Operand::combine(operation, operands);
        let shape = solid_of(&mut whole, reader)?;
        match &own.operand_placement {
            // One tree lets the faces of all levels be compared with each other.
            Some(placement) if placement.clip_count() + placement.map_count() == 0 => {
                Operand::check_keys(reader)?;
                self.push_operand(
                    whole.transformed(DAffine3::from_mat4(placement.matrix())),
                    reader,
                )?;
            }
            Some(placement) => self.add_operand(&shape, placement, reader)?,
            None => warn_if_empty(&shape, reader),
        }
        Ok(shape)
    }

    /// Records the `shape` that `reader` has read as an operand of the enclosing boolean.
    pub(super) fn add_operand(
        &mut self,
        shape: &Shape,
        placement: &Placement,
        reader: &ObjectReader,
    ) -> ResolveResult<()> {
        Operand::check_keys(reader)?;
        let object = placement.apply(Object::from(shape.clone()));
        self.push_operand(Operand::leaf(&object, reader)?, reader)
    }

    fn push_operand(&mut self, operand: Operand, reader: &ObjectReader) -> ResolveResult<()> {
        self.operands.push(operand);
        self.within_limits(limits::OPERANDS.check(self.operands.len() as u64), reader.table.node)
    }

    /// Returns an operand for each child, which is the union of all that the child makes. An only
    /// child gives an operand for each solid instead, so that a `repeat` can be intersected.
    fn read_operands(
        &mut self,
        operation: Operation,
        reader: &ObjectReader,
        own: &InheritedState,
    ) -> ResolveResult<Vec<Operand>> {
        let table = reader.table;
        let children = table.required(match operation {
            Operation::Union => Union::KEYS.object,
            Operation::Difference => Difference::KEYS.object,
            Operation::Intersection => Intersection::KEYS.object,
        })?;
        let mut inherited = InheritedState {
            style: reader.style.clone(),
            operand_placement: Some(Placement::default()),
            ..own.clone()
        };
        self.enter(table, &mut inherited)?;
        if table.get(SolidKeys::KEYS.colormap).is_some() {
            inherited.style.fill = None;
        }
        let (entries, frame) = (children.items()?, inherited.frame());
        let (is_only_child, mut operands) = (entries.len() == 1, Vec::<Operand>::new());
        for entry in entries {
            self.entries([entry.node].into_iter(), frame.env(table.env), &inherited);
            let mut made = std::mem::take(&mut self.operands);
            match (operation, operands.first(), &mut made[..]) {
                (Operation::Difference, Some(base), cutters) => {
                    cutters.iter_mut().for_each(|it| it.style_as_cutter(&base.parts[0].style));
                }
                // The children after the first inherit its colour, but not its hatch.
                (Operation::Difference, None, [base, ..]) => {
                    let (fill, opacity) = (base.parts[0].fill, base.parts[0].opacity);
                    inherited.style = Style { fill, opacity, hatch: None, ..inherited.style };
                }
                _ => {}
            }
            match made.len() {
                2.. if !is_only_child => operands.push(Operand::combine(Operation::Union, made)),
                _ => operands.extend(made),
            }
        }
        let count = operands.iter().map(|operand| operand.parts.len() as u64).sum();
        if !self.is_past_limit() {
            self.within_limits(limits::OPERANDS.check(count), table.node)?;
        }
        Ok(operands)
    }
}

/// Makes the solid of `whole`, and gives its parts any colour map that the boolean has.
fn solid_of(whole: &mut Operand, reader: &ObjectReader) -> ResolveResult<Shape> {
    let edges = whole.parts.iter().find_map(|part| part.style.edges).or(reader.style.edges);
    let reader = ObjectReader { style: &Style { edges, ..reader.style.clone() }, ..*reader };
    let mut shape = reader.adaptive_solid(Ok(whole.tree.clone().into_surface()))?;
    if let Shape::Solid(solid) = &mut shape {
        whole.take_colormap(&solid.material);
        let parts = Vec::from_iter(whole.parts.iter().map(|part| part.style.clone()));
        if reader.table.get(SolidKeys::KEYS.colormap).is_none() {
            // This is what its legend entry and a colour bar show.
            solid.material = parts.iter().find_map(|part| part.material.clone());
        }
        **solid = solid.with_parts(solid.surface.clone(), parts);
    }
    Ok(shape)
}

fn warn_if_empty(shape: &Shape, reader: &ObjectReader) {
    let (table, name) = (reader.table, reader.object_type.name);
    // Some copies of a repeat, or some frames of an animation, may well be empty.
    if let Shape::Solid(solid) = shape
        && table.env.is_read_once()
        && solid.surface.bounds().is_empty()
    {
        let help = "check where its solids are, and their order";
        table.env.context.warn(table.node, format_args!("this `{name}` leaves nothing"), help);
    }
}
