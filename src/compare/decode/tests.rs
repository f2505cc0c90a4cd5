use std::io::Cursor;

use image::{DynamicImage, ImageBuffer, ImageFormat, LumaA, Rgba, RgbaImage};
use proptest::prelude::*;

use super::file;
use super::stack::{Blend, Dispose};
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::compare::Image;
use crate::export::image::{GifFrame, GifWriter};

fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn decode(bytes: &[u8]) -> Result<Image, Diagnostic> {
    file::decode(bytes, usize::MAX)
}

fn greys() -> DynamicImage {
    image::GrayImage::from_fn(16, 16, |x, y| [(x * y) as u8].into()).into()
}

#[test]
fn every_layout_gives_the_same_pixels() {
    let grey = greys();
    let layouts: [DynamicImage; 6] = [
        grey.clone(),
        grey.to_luma16().into(),
        grey.to_luma_alpha8().into(),
        grey.to_rgb8().into(),
        grey.to_rgb16().into(),
        grey.to_rgba8().into(),
    ];
    let others = [ImageFormat::WebP, ImageFormat::Gif].map(|f| encoded(grey.to_rgba8(), f));
    for bytes in layouts.map(|image| encoded(image, ImageFormat::Png)).iter().chain(&others) {
        let image = decode(bytes).unwrap();
        assert_eq!(image.pixel(3, 5), [15 * 257, 15 * 257, 15 * 257, 65_535]);
        assert_eq!(image.to_rgba8(), grey.to_rgba8().into_raw());
    }
}

#[test]
fn sixteen_bits_are_kept() {
    let image = ImageBuffer::from_pixel(2, 2, LumaA([1001_u16, 40_001]));
    let image = decode(&encoded(image, ImageFormat::Png)).unwrap();
    assert_eq!(image.pixel(1, 1), [1001, 1001, 1001, 40_001]);
}

#[test]
fn a_truncated_file_is_an_error() {
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::WebP, ImageFormat::Gif] {
        let bytes = encoded(greys().to_rgb8(), format);
        assert!(decode(&bytes).is_ok(), "{format:?}");
        for length in 0..bytes.len() - 24 {
            assert!(decode(&bytes[..length]).is_err(), "{format:?} at {length}");
        }
    }
}

#[test]
fn a_declared_size_over_a_limit_is_refused() {
    for (side, limit) in [(40_000, limits::IMAGE_SIDE), (30_000, limits::IMAGE_BYTES)] {
        let mut bytes = Vec::new();
        let mut writer = png::Encoder::new(&mut bytes, side, side).write_header().unwrap();
        writer.write_chunk(png::chunk::IDAT, &[0x78, 0x01]).unwrap();
        drop(writer);
        assert!(decode(&bytes).unwrap_err().message().contains(limit.unit));
    }
}

#[test]
fn a_jpeg_too_short_for_its_size_is_not_filled_in() {
    let mut bytes = encoded(greys(), ImageFormat::Jpeg);
    let frame = bytes.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    bytes[frame + 5..frame + 9].fill(0x20);
    assert!(decode(&bytes).unwrap_err().message().contains("ends too soon"));
}

#[test]
fn frames_are_stacked() {
    let mut bytes = Vec::new();
    let mut writer = GifWriter::new(&mut bytes, 3, 2, 10.0).unwrap();
    for red in [0, 255] {
        let frame = RgbaImage::from_pixel(3, 2, Rgba([red, 0, 0, 255]));
        writer.write_frame(GifFrame::new(&frame)).unwrap();
    }
    writer.finish().unwrap();
    let image = decode(&bytes).unwrap();
    assert_eq!((image.size(), image.pixel(0, 1)[0], image.pixel(0, 2)[0]), ([3, 4], 0, 65_535));
    assert_eq!(file::decode(&bytes, 1).unwrap().size(), [3, 2]);
}

/// The side of the canvas in the animations below.
const SIDE: u32 = 6;

const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

/// A frame that is a rectangle of one colour.
#[derive(Clone, Copy, Debug)]
struct Frame {
    at: [u32; 2],
    size: [u32; 2],
    color: [u8; 4],
    blend: Blend,
    dispose: Dispose,
}

fn full(color: [u8; 4]) -> Frame {
    Frame { at: [0, 0], size: [SIDE; 2], color, blend: Blend::Source, dispose: Dispose::None }
}

