//! Two patterns of parallel work that rayon does not offer directly.

mod ordered;
mod worker_pool;

pub use ordered::{par_map_batches, par_map_ordered};
pub use worker_pool::WorkerPool;
