//! Expressions, units, variables and colours.

use super::support::*;
use crate::api::Loader;
use crate::scene::Shape;

#[test]
fn lengths_take_units_and_expressions() {
    for (width, pixels) in [
        ("2", 2.0),
        ("'1in'", 96.0),
        ("'2.54 CM'", 96.0),
        ("'25.4mm'", 96.0),
        ("'9pt'", 12.0),
        ("'3px'", 3.0),
        ("'(1 + 2)pt'", 4.0),
        ("'thin / 2'", 2.0),
        ("'2^3^0 - -2^2'", 6.0),
    ] {
        let text = line(&format!("width = {width}")) + "vars.thin = '3pt'";
        assert!((stroke_styles(&text)[0].pen.width - pixels).abs() < 1e-12, "{width}");
    }
}

#[test]
fn variables_hold_numbers_points_and_lists_in_any_order() {
    let vars = "[vars]\nall = ['A', 'B']\nB = 'A * k'\nA = [1, 'k']\nk = 3";
    let shapes = objects(&["type = 'line', points = 'all'", "type = 'box', size = '2 * A.y'"]);
    assert_eq!(corners(&load(&(shapes + vars))), [[3.0, 9.0, 0.0], [3.0; 3]]);
}

#[test]
fn a_cycle_of_variables_is_spelled_out() {
    assert_refused("[vars]\na = 'b + 1'\nb = ‸'2 * a'", "`a` uses `b` uses `a`", "of its own");
}

#[test]
fn set_overrides_a_variable_and_those_that_use_it() {
    let text = objects(&["type = 'sphere', radius = 'd / 2'", "type = 'points', points = 'all'"])
        + "vars = { r = 1, d = '2 * r', all = [[0, 0]] }";
    let scene = Loader::new().set("r", "1 + 2").set("all", "[[4, 5]]").parse(&text).unwrap();
    assert_eq!(corners(&scene), [[3.0; 3], [4.0, 5.0, 0.0]]);

    let refusal =
        |name, value| Loader::new().set(name, value).parse(&text).unwrap_err().to_string();
    assert!(refusal("al", "1").contains("did you mean `all`?"));
    assert!(refusal("r", "2 * q").contains("--set r:1:6"));
}

#[test]
fn setting_time_makes_an_animation_a_still() {
    let text = objects(&["type = 'sphere', radius = '1 + time'"]) + "animation.frames = 3";
    assert_eq!(load(&text).frame_count(), 3);
    let scene = Loader::new().set("time", 0.5).parse(&text).unwrap();
    assert_eq!((scene.frame_count(), corners(&scene)), (1, vec![[1.5; 3]]));
}

#[test]
fn strings_show_numbers_and_points() {
    let text = objects(&["type = 'text', at = [0, 0], text = '#{pi:2} of #{[1, 2] * 2}, #{1/4}'"]);
    let Shape::Label(label) = &resolve(&text).objects[0].shape else { panic!("not a label") };
    assert_eq!(&*label.block.text, "3.14 of (2, 4), 0.25");
}

#[test]
fn colours_are_css() {
    for color in ["crimson", "CRIMSON", "#DC143C", "rgb(220 20 #{6 * 10})"] {
        let stroke = &stroke_styles(&line(&format!("stroke = '{color}'")))[0];
        assert_eq!(stroke.pen.color.to_bytes()[..3], [220, 20, 60], "{color}");
    }
    assert_eq!(
        stroke_styles(&line("stroke = 'rgb(0 0 0 / 50%)', opacity = 0.5"))[0].pen.color.alpha,
        0.25
    );
    assert!(stroke_styles(&line("stroke = 'None'")).is_empty());
}

#[test]
fn transforms_apply_first_to_last() {
    for (steps, expected) in [
        ("{ translate = [1, 0] }, { rotate = 90 }", [-2.0, 2.0, 3.0]),
        ("{ rotate = 90 }, { translate = [1, 0] }", [-1.0, 1.0, 3.0]),
        ("{ rotate = 90, axis = 'x', about = [0, 1, 0] }", [1.0, -2.0, 1.0]),
        ("{ rotate = 120, axis = [1, 1, 1] }", [3.0, 1.0, 2.0]),
        ("{ scale = [2, 3] }", [2.0, 6.0, 3.0]),
        ("{ mirror = 'x' }, { mirror = 'xy' }", [1.0, -2.0, -3.0]),
        ("{ shear = { xy = 2, zx = 1 } }", [5.0, 2.0, 4.0]),
        ("{ matrix = [[0, 2, 2], [2, 0, 0], [0, 0, 2]] }", [3.0, 1.0, 3.0]),
    ] {
        let keys = format!("type = 'points', points = [[1, 2, 3]], transform = [{steps}]");
        assert_eq!(corners(&load(&objects(&[&keys]))), [expected], "{steps}");
    }
}

#[test]
fn path_data_follows_svg() {
    for (data, expected) in [
        ("m1 1h2v3z", [3.0, 4.0]),
        ("M0 0A1 1 0 0 0 2 0", [2.0, 1.0]),
        ("M0 0A.1 .1 0 0 0 4 0", [4.0, 2.0]),
        ("M0 0Q1 -2 2 0T4 0", [4.0, 1.0]),
        ("M0 0C0 -4 1 -4 1 0s1 4 1 0", [2.0, 3.0]),
    ] {
        let scene = load(&objects(&[&format!("type = 'path', d = '{data}'")]));
        assert_eq!(corners(&scene)[0][..2], expected, "{data}");
    }
}
