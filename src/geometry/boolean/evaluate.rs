//! Evaluates an expression over meshes, two at a time and in parallel.

use glam::DVec3;
use rayon::prelude::*;

use super::contact::Findings;
use super::kernel::HalfedgeMesh;
use super::offset::{restore_planes, separate};
use super::operand::Operands;
use super::overlap::MeshPair;
use super::separation::Separator;
use super::shells::Shell;
use super::tree::{Expression, Operation};
use crate::base::Bounds;

/// The most batches of cutters that are subtracted one by one. More are united first.
const MAX_SUCCESSIVE_CUTS: usize = 6;

/// A mesh is subdivided until the one that it meets has at most this many times as many triangles.
const MAX_SIZE_RATIO: usize = 1000;

/// The value of an expression.
#[derive(Default)]
pub struct Value {
    pub mesh: HalfedgeMesh,
    pub findings: Findings,
    /// How far the mesh may be from its surface.
    max_error: f64,
}

impl Value {
    fn bounds(&self) -> Bounds {
        self.mesh.bounds().expanded(DVec3::splat(self.max_error + 10.0 * self.mesh.epsilon()))
    }

    /// Returns the union of values that do not meet.
    fn concatenate(values: impl IntoIterator<Item = Self>) -> Self {
        let (mut meshes, mut all) = (Vec::new(), Self::default());
        for Self { mesh, findings, max_error } in values {
            meshes.push(mesh);
            all.findings.merge(findings);
            all.max_error = all.max_error.max(max_error);
        }
        Self { mesh: HalfedgeMesh::concatenate(meshes), ..all }
    }

    /// Gets ready to be combined with a mesh of `other_count` triangles.
    fn prepare(&mut self, other_count: usize) {
        // The time to triangulate a face grows as the square of the number of holes in it.
        while MAX_SIZE_RATIO * self.mesh.triangle_count() < other_count {
            self.mesh.subdivide();
        }
        self.mesh.build_index();
    }

    /// Takes the mesh of a step that may have failed.
    fn with_mesh(mut self, mesh: Option<HalfedgeMesh>) -> Self {
        self.findings.is_incomplete |= mesh.is_none();
        Self { mesh: mesh.unwrap_or_default(), ..self }
    }
}

pub struct Evaluator<'a> {
    pub operands: &'a Operands,
}

