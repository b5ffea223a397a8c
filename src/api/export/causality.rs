//! The steps as a partial order: each stands below its causes, with an arrow from the direct ones.

use super::scene::{COLUMN_GAP, Link, Look, ROW_GAP, Scene, clip};
use crate::api::wire::{Chooser, Step};

const LONGEST_LINE: usize = 26;

pub fn scene(steps: &[Step], caption: String) -> Scene {
    let mut scene = Scene { caption, ..Scene::default() };
    let mut rows: Vec<usize> = Vec::new();
    for (step, causes) in steps.iter().zip(direct_causes(steps)) {
        let to = scene.add(look(step), lines(step));
        let row = causes.iter().map(|&cause| rows[cause] + 1).max().unwrap_or(0);
        let middle: i32 = causes.iter().map(|&cause| scene.tiles[cause].x).sum();
        let neighbours = (0..to).filter(|&other| rows[other] == row).collect();
        scene.tiles[to].x = free_place(&scene, to, middle / causes.len().max(1) as i32, neighbours);
        rows.push(row);
        for from in causes {
            scene.links.push(Link { from, to, arrow: true, swings: rows[from] + 1 < row });
            scene.description += &format!("{} causes {}\n", steps[from].step, step.step);
        }
    }
    scene.stack(&rows, 2 * ROW_GAP);
    scene
}

/// For each step, the indices of its causes that are not also causes of its causes.
fn direct_causes(steps: &[Step]) -> Vec<Vec<usize>> {
    let mut pasts: Vec<Vec<bool>> = Vec::new();
    let mut direct = Vec::new();
    for step in steps {
        let (mut past, mut causes) = (vec![false; steps.len()], Vec::new());
        let shown = step.causes.iter().filter_map(|cause| cause.checked_sub(steps[0].step));
        for cause in shown.rev().map(|index| index as usize) {
            if !std::mem::replace(&mut past[cause], true) {
                causes.push(cause);
                past.iter_mut().zip(&pasts[cause]).for_each(|(here, there)| *here |= there);
            }
        }
        pasts.push(past);
        direct.push(causes);
    }
    direct
}

/// The place nearest to `wanted` at which `tile` touches none of its neighbours.
fn free_place(scene: &Scene, tile: usize, wanted: i32, neighbours: Vec<usize>) -> i32 {
    let taken = neighbours.iter().map(|&other| {
        let other = &scene.tiles[other];
        (other.x, (other.width() + scene.tiles[tile].width()) / 2 + COLUMN_GAP)
    });
    let beside = taken.clone().flat_map(|(x, reach)| [x + reach, x - reach]);
    let free = |place: &i32| taken.clone().all(|(x, reach)| (place - x).abs() >= reach);
    beside.chain([wanted]).filter(free).min_by_key(|place| (place - wanted).abs()).unwrap_or(wanted)
}

fn look(step: &Step) -> Look {
    if step.by == Chooser::Outside { Look::Received } else { Look::Step }
}

fn lines(step: &Step) -> Vec<String> {
    let result = if step.produced.is_empty() { "()".to_owned() } else { step.produced.join(", ") };
    let heading = format!("{} {}", step.step, step.rule);
    vec![clip(&heading, LONGEST_LINE), clip(&result, LONGEST_LINE)]
}
