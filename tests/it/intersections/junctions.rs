//! The lines on which solids with feature edges meet.
//!
//! Each picture is compared with one in which the solids meet in no line, because only one of them
//! has feature edges, and the true curve is drawn instead.

use glam::DVec2;
use serde_json::{Value, json};

use crate::support::{Eye, Picture, draw, with};

const EYE: Eye = Eye([3.0, -6.0, 4.0]);

fn line_art(objects: Value, style: Value) -> Picture {
    let look = json!({ "fill": "white", "shading": "none", "edges": "feature", "width": 1.5 });
    let style = json!({ "default": with(&look, style) });
    draw(&with(&EYE.scene(objects), json!({ "canvas": { "size": [200, 200] }, "style": style })))
}

/// A box has the same lines with all its edges as with its feature edges.
fn apart(block: &Value) -> Value {
    with(block, json!({ "edges": "all" }))
}

fn plate() -> Value {
    json!({ "type": "box", "center": [0, 0, -0.5], "size": [2.4, 2.4, 1] })
}

fn ring(radius: f64, z: f64) -> Value {
    json!({ "type": "circle", "center": [0, 0, z], "radius": radius, "fill": "none" })
}

#[track_caller]
fn assert_alike(found: &Picture, expected: &Picture) {
    assert!(found.distance(expected) < 70, "{} levels apart", found.distance(expected));
}

#[test]
fn a_boss_has_a_line_at_its_foot() {
    let block = json!({ "type": "box", "size": [1, 1, 0.8] });
    let square = json!([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]);
    let square = json!({ "type": "polygon", "points": square, "fill": "none" });
    // The plate passes through two rows of the torus's vertices.
    let torus = json!({ "type": "torus", "radius": 0.7, "tube_radius": 0.3 });
    for (boss, feet) in [
        (json!({ "type": "cylinder", "radius": 0.7, "height": 1.6 }), vec![ring(0.7, 0.0)]),
        (torus, vec![ring(0.4, 0.0), ring(1.0, 0.0)]),
        (json!({ "type": "sphere", "radius": 0.5, "center": [0, 0, 0.3] }), vec![ring(0.4, 0.0)]),
        (block, vec![square]),
    ] {
        let expected =
            line_art([vec![apart(&plate()), boss.clone()], feet].concat().into(), json!({}));
        assert_alike(&line_art(json!([plate(), boss]), json!({})), &expected);
        assert_alike(&line_art(json!([boss, plate()]), json!({})), &expected);
    }
}

#[test]
fn a_solid_that_stands_on_another_has_one_line_in_either_order() {
    let style = || json!({ "stroke": "#00000080", "cap": "butt" });
    let rod = json!({ "type": "cylinder", "radius": 0.5, "height": 1 });
    for boss in [json!({ "type": "box", "size": 1 }), rod] {
        let boss = with(&boss, json!({ "center": [0, 0, 0.5] }));
        let expected = line_art(json!([apart(&plate()), boss]), style());
        assert_eq!(line_art(json!([plate(), boss]), style()).distance(&expected), 0);
        assert_alike(&line_art(json!([boss, plate()]), style()), &expected);
    }
}

#[test]
fn solids_that_are_flush_tangent_or_equal_get_no_new_line() {
    let style = || json!({ "stroke": "#00000080", "hidden": "dashed" });
    for other in [
        plate(),
        with(&plate(), json!({ "center": [0.5, 0, -0.5] })),
        json!({ "type": "sphere", "radius": 0.5, "center": [0, 0, -0.5] }),
        json!({ "type": "torus", "radius": 0.8, "tube_radius": 0.2, "center": [0, 0, 0.2] }),
    ] {
        let expected = line_art(json!([apart(&plate()), other]), style());
        assert_eq!(line_art(json!([plate(), other]), style()).distance(&expected), 0, "{other}");
    }
    // Seen from the side, neither solid has an edge in the middle of the page.
    let rod = json!({ "type": "cylinder", "height": 2.4 });
    let turned = json!([{ "rotate": 11 }, { "translate": [0, 0, 0.4] }]);
    let side = Eye([0.0, -9.0, 0.0]);
    for other in [json!({ "type": "sphere" }), with(&rod, json!({ "transform": turned }))] {
        let style = json!({ "default": { "fill": "none", "edges": "feature" } });
        let picture = draw(&with(&side.scene(json!([rod, other])), json!({ "style": style })));
        let is_bare = |at: DVec2| (at - 200.0).abs().max_element() < 60.0;
        assert!(
            picture.coverages().all(|(at, coverage)| !is_bare(at) || coverage == 0.0),
            "{other}"
        );
    }
}

