//! Comparison of two models as surfaces, whatever their triangles.

mod changes;
mod diff;
mod file;
mod rounding;
mod statistics;
mod viewpoint;

pub(crate) use changes::Changes;
pub use diff::ModelDiff;
pub use file::Model;
pub use statistics::ModelStatistics;
pub(crate) use viewpoint::Viewpoint;
