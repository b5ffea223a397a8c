//! The state graph and the Petri net.

use overhear::Run;
use overhear::wire::{Action, Diagram, DiagramFormat, DiagramKind, DiagramOptions, Shape};

use super::exploring::explored;
use super::generate::{for_all, systems};
use super::{example, fair, numbered};

fn asked(kind: DiagramKind, format: DiagramFormat) -> DiagramOptions {
    let mut options = DiagramOptions::default();
    (options.kind, options.format) = (kind, format);
    options
}

fn states(run: &Run) -> Diagram {
    run.diagram(DiagramOptions::default()).unwrap()
}

fn assert_nothing_overlaps(Diagram { nodes, width, height, .. }: &Diagram) {
    for (at, a) in nodes.iter().enumerate() {
        assert!(a.x >= a.width / 2 && a.x + a.width / 2 <= *width && a.y + a.height / 2 <= *height);
        for b in &nodes[..at] {
            assert!(
                2 * (a.x - b.x).abs() >= a.width + b.width
                    || 2 * (a.y - b.y).abs() >= a.height + b.height
            );
        }
    }
}

#[test]
fn a_click_on_an_edge_takes_the_run_along_it() {
    for_all(300, 60, systems(), |system| {
        let source = format!("{system:?}");
        let (mut run, found) = (fair(&source, 0), explored(&source, 200));
        let is_whole = found.complete && found.states <= 40;
        for step in 0..if is_whole { 4 } else { 1 } {
            let before = states(&run);
            assert_nothing_overlaps(&before);
            let offered: Vec<_> = before.edges.iter().filter(|edge| edge.id.is_some()).collect();
            assert!(offered.iter().all(|edge| before.nodes[edge.from as usize].current));
            let Some(edge) = offered.get(step % offered.len().max(1)).filter(|_| is_whole) else {
                return step > 0;
            };
            let dead_ends = before.nodes.iter().filter(|node| node.dead_end).count();
            assert_eq!(
                (before.nodes.len() as u64, dead_ends as u64),
                (found.states, found.dead_ends)
            );
            assert_eq!(
                offered.len(),
                before.edges.iter().filter(|it| it.from == edge.from).count()
            );
            run.choose(Action::Fire { id: edge.id.unwrap() }).unwrap();
            assert!(states(&run).nodes[edge.to as usize].current);
        }
        true
    });
}

#[test]
fn loops_are_marked_and_a_large_graph_shows_what_is_near() {
    let lamp = states(&fair("rule on: a -> b rule off: b -> a rule blow: b -> c init a", 0));
    assert_eq!(lamp.edges.iter().map(|edge| edge.looping).collect::<Vec<_>>(), [true, true, false]);
    let far = states(&fair("rule up: n(X) -> n(X + 1) init n(0)", 1000));
    assert_eq!(
        (far.nodes.len(), far.nodes[0].text.as_str()),
        (12, "state 1 (the run is here): n(1000)")
    );
    assert!(far.nodes[11].open && !far.nodes[11].dead_end);
    assert_eq!(
        states(&fair(&format!("rule r: p(X) -> () init {}", numbered("p", 5000)), 0)).nodes,
        []
    );
}

#[test]
fn a_net_shows_its_tokens_and_weights() {
    let options = asked(DiagramKind::Net, DiagramFormat::Svg);
    let mut run =
        fair("rule burn: 2 * h, o, $spark, !air -> 2 * water init 5 * h, o, spark, !air", 0);
    let net = run.diagram(options).unwrap();
    assert_nothing_overlaps(&net);
    let arcs: Vec<&str> = net.edges.iter().map(|edge| edge.text.as_str()).collect();
    assert_eq!(
        arcs,
        [
            "burn takes 2 tokens from h",
            "burn takes 1 token from o",
            "burn needs 1 token on spark",
            "burn needs 1 token on !air",
            "burn puts 2 tokens on water"
        ]
    );
    let transition = net.nodes.iter().find(|node| node.shape == Shape::Transition).unwrap();
    run.choose(Action::Fire { id: transition.id.unwrap() }).unwrap();
    let after = run.diagram(options).unwrap();
    assert_eq!(
        [&after.nodes[0].text, &after.nodes[5].text],
        ["place h: 3 tokens", "transition burn"]
    );
    assert_eq!(after.edges, net.edges);
    assert!(fair(&example("mutex"), 0).diagram(options).is_err());
}

#[test]
fn every_format_holds_every_node_and_edge() {
    for kind in [DiagramKind::States, DiagramKind::Net] {
        let run = fair(&example("petri-net"), 1);
        let Diagram { nodes, edges, .. } = run.diagram(asked(kind, DiagramFormat::Svg)).unwrap();
        let [svg, latex, dot] = [DiagramFormat::Svg, DiagramFormat::Latex, DiagramFormat::Dot]
            .map(|format| run.export_diagram(asked(kind, format)).unwrap());
        let document = roxmltree::Document::parse(&svg).unwrap();
        let drawn = document.descendants().filter(|it| it.attribute("stroke-width").is_some());
        let count = |tag| {
            drawn
                .clone()
                .filter(|it| it.has_tag_name(tag) && it.attribute("stroke") != Some("none"))
                .count()
        };
        assert_eq!([count("rect"), count("path")], [nodes.len(), edges.len()]);
        assert!(!latex.contains("overhearchar"));
        assert_eq!(latex.matches("draw=").count(), nodes.len() + edges.len());
        assert_eq!(
            [dot.matches("shape=").count(), dot.matches(" -> ").count()],
            [nodes.len(), edges.len()]
        );
    }
}
