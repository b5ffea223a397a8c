//! Lays a graph out in rows, by distance from its roots. An edge has a spot of its own in each row
//! that it passes, so it runs behind nothing, and its label stands in the first of them.

use std::collections::VecDeque;

const GAP: i32 = 12;
/// Between two rows, which grows with how far the edges there go sideways.
const ROW_GAP: i32 = 20;
const WIDEST_ROW_GAP: i32 = 80;
const ARROWHEAD: i32 = 6;
const MARGIN: i32 = 12;
const LABEL_HEIGHT: i32 = 14;
const SWEEPS: usize = 8;

pub type Point = (i32, i32);

/// How far a thing reaches from its centre.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub left: i32,
    pub right: i32,
    pub half_height: i32,
    pub is_round: bool,
}

pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label_width: i32,
}

pub struct Layout {
    pub centres: Vec<Point>,
    /// For each link: its curves, and the centre of its label.
    pub routes: Vec<(Vec<Point>, Point)>,
    pub size: Point,
}

#[derive(Clone, Default)]
struct Spot {
    extent: Extent,
    row: usize,
    x: i32,
    y: i32,
    neighbours: Vec<usize>,
}

pub fn lay_out(nodes: &[Extent], links: &[Link], roots: &[usize]) -> Layout {
    let ranks = ranks(nodes.len(), links, roots);
    let spot = |extent, row| Spot { extent, row, ..Spot::default() };
    let mut spots: Vec<Spot> =
        nodes.iter().zip(&ranks).map(|(&it, rank)| spot(it, 2 * rank)).collect();
    let mut chains: Vec<Vec<usize>> = Vec::new();
    for &Link { from, to, label_width } in links {
        let (start, end) = (spots[from].row, spots[to].row);
        let rows: Vec<usize> = match start <= end {
            true => (start + 1..end.max(start + 2)).collect(),
            false => (end + 1..start).rev().collect(),
        };
        let mut chain = vec![from];
        for row in rows {
            let (half, half_height) = if chain.len() == 1 && label_width > 0 {
                (label_width / 2, LABEL_HEIGHT / 2)
            } else {
                (0, 0)
            };
            chain.push(spots.len());
            spots.push(spot(Extent { left: half, right: half, half_height, is_round: false }, row));
        }
        chain.push(to);
        for pair in chain.windows(2) {
            spots[pair[0]].neighbours.push(pair[1]);
            spots[pair[1]].neighbours.push(pair[0]);
        }
        chains.push(chain);
    }
    let size = arrange(&mut spots);
    let routes =
        chains.iter().map(|chain| (route(&spots, chain), (spots[chain[1]].x, spots[chain[1]].y)));
    Layout {
        routes: routes.collect(),
        centres: spots[..nodes.len()].iter().map(|it| (it.x, it.y)).collect(),
        size,
    }
}

fn ranks(count: usize, links: &[Link], roots: &[usize]) -> Vec<usize> {
    let mut ranks = vec![None; count];
    for starts in [roots.to_vec()].into_iter().chain((0..count).map(|node| vec![node])) {
        let mut pending: VecDeque<_> = starts.into_iter().map(|node| (node, 0)).collect();
        while let Some((node, rank)) = pending.pop_front() {
            if ranks[node].is_none() {
                ranks[node] = Some(rank);
                pending
                    .extend(links.iter().filter(|it| it.from == node).map(|it| (it.to, rank + 1)));
            }
        }
    }
    ranks.into_iter().flatten().collect()
}

/// Sweeps down and up, moving each spot towards its neighbours. The last sweeps keep the order.
fn arrange(spots: &mut [Spot]) -> Point {
    let mut rows = vec![Vec::new(); spots.iter().map(|it| it.row + 1).max().unwrap_or(0)];
    spots.iter().enumerate().for_each(|(at, spot)| rows[spot.row].push(at));
    for sweep in 0..2 * SWEEPS {
        let (is_down, count) = (sweep % 2 == 0, rows.len());
        for at in (0..count).map(|at| if is_down { at } else { count - 1 - at }) {
            let wanted = |&spot: &usize| {
                let is_heeded = |other: &&Spot| sweep >= SWEEPS || (other.row < at) == is_down;
                let others = spots[spot].neighbours.iter().map(|&it| &spots[it]).filter(is_heeded);
                let (sum, count) =
                    others.fold((0, 0), |(sum, count), it| (sum + i64::from(it.x), count + 1));
                sum.checked_div(count).unwrap_or(spots[spot].x.into())
            };
            if sweep < SWEEPS {
                rows[at].sort_by_key(wanted);
            }
            let wanted: Vec<i64> = rows[at].iter().map(wanted).collect();
            spread(spots, &rows[at], &wanted);
        }
    }
    let left = spots.iter().map(|it| it.x - it.extent.left).min().unwrap_or(0) - MARGIN;
    spots.iter_mut().for_each(|spot| spot.x -= left);
    let mut top = MARGIN;
    for row in rows {
        let half = row.iter().map(|&it| spots[it].extent.half_height).max().unwrap_or(0);
        row.iter().for_each(|&it| spots[it].y = top + half);
        let shifts = row.iter().map(|&it| &spots[it]).flat_map(|spot| {
            let below = spot.neighbours.iter().map(|&it| &spots[it]).filter(|it| it.row > spot.row);
            below.map(|it| (it.x - spot.x).abs())
        });
        top += 2 * half + (shifts.max().unwrap_or(0) / 4).clamp(ROW_GAP, WIDEST_ROW_GAP);
    }
    (
        spots.iter().map(|it| it.x + it.extent.right).max().unwrap_or(0) + MARGIN,
        top - ROW_GAP + MARGIN,
    )
}

