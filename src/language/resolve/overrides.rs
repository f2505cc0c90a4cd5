//! Settings that come from the caller or the command line instead of the scene.

use glam::{DVec2, DVec3};

use crate::geometry::camera::Viewpoint;
use crate::language::schema::keywords::Look;
use crate::scene::Mode;

/// Each setting that is present replaces the scene's own.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub size: Option<DVec2>,
    pub dpi: Option<f64>,
    pub mode: Option<Mode>,
    pub look: Option<Look>,
    pub viewpoint: Option<Viewpoint>,
    pub vertical: Option<DVec3>,
    /// The names of variables, and expressions for them.
    pub variables: Vec<(String, String)>,
}
