//! Worked values for `kampyle::compare`.

use kampyle::RgbaImage;
use kampyle::compare::{Diff, Image, MaxPixels, Region, Statistics, Tolerance};

use crate::support::{Folder, dotted_image, edge_image, grey_image};

fn compare(a: RgbaImage, b: RgbaImage, adjust: impl FnOnce(&mut Tolerance)) -> Statistics {
    let (a, b, mut tolerance) = (Image::from(a), Image::from(b), Tolerance::default());
    adjust(&mut tolerance);
    let diff = Diff::new(&a, &b, &tolerance);
    assert_eq!(diff.is_match(), diff.statistics().is_match());
    diff.statistics()
}

#[test]
fn statistics() {
    let dot = compare(grey_image(255), dotted_image(0), |_| {});
    assert!(!dot.is_match() && dot.to_string().lines().count() == 1);
    assert_eq!((dot.different_pixels, dot.allowed_pixels, dot.max_delta), (1, 0, 255));
    assert_eq!(dot.bounds, Some(Region { x: 7, y: 2, width: 1, height: 1 }));
    // The mean squared error is 1/100.
    assert!((dot.psnr.unwrap() - 20.0).abs() < 1e-9);
    assert_eq!(dot.to_json()["bounds"], serde_json::json!([7, 2, 1, 1]));

    // With no variance, SSIM is (2ab + C1) / (a² + b² + C1).
    let flat = compare(grey_image(51), grey_image(102), |_| {});
    assert!((flat.ssim.unwrap() - 0.1601 / 0.2001).abs() < 1e-9);

    let same = compare(grey_image(9), grey_image(9), |_| {});
    assert!(same.is_match());
    assert_eq!((same.psnr, same.ssim, same.bounds), (Some(f64::INFINITY), Some(1.0), None));

    let wider = compare(RgbaImage::new(2, 3), RgbaImage::new(4, 3), |it| it.tolerance = 255);
    assert!(!wider.is_match());
    assert_eq!((wider.sizes, wider.different_pixels), ([[2, 3], [4, 3]], 6));
    assert_eq!((wider.psnr, wider.ssim), (None, None));
}

#[test]
fn each_field_of_a_tolerance() {
    let matches = |level, adjust: &dyn Fn(&mut Tolerance)| {
        compare(grey_image(255), dotted_image(level), adjust).is_match()
    };
    assert!(!matches(254, &|_| {}));
    assert!(matches(250, &|it| it.tolerance = 5) && !matches(249, &|it| it.tolerance = 5));
    assert!(matches(0, &|it| it.perceptual = Some(1.0)));
    assert!(!matches(0, &|it| it.perceptual = Some(0.99)));
    for (x, covers) in [(6, true), (5, false)] {
        let region = Region { x, y: 2, width: 2, height: 1 };
        assert_eq!(matches(0, &|it| it.ignore = vec![region]), covers);
    }
    assert!(matches(0, &|it| it.max_pixels = MaxPixels::Count(1)));
    assert!(matches(0, &|it| it.max_pixels = MaxPixels::Percent(1.0)));
    assert!(!matches(0, &|it| it.max_pixels = MaxPixels::Percent(0.9)));
    assert!(compare(edge_image(255), edge_image(99), |it| it.ignore_aa = true).is_match());
    assert!(!matches(0, &|it| it.ignore_aa = true));
}

#[test]
fn parsing() {
    assert_eq!(MaxPixels::default(), MaxPixels::Count(0));
    assert_eq!("10".parse(), Ok(MaxPixels::Count(10)));
    assert_eq!("0.5%".parse(), Ok(MaxPixels::Percent(0.5)));
    assert_eq!("1,2,3,4".parse(), Ok(Region { x: 1, y: 2, width: 3, height: 4 }));
    assert!("many".parse::<MaxPixels>().is_err() && "1,2,3".parse::<Region>().is_err());
}

#[test]
fn files() {
    let folder = Folder::new();
    let wide = Image::open(folder.write_image("wide.png", &RgbaImage::new(4, 3))).unwrap();
    assert_eq!(wide.size(), [4, 3]);
    assert!(Image::open(folder.write("bad.png", "text")).is_err());

    let (a, b) = (grey_image(255).into(), dotted_image(0).into());
    Diff::new(&a, &b, &Tolerance::default()).save_picture(folder.path("diff.png")).unwrap();
    let [red, green, blue, _] = folder.image("diff.png")[(7, 2)].0;
    assert!(red > 200 && green < 60 && blue < 60);
}
