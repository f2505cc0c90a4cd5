//! `--depfile`, as GNU make reads it.

use std::fs::{self, File};
use std::process::Command;
use std::time::{Duration, SystemTime};

use crate::support::Folder;

const NAMES: [&str; 18] = [
    "Re=100",
    "=a",
    "50%",
    "5% [a]",
    "a;b",
    "a|b",
    "a:b",
    "a#b",
    "$(a)",
    "a b",
    "a*",
    "a?",
    "a[1]",
    r"a\b",
    r"a\ b",
    "a\tb",
    "~",
    r"a+=b; |\[1]:=",
];

/// Whether make finds a file that is out of date. Any message from make fails the test.
fn has_work(folder: &Folder) -> bool {
    let mut make = Command::new("make");
    let output = make.arg("-qr").env_remove("MAKEFLAGS").current_dir(folder.path("")).output();
    let (output, rules) = (output.unwrap(), String::from_utf8(folder.read("d")).unwrap());
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{rules}");
    !output.status.success()
}

#[test]
fn make_follows_a_file_of_any_name_until_after_it_is_deleted() {
    let version = Command::new("make").arg("--version").output();
    if !version.is_ok_and(|version| version.stdout.starts_with(b"GNU Make 4")) {
        return;
    }
    for name in NAMES {
        let folder = Folder::new();
        let [scene, table, image] = ["toml", "csv", "png"].map(|it| format!("{name}.{it}"));
        let set_age = |name: &str, seconds: u64| {
            let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000 - seconds);
            File::open(folder.path(name)).unwrap().set_modified(time).unwrap();
        };
        let line = format!("object = [{{ type = 'line', points.file = '{table}' }}]");
        folder.write(&scene, format!("canvas.size = [8, 8]\n{line}"));
        folder.write(&table, "0,0\n1,1");
        // The wildcards would match this, if they were not escaped.
        folder.write("a1.csv", "");
        folder.write("Makefile", "all: *.png\n%.png:\n\ttrue\ninclude d\n");
        assert!(folder.command("render --depfile d").arg(&scene).status().unwrap().success());

        [(&scene, 20), (&table, 20), (&image, 10)].iter().for_each(|it| set_age(it.0, it.1));
        assert!(!has_work(&folder), "{name}");
        for input in [&scene, &table] {
            set_age(input, 0);
            assert!(has_work(&folder), "{input}");
            set_age(input, 20);
        }
        fs::remove_file(folder.path(&table)).unwrap();
        assert!(has_work(&folder), "{name}");
    }
}
