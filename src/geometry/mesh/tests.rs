use fastrand::Rng;
use num_bigint::BigInt;

use super::{Coordinate, Mesh};
use crate::geometry::{Piece, Placement, roll_pitch_yaw};
use crate::number::Rational;

type Facet = [[i32; 3]; 3];

/// The surface of a box, as two triangles on each of its faces: -x, +x, -y, +y, -z and +z.
fn block(min: [i32; 3], max: [i32; 3]) -> Vec<Facet> {
    let face = |(axis, level): (usize, i32)| {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        let [a, b, c, d] = [(min, min), (max, min), (max, max), (min, max)].map(|(first, second)| {
            let mut corner = [level; 3];
            (corner[u], corner[v]) = (first[u], second[v]);
            corner
        });
        [[a, b, c], [a, c, d]]
    };
    (0..3).flat_map(|axis| [(axis, min[axis]), (axis, max[axis])]).flat_map(face).collect()
}

/// A mesh in which the triangles of each group share the indices of their vertices.
fn grouped(groups: &[Vec<Facet>]) -> Mesh {
    let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
    for group in groups {
        let mut indices = std::collections::HashMap::new();
        for facet in group {
            triangles.push(facet.map(|corner| {
                *indices.entry(corner).or_insert_with(|| {
                    vertices.push(corner.map(|x| Rational::from(x).into()));
                    vertices.len() as u32 - 1
                })
            }));
        }
    }
    Mesh::new(vertices, triangles).unwrap()
}

fn welded(facets: Vec<Facet>) -> Mesh {
    grouped(&[facets])
}

fn soup(facets: Vec<Facet>) -> Mesh {
    grouped(&facets.into_iter().map(|facet| vec![facet]).collect::<Vec<_>>())
}

fn numbers<const N: usize>(values: [i32; N]) -> [Rational; N] {
    values.map(Rational::from)
}

fn convex_solids(mesh: &Mesh) -> usize {
    let mut all: Vec<u32> = mesh.parts().iter().flat_map(|part| part.triangles.clone()).collect();
    all.sort_unstable();
    assert!(all.into_iter().eq(0..mesh.triangles().len() as u32));
    mesh.parts().iter().filter(|part| part.is_convex_solid).count()
}

/// Compares the mesh, which has even coordinates, with a union of boxes at all odd points near them.
#[track_caller]
fn assert_fills(mesh: &Mesh, boxes: &[[[i32; 3]; 2]]) {
    for point in (0..216).map(|n| [n % 6, n / 6 % 6, n / 36].map(|k| 2 * k - 1)) {
        let is_inside = boxes.iter().any(|[min, max]| (0..3).all(|k| min[k] < point[k] && point[k] < max[k]));
        assert_eq!(mesh.encloses(&numbers(point)), is_inside, "{point:?} in {boxes:?}");
    }
}

fn random_box(rng: &mut Rng) -> [[i32; 3]; 2] {
    let min = [(); 3].map(|()| rng.i32(0..4));
    [min, min.map(|low| rng.i32(low + 1..=4))].map(|corner| corner.map(|k| 2 * k))
}

#[test]
fn boxes_that_touch_or_overlap_give_their_union() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let boxes: Vec<_> = (0..rng.usize(1..6)).map(|_| random_box(&mut rng)).collect();
        let mut blocks: Vec<_> = boxes.iter().map(|&[min, max]| block(min, max)).collect();
        blocks.iter_mut().flatten().for_each(|facet| rng.shuffle(facet));
        for mesh in [grouped(&blocks), welded(blocks.concat()), soup(blocks.concat())] {
            assert_eq!(convex_solids(&mesh), boxes.len(), "{boxes:?}");
            assert_fills(&mesh, &boxes);
        }
        let mut mixed = blocks.concat();
        mixed.extend_from_within(..7);
        mixed.extend([[[0; 3]; 3], [[0; 3], [0; 3], [8, 0, 0]], [[0; 3], [2, 0, 0], [8, 0, 0]]]);
        rng.shuffle(&mut mixed);
        assert_fills(&soup(mixed), &boxes);
    }
}

