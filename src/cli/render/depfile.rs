//! Rules in the syntax that make and ninja both read.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use kampyle::Result;

use super::batch::JobResult;

/// Writes a rule for each job that succeeded. If none did, an older file stays.
///
/// What a scene reads also gets an empty rule, so that make does not stop when it is deleted.
pub fn write<'a>(path: &Path, done: impl IntoIterator<Item = &'a JobResult>) -> Result<()> {
    let (mut text, mut all_inputs) = (String::new(), BTreeSet::new());
    for done in done.into_iter().filter(|done| !done.outputs.is_empty()) {
        let (outputs, inputs) = (escape_existing(&done.outputs), escape_existing(&done.inputs));
        text += &format!("{}: {}\n", outputs.join(" "), inputs.join(" "));
        all_inputs.extend(inputs.into_iter().skip(1));
    }
    if text.is_empty() {
        return Ok(());
    }
    let text = all_inputs.iter().fold(text, |text, input| text + input + ":\n");
    Ok(kampyle::write_atomically(path, |out| out.write_all(text.as_bytes()))?)
}

/// A file that was only looked for would make its picture forever out of date.
fn escape_existing(paths: &[PathBuf]) -> Vec<String> {
    paths.iter().filter(|path| path.exists()).map(|path| escape_for_make(path)).collect()
}

fn escape_for_make(path: &Path) -> String {
    let text = path.to_string_lossy().replace('$', "$$").replace(' ', "\\ ").replace('#', "\\#");
    // There a colon follows the letter of a drive.
    if cfg!(windows) { text } else { text.replace(':', "\\:") }
}
