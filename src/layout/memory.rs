//! Counts the memory of the objects as they are projected, and notices when it runs short.
//!
//! The scene's budget knows only the least that an object takes. A curve or a curved solid is
//! subdivided until it looks smooth, so it can take a thousand times that in a close view.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::item::{PageItem, PageItemKind};
use crate::base::error::Diagnostic;
use crate::base::memory;

/// Smaller objects are left to the scene's budget, which spares the threads a shared counter.
const MIN_COUNTED_BYTES: u64 = 1024;

/// The bytes for each triangle of a mesh, without its projection.
const MESH_BYTES: usize = 64;

/// The memory that the items of one pass need, from projection to painting.
#[derive(Default)]
pub struct MemoryMeter {
    bytes: AtomicU64,
    shortage: OnceLock<Diagnostic>,
}

impl MemoryMeter {
    /// Counts the items of one object.
    pub fn add(&self, items: &[PageItem], needs_depth: bool) {
        self.add_bytes(items.iter().map(|item| estimated_bytes(item, needs_depth)).sum());
    }

    /// Counts the triangles of a mesh that was made for this view and is also held elsewhere, which
    /// [`Self::add`] takes for a model's.
    pub fn add_shared_mesh(&self, triangles: usize) {
        self.add_bytes((triangles * MESH_BYTES) as u64);
    }

    fn add_bytes(&self, bytes: u64) {
        if bytes >= MIN_COUNTED_BYTES {
            let total = self.bytes.fetch_add(bytes, Ordering::Relaxed) + bytes;
            if let Err(shortage) = memory::check_growth(total, bytes) {
                self.shortage.get_or_init(|| shortage);
            }
        }
    }

    /// Whether no more objects should be projected.
    pub fn has_run_out(&self) -> bool {
        self.shortage.get().is_some()
    }

    pub fn total(self) -> Result<u64, Diagnostic> {
        self.shortage.into_inner().map_or(Ok(self.bytes.into_inner()), Err)
    }
}

/// The factors are rounded from the peak resident memory of scenes that have many such items.
fn estimated_bytes(item: &PageItem, needs_depth: bool) -> u64 {
    // Visibility makes several copies of each item and point.
    let (item_bytes, point_bytes) = if needs_depth { (600, 128) } else { (350, 48) };
    let content_bytes = match &item.kind {
        PageItemKind::Stroke(stroke) => {
            let pixels = stroke.pixels.as_ref().map_or(0, Vec::len);
            (stroke.polyline.points.len() + pixels) * point_bytes
        }
        PageItemKind::Fill(fill) => fill.contours.points().len() * point_bytes,
        PageItemKind::Mesh(projected) => {
            // A model's mesh belongs to the scene, and only its projection is new.
            let mesh = &projected.0.mesh;
            mesh.triangles.len() * (24 + if Arc::strong_count(mesh) > 1 { 0 } else { MESH_BYTES })
        }
        PageItemKind::Billboard(_) => 0,
    };
    item_bytes + content_bytes as u64
}
