//! Signal handling, so that an interrupted run leaves no partial file.

use std::sync::Mutex;

/// The exit status after a signal. It is what a shell reports for a process that SIGINT has killed.
const INTERRUPTED: i32 = 130;

/// Held from the arrival of a signal until the process ends.
static INTERRUPTION: Mutex<()> = Mutex::new(());

/// Call this before starting any thread, because threads inherit the signal mask.
pub fn install_handlers() {
    #[cfg(unix)]
    unix::install_handlers();
    #[cfg(not(unix))]
    let _ = ctrlc::try_set_handler(|| clean_up_and_exit(|| {}));
}

/// Never returns if a signal is being handled. Cleaning up makes writes fail, and that failure must
/// not become the exit status.
pub fn wait_if_interrupted() {
    drop(INTERRUPTION.lock());
}

fn clean_up_and_exit(before_exit: impl FnOnce()) -> ! {
    let _interruption = INTERRUPTION.lock();
    kampyle::discard_unfinished();
    before_exit();
    std::process::exit(INTERRUPTED)
}

#[cfg(unix)]
mod unix {
    use nix::sys::signal::{SigSet, Signal, raise};

    /// Blocks the signals that end a run, and starts a thread that waits for them.
    pub fn install_handlers() {
        // With SIGXFSZ blocked, a write past `ulimit -f` is an error and does not kill the process.
        let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
        let signals = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP]);
        let wait = move || {
            while let Ok(signal) = signals.wait() {
                if !is_ignored(signal) {
                    super::clean_up_and_exit(|| die_if_interrupt(signal));
                }
            }
        };
        if signals.thread_block().is_ok() && std::thread::Builder::new().spawn(wait).is_err() {
            let _ = signals.thread_unblock();
        }
    }

    /// After Ctrl-C, a shell stops its loop or script only if the command died of SIGINT. If the
    /// command exits, the shell assumes that it has dealt with the key.
    fn die_if_interrupt(signal: Signal) {
        if signal == Signal::SIGINT {
            let _ = SigSet::from(signal).thread_unblock().and_then(|()| raise(signal));
        }
    }

    /// Whether the process was started with `signal` ignored, as under `nohup` or after `&` in a
    /// script. Linux queues such a signal while it is blocked, whereas the BSDs and macOS drop it.
    /// The usual query, `sigaction`, has no safe binding.
    fn is_ignored(signal: Signal) -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        let mask = mask.and_then(|digits| u128::from_str_radix(digits.trim(), 16).ok());
        mask.is_some_and(|mask| mask & (1 << (signal as i32 - 1)) != 0)
    }
}
