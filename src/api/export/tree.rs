//! Tidy trees: each parent stands over the middle of its children, and subtrees stand as close
//! as their outlines allow.

use super::scene::{COLUMN_GAP, Link, Look, ROW_GAP, Scene};

/// A forest that is being added to a scene, each parent before its children.
#[derive(Default)]
pub struct Forest {
    pub scene: Scene,
    parents: Vec<Option<usize>>,
}

/// The left and right edge of each row of a subtree, from the top.
type Outline = Vec<(i32, i32)>;

impl Forest {
    pub fn add(&mut self, parent: Option<usize>, look: Look, lines: Vec<String>) -> usize {
        let to = self.scene.add(look, lines);
        self.parents.push(parent);
        self.scene.links.extend(parent.map(|from| Link { from, to, arrow: false, swings: false }));
        to
    }

    pub fn lay_out(mut self) -> Scene {
        let size = self.parents.len();
        // The roots are the children of one more node, which is not drawn.
        let mut children = vec![Vec::new(); size + 1];
        for (tile, parent) in self.parents.iter().enumerate() {
            children[parent.unwrap_or(size)].push(tile);
        }
        let mut outlines = vec![Outline::new(); size];
        for tile in (0..size).rev() {
            let half = self.scene.tiles[tile].width() / 2;
            let below = self.line_up(&children[tile], &mut outlines, COLUMN_GAP);
            outlines[tile] = std::iter::once((-half, half)).chain(below).collect();
        }
        self.line_up(&children[size], &mut outlines, 3 * COLUMN_GAP);
        let mut rows = vec![0; size];
        for (tile, parent) in self.parents.iter().enumerate() {
            if let Some(parent) = *parent {
                self.scene.tiles[tile].x += self.scene.tiles[parent].x;
                rows[tile] = rows[parent] + 1;
            }
        }
        self.scene.stack(&rows, ROW_GAP);
        self.scene
    }

    /// Sets each sibling's `x` relative to their middle, and gives their joint outline.
    fn line_up(&mut self, siblings: &[usize], outlines: &mut [Outline], gap: i32) -> Outline {
        let (mut joint, mut x) = (Outline::new(), 0);
        for &sibling in siblings {
            let outline = std::mem::take(&mut outlines[sibling]);
            let clearances = joint.iter().zip(&outline).map(|(old, new)| old.1 + gap - new.0);
            x = clearances.max().unwrap_or(0);
            self.scene.tiles[sibling].x = x;
            for (row, (left, right)) in outline.into_iter().enumerate() {
                match joint.get_mut(row) {
                    Some(edges) => edges.1 = right + x,
                    None => joint.push((left + x, right + x)),
                }
            }
        }
        for &sibling in siblings {
            self.scene.tiles[sibling].x -= x / 2;
        }
        joint.into_iter().map(|(left, right)| (left - x / 2, right - x / 2)).collect()
    }
}