impl Evaluator<'_> {
    pub fn evaluate(&self, expression: &Expression) -> Value {
        let (operation, children) = match expression {
            Expression::Leaf(operand) => return self.leaf(*operand),
            Expression::Node(operation, children) => (*operation, children),
        };
        let mut children = Vec::from_iter(children);
        // Equal solids are the kernel's hardest case, and need no operation.
        if operation != Operation::Difference {
            children.dedup_by(|later, kept| {
                let is_repeated = self.are_equal(kept, later);
                if is_repeated {
                    *kept = *later;
                }
                is_repeated
            });
        } else if children.iter().skip(1).any(|cutter| self.are_equal(children[0], cutter)) {
            return Value::default();
        }
        let mut values: Vec<_> = children.par_iter().map(|child| self.evaluate(child)).collect();
        match operation {
            Operation::Union => self.union(values),
            Operation::Intersection => self.reduce(values, operation),
            Operation::Difference if values.is_empty() => Value::default(),
            Operation::Difference => {
                let first = values.remove(0);
                self.subtract(first, values)
            }
        }
    }

    /// Whether both are leaves, with the same triangles.
    fn are_equal(&self, a: &Expression, b: &Expression) -> bool {
        let (&Expression::Leaf(a), &Expression::Leaf(b)) = (a, b) else { return false };
        let [a, b] = [a, b].map(|index| &self.operands.0[index].mesh);
        a.positions == b.positions && a.triangles == b.triangles
    }

    /// Unites the shells of an operand, which may overlap, and cuts out its cavities.
    fn leaf(&self, index: usize) -> Value {
        let operand = &self.operands.0[index];
        let max_error = operand.max_error();
        let value = |shell: &Shell| {
            let mesh =
                HalfedgeMesh::new(&operand.mesh, &shell.triangles, index, operand.is_regular);
            Value { max_error, ..Value::default() }.with_mesh(mesh)
        };
        let runs = operand.shells.chunk_by(|a, b| a.is_cavity == b.is_cavity);
        runs.fold(Value::default(), |solid, run| {
            let shells = run.iter().map(value).collect();
            if run[0].is_cavity {
                self.subtract(solid, shells)
            } else {
                self.combine(solid, self.union(shells), Operation::Union)
            }
        })
    }

    fn subtract(&self, first: Value, mut cutters: Vec<Value>) -> Value {
        cutters.retain(|cutter| {
            meet(first.bounds(), cutter.bounds()) || cutter.findings.is_incomplete
        });
        let batches = batches(cutters);
        // Cutting with each batch in turn skips what lies outside `first`, but copies it each time.
        let cutter_size: usize = batches.iter().map(|batch| batch.mesh.triangle_count()).sum();
        if batches.len() <= MAX_SUCCESSIVE_CUTS
            && batches.len() * first.mesh.triangle_count() < cutter_size
        {
            let cut = |rest, batch| self.combine(rest, batch, Operation::Difference);
            return batches.into_iter().fold(first, cut);
        }
        self.combine(first, self.reduce(batches, Operation::Union), Operation::Difference)
    }

    fn union(&self, values: Vec<Value>) -> Value {
        self.reduce(batches(values), Operation::Union)
    }

    /// Combines values in a balanced tree, whose shape does not depend on the number of threads.
    fn reduce(&self, mut values: Vec<Value>, operation: Operation) -> Value {
        if values.len() < 2 {
            return values.pop().unwrap_or_default();
        }
        let rest = values.split_off(values.len() / 2);
        let (first, second) =
            rayon::join(|| self.reduce(values, operation), || self.reduce(rest, operation));
        self.combine(first, second, operation)
    }

    fn combine(&self, mut first: Value, mut second: Value, operation: Operation) -> Value {
        if first.mesh.is_empty() || second.mesh.is_empty() || !meet(first.bounds(), second.bounds())
        {
            return combine_apart(first, second, operation);
        }
        let counts = [&first, &second].map(|value| value.mesh.triangle_count());
        rayon::join(|| first.prepare(counts[1]), || second.prepare(counts[0]));
        let operands = self.operands;
        let max_error = first.max_error + second.max_error;
        let pair = MeshPair { meshes: [&first.mesh, &second.mesh], operands, max_error };
        let separation = Separator { pair, operation }.separation(&mut first.findings);
        separate([&mut first.mesh, &mut second.mesh], &separation, operands);

        let mut mesh = first.mesh.combine(std::mem::take(&mut second.mesh), operation);
        if separation.flush_distance > 0.0 {
            mesh = mesh.and_then(|mesh| restore_planes(mesh, operands, separation.flush_distance));
        }
        Value::concatenate([first, second]).with_mesh(mesh)
    }
}

/// Joins solids that are apart, which needs no operation, into a few batches, by greedy colouring.
fn batches(values: Vec<Value>) -> Vec<Value> {
    let mut batches = Vec::<(Vec<Bounds>, Vec<Value>)>::new();
    for value in values {
        let bounds = value.bounds();
        // Neighbours tend to be listed together, so the latest are tried first.
        let is_free = |taken: &[Bounds]| !taken.iter().rev().any(|&it| meet(it, bounds));
        match batches.iter_mut().find(|(taken, _)| is_free(taken)) {
            Some((taken, members)) => {
                taken.push(bounds);
                members.push(value);
            }
            None => batches.push((vec![bounds], vec![value])),
        }
    }
    let will_be_combined = batches.len() > 1;
    let join = |(_, members): (_, Vec<Value>)| {
        let mut batch = Value::concatenate(members);
        if will_be_combined {
            batch.mesh.build_index();
        }
        batch
    };
    batches.into_par_iter().map(join).collect()
}

fn combine_apart(mut first: Value, mut second: Value, operation: Operation) -> Value {
    if operation != Operation::Union {
        second.mesh = HalfedgeMesh::default();
    }
    if operation == Operation::Intersection {
        first.mesh = HalfedgeMesh::default();
    }
    Value::concatenate([first, second])
}

fn meet(a: Bounds, b: Bounds) -> bool {
    !a.intersection(b).is_empty()
}
