//! Curves that are named by their ids.

use super::support::*;

fn dot(at: &str) -> String {
    format!("type = 'points', points = ['{at}']")
}

fn link(id: &str, end: &str) -> String {
    format!("type = 'line', id = '{id}', points = [[0, 0], '{end}']")
}

#[test]
fn a_curve_may_be_used_before_it_is_declared() {
    let links = [link("a", "2 * point(b, 1)"), link("b", "2 * point(c, 1)"), link("c", "[1, 2]")];
    let scene = load(&objects(&[&dot("point(a, 0.5)"), &links[0], &links[1], &links[2]]));
    assert_eq!(corners(&scene)[..2], [[2.0, 4.0, 0.0], [4.0, 8.0, 0.0]]);
}

#[test]
fn a_curve_waits_for_its_variables() {
    let all = [dot("point(b, 1)"), link("a", "P"), link("b", "P"), link("c", "[1, 2]")];
    let text = objects(&all.each_ref().map(String::as_str)) + "vars.P = 'point(c, 1)'";
    assert_eq!(corners(&load(&text))[0], [1.0, 2.0, 0.0]);
}

#[test]
fn a_curve_waits_for_its_own_transform_and_its_groups() {
    let (moved, step) = (link("a", "[1, 1]"), "transform = [{ translate = 'point(b, 1)' }]");
    for moved in
        [format!("{moved}, {step}"), format!("type = 'group', {step}, object = [{{ {moved} }}]")]
    {
        let text = objects(&[&dot("point(a, 1)"), &moved, &link("b", "[5, 0]")]);
        assert_eq!(corners(&load(&text))[0], [6.0, 1.0, 0.0]);
    }
}

#[test]
fn a_point_of_a_curve_stays_on_it_inside_a_group() {
    let child = dot("point(a, 1)");
    let group = format!("type = 'group', transform = [{{ scale = 4 }}], object = [{{ {child} }}]");
    assert_eq!(corners(&load(&objects(&[&link("a", "[1, 2]"), &group])))[1], [1.0, 2.0, 0.0]);
}

#[test]
fn each_panel_has_its_own_ids_and_may_borrow_another_panels() {
    let panel = |own: &[&str]| format!("[[panel]]\n{}", objects(own));
    let user = dot("point(a, 1)");
    let text = panel(&[&user, &link("a", "[1, 1]")]) + &panel(&[&user, &link("a", "[2, 2]")]);
    let ends: Vec<_> = corners(&load(&(text + &panel(&[&user])))).iter().map(|it| it[0]).collect();
    assert_eq!(ends, [1.0, 1.0, 2.0, 2.0, 1.0]);
}

#[test]
fn the_copies_of_a_repeat_can_have_ids_of_their_own() {
    let chain = link("c#{i}", "[i, 1]");
    let text = objects(&[&dot("point(c2, 1)"), &format!("{chain}, repeat = {{ i = [1, 3] }}")]);
    assert_eq!(corners(&load(&text))[0], [2.0, 1.0, 0.0]);
}

#[test]
fn bad_references() {
    let cycle = [link("a", "point(b, 1)"), link("b", "point(a, 1)")];
    let cycle = cycle.map(|keys| keys.replace("'point(", "‸'point("));
    assert_errors(&objects(&[&cycle[0], &cycle[1]]), &[("is waiting", "a cycle of ids"); 2]);
    let arch = link("arch", "[1, 1]");
    for (keys, message, help) in [
        ("type = 'tube', curve = ‸'arc'", "unknown curve `arc`", "did you mean `arch`?"),
        ("type = 'tube', curve = ‸'ball'", "not one parametric curve", "name a line"),
        ("type = 'box', id = ‸'arch'", "another object has this id", "its own"),
    ] {
        assert_refused(&objects(&[&arch, keys, "type = 'sphere', id = 'ball'"]), message, help);
    }
}

#[test]
fn a_reference_can_cross_the_chunks_of_a_long_list() {
    let entry = |index: usize| match index {
        5 => r#"{ type = "points", points = ["point(late, 1)"] }"#.to_owned(),
        3000 => r#"{ type = "line", id = "late", points = [[0, 0], [3000, 0]] }"#.to_owned(),
        _ => format!(r#"{{ type = "points", points = [[{index}, 0]] }}"#),
    };
    let entries: Vec<_> = (0..4000).map(entry).collect();
    let scene = load(&format!("object = [{}]", entries.join(",")));
    let found = scene.objects().into_iter().map(|object| object.bounds.unwrap()[1].x as usize);
    assert!(found.eq((0..4000).map(|index| if index == 5 { 3000 } else { index })));
}
