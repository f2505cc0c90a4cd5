//! Frames, and the files that hold them.

use std::io::Cursor;

use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use kampyle::{Format, Loader, Scene};
use serde_json::{Value, json};

use crate::support::{BLUE, Picture, RED, load, with};

/// A red disc that leaves a blue one.
fn parting() -> Value {
    json!({ "canvas": { "size": [240, 80] }, "animation": { "frames": 5, "fps": 10 }, "object": [
        { "type": "circle", "fill": "blue" },
        { "type": "circle", "center": ["3 + 8 * time", 0], "fill": "red" },
    ] })
}

fn frames(scene: &Scene) -> Vec<Picture> {
    (0..scene.frame_count()).map(|index| Picture(scene.render_frame(index).unwrap())).collect()
}

#[test]
fn the_framing_holds_still_and_has_room_for_every_frame() {
    for trim in [false, true] {
        let frames = frames(&load(&with(&parting(), json!({ "canvas": { "trim": trim } }))));
        let extents =
            |fill| frames.iter().map(|it| it.extent_of(|color| color == fill)).collect::<Vec<_>>();
        let (blue, red) = (extents(BLUE), extents(RED));
        assert!(blue.iter().all(|extent| *extent == blue[0]));
        assert!(red.windows(2).all(|pair| pair[1][0].x > pair[0][0].x + 25.0));
        assert!(frames.iter().all(|frame| frame.extent()[1].x < frames[0].0.width().into()));
    }
}

#[test]
fn time_runs_to_one_or_stops_a_step_short() {
    let fixed =
        with(&parting(), json!({ "camera": { "window": { "x": [-2, 13], "y": [-2, 2] } } }));
    for (is_cyclic, time) in [(false, "1"), (true, "4 / 5")] {
        let scene = with(&fixed, json!({ "animation": { "cyclic": is_cyclic } }));
        let still = Loader::new().set("time", time).parse(&scene.to_string()).unwrap();
        assert_eq!(still.frame_count(), 1);
        assert!(still.render() == load(&scene).render_frame(4).unwrap());
        assert!(load(&scene).render_frame(5).is_err());
    }
}

#[test]
fn apng_and_gif_hold_every_frame_at_its_rate() {
    let scene = load(&parting());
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
fn a_fault_in_a_late_frame_is_found_on_loading() {
    for change in [
        json!({ "vars": { "a": "sqrt(0.9 - time)" } }),
        json!({ "canvas": { "dpi": "96 + time" } }),
    ] {
        assert!(with(&parting(), change).to_string().parse::<Scene>().is_err());
    }
}
