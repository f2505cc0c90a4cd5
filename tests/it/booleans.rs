//! `union`, `difference` and `intersection` in scenes: volumes against closed forms and cell counts,
//! and the style of each face.

use std::f64::consts::{PI, SQRT_2};

use glam::DVec3;
use kampyle::Scene;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::support::{assert_near, draw, load, with};

fn volume(object: &Value) -> f64 {
    load(&json!({ "object": [object] })).measures()[0].volume.unwrap()
}

fn boolean(kind: &str, children: &[Value]) -> Value {
    json!({ "type": kind, "object": children })
}

fn rod(axis: usize, radius: f64) -> Value {
    let end = 2.0 * DVec3::AXES[axis];
    json!({ "type": "cylinder", "from": (-end).to_array(), "to": end.to_array(), "radius": radius })
}

fn plate() -> Value {
    json!({ "type": "box", "size": [4, 4, 1] })
}

/// The colours at the centre of a view from above, and half way to its right side.
fn colors_from_above(object: Value) -> [[u8; 3]; 2] {
    let camera = json!({ "view": "top", "window": { "x": [-2, 2], "y": [-2, 2] } });
    let object = with(&object, json!({ "shading": "none" }));
    let picture =
        draw(&json!({ "canvas": { "size": [40, 40] }, "camera": camera, "object": [object] }));
    [picture.rgb(20, 20), picture.rgb(32, 20)]
}

fn try_load(object: Value) -> kampyle::Result<Scene> {
    json!({ "object": [object] }).to_string().parse()
}

#[test]
fn curved_solids_have_their_analytic_volumes() {
    let ball = |x: f64| json!({ "type": "sphere", "center": [x, 0, 0] });
    for (solid, expected) in [
        (boolean("intersection", &[rod(0, 1.0), rod(1, 1.0)]), 16.0 / 3.0),
        (boolean("union", &[ball(0.0), ball(1.0)]), 9.0 * PI / 4.0),
        (boolean("difference", &[plate(), rod(2, 1.0)]), 16.0 - PI),
        // The napkin ring, whose volume depends only on its height.
        (boolean("difference", &[ball(0.0), rod(2, 0.8)]), PI * 1.728 / 6.0),
    ] {
        assert_near(volume(&solid), expected, 0.005 * expected);
    }
}

#[test]
fn a_child_is_one_operand_with_all_its_copies_unless_it_is_the_only_one() {
    let slab = json!({ "type": "box", "repeat": { "i": [-1, 1] }, "center": ["i", 0, 0], "size": [0.5, 9, 9] });
    assert_near(volume(&boolean("intersection", &[plate(), slab.clone()])), 6.0, 1e-9);
    assert_near(volume(&boolean("difference", &[slab, plate()])), 121.5 - 6.0, 1e-9);

    let axis = "[i == 0, i == 1, i == 2]";
    let rods = json!({ "type": "cylinder", "repeat": { "i": [0, 2] }, "from": format!("-2 * {axis}"), "to": format!("2 * {axis}") });
    assert_near(volume(&boolean("intersection", &[rods])), 8.0 * (2.0 - SQRT_2), 0.02);
}

#[test]
fn flush_faces_stay_flush_however_the_boolean_is_placed() {
    let notch = json!({ "type": "box", "center": [1.5, 1.5, 0] });
    let steps = json!([{ "rotate": 37, "axis": [1, 2, 3] }, { "mirror": "xy" }, { "translate": [1e7, 0, 0] }]);
    let solid = with(&boolean("difference", &[plate(), notch]), json!({ "transform": steps }));
    let measures = load(&json!({ "object": [solid] })).measures()[0];
    assert_near(measures.volume.unwrap(), 15.0, 1e-6);
    assert_near(measures.area.unwrap(), 46.0, 1e-6);
}