#[test]
fn flaps_shared_walls_and_seams_leave_a_solid_closed() {
    let (left, right) = ([[0, 0, 0], [4, 4, 4]], [[4, 0, 0], [8, 4, 4]]);
    let cube = || block(left[0], left[1]);
    let flaps = [[[0, 0, 0], [4, 0, 0], [0, 0, 8]], [[0, 0, 4], [0, 4, 4], [0, 0, 8]]];
    let mut flapped = cube();
    flapped.splice(5..5, flaps);
    assert_fills(&welded(flapped), &[left]);

    let one_wall = [cube(), block(right[0], right[1])[2..].to_vec()].concat();
    assert_fills(&welded(one_wall), &[left, right]);

    let two_sided = cube().into_iter().flat_map(|[a, b, c]| [[a, b, c], [c, b, a]]).collect();
    let two_sided = welded(two_sided);
    assert_fills(&two_sided, &[left]);
    assert_eq!(convex_solids(&two_sided), 1);

    // The lid is two rectangles, so two walls each meet two of its edges.
    let lid = [block([0, 0, 0], [2, 4, 4]), block([2, 0, 0], [4, 4, 4])].map(|half| half[10..].to_vec());
    assert_fills(&welded([&cube()[..10], &lid.concat()].concat()), &[left]);

    let open = welded(cube()[1..].to_vec());
    assert_fills(&open, &[]);
    assert_eq!((convex_solids(&open), open.pieces().len()), (0, 11));
}

#[test]
fn a_room_of_solid_walls_is_empty_and_a_shell_in_a_shell_is_not() {
    let cells = (0..27).filter(|&n| n != 13).map(|n| [n % 3, n / 3 % 3, n / 9].map(|k| 2 * k));
    let walls: Vec<_> = cells.map(|min| [min, min.map(|k| k + 2)]).collect();
    let blocks: Vec<_> = walls.iter().map(|&[min, max]| block(min, max)).collect();
    assert_fills(&grouped(&blocks), &walls);
    assert_fills(&welded(blocks.concat()), &walls);
    assert_fills(&welded([block([0; 3], [6; 3]), block([2; 3], [4; 3])].concat()), &[[[0; 3], [6; 3]]]);
}

#[test]
fn a_shell_encloses_its_overlap_with_itself() {
    // Two pyramids on a pentagram, which goes twice round its middle.
    let star = [[0, 20, 0], [-12, -16, 0], [19, 6, 0], [-19, 6, 0], [12, -16, 0]];
    let faces = |k: usize| [[0, 0, 20], [0, 0, -20]].map(|tip| [star[k], star[(k + 1) % 5], tip]);
    let mut facets: Vec<Facet> = (0..5).flat_map(faces).collect();
    facets[3].reverse();
    let mesh = welded(facets);
    let points =
        [([1, 1, 1], true), ([0, 0, 0], true), ([0, 15, 1], true), ([1, 1, -30], false), ([9, 12, 1], false)];
    for (point, is_inside) in points {
        assert_eq!(mesh.encloses(&numbers(point)), is_inside, "{point:?}");
    }
    assert_eq!(convex_solids(&mesh), 0);
}

#[test]
fn rays_through_vertices_and_edges_count_once() {
    let corners =
        |n: i32| [0, 1, 2].map(|k| [0, 1, 2].map(|j| if j == k { 3 - 6 * (n >> k & 1) } else { 0 }));
    let octahedron = welded((0..8).map(corners).collect());
    assert_eq!(convex_solids(&octahedron), 1);
    let placement = Placement::new(&numbers([5, -7, 1]), &numbers([1, 2, 3, 4]));
    let moved = octahedron.scaled(&2.into()).placed(&placement);
    for point in (0..729).map(|n| [n % 9 - 4, n / 9 % 9 - 4, n / 81 - 4]) {
        let distance: i32 = point.iter().map(|k: &i32| k.abs()).sum();
        if distance != 3 {
            assert_eq!(octahedron.encloses(&numbers(point)), distance < 3, "{point:?}");
            assert_eq!(moved.encloses(&placement.apply(&numbers(point.map(|k| 2 * k)))), distance < 3);
        }
    }
    let tiny = Rational::new(1, BigInt::from(10).pow(400));
    for (step, is_inside) in [(-&tiny, true), (tiny, false)] {
        assert_eq!(octahedron.encloses(&[1.into(), 1.into(), Rational::from(1) + step]), is_inside);
    }
}

#[test]
fn the_least_dent_is_not_convex() {
    // Two pyramids on one triangle, whose tips are joined through its edge if `shift` is zero.
    let is_convex = |shift: Rational| {
        let mut points = [[0, 0, 0], [6, 0, 0], [0, 6, 0], [3, 3, 1], [3, 3, -1]].map(numbers);
        points[4][0] = &points[4][0] + shift;
        let triangles = [3, 4].into_iter().flat_map(|tip| [[0, 1, tip], [1, 2, tip], [2, 0, tip]]).collect();
        convex_solids(&Mesh::new(points.map(|point| point.map(Into::into)).into(), triangles).unwrap()) == 1
    };
    let tiny = Rational::new(1, BigInt::from(10).pow(30));
    assert_eq!([-&tiny, 0.into(), tiny].map(is_convex), [true, true, false]);
}

