//! Rules in the syntax that make and ninja both read.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// A rule for each set of outputs and their inputs.
///
/// Each input also gets an empty rule, so that make does not stop when it is deleted.
pub fn rules<'a>(builds: impl Iterator<Item = (&'a [PathBuf], &'a [PathBuf])>) -> String {
    let (mut text, mut all_inputs) = (String::new(), BTreeSet::new());
    for (outputs, inputs) in builds.filter(|(outputs, _)| !outputs.is_empty()) {
        let outputs: Vec<_> = outputs.iter().map(|path| escaped(path)).collect();
        let inputs: Vec<_> =
            inputs.iter().filter(|path| path.exists()).map(|path| escaped(path)).collect();
        text += &format!("{}: {}\n", outputs.join(" "), inputs.join(" "));
        all_inputs.extend(inputs.into_iter().skip(1));
    }
    all_inputs.iter().fold(text, |text, input| text + input + ":\n")
}

fn escaped(path: &Path) -> String {
    path.to_string_lossy().replace('$', "$$").replace(' ', "\\ ").replace('#', "\\#")
}
