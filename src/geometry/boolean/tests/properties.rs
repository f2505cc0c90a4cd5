//! Identities that hold for any solids.

use glam::{DAffine3, DQuat, DVec3, EulerRot};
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

/// A tree of boxes with whole coordinates, and the cells of a 4 × 4 × 4 grid that it fills.
fn grid_tree() -> impl Strategy<Value = (CsgTree, u64)> {
    let range = || (0..4_u32).prop_flat_map(|low| (Just(low), low + 1..=4));
    let cuboid = [range(), range(), range()].prop_map(|ranges| {
        let is_inside = |cell: &u32| {
            (0..3).all(|k| (ranges[k].0..ranges[k].1).contains(&(cell >> (2 * k) & 3)))
        };
        let cells = (0..64).filter(is_inside).map(|cell| 1 << cell).sum();
        (block(ranges.map(|it| it.0.into()), ranges.map(|it| it.1.into())), cells)
    });
    cuboid.prop_recursive(4, 24, 3, |inner| {
        (0..5, prop::collection::vec(inner, 2..4)).prop_map(|(kind, children)| {
            let (trees, cells): (Vec<_>, Vec<u64>) = children.into_iter().unzip();
            let (first, rest) = (cells[0], cells[1..].iter());
            match kind {
                0 => (intersection(trees), rest.fold(first, |all, it| all & it)),
                1 | 2 => (difference(trees), rest.fold(first, |all, it| all & !it)),
                _ => (union(trees), rest.fold(first, |all, it| all | it)),
            }
        })
    })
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
    fn turned_boxes_on_a_grid_match_its_cells((tree, cells) in grid_tree()) {
        let is_filled = |cell: u32| cells >> cell & 1 == 1;
        let touches = |cell: u32, k: u32| cell >> (2 * k) & 3 < 3 && is_filled(cell + (1 << (2 * k)));
        let inner_faces = |cell| (0..3).filter(|&k| touches(cell, k)).count() as u32;
        let shared: u32 = (0..64).filter(|&cell| is_filled(cell)).map(inner_faces).sum();
        let expected = [cells.count_ones(), 6 * cells.count_ones() - 2 * shared].map(f64::from);
        for transform in [DAffine3::IDENTITY, oblique()] {
            let surface = placed(tree.clone(), transform).into_surface();
            let sums = closed_mesh(&surface, &view(O, 1.0)).integrals();
            let found = [sums.volume.faceted, sums.area.faceted];
            prop_assert!((0..2).all(|k| (found[k] - expected[k]).abs() < 1e-8), "{found:?} {expected:?}");
        }
    }
}