/// The colours of one pixel in each frame, by the formulas of the PNG specification.
fn play(frames: &[Frame], [x, y]: [u32; 2]) -> Vec<[u8; 4]> {
    let mut canvas = [0; 4];
    let show = |frame: &Frame| {
        let covers = |at: u32, k: usize| (frame.at[k]..frame.at[k] + frame.size[k]).contains(&at);
        if !(covers(x, 0) && covers(y, 1)) {
            return canvas;
        }
        let [top, bottom] = [frame.color, canvas].map(|color| color.map(f64::from));
        let weight =
            if frame.blend == Blend::Over { bottom[3] * (1.0 - top[3] / 255.0) } else { 0.0 };
        let alpha = top[3] + weight;
        let mix = |k: usize| (top[k] * top[3] + bottom[k] * weight) / alpha;
        let shown = [mix(0), mix(1), mix(2), alpha].map(|it| (it + 1e-9).round() as u8);
        canvas = match frame.dispose {
            Dispose::None => shown,
            Dispose::Background => [0; 4],
            Dispose::Previous => canvas,
        };
        shown
    };
    frames.iter().map(show).collect()
}

#[track_caller]
fn assert_plays(bytes: &[u8], frames: &[Frame]) {
    let image = decode(bytes).unwrap();
    assert_eq!(image.size(), [SIDE, SIDE * frames.len() as u32]);
    for (x, y) in (0..SIDE * SIDE).map(|k| (k % SIDE, k / SIDE)) {
        for (index, expected) in (0..).zip(play(frames, [x, y])) {
            let found =
                image.pixel(x as usize, (index * SIDE + y) as usize).map(|it| (it / 257) as u8);
            let are_clear = found[3] == 0 && expected[3] == 0;
            assert!(found == expected || are_clear, "{found:?} at {x}, {y} of frame {index}");
        }
    }
}

/// An APNG in the format that `configure` sets. `pixel` gives the bytes that stand for a colour.
fn apng_with(
    default: Option<[u8; 4]>,
    frames: &[Frame],
    configure: impl FnOnce(&mut png::Info),
    pixel: impl Fn([u8; 4]) -> Vec<u8>,
) -> Vec<u8> {
    let (mut bytes, mut info) = (Vec::new(), png::Info::with_size(SIDE, SIDE));
    configure(&mut info);
    // Adam7 stores the rows of seven smaller images, each with its own start and step in x and y.
    let adam7 = [
        [0, 0, 8, 8],
        [4, 0, 8, 8],
        [0, 4, 4, 8],
        [2, 0, 4, 4],
        [0, 2, 2, 4],
        [1, 0, 2, 2],
        [0, 1, 1, 2],
    ];
    let passes = if info.interlaced { &adam7[..] } else { &[[0, 0, 1, 1]] };
    let data = |frame: &Frame| {
        let mut rows = Vec::new();
        for &[x, y, dx, dy] in passes.iter().filter(|pass| pass[0] < frame.size[0]) {
            let row = pixel(frame.color).repeat((frame.size[0] - x).div_ceil(dx) as usize);
            let count = frame.size[1].saturating_sub(y).div_ceil(dy) as usize;
            rows.extend([&[0], &row[..]].concat().repeat(count));
        }
        let mut buffer = vec![0; 2 * rows.len() + 64];
        zlib_rs::compress_slice(&mut buffer, &rows, Default::default()).0.to_vec()
    };
    let mut writer = png::Encoder::with_info(&mut bytes, info).unwrap().write_header().unwrap();
    let mut write = |kind, parts: &[&[u8]]| writer.write_chunk(kind, &parts.concat()).unwrap();
    write(png::chunk::acTL, &[&(frames.len() as u32).to_be_bytes(), &[0; 4]]);
    if let Some(color) = default {
        write(png::chunk::IDAT, &[&data(&full(color))]);
    }
    let mut sequence = (0_u32..).map(u32::to_be_bytes);
    for (index, frame) in frames.iter().enumerate() {
        let area: Vec<u8> =
            [frame.size, frame.at].concat().into_iter().flat_map(u32::to_be_bytes).collect();
        let timing_and_modes = [0, 1, 0, 10, frame.dispose as u8, frame.blend as u8];
        write(png::chunk::fcTL, &[&sequence.next().unwrap(), &area, &timing_and_modes]);
        if index == 0 && default.is_none() {
            write(png::chunk::IDAT, &[&data(frame)]);
        } else {
            write(png::chunk::fdAT, &[&sequence.next().unwrap(), &data(frame)]);
        }
    }
    drop(writer);
    bytes
}

