//! Binary STL, welded while it is read.
//!
//! Chunks of triangles are first welded separately and in parallel. That leaves about a sixth of
//! their corners to look up in the much larger table of the whole model. Vertices are numbered by
//! first use, so the result does not depend on the size of a chunk.

use std::io::{self, Read};
use std::path::Path;
use std::sync::{Arc, mpsc};

use glam::{DVec3, Vec3};

use super::colors::facet_colors;
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::base::parallel::par_map_batches;
use crate::geometry::mesh::{ExactWelder, Mesh, has_distinct_corners, weld_seams};
use crate::import::access::read_error;
use crate::import::model::content::Model;

const COMMENT_BYTES: usize = 80;

/// The size of the header: a comment, and the number of triangles.
pub const HEADER_BYTES: usize = COMMENT_BYTES + 4;

/// The size of a triangle: a normal, three corners and two attribute bytes.
const RECORD_BYTES: usize = 50;

type Record = [u8; RECORD_BYTES];

/// The number of triangles that are welded together, small enough for their table to fit the cache.
const CHUNK_RECORDS: usize = 1 << 12;

/// The number of chunks that are read and welded while the previous ones join the whole model.
const BATCH_CHUNKS: usize = 8;

/// Whether a file of `length` bytes holds exactly the triangles that its `head` declares.
pub fn has_exact_length(head: &[u8], length: u64) -> bool {
    declared_count(head)
        .is_some_and(|count| length == HEADER_BYTES as u64 + count * RECORD_BYTES as u64)
}

fn declared_count(head: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*head.get(..HEADER_BYTES)?.last_chunk()?).into())
}

/// Reads a whole binary STL file of `length` bytes from a stream.
pub fn read_binary(
    path: &Path,
    mut reader: impl Read + Send,
    length: u64,
) -> Result<Model, Diagnostic> {
    let mut head = Vec::new();
    let read = reader.by_ref().take(HEADER_BYTES as u64).read_to_end(&mut head);
    read.map_err(|cause| read_error(path, &cause))?;
    let (count, warning) = count_triangles(&head, length).map_err(|error| error.in_file(path))?;
    let mesh = read_mesh(reader, count, &head[..COMMENT_BYTES]).map_err(|error| match error {
        StlError::Unreadable(cause) => read_error(path, &cause),
        StlError::NotFinite { triangle } => {
            Diagnostic::error(format!("triangle {} has a corner that is not finite", triangle + 1))
                .with_help("the file is damaged: export or copy it again")
                .in_file(path)
        }
    })?;
    let warnings = warning.into_iter().map(|warning| warning.in_file(path)).collect();
    Ok(Model { mesh: Arc::new(mesh), warnings, ..Model::default() })
}

/// Returns the number of triangles to read, and a warning if the file holds more than that.
fn count_triangles(head: &[u8], length: u64) -> Result<(usize, Option<Diagnostic>), Diagnostic> {
    let body = length.saturating_sub(HEADER_BYTES as u64);
    let capacity = body / RECORD_BYTES as u64;
    let error = |message: String| {
        let help = "the file was cut short or is not STL: export or copy it again";
        Err(Diagnostic::error(message).with_help(help))
    };
    let count = match declared_count(head) {
        None => return error(format!("{length} bytes are too few for an STL file")),
        // A program that writes to a pipe cannot go back to fill in the count.
        Some(0) if body.is_multiple_of(RECORD_BYTES as u64) => capacity,
        Some(count) => count,
    };
    let mismatch =
        format!("the header claims {count} triangles, but the file has room for {capacity}");
    if count > capacity {
        let past_limit = limits::TRIANGLES.check(count).err();
        let also = past_limit.map(|_| format!(", and the limit is {}", limits::TRIANGLES.max));
        return error(mismatch + &also.unwrap_or_default());
    }
    limits::TRIANGLES.check(count)?;
    let help = "the extra data is ignored: export the file again if something is missing";
    Ok((count as usize, (count < capacity).then(|| Diagnostic::warning(mismatch).with_help(help))))
}

enum StlError {
    Unreadable(io::Error),
    NotFinite { triangle: usize },
}

fn read_mesh(mut reader: impl Read + Send, count: usize, comment: &[u8]) -> Result<Mesh, StlError> {
    let mut whole = Mesh { triangles: Vec::with_capacity(count), ..Mesh::default() };
    // A closed surface has half as many vertices as triangles.
    let mut welder = ExactWelder::with_capacity(count / 2 + count / 64);
    // Buffers are reused, because fresh ones may fault on every page.
    let (recycle, spare_buffers) = mpsc::channel::<Vec<Record>>();
    let chunks = (0..count).step_by(CHUNK_RECORDS).map(move |first| {
        let mut records = spare_buffers.try_recv().unwrap_or_default();
        records.resize(CHUNK_RECORDS.min(count - first), [0; RECORD_BYTES]);
        reader.read_exact(records.as_flattened_mut()).map(|()| (first, records))
    });
    let weld = |chunk: io::Result<(usize, Vec<Record>)>| {
        let (first, records) = chunk.map_err(StlError::Unreadable)?;
        let welded = weld_chunk(&records, first);
        _ = recycle.send(records);
        welded
    };
    let mut attributes = Vec::new();
    par_map_batches(chunks, BATCH_CHUNKS, weld, |chunk| {
        chunk.map(|(mesh, words)| {
            // Most files have only zeros, which need not be kept.
            if words.iter().any(|&word| word != 0) {
                attributes.resize(whole.triangles.len(), 0);
                attributes.extend(words);
            }
            whole.append_triangles(&mesh, &welder.indices_of(&mesh.positions));
        })
    })?;
    *whole.colors = facet_colors(comment, attributes, whole.triangles.len());
    Ok(weld_seams(Mesh { positions: welder.into_positions(), ..whole }))
}

/// Makes a welded mesh of `records`, which start at triangle `first` of the file. Also returns
/// the attribute word of each of its triangles.
fn weld_chunk(records: &[Record], first: usize) -> Result<(Mesh, Vec<u16>), StlError> {
    let mut attributes = Vec::with_capacity(records.len());
    let mut mesh = Mesh { triangles: Vec::with_capacity(records.len()), ..Mesh::default() };
    let mut welder = ExactWelder::with_capacity(records.len());
    for (k, record) in records.iter().enumerate() {
        let (floats, _) = record[12..48].as_chunks();
        let corner = |at: usize| Vec3::from([0, 1, 2].map(|k| f32::from_le_bytes(floats[at + k])));
        let corners = [corner(0), corner(3), corner(6)];
        if !corners.iter().all(|corner| corner.is_finite()) {
            return Err(StlError::NotFinite { triangle: first + k });
        }
        if has_distinct_corners(corners) {
            mesh.triangles.push(corners.map(|corner| welder.index_of(DVec3::from(corner))));
            attributes.push(u16::from_le_bytes([record[48], record[49]]));
        }
    }
    Ok((Mesh { positions: welder.into_positions(), ..mesh }, attributes))
}
