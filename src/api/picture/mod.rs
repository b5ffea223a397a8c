//! The one layout of each picture. It gives a [`Scene`], which the page draws and `export` writes.

mod causality;
mod conversation;
mod diagram;
mod marks;
mod network;
mod text;
mod trees;

pub(super) use diagram::draw as draw_diagram;
pub(super) use text::{clip, columns, width as text_width};
pub use trees::draw_trees;

use super::wire::{
    ConversationOptions, DiagramKind, DiagramOptions, Language, Message, NetworkOptions, Node,
    NodeKind, Observation, ObservationOptions, Part, Picture, PictureOptions, PictureView,
    Progress, Scene, Step,
};
use super::{Error, Run};
use crate::source::{count, grouped};
use marks::{Point, rounded};

/// What wraps is wrapped at this width, where none is given.
const USUAL_WIDTH: f64 = 900.0;
/// About how many nodes of a channel are drawn.
const TREE_NODES: u32 = 260;
/// A tree that is cut in more places than this reads better as its top, whole, than as long
/// branches with gaps.
const FEW_CUTS: usize = 8;
const TOP_DEPTH: u32 = 26;
/// A tree of at most this many messages is written out in full, whatever its drawing folds.
const MOST_SPELLED_OUT: u32 = 120;
const NETWORK_NODES: u32 = 40;
/// Among more processes than this, the last step is seldom one that is drawn, and is slow to find.
const MOST_ANIMATED: u32 = 1000;
const CONVERSATION_ROWS: u32 = 80;
const CAUSALITY_STEPS: (u64, u64) = (5, 40);
/// The most steps, rows or processes in a picture.
pub(super) const MOST_DRAWN: u32 = 300;

impl Run {
    /// A view of the run as it stands, laid out.
    pub fn picture(&self, options: PictureOptions) -> Result<Picture, Error> {
        match options.view {
            PictureView::Causality => self.causality(options),
            PictureView::States | PictureView::Net => {
                let is_net = options.view == PictureView::Net;
                let kind = if is_net { DiagramKind::Net } else { DiagramKind::States };
                let asked = DiagramOptions { kind, limit: options.limit, ..Default::default() };
                let diagram = self.diagram(asked)?;
                Ok(Picture {
                    scene: draw_diagram(&diagram),
                    diagram: Some(diagram),
                    ..Picture::default()
                })
            }
            PictureView::Observation => {
                let asked = ObservationOptions { exact: options.exact, ..Default::default() };
                Ok(Picture { scene: self.trees(asked, options)?, ..Picture::default() })
            }
            PictureView::Network => self.network_picture(options),
            PictureView::Conversation => self.conversation_picture(options),
        }
    }

    /// The observation, folded as a picture folds it.
    pub fn observation_to_draw(
        &self,
        options: ObservationOptions,
    ) -> Result<Vec<Observation>, Error> {
        let options = ObservationOptions { fold: options.fold.or(Some(TREE_NODES)), ..options };
        let mut all = self.observation(options)?;
        if all.iter().any(|it| it.exact) {
            return Ok(all);
        }
        let options = ObservationOptions { exact: false, ..options };
        let at_most = |depth: u32| Some(options.depth.map_or(depth, |asked| asked.min(depth)));
        let is_bushy = |it: &Observation| {
            it.nodes.iter().filter(|node| node.kind == NodeKind::Deeper).count() > FEW_CUTS
        };
        if options.reveal.is_none() && all.iter().any(is_bushy) {
            let tops =
                self.observation(ObservationOptions { depth: at_most(TOP_DEPTH), ..options })?;
            all.iter_mut().zip(tops).filter(|it| is_bushy(it.0)).for_each(|(it, top)| *it = top);
        } else if all.iter().all(is_small) {
            let plain =
                ObservationOptions { depth: at_most(MOST_SPELLED_OUT + 1), fold: None, ..options };
            for (it, plain) in all.iter_mut().zip(self.observation(plain)?) {
                (it.text, it.pretty) = (plain.text, plain.pretty);
            }
        }
        Ok(all)
    }

    pub(super) fn trees(
        &self,
        asked: ObservationOptions,
        options: PictureOptions,
    ) -> Result<Scene, Error> {
        self.needs_channels()?;
        let observations = self.observation_to_draw(asked)?;
        let mut scene = draw_trees(&observations, options);
        let is_whole = observations.iter().all(|it| it.exact);
        scene.caption.push(if is_whole { "exact".to_owned() } else { self.after() });
        Ok(scene)
    }

