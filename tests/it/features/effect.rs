//! Checks that each scene shows its feature: without it, the picture is visibly different.
//!
//! Otherwise a key could stop working and its baseline would still pass.

use kampyle::{Loader, RgbaImage};
use rayon::prelude::*;
use serde_json::Value;

use super::{FeatureScene, feature_scenes};
use crate::support::{Folder, read_scene_as_json};

/// A change is visible if this many pixels differ by [`MIN_LEVELS`] of 255 in some channel.
const MIN_PIXELS: usize = 20;
const MIN_LEVELS: u8 = 16;

/// Scenes of a keyword that is the default, each with a keyword that must look different.
const DEFAULT_KEYWORDS: [(&str, &str); 15] = [
    ("axes/frame-box", "origin"),
    ("camera/aspect-equal", "stretch"),
    ("camera/projection-orthographic", "perspective"),
    ("camera/ratio-cabinet", "cavalier"),
    ("canvas/fit-auto", "shared"),
    ("canvas/look-shaded", "line-art"),
    ("canvas/mode-smooth", "pixel"),
    ("hermite/tangents-bessel", "akima"),
    ("hermite/tangents-catmull-rom", "akima"),
    ("legend/position-auto", "top-right"),
    ("points/marker-circle", "square"),
    ("polygon/fill_rule-nonzero", "evenodd"),
    ("spline/ends-natural", "not-a-knot"),
    ("spline/knots-uniform", "chord"),
    ("text/anchor-center", "left"),
];

/// Scenes that show a rule of drawing, and so are not named for a key or type.
fn shows_a_rule(name: &str) -> bool {
    name.starts_with("depth/") || name == "scene/empty"
}

/// Removes the key `feature`, or gives it a `replacement`. Failing that, removes an object of that
/// type. Only the last occurrence is changed, so an object's key goes and the inherited one stays.
fn take_away(value: &mut Value, feature: &str, replacement: Option<&str>) -> bool {
    let recurse = |child: &mut Value| take_away(child, feature, replacement);
    match value {
        Value::Object(table) => {
            table.values_mut().rev().any(recurse)
                || match (table.get_mut(feature), replacement) {
                    (Some(old), Some(new)) => {
                        *old = new.into();
                        true
                    }
                    _ => table.shift_remove(feature).is_some(),
                }
        }
        Value::Array(items) => {
            items.iter_mut().rev().any(recurse)
                || (items.iter().rposition(|item| item["type"] == feature))
                    .map(|index| items.remove(index))
                    .is_some()
        }
        _ => false,
    }
}

/// Copies of the scene that each lack one key or type which its name mentions, the most specific
/// first: `cap` for `style/cap-butt`, and `points` and then `show` for `show/points`.
fn reductions(name: &str, scene: &Value) -> Vec<Value> {
    let (group, stem) = name.split_once('/').unwrap();
    let replacement = DEFAULT_KEYWORDS.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
    let words =
        stem.split('-').filter(|&word| word != "default").chain([group]).chain(group.split('-'));
    let reduced = words.filter_map(|feature| {
        let mut scene = scene.clone();
        take_away(&mut scene, feature, replacement).then_some(scene)
    });
    reduced.collect()
}

fn differ_visibly(a: &RgbaImage, b: &RgbaImage) -> bool {
    let changed = a.pixels().zip(b.pixels()).filter(|(a, b)| {
        a != b && (0..4).any(|channel| a[channel].abs_diff(b[channel]) >= MIN_LEVELS)
    });
    a.dimensions() != b.dimensions() || changed.count() >= MIN_PIXELS
}

fn shows_its_feature(FeatureScene { name, path }: &FeatureScene) -> bool {
    let load = |scene: &Value| {
        Loader::new().read(path.with_extension("json"), scene.to_string().as_bytes())
    };
    let scene = read_scene_as_json(path);
    let picture = load(&scene).unwrap().render();
    let reductions = reductions(name, &scene);
    assert!(!reductions.is_empty(), "{name} is not named for a key or type that it uses");
    // If none loads, the feature is a key that the scene cannot do without.
    let reduced = reductions.iter().find_map(|scene| load(scene).ok());
    reduced.is_none_or(|reduced| differ_visibly(&picture, &reduced.render()))
}

#[test]
fn every_scene_looks_different_without_its_feature() {
    let ineffective: Vec<String> = feature_scenes()
        .into_par_iter()
        .filter(|scene| !shows_a_rule(&scene.name) && !shows_its_feature(scene))
        .map(|scene| scene.name)
        .collect();
    assert!(ineffective.is_empty(), "these look the same without their feature: {ineffective:#?}");
}

#[test]
fn a_key_that_changes_nothing_is_noticed() {
    let folder = Folder::new();
    for (cap, is_shown) in [("butt", true), ("round", false)] {
        let scene = format!(
            "canvas.size = [80, 60]\n\
             object = [{{ type = 'line', points = [[0, 0], [2, 1]], width = 12, cap = '{cap}' }}]"
        );
        let path = folder.write("cap.toml", scene);
        assert_eq!(shows_its_feature(&FeatureScene { name: "style/cap".into(), path }), is_shown);
    }
}
