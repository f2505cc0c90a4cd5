//! The ways of writing a value that the JSON Schema does not list.

use kampyle::{RgbaImage, Scene};

fn render(text: &str) -> RgbaImage {
    text.parse::<Scene>().unwrap().render()
}

#[test]
fn colors_are_those_of_css() {
    for (color, expected) in [
        ("crimson", [220, 20, 60, 255]),
        ("#f80", [255, 136, 0, 255]),
        ("#1f77b4", [31, 119, 180, 255]),
        ("#ff000033", [255, 0, 0, 51]),
        ("rgb(1, 2, 3)", [1, 2, 3, 255]),
        ("rgb(0 0 255 / 20%)", [0, 0, 255, 51]),
        ("hsl(120 100% 20%)", [0, 102, 0, 255]),
    ] {
        let image = render(&format!("canvas = {{ size = [2, 2], background = '{color}' }}"));
        assert_eq!(image[(0, 0)].0, expected, "{color}");
    }
    assert_eq!(render("canvas = { size = [2, 2], background = 'none' }")[(0, 0)][3], 0);
}

#[test]
fn types_words_colors_and_units_ignore_letter_case() {
    let text = "canvas = { size = ['1CM', '8Mm'], background = 'None', look = 'Line-Art' }
        camera.view = 'ISOMETRIC'
        object = [{ type = 'Box', stroke = 'Crimson' }]";
    assert!(render(text) == render(&text.to_lowercase()));
}