    fn network_picture(&self, options: PictureOptions) -> Result<Picture, Error> {
        self.needs_channels()?;
        let limit = Some(options.limit.unwrap_or(NETWORK_NODES).min(MOST_DRAWN));
        let network = self.network(NetworkOptions { root: options.actor, limit });
        let travels = options.motion && network.processes <= MOST_ANIMATED;
        let last = ConversationOptions { limit: Some(1), ..Default::default() };
        let last = if travels { Some(self.conversation(last)?) } else { None };
        let starved_actors = self.starved_actors();
        let mut scene = network::draw(&network, &starved_actors, last, options);
        let live = grouped(network.processes.into());
        scene.caption.push(format!("{}; live processes: {live}", self.after()));
        Ok(Picture { scene, network: Some(network), starved_actors, ..Picture::default() })
    }

    fn conversation_picture(&self, options: PictureOptions) -> Result<Picture, Error> {
        self.needs_channels()?;
        let PictureOptions { from, to, actor, .. } = options;
        let rows = options.limit.unwrap_or(CONVERSATION_ROWS).min(MOST_DRAWN);
        // About half of all steps are calls and loops, which have no row.
        let since = from.zip(to).map_or(u64::MAX, |(from, to)| to.saturating_sub(from));
        let limit = Some(since.min(2 * u64::from(rows)) as u32);
        let told = self.conversation(ConversationOptions { to, limit, actor })?;
        let (mut scene, first) = conversation::draw(&told, rows as usize, options);
        scene.caption.push(self.stretch(first, told.to));
        Ok(Picture { scene, conversation: Some(told), first, ..Picture::default() })
    }

    fn causality(&self, options: PictureOptions) -> Result<Picture, Error> {
        let Progress { steps: now, length, .. } = self.progress();
        let column = causality::column(self.rule_names().into_iter());
        let fit = (room(options.width, f64::INFINITY) - causality::LEFT) / column;
        let fit = (fit as u64).clamp(CAUSALITY_STEPS.0, CAUSALITY_STEPS.1);
        let mut from = options.from.unwrap_or(0);
        let steps = match (options.past_of, options.to) {
            (Some(step), _) => self.past(step, fit as usize)?,
            (None, Some(to)) => self.trace(from, to.min(from.saturating_add(MOST_DRAWN.into())))?,
            (None, None) => {
                // One step of slack on each side lets the arrow keys walk on through the trace.
                if let Some(step) = options.reveal.or(options.from.is_none().then_some(now)) {
                    from = from.min(step.saturating_sub(2)).max(step.saturating_sub(fit - 1));
                }
                from = from.min(length.saturating_sub(fit));
                self.trace(from, from + fit)?
            }
        };
        let by_actor = self.options.language == Language::Sill;
        let mut scene = causality::draw(&steps, now, column, by_actor, options);
        let [first, last] = [steps.first(), steps.last()].map(|it| it.map_or(0, |it| it.step));
        scene.caption.push(match options.past_of {
            Some(step) => format!("the latest of what led to step {}", grouped(step)),
            None => self.stretch(first, last),
        });
        Ok(Picture { scene, steps, ..Picture::default() })
    }

    /// A step, after the latest of those that led to it.
    fn past(&self, step: u64, most: usize) -> Result<Vec<Step>, Error> {
        let (mut steps, mut wanted) = (Vec::new(), vec![step]);
        while let Some(&latest) = wanted.iter().max()
            && steps.len() < most
        {
            wanted.retain(|&step| step != latest);
            for step in self.trace(latest.saturating_sub(1), latest)? {
                wanted.extend(&step.causes);
                steps.insert(0, step);
            }
        }
        Ok(steps)
    }

    fn needs_channels(&self) -> Result<(), Error> {
        let refusal = "a rewriting system has no channels; export its trace or its causality";
        match self.options.language {
            Language::Sill => Ok(()),
            Language::Mrs => Err(Error::Misuse(refusal.to_owned())),
        }
    }

    fn after(&self) -> String {
        format!("after {}", count(self.progress().steps as usize, "step"))
    }

    pub(super) fn stretch(&self, first: u64, last: u64) -> String {
        let [first, end, length] = [first, last, self.progress().length].map(grouped);
        if last == 0 {
            "no steps".to_owned()
        } else {
            format!("steps {first} to {end} of {length}")
        }
    }
}

fn is_small(observation: &Observation) -> bool {
    let size = |node: &Node| match node.kind {
        NodeKind::Gap | NodeKind::Deeper => u64::from(u32::MAX),
        _ => u64::from(node.count.unwrap_or(1)) * u64::from(node.period.unwrap_or(1)),
    };
    observation.nodes.iter().map(size).sum::<u64>() <= MOST_SPELLED_OUT.into()
}

fn room(given: Option<u32>, otherwise: f64) -> f64 {
    given.map_or(otherwise, f64::from)
}

fn message_word(message: &Message) -> &str {
    match message {
        Message::Close => "close",
        Message::Unfold => "unfold",
        Message::Label { label } => label,
        Message::Channel => "channel",
    }
}

impl Part {
    fn new(item: u32, Point { x, y }: Point, width: f64, height: f64) -> Part {
        let [x, y, width, height] = [x, y, width, height].map(rounded);
        Part { item, x, y, width, height, ..Part::default() }
    }
}
