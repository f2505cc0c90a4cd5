//! Errors and warnings about scales and details.

use super::support::{assert_refused, assert_warnings, load};

#[test]
fn a_scale_is_refused_where_a_unit_has_no_one_length() {
    for (keys, message, help) in [
        ("projection = 'perspective', scale = ‸'1mm'", "in perspective", "`projection`"),
        ("aspect = 'stretch', scale = ‸'1mm'", "stretch", "`aspect`"),
        ("proportions = [1, 1, 2], scale = ‸'1mm'", "`proportions`", "remove `scale`"),
        ("window = { x = [0, 1], y = [0, 1] }, scale = ‸2", "cannot both", "keep one"),
        ("scale = ‸'0mm'", "above 0", "above 0"),
    ] {
        assert_refused(&format!("camera = {{ {keys} }}"), message, help);
    }
    let inherited =
        "camera = { projection = 'perspective', scale = ‸2 }\npanel = [{ camera.view = 'top' }]";
    assert_refused(inherited, "in perspective", "remove");
    load("camera.scale = 2\npanel = [{}, { camera.projection = 'perspective' }]");
}

#[test]
fn a_zoom_needs_another_panel_and_a_part_of_it() {
    for (panels, message, help) in [
        ("{ zoom = ‸{ x = [0, 1] } }", "no panel before", "empty [[panel]]"),
        ("{ id = 'a', zoom = { of = ‸'a', x = [0, 1] } }", "itself", "the whole"),
        ("{ id = 'front' }, { zoom = { of = ‸'frnt', x = [0, 1] } }", "no panel has", "front"),
        (
            "{ id = 'a', zoom = { of = 'b', x = [0, 1] } }, { id = 'b', zoom = { of = ‸'a' } }",
            "cycle",
            "the whole",
        ),
        ("{ id = 'a' }, { id = ‸'a' }", "another panel", "its own"),
        ("{}, { zoom = ‸{ factor = 2 } }", "which part", "`at` and `radius`"),
        ("{}, { zoom = ‸{ at = [0, 0] } }", "`radius` is missing", "add"),
        ("{}, { zoom = { at = [0, 0], radius = 1, ‸x = [0, 1] } }", "no effect", "remove"),
        ("{}, { zoom = { x = [0, 1], factor = ‸0 } }", "a factor", "a factor"),
        ("{}, { zoom.x = [0, 1], ‸camera.view = 'top' }", "no effect with `zoom`", "remove"),
    ] {
        assert_refused(&format!("panel = [{panels}]"), message, help);
    }
}

#[test]
fn a_panel_that_cannot_show_what_is_asked_is_a_warning() {
    for (keys, message, help) in [
        ("camera.scale = ‸'20cm'", "does not fit the page", "smaller `scale`"),
        ("camera = { scale = ‸9, target = [90, 0] }", "too far from the middle", "more room"),
        ("panel = [{}, { zoom = ‸{ x = [0, 1], factor = 50 } }]", "fit panel 2", "`factor`"),
        ("panel = [{}, { zoom = ‸{ at = [0, 0], radius = 9 } }]", "no room to magnify", "smaller"),
        (
            "panel = [{ camera.window = { x = [0, 1], y = [0, 1] } }, { zoom = ‸{ x = [5, 6] } }]",
            "outside what panel 1 shows",
            "coordinates",
        ),
    ] {
        assert_warnings(&format!("object = [{{ type = 'circle' }}]\n{keys}"), &[(message, help)]);
    }
}
