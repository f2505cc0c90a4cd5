//! The page and the metadata.

use std::io::{self, Write};

use pdf_writer::{Filter, Finish, Rect, TextStr};

use super::canvas::Canvas;
use super::file::File;
use super::fonts::Fonts;
use crate::drawing::Drawing;
use crate::vector::lower::lower;

/// Writes a drawing as a PDF file.
pub fn write(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    let (mut file, mut fonts) = (File::new(), Fonts::default());
    let [catalog, pages, page, contents, info] = [(); 5].map(|()| file.reserve());
    let points = drawing.inches * 72.0;

    let mut canvas = Canvas::new(&mut file, &mut fonts);
    canvas.scale(points / drawing.size.as_dvec2());
    canvas.items(&lower(drawing));
    let (stream, resources) = canvas.finish();
    fonts.write(&mut file)?;

    let mut pdf = file.pdf;
    pdf.stream(contents, &stream).filter(Filter::FlateDecode);
    let size = Rect::new(0.0, 0.0, points.x as f32, points.y as f32);
    resources.write(pdf.page(page).parent(pages).media_box(size).contents(contents).resources());
    pdf.pages(pages).kids([page]).count(1);
    pdf.catalog(catalog).pages(pages);

    let mut info = pdf.document_info(info);
    info.producer(TextStr("Kampyle"));
    if let Some(title) = &drawing.title {
        info.title(TextStr(title));
    }
    if let Some(description) = &drawing.description {
        info.subject(TextStr(description));
    }
    info.finish();
    out.write_all(&pdf.finish())
}
