use std::path::Path;
use std::sync::Arc;

use glam::DVec3;

use crate::api::{Loader, Scene};
use crate::base::error::Diagnostic;
use crate::language::resolve::{Overrides, SceneSource};
use crate::scene::{ResolvedScene, Shape, StrokeStyle};

/// Stands in a test's scene just before the place that a message must point at.
const CARET: char = '‸';

pub const LINE: &str = "type = 'line', points = [[0, 0], [1, 1]]";

/// A scene of these objects, each given as the inside of an inline table.
pub fn objects(objects: &[&str]) -> String {
    let tables: String = objects.iter().map(|keys| format!("{{ {keys} }},\n")).collect();
    format!("object = [\n{tables}]\n")
}

/// A scene of one line, with some more keys.
pub fn line(keys: &str) -> String {
    objects(&[&format!("{LINE}, {keys}")])
}

#[track_caller]
pub fn load(text: &str) -> Scene {
    text.parse().unwrap()
}

#[track_caller]
pub fn resolve(text: &str) -> ResolvedScene {
    let source = SceneSource::new(Path::new(""), text.into(), Overrides::default(), Arc::default());
    source.unwrap().resolve(0.0).unwrap().scene
}

/// The stroke style of each line and curve.
#[track_caller]
pub fn stroke_styles(text: &str) -> Vec<StrokeStyle> {
    let stroke =
        |shape: &Shape| if let Shape::Outlined(it) = shape { it.stroke.clone() } else { None };
    resolve(text).all_objects().filter_map(|object| stroke(&object.shape)).collect()
}

/// The greatest x, y and z of each object.
pub fn corners(scene: &Scene) -> Vec<[f64; 3]> {
    let rounded = |point: DVec3| ((point * 1e6).round() / 1e6).to_array();
    scene.objects().iter().filter_map(|object| Some(rounded(object.bounds?[1]))).collect()
}

/// Checks that there is exactly one error, at the caret, with these parts in its message and hint.
#[track_caller]
pub fn assert_refused(text: &str, message: &str, help: &str) {
    assert_errors(text, &[(message, help)]);
}

/// The same for one error at each caret.
#[track_caller]
pub fn assert_errors(text: &str, expected: &[(&str, &str)]) {
    let error = Loader::new().parse(&text.replace(CARET, "")).expect_err(text);
    assert_diagnostics(text, error.diagnostics(), expected);
}

#[track_caller]
pub fn assert_warnings(text: &str, expected: &[(&str, &str)]) {
    assert_diagnostics(text, load(&text.replace(CARET, "")).warnings(), expected);
}

#[track_caller]
fn assert_diagnostics(text: &str, diagnostics: &[Diagnostic], expected: &[(&str, &str)]) {
    let shown: String = diagnostics.iter().map(|diagnostic| format!("\n{diagnostic}")).collect();
    let carets = text.lines().zip(1..).flat_map(|(line, number)| {
        let column = move |(at, _)| line[..at].chars().filter(|&c| c != CARET).count() + 1;
        line.match_indices(CARET).map(move |caret| Some((number, column(caret))))
    });
    let places: Vec<_> = diagnostics.iter().map(Diagnostic::position).collect();
    assert_eq!(places, carets.collect::<Vec<_>>(), "{shown}");
    assert_eq!(diagnostics.len(), expected.len(), "{shown}");
    for (diagnostic, (message, help)) in diagnostics.iter().zip(expected) {
        let has_help = diagnostic.help().is_some_and(|hint| hint.contains(help));
        assert!(
            diagnostic.message().contains(message) && has_help,
            "wanted {message}: {help}{shown}"
        );
    }
}