#[test]
fn a_cutter_keeps_its_own_fill_or_else_takes_the_first_childs() {
    let (red, blue) = ([255, 0, 0], [0, 0, 255]);
    let plate = with(&plate(), json!({ "fill": "red" }));
    let pocket = json!({ "type": "sphere", "center": [0, 0, 0.8] });
    let cut = |pocket: &Value| boolean("difference", &[plate.clone(), pocket.clone()]);
    assert_eq!(colors_from_above(cut(&pocket)), [red, red]);
    assert_eq!(colors_from_above(with(&cut(&pocket), json!({ "fill": "lime" }))), [red, red]);
    let blue_pocket = with(&pocket, json!({ "fill": "blue" }));
    assert_eq!(colors_from_above(cut(&blue_pocket)), [blue, red]);
    assert_eq!(colors_from_above(cut(&boolean("union", &[blue_pocket]))), [blue, red]);
}

#[test]
fn a_colormap_runs_over_the_whole_solid() {
    let pocket = json!({ "type": "box", "center": [0, 0, 0.5] });
    let solid =
        with(&boolean("difference", &[plate(), pocket]), json!({ "colormap": ["black", "white"] }));
    let [[floor, ..], top] = colors_from_above(solid);
    assert!(floor.abs_diff(128) <= 1 && top == [255; 3], "{floor} {top:?}");
}

#[test]
fn what_is_not_a_closed_solid_is_refused_where_it_stands() {
    let corners = [[0, 0, 0], [7, 0, 0], [0, 7, 0], [0, 0, 7]];
    let cup =
        json!({ "type": "mesh", "vertices": corners, "faces": [[0, 2, 1], [0, 1, 3], [0, 3, 2]] });
    for (child, words) in [
        (cup, "open along the edge from [0, 7, 0] to [7, 0, 0]"),
        (json!({ "type": "plane" }), "this `plane` is open"),
        (json!({ "type": "circle" }), "this `circle` has no faces"),
        (json!({ "type": "sphere", "legend": "hole" }), "`legend`"),
        (json!({ "type": "sphere", "repeat": { "i": [0, 10_000] } }), "limit of 10000"),
    ] {
        let error = try_load(boolean("union", &[plate(), child])).unwrap_err();
        let [diagnostic] = error.diagnostics() else { panic!("{error}") };
        assert!(diagnostic.message().contains(words) && diagnostic.span().is_some(), "{error}");
    }
}

#[test]
fn an_empty_result_is_a_warning() {
    let scene = try_load(boolean("difference", &[plate(), plate()])).unwrap();
    assert!(scene.warnings()[0].message().contains("leaves nothing"));
    assert!(scene.render().pixels().all(|pixel| pixel.0 == [255; 4]));
}

/// A tree of boxes on a grid, with a bit for each of the 64 cells that it fills.
fn tree_of_boxes() -> impl Strategy<Value = (Value, u64)> {
    let side = || (0..4_u32).prop_flat_map(|low| (Just(low), low + 1..=4));
    let cuboid = [side(), side(), side()].prop_map(|sides| {
        let holds =
            |cell: &u32| (0..3).all(|k| (sides[k].0..sides[k].1).contains(&(cell >> (2 * k) & 3)));
        let center = sides.map(|(low, high)| f64::from(low + high) / 2.0);
        let size = sides.map(|(low, high)| high - low);
        (
            json!({ "type": "box", "center": center, "size": size }),
            (0..64).filter(holds).map(|cell| 1 << cell).sum::<u64>(),
        )
    });
    cuboid.prop_recursive(3, 8, 2, |tree| {
        (0..3, tree.clone(), tree).prop_map(|(kind, (a, in_a), (b, in_b))| match kind {
            0 => (boolean("union", &[a, b]), in_a | in_b),
            1 => (boolean("difference", &[a, b]), in_a & !in_b),
            _ => (boolean("intersection", &[a, b]), in_a & in_b),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn nested_booleans_fill_the_cells_that_their_logic_selects((tree, cells) in tree_of_boxes()) {
        let scene = try_load(tree).unwrap();
        assert_near(scene.measures()[0].volume.unwrap(), cells.count_ones().into(), 1e-9);
    }
}
