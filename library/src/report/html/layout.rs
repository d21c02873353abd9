//! Places the boxes of a small graph in the plane: linked ones near each other, and none on another.
//!
//! It lowers the stress, the misfit between distances on the page and in the graph, by moving one
//! pair of boxes at a time in ever smaller steps. Nothing is random, so one graph has one picture.

use std::collections::VecDeque;

/// A place or a size: across, then down.
pub type Point = [f64; 2];

const SWEEPS: u32 = 60;
/// The width of the picture over its height.
const ASPECT: f64 = 2.1;
/// The area of the picture over that of its boxes.
const AIR: f64 = 5.0;
/// The most passes that push overlapping boxes apart.
const PASSES: u32 = 200;

/// The centers of boxes of these `sizes`, some pairs of which have `links`.
pub fn place(sizes: &[Point], links: &[(usize, usize)]) -> Vec<Point> {
    let mut centers = relax(&distances(sizes.len(), links));
    turn_to_landscape(&mut centers);
    let height = (AIR * sizes.iter().map(|[w, h]| w * h).sum::<f64>() / ASPECT).sqrt();
    for (axis, length) in [height * ASPECT, height].into_iter().enumerate() {
        let (low, high) = extent(centers.iter().map(|center| center[axis]));
        // A path is flat, and stretching it would only magnify noise.
        centers.iter_mut().for_each(|center| center[axis] *= length / (high - low).max(3.0));
    }
    separate(&mut centers, sizes);
    centers
}

/// The least and the greatest of some `values`.
pub fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// The hops between any two boxes. Those without a path are about half the picture apart.
fn distances(boxes: usize, links: &[(usize, usize)]) -> Vec<Vec<f64>> {
    let mut neighbors = vec![Vec::new(); boxes];
    for &(a, b) in links {
        neighbors[a].push(b);
        neighbors[b].push(a);
    }
    let hops_from = |start: usize| {
        let mut hops = vec![None; boxes];
        let mut queue = VecDeque::from([(start, 0.0)]);
        while let Some((next, distance)) = queue.pop_front() {
            if hops[next].is_none() {
                hops[next] = Some(distance);
                queue.extend(neighbors[next].iter().map(|&neighbor| (neighbor, distance + 1.0)));
            }
        }
        hops
    };
    let hops: Vec<_> = (0..boxes).map(hops_from).collect();
    let diameter = hops.iter().flatten().flatten().copied().fold(0.0, f64::max);
    let apart = (diameter / 2.0).max((boxes as f64).sqrt() / 1.5).max(2.0);
    hops.iter().map(|row| row.iter().map(|hops| hops.unwrap_or(apart)).collect()).collect()
}

fn relax(distances: &[Vec<f64>]) -> Vec<Point> {
    let boxes = distances.len();
    let on_spiral =
        |turn: f64| [turn.sqrt() * (2.4 * turn).cos(), turn.sqrt() * (2.4 * turn).sin()];
    let mut centers: Vec<_> = (0..boxes).map(|index| on_spiral(index as f64)).collect();
    let mut pairs: Vec<_> = (0..boxes).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    // In their own order, the pairs would drag the picture toward the last boxes.
    pairs.sort_by_key(|&(a, b)| ((a * boxes + b) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let first_step = distances.iter().flatten().copied().fold(1.0, f64::max).powi(2);
    for sweep in 0..SWEEPS {
        let step = first_step * (0.02 / first_step).powf(f64::from(sweep) / f64::from(SWEEPS));
        for &(a, b) in &pairs {
            let wanted = distances[a][b];
            let gap = [0, 1].map(|axis| centers[a][axis] - centers[b][axis]);
            let length = gap[0].hypot(gap[1]).max(1e-6);
            let pull = (step / (wanted * wanted)).min(1.0) * (length - wanted) / length / 2.0;
            for axis in [0, 1] {
                centers[a][axis] -= pull * gap[axis];
                centers[b][axis] += pull * gap[axis];
            }
        }
    }
    centers
}

/// Turns the picture until its principal axis is level.
fn turn_to_landscape(centers: &mut [Point]) {
    let mean =
        [0, 1].map(|axis| centers.iter().map(|c| c[axis]).sum::<f64>() / centers.len() as f64);
    let moment = |i: usize, j: usize| -> f64 {
        centers.iter().map(|center| (center[i] - mean[i]) * (center[j] - mean[j])).sum()
    };
    let (sin, cos) = ((2.0 * moment(0, 1)).atan2(moment(0, 0) - moment(1, 1)) / 2.0).sin_cos();
    for [x, y] in centers {
        (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
    }
}

/// Pushes overlapping boxes apart, each pair the shorter way.
fn separate(centers: &mut [Point], sizes: &[Point]) {
    for _ in 0..PASSES {
        let mut moved = false;
        for (a, b) in (0..sizes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let gap = [0, 1].map(|axis| centers[a][axis] - centers[b][axis]);
            let overlap = [0, 1].map(|i| (sizes[a][i] + sizes[b][i]) / 2.0 - gap[i].abs());
            let axis = usize::from(overlap[1] < overlap[0]);
            if overlap[axis] > 0.0 {
                let push = (overlap[axis] / 2.0 + 0.5).copysign(gap[axis]);
                centers[a][axis] += push;
                centers[b][axis] -= push;
                moved = true;
            }
        }
        if !moved {
            break;
        }
    }
}
