use std::sync::OnceLock;

/// Like [`OnceLock::get_or_init`], but safe when `compute` uses rayon.
///
/// A thread that waits for parallel work runs other jobs meanwhile. If one of those asked for the
/// same cell, `get_or_init` would deadlock. Here no lock is held during `compute`, so it may run
/// more than once, and the first result is kept.
pub fn get_or_compute<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}
