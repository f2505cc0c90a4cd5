//! Randomly generated scenes are refused or drawn, and never cause a panic.
//!
//! `KAMPYLE_SEEDS=1000..9000 cargo test generated -- --nocapture` tries other seeds.

use std::io::sink;

use proptest::prelude::*;
use serde_json::{Value, json};

use super::examples::{companions, examples, named_solids, scene_of};
use crate::api::{Format, Loader, Scene, Size};
use crate::base::testing::seeded;
use crate::import::testing::mutated;
use crate::language::schema::document::SceneBuilder;
use crate::language::schema::style::StyleKeys;
use crate::language::schema::{Key, KeySet, ValueKind};

const ORDINARY: [f64; 12] = [0.0, 1.0, 2.0, 3.0, -1.0, 0.5, 0.25, -2.5, 7.0, 45.0, 90.0, 180.0];
const EXTREME: [f64; 12] =
    [5e-324, 1e-200, 1e-99, 1e-14, 1e-6, 1.0 + 1e-13, 1e3, 1e6, 1e9, 1e16, 1e50, 1e100];
const FORMULAS: [&str; 8] =
    ["1 / #", "tan(9 * #)", "sqrt(#)", "floor(#)", "exp(exp(9 * #))", "0 * #", "ln(#)", "1e99 * #"];
const TEXTS: [&str; 7] = ["", " ", "a", "b", "two\nlines", r"$\frac{1}{x^2}$", "<&> é 字"];

/// Gives keys random values of their declared kinds.
struct Generator(u64);

impl Generator {
    /// A random number below `count`, from SplitMix64.
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % count as u64) as usize
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn entry(&mut self, keys: &[Key]) -> (&'static str, Value) {
        let key = self.pick(keys);
        let value = match (key.name.as_str(), key.kind) {
            // Large values of these are valid, but slow.
            ("zoom" | "frames" | "samples" | "isolines" | "continuity", _) => {
                json!(1 + self.below(4))
            }
            ("repeat", _) => json!({ "i": [0, self.below(3)] }),
            ("x" | "y" | "z" | "f", ValueKind::Number) if self.below(3) > 0 => {
                self.pick(&FORMULAS).replace('#', self.pick(&["x", "t", "u", "(x - y)"])).into()
            }
            (_, kind) => self.value(kind),
        };
        (key.name.as_str(), value)
    }

    fn table(&mut self, keys: &[Key]) -> Value {
        (0..1 + self.below(2)).map(|_| self.entry(keys)).collect()
    }

    fn list(&mut self, kind: ValueKind, lengths: &[usize]) -> Value {
        (0..self.pick(lengths)).map(|_| self.value(kind)).collect()
    }

    fn value(&mut self, kind: ValueKind) -> Value {
        match kind {
            ValueKind::Flag => self.pick(&[true, true, false]).into(),
            ValueKind::Number | ValueKind::Length if self.below(4) > 0 => {
                self.pick(&ORDINARY).into()
            }
            ValueKind::Number | ValueKind::Length => {
                (self.pick(&EXTREME) * self.pick(&[1., 1., -1.])).into()
            }
            ValueKind::Point => self.list(ValueKind::Number, &[2, 3]),
            ValueKind::Points => self.list(ValueKind::Point, &[1, 2, 3, 4, 4, 7]),
            ValueKind::Color => self.pick(&["red", "none", "#0000ff40", "palette", "black"]).into(),
            ValueKind::Text => self.pick(&TEXTS).into(),
            ValueKind::Keyword(table) => self.pick(&table.keywords()).into(),
            ValueKind::Rows => self.list(ValueKind::Pair(&ValueKind::Number), &[0, 1, 2, 3]),
            ValueKind::List(&item) => self.list(item, &[0, 1, 1, 2, 2, 3, 4]),
            ValueKind::Pair(&item) => self.list(item, &[2]),
            ValueKind::Table(keys) => self.table(keys),
            ValueKind::Map(&item) => json!({ "default": self.value(item) }),
            ValueKind::Either(kinds) => {
                let kind = self.pick(kinds);
                self.value(kind)
            }
            ValueKind::Style => self.table(StyleKeys::KEY_LIST),
            ValueKind::Object => self.pick(&examples()).1,
        }
    }

    /// Starts from valid objects, and keeps each change to them that is not refused.
    fn scene(&mut self, loader: &Loader) -> Value {
        let chosen: Vec<_> = (0..1 + self.below(3)).map(|_| self.pick(&examples())).collect();
        let solids = chosen.iter().map(|it| named_solids(&it.1)).max_by_key(Vec::len);
        let objects = chosen.iter().map(|it| it.1.clone()).chain(companions());
        let objects: Vec<_> = objects.chain(solids.unwrap_or_default()).collect();
        let mut scene = json!({ "object": objects, "canvas": {}, "camera": {} });
        let root = SceneBuilder::KEY_LIST;
        let settings = |name| root.iter().find(|key| name == key.name).map(|key| key.kind);
        let mut tables = vec![(String::new(), root.to_vec())];
        tables[0]
            .1
            .retain(|key| !["object", "canvas", "camera", "include"].contains(&key.name.as_str()));
        for name in ["canvas", "camera", "camera"] {
            let Some(ValueKind::Table(keys)) = settings(name) else { panic!("{name} is a table") };
            tables.push((format!("/{name}"), keys.to_vec()));
        }
        for (index, (kind, _)) in chosen.iter().enumerate() {
            let all =
                kind.all_keys().concat().into_iter().filter(|key| "type" != key.name).collect();
            let own = [kind.keys, kind.family.keys].concat();
            tables.extend([all, own].map(|keys| (format!("/object/{index}"), keys)));
        }
        for _ in 0..self.pick(&[8, 20, 50]) {
            let (pointer, keys) = self.pick(&tables);
            let ((name, value), mut changed) = (self.entry(&keys), scene.clone());
            changed.pointer_mut(&pointer).unwrap()[name] = value;
            if loader.parse(&changed.to_string()).is_ok() {
                scene = changed;
            }
        }
        scene
    }
}

