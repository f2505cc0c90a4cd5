//! Object numbering and stream compression.

use pdf_writer::{Pdf, Ref, Settings};
use zlib_rs::{DeflateConfig, ReturnCode};

/// Omits optional whitespace.
pub const COMPACT: Settings = Settings { pretty: false };

/// A PDF being written, with the next unused object number.
pub struct PdfFile {
    pub pdf: Pdf,
    next: Ref,
}

impl PdfFile {
    pub fn new() -> Self {
        let mut pdf = Pdf::with_settings(COMPACT);
        // PDF 1.5 is the newest version that pdfLaTeX includes without a warning.
        pdf.set_version(1, 5);
        Self { pdf, next: Ref::new(1) }
    }

    /// Allocates an object number.
    pub fn reserve(&mut self) -> Ref {
        self.next.bump()
    }
}

/// Compresses `bytes` for a stream with the `FlateDecode` filter.
pub fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut compressed = vec![0; zlib_rs::compress_bound(bytes.len())];
    let (written, status) =
        zlib_rs::compress_slice(&mut compressed, bytes, DeflateConfig::default());
    assert_eq!(status, ReturnCode::Ok, "the buffer has the worst-case size");
    written.to_vec()
}
