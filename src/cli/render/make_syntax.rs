//! File names in the rules of a Makefile.
//!
//! GNU make has no general way to quote a name. Each special character needs its own escape, which
//! may differ between a target and a prerequisite. Ninja reads a subset of the syntax, and only
//! needs the prerequisites, so those are left as they are wherever make allows.

use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Target,
    Prerequisite,
}

/// A rule with no recipe, and its line ending. Names need not be UTF-8.
pub fn rule(targets: &[&Path], prerequisites: &[&Path]) -> Vec<u8> {
    let targets: Vec<_> = targets.iter().map(|path| escape(path, Role::Target)).collect();
    let mut line = targets.join(&b' ');
    line.push(b':');
    for (index, path) in prerequisites.iter().enumerate() {
        let name = escape(path, Role::Prerequisite);
        if index == 0 && name.contains(&b'=') {
            // `target: a=b` would set a variable. `$^` is empty here, and ninja skips it.
            line.extend(b" $^");
        }
        line.push(b' ');
        if name.starts_with(b"=") || matches!(name[..], [b'?' | b'+' | b'!', b'=', ..]) {
            // This would assign to the word before it.
            line.extend(b"./");
        }
        line.extend(name);
    }
    line.push(b'\n');
    line
}

fn escape(path: &Path, role: Role) -> Vec<u8> {
    let name = path.as_os_str().as_encoded_bytes();
    let is_wildcard = |byte: &u8| b"*?[".contains(byte);
    let is_pattern =
        name.iter().any(is_wildcard) || (0..name.len()).any(|at| has_no_escape(name, at));
    let mut escaped = Vec::new();
    for (at, byte) in name.iter().enumerate() {
        escaped.extend_from_slice(match (byte, role) {
            // On Windows these end a drive letter and a folder, and make takes them as they are.
            (b':' | b'\\', _) if cfg!(windows) => std::slice::from_ref(byte),
            // The wildcard matches the file while it exists. After that, it is a plain name that is
            // the same in every rule.
            _ if has_no_escape(name, at) => b"?",
            (b'\\', _) if is_pattern => b"?",
            (b'$', _) => b"$$",
            (b' ', _) => br"\ ",
            (b'#', _) => br"\#",
            (b':', _) => br"\:",
            (b'*', _) => br"\*",
            (b'?', _) => br"\?",
            // A name that a wildcard expands to has lost the escape of its `%`.
            (b'[', _) if !name.contains(&b'%') => br"\[",
            (b'%', Role::Target) => br"\%",
            (b'|', Role::Prerequisite) => br"\|",
            // Make looks for these before it expands a line, so a function call hides them.
            (b'=', Role::Target) => b"$(strip =)",
            (b';', _) => br"\$(strip ;)",
            _ => std::slice::from_ref(byte),
        });
    }
    escaped
}

/// Whether the byte at `at` has a meaning to make that no escape removes.
fn has_no_escape(name: &[u8], at: usize) -> bool {
    match (name[at], name.get(at + 1)) {
        (b'\\', next) => !next.is_some_and(u8::is_ascii_alphanumeric),
        // A home folder.
        (b'~', _) => at == 0,
        // `a(b)` is a member of an archive, `&:` groups targets, and a final space is trimmed.
        (b')' | b'&' | b' ', None) => true,
        (byte, _) => byte.is_ascii_control(),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn text(target: &str, prerequisites: &[&str]) -> String {
        let prerequisites: Vec<_> = prerequisites.iter().map(Path::new).collect();
        String::from_utf8(rule(&[Path::new(target)], &prerequisites)).unwrap()
    }

    #[test]
    fn a_name_is_escaped_for_its_side_of_the_rule() {
        assert_eq!(text("5%|a=b", &["s", "5%|a=b"]), "5\\%|a$(strip =)b: s 5%\\|a=b\n");
        assert_eq!(text("a;[1]", &["Re=1"]), "a\\$(strip ;)\\[1]: $^ Re=1\n");
        assert_eq!(text("a\tb(c)", &[r"a\b", r"a\ b"]), "a?b(c?: a\\b a?\\ b\n");
    }
}
