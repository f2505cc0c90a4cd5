//! Quoting for the commands that a user pastes into a POSIX shell.

use std::path::Path;

/// Quotes `path` as a single shell argument that cannot be mistaken for a flag.
pub fn shell_quote(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    if text.chars().all(|c| c.is_alphanumeric() || "_-./+,:@".contains(c)) {
        return text;
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_shell_reads_back_the_name() {
        for name in ["a/b.toml", "it's $HOME", "two\nlines", "*; \"q\" \\ ~é"] {
            let script = format!("printf %s {}", shell_quote(name.as_ref()));
            let output = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
            assert_eq!(output.stdout, name.as_bytes());
        }
        assert_eq!(shell_quote("-a.toml".as_ref()), "./-a.toml");
    }
}
