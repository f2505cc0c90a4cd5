//! Dependency files, in the Makefile syntax that both make and ninja read.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use kampyle::Result;

use super::batch::JobResult;
use super::make_syntax;

/// Writes a rule for each job that succeeded. If none did, an existing file is left as it is.
///
/// Each file that a scene reads also gets an empty rule, as with `gcc -MP`, so that make does not
/// fail when that file is deleted.
pub fn write<'a>(path: &Path, results: impl IntoIterator<Item = &'a JobResult>) -> Result<()> {
    let (mut text, mut all_inputs) = (Vec::new(), BTreeSet::new());
    for result in results.into_iter().filter(|result| !result.outputs.is_empty()) {
        let inputs = existing(&result.inputs);
        text.extend(make_syntax::rule(&existing(&result.outputs), &inputs));
        all_inputs.extend(inputs.into_iter().skip(1));
    }
    if text.is_empty() {
        return Ok(());
    }
    text.extend(all_inputs.into_iter().flat_map(|input| make_syntax::rule(&[input], &[])));
    Ok(kampyle::write_atomically(path, |out| out.write_all(&text))?)
}

/// A file that was searched for but not found would make its target always out of date.
fn existing(paths: &[PathBuf]) -> Vec<&Path> {
    paths.iter().map(PathBuf::as_path).filter(|path| path.exists()).collect()
}
