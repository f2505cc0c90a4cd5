//! Checks the scenes in `scenes/` against their baselines in `output/` and the JSON Schema.

use std::fs;

use kampyle::suite::{Status, Suite, find_scenes};
use kampyle::{Format, Scene};
use rayon::prelude::*;
use serde_json::json;

use crate::support::{gallery, read_scene_as_json, repository};

#[test]
fn every_scene_matches_its_baseline_and_every_baseline_has_a_scene() {
    let outcome = Suite::default().run().unwrap();
    assert_eq!(outcome.cases().len(), gallery().len(), "{outcome}");
    for case in outcome.cases() {
        assert!(case.status == Status::Passed && case.warnings.is_empty(), "{outcome}");
    }
}

#[test]
fn rendering_gives_the_committed_bytes() {
    gallery().par_iter().for_each(|scene| {
        let mut bytes = Vec::new();
        Scene::open(&scene.path).unwrap().export(Format::Png).to_writer(&mut bytes).unwrap();
        let committed = repository("output").join(&scene.relative).with_extension("png");
        assert!(bytes == fs::read(&committed).unwrap(), "{} is stale", committed.display());
    });
}

#[test]
fn the_schema_accepts_every_scene_and_rejects_mistakes() {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler.add_resource("urn:kampyle", kampyle::schema().parse().unwrap()).unwrap();
    let schema = compiler.compile("urn:kampyle", &mut schemas).unwrap();
    for scene in gallery().into_iter().chain(find_scenes(repository("src/cli/templates")).unwrap())
    {
        if let Err(error) = schemas.validate(&read_scene_as_json(&scene.path), schema) {
            panic!("{}: {error:#}", scene.path.display());
        }
    }
    for mistake in [
        json!({ "objects": [] }),
        json!({ "canvas": { "size": 800 } }),
        json!({ "object": [{ "type": "spere" }] }),
        json!({ "object": [{ "type": "sphere", "height": 2 }] }),
        json!({ "object": [{ "type": "group", "object": [{ "type": "box", "widht": 2 }] }] }),
    ] {
        assert!(schemas.validate(&mistake, schema).is_err(), "{mistake}");
    }
}
