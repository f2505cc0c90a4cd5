//! Accessors: typed arrays within buffers. Bounds are checked once, when an accessor is opened.

use glam::DVec3;
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType, sparse};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::document::GltfDocument;
use super::error::{damaged, lookup};
use crate::base::error::Diagnostic;
use crate::import::model::scalar::{ByteOrder, ScalarType};

pub struct Accessor<'a> {
    pub index: Index<json::Accessor>,
    pub count: usize,
    /// The stored items. If there are none, every item is zero.
    items: Option<StridedArray<'a>>,
    /// For a sparse accessor, the increasing indices of the replaced items, and their values.
    replacements: Option<(StridedArray<'a>, StridedArray<'a>)>,
    /// For normalised integers, the value that represents 1.
    full_scale: Option<f64>,
}

impl<'a> Accessor<'a> {
    /// Opens an accessor whose items have at least this many `components`.
    pub fn open(
        document: &'a GltfDocument,
        index: Index<json::Accessor>,
        components: usize,
    ) -> Result<Self, Diagnostic> {
        let accessor = lookup(&document.root.accessors, index, "accessors")?;
        let error = |cause: &str| damaged(format!("`accessors[{index}]` {cause}"));
        let (scalar, width) = match (accessor.component_type, accessor.type_) {
            (Valid(GenericComponentType(component)), Valid(kind))
                if kind.multiplicity() >= components =>
            {
                (scalar_type(component), kind.multiplicity())
            }
            _ => return Err(error("has the wrong type")),
        };
        let count = accessor.count.0;
        let too_many = || error(&format!("claims {count} items, but the file has fewer"));
        let array = |view, offset: u64, count: u64, scalar: ScalarType, width: usize| {
            let (bytes, stride) = view_bytes(document, view)?;
            StridedArray::new(bytes, offset, stride, count, scalar, width).ok_or_else(too_many)
        };
        let offset = accessor.byte_offset.map_or(0, |offset| offset.0);
        let items = accessor.buffer_view.map(|view| array(view, offset, count, scalar, width));
        let replace = |sparse::Sparse { count, indices, values, .. }: &sparse::Sparse| {
            let Valid(IndexComponentType(component)) = indices.component_type else {
                return Err(error("has the wrong type"));
            };
            let (count, index_type) = (count.0, scalar_type(component));
            let replaced = array(indices.buffer_view, indices.byte_offset.0, count, index_type, 1)?;
            Ok((replaced, array(values.buffer_view, values.byte_offset.0, count, scalar, width)?))
        };
        let replacements = accessor.sparse.as_ref().map(replace).transpose()?;
        // Implicit zeros take no space in the file, so their number needs a bound of its own.
        let max_count = |(_, values): &(StridedArray, StridedArray)| 1024 * values.count as u64;
        if items.is_none() && count > replacements.as_ref().map_or(0, max_count) {
            return Err(too_many());
        }
        let full_scale = full_scale(scalar).filter(|_| accessor.normalized);
        Ok(Self {
            index,
            count: count as usize,
            items: items.transpose()?,
            replacements,
            full_scale,
        })
    }

    /// Treats integers as normalised, even if the file omits the `normalized` flag.
    pub fn normalized(self) -> Self {
        let stated = self.items.as_ref().and_then(|items| full_scale(items.scalar));
        Self { full_scale: self.full_scale.or(stated), ..self }
    }

    pub fn component(&self, item: usize, k: usize) -> f64 {
        let replaced = self
            .replacements
            .as_ref()
            .and_then(|(indices, values)| Some(values.get(indices.search(item as f64)?, k)));
        let value = replaced.or_else(|| Some(self.items.as_ref()?.get(item, k))).unwrap_or(0.0);
        self.full_scale.map_or(value, |full_scale| (value / full_scale).max(-1.0))
    }

    pub fn item<const N: usize>(&self, item: usize) -> [f64; N] {
        std::array::from_fn(|k| self.component(item, k))
    }

    pub fn vector(&self, item: usize) -> DVec3 {
        DVec3::from(self.item(item))
    }
}

struct StridedArray<'a> {
    bytes: &'a [u8],
    stride: usize,
    count: usize,
    scalar: ScalarType,
}

impl<'a> StridedArray<'a> {
    /// Returns `None` unless `bytes` hold `count` items of `width` numbers.
    fn new(
        bytes: &'a [u8],
        offset: u64,
        stride: usize,
        count: u64,
        scalar: ScalarType,
        width: usize,
    ) -> Option<Self> {
        let bytes = bytes.get(usize::try_from(offset).ok()?..)?;
        let (count, size) = (usize::try_from(count).ok()?, scalar.size() * width);
        let stride = stride.max(size);
        let needed = count.checked_mul(stride)?.saturating_sub(stride - size);
        (needed <= bytes.len()).then_some(Self { bytes, stride, count, scalar })
    }

    fn get(&self, item: usize, k: usize) -> f64 {
        let bytes = &self.bytes[item * self.stride + k * self.scalar.size()..];
        self.scalar.read(bytes, ByteOrder::Little).expect("the length was checked")
    }

    /// Finds `value` in an increasing array, by binary search.
    fn search(&self, value: f64) -> Option<usize> {
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = low.midpoint(high);
            (low, high) =
                if self.get(middle, 0) < value { (middle + 1, high) } else { (low, middle) };
        }
        (low < self.count && self.get(low, 0) == value).then_some(low)
    }
}

/// Returns the bytes of a buffer view, and its stride, which is zero if the items are packed.
fn view_bytes(
    document: &GltfDocument,
    index: Index<json::buffer::View>,
) -> Result<(&[u8], usize), Diagnostic> {
    let view = lookup(&document.root.buffer_views, index, "bufferViews")?;
    lookup(&document.root.buffers, view.buffer, "buffers")?;
    let buffer = document.buffers[view.buffer.value()].as_ref().map_err(Clone::clone)?;
    let start = view.byte_offset.map_or(0, |offset| offset.0);
    let (end, length) = (start.saturating_add(view.byte_length.0), buffer.len());
    if end > length as u64 {
        let cause = format!("`bufferViews[{index}]` ends at byte {end} of a buffer of {length}");
        return Err(damaged(cause));
    }
    Ok((&buffer[start as usize..end as usize], view.byte_stride.map_or(0, |stride| stride.0)))
}

fn scalar_type(component: ComponentType) -> ScalarType {
    match component {
        ComponentType::I8 => ScalarType::I8,
        ComponentType::U8 => ScalarType::U8,
        ComponentType::I16 => ScalarType::I16,
        ComponentType::U16 => ScalarType::U16,
        ComponentType::U32 => ScalarType::U32,
        ComponentType::F32 => ScalarType::F32,
    }
}

fn full_scale(scalar: ScalarType) -> Option<f64> {
    match scalar {
        ScalarType::I8 => Some(127.0),
        ScalarType::U8 => Some(255.0),
        ScalarType::I16 => Some(32767.0),
        ScalarType::U16 => Some(65535.0),
        _ => None,
    }
}