/// Puts a row as near to where it wants to be as its order allows: spots that would collide move as one.
fn spread(spots: &mut [Spot], row: &[usize], wanted: &[i64]) {
    let (mut offsets, mut blocks, mut edge): (Vec<i64>, Vec<(i64, i64)>, _) =
        (Vec::new(), Vec::new(), 0);
    for (&spot, wanted) in row.iter().zip(wanted) {
        let Extent { left, right, .. } = spots[spot].extent;
        offsets.push((edge + left).into());
        let (mut sum, mut count) = (wanted - i64::from(edge + left), 1);
        edge += left + right + GAP;
        while let Some(block) = blocks.pop_if(|block| block.0 / block.1 > sum / count) {
            (sum, count) = (sum + block.0, count + block.1);
        }
        blocks.push((sum, count));
    }
    let shifts = blocks.iter().flat_map(|&(sum, count)| (0..count).map(move |_| sum / count));
    for ((&spot, offset), shift) in row.iter().zip(offsets).zip(shifts) {
        spots[spot].x = (offset + shift) as i32;
    }
}

fn route(spots: &[Spot], chain: &[usize]) -> Vec<Point> {
    let last = chain.len() - 1;
    let turns = spots[chain[0]].row == spots[chain[last]].row;
    let aside = if chain[0] == chain[last] { 7 } else { 0 };
    let (start, end) =
        (port(spots, chain[0], chain[1], -aside), port(spots, chain[last], chain[last - 1], aside));
    let mut points = vec![start];
    if turns {
        let (x, y) = (spots[chain[1]].x, spots[chain[1]].y);
        let way = if start.0 <= end.0 { 1 } else { -1 } * (spots[chain[1]].extent.left + 6);
        points.extend([
            (start.0, y - 12),
            (x - way, y),
            (x, y),
            (x + way, y),
            (end.0, y - 12),
            end,
        ]);
        return points;
    }
    let way = if start.1 < end.1 { 1 } else { -1 };
    let mut curve_to = |(x, y): Point| {
        let from = points[points.len() - 1];
        let middle = (from.1 + y) / 2;
        points.extend([(from.0, middle), (x, middle), (x, y)]);
    };
    for spot in chain[1..last].iter().map(|&at| &spots[at]) {
        let row = spots.iter().filter(|it| it.row == spot.row);
        let half = row.map(|it| it.extent.half_height).max().unwrap_or(0);
        // A row that holds nothing but edges is not in the way.
        if half > 0 {
            curve_to((spot.x, spot.y - way * half));
            curve_to((spot.x, spot.y + way * half));
        }
    }
    curve_to((end.0, end.1 - way * ARROWHEAD));
    curve_to(end);
    points
}

/// Where an edge meets a node. Those on one side are spread along it, in the order of their spots.
fn port(spots: &[Spot], node: usize, toward: usize, aside: i32) -> Point {
    let (Spot { extent, x, y, neighbours, .. }, next) = (&spots[node], &spots[toward]);
    let side = neighbours.iter().map(|&it| &spots[it]).filter(|it| it.row == next.row);
    let (count, before) =
        (side.clone().count() as i32, side.filter(|it| it.x < next.x).count() as i32);
    let reach = if extent.is_round { extent.half_height * 2 / 3 } else { extent.left - 8 };
    let pitch = (2 * reach / count).min(14);
    let across = ((2 * before + 1 - count) * pitch / 2 + aside).clamp(-reach, reach);
    let down = match extent.is_round {
        true => (extent.half_height.pow(2) - across.pow(2)).isqrt(),
        false => extent.half_height,
    };
    (x + across, if next.y > *y { y + down } else { y - down })
}
