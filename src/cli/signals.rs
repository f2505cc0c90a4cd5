//! Ending early without leaving a partial file.

/// Must come before any other thread is started, since threads inherit what is blocked.
pub fn install_handlers() {
    #[cfg(unix)]
    unix::fail_at_file_size_limit();
    // This fails if one of its signals is being ignored, as under nohup or after a script's `&`.
    // That choice stands, but `kill` must still be tidy.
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

    /// Makes a write past `ulimit -f` an ordinary error.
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