#[test]
fn rounded_vertices_keep_their_bound_far_from_the_origin() {
    let mut rng = Rng::with_seed(2);
    for round in 0..200 {
        let far = Rational::from(BigInt::from(10).pow(rng.u32(0..if round % 2 == 0 { 4 } else { 40 })));
        let below = rng.choice([1, 3, 1024, 1_000_000]).unwrap();
        let mut point = || [(); 3].map(|()| &far + Rational::new(rng.i32(-999..999), below));
        let vertices = (0..3).map(|_| point().map(Coordinate::from)).collect();
        let placement = Placement::new(&point(), &numbers([rng.i32(-9..9), rng.i32(-9..9), 0, 5]));
        let mesh =
            Mesh::new(vertices, vec![[0, 1, 2]]).unwrap().scaled(&Rational::new(1, 1000)).placed(&placement);
        let origin = mesh.vertex(0);
        let rounded = mesh.rounded_vertices(&origin);
        let largest = rounded.iter().flatten().fold(0.0, |largest, x| x.abs().max(largest));
        for (index, axis) in (0..9).map(|n| (n / 3, n % 3)) {
            let exact = &mesh.vertex(index as u32)[axis] - &origin[axis];
            let error = (exact - Rational::from_finite(rounded[index][axis])).abs();
            assert!(error <= Rational::from_finite(largest / (1_u64 << 48) as f64));
        }
    }
}

#[test]
fn a_coordinate_has_one_form_however_it_is_made() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..2000 {
        let float = f32::from_bits(rng.u32(..));
        let (digits, places) = (rng.i64(..) >> rng.u32(..64), rng.u32(..50));
        let made = [Coordinate::of_f32(float), Coordinate::of_decimal(digits, places)];
        let exact =
            [Rational::from_f64(float.into()), Some(Rational::new(digits, BigInt::from(10).pow(places)))];
        assert_eq!(made, exact.clone().map(|value| value.map(Coordinate::from)));
        for (made, exact) in made.into_iter().flatten().zip(exact.into_iter().flatten()) {
            assert_eq!(made.exact(), exact);
            assert!(made.decimal_length().unwrap() >= exact.to_string().len(), "{exact}");
            let (high, low) = made.split();
            let error = (&exact - Rational::from_finite(high) - Rational::from_finite(low)).abs();
            assert!(error * Rational::dyadic(1.into(), 100) <= exact.abs());
        }
    }
}

#[test]
fn right_angles_are_exact_and_others_are_close() {
    let turn =
        |[x, y]: [i32; 2], quarters: i32| (0..quarters.rem_euclid(4)).fold([x, y], |[x, y], _| [-y, x]);
    for quarters in (0..729).map(|n| [n % 9 - 4, n / 9 % 9 - 4, n / 81 - 4]) {
        let [y, z] = turn([2, 3], quarters[0]);
        let [z, x] = turn([z, 1], quarters[1]);
        let [x, y] = turn([x, y], quarters[2]);
        let placement = Placement::new(&[], &roll_pitch_yaw(numbers(quarters.map(|k| 90 * k)).each_ref()));
        assert_eq!(placement.apply(&numbers([1, 2, 3])), numbers([x, y, z]), "{quarters:?}");
    }
    let mut rng = Rng::with_seed(4);
    for _ in 0..200 {
        let degrees = [(); 3].map(|()| rng.i32(-720..720));
        let [roll, pitch, yaw] = degrees.map(|angle| f64::from(angle).to_radians());
        let expected = nalgebra::Rotation3::from_euler_angles(roll, pitch, yaw);
        let placement = Placement::new(&numbers([1, 2, 3]), &roll_pitch_yaw(numbers(degrees).each_ref()));
        let matrix = placement.matrix();
        assert!((0..9).all(|n| (matrix[n / 3][n % 3].to_f64() - expected[(n / 3, n % 3)]).abs() < 1e-13));
        assert!(placement.inverse().after(&placement).is_identity());
    }
}

#[test]
fn a_cylinder_holds_its_prism() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..50 {
        let axis = numbers([rng.i32(-3..3), rng.i32(-300..300), rng.i32(1..9)]);
        let dot =
            |a: &[Rational], b: &[Rational]| (0..3).fold(Rational::zero(), |sum, k| sum + &a[k] * &b[k]);
        let prism = Piece::inside_cylinder(&numbers([0; 3]), &axis, &2.into());
        assert_eq!(prism.vertices.len(), 32);
        for corner in &prism.vertices {
            let along = dot(corner, &axis);
            assert!(along.is_zero() || along == dot(&axis, &axis));
            let square = dot(corner, corner) - along;
            assert!(Rational::new(398, 100) < square && square <= 4.into());
        }
    }
}
