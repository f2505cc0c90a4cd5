//! Signal handling, so that an interrupted run leaves no partial file.

/// Call this before starting any thread, because threads inherit the signal mask.
pub fn install_handlers() {
    #[cfg(unix)]
    unix::fail_at_file_size_limit();
    // `try_set_handler` fails if any of its signals is ignored, as under `nohup` or after `&` in a
    // script. That signal stays ignored, but SIGTERM must still clean up.
    if ctrlc::try_set_handler(|| clean_up_and_exit()).is_err() {
        #[cfg(unix)]
        unix::on_termination(clean_up_and_exit);
    }
}

fn clean_up_and_exit() -> ! {
    kampyle::discard_unfinished();
    std::process::exit(130)
}

#[cfg(unix)]
mod unix {
    use nix::sys::signal::{SigSet, Signal};

    /// Blocks SIGXFSZ, so that a write past `ulimit -f` returns an error and does not kill the
    /// process.
    pub fn fail_at_file_size_limit() {
        let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
    }

    pub fn on_termination(clean_up_and_exit: fn() -> !) {
        let signal = SigSet::from(Signal::SIGTERM);
        let wait = move || signal.wait().map(|_| clean_up_and_exit());
        if signal.thread_block().is_ok() && std::thread::Builder::new().spawn(wait).is_err() {
            let _ = signal.thread_unblock();
        }
    }
}
