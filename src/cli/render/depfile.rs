//! Dependency files, in the Makefile syntax that both make and ninja read.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use kampyle::Result;

use super::batch::JobResult;

/// Writes a rule for each job that succeeded. If none did, an existing file is left as it is.
///
/// Each file that a scene reads also gets an empty rule, as with `gcc -MP`, so that make does not
/// fail when that file is deleted.
pub fn write<'a>(path: &Path, results: impl IntoIterator<Item = &'a JobResult>) -> Result<()> {
    let (mut text, mut all_inputs) = (String::new(), BTreeSet::new());
    for result in results.into_iter().filter(|result| !result.outputs.is_empty()) {
        let (outputs, inputs) = (escape_existing(&result.outputs), escape_existing(&result.inputs));
        text += &format!("{}: {}\n", outputs.join(" "), inputs.join(" "));
        all_inputs.extend(inputs.into_iter().skip(1));
    }
    if text.is_empty() {
        return Ok(());
    }
    let text = all_inputs.iter().fold(text, |text, input| text + input + ":\n");
    Ok(kampyle::write_atomically(path, |out| out.write_all(text.as_bytes()))?)
}

/// Escapes the paths that exist. A file that was searched for but not found would make its target
/// always out of date.
fn escape_existing(paths: &[PathBuf]) -> Vec<String> {
    paths.iter().filter(|path| path.exists()).map(|path| escape_for_make(path)).collect()
}

fn escape_for_make(path: &Path) -> String {
    let text = path.to_string_lossy().replace('$', "$$").replace(' ', "\\ ").replace('#', "\\#");
    // On Windows a colon ends a drive letter, which make recognises unescaped.
    if cfg!(windows) { text } else { text.replace(':', "\\:") }
}
