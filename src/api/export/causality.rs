//! The steps as a partial order: each stands below its causes, with an arrow from the direct ones.

use super::scene::{COLUMN_GAP, Link, Look, ROW_GAP, Scene, clip};
use crate::api::wire::{Chooser, Step};

const LONGEST_LINE: usize = 26;

pub fn scene(steps: &[Step], caption: String) -> Scene {
    let scene = Scene { caption, ..Scene::default() };
    let mut layers = Layers { scene, rows: Vec::new(), taken: vec![Vec::new(); steps.len()] };
    // For each step: its tile, and under it the wires that carry its arrows past other rows.
    let mut trunks: Vec<Vec<usize>> = Vec::new();
    for (step, causes) in steps.iter().zip(direct_causes(steps)) {
        let row_of = |cause: usize| layers.rows[trunks[cause][0]];
        let row = causes.iter().map(|&cause| row_of(cause) + 1).max().unwrap_or(0);
        let mut above = Vec::new();
        for cause in causes {
            above.push(layers.descend(&mut trunks[cause], row - 1));
            layers.scene.description += &format!("{} causes {}\n", steps[cause].step, step.step);
        }
        trunks.push(vec![layers.place(look(step), lines(step), row, &above)]);
    }
    layers.scene.stack(&layers.rows, 2 * ROW_GAP);
    layers.scene
}

/// Tiles in rows, with links only from one row to the next, so that none passes behind a tile.
struct Layers {
    scene: Scene,
    rows: Vec<usize>,
    /// In each row, the centre and the half width of each tile.
    taken: Vec<Vec<(i32, i32)>>,
}

impl Layers {
    /// The trunk's tile in `row`, which it is lengthened to reach.
    fn descend(&mut self, trunk: &mut Vec<usize>, row: usize) -> usize {
        let top = self.rows[trunk[0]];
        while top + trunk.len() <= row {
            let last = [trunk[trunk.len() - 1]];
            trunk.push(self.place(Look::Wire, vec![String::new(); 2], top + trunk.len(), &last));
        }
        trunk[row - top]
    }

    /// Adds a tile, as nearly under the middle of those `above` as there is room.
    fn place(&mut self, look: Look, lines: Vec<String>, row: usize, above: &[usize]) -> usize {
        let to = self.scene.add(look, lines);
        let sum: i32 = above.iter().map(|&tile| self.scene.tiles[tile].x).sum();
        let (wanted, half) = (sum / above.len().max(1) as i32, self.scene.tiles[to].width() / 2);
        let taken = self.taken[row].iter().map(|&(x, other)| (x, half + other + COLUMN_GAP));
        let beside = taken.clone().flat_map(|(x, reach)| [x + reach, x - reach]);
        let free = |place: &i32| taken.clone().all(|(x, reach)| (place - x).abs() >= reach);
        let nearest = || beside.filter(free).min_by_key(|place| (place - wanted).abs());
        let x = Some(wanted).filter(free).or_else(nearest).unwrap_or(wanted);
        self.scene.tiles[to].x = x;
        self.taken[row].push((x, half));
        self.rows.push(row);
        let arrow = look != Look::Wire;
        self.scene.links.extend(above.iter().map(|&from| Link { from, to, arrow, swings: false }));
        to
    }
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

fn look(step: &Step) -> Look {
    if step.by == Chooser::Outside { Look::Received } else { Look::Step }
}

fn lines(step: &Step) -> Vec<String> {
    let result = if step.produced.is_empty() { "()".to_owned() } else { step.produced.join(", ") };
    let heading = format!("{}. {}", step.step, step.rule);
    vec![clip(&heading, LONGEST_LINE), clip(&result, LONGEST_LINE)]
}
