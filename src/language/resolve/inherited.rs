//! What the children of a group inherit from it.

use std::sync::Arc;

use glam::{DAffine3, DMat4};

use super::style::Style;
use super::value_reader::Env;
use crate::scene::CoordinateSpace;
use crate::scene::modifiers::Placement;

#[derive(Clone)]
pub struct InheritedState {
    pub style: Style,
    /// Leads to the coordinates of the world.
    pub placement: Placement,
    /// Inside a boolean, leads to its coordinates. Its solids are combined there, where faces that
    /// were written as flush have not been rounded apart.
    pub operand_placement: Option<Placement>,
    pub space: CoordinateSpace,
    pub is_overlay: bool,
    pub depth: u64,
    /// Whether an enclosing group refers to a curve that is not defined yet.
    pub is_deferred: bool,
}

/// The coordinates of a group, into which its children bring the objects that they name.
pub struct GroupFrame {
    transform: Arc<DAffine3>,
    map: Option<DMat4>,
}

impl InheritedState {
    pub fn frame(&self) -> GroupFrame {
        let matrix = self.placement.matrix();
        let map = (self.placement.map_count() > 0).then_some(matrix);
        GroupFrame { transform: Arc::new(DAffine3::from_mat4(matrix)), map }
    }
}

impl GroupFrame {
    pub fn env<'a>(&'a self, outer: Env<'a>) -> Env<'a> {
        Env { group_transform: Some(&self.transform), group_map: self.map.as_ref(), ..outer }
    }
}