#[test]
fn equal_pipes_meet_in_two_ellipses_that_cross() {
    let pipe = |axis: [f64; 3]| json!({ "type": "cylinder", "from": axis.map(|it| -it), "to": axis, "fill": "none" });
    let pipes = json!([pipe([1.9, 0.0, 0.0]), pipe([0.0, 1.9, 0.0])]);
    let style = json!({ "default": { "edges": "feature", "width": 2 } });
    let picture = draw(&with(&Eye::ABOVE.scene(pipes), json!({ "style": style })));
    for (at, coverage) in picture.coverages().filter(|it| (it.0 - 200.0).abs().max_element() < 90.0)
    {
        let distance = ((at.x - 200.0).abs() - (at.y - 200.0).abs()).abs();
        assert!((0.5..2.5).contains(&distance) || (coverage > 0.9) == (distance < 0.5), "{at}");
    }
}

#[test]
fn spheres_meet_in_circles_whether_or_not_they_are_stretched() {
    // A stretch that cannot be seen makes them meet by their meshes.
    let cluster = |stretch: f64| {
        let center = "[cos(2.4 * i), sin(2.4 * i), sin(i)] * (0.3 + i / 20)";
        let transform = json!([{ "scale": [1, 1, stretch] }]);
        let repeat = json!({ "i": [0, 7] });
        let balls = json!({ "type": "sphere", "radius": 0.8, "center": center, "repeat": repeat });
        line_art(json!([with(&balls, json!({ "transform": transform }))]), json!({}))
    };
    let [round, stretched] = [1.0, 1.000001].map(cluster);
    assert!((round.area() / stretched.area() - 1.0).abs() < 0.01);
    assert!(round.centroid().distance(stretched.centroid()) < 0.5);
}

#[test]
fn a_line_that_three_solids_share_is_drawn_once() {
    let style = || json!({ "stroke": "#00000080" });
    let boss = json!({ "type": "cylinder", "radius": 0.7, "height": 1.6 });
    let wide = with(&plate(), json!({ "size": [2.6, 2.6, 1] }));
    let expected = line_art(json!([apart(&plate()), boss, wide]), style());
    assert_alike(&line_art(json!([plate(), boss, wide]), style()), &expected);
    assert_alike(&line_art(json!([plate(), wide, boss]), style()), &expected);
}

#[test]
fn a_junction_is_dashed_where_it_is_hidden() {
    let style = || json!({ "hidden": "dashed" });
    let boss = json!({ "type": "cylinder", "radius": 0.7, "height": 1.6 });
    let without = line_art(json!([apart(&plate()), boss]), style()).area();
    let expected = line_art(json!([apart(&plate()), boss, ring(0.7, 0.0)]), style()).area();
    let found = line_art(json!([plate(), boss]), style()).area();
    assert!(((found - without) / (expected - without) - 1.0).abs() < 0.05);
}

#[test]
fn a_deep_pile_of_solids_shows_only_the_lines_of_its_front() {
    // Each layer is smaller than the one in front of it, and so is wholly hidden.
    let pile = |layers: u32| {
        let size = "[3.1 - i / 50, 3.1 - i / 50, 1]";
        let plate = json!({ "type": "box", "center": "[0, 0, -i / 10]", "size": size });
        let plates = with(&plate, json!({ "repeat": { "i": [0, layers - 1] } }));
        let ball = json!({ "type": "sphere", "center": [0.3, 0.2, 0], "radius": 0.9 });
        let style =
            json!({ "default": { "fill": "white", "shading": "none", "edges": "feature" } });
        let canvas = json!({ "size": [60, 60] });
        draw(&with(
            &Eye::ABOVE.scene(json!([plates, ball])),
            json!({ "canvas": canvas, "style": style }),
        ))
    };
    assert_eq!(pile(60).distance(&pile(1)), 0);
}
