//! The document structure: catalog, page and metadata.

use std::io::{self, Write};

use pdf_writer::{Filter, Finish, Rect, TextStr};

use super::content::ContentWriter;
use super::file::PdfFile;
use super::fonts::FontSubsets;
use crate::base::memory::Reservation;
use crate::export::vector::item::POINTS_PER_INCH;
use crate::export::vector::lower::lower;
use crate::render::display_list::DisplayList;

/// Writes a display list as a PDF file.
pub fn write(list: &DisplayList, out: &mut dyn Write) -> io::Result<()> {
    let (mut file, mut fonts) = (PdfFile::new(), FontSubsets::default());
    let [catalog, pages, page, contents, info] = [(); 5].map(|()| file.reserve());
    let points = list.inches * POINTS_PER_INCH;

    let mut writer = ContentWriter::new(&mut file, &mut fonts);
    writer.scale(points / list.size.as_dvec2());
    let mut memory = Reservation::default();
    writer.items(&lower(list, &mut memory).map_err(io::Error::other)?);
    let (stream, resources) = writer.finish();
    fonts.write(&mut file)?;

    let mut pdf = file.pdf;
    pdf.stream(contents, &stream).filter(Filter::FlateDecode);
    let size = Rect::new(0.0, 0.0, points.x as f32, points.y as f32);
    resources.write(pdf.page(page).parent(pages).media_box(size).contents(contents).resources());
    pdf.pages(pages).kids([page]).count(1);
    pdf.catalog(catalog).pages(pages);

    let mut info = pdf.document_info(info);
    info.producer(TextStr("Kampyle"));
    if let Some(title) = &list.title {
        info.title(TextStr(title));
    }
    if let Some(description) = &list.description {
        info.subject(TextStr(description));
    }
    info.finish();
    out.write_all(&pdf.finish())
}