fn small() -> Loader {
    Loader::new().size(Size::new(48.0, 36.0)).dpi(96.0)
}

fn draw(scene: &Scene) {
    let [mut png, mut svg] = [Vec::new(), Vec::new()];
    scene.export(Format::Png).to_writer(&mut png).unwrap();
    scene.export(Format::Svg).to_writer(&mut svg).unwrap();
    scene.export(Format::Pdf).to_writer(sink()).unwrap();
    assert!(image::load_from_memory(&png).is_ok());
    let svg = String::from_utf8(svg).unwrap();
    let svg = roxmltree::Document::parse(&svg).unwrap();
    for attribute in svg.descendants().flat_map(|node| node.attributes()) {
        let is_finite = !["NaN", "inf"].iter().any(|word| attribute.value().contains(word));
        assert!(is_finite || ["href", "aria-label"].contains(&attribute.name()), "{attribute:?}");
    }
}

#[test]
fn regressions_from_other_seeds() {
    let dot = json!({ "type": "arc", "id": "c", "angles": [1, 1], "show": ["tangents", "comb"] });
    let mut far = scene_of(json!({ "type": "torus", "center": [0, 1e16, 0] }));
    far["camera"] = json!({ "eye": [0, 1, 0] });
    for scene in [scene_of(dot), far] {
        draw(&small().parse(&scene.to_string()).unwrap());
    }
}

#[test]
fn generated_scenes_are_drawn() {
    let seeds = std::env::var("KAMPYLE_SEEDS").unwrap_or("0..100".into());
    let (start, end) = seeds.split_once("..").unwrap();
    for seed in start.parse().unwrap()..end.parse().unwrap() {
        let text = Generator(seed).scene(&small()).to_string();
        println!("{seed}: {text}");
        draw(&small().parse(&text).unwrap());
    }
}

fn samples() -> Vec<Vec<u8>> {
    let toml = "vars = { r = '2 * pi', P = [1, 'r'] }\ncamera.projection = 'perspective'\n\
        [[object]]\ntype = 'arc'\nangles = [0, 'r * 20']\ncenter = 'P'\nwidth = '2pt'\n\
        repeat = { i = [1, 3] }\ntransform = [{ rotate = '30 * i', axis = [1, 0, 1] }]\n";
    let examples = examples().into_iter().map(|(_, object)| scene_of(object).to_string());
    examples.chain(vec![toml.to_owned(); 8]).map(String::into_bytes).collect()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn mutated_scenes_are_refused_or_drawn(bytes in mutated(samples())) {
        match small().read("scene.toml", &bytes[..]) {
            Ok(scene) => draw(&scene),
            Err(error) => prop_assert!(error.to_string().contains("scene.toml"), "{error}"),
        }
    }
}
