//! Groups, styles and repeats.

use super::support::*;

fn widths(text: &str) -> Vec<f64> {
    stroke_styles(text).iter().map(|stroke| stroke.pen.width).collect()
}

#[test]
fn style_passes_from_the_default_through_groups_and_names_to_own_keys() {
    let own = ["", ", style = 'a'", ", style = ['a', 'b']", ", width = 6, style = 'b'"];
    let children = own.map(|keys| format!("{{ {LINE}{keys} }}")).join(", ");
    let group = format!("type = 'group', width = 3, object = [{children}]");
    let styles = "[style]\ndefault.width = 2\na.width = 4\nb.width = 5";
    assert_eq!(widths(&(objects(&[LINE, &group, LINE]) + styles)), [2.0, 3.0, 4.0, 5.0, 6.0, 2.0]);
}

#[test]
fn a_group_transforms_its_children_after_their_own_steps() {
    let child = format!("{{ {LINE}, transform = [{{ translate = [1, 0] }}] }}");
    let group = format!("type = 'group', transform = [{{ scale = 3 }}], object = [{child}]");
    assert_eq!(corners(&load(&objects(&[&group]))), [[6.0, 3.0, 0.0]]);
}

#[test]
fn a_filled_shape_has_no_outline_but_an_open_line_in_its_group_has() {
    let group =
        format!("type = 'group', fill = 'red', object = [{{ type = 'circle' }}, {{ {LINE} }}]");
    assert_eq!(stroke_styles(&objects(&[&group])).len(), 1);
}

#[test]
fn a_repeat_includes_both_ends_and_may_use_outer_counters() {
    let text = line("repeat = { i = [1, 3], j = [2, 'i'] }, width = '10 * i + j'") + "vars.i = 9";
    assert_eq!(widths(&text), [22.0, 32.0, 33.0]);
}

#[test]
fn a_named_style_sees_the_counter_and_a_variable_does_not() {
    let text = line("repeat = { i = [1, 2] }, style = 'a'") + "style.a.width = 'i'";
    assert_eq!(widths(&text), [1.0, 2.0]);
    let text = line("repeat = { i = [1, 2] }, width = 'w'") + "vars.w = '‸i'";
    assert_refused(&text, "unknown name `i`", "");
}

#[test]
fn the_palette_cycles_and_starts_again_in_each_panel() {
    let own = line("stroke = 'palette', repeat = { i = [1, 2] }");
    let shared = line("stroke = 'palette'") + "canvas.palette = ['#100000', '#200000']";
    let strokes = stroke_styles(&format!("{shared}\n[[panel]]\n{own}[[panel]]\n{own}"));
    let reds: Vec<_> = strokes.iter().map(|stroke| stroke.pen.color.to_bytes()[0]).collect();
    assert_eq!(reds, [16, 32, 16, 32, 16]);
}

#[test]
fn toml_and_json_give_the_same_picture_in_any_letter_case() {
    let toml = "canvas = { size = [40, '0.3in'], mode = 'Smooth' }\nvars.r = 0x2\n\
        [[object]]\ntype = 'TORUS'\nradius = 'r'\ntube_radius = 1e-1\nfill = 'Teal'";
    let json = r#"{"object": [{"fill": "teal", "type": "torus", "radius": "r", "tube_radius": 0.1}],
        "vars": {"r": 2}, "canvas": {"size": [40, "0.3in"]}}"#;
    let picture = load(toml).render();
    assert!(picture == load(json).render());
    assert!(picture.pixels().any(|pixel| pixel.0 != [255; 4]));
}
