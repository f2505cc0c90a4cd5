//! Renders the scenes that the README and the manual show.

use std::fs;

use kampyle::Loader;

use crate::support::{Picture, repository};

#[test]
fn every_complete_scene_draws_something_without_a_warning() {
    let pages = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut count = 0;
    for page in pages.chain([repository("README.md")]) {
        // Incomplete scenes are marked `toml,ignore`, and so do not match.
        for rest in fs::read_to_string(&page).unwrap().split("```toml\n").skip(1) {
            let (text, _) = rest.split_once("```").unwrap();
            let scene = Loader::new().read(&page, text.as_bytes()).unwrap();
            assert_eq!(scene.warnings(), []);
            assert!(Picture(scene.render()).area() > 0.0, "blank, in {}:\n{text}", page.display());
            count += 1;
        }
    }
    assert!(count > 0);
}
