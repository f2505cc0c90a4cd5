//! The thread pool of a command.

use kampyle::Result;

use crate::console::error_with_help;

/// Starts a pool of `count` threads, or one per core, that lasts until the process exits.
///
/// The calling thread joins the pool. Otherwise it would hand each stage to a worker and sleep, and
/// those wake-ups are a large part of a small scene's run time.
pub fn start_pool(count: Option<u16>) -> Result<()> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(count.map_or(0, usize::from));
    // Not `build_global`, which blocks until every thread has started.
    let pool = builder.use_current_thread().build().map_err(|cause| {
        error_with_help(
            format!("cannot start the threads: {cause}"),
            "ask for fewer with `--threads`",
        )
    })?;
    std::mem::forget(pool);
    Ok(())
}
