//! Animation: frames, `time`, and APNG and GIF output.

use std::io::Cursor;

use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use kampyle::{Format, Loader, Scene};
use serde_json::{Value, json};

use crate::support::{BLUE, Picture, RED, load, with};

/// A red disc that moves away from a fixed blue one.
fn moving_disc() -> Value {
    json!({ "canvas": { "size": [240, 80] }, "animation": { "frames": 5, "fps": 10 }, "object": [
        { "type": "circle", "fill": "blue" },
        { "type": "circle", "center": ["3 + 8 * time", 0], "fill": "red" },
    ] })
}

fn frames(scene: &Scene) -> Vec<Picture> {
    (0..scene.frame_count()).map(|index| Picture(scene.render_frame(index).unwrap())).collect()
}

#[test]
fn framing_is_constant_and_fits_every_frame() {
    for trim in [false, true] {
        let frames = frames(&load(&with(&moving_disc(), json!({ "canvas": { "trim": trim } }))));
        let extents = |fill| {
            frames.iter().map(|frame| frame.extent_of(|color| color == fill)).collect::<Vec<_>>()
        };
        let (blue, red) = (extents(BLUE), extents(RED));
        assert!(blue.iter().all(|extent| *extent == blue[0]));
        assert!(red.windows(2).all(|pair| pair[1][0].x > pair[0][0].x + 25.0));
        assert!(frames.iter().all(|frame| frame.extent()[1].x < frames[0].0.width().into()));
    }
}

#[test]
fn time_ends_at_one_or_one_step_earlier_if_cyclic() {
    let fixed =
        with(&moving_disc(), json!({ "camera": { "window": { "x": [-2, 13], "y": [-2, 2] } } }));
    for (is_cyclic, time) in [(false, "1"), (true, "4 / 5")] {
        let scene = with(&fixed, json!({ "animation": { "cyclic": is_cyclic } }));
        let still = Loader::new().set("time", time).parse(&scene.to_string()).unwrap();
        assert_eq!(still.frame_count(), 1);
        assert!(still.render() == load(&scene).render_frame(4).unwrap());
        assert!(load(&scene).render_frame(5).is_err());
    }
}

#[test]
fn apng_and_gif_contain_every_frame_with_its_delay() {
    let scene = load(&moving_disc());
    let file = |format| {
        let mut bytes = Vec::new();
        scene.export(format).to_writer(&mut bytes).unwrap();
        Cursor::new(bytes)
    };
    let apng = PngDecoder::new(file(Format::Png)).unwrap().apng().unwrap().into_frames();
    for (decoded, tolerance) in
        [(apng, 0), (GifDecoder::new(file(Format::Gif)).unwrap().into_frames(), 12)]
    {
        let decoded = decoded.collect_frames().unwrap();
        assert_eq!(decoded.len(), 5);
        for (found, expected) in decoded.into_iter().zip(frames(&scene)) {
            assert_eq!(std::time::Duration::from(found.delay()).as_millis(), 100);
            assert!(Picture(found.into_buffer()).distance(&expected) <= tolerance);
        }
    }
}

#[test]
fn an_error_in_a_late_frame_is_reported_on_loading() {
    for change in [
        json!({ "vars": { "a": "sqrt(0.9 - time)" } }),
        json!({ "canvas": { "dpi": "96 + time" } }),
    ] {
        assert!(with(&moving_disc(), change).to_string().parse::<Scene>().is_err());
    }
}