fn apng(default: Option<[u8; 4]>, frames: &[Frame]) -> Vec<u8> {
    apng_with(default, frames, |info| info.color_type = png::ColorType::Rgba, Vec::from)
}

fn animated_webp(frames: &[Frame]) -> Vec<u8> {
    let chunk = |kind: &[u8], data: &[u8]| {
        [kind, &(data.len() as u32).to_le_bytes(), data, &[0][..data.len() % 2]].concat()
    };
    let u24s = |values: &[u32]| -> Vec<u8> {
        values.iter().flat_map(|value| value.to_le_bytes().into_iter().take(3)).collect()
    };
    let header = [vec![0x12, 0, 0, 0], u24s(&[SIDE - 1; 2])].concat();
    let mut body = [b"WEBP".to_vec(), chunk(b"VP8X", &header), chunk(b"ANIM", &[0; 6])].concat();
    for &Frame { at: [x, y], size: [width, height], color, blend, dispose } in frames {
        let still = encoded(RgbaImage::from_pixel(width, height, Rgba(color)), ImageFormat::WebP);
        let flags = 2 * u8::from(blend == Blend::Source) + u8::from(dispose == Dispose::Background);
        let area = u24s(&[x / 2, y / 2, width - 1, height - 1, 100]);
        body.extend(chunk(b"ANMF", &[&area[..], &[flags], &still[12..]].concat()));
        body.extend(chunk(b"note", b"unknown"));
    }
    chunk(b"RIFF", &body)
}

fn animated_gif(frames: &[Frame]) -> Vec<u8> {
    let mut encoder = gif::Encoder::new(Vec::new(), SIDE as u16, SIDE as u16, &[]).unwrap();
    for frame in frames {
        let [[left, top], [width, height]] = [frame.at, frame.size].map(|it| it.map(|n| n as u16));
        let dispose = gif::DisposalMethod::from_u8(frame.dispose as u8 + 1).unwrap();
        let pixels = vec![0; usize::from(width * height)];
        let transparent = (frame.color[3] == 0).then_some(0);
        let plain =
            gif::Frame::from_palette_pixels(width, height, pixels, &frame.color[..3], transparent);
        encoder.write_frame(&gif::Frame { left, top, dispose, ..plain }).unwrap();
    }
    encoder.into_inner().unwrap()
}

/// Animations whose first frame fills the canvas, and whose offsets are even, as WebP requires.
fn animations() -> impl Strategy<Value = Vec<Frame>> {
    let span = || {
        let partial = (0..SIDE / 2).prop_flat_map(|half| (Just(2 * half), 1..=SIDE - 2 * half));
        prop_oneof![Just((0, SIDE)), partial]
    };
    let alpha = prop_oneof![Just(0), Just(255), any::<u8>()];
    let blend = prop::sample::select(&[Blend::Source, Blend::Over][..]);
    let dispose =
        prop::sample::select(&[Dispose::None, Dispose::Background, Dispose::Previous][..]);
    let frame = (span(), span(), any::<[u8; 3]>(), alpha, blend, dispose).prop_map(
        |((x, width), (y, height), [r, g, b], alpha, blend, dispose)| Frame {
            at: [x, y],
            size: [width, height],
            color: [r, g, b, alpha],
            blend,
            dispose,
        },
    );
    prop::collection::vec(frame, 1..7).prop_map(|mut frames| {
        (frames[0].at, frames[0].size) = ([0; 2], [SIDE; 2]);
        frames
    })
}

proptest! {
    #![proptest_config(crate::base::testing::seeded(200))]

    #[test]
    fn apng_frames_are_blended_and_disposed_of(frames in animations(), is_interlaced: bool) {
        let configure = |info: &mut png::Info| {
            (info.color_type, info.interlaced) = (png::ColorType::Rgba, is_interlaced);
        };
        assert_plays(&apng_with(None, &frames, configure, Vec::from), &frames);
    }

    #[test]
    fn webp_frames_are_blended_and_disposed_of(mut frames in animations()) {
        for frame in frames.iter_mut().filter(|frame| frame.dispose == Dispose::Previous) {
            frame.dispose = Dispose::None;
        }
        assert_plays(&animated_webp(&frames), &frames);
    }

    #[test]
    fn gif_frames_are_blended_and_disposed_of(mut frames in animations()) {
        for frame in &mut frames {
            (frame.blend, frame.color[3]) = (Blend::Over, frame.color[3].min(1) * 255);
        }
        assert_plays(&animated_gif(&frames), &frames);
    }
}

