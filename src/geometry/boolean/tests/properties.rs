//! Identities that hold for any solids.

use std::ops::Range;

use glam::{DAffine3, DQuat, DVec3, EulerRot, UVec3};
use proptest::prelude::*;

use super::solids::*;
use crate::base::testing::seeded;
use crate::geometry::boolean::{CsgTree, Operation};
use crate::geometry::surface::Surface;

fn kinds() -> [CsgTree; 8] {
    [
        block([-1.0; 3], [1.0; 3]),
        ball(O, 1.0),
        leaf(Surface::cylinder(O, 1.0, 2.0)),
        leaf(Surface::cone(O, 1.0, 2.0)),
        leaf(Surface::torus(O, 1.0, 0.5)),
        turned(&[[0.5, -1.0], [1.0, -1.0], [0.75, 1.0], [0.5, 1.0], [0.5, -1.0]]),
        leaf(Surface::extrude(&[circle(-Z, [X, 0.5 * Y])], 2.0 * Z)),
        difference([block([-1.0; 3], [1.0; 3]), ball(Z, 1.0)]),
    ]
}

/// Checks that vol(A ∪ B) + vol(A ∩ B) = vol(A) + vol(B), and vol(A − B) + vol(A ∩ B) = vol(A).
fn assert_volumes_add_up(pair: [CsgTree; 2]) {
    let [a, b] = pair.clone().map(|tree| volume(tree, 30.0));
    let [either, both, first_only] =
        [Operation::Union, Operation::Intersection, Operation::Difference]
            .map(|operation| volume(CsgTree::Node(operation, pair.to_vec()), 30.0));
    let errors = [either + both - a - b, first_only + both - a];
    assert!(errors.iter().all(|error| error.abs() < 0.015 * (a + b)), "{errors:?} for {a} and {b}");
}

/// A tree of boxes whose corners lie on a grid of 4 × 4 × 4 cells.
#[derive(Clone, Debug)]
enum GridTree {
    Block([Range<u32>; 3]),
    Node(Operation, Vec<GridTree>),
}

impl GridTree {
    fn any() -> impl Strategy<Value = Self> {
        use Operation::{Difference, Intersection, Union};
        let range =
            || (0..4_u32).prop_flat_map(|low| (low + 1..=4).prop_map(move |high| low..high));
        [range(), range(), range()].prop_map(Self::Block).prop_recursive(4, 24, 3, |inner| {
            let operation =
                prop::sample::select(&[Union, Union, Difference, Difference, Intersection][..]);
            (operation, prop::collection::vec(inner, 2..5))
                .prop_map(|(it, all)| Self::Node(it, all))
        })
    }

    fn solid(&self) -> CsgTree {
        match self {
            Self::Block(ranges) => block(
                ranges.each_ref().map(|range| range.start.into()),
                ranges.each_ref().map(|range| range.end.into()),
            ),
            Self::Node(operation, all) => {
                CsgTree::Node(*operation, all.iter().map(Self::solid).collect())
            }
        }
    }

    fn contains(&self, cell: UVec3) -> bool {
        let inside = |child: &Self| child.contains(cell);
        match self {
            Self::Block(ranges) => (0..3).all(|axis| ranges[axis].contains(&cell[axis])),
            Self::Node(Operation::Union, all) => all.iter().any(inside),
            Self::Node(Operation::Intersection, all) => all.iter().all(inside),
            Self::Node(Operation::Difference, all) => {
                inside(&all[0]) && !all[1..].iter().any(inside)
            }
        }
    }

    /// Returns the volume and the area, by counting cells.
    fn measures(&self) -> [f64; 2] {
        let cells = (0..64).map(|index| UVec3::new(index % 4, index / 4 % 4, index / 16));
        let filled = Vec::from_iter(cells.filter(|&cell| self.contains(cell)));
        let next = filled.iter().flat_map(|cell| UVec3::AXES.map(|axis| cell + axis));
        let shared_faces = next.filter(|&cell| self.contains(cell)).count();
        [filled.len(), 6 * filled.len() - 2 * shared_faces].map(|count| count as f64)
    }
}

#[test]
fn volumes_add_up_for_every_pair_of_concentric_solids() {
    let kinds = kinds();
    for (index, first) in kinds.iter().enumerate() {
        kinds[index..].iter().for_each(|it| assert_volumes_add_up([first.clone(), it.clone()]));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn volumes_add_up_in_any_position(
        picks in [0..8_usize, 0..8],
        [a, b, c] in [0.0..6.0, 0.0..6.0, 0.0..6.0],
        shift in [-1.0..1.0, -1.0..1.0, -1.0..1.0],
    ) {
        let [first, second] = picks.map(|pick| kinds()[pick].clone());
        let turn = DQuat::from_euler(EulerRot::XYZ, a, b, c);
        let transform = DAffine3::from_rotation_translation(turn, DVec3::from(shift));
        assert_volumes_add_up([first, placed(second, transform)]);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn turned_boxes_on_a_grid_match_its_cells(tree in GridTree::any()) {
        let expected = tree.measures();
        for transform in [DAffine3::IDENTITY, oblique()] {
            let surface = placed(tree.solid(), transform).into_surface();
            let sums = closed_mesh(&surface, &view(O, 1.0)).integrals();
            let found = [sums.volume.faceted, sums.area.faceted];
            prop_assert!((0..2).all(|k| (found[k] - expected[k]).abs() < 1e-8), "{found:?} {expected:?} {tree:?}");
        }
    }
}
