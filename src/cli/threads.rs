//! The pool of threads that a command works on.

use kampyle::Result;

use crate::console::error_with_help;

/// Starts a pool of `count` threads, or one a core, for the rest of the process.
///
/// The calling thread is one of them. Handing each stage over to another and waiting to be woken
/// would be a good part of the time that a small scene takes.
pub fn start_pool(count: Option<u16>) -> Result<()> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(count.map_or(0, usize::from));
    // The global pool would wait here until every thread had started.
    let pool = builder.use_current_thread().build().map_err(|cause| {
        error_with_help(
            format!("cannot start the threads: {cause}"),
            "ask for fewer with `--threads`",
        )
    })?;
    std::mem::forget(pool);
    Ok(())
}