#[test]
fn a_default_image_is_compared_but_is_not_a_frame() {
    let corner = Frame { size: [1, 1], blend: Blend::Over, ..full(GREEN) };
    let bytes = apng(Some(RED), &[corner]);
    let image = decode(&bytes).unwrap();
    assert_eq!(image.size(), [SIDE, 2 * SIDE + 1]);
    let column = [0, 1, 6, 7].map(|y| image.pixel(0, y).map(|it| (it / 257) as u8));
    assert_eq!(column, [GREEN, [0; 4], [0; 4], RED]);
    assert_eq!(file::decode(&bytes, 1).unwrap().size(), [SIDE; 2]);
    let frames = [full(RED), full(BLUE)];
    assert_plays(&apng(Some(RED), &frames), &frames);
}

#[test]
fn apng_frames_may_have_a_palette_or_a_transparent_grey() {
    let over = |color| Frame { at: [2, 2], size: [3, 1], blend: Blend::Over, ..full(color) };
    let frames = [full(RED), over([0, 0, 255, 51])];
    let indexed = |info: &mut png::Info| {
        info.color_type = png::ColorType::Indexed;
        (info.palette, info.trns) =
            (Some(vec![0, 0, 255, 255, 0, 0].into()), Some(vec![51].into()));
    };
    let bytes = apng_with(None, &frames, indexed, |color| vec![u8::from(color == RED)]);
    assert_plays(&bytes, &frames);
    assert_eq!(decode(&bytes).unwrap().pixel(2, 8), [204, 0, 51, 255].map(|it| it * 257));

    let frames = [full([9, 9, 9, 255]), over([7, 7, 7, 0]), over([8, 8, 8, 255])];
    let keyed = |info: &mut png::Info| info.trns = Some(vec![0, 7].into());
    assert_plays(&apng_with(None, &frames, keyed, |color| vec![color[0]]), &frames);
}

#[test]
fn apng_frames_are_blended_in_sixteen_bits() {
    let deep = |info: &mut png::Info| {
        (info.color_type, info.bit_depth) =
            (png::ColorType::GrayscaleAlpha, png::BitDepth::Sixteen);
    };
    // The four bytes of each colour are a grey and an alpha. 0x3333 is an alpha of one fifth.
    let frames = [full([1, 4, 255, 255]), Frame { blend: Blend::Over, ..full([0, 5, 0x33, 0x33]) }];
    let image = decode(&apng_with(None, &frames, deep, Vec::from)).unwrap();
    assert_eq!([0, 6].map(|y| image.pixel(0, y)), [260, 209].map(|it| [it, it, it, 65_535]));
}

#[test]
fn a_truncated_animation_is_an_error() {
    let frames = [RED, GREEN, BLUE].map(full);
    for bytes in [apng(None, &frames), animated_webp(&frames), animated_gif(&frames)] {
        for length in 0..bytes.len() - 1 {
            assert!(decode(&bytes[..length]).is_err(), "{} at {length}", bytes[..4].escape_ascii());
        }
    }
}

#[test]
fn an_apng_must_have_the_frames_that_it_declares() {
    let [one, two] = [1, 2].map(|count| apng(None, &vec![full(RED); count]));
    let end_of_actl = one.windows(4).position(|kind| kind == b"acTL").unwrap() + 16;
    for (start, rest) in [(&one, &two), (&two, &one)] {
        let error = decode(&[&start[..end_of_actl], &rest[end_of_actl..]].concat()).unwrap_err();
        assert!(error.message().contains("declares"), "{error}");
    }
}

#[test]
fn small_frames_on_a_large_canvas_count_as_the_canvas() {
    let large = |info: &mut png::Info| (info.width, info.height) = (10_000, 10_000);
    let bytes = apng_with(Some(RED), &[full(RED); 3], large, |color| vec![color[0]]);
    assert!(decode(&bytes).unwrap_err().message().contains(limits::IMAGE_BYTES.unit));
}
